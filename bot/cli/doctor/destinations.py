"""How each entry of the destinations' file is read. No webhook is posted to: that is what a drill is for."""

from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.cli.entries import CheckedDestination, kind_of, read_entries
from bot.cli.results import CheckResult
from bot.destinations.english import describe
from bot.destinations.faults import ListingFault
from bot.destinations.listing import Listing
from bot.facts.regions import Subscribed, in_fewest_places
from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.facts.vocabulary import vocabulary_of
from bot.features.rules.wording.meaning import said_back
from bot.features.rules.wording.notes import unsaid
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.library.tables import download_tables, peek_gazetteer
from bot.places.gazetteer import Gazetteer
from bot.settings import Settings
from bot.store import FILE_NAME, Store


async def check_entries(settings: Settings, listing: Listing) -> list[CheckResult]:
    def bad(fault: ListingFault) -> CheckResult:
        return CheckResult(False, "destination" if fault.entry else str(settings.destinations_file), describe(fault))

    findings = [bad(fault) for fault in listing.faults]
    if not listing.destinations:
        is_empty = listing.has_file and not findings
        return [CheckResult(True, "destinations", f"none in {settings.destinations_file}")] if is_empty else findings
    gazetteer = peek_gazetteer(settings.data_dir / FILE_NAME)
    if not gazetteer.whole:
        gazetteer = await _fetched_gazetteer(settings)
    for entry in read_entries(listing, gazetteer):
        good = CheckResult(True, "destination", f"{entry.destination.name}: {_reading(entry, gazetteer)}")
        findings += [bad(fault) for fault in entry.faults] or [good]
    return findings


async def _fetched_gazetteer(settings: Settings) -> Gazetteer:
    """Downloads the tables, so that a mistyped place shows before the first start.

    If JMA fails, the checks of its tables say so.
    """
    client = JmaClient(settings.jma_url, settings.jma_data_url)
    with TemporaryDirectory() as folder:
        store = Store(Path(folder))
        with closing(store.database), suppress(JmaError):
            try:
                await download_tables(store, client)
            finally:
                await client.close()
        return peek_gazetteer(Path(folder) / FILE_NAME)


def _reading(entry: CheckedDestination, gazetteer: Gazetteer) -> str:
    destination, plan = entry
    summary = [kind_of(destination)]
    if places := in_fewest_places(gazetteer, plan.areas).places:
        names = (f"{place.name} ({len(place.areas)} areas)" if place.region else place.name for place in places)
        summary.append(", ".join(names))
    if destination.operator:
        summary.append("the operators' notices")
    lines = ["; ".join(summary)]
    rules = {rule.name: rule for rule in plan.new_rules}
    spelling = Spelling(gazetteer, vocabulary_of(gazetteer, Subscribed([], []), plan.preferences, rules))
    for rule in plan.new_rules:
        lines += [
            f"rule {rule.name}",
            *(f"  {line}" for line in (*said_back(rule, spelling).splitlines(), *unsaid([rule], spelling))),
        ]
    lines += [f"not checked without JMA's tables: {fault.words!r} in {fault.key}" for fault in entry.unchecked]
    return "\n     ".join(lines)

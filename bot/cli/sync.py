"""`kijun sync`."""

import asyncio
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table

from bot.cli.errors import CommandError
from bot.clock import Clock
from bot.features.operators.wording.sheet_report import unresolved_station
from bot.features.operators.wording.unevaluated import unevaluated
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.language.question import understand
from bot.library.catalogue import Catalogue
from bot.library.downloads import DownloadError, Downloads, page_url
from bot.library.tables import download_tables, has_tables
from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from bot.places.stations import unresolved_guides
from bot.settings import Settings
from bot.store import Store
from bot.store.documents import Document
from bot.store.sheets import Origin
from criteria.history import DAY
from criteria.sheet import Sheet

_UNFINISHED = Document("sync_started", list[datetime])  # by the places asked for; empty once a run has finished


@dataclass
class _SyncCounts:
    read: int = 0
    unchanged: int = 0
    earlier: int = 0
    whole: int = 0
    in_part: int = 0
    gaps: dict[str, list[str]] = field(default_factory=dict)  # what is not evaluated, and in which towns
    failures: dict[Area, str] = field(default_factory=dict)
    annex_failures: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


async def sync(settings: Settings, places: Sequence[str]) -> int:
    store, client, tally = Store(settings.data_dir), JmaClient(settings.jma_url, settings.jma_data_url), _SyncCounts()
    with closing(store.database):
        try:
            await _tables(store, client, tally, needed=not places)
            catalogue, clock = Catalogue(store, settings.criteria_dir), Clock()
            areas, key = _areas(catalogue.gazetteer, places, tally), " ".join(places)
            started = next(
                (at for at in store.documents.get(_UNFINISHED, key) or () if clock.now() - at < DAY), clock.now()
            )
            store.documents.put(_UNFINISHED, [started], key)
            await _download(Downloads(store, clock, client, catalogue), catalogue.gazetteer, areas, started, tally)
            store.documents.put(_UNFINISHED, [], key)
            _survey(store, areas, tally)
        finally:
            await client.close()
    _report(tally)
    return 1 if tally.failures else 0


async def _tables(store: Store, client: JmaClient, tally: _SyncCounts, *, needed: bool) -> None:
    try:
        fault = await download_tables(store, client)
    except JmaError as error:
        if needed and not has_tables(store):
            raise CommandError(f"cannot download JMA's table of areas: {error}") from error
        fault = error
    if fault:
        tally.notes.append(f"JMA's tables: {fault}")


def _areas(gazetteer: Gazetteer, places: Sequence[str], tally: _SyncCounts) -> list[Area]:
    known = [area for area in gazetteer.areas.values() if not area.provisional]
    chosen = [] if places else known
    for name in places:
        question = understand(name, gazetteer.names)
        mentions, prefecture = question.mentions, question.clauses[0].request.prefecture
        if name in gazetteer.areas:
            chosen.append(gazetteer.areas[name])
        elif prefecture and not mentions:
            chosen += [area for area in known if area.code.startswith(prefecture)]
        elif mentions and all(mention.settled for mention in mentions):
            chosen += [area for mention in mentions for area in mention.places[0].areas if area in known]
        else:
            meant = [f"{place.areas[0].prefecture}{place.name}" for mention in mentions for place in mention.places]
            hint = f"; it could be {', '.join(meant)}" if meant else "".join(f" ({note})" for note in tally.notes)
            raise CommandError(f"{name} does not name one place{hint}")
    return sorted(set(chosen), key=lambda area: (page_url(area), area.code))


async def _download(
    downloads: Downloads, gazetteer: Gazetteer, areas: list[Area], started: datetime, tally: _SyncCounts
) -> None:
    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True)) as progress:
        bar = progress.add_task("sheets", total=len(areas))
        for _, group in groupby(areas, key=page_url):
            office = list(group)
            for area in office:
                await _sheet(downloads, gazetteer, area, started, tally)
                progress.advance(bar)
                await asyncio.sleep(0)
            tally.annex_failures += await downloads.annexes(office)


async def _sheet(downloads: Downloads, gazetteer: Gazetteer, area: Area, started: datetime, tally: _SyncCounts) -> None:
    if (checked := downloads.checked(area)) and checked >= started:
        tally.earlier += 1
        return
    try:
        sheet = await downloads.sheet(area)
    except DownloadError as error:
        tally.failures[area] = str(error)
        return
    if sheet is None:
        tally.unchanged += 1
        return
    tally.read += 1
    tally.notes += [f"{area.name}: {unresolved_station(name)}" for name in unresolved_guides(gazetteer, area, sheet)]


def _survey(store: Store, areas: Sequence[Area], tally: _SyncCounts) -> None:
    """Counts the stored sheets, so that a run that was resumed, or found nothing new, reports as much as a first."""
    digests = {
        holding.area: holding.digest for holding in store.sheets.holdings() if holding.origin is Origin.DOWNLOADED
    }
    for area in areas:
        body = store.sheets.body(digests.get(area.code, ""))
        if body is None or area in tally.failures:
            continue
        sheet = Sheet.from_json(body)
        if sheet.is_whole:
            tally.whole += 1
        else:
            tally.in_part += 1
        for gap in unevaluated(sheet):
            tally.gaps.setdefault(gap, []).append(area.name)


def _report(tally: _SyncCounts) -> None:
    annex_failures = list(dict.fromkeys(tally.annex_failures))
    failures = [f"{area.name} ({area.code}): {reason}" for area, reason in tally.failures.items()]
    for kind, items in (("note", tally.notes), ("annex failed", annex_failures), ("failed", failures)):
        for item in items:
            print(f"{kind}: {item}")
    if tally.gaps:
        print("Rows and wordings that are not evaluated, commonest first (sheets, what, one such town):")
    for gap, towns in sorted(tally.gaps.items(), key=lambda gap_and_towns: -len(gap_and_towns[1])):
        print(f"{len(towns):5}  {gap}  ({towns[0]})")
    table = Table("kijun sync", "count")
    for label, count in (
        ("sheets read", tally.read),
        ("sheets unchanged", tally.unchanged),
        ("sheets done before an interruption", tally.earlier),
        ("annexes failed", len(annex_failures)),
        ("read whole", tally.whole),
        ("read in part", tally.in_part),
        ("not read at all", len(failures)),
    ):
        table.add_row(label, str(count))
    Console().print(table)

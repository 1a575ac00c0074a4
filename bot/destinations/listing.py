"""Reads the operator's list of destinations. A bad entry costs only itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.destinations.destination import Destination
from bot.destinations.entry import destination_of, name_in
from bot.destinations.faults import Cause, EntryError, Fault
from bot.destinations.sections import BrokenSection, sections_of
from bot.settings import Settings
from bot.text_file import decode


@dataclass(frozen=True)
class Listing:
    destinations: tuple[Destination, ...] = ()
    faults: tuple[Fault, ...] = ()
    has_file: bool = True

    def lacks(self, name: str) -> bool:
        """For certain. What could not be read may be anybody's entry."""
        named = {each.name for each in self.destinations} | {each.entry for each in self.faults}
        return self.has_file and "" not in named and name not in named

    def to_serve(self, before: Sequence[Destination]) -> tuple[Destination, ...]:
        """Its good entries, and those served before as they were, where they have turned bad."""
        bad = {each.entry for each in self.faults}
        good = {each.name: each for each in self.destinations}
        kept = (each for each in before if each.name in bad or not (each.name in good or self.lacks(each.name)))
        return tuple((good | {each.name: each for each in kept}).values())


def listing_for(settings: Settings) -> Listing:
    is_named = settings.named_destinations_file is not None
    return read_listing(settings.destinations_file, settings.smtp is not None, required=is_named)


def read_listing(path: Path, has_mail: bool, *, required: bool = False) -> Listing:
    try:
        text = decode(path.read_bytes())
    except FileNotFoundError:
        if path.with_name(f"{path.name}.txt").exists():
            return Listing(faults=(Fault(cause=Cause.SAVED_AS_TXT),), has_file=False)
        return Listing(faults=(Fault(cause=Cause.NO_FILE),) if required else (), has_file=False)
    except OSError as error:
        return Listing(faults=(Fault(cause=Cause.UNREADABLE, words=error.strerror or ""),))
    if text is None or "\0" in text:
        return Listing(faults=(Fault(cause=Cause.ENCODING),))
    return _listing_in(text, has_mail)


def _listing_in(text: str, has_mail: bool) -> Listing:
    destinations: dict[str, Destination] = {}
    faults = []
    for section in sections_of(text):
        if isinstance(section, BrokenSection):
            name = name_in(section.name)
            faults.append(Fault(cause=section.cause, entry=name, line=section.line, words=section.character))
            continue
        name = name_in(section.table.get("name"))
        try:
            if name in destinations:
                raise EntryError(Cause.REPEATED_NAME)
            destinations[name] = destination_of(section.table, has_mail)
        except EntryError as error:
            faults.append(error.fault.model_copy(update={"entry": name, "line": section.line}))
    return Listing(tuple(destinations.values()), tuple(faults))

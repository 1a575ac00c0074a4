"""Reads the operator's list of destinations. A slip costs the least that it can."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bot.destinations.destination import Destination, Mailing
from bot.destinations.entry import destination_of, name_in
from bot.destinations.faults import Cause, ListingFault
from bot.destinations.sections import sections_of
from bot.destinations.table import KEYS, Table
from bot.settings import Settings
from criteria.decoding import decode

_CONTENTS = frozenset(KEYS) - {"name", "url"}
_OF_NAME_OR_ADDRESS = {
    *(
        Cause.NO_NAME,
        Cause.BAD_NAME,
        Cause.REPEATED_NAME,
        Cause.NO_ADDRESS,
        Cause.BAD_MAIL_ADDRESS,
    ),
    *(
        Cause.NO_MAIL_SERVER,
        Cause.BAD_URL,
        Cause.PLAIN_HTTP,
        Cause.NO_KIND,
        Cause.RETIRED_CONNECTOR,
    ),
}


@dataclass(frozen=True)
class Listing:
    destinations: tuple[Destination, ...] = ()
    faults: tuple[ListingFault, ...] = ()
    has_file: bool = True
    has_doubtful_name: bool = False

    def lacks(self, name: str) -> bool:
        """Tells whether the entry is gone for certain. What could not be read may be anybody's entry."""
        named = {destination.name for destination in self.destinations} | {fault.entry for fault in self.faults}
        return self.has_file and not self.has_doubtful_name and "" not in named and name not in named

    def to_serve(self, before: Sequence[Destination]) -> tuple[Destination, ...]:
        """Gives its entries, with what a slip would take from those served before."""
        served = {destination.name: destination for destination in self.destinations}
        repeated = {fault.entry for fault in self.faults if fault.cause is Cause.REPEATED_NAME}
        for old in before:
            if old.name in served and old.name not in repeated:
                served[old.name] = _no_worse_than(old, served[old.name])
            elif not self.lacks(old.name):
                served[old.name] = old
        return tuple(served.values())


def _no_worse_than(old: Destination, new: Destination) -> Destination:
    """Keeps the address and the operator's role, which only memory holds. Enrolling keeps what is stored."""
    address = new.address
    if isinstance(old.address, Mailing) and isinstance(address, Mailing):
        address = _with_lost_recipients(old.address, address, "to" in new.doubtful)
    elif ("to" if isinstance(address, Mailing) else "url") in new.doubtful:
        address = old.address
    return replace(new, address=address, operator=new.operator or (old.operator and "operator" in new.doubtful))


def _with_lost_recipients(old: Mailing, new: Mailing, is_doubtful: bool) -> Mailing:
    """Keeps the recipients that went, if an item is newly bad. One that was bad before keeps only those that it did."""
    if not (is_doubtful or new.unread):
        return new
    has_new_slip = is_doubtful or not new.unread <= old.unread
    went = [address for address in old.recipients.values() if address not in new.to]
    kept = [address for address in went if has_new_slip or address in old.kept]
    unplaced = iter(kept)
    filled = [address or next(unplaced, "") for address in new.to]
    return Mailing((*filled, *unplaced), new.unread, frozenset(kept))


def listing_for(settings: Settings) -> Listing:
    is_named = settings.named_destinations_file is not None
    return read_listing(settings.destinations_file, settings.smtp is not None, required=is_named)


def read_listing(path: Path, has_mail: bool, *, required: bool = False) -> Listing:
    try:
        text = decode(path.read_bytes())
    except FileNotFoundError:
        if path.with_name(f"{path.name}.txt").exists():
            return Listing(faults=(ListingFault(cause=Cause.SAVED_AS_TXT),), has_file=False)
        return Listing(faults=(ListingFault(cause=Cause.NO_FILE),) if required else (), has_file=False)
    except OSError as error:
        return Listing(faults=(ListingFault(cause=Cause.UNREADABLE, words=error.strerror or ""),))
    if text is None or "\0" in text:
        return Listing(faults=(ListingFault(cause=Cause.ENCODING),))
    return _listing_in(text, has_mail)


def _listing_in(text: str, has_mail: bool) -> Listing:
    destinations: dict[str, Destination] = {}
    faults: list[ListingFault] = []
    above, has_doubtful_name = "", False

    def doubt(name: str) -> None:
        if found := destinations.get(name):
            destinations[name] = replace(found, doubtful=found.doubtful | _CONTENTS)

    for section in sections_of(text):
        table = Table(section)
        name = name_in(table)
        if not (name and section.has_header):
            doubt(above)  # these lines may be the rest of that entry
        above, has_doubtful_name = name, has_doubtful_name or "name" in table.doubtful
        if not (name or section.has_header):
            faults.append(ListingFault(cause=Cause.OUTSIDE_AN_ENTRY, line=section.line))
            continue
        if not section.has_header:
            table.note(Cause.NO_HEADER)
            table.doubtful |= _CONTENTS
        destination = destination_of(name, table, has_mail)
        if name in destinations:
            table.note(Cause.REPEATED_NAME, "name")
            doubt(name)  # the earlier one may be the copy
        is_usable = bool(name and destination) and name not in destinations
        if destination and is_usable:
            destinations[name] = destination
        for fault in sorted(table.faults, key=lambda fault: fault.line or 0):
            costs_entry = not is_usable and fault.cause in _OF_NAME_OR_ADDRESS
            faults.append(fault.model_copy(update={"entry": name, "costs_entry": costs_entry}))
    return Listing(tuple(destinations.values()), tuple(faults), has_doubtful_name=has_doubtful_name)

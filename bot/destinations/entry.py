"""Makes a Destination of one entry's table. Only the lack of a name or an address keeps it from being one."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeVar

from bot.destinations.destination import Choices, Destination, Dialect, Mailing, Webhook
from bot.destinations.faults import MOST_NAME_LENGTH, Cause, EntryError
from bot.destinations.table import Table, plain, word_meant
from bot.destinations.webhook_urls import webhook_of
from bot.logs import keep_secret
from bot.mail_address import is_mail_address
from bot.watch.status import NewsKind
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

T = TypeVar("T")

_MAIL = "mail"
_DIALECTS = {dialect.value: dialect.value for dialect in Dialect}
_MINIMUMS = {level.term: level for level in (Level.ADVISORY, Level.WARNING, Level.DANGER)}
_KINDS = {"気象庁発表": NewsKind.ISSUED, "観測": NewsKind.OBSERVED, "見通し": NewsKind.OUTLOOK}
_HAZARDS = {hazard.term(level): hazard for hazard in SHEET_HAZARDS for level in (Level.ADVISORY, Level.WARNING)}
_HAZARDS |= {"洪水": Hazard.FLOOD, "雪崩": Hazard.AVALANCHE}
_WHAT_TO_SEND = {"places", "rules", "operator"}


def name_in(table: Table) -> str:
    """Gives nothing, and notes why, unless it will do as a name."""
    name = unicodedata.normalize("NFC", table.text("name")).strip()
    is_one_line = not any(unicodedata.category(character) in ("Cc", "Zl", "Zp") for character in name)
    if name and is_one_line and len(name) <= MOST_NAME_LENGTH:
        return name
    table.note(Cause.BAD_NAME if name else Cause.NO_NAME, "name")
    return ""


def destination_of(name: str, table: Table, has_mail: bool) -> Destination | None:
    """Notes every slip in the table, also where there is no address to use."""
    address, choices = _address(table, has_mail), _choices(table)
    places, rules, operator = _lines(table.texts("places")), _lines(table.texts("rules")), table.is_on("operator")
    if not (places or rules or operator):
        if not table.doubtful & _WHAT_TO_SEND:
            table.note(Cause.NOTHING_TO_SEND)
        table.doubtful |= _WHAT_TO_SEND
    if address is None:
        return None
    return Destination(name, address, places, choices, rules, operator, frozenset(table.doubtful))


def _address(table: Table, has_mail: bool) -> Webhook | Mailing | None:
    """Returns the address, or of two the first that can be used."""
    url, to = table.text("url").strip(), table.texts("to")
    if not (url or to):
        table.note(Cause.NO_ADDRESS)
    if url and to:
        table.note(Cause.TWO_ADDRESSES)
        table.doubtful |= {"url", "to"}
    kind = re.sub(r"[\s_-]", "", plain(table.text("kind")).lower())
    if to and not url and kind not in ("", _MAIL):
        table.note(Cause.WRONG_KIND, "kind", hints=(_MAIL,))
    webhook, mailing = _webhook(table, url, kind) if url else None, _mailing(table, has_mail) if to else None
    return (webhook or mailing) if table.line_of("url") <= table.line_of("to") else (mailing or webhook)


def _webhook(table: Table, url: str, kind: str) -> Webhook | None:
    if kind and kind not in _DIALECTS:
        table.note(Cause.UNKNOWN_VALUE, "kind", kind, tuple(_DIALECTS))
    meant = word_meant(kind, _DIALECTS)
    try:
        webhook = webhook_of(url, Dialect(meant) if meant else None)
    except EntryError as error:
        table.note(error.fault.cause, "url", hints=error.fault.hints)
        return None
    if kind in _DIALECTS and kind != webhook.dialect:
        table.note(Cause.WRONG_KIND, "kind", hints=(webhook.dialect,))
    return webhook


def _mailing(table: Table, has_mail: bool) -> Mailing | None:
    addresses = [text.strip(" \u3000") for text in table.texts("to")]
    unread = frozenset(address for address in addresses if not is_mail_address(address))
    for position, address in enumerate(addresses, 1):
        if address in unread:
            table.note(Cause.BAD_MAIL_ADDRESS, "to", str(position))
        else:
            keep_secret(address)
    mailing = Mailing(tuple("" if address in unread else address for address in addresses), unread)
    if mailing.recipients and not has_mail:
        table.note(Cause.NO_MAIL_SERVER, "to")
    return mailing if mailing.recipients and has_mail else None


def _choices(table: Table) -> Choices:
    minimum = _chosen(table, "minimum", [plain(table.text("minimum")).removesuffix("以上")], _MINIMUMS)
    hazards = _chosen(table, "hazards_off", table.texts("hazards_off"), _HAZARDS)
    return Choices(
        minimum=min(minimum, default=Level.ADVISORY),
        kinds_off=frozenset(_chosen(table, "kinds_off", table.texts("kinds_off"), _KINDS)),
        hazards_off=frozenset(kin for hazard in hazards for kin in hazard.kin),
        advisory_outlooks=table.is_on("advisory_outlooks"),
        medium_chances=table.is_on("medium_chances"),
        undated_frost=table.is_on("undated_frost"),
        quiet_hours=plain(table.text("quiet_hours")),
        stations_on=_lines(table.texts("stations_on")),
        stations_off=_lines(table.texts("stations_off")),
    )


def _chosen(table: Table, key: str, written: Sequence[str], values: Mapping[str, T]) -> list[T]:
    chosen = []
    for text in _lines(written):
        if plain(text) in values:
            chosen.append(values[plain(text)])
        else:
            table.note(Cause.UNKNOWN_VALUE, key, text, tuple(values))
    return chosen


def _lines(written: Sequence[str]) -> tuple[str, ...]:
    composed = (unicodedata.normalize("NFC", text).strip() for text in written)
    return tuple(dict.fromkeys(text for text in composed if text))

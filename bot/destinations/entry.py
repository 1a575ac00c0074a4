"""One [[destination]] table to a Destination."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from bot.destinations.destination import Choices, Destination, Dialect, Mailing, Webhook
from bot.destinations.faults import MOST_NAME_LENGTH, Cause, EntryError
from bot.destinations.webhook_urls import webhook_of
from bot.logs import keep_secret
from bot.mail_address import is_mail_address
from bot.watch.status import Kind
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

T = TypeVar("T")

_MAIL = "mail"
_DIALECTS = {each.value: each for each in Dialect}
_MINIMUMS = {level.term: level for level in (Level.ADVISORY, Level.WARNING, Level.DANGER)}
_KINDS = {"気象庁発表": Kind.ISSUED, "観測": Kind.OBSERVED, "見通し": Kind.OUTLOOK}
_HAZARDS = {hazard.term(level): hazard for hazard in SHEET_HAZARDS for level in (Level.ADVISORY, Level.WARNING)}
_HAZARDS |= {"洪水": Hazard.FLOOD, "雪崩": Hazard.AVALANCHE}
_KEYS_MEANT = {"webhook": "url", "mail": "to", "email": "to", "type": "kind", "level": "minimum", "mute": "quiet_hours"}
_LIKE_AN_ADDRESS = re.compile(r"://|[\w.]@[\w-]+\.\w|[a-z]\.[a-z]{2,}/", re.ASCII | re.IGNORECASE)

_Texts = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]


class _Table(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", hide_input_in_errors=True)

    name: str = ""
    kind: str = ""
    url: str = ""
    to: _Texts = []
    places: _Texts = []
    rules: _Texts = []
    operator: bool = False
    minimum: str = Level.ADVISORY.term
    kinds_off: _Texts = []
    hazards_off: _Texts = []
    advisory_outlooks: bool = False
    medium_chances: bool = False
    undated_frost: bool = False
    quiet_hours: str = ""
    stations_on: _Texts = []
    stations_off: _Texts = []


def name_in(written: object) -> str:
    """Empty unless it will do as a name."""
    name = unicodedata.normalize("NFC", written).strip() if isinstance(written, str) else ""
    is_one_line = not any(unicodedata.category(each) in ("Cc", "Zl", "Zp") for each in name)
    return name if is_one_line and len(name) <= MOST_NAME_LENGTH and not _has_address(name) else ""


def destination_of(written: dict[str, Any], has_mail: bool) -> Destination:
    table = _validated(written)
    for key, value in table.model_dump(exclude={"url", "to"}).items():
        if any(_has_address(str(each)) for each in (value if isinstance(value, list) else [value])):
            raise EntryError(Cause.STRAY_ADDRESS, key)
    if not name_in(table.name):
        raise EntryError(Cause.BAD_NAME if table.name.strip() else Cause.NO_NAME)
    address = _address(table, has_mail)
    places, rules = _lines(table.places), _lines(table.rules)
    if not (places or rules or table.operator):
        raise EntryError(Cause.NOTHING_TO_SEND)
    return Destination(name_in(table.name), address, places, _choices(table), rules, table.operator)


def _validated(written: dict[str, Any]) -> _Table:
    try:
        return _Table.model_validate(written)
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
    if key not in _Table.model_fields:
        raise EntryError(Cause.UNKNOWN_KEY, "…" if _has_address(key) else key, hints=_keys_like(key))
    wanted = _Table.model_fields[key].annotation
    raise EntryError(
        Cause.NOT_TEXT if wanted is str else Cause.NOT_A_SWITCH if wanted is bool else Cause.NOT_A_LIST, key
    )


def _keys_like(key: str) -> tuple[str, ...]:
    """All of them, if none is near."""
    meant = {name: name for name in _Table.model_fields} | _KEYS_MEANT
    return tuple(meant[each] for each in get_close_matches(key.lower(), meant, n=1)) or tuple(_Table.model_fields)


def _has_address(text: str) -> bool:
    return _LIKE_AN_ADDRESS.search(unicodedata.normalize("NFKC", text)) is not None


def _address(table: _Table, has_mail: bool) -> Webhook | Mailing:
    url, kind = table.url.strip(), re.sub(r"[\s_-]", "", _plain(table.kind).lower())
    if url and table.to:
        raise EntryError(Cause.TWO_ADDRESSES)
    if url:
        return webhook_of(url, _chosen("kind", kind, _DIALECTS) if kind else None)
    if not table.to:
        raise EntryError(Cause.NO_ADDRESS)
    if kind not in ("", _MAIL):
        raise EntryError(Cause.WRONG_KIND, hints=(_MAIL,))
    return _mailing(table.to, has_mail)


def _mailing(written: list[str], has_mail: bool) -> Mailing:
    addresses = [each.strip(" \u3000") for each in written]
    for number, address in enumerate(addresses, 1):
        if not is_mail_address(address):
            raise EntryError(Cause.BAD_MAIL_ADDRESS, words=str(number))
        keep_secret(address)
    if not has_mail:
        raise EntryError(Cause.NO_MAIL_SERVER)
    return Mailing(tuple(addresses))  # with any repeats, since a refused one is reported by its number


def _choices(table: _Table) -> Choices:
    hazards = [_chosen("hazards_off", each, _HAZARDS) for each in _lines(table.hazards_off)]
    return Choices(
        minimum=_chosen("minimum", _plain(table.minimum).removesuffix("以上"), _MINIMUMS),
        kinds_off=frozenset(_chosen("kinds_off", each, _KINDS) for each in _lines(table.kinds_off)),
        hazards_off=frozenset(kin for hazard in hazards for kin in hazard.kin),
        advisory_outlooks=table.advisory_outlooks,
        medium_chances=table.medium_chances,
        undated_frost=table.undated_frost,
        quiet_hours=_plain(table.quiet_hours),
        stations_on=_lines(table.stations_on),
        stations_off=_lines(table.stations_off),
    )


def _chosen(key: str, written: str, values: Mapping[str, T]) -> T:
    if _plain(written) not in values:
        raise EntryError(Cause.UNKNOWN_VALUE, key, written, tuple(values))
    return values[_plain(written)]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def _lines(written: list[str]) -> tuple[str, ...]:
    composed = (unicodedata.normalize("NFC", each).strip() for each in written)
    return tuple(dict.fromkeys(each for each in composed if each))

"""The river forecasts that answer a question: those of the rivers that it names, or else those of its towns."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.facts.records import Records
from bot.language.request import Request
from bot.language.rivers import is_named, is_read_as, names_in_forecast
from bot.places.area import Area
from bot.store.rivers import Rivers
from bot.watch.status import Issued
from criteria.history import DAY


class River(NamedTuple):
    status: Issued
    began: Issued  # as it came to this level, which may have been some forecasts ago
    areas: Sequence[Area]  # that the forecast is for
    asked: Sequence[Area]  # those of them that the question is about; none if it is about the whole river


class RiversAsked(NamedTuple):
    now: datetime
    rivers: Sequence[River]
    missing: Sequence[str]  # the names for which no forecast is held
    towns: Sequence[Area] | None  # whose rivers were looked for: none for all Japan, and None if only names were
    known: bool  # the forecasts are confirmed

    @property
    def towns_have_one(self) -> bool:
        """Says whether a forecast is in force for any of the towns."""
        return any(river.status.level and (river.asked or not self.towns) for river in self.rivers)


def gather(records: Records, request: Request, own: Sequence[Area]) -> RiversAsked:
    """Finds the forecasts for a question. `own` are the towns that the chat means when it names none."""
    now, held = records.clock.now(), _held(records)
    named = [river for river in held if any(_is_named_in(river, text) for text in (request.text, *request.rivers))]
    missing = [name for name in request.rivers if not any(_is_named_in(river, name) for river in named)]
    towns = None if (named or missing) and not request.places else request.areas or own
    found = [_asked_of(river, towns or ()) for river in held if river in named or _is_current_in(river, towns, now)]
    found.sort(key=lambda river: (not river.status.level, set(river.areas).isdisjoint(towns or own)))
    return RiversAsked(now, found, missing, towns, records.rivers_known())


def _held(records: Records) -> list[River]:
    gazetteer = records.catalogue.gazetteer
    return [
        River(status, _as_it_began(records, status, codes), [gazetteer.area(code) for code in codes], ())
        for status, codes in Rivers(records.store.database).held()
    ]


def _asked_of(river: River, towns: Sequence[Area]) -> River:
    return river._replace(asked=[area for area in river.areas if area in towns])


def _is_current_in(river: River, towns: Sequence[Area] | None, now: datetime) -> bool:
    """Says whether a forecast is for one of the towns, and is in force or was lifted within a day."""
    if towns is None or (towns and set(towns).isdisjoint(river.areas)):
        return False
    return bool(river.status.level) or now - river.status.at < DAY


def _as_it_began(records: Records, status: Issued, codes: Sequence[str]) -> Issued:
    began = [spell.status for spell in records.store.spells.ongoing(codes)] if status.level else []
    own = [first for first in began if (first.group, first.level) == (status.group, status.level)]
    return min(own, key=lambda first: first.at, default=status)


def _is_named_in(river: River, text: str) -> bool:
    issuance = river.status.issuance
    names = [*names_in_forecast(issuance.river), *(gauge.name for gauge in issuance.gauges)]
    return any(is_named(name, text) or is_read_as(name, text) for name in names if len(name) > 1)

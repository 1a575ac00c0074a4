"""What is in force in some areas, by warning."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.facts.records import Records
from bot.facts.sharing import shared
from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from bot.watch.status import Bulletin, Issued, precedence


class Spread(NamedTuple):
    """One warning or 速報, and the municipalities that have it in at least a part."""

    status: Issued | Bulletin
    towns: Sequence[str]


class Survey(NamedTuple):
    now: datetime
    towns: Sequence[str]
    confirmed: datetime | None  # the oldest of the recent confirmations
    unconfirmed: Sequence[str]
    spreads: Sequence[Spread]  # gravest first
    rivers_known: bool
    bulletins_known: bool


def survey(records: Records, areas: Sequence[Area]) -> Survey:
    store, now = records.store, records.clock.now()
    by_code = {area.code: area for area in areas}
    confirmed = records.confirmations(areas)

    bulletins = shared(
        (status.phenomenon, status, subject.area)
        for subject, status in store.states.bulletins(by_code).items()
        if status.level and now < status.until
    )
    warnings = shared(
        ((subject.key, status.level), status, subject.area)
        for subject, status in store.states.in_force(by_code).items()
    )
    names = _city_names(records.catalogue.gazetteer, areas)

    def towns(codes: Iterable[str]) -> list[str]:
        chosen = set(codes)
        return list(dict.fromkeys(name for code, name in names.items() if code in chosen))

    spreads = [Spread(status, towns(codes)) for groups in (bulletins, warnings) for status, codes in groups]
    spreads.sort(
        key=lambda spread: (-spread.status.level, isinstance(spread.status, Issued), precedence(spread.status))
    )
    return Survey(
        now,
        towns(by_code),
        confirmed.oldest,
        towns(by_code.keys() - confirmed.times.keys()),
        spreads,
        confirmed.rivers_known,
        confirmed.bulletins_known,
    )


def _city_names(gazetteer: Gazetteer, areas: Sequence[Area]) -> dict[str, str]:
    """Returns the municipalities' names by area code. Namesakes get their prefecture, so that they count as two."""
    cities = {area: gazetteer.city_of(area) for area in areas}
    names = [city.name for city in set(cities.values())]
    return {
        area.code: city.name if names.count(city.name) == 1 else area.prefecture + city.name
        for area, city in cities.items()
    }

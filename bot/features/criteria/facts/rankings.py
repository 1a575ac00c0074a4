"""Sets towns' criteria beside one another."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bot.facts.records import Records
from bot.facts.town import TownCriteria
from bot.language.request import Request, Want
from bot.places.area import Area
from bot.places.prefectures import PREFECTURES
from criteria.figures import COMPARABLE
from criteria.hazards import SHEET_HAZARDS, Hazard, Level
from criteria.quantities import Quantity
from criteria.sheet import Criterion

_MOST_QUOTED = 12
_MOST_LINKED = 3


class RankedTown(NamedTuple):
    title: str
    label: str  # the zone and season
    value: float


Table = Mapping[tuple[Hazard, Level, Quantity], Sequence[RankedTown]]
Row = Sequence[tuple[str, Criterion]]  # one criterion in several towns, each with the town's title
Rows = Sequence[Row]


@dataclass(frozen=True)
class SideBySide:
    table: Table
    rows: Rows


@dataclass(frozen=True)
class Differences:
    rows: Rows
    criteria_of_towns: Sequence[TownCriteria]


@dataclass(frozen=True)
class Ranking:
    table: Table
    titles: Sequence[str]  # of all the towns compared
    marked: Collection[str]  # of those whose own rank is asked for
    prefecture: str  # its name, if the ranking is within one
    unread: Mapping[tuple[Hazard, Level], Sequence[str]]  # the titles of the towns whose row could not be read
    criteria_of_towns: Sequence[TownCriteria]  # of the towns named, and of a few with such a row


@dataclass(frozen=True)
class Incomparable:
    """Hazards that have no one figure to rank by. A few towns' criteria can still be quoted."""

    hazards: Sequence[Hazard]
    rows: Rows
    criteria_of_towns: Sequence[TownCriteria]


def compare(records: Records, areas: Sequence[Area], wants: Sequence[Want]) -> SideBySide:
    return SideBySide(_table(records, areas, wants), _rows(records, areas, wants))


def whole_sheets(records: Records, areas: Sequence[Area]) -> Differences:
    return Differences(
        _rows(records, areas, [Want(hazard) for hazard in SHEET_HAZARDS]), _criteria_of_towns(records, areas)
    )


def rank(records: Records, request: Request) -> Ranking | Incomparable:
    """Ranks the towns named, or all that are held. One town alone is placed among all."""
    named = [area for place in request.places for area in place.areas]
    areas = _entrants(records, named if len(request.places) > 1 else records.catalogue.figures, request.prefecture)
    wants = [want for want in request.wants if want.hazard in COMPARABLE and want.level is not Level.EMERGENCY]
    if not wants:
        return _incomparable(records, areas, request.wants)
    unread = _unread_areas(records, areas, wants)
    partly_read = list(dict.fromkeys(area for own in unread.values() for area in own))
    return Ranking(
        _table(records, areas, wants),
        titles=[records.title(area) for area in areas],
        marked={records.title(area) for area in named} if len(request.places) == 1 else set(),
        prefecture=PREFECTURES[request.prefecture][0] if request.prefecture else "",
        unread={row: [records.title(area) for area in own] for row, own in unread.items()},
        criteria_of_towns=_criteria_of_towns(records, [*named[:_MOST_QUOTED], *partly_read[:_MOST_LINKED]]),
    )


def _entrants(records: Records, areas: Iterable[Area], prefecture: str) -> list[Area]:
    return [area for area in areas if area in records.catalogue.figures and area.code.startswith(prefecture)]


def _incomparable(records: Records, areas: Sequence[Area], wants: Sequence[Want]) -> Incomparable:
    quoted = _rows(records, areas, wants[:2]) if len(areas) <= _MOST_QUOTED else []
    return Incomparable([want.hazard for want in wants], quoted, _criteria_of_towns(records, areas if quoted else ()))


def _unread_areas(
    records: Records, areas: Sequence[Area], wants: Sequence[Want]
) -> dict[tuple[Hazard, Level], list[Area]]:
    """Returns the wanted rows that could not be read somewhere, each with those areas."""
    unread_rows = records.catalogue.unread_rows()
    by_row = {row: [area for area in areas if row in unread_rows.get(area.code, ())] for row in _levels(wants)}
    return {row: own for row, own in by_row.items() if own}


def _criteria_of_towns(records: Records, areas: Iterable[Area]) -> list[TownCriteria]:
    return [town_criteria for area in dict.fromkeys(areas) if (town_criteria := records.town_criteria(area))]


def _levels(wants: Iterable[Want]) -> list[tuple[Hazard, Level]]:
    pairs = ((want.hazard, level) for want in wants for level in want.hazard.levels if want.level in (None, level))
    return list(dict.fromkeys(pairs))


def _table(records: Records, areas: Iterable[Area], wants: Sequence[Want]) -> Table:
    table: dict[tuple[Hazard, Level, Quantity], list[RankedTown]] = {}
    levels = {(hazard.value, level.value) for hazard, level in _levels(wants)}
    for area in areas:
        for figure in records.catalogue.figures.get(area, ()):
            if (figure.hazard, figure.level) in levels:
                key = Hazard(figure.hazard), Level(figure.level), Quantity(figure.quantity)
                table.setdefault(key, []).append(RankedTown(records.title(area), figure.label, figure.value))
    return dict(sorted(table.items()))


def _rows(records: Records, areas: Sequence[Area], wants: Sequence[Want]) -> Rows:
    """Returns a row for each criterion. Numbered hazards have none, since their values are in the annexes."""
    sheets = [(records.title(area), held.sheet) for area in areas if (held := records.catalogue.held(area))]
    rows = (
        [(title, criterion) for title, sheet in sheets if (criterion := sheet.criterion(hazard, level))]
        for hazard, level in _levels(wants)
        if not hazard.numbered
    )
    return [row for row in rows if len(row) > 1]

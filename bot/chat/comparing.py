"""Sets towns' criteria beside one another."""

from collections.abc import Iterable, Sequence

from bot.answers.records import Records
from bot.language.request import Intent, Request, Want
from bot.places.area import Area
from bot.places.prefectures import PREFECTURES
from bot.wording import clarifying, rankings
from bot.wording.phrases import CREDIT, lines, listed, paragraphs
from criteria.conditions import Quantity
from criteria.figures import COMPARABLE
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

_MOST_QUOTED = 12


def summary(records: Records, areas: Sequence[Area], wants: Sequence[Want]) -> str:
    text = rankings.comparison(_table(records, areas, wants), _rows(records, areas, wants))
    return lines("比較", text) if text else ""


def differences(records: Records, areas: Sequence[Area]) -> str:
    return rankings.differences(_rows(records, areas, list(map(Want, SHEET_HAZARDS))))


def ranking(records: Records, request: Request, named: Sequence[Area]) -> str:
    """Among the towns named, or all that are held. One town alone is placed among all."""
    if not request.wants:
        return clarifying.RANK_OF_WHAT
    among = named if len(request.places) > 1 else records.catalogue.figures
    areas = [area for area in among if area in records.catalogue.figures and area.code.startswith(request.prefecture)]
    wants = [want for want in request.wants if want.hazard in COMPARABLE and want.level is not Level.EMERGENCY]
    if not wants:
        quoted = _rows(records, areas, request.wants[:2]) if len(areas) <= _MOST_QUOTED else []
        cannot = rankings.NOT_COMPARABLE.format(listed(want.hazard.term() for want in request.wants))
        return (
            paragraphs(cannot, *map(rankings.side_by_side, quoted), CREDIT) if quoted else cannot + rankings.NAME_TOWNS
        )
    table = _table(records, areas, wants)
    if request.intent in (Intent.RANKS, Intent.RANKS_FROM_TOP):
        marked = {records.title(area) for area in named} if len(request.places) == 1 else set()
        text = rankings.ranks(
            table, list(map(records.title, areas)), marked, from_top=request.intent is Intent.RANKS_FROM_TOP
        )
    else:
        lowest, highest = request.intent is not Intent.HIGHEST, request.intent is not Intent.LOWEST
        text = rankings.extremes(table, lowest=lowest, highest=highest)
    scope = f"{PREFECTURES[request.prefecture][0]}の" if request.prefecture else ""
    return rankings.ranking(text, table, sheets=len(areas), scope=scope)


def _levels(wants: Iterable[Want]) -> list[tuple[Hazard, Level]]:
    pairs = ((want.hazard, level) for want in wants for level in want.hazard.levels if want.level in (None, level))
    return list(dict.fromkeys(pairs))


def _table(records: Records, areas: Iterable[Area], wants: Sequence[Want]) -> rankings.Table:
    table: dict[tuple[Hazard, Level, Quantity], list[rankings.Entry]] = {}
    levels = {(hazard.value, level.value) for hazard, level in _levels(wants)}
    for area in areas:
        for each in records.catalogue.figures.get(area, ()):
            if (each.hazard, each.level) in levels:
                key = Hazard(each.hazard), Level(each.level), Quantity(each.quantity)
                table.setdefault(key, []).append(rankings.Entry(records.title(area), each.label, each.value))
    return dict(sorted(table.items()))


def _rows(records: Records, areas: Sequence[Area], wants: Sequence[Want]) -> rankings.Rows:
    """The numbered hazards are left out: their sheets read alike, and their values are in the annexes."""
    sheets = [(records.title(area), held.sheet) for area in areas if (held := records.catalogue.held(area))]
    rows = (
        [(title, criterion) for title, sheet in sheets if (criterion := sheet.criterion(hazard, level))]
        for hazard, level in _levels(wants)
        if not hazard.numbered
    )
    return [row for row in rows if len(row) > 1]

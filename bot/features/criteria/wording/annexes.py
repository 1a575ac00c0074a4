"""The values of the annexes (別紙), for a town or for one of its cells."""

from collections.abc import Sequence

from bot.facts.town import AnnexValues
from bot.wording.phrases import listed, number
from criteria.annex import RIVER_UNKNOWN, UNNAMED_RIVER, CellRange, level_4_list
from criteria.hazards import Hazard, Level

MOST_RIVERS = 12
_NAMELESS = (UNNAMED_RIVER, RIVER_UNKNOWN, "")  # in the order in which they follow the named rivers

# These levels are issued on level 4's value, with a longer lead time.
_BORROWED = {(Hazard.LANDSLIDE, Level.WARNING), (Hazard.SURGE, Level.WARNING), (Hazard.SURGE, Level.ADVISORY)}


def annex_lines(hazard: Hazard, level: Level, values: AnnexValues, *, scope: str = "区域内の1km格子") -> list[str]:
    if hazard is Hazard.FLOOD:
        return _rivers(values)
    borrowed = (hazard, level) in _BORROWED
    spans = [span for span in values.spans if span.level == (Level.DANGER if borrowed else level)]
    is_listed = (hazard, level) == (Hazard.RAIN, Level.DANGER)
    unlisted = _unlisted(values, spans) if is_listed else []
    if not spans and not unlisted:
        return []
    whose = "レベル4の基準値" if borrowed else "基準値"
    if hazard is Hazard.SURGE:
        return [f"潮位の{whose}(標高): " + listed(f"{span.place} {_range(span)}m".strip() for span in spans)]
    if hazard is Hazard.LANDSLIDE:
        return [f"土壌雨量指数の{whose}({scope})", *(f"・{span.measure} {_range(span)}" for span in spans)]
    by_measure: dict[str, list[CellRange]] = {}
    for span in sorted(spans, key=lambda span: ("複合" in span.measure, "流域" in span.measure)):
        by_measure.setdefault(span.measure, []).append(span)
    figures = [f"・{measure} {_by_river(own)}" for measure, own in by_measure.items()]
    lacking = sorted(set(map(level_4_list, by_measure)) - values.numbers) if is_listed else []
    doubt = [f"※別紙{listed(lacking)}が未取得のため、レベル4の対象かどうかは不明です"] if lacking else []
    return [f"{whose}({scope})", *figures, *unlisted, *doubt]


def _unlisted(values: AnnexValues, level_4: Sequence[CellRange]) -> list[str]:
    """Names each index that has figures at other levels, and to which its list does not apply level 4."""
    others = {span.measure for span in values.spans if "複合" not in span.measure}
    without = sorted(others - {span.measure for span in level_4}, key=lambda measure: "流域" in measure)
    return [f"・{measure} 対象なし" for measure in without if level_4_list(measure) in values.numbers]


def _by_river(spans: Sequence[CellRange]) -> str:
    if not any(span.place for span in spans):
        return _range(spans[0])
    named = [span for span in spans if span.place not in _NAMELESS]
    nameless = [span for place in _NAMELESS for span in spans if span.place == place]
    rest = [f"{span.place or '河川のない格子'} {_range(span)}" for span in nameless]
    more = [f"ほか{len(named) - MOST_RIVERS}河川"] if len(named) > MOST_RIVERS else []
    return listed([*(f"{span.place} {_range(span)}" for span in named[:MOST_RIVERS]), *more, *rest])


def _rivers(values: AnnexValues) -> list[str]:
    gauges: dict[str, list[str]] = {}
    for row in (row for row in values.rivers if row.place):
        gauges.setdefault(row.place, []).append(row.gauge)
    if not gauges:
        return ["対象となる河川予報区はありません"] if "3" in values.numbers else []
    return [f"・{river}" + (f"(基準観測所: {listed(own)})" if any(own) else "") for river, own in gauges.items()]


def _range(span: CellRange) -> str:
    return number(span.low) if span.low == span.high else f"{number(span.low)}〜{number(span.high)}"

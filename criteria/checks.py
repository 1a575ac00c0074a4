"""What must be true of a sheet before it is served."""

import re
from collections.abc import Iterator

from criteria.conditions import Quantity, thresholds
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard, Level, warning_name
from criteria.sheet import Criterion, Sheet

# Wider than any figure JMA sets, so that only a slipped digit or sign falls outside.
_PLAUSIBLE = {"m/s": (3, 60), "cm": (1, 500), "mm": (1, 500), "%": (5, 100), "℃": (-45, 40), "m": (10, 5000)}
_PLAUSIBLE_WAVE = (0.5, 15)
_RAIN_INDICATORS = ("表面雨量指数基準", "流域雨量指数基準")


def faults(sheet: Sheet) -> list[str]:
    """Every reason to refuse the sheet."""
    if missing := list(_missing_rows(sheet)):
        names = "、".join(missing[:4]) + (f"など{len(missing)}行" if len(missing) > 4 else "")
        cut = "" if sheet.ladder(Hazard.FLOOD) else "表が途中で切れています。"
        return [f"{cut}必要な行がありません: {names}"]
    return [*_footnote_faults(sheet), *_ladder_faults(sheet), *_figure_faults(sheet)]


def _missing_rows(sheet: Sheet) -> Iterator[str]:
    for hazard in SHEET_HAZARDS:
        for level in hazard.levels:
            criterion = sheet.criterion(hazard, level)
            if criterion is None or not criterion.cells:
                yield warning_name(hazard, level)
            elif hazard is Hazard.RAIN:
                present = {cell.indicator for cell in criterion.cells}
                wanted = (*_RAIN_INDICATORS, "複合基準") if level <= Level.WARNING else _RAIN_INDICATORS
                yield from (f"{warning_name(hazard, level)}の{name}" for name in wanted if name not in present)


def _footnote_faults(sheet: Sheet) -> Iterator[str]:
    used = {mark for _, cell in sheet.cells() for mark in cell.marks}
    printed = [footnote.mark for footnote in sheet.footnotes]
    for mark in sorted(used - set(printed)):
        yield f"表にある印*{mark}の脚注がありません(ファイルが途中で切れていませんか)"
    for footnote in sheet.footnotes:
        if footnote.mark not in used:
            yield f"脚注*{footnote.mark}に対応する印が表にありません"
        elif printed.count(footnote.mark) > 1:
            yield f"脚注*{footnote.mark}が重複しています"
        elif not re.search(r"(?:[。.]|する|ます|です|いる|ある|よる|の値)$", footnote.wording):
            yield f"脚注*{footnote.mark}が途中で切れています"


def _ladder_faults(sheet: Sheet) -> Iterator[str]:
    for hazard in (*WIND_HAZARDS, Hazard.SNOW, Hazard.WAVE):
        advisory, warning = sheet.ladder(hazard)[:2]
        names = warning_name(hazard, Level.ADVISORY), warning_name(hazard, Level.WARNING)
        zones = [{cell.zone for cell in criterion.cells} for criterion in (advisory, warning)]
        # One level may give a single figure for all zones, but a zone cannot have just one level.
        if None not in zones[0] | zones[1]:
            for lone in sorted(map(str, zones[0] ^ zones[1])):
                yield f"{names[lone in zones[0]]}に「{lone}」の行がありません"
        for zone, quantity, high in _figures(sheet, warning):
            for other_zone, other_quantity, low in _figures(sheet, advisory):
                if quantity is other_quantity and zone == other_zone and high <= low:
                    yield (
                        f"{names[1]}の基準({zone or ''}{high:g}{quantity.unit})が"
                        f"{names[0]}の基準({low:g}{quantity.unit})を上回っていません"
                    )
    for criterion in sheet.criteria:
        if [cell.zone for cell in criterion.cells] == ["陸上"]:
            yield f"{warning_name(criterion.hazard, criterion.level)}に「陸上」の行しかありません"


def _figures(sheet: Sheet, criterion: Criterion) -> Iterator[tuple[str | None, Quantity, float]]:
    """Each figure with its zone. A station's 目安 counts as a zone of its own."""
    for rule in criterion.rules:
        yield from ((rule.zone, each.quantity, each.value) for each in thresholds(rule.condition))
    guides = sheet.guides_of(*criterion.cells)
    yield from ((guide.station, Quantity.WIND, guide.value) for guide in guides if not guide.directions)


def _figure_faults(sheet: Sheet) -> Iterator[str]:
    for criterion in sheet.criteria:
        for _, quantity, value in _figures(sheet, criterion):
            low, high = _PLAUSIBLE_WAVE if quantity is Quantity.WAVE else _PLAUSIBLE[quantity.unit]
            if not low <= value <= high:
                name = warning_name(criterion.hazard, criterion.level)
                yield f"{name}の{quantity.term}{value:g}{quantity.unit}は、基準としてありえない値です"

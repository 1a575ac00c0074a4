"""Reads the body of a sheet. Conversion shifts columns, so each cell is known by what it says."""

import re
from dataclasses import dataclass, field

from criteria.grammar import read_cell
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard, Level, warning_name
from criteria.seasons import SEASON
from criteria.sheet import Cell, CellState, Criterion, SheetError
from criteria.text import split_marks
from criteria.zones import ZONE

MAX_CELL_LENGTH = 1000

_LEVELS = {level.term: level for level in Level if level}
_HAZARDS: dict[str, tuple[Hazard, ...]] = {
    **{hazard.term(level): (hazard,) for hazard in SHEET_HAZARDS for level in hazard.levels},
    "雪崩": (Hazard.AVALANCHE,),
    **dict.fromkeys(("着氷・着雪", "着雪・着氷", "着氷(雪)"), (Hazard.ICING, Hazard.WET_SNOW)),
}
_INDICATOR = re.compile(
    r"表面雨量指数基準|流域雨量指数基準|複合基準|60分雨量及び土壌雨量指数基準|水位\(高潮予報区間に限る\)又は潮位|潮位"
    r"|平均風速|降雪の深さ|有義波高|視程"
)
# Hazards whose rows divide by zone, and whose figures are never left out where the hazard applies.
_ZONED = (*WIND_HAZARDS, Hazard.SNOW, Hazard.WAVE, Hazard.FOG)
_SET_EVERYWHERE = (Hazard.WIND, Hazard.THUNDER, Hazard.FOG, Hazard.DRY, Hazard.FLOOD)
_DASHES = re.compile(r"[-ー/\\]+")


@dataclass
class _Draft:
    """A cell before it is known whether its row goes on."""

    indicator: str | None
    zone: str | None
    text: str
    label_marks: tuple[int, ...]


@dataclass
class TableReader:
    """Fed a sheet's rows in order; a row leaves out the labels that it shares with the one above."""

    level: Level | None = None
    hazards: tuple[Hazard, ...] = ()
    indicator: str | None = None
    label_marks: tuple[int, ...] = ()
    drafts: dict[tuple[Hazard, Level], list[_Draft]] = field(default_factory=dict)

    @property
    def finished(self) -> bool:
        """The row about rivers closes the table."""
        return (Hazard.FLOOD, Level.ADVISORY) in self.drafts

    def add(self, row: list[str]) -> None:
        if any(len(text) > MAX_CELL_LENGTH for text in row):
            raise SheetError(f"{MAX_CELL_LENGTH}文字を超える欄があります: {row[0][:20]}")
        if "氾濫" in row[0] and "河川予報区" in row[0].replace(" ", ""):
            indicator, marks = split_marks(row[0].replace(" ", ""))
            for level in Hazard.FLOOD.levels:
                self.drafts[Hazard.FLOOD, level] = [_Draft(indicator, None, " ".join(row[1:]), marks)]
            return
        rest = list(row)
        if _label(rest[0]) in _LEVELS:
            self.level = _LEVELS[_label(rest.pop(0))]
            if not rest:
                return
        named = self._take_hazard(rest)
        if self.level is None or not self.hazards:
            raise SheetError(f"どの警報・注意報の行か分かりません: {' '.join(row)[:30]}")
        if rest and _INDICATOR.fullmatch(_label(rest[0])):
            self.label_marks = (*(self.label_marks if named else ()), *split_marks(rest[0])[1])
            self.indicator, named = _label(rest.pop(0)), True
        for zone, text in self._by_zone(rest, named):
            for hazard in self.hazards:
                drafts = self.drafts.setdefault((hazard, self.level), [])
                self._place(drafts, _Draft(self.indicator, zone, text, self.label_marks), named)

    def criteria(self) -> tuple[Criterion, ...]:
        return tuple(
            Criterion(hazard=hazard, level=level, cells=tuple(self._cell(hazard, level, draft) for draft in drafts))
            for (hazard, level), drafts in self.drafts.items()
        )

    def _take_hazard(self, row: list[str]) -> bool:
        label = _label(row[0])
        number, name = (int(label[3]), label[4:]) if re.match("レベル[2-5]", label) else (0, label)
        hazards = _HAZARDS.get(name)
        if hazards is None:
            return False
        if number:
            self.level = Level(number)
        hazard, level = hazards[0], self.level
        if level not in hazard.levels or (hazard in WIND_HAZARDS and hazard.term(level) != name):
            raise SheetError(f"「{label}」の行が{level.term if level else '見出しのない'}の欄にあります")
        self.hazards, self.indicator, self.label_marks = hazards, None, split_marks(row.pop(0))[1]
        return True

    def _by_zone(self, cells: list[str], named: bool) -> list[tuple[str | None, str]]:
        """What is left of a row, as each zone's text. One cell may hold several zones."""
        cells = [text for text in cells if not _DASHES.fullmatch(text)]
        text = " ".join(cells)
        heading = _label(cells[0]) if cells else ""
        is_label = re.fullmatch(r"\D{1,15}", heading) is not None and not re.match(SEASON, heading)
        if self.hazards[0] in _ZONED and self.level is not Level.EMERGENCY:
            if is_label and (len(cells) > 1 or re.fullmatch(ZONE, heading)):
                marks = "".join(f"*{mark}" for mark in split_marks(cells[0])[1])
                return [(heading, " ".join(cells[1:]) + marks)]
            first, *parts = re.split(rf"(?:^| )({ZONE}):? ?(?=\d)", text)
            if parts and not first:
                zones, texts = parts[::2], parts[1::2]
                # A 雪を伴う that stands once, at the end, is about every zone.
                snow = re.search(r" ?※?雪(?:による視程障害)?を伴う$", text)
                shared = snow[0] if snow and text.count("を伴う") == 1 else ""
                return [(zone, part.removesuffix(shared) + shared) for zone, part in zip(zones, texts, strict=True)]
        elif is_label and len(cells) > 1 and not named and not re.fullmatch(ZONE, heading):
            raise SheetError(f"「{heading}」は基準表にない行です")
        return [(None, text)]

    def _place(self, drafts: list[_Draft], new: _Draft, named: bool) -> None:
        """Start a cell, or go on with the last: a season or an item may have a row to itself."""
        last = drafts[-1] if drafts else None
        goes_on = not named or re.match(rf"{SEASON}|[②-⑨]", new.text)
        if last and goes_on and last.indicator == new.indicator and new.zone in (last.zone, None):
            last.text = f"{last.text} {new.text}".strip()
            return
        if any((draft.indicator, draft.zone) == (new.indicator, new.zone) for draft in drafts):
            raise SheetError(f"{warning_name(self.hazards[0], self.level or Level.NONE)}の行が重複しています")
        drafts.append(new)

    def _cell(self, hazard: Hazard, level: Level, draft: _Draft) -> Cell:
        wording, marks = split_marks(draft.text)
        rules = () if hazard.numbered or level is Level.EMERGENCY else read_cell(wording, hazard, draft.zone)
        if wording:
            state = CellState.CONDITION if rules else CellState.WORDING
        else:
            state = CellState.LOST if self._must_be_set(hazard, level, draft) else CellState.EMPTY
        return Cell(
            state=state,
            indicator=draft.indicator,
            zone=draft.zone,
            wording=wording,
            rules=rules,
            marks=tuple(dict.fromkeys((*draft.label_marks, *marks))),
            annexes=tuple(dict.fromkeys(re.findall(r"別紙(\d(?:-\d)?)", wording.replace(" ", "")))),
            truncated=wording.count("(") != wording.count(")"),
        )

    def _must_be_set(self, hazard: Hazard, level: Level, blank: _Draft) -> bool:
        """Whether the rest of the sheet shows that JMA printed something in this blank cell."""
        if hazard in _SET_EVERYWHERE and blank.zone is None:
            return True
        if hazard is Hazard.RAIN and (level >= Level.DANGER or blank.indicator == "複合基準"):
            return False  # these depend on the town's rivers and cells
        # A town may have a 土砂災害 advisory and no level above it, but not the reverse.
        others = [each for each in hazard.levels if each > level or hazard is not Hazard.LANDSLIDE]
        return any(
            other.text
            and other.zone == blank.zone
            and (hazard is not Hazard.RAIN or other.indicator == blank.indicator)
            for each in others
            for other in self.drafts.get((hazard, each), [])
        ) or (level is Level.EMERGENCY and hazard in _ZONED and self._has_text(hazard, Level.WARNING))

    def _has_text(self, hazard: Hazard, level: Level) -> bool:
        return any(draft.text for draft in self.drafts.get((hazard, level), []))


def _label(text: str) -> str:
    return split_marks(text)[0].replace(" ", "")

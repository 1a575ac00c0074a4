"""Reads the body of a sheet. Conversion shifts columns, so each cell is known by what it says."""

import re
from dataclasses import dataclass, field

from criteria.grammar import read_cell
from criteria.hazards import WIND_HAZARDS, Hazard, Level, warning_name
from criteria.labels import (
    FIGURE,
    FOREIGN,
    INDICATOR,
    LEVELS,
    SNOWING,
    HazardLabel,
    ends_open,
    hazard_label,
    is_label,
    is_river_label,
    is_suffix,
    label,
    looks_like_a_criterion,
    starts_a_part,
)
from criteria.seasons import SEASON
from criteria.sheet import Cell, CellState, Criterion
from criteria.text import UNREADABLE, split_marks
from criteria.zones import ZONE

MAX_CELL_LENGTH = 1000

# Hazards whose rows divide by zone, and whose figures are never left out where the hazard applies.
_ZONED = (*WIND_HAZARDS, Hazard.SNOW, Hazard.WAVE, Hazard.FOG)
_SET_EVERYWHERE = (Hazard.WIND, Hazard.THUNDER, Hazard.FOG, Hazard.DRY, Hazard.FLOOD)
_DASHES = re.compile(r"[-ー/\\]+")


@dataclass
class _OpenCell:
    """A cell before it is known whether its row goes on."""

    indicator: str | None
    zone: str | None
    text: str
    label_marks: tuple[int, ...]
    fault: str | None = None


@dataclass
class TableReader:
    """A reader that is fed a sheet's rows in order. A row leaves out the labels that it shares with the one above."""

    level: Level | None = None
    hazards: tuple[Hazard, ...] = ()
    indicator: str | None = None
    label_marks: tuple[int, ...] = ()
    drafts: dict[tuple[Hazard, Level], list[_OpenCell]] = field(default_factory=dict)
    other_rows: list[str] = field(default_factory=list)
    asides: list[str] = field(default_factory=list)  # text in a known row that is no part of its criterion
    faults: list[str] = field(default_factory=list)  # of rows that could not be placed
    in_other_section: bool = False
    past_rivers: bool = False
    interrupted: tuple[Hazard, ...] = ()  # by an unknown row that has no zones of its own

    @property
    def is_open(self) -> bool:
        """Returns whether rows have begun, and the last was not that about rivers, which usually closes the table."""
        return bool(self.drafts) and not self.past_rivers

    def add(self, row: list[str]) -> None:
        interrupted, self.interrupted = self.interrupted, ()
        if self._add_rivers(row) or self._add_criterion(list(row)) or self._add_stray_zone(row, interrupted):
            return
        self.other_rows.append(" ".join(row))
        if not any(re.fullmatch(ZONE, label(text)) for text in row):
            self.interrupted = self.hazards or interrupted
        self.hazards = ()  # the rows that share its labels are no neighbour's either

    def _add_stray_zone(self, row: list[str], interrupted: tuple[Hazard, ...]) -> bool:
        """Takes a zone's row that follows an unknown row as a faulty cell, and returns whether it was one.

        It may belong to either row, so the criterion above must not pass for whole.
        """
        if len(row) > 1 and label(row[0]) == self.indicator:
            row = row[1:]
        zone, level = label(row[0]), self.level or Level.NONE
        zones = [draft.zone for hazard in interrupted for draft in self.drafts.get((hazard, level), [])]
        if not any(zones) or zone in zones or not re.fullmatch(ZONE, zone):
            return False
        for hazard in interrupted:
            fault = f"「{zone}」の行が{warning_name(hazard, level)}のものかどうか分かりません"
            self.drafts[hazard, level].append(_OpenCell(self.indicator, zone, " ".join(row[1:]), (), fault))
        return True

    def goes_on(self, row: list[str]) -> bool:
        """Returns whether a row with no label of its own is more of the row above."""
        last = self._last_draft()
        if last is None:
            return False
        first = label(row[0])
        units = set(FIGURE.findall(" ".join(row)))
        same_unit = bool(units & set(FIGURE.findall(last.text))) and not FOREIGN.search(first)
        if len(row) == 1:
            return starts_a_part(row[0]) or ends_open(last.text) or same_unit
        if re.fullmatch(rf"(?:{ZONE}|{SEASON}|[①-⑨]|[1-9]\.?):?", first):
            return True
        if FIGURE.search(first):
            return starts_a_part(row[0])
        # A local name is a zone only beside other zones. In 低温 and 霜 it can be a district or a station.
        return same_unit and (last.zone is not None or self.hazards[0] not in _ZONED)

    def _last_draft(self) -> _OpenCell | None:
        drafts = self.drafts.get((self.hazards[0], self.level)) if self.hazards and self.level else None
        return drafts[-1] if drafts else None

    def _add_rivers(self, row: list[str]) -> bool:
        if not is_river_label(row[0]) or (Hazard.FLOOD, Level.ADVISORY) in self.drafts:
            return False
        indicator, marks = split_marks(row[0].replace(" ", ""))
        for level in Hazard.FLOOD.levels:
            self.drafts[Hazard.FLOOD, level] = [_OpenCell(indicator, None, " ".join(row[1:2]), marks)]
        self.asides += row[2:]
        self.hazards, self.past_rivers = (), True
        return True

    def _add_criterion(self, row: list[str]) -> bool:
        """Takes a criterion's row, and returns whether it is one of those that kijun knows."""
        if label(row[0]) in LEVELS:
            self.level, self.hazards, self.in_other_section = LEVELS[label(row.pop(0))], (), False
            if not row:
                return True
        elif len(row) > 1 and not is_label(row[0]) and self._names_a_new_criterion(row[1]):
            self.asides.append(row.pop(0))  # a section's label, spelt in some other way
        name = hazard_label(row[0])
        if name:
            if not self._open(name, split_marks(row.pop(0))[1]):
                return False
        elif not (self._takes_indicator(row[0]) or self.goes_on(row)):
            heads_a_section = len(row) == 1 or any(map(hazard_label, row[1:2])) or label(row[0]).endswith("情報")
            self.in_other_section |= heads_a_section
            return False
        named, self.past_rivers = name is not None, False
        if row and INDICATOR.fullmatch(label(row[0])):
            self.label_marks = (*(self.label_marks if named else ()), *split_marks(row[0])[1])
            self.indicator, named = label(row.pop(0)), True
        for zone, text in self._by_zone(self._without_asides(row)):
            for hazard in self.hazards:
                self._place(hazard, _OpenCell(self.indicator, zone, text, self.label_marks), named)
        return True

    def _names_a_new_criterion(self, text: str) -> bool:
        name = hazard_label(text)
        return name is not None and "レベル" in text and (name.hazards[0], name.level) not in self.drafts

    def _takes_indicator(self, text: str) -> bool:
        if not self.hazards or not INDICATOR.fullmatch(label(text)):
            return False
        return self.hazards[0] is Hazard.RAIN or self.indicator in (None, label(text))

    def _open(self, name: HazardLabel, marks: tuple[int, ...]) -> bool:
        hazard = name.hazards[0]
        possible = [level for level in hazard.levels if hazard not in WIND_HAZARDS or hazard.term(level) == name.name]
        level = name.level or self.level or (possible[0] if len(possible) == 1 else None)
        if self.in_other_section and (level not in possible or (hazard, level) in self.drafts):
            return False
        if level not in possible:
            self.faults.append(f"「{name.name}」の行が{level.term if level else '見出しのない'}の欄にあります")
            self.level = None  # the section's label may be what is wrong
            return False
        self.level, self.hazards, self.indicator, self.label_marks = level, name.hazards, None, marks
        self.in_other_section = False
        return True

    def _without_asides(self, cells: list[str]) -> list[str]:
        """Returns a criterion's cells, and sets the rest aside.

        Once a criterion is complete, a further cell belongs to it only if it reads as more of it.
        """
        kept: list[str] = []
        for text in (cell for cell in cells if not _DASHES.fullmatch(cell)):
            is_complete = bool(kept) and looks_like_a_criterion(kept[-1]) and not ends_open(kept[-1])
            is_more = is_suffix(text) or (starts_a_part(text) and not is_label(text))
            (self.asides if is_complete and not is_more else kept).append(text)
        return kept

    def criteria(self) -> tuple[Criterion, ...]:
        return tuple(
            Criterion(hazard=hazard, level=level, cells=tuple(self._cell(hazard, level, draft) for draft in drafts))
            for (hazard, level), drafts in self.drafts.items()
        )

    def _by_zone(self, cells: list[str]) -> list[tuple[str | None, str]]:
        """Returns what is left of a row, as each zone's text. One cell may hold several zones."""
        text = " ".join(cells)
        heading = label(cells[0]) if cells else ""
        is_name = re.fullmatch(r"\D{1,15}", heading) is not None and not re.match(SEASON, heading)
        if self.hazards[0] in _ZONED and self.level is not Level.EMERGENCY:
            if is_name and not FOREIGN.search(heading) and (len(cells) > 1 or re.fullmatch(ZONE, heading)):
                marks = "".join(f"*{mark}" for mark in split_marks(cells[0])[1])
                return [(heading, " ".join(cells[1:]) + marks)]
            first, *parts = re.split(rf"(?:^| )({ZONE}):? ?(?=\d)", text)
            if parts and not first:
                zones, texts = parts[::2], parts[1::2]
                # A 雪を伴う that stands once, at the end, is about every zone.
                snow = SNOWING.search(text)
                shared = snow[0] if snow and text.count("を伴う") == 1 else ""
                return [(zone, part.removesuffix(shared) + shared) for zone, part in zip(zones, texts, strict=True)]
        return [(None, text)]

    def _place(self, hazard: Hazard, new: _OpenCell, named: bool) -> None:
        """Starts a cell, or goes on with the last: a season or an item may have a row to itself."""
        level = self.level or Level.NONE
        drafts = self.drafts.setdefault((hazard, level), [])
        last = drafts[-1] if drafts else None
        goes_on = not named or re.match(rf"{SEASON}|[②-⑨]", new.text)
        if last and goes_on and last.indicator == new.indicator and new.zone in (last.zone, None):
            last.text = f"{last.text} {new.text}".strip()
            return
        for twin in (draft for draft in drafts if (draft.indicator, draft.zone) == (new.indicator, new.zone)):
            if twin.text == new.text:
                return  # printed again, as at the top of a second page
            twin.fault = new.fault = f"{warning_name(hazard, level)}の行が重複しています"
        drafts.append(new)

    def _cell(self, hazard: Hazard, level: Level, draft: _OpenCell) -> Cell:
        wording, marks = split_marks(draft.text)
        fault = draft.fault or _fault_of(wording, warning_name(hazard, level))
        is_evaluated = not (fault or hazard.numbered or level is Level.EMERGENCY)
        rules = read_cell(wording, hazard, draft.zone) if is_evaluated else ()
        if fault:
            state = CellState.FAULTY
        elif wording:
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
            fault=fault,
        )

    def _must_be_set(self, hazard: Hazard, level: Level, blank: _OpenCell) -> bool:
        """Returns whether the rest of the sheet shows that JMA printed something in this blank cell."""
        if hazard in _SET_EVERYWHERE and blank.zone is None:
            return True
        if hazard is Hazard.RAIN and (level >= Level.DANGER or blank.indicator == "複合基準"):
            return False  # these depend on the town's rivers and cells
        # A town may have a 土砂災害 advisory and no level above it, but not the reverse.
        telling_levels = [rung for rung in hazard.levels if rung > level or hazard is not Hazard.LANDSLIDE]
        return any(
            draft.text
            and draft.zone == blank.zone
            and (hazard is not Hazard.RAIN or draft.indicator == blank.indicator)
            for rung in telling_levels
            for draft in self.drafts.get((hazard, rung), [])
        ) or (level is Level.EMERGENCY and hazard in _ZONED and self._has_text(hazard, Level.WARNING))

    def _has_text(self, hazard: Hazard, level: Level) -> bool:
        return any(draft.text for draft in self.drafts.get((hazard, level), []))


def _fault_of(wording: str, name: str) -> str | None:
    if len(wording) > MAX_CELL_LENGTH:
        return f"{MAX_CELL_LENGTH}文字を超える欄があります: {name}"
    return f"{name}の欄に、文字として取り出せない箇所があります" if UNREADABLE in wording else None

"""Answers about criteria."""

from collections.abc import Callable, Sequence

from bot.facts.town import AnnexValues, TownCriteria
from bot.features.criteria.wording import quoting
from bot.features.criteria.wording.annexes import annex_lines
from bot.features.criteria.wording.missing_sheets import reason_line
from bot.language.request import Want
from bot.wording.phrases import COLOURS, era_date, ladder_name, lines, listed, paragraphs, source_line
from criteria.hazards import SHEET_HAZARDS, Hazard, Level, warning_name
from criteria.sheet import CellState, Criterion, Sheet

_MOST_NAMED = 4


def answer(town_criteria: TownCriteria, wants: Sequence[Want]) -> str:
    criteria = criteria_of(town_criteria.sheet, wants)
    hazards = list(dict.fromkeys(criterion.hazard for criterion in criteria))
    if len(criteria) == 1:
        name = warning_name(criteria[0].hazard, criteria[0].level)
        return lines(
            f"{town_criteria.title} {name}の基準", *_body(town_criteria, criteria[0]), footer(town_criteria, criteria)
        )
    levels = {criterion.level for criterion in criteria}
    if len(hazards) > 4:
        subject = levels.pop().term if len(levels) == 1 else "警報・注意報"
    else:
        subject = "・".join(
            dict.fromkeys(
                warning_name(want.hazard, want.level) if want.level else ladder_name(want.hazard) for want in wants
            )
        )
    return paragraphs(
        f"{town_criteria.title} {subject}の基準", *_sections(town_criteria, criteria), footer(town_criteria, criteria)
    )


def whole_sheet(town_criteria: TownCriteria) -> str:
    criteria = criteria_of(
        town_criteria.sheet, [Want(hazard) for hazard in sorted(SHEET_HAZARDS, key=lambda hazard: hazard.numbered)]
    )
    sheet = town_criteria.sheet
    return paragraphs(
        f"{town_criteria.title} 警報・注意報の全基準",
        *_sections(town_criteria, criteria),
        _as_printed("基準表のほかの行(原文のまま)", sheet.other_rows, sheet),
        _as_printed("基準表の注記(原文のまま)", sheet.notes, sheet),
        footer(town_criteria, criteria),
    )


def source(town_criteria: TownCriteria) -> str:
    sheet = town_criteria.sheet
    return lines(
        f"{town_criteria.title}の警報・注意報は{sheet.office}が発表します。基準は{era_date(sheet.as_of)}現在のものです。",
        f"府県予報区は{sheet.district}、一次細分区域は{sheet.subdivision}、市町村等をまとめた地域は{sheet.region}です。",
        "元の表は「特別警報の指標及び危険警報・警報・注意報発表基準一覧表」です。",
        f"基準表と別紙: {town_criteria.annex_page}",
        footer(town_criteria, ()),
    )


def one_cell(town_criteria: TownCriteria, mesh: str, values: Callable[[Hazard], AnnexValues]) -> str:
    sections = [
        lines(f"{COLOURS[level]} {warning_name(hazard, level)}", *found)
        for hazard in (Hazard.RAIN, Hazard.LANDSLIDE)
        for level in hazard.levels
        if (found := annex_lines(hazard, level, values(hazard), scope="この格子"))
    ]
    missing = lines("この格子の大雨・土砂災害の基準値は、手元の別紙にありません。", f"別紙: {town_criteria.annex_page}")
    return paragraphs(
        f"この場所は{town_criteria.title}です(1km格子 {mesh})", *(sections or [missing]), footer(town_criteria, ())
    )


def footer(town_criteria: TownCriteria, criteria: Sequence[Criterion]) -> str:
    cited = [(criterion.hazard, name) for criterion in criteria for cell in criterion.cells for name in cell.annexes]
    lacking = any(name not in town_criteria.annex(hazard).numbers for hazard, name in cited)
    unread = unread_line(town_criteria, criteria)
    unjudged = [
        warning_name(criterion.hazard, criterion.level)
        for criterion in criteria
        if not criterion.hazard.numbered and criterion.level < Level.EMERGENCY
        if any(cell.state is CellState.WORDING for cell in criterion.cells)
    ]
    return lines(
        f"※{listed(unjudged)}は文章による基準です(自動では判定しません)。" if unjudged else None,
        "大雨と土砂災害の基準は、雨量ではなく1km格子ごとの指数で決まります。"
        if any(hazard in (Hazard.RAIN, Hazard.LANDSLIDE) for hazard, _ in cited)
        else None,
        *map(announcement_line, town_criteria.announcements),
        *map(provisional_line, town_criteria.sheet.provisional_notes),
        unread,
        (
            f"別紙の数値は未取得です。気象庁のページ: {town_criteria.annex_page}"
            if lacking
            else f"別紙: {town_criteria.annex_page}"
        )
        if cited
        else None,
        source_line(town_criteria.sheet),
        None if unread else town_criteria.pdf,
    )


def announcement_line(announcement: str) -> str:
    return f"⚠️ 気象庁のお知らせ: {announcement}"


def provisional_line(note: str) -> str:
    return f"⚠️ 基準表の注記: {note.lstrip('※* ')}"


def provisional_cautions(town_criteria: TownCriteria, hazard: Hazard) -> str:
    """Says for a push that lowered criteria are in use. A note that names no hazard may bear on any."""
    notes = [
        note
        for note in town_criteria.sheet.provisional_notes
        if _names(note, hazard) or not any(_names(note, named) for named in SHEET_HAZARDS)
    ]
    if not notes and any(hazard.term() in announcement for announcement in town_criteria.announcements):
        return "⚠️ この区域は、通常より引き下げた暫定基準で運用されています"
    return lines(*map(provisional_line, notes))


def unread_line(town_criteria: TownCriteria, criteria: Sequence[Criterion]) -> str | None:
    names = list(dict.fromkeys(_row_name(criterion) for criterion in criteria if criterion.unread))
    if not names:
        return None
    some = listed(names[:_MOST_NAMED]) + ("など" if len(names) > _MOST_NAMED else "")
    return f"⚠️ {some}の基準は読み取れていません。原本で確認してください: {town_criteria.original}"


def criteria_of(sheet: Sheet, wants: Sequence[Want]) -> list[Criterion]:
    found = (
        criterion for want in wants for criterion in sheet.ladder(want.hazard) if want.level in (None, criterion.level)
    )
    return list({(criterion.hazard, criterion.level): criterion for criterion in found}.values())


def no_sheet(title: str, reason: str, page: str, announcements: Sequence[str] = (), *, unreadable: bool = False) -> str:
    return lines(
        f"{title}の基準表(気象庁のPDF)を読み取れませんでした。"
        if unreadable
        else f"{title}の基準表を気象庁から取得できませんでした。",
        reason_line(reason),
        f"気象庁のページで確認してください: {page}",
        *map(announcement_line, announcements),
    )


def _names(note: str, hazard: Hazard) -> bool:
    return any(hazard.term(level) in note for level in hazard.levels)


def _row_name(criterion: Criterion) -> str:
    return "氾濫" if criterion.hazard is Hazard.FLOOD else warning_name(criterion.hazard, criterion.level)


def _as_printed(heading: str, texts: Sequence[str], sheet: Sheet) -> str | None:
    """Lists texts of the sheet under a heading. Those on provisional criteria are left to the footer."""
    items = [f"・{text}" for text in texts if text not in sheet.provisional_notes]
    return lines(heading, *items) if items else None


def _sections(town_criteria: TownCriteria, criteria: Sequence[Criterion]) -> list[str]:
    floods = [
        criterion for criterion in criteria if criterion.hazard is Hazard.FLOOD
    ]  # one row of the sheet serves all four
    return [
        lines(
            f"{COLOURS[criterion.level]} {warning_name(criterion.hazard, criterion.level)}",
            *_body(town_criteria, criterion),
        )
        if criterion.hazard is not Hazard.FLOOD or len(floods) == 1
        else lines("氾濫(指定河川)", *_body(town_criteria, criterion))
        for criterion in criteria
        if criterion.hazard is not Hazard.FLOOD or criterion is floods[0]
    ]


def _body(town_criteria: TownCriteria, criterion: Criterion) -> list[str]:
    if criterion.unset:
        return [f"{quoting.UNSET}(気象庁はこの区域に基準を設けていません)"]
    heading, hazard = quoting.heading_of(criterion), criterion.hazard
    if unread := quoting.wholly_unread(criterion):
        text = [unread]
    elif len(criterion.cells) == 1 and not criterion.cells[0].zone:
        first, *rest = quoting.quote_lines(criterion.cells[0], hazard)
        heading = (
            "気象庁が指定した大きな河川ごとに発表されます。対象の河川と基準観測所"
            if hazard is Hazard.FLOOD
            else heading
        )
        text = [f"{heading}{': ' if hazard.numbered else ' '}{first}" if heading else first, *rest]
    else:
        quoted = ((quoting.label_of(cell, criterion), quoting.quote(cell, hazard)) for cell in criterion.cells)
        text = [heading, *(f"・{label} {wording}" if label else f"・{wording}" for label, wording in quoted)]
    notes = quoting.footnote_lines(town_criteria.sheet, criterion)
    return [
        *text,
        *notes,
        *(annex_lines(hazard, criterion.level, town_criteria.annex(hazard)) if hazard.numbered else ()),
    ]

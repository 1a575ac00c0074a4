"""Synthetic departures from the sheets that kijun has seen. Damage stays local, and no text is lost or moved."""

from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from criteria.bundled import FOLDER, bundled_sheets
from criteria.differences import differences
from criteria.evaluation import Site, judge
from criteria.figures import figures_of
from criteria.hazards import Hazard, Level
from criteria.history import JST, History, Reading
from criteria.measuring import StationWeather
from criteria.quantities import Quantity
from criteria.reading import read_bytes, read_row_by_row
from criteria.sheet import CellState, Sheet, SheetError
from criteria.truth import Truth
from tests.fakes import sheets

KOSAI = "2222100"
TABLE = sheets.rows(KOSAI)
TEXT = sheets.text(TABLE)
RIVERS = len(TABLE) - 2
NOW = datetime(2027, 1, 10, 4, tzinfo=JST)
ADVISORY, WARNING = Level.ADVISORY, Level.WARNING


def served(table):
    data = table if isinstance(table, bytes) else (table if isinstance(table, str) else sheets.text(table)).encode()
    (sheet,) = read_row_by_row(data, "jma")
    assert Sheet.from_json(sheet.to_json()) == sheet
    return sheet


WHOLE = served(TABLE)


def changed(sheet):
    return {(criterion.hazard, criterion.level) for criterion in sheet.criteria if criterion not in WHOLE.criteria}


def unread(sheet):
    return {(criterion.hazard, criterion.level) for criterion in sheet.criteria if criterion.unread}


def without(*labels):
    return [row for row in TABLE if not set(labels) & set(row[1:2])]


def with_cells(hazard, level, *rows, **changes):
    return sheets.rows(KOSAI, cells={(hazard, level): list(rows)}, **changes)


def truth(sheet, hazard, level, wind):
    weather = StationWeather(History(lambda at: Reading(at, {Quantity.WIND: wind})))
    verdict = judge(sheet, hazard, level, Site(), weather, NOW)
    return verdict and verdict.truth


ABSENCES = {
    "no 融雪": (without("融雪"), {(Hazard.SNOWMELT, ADVISORY)}),
    "no 土砂災害 above level 2": (
        without("レベル3土砂災害", "レベル4土砂災害", "レベル5土砂災害"),
        {(Hazard.LANDSLIDE, level) for level in Hazard.LANDSLIDE.levels[1:]},
    ),
    "inland": (without("波浪"), {(Hazard.WAVE, level) for level in Hazard.WAVE.levels}),
    "no snow": (
        without("大雪", "なだれ"),
        {(Hazard.AVALANCHE, ADVISORY), *((Hazard.SNOW, level) for level in Hazard.SNOW.levels)},
    ),
    "no rivers": (TABLE[:RIVERS] + TABLE[-1:], {(Hazard.FLOOD, level) for level in Hazard.FLOOD.levels}),
}


@pytest.mark.parametrize("case", ABSENCES)
def test_a_row_that_a_town_does_without_is_absent_and_no_fault_in_an_own_file(case):
    table, absent = ABSENCES[case]
    sheet = served(table)
    assert changed(sheet) == unread(sheet) == absent
    assert read_bytes(sheets.text(table).encode(), "own") == read_bytes(sheet.to_json().encode(), "own") == [sheet]


HARMLESS = {
    "the river row first": [*TABLE[:6], TABLE[RIVERS], *TABLE[6:RIVERS], TABLE[-1]],
    "the footnote above the last rows": [*TABLE[: RIVERS - 3], TABLE[-1], *TABLE[RIVERS - 3 : -1]],
    "rows in another order": [*TABLE[: RIVERS - 4], *TABLE[RIVERS - 4 : RIVERS][::-1], *TABLE[RIVERS:]],
    "the heading again on page two": [*TABLE[:24], ["1/2"], *TABLE[:6], *TABLE[24:]],
    "no label on a section": TEXT.replace("\n注意報\t", "\n\t"),
    "full names": TEXT.replace("\t強風\t", "\t強風注意報\t").replace("\tレベル3大雨\t", "\tレベル3大雨警報\t"),
    "着氷(雪) in one row": TEXT.replace("\t着雪\t", "\t着氷(雪)\t"),
    "no 一次細分区域": TABLE[:4] + TABLE[5:],
    "no 府県予報区": TABLE[:3] + TABLE[4:],
    "no office": TABLE[:2] + TABLE[3:],
    "a bare mark on a label": TEXT.replace("\tレベル2土砂災害\t", "\tレベル2土砂災害※\t"),
    "no title": TABLE[1:],
}


@pytest.mark.parametrize("case", HARMLESS)
def test_another_layout_gives_the_same_criteria(case):
    sheet = served(HARMLESS[case])
    assert (sheet.name, changed(sheet), sheet.other_rows, sheet.notes) == ("湖西市", set(), (), ())


ZONES = {
    "land only": (Hazard.FOG, [["視程", "陸上", "100m"]]),
    "hills at one level": (
        Hazard.SNOW,
        [["降雪の深さ", "平地", "12時間降雪の深さ5cm"], ["山沿い", "12時間降雪の深さ8cm"]],
    ),
    "several seas": (Hazard.WIND, [["平均風速", "陸上", "12m/s"], ["駿河湾", "13m/s"], ["遠州灘", "15m/s"]]),
    "a local name": (Hazard.WIND, [["平均風速", "陸上", "12m/s"], ["初島", "15m/s"]]),
}


@pytest.mark.parametrize("case", ZONES)
def test_zones_need_not_match_between_levels(case):
    hazard, rows = ZONES[case]
    (sheet,) = read_bytes(sheets.text(with_cells(hazard, ADVISORY, *rows)).encode(), "own")
    assert [rule.zone for rule in sheet.criterion(hazard, ADVISORY).rules] == [row[-2] for row in rows]


FAULTS = {
    "上回っていません": (TEXT.replace("\t20m/s\n", "\t10m/s\n"), {(Hazard.WIND, WARNING), (Hazard.WIND, ADVISORY)}),
    "ありえない値": (TEXT.replace("\t12m/s\n", "\t120m/s\n"), {(Hazard.WIND, ADVISORY)}),
    "脚注がありません": (TEXT.replace("\t20m/s\n", "\t20m/s *7\n"), {(Hazard.WIND, WARNING)}),
    "途中で切れています": (
        TEXT.replace("\t20m/s\n", "\t20m/s *2\n") + "*2 浜松の観測値は1\n",
        {(Hazard.WIND, WARNING)},
    ),
    "重複": (TEXT.replace("\t雷\t", "\t波浪\t有義波高\t\t2.5m\n\t雷\t"), {(Hazard.WAVE, ADVISORY)}),
    "取り出せない|文字を超える": (TEXT.replace("落雷等", "あ" * 1001), {(Hazard.THUNDER, ADVISORY)}),
}


@pytest.mark.parametrize("reason", FAULTS)
def test_a_contradiction_costs_jmas_sheet_its_rows_and_refuses_an_own_file(reason):
    text, faulty = FAULTS[reason]
    sheet = served(text)
    assert changed(sheet) == unread(sheet) == faulty
    assert all(cell.fault and cell.wording and not cell.rules for _, cell in sheet.cells() if cell.unread)
    assert set(figures_of(sheet)) <= set(figures_of(WHOLE))
    assert not any(difference.alters_a_figure for difference in differences(WHOLE, sheet))
    with pytest.raises(SheetError, match=reason):
        read_bytes(text.encode(), "own")


@pytest.mark.parametrize("wording", ["気温は浜松特別地域気象観測所の観測値", "山間部を除く", "冬期のみ", "別図参照"])
def test_a_footnote_may_end_in_any_way(wording):
    table = with_cells(Hazard.FROST, ADVISORY, ["最低気温4℃以下 *2"], footnotes={2: wording})
    (sheet,) = read_bytes(sheets.text([*table, ["この表は合成データです。"]]).encode(), "own")
    assert (sheet.footnotes[-1].wording, sheet.notes) == (wording, ("この表は合成データです。",))


@pytest.mark.parametrize("note", ["※ 地震のため、8割の暫定基準で運用しています。", "※8割の暫定基準で運用しています。"])
@pytest.mark.parametrize("form", [sheets.text, sheets.pdf])
def test_an_extra_row_and_a_provisional_note_are_kept_apart(note, form):
    extra = ["記録的短時間大雨", "", "1時間雨量", "", "110mm"]
    sheet = served(form([*TABLE[:RIVERS], extra, *TABLE[RIVERS:], [note]]))
    assert differences(WHOLE, sheet) == []
    assert (sheet.other_rows, sheet.provisional_notes) == (("記録的短時間大雨 1時間雨量 110mm",), [note])


def test_the_rows_of_an_unknown_section_do_not_collide_with_known_ones():
    section = [
        ["気象防災速報", "大雪", "6時間降雪の深さ30cm"],
        ["", "暴風", "平均風速", "陸上", "40m/s"],
        ["海上", "45m/s"],
    ]
    sheet = served([*TABLE[:RIVERS], *section, *TABLE[RIVERS:]])
    assert (changed(sheet), len(sheet.other_rows)) == (set(), 3)


@pytest.mark.parametrize("form", [lambda table: sheets.comma_separated(table).encode("cp932"), sheets.workbook])
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("header", ["備考", ""])
@pytest.mark.parametrize("remark", ["確認済み{}", "風速{}m/s以上", "冬期は{}cmで招集", "海上{}m"])
def test_a_column_of_remarks_is_kept_as_notes(form, side, header, remark):
    remarks = ["", "", "", header, *(remark.format(number) for number in range(4, len(TABLE)))]
    padded = [row + [""] * (5 - len(row)) for row in TABLE]
    table = [[text, *row] if side == "left" else [*row, text] for text, row in zip(remarks, padded, strict=True)]
    (sheet,) = read_bytes(form(table), "own")
    assert sheet == WHOLE.model_copy(update={"notes": tuple(filter(None, remarks))})


def test_a_remark_beside_an_empty_cell_or_a_footnote_joins_neither():
    text = TEXT.replace("\t融雪\t\t\t", "\t融雪\t\t\t\t24時間雨量30mm").rstrip() + "\t確認済み"
    (sheet,) = read_bytes(text.encode(), "own")
    assert (changed(sheet), sheet.footnotes, sheet.notes) == (set(), WHOLE.footnotes, ("確認済み", "24時間雨量30mm"))


def test_a_section_with_an_unfamiliar_label_is_known_by_its_rows():
    sheet = served(TEXT.replace("\n注意報\t", "\n注意報等\t"))
    assert (changed(sheet), sheet.notes) == (set(), ("注意報等",))


EXTRAS = (
    lambda tag: [f"記録的短時間大雨{tag}", "1時間雨量", "110mm"],
    lambda tag: ["", f"竜巻{tag}", "", "", "30m/s"],
    lambda tag: [f"記録的短時間大雨{tag} 1時間雨量 110mm"],
    lambda tag: ["", f"高温{tag}", "最高気温35℃以上"],
    lambda tag: ["", f"洪水{tag}", "流域雨量指数基準", "笠子川流域=5.2"],
    lambda tag: [f"※ {tag}のため8割の暫定基準で運用しています。"],
    lambda tag: [f"(注) {tag}は12m/sです"],
    lambda tag: [f"{tag}については解説を参照してください。"],
)


def places_of_text(sheet):
    cells = [f"{cell.zone or ''} {cell.wording}" for _, cell in sheet.cells()]
    return [*cells, *(footnote.wording for footnote in sheet.footnotes), *sheet.other_rows, *sheet.notes]


@settings(max_examples=150, derandomize=True)
@given(st.sampled_from(sorted(bundled_sheets())), st.data())
def test_every_piece_of_text_ends_up_in_exactly_one_place(code, data):
    """Each criterion's wording and each added row carries a tag of its own, by which it is found again."""
    table, homes = [], {}
    for number, row in enumerate(sheets.rows(code)):
        if len(row) == 5 and row[4] and not any("河川予報区" in text for text in row):
            homes[f"〈{number}〉"] = row[4]
            row = [*row[:4], f"{row[4]} 〈{number}〉"]
        table.append(row)
    before = served(table)
    for number, extra in enumerate(data.draw(st.lists(st.sampled_from(EXTRAS), min_size=1, max_size=4))):
        homes[tag := f"〈{'甲乙丙丁'[number]}〉"] = None
        table.insert(data.draw(st.integers(0, len(table))), extra(tag))
    sheet = served(table)

    for tag in homes:
        assert sum(text.count(tag) for text in places_of_text(sheet)) == 1, tag
    assert sheet.footnotes == before.footnotes or any(note.startswith("*") for note in sheet.notes)
    for criterion, cell in sheet.cells():
        own = before.criterion(criterion.hazard, criterion.level).cells
        if cell.state is CellState.FAULTY:  # a zone's row that an added one has parted from its label
            assert (cell.zone, cell.wording) in [(cell.zone, cell.wording) for cell in own]
        else:
            assert cell.state is CellState.ABSENT or cell in own


def test_an_unread_warning_is_unknown_once_the_advisory_is_reached():
    sheet = served(FAULTS["脚注がありません"][0])
    assert [truth(sheet, Hazard.WIND, WARNING, wind) for wind in (5, 15, 30)] == [None, Truth.UNKNOWN, Truth.UNKNOWN]
    assert truth(sheet, Hazard.WIND, ADVISORY, 15) is Truth.MET


@pytest.mark.parametrize("mark", [" *2", ""])
def test_no_calm_is_read_above_a_guide_that_is_unread_or_tied_to_no_cell(mark):
    sheet = served(TEXT.replace("\t12m/s\n", f"\t12m/s{mark}\n") + "*2 浜松では、おおむね10m/sが目安となる。\n")
    truths = [truth(sheet, Hazard.WIND, ADVISORY, wind) for wind in (9, 11, 12)]
    assert truths == [Truth.NOT_MET, Truth.UNKNOWN, Truth.MET]


def test_an_own_file_cut_off_at_any_character_of_its_end_is_refused():
    text = sheets.text()
    for end in range(text.index("\t着雪"), len(text.rstrip("。\n"))):
        if not text[:end].endswith("を目安"):  # it lacks nothing but とする
            with pytest.raises(SheetError):
                read_bytes(text[:end].encode(), "own")


def test_a_sheet_with_no_readable_row_is_an_error():
    with pytest.raises(SheetError, match=r"^jma: 湖西市: 読み取れる行がありません"):
        served([*TABLE[:6], ["未知", "の", "表"]])


def test_every_sheet_is_written_in_the_current_format():
    for code, sheet in bundled_sheets().items():
        assert sheet.to_json(indent=1) + "\n" == (FOLDER / f"{code}.json").read_text(encoding="utf-8")
    assert all(sheet.to_json().startswith('{"format":2,') for sheet in (WHOLE, served(without("融雪"))))

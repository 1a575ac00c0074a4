"""Sheets as people save them."""

import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from criteria.bundled import bundled_sheets
from criteria.differences import differences
from criteria.hazards import Hazard, Level
from criteria.reading import MAX_FILE_BYTES, read_bytes, read_file
from criteria.sheet import CellState, SheetError
from tests.fakes import sheets

TABLE, TEXT = sheets.rows(), sheets.text()
WAKKANAI = bundled_sheets()[sheets.WAKKANAI]
FULL_WIDTH = str.maketrans("0123456789", "０１２３４５６７８９")
FORMS = {
    "tabs": lambda: TEXT.encode(),
    "markdown": lambda: sheets.markdown(TABLE).encode(),
    "csv": lambda: sheets.comma_separated(TABLE).encode(),
    "csv in cp932": lambda: sheets.comma_separated(TABLE).encode("cp932"),
    "bom": lambda: TEXT.encode("utf-8-sig"),
    "utf-16": lambda: TEXT.encode("utf-16"),
    "crlf and blank rows": lambda: TEXT.replace("\n", "\r\n\t\t\r\n").encode(),
    "full-width digits": lambda: TEXT.translate(FULL_WIDTH).encode(),
    "shifted columns": lambda: "\n".join(
        "\t" * (n % 3) + line.strip() for n, line in enumerate(TEXT.splitlines())
    ).encode(),
    "sup marks": lambda: TEXT.replace(" *2", " <sup>*2</sup>").replace(" *3", "^{*3}").replace(" *1", " \\*1").encode(),
    "padded with NUL": lambda: TEXT.replace("13m/s", "13m/s\0").encode(),
    "a tilde as some fonts have it": lambda: TEXT.replace("~", "˜").encode(),
    "xlsx": lambda: sheets.workbook(TABLE),
    "pdf": lambda: sheets.pdf(TABLE),
    "pdf on two pages": lambda: sheets.pdf(TABLE, font_size=9),
    "json": lambda: WAKKANAI.to_json().encode(),
}


def read(text):
    (sheet,) = read_bytes(text.encode(), "sheet.txt")
    return sheet


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_criteria(form):
    (sheet,) = read_bytes(FORMS[form](), "SHEET.ANY")
    assert differences(WAKKANAI, sheet) == []
    assert [criterion.rules for criterion in sheet.criteria] == [criterion.rules for criterion in WAKKANAI.criteria]
    assert (sheet.name, sheet.office, sheet.as_of) == (WAKKANAI.name, WAKKANAI.office, WAKKANAI.as_of)


def test_a_diagonal_stroke_is_an_empty_cell():
    (sheet,) = read_bytes(sheets.pdf(code="0120400", strokes=True), "x.pdf")
    assert sheet.criterion(Hazard.WAVE, Level.WARNING).unset


@pytest.mark.parametrize("join", [lambda a, b: sheets.text(a + b).encode(), sheets.workbook])
def test_one_file_may_hold_several_sheets(join):
    assert [sheet.name for sheet in read_bytes(join(TABLE, sheets.rows("2222100")), "x")] == ["稚内市", "湖西市"]


def test_rows_for_lowland_and_highland_and_wind_by_season():
    cells = {
        (Hazard.SNOW, Level.ADVISORY): [
            ["降雪の深さ", "平地", "6時間降雪の深さ15cm"],
            ["", "山沿い", "12時間降雪の深さ35cm"],
        ],
        (Hazard.WIND, Level.ADVISORY): [["平均風速", "陸上", "4~9月 12m/s 10~3月 15m/s *3"], ["", "宗谷海峡", "15m/s"]],
    }
    sheet = read(sheets.text(cells=cells))
    assert [(rule.zone, rule.condition.quantity) for rule in sheet.criterion(Hazard.SNOW, Level.ADVISORY).rules] == [
        ("平地", "snowfall_6h"),
        ("山沿い", "snowfall_12h"),
    ]
    land = sheet.criterion(Hazard.WIND, Level.ADVISORY).cells[0]
    assert [(rule.season.spans, rule.condition.value) for rule in land.rules] == [
        ((((4, 1), (9, 30)),), 12),
        ((((10, 1), (3, 31)),), 15),
    ]


def test_a_cell_outside_the_grammar_stays_as_wording():
    sheet = read(sheets.text(cells={(Hazard.FROST, Level.ADVISORY): [["最低気温3℃以下で、月がきれいな夜"]]}))
    (cell,) = sheet.criterion(Hazard.FROST, Level.ADVISORY).cells
    assert (cell.state, cell.rules, cell.wording) == (CellState.WORDING, (), "最低気温3℃以下で、月がきれいな夜")


def test_a_misread_character_is_corrected_and_listed():
    sheet = read(TEXT.replace("声問", "声間"))
    assert sheet.corrections == (("声間", "声問"),)
    assert sheet.footnotes == WAKKANAI.footnotes


def blank_pdf():
    from reportlab.pdfgen.canvas import Canvas

    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.rect(10, 10, 100, 100, fill=1)
    canvas.save()
    return file.getvalue()


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b"\0" * 60_000_000)
    return file.getvalue()


REFUSALS = {
    "途中で切れています": lambda: TEXT[: len(TEXT) // 2].encode(),
    "必要な行がありません: 雷注意報": lambda: sheets.text([row for row in TABLE if "雷" not in row]).encode(),
    "上回っていません": lambda: TEXT.replace("深さ50cm\n", "深さ20cm\n").encode(),
    "対応する印が表にありません": lambda: TEXT.replace(" *3", "").encode(),
    "印\\*3の脚注がありません": lambda: sheets.text(footnotes={3: ""}).encode(),
    "ありえない値": lambda: TEXT.replace("\t25m/s\n", "\t250m/s\n").encode(),
    "制度変更より前": lambda: sheets.text(date="令和5年6月8日").encode(),
    "スキャン": blank_pdf,
    "空です": lambda: b" \n",
    "大きすぎます": lambda: b"a" * (MAX_FILE_BYTES + 1),
    "上限": bomb,
    "formatが1でも2でも": lambda: WAKKANAI.to_json().replace('"format":2', '"format":3').encode(),
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_an_unusable_file_is_refused_with_its_name_and_the_reason(reason):
    with pytest.raises(SheetError, match=f"^mine.dat: .*{reason}"):
        read_bytes(REFUSALS[reason](), "mine.dat")


def test_a_file_that_cannot_be_opened_is_refused_by_name(tmp_path):
    with pytest.raises(SheetError, match=r"^gone\.txt: ファイルを開けません"):
        read_file(tmp_path / "gone.txt")


def test_a_sheet_cut_off_anywhere_is_refused():
    for end in range(0, len(TEXT.rstrip("。\n")) - 1, 7):
        with pytest.raises(SheetError):
            read(TEXT[:end])


@settings(max_examples=150)
@given(st.integers(0, len(TEXT)), st.integers(0, 30), st.text('0123456789.*\t\n|"<>-~m/s年月陸上①', max_size=6))
def test_a_damaged_sheet_is_read_or_refused(at, length, insert):
    try:
        sheet = read(TEXT[:at] + insert + TEXT[at + length :])
    except SheetError as error:
        assert str(error).startswith("sheet.txt: ")
    else:
        assert len(sheet.criteria) == len(WAKKANAI.criteria)

import codecs

import pytest

from criteria.annex import read_annex
from criteria.decoding import decode
from criteria.reading import read_bytes
from criteria.sheet import SheetError
from tests.fakes import sheets

SAVED = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "cp932": lambda text: text.encode("cp932"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
}
TEXTS = [
    "",
    "A=1",
    "A=泊村",
    "A=㈱髙橋",
    "→【】",
    "A=ﾎﾞｳｻｲｶ",
    "# 髙橋①\r\nKIJUN_TOKEN=123:AAb-_xYz\r\n",
    "KIJUN_DATA_DIR=C:\\表示\\kijun\n",
    '# coding: cp932\nplaces = ["稚内"]\n',
    "A=#%&!?=~^|\n" * 900 + "B=蕨市\n",
]


@pytest.mark.parametrize("saved", SAVED)
def test_short_and_mostly_ascii_files_are_read_as_they_were_written(saved):
    assert [decode(SAVED[saved](text)) for text in TEXTS] == TEXTS


@pytest.mark.parametrize("saved", SAVED)
def test_an_annex_is_the_same_however_it_was_saved(saved):
    data = sheets.annex("３", "コード,市町村,河川,観測所", (151100, "猿払村", "合成川", "合成橋"))
    annex = read_annex(SAVED[saved](data.decode("cp932")), "a.csv")
    assert [(row.place, row.gauge) for row in annex.rows["0151100"]] == [("合成川", "合成橋")]


def test_a_bad_byte_spoils_a_file_but_only_one_row_of_a_table():
    heading = "番号,名前".encode("cp932")
    data = heading + b"\n1,\x81\n" + "2,稚内".encode("cp932")
    assert decode(data) is None
    assert decode(data, heading=heading) == "番号,名前\n1,\ufffd\n2,稚内"


@pytest.mark.parametrize("damage", [b"\xff\x81 ", "\ufffd".encode()])
def test_a_garbled_sheet_is_refused(damage):
    with pytest.raises(SheetError, match="文字化け"):
        read_bytes(sheets.text().encode().replace(b"13m/s", b"1" + damage + b"m/s"), "a.txt")

"""Synthetic annexes."""

import pytest

from criteria.annex import UnknownAnnexError, read_annex, spans
from criteria.sheet import SheetError
from tests.fakes import sheets

CODE = "0151100"
COMPOUND = [f"レベル３大雨警報の複合基準における{index}雨量指数基準値" for index in ("流域", "表面")]


def rivers(*lines, header=sheets.RIVER_HEADER):
    return sheets.annex("１－２", header, *((151100, *line) for line in lines))


def rows(data):
    return read_annex(data, "a.csv").rows[CODE]


def values(data):
    return [[value for _, _, value in row.figures] for row in rows(data)]


def test_whole_basin_indices_are_tenths_and_surface_indices_never_are():
    header = ",".join([sheets.RIVER_HEADER, *COMPOUND])
    data = rivers((1, 81001, "合成川", "-1.0", 210, 183, 90, 165, 8.5), header=header)
    assert values(data) == [[21, 18.3, 9, 16.5, 8.5]]


@pytest.mark.parametrize("other", [(25, 21, "18.0", 9), (25, 21, 12.5, 9), (25, "x", 12.5, 9)])
def test_one_decimal_anywhere_leaves_the_whole_file_as_printed(other):
    assert values(rivers((1, 81001, "合成川", 25, 21, 18, 9), (2, 81001, "合成川", *other)))[0] == [25, 21, 18, 9]


@pytest.mark.parametrize(("column", "name"), [("", ()), (",河川名", ("",)), (",河川名", ("合成川上流",))])
def test_level_4_is_joined_by_river_number_whatever_the_names(column, name):
    names = {81001: "合成川", 81002: "別川", 81003: "", 81000: ""}
    held = rows(rivers(*((1, number, name, 90, number % 10 + 70, 50, 30) for number, name in names.items())))
    lines = [(151100, 1, number, *name) for number in ("081001", 81003)]
    listed = rows(sheets.annex("１－４", f"二次細分区域コード,格子番号,河川番号{column}", *lines))
    found = spans({"1-2": held, "1-4": listed})
    assert {span.place: span.low for span in found if span.level == 4} == {"合成川": 7.1, "名称のない河川": 7.3}


@pytest.mark.parametrize(
    "damaged",
    [
        "151100,2,1,川,9,9,x,9",
        "151100,2,1",
        '151100,2,1,"川,9,9,9,9',
        "151100,2,1,川,1,9,9,9,9",
        "151100,2,1,@,9,9,9,9",
    ],
)
def test_a_damaged_row_costs_only_itself(damaged):
    line = damaged.encode("cp932").replace(b"@", b"\x81")
    data = rivers((1, 1, "川", 40, 30, 20, 10)) + line + b"\r\n151100,3,1,,40,30,20,10\r\n"
    annex = read_annex(data, "a.csv")
    assert [row.mesh for row in annex.rows[CODE]] == ["1", "3"]
    assert annex.faults[0].startswith("a.csv: 4行目")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (rivers(*((mesh, 1, "川", 4, 3, 2, 1) for mesh in range(99)))[:-6], "途中で切れています"),
        (rivers(*((mesh, 1, "川", 4, 3, 2, mesh % 2 or "x") for mesh in range(10))), "数値ではありません"),
        (b"<html>\n<p>Sorry, try later", "件名がありません"),
        (b"", "件名がありません"),
    ],
    ids=["cut off", "half damaged", "an error page", "empty"],
)
def test_a_file_that_would_mislead_is_refused(data, reason):
    with pytest.raises(SheetError, match=reason) as raised:
        read_annex(data, "a.csv")
    assert not isinstance(raised.value, UnknownAnnexError)

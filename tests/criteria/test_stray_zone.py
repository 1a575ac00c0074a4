from criteria.hazards import Hazard, Level
from criteria.reading import read_row_by_row
from tests.fakes import sheets


def test_a_criterion_whose_zones_are_parted_by_an_unknown_row_does_not_pass_for_whole():
    table = sheets.rows()
    at_sea = next(index for index, row in enumerate(table) if "宗谷海峡" in row)
    table.insert(at_sea, ["", "記録的短時間大雨", "1時間雨量", "", "110mm"])
    (sheet,) = read_row_by_row(sheets.text(table).encode(), "sheet.txt")
    assert [(criterion.hazard, criterion.level) for criterion in sheet.criteria if criterion.unread] == [
        (Hazard.WIND, Level.WARNING)
    ]
    assert sheet.other_rows == ("記録的短時間大雨 1時間雨量 110mm",)

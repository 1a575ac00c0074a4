import pytest

from criteria.annex import read_annex, spans
from criteria.bundled import bundled_sheets
from criteria.differences import differences
from criteria.hazards import Level
from criteria.reading import read_file
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures
FOLDER = SHARED / "criteria"
CODES = {
    "wakkanai": "0121400",
    "asahikawa": "0120400",
    "shinhidaka": "0161000",
    "kosai": "2222100",
    "shintomi": "4540200",
}


def test_the_bundled_sheets_equal_a_fresh_parse():
    assert {code: read_file(FOLDER / f"sheets/{name}.txt")[0] for name, code in CODES.items()} == bundled_sheets()


@pytest.mark.parametrize("name", ["wakkanai", "asahikawa"])
def test_pdf_and_xlsx_give_the_same_criteria_as_the_text(name):
    (pdf,), (xlsx,) = (read_file(FOLDER / f"rebuilt/{name}.{kind}") for kind in ("pdf", "xlsx"))
    bundled = bundled_sheets()[CODES[name]]
    assert differences(pdf, xlsx) == []
    assert [criterion.rules for criterion in pdf.criteria] == [criterion.rules for criterion in bundled.criteria]
    assert pdf.footnotes == bundled.footnotes
    # The rebuilt files borrow another town's sentences for 特別警報.
    assert {difference.level for difference in differences(bundled, pdf)} <= {Level.EMERGENCY}


def test_a_real_annex_is_read():
    annex = read_annex((FOLDER / "annex/2_2_osaka_excerpt.csv").read_bytes(), "x.csv")
    assert (annex.number, annex.updated, sum(map(len, annex.rows.values()))) == ("2-2", "令和8年5月28日", 7)
    assert {
        code: [(span.low, span.high) for span in spans({"2-2": rows})][:1] for code, rows in annex.rows.items()
    } == {"2710000": [], "2738300": [(202, 207)]}

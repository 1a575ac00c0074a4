import json

import pytest

from bot.feeds.warnings.parsing.map_changes import MapReader
from bot.feeds.warnings.parsing.warning_json import read_map
from bot.jma.errors import JmaError
from tests.fakes.jma import ASAHIKAWA, WAKKANAI, report
from tests.world import START

CALM, STORM = report("VPWW58", START, {ASAHIKAWA: []}), report("VPWW58", START, {WAKKANAI: ["05"]})


@pytest.mark.parametrize("layout", [{}, {"separators": (",", ":")}, {"indent": 1}])
@pytest.mark.parametrize(
    "other",
    [
        STORM,
        STORM | {"status": "訓練"},
        STORM | {"headlineText": '},{"dataTypeCode"', "extra": [{"dataTypeCode": 1}, {"dataTypeCode": 2}]},
        STORM | {"controlDatetime": ""},
        dict(reversed(STORM.items())),
        None,
    ],
)
def test_it_reads_what_a_whole_reading_does(layout, other):
    reader = MapReader()
    for reports in ([CALM], [CALM, other], [other, CALM, CALM]):
        body = json.dumps(reports, **layout).encode()
        assert reader.read(body) == read_map(body)


def test_an_unchanged_report_is_not_parsed_again_and_a_cut_map_is_refused():
    reader = MapReader()
    (before,) = reader.read(json.dumps([CALM]).encode()).reports
    body = json.dumps([STORM, CALM]).encode()
    assert reader.read(body).reports[1] is before
    for cut in (body[:-1], body[: body.index(b', {"dataTypeCode') + 1]):
        with pytest.raises(JmaError):
            reader.read(cut)

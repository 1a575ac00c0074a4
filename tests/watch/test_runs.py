from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from bot.watch.runs import runs

MIDNIGHT = datetime(2027, 1, 20, tzinfo=UTC)


def hours(start, end):
    return SimpleNamespace(start=MIDNIGHT + timedelta(hours=start), end=MIDNIGHT + timedelta(hours=end))


@pytest.mark.parametrize(
    ("given", "lull", "joined"),
    [
        ([], 0, []),
        ([(3, 6), (0, 3)], 0, [(0, 6, 2)]),
        ([(0, 3), (4, 6)], 0, [(0, 3, 1), (4, 6, 1)]),
        ([(0, 24), (3, 6), (12, 15)], 0, [(0, 24, 3)]),
        ([(0, 3), (9, 12), (19, 21)], 6, [(0, 12, 2), (19, 21, 1)]),
    ],
)
def test_stretches_that_touch_overlap_or_pause_briefly_make_one_run(given, lull, joined):
    found = runs([hours(*stretch) for stretch in given], timedelta(hours=lull))
    assert [(run.start.hour, (run.end - MIDNIGHT) // timedelta(hours=1), len(run.parts)) for run in found] == joined

"""The period of a 経過表 is read whole, or refused."""

from datetime import datetime

import pytest

from bot.features.report.reading import PeriodFault, wanted_in
from criteria.history import JST

NOW = datetime(2026, 12, 24, 12, 0, tzinfo=JST)
NAMES = {"明日香村", "朝日町"}


@pytest.mark.parametrize(
    ("text", "span", "rest"),
    [
        ("昨日", "2026/12/23 00 2026/12/24 00", ""),
        ("3日", "2026/12/03 00 2026/12/04 00", ""),
        ("1日", "2026/12/01 00 2026/12/02 00", ""),
        ("3日間", "2026/12/21 12 2026/12/24 12", ""),
        ("3日前", "2026/12/21 00 2026/12/22 00", ""),
        ("一週間", "2026/12/17 12 2026/12/24 12", ""),
        ("400日", "2025/11/19 12 2026/12/24 12", ""),
        ("12月20日(日) 稚内", "2026/12/20 00 2026/12/21 00", "稚内"),
        ("12/20-12/22", "2026/12/20 00 2026/12/23 00", ""),
        ("12/20~22", "2026/12/20 00 2026/12/23 00", ""),
        ("2025/12/30-1/2", "2025/12/30 00 2026/01/03 00", ""),
        ("2026-12-20", "2026/12/20 00 2026/12/21 00", ""),
        ("2026/12/20 6:30-18:15", "2026/12/20 06 2026/12/20 19", ""),
        ("一昨日から昨日まで", "2026/12/22 00 2026/12/24 00", ""),
        ("昨日22時から6時", "2026/12/23 22 2026/12/24 06", ""),
        ("先週の経過表をください", "2026/12/14 00 2026/12/21 00", ""),
        ("先週の月曜", "2026/12/14 00 2026/12/15 00", ""),
        ("20日22時から翌朝", "2026/12/20 22 2026/12/21 09", ""),
        ("20日から昨日まで", "2026/12/20 00 2026/12/24 00", ""),
        ("四日市 昨日", "2026/12/23 00 2026/12/24 00", "四日市"),
        ("明日香村 先月", "2026/11/01 00 2026/12/01 00", "明日香村"),
        ("昨日の朝日町", "2026/12/23 00 2026/12/24 00", "の朝日町"),
    ],
)
def test_a_period_is_read(text, span, rest):
    wanted = wanted_in(text, NAMES, NOW)
    assert " ".join(f"{at:%Y/%m/%d %H}" for at in wanted.period.span(NOW)) == span
    assert wanted.rest == rest


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        *((text, PeriodFault.UNREAD) for text in ("2/30", "13/40", "12/0", "0日", "12/20-12/32", "昨日25時から")),
        ("12/22-12/20", PeriodFault.BACKWARDS),
        ("明日", PeriodFault.FUTURE),
        ("2027-01-05", PeriodFault.FUTURE),
        ("昨日6時", PeriodFault.MOMENT),
        ("昨日 先週", PeriodFault.SEVERAL),
    ],
)
def test_a_period_that_makes_no_sense_is_refused(text, fault):
    assert wanted_in(text, NAMES, NOW).fault is fault

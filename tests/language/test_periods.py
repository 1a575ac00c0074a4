from datetime import timedelta

import pytest

from bot.language.periods import period_in
from tests.world import START


def shown(text, ahead, now):
    return "-".join(f"{each:%d %H}" for each in period_in(text, ahead=ahead).span(now))


@pytest.mark.parametrize(
    ("text", "ahead", "span"),
    [
        ("今夜は?", True, "21 18-22 06"),
        ("今夜2時ごろ", True, "22 02-22 02"),
        ("明日の朝", True, "22 06-22 09"),
        ("明日の朝6時に", True, "22 06-22 06"),
        ("夕方には", True, "21 15-21 18"),
        ("午後3時", True, "21 15-21 15"),
        ("3時間後", True, "21 13-21 13"),
        ("昨夜から", False, "20 18-21 10"),
        ("昨日の最大", False, "20 00-21 00"),
        ("正午の気温", False, "20 12-20 12"),
        ("日付が変わってから", False, "21 00-21 10"),
        ("1時間前より", False, "21 09-21 10"),
        ("半日で", False, "20 22-21 10"),
        ("この2週間", False, "07 10-21 10"),
        ("この12時間で", False, "20 22-21 10"),
        ("22時から", False, "20 22-21 10"),
        ("今月", False, "01 00-21 10"),
    ],
)
def test_a_period_at_ten_in_the_morning(text, ahead, span):
    assert shown(text, ahead, START + timedelta(hours=6)) == span


def test_at_two_in_the_morning_tonight_is_this_night_and_tomorrow_morning_is_near():
    now = START - timedelta(hours=2)
    assert (shown("今夜", True, now), shown("明日の朝", True, now)) == ("20 18-21 06", "21 06-21 09")

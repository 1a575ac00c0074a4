from datetime import timedelta

import pytest

from bot.language.asked_period import period_in
from tests.world import START


def shown(text, ahead, now):
    return "-".join(f"{at:%d %H}" for at in period_in(text, ahead=ahead).span(now))


@pytest.mark.parametrize(
    ("text", "ahead", "span"),
    [
        ("今夜は?", True, "21 18-22 06"),
        ("今夜2時ごろ", True, "22 02-22 02"),
        ("明日の朝", True, "22 06-22 09"),
        ("明日の朝6時に", True, "22 06-22 06"),
        ("夕方には", True, "21 15-21 18"),
        ("午後3時", True, "21 15-21 15"),
        ("昼2時", True, "21 14-21 14"),
        ("3時間後", True, "21 13-21 13"),
        ("今夜から明日の朝まで", True, "21 18-22 09"),
        ("明日の風は午後だと3時ごろ", True, "22 15-22 15"),
        ("5日先まで", True, "21 10-26 10"),
        ("昨日17時から今朝まで", False, "20 17-21 09"),
        ("19日から昨日まで", False, "19 00-21 10"),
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


@pytest.mark.parametrize(
    ("text", "span"),
    [
        *(
            (text, "26-12-20 00 26-12-21 00")
            for text in ("12/20の風", "12月20日", "20日の雪", "2026-12-20", "今月20日")
        ),
        ("12月20日から22日", "26-12-20 00 26-12-23 00"),
        ("12/18〜12/20", "26-12-18 00 26-12-21 00"),
        ("12月30日から1月2日まで", "25-12-30 00 26-01-03 00"),
        ("19日18時から20日6時", "26-12-19 18 26-12-20 06"),
        ("19日22時から6時まで", "26-12-19 22 26-12-20 06"),
        ("19日の夜", "26-12-19 18 26-12-20 06"),
        ("18日から", "26-12-18 00 26-12-21 10"),
        ("31日の雨", "26-10-31 00 26-11-01 00"),
        ("2/29", "24-02-29 00 24-03-01 00"),
        ("2025年12月20日", "25-12-20 00 25-12-21 00"),
        ("令和7年12月", "25-12-01 00 26-01-01 00"),
        ("去年の12月20日", "25-12-20 00 25-12-21 00"),
        ("11月の雨量", "26-11-01 00 26-12-01 00"),
        ("先月", "26-11-01 00 26-12-01 00"),
        ("先月の20日", "26-11-20 00 26-11-21 00"),
        ("先週", "26-12-14 00 26-12-21 00"),
        ("先週から", "26-12-14 00 26-12-21 10"),
        ("この3日の雨", "26-12-18 10 26-12-21 10"),
        ("3日で何センチ", "26-12-18 10 26-12-21 10"),
        ("1日の降雪量", "26-12-20 10 26-12-21 10"),
        ("400日間", "25-11-16 10 26-12-21 10"),
    ],
)
def test_a_date_is_the_latest_such_day_and_a_count_of_days_is_no_date(text, span):
    moments = period_in(text, ahead=False).span(START + timedelta(hours=6))
    assert " ".join(f"{at:%y-%m-%d %H}" for at in moments) == span


def test_a_date_in_a_question_about_what_is_coming_is_the_next_such_day():
    assert shown("22日の朝は?", True, START) == "22 06-22 09"


def test_a_time_that_has_already_lasted_is_not_the_time_ahead():
    assert period_in("三日も時化てる、いつ収まる?", ahead=True) is None


@pytest.mark.parametrize("text", ["2月30日", "13/45", "風速12m/s"])
def test_what_is_no_date_names_no_period(text):
    assert period_in(text, ahead=False) is None

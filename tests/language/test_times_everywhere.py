"""One table of phrases for every reader of times. Each takes the same meaning, or declines by its own grammar."""

from datetime import datetime, time, timedelta
from math import ceil

import pytest

from bot.destinations.destination import Choices
from bot.features.report.reading import PeriodFault, wanted_in
from bot.features.rules.reading.outcomes import Ambiguity, Why
from bot.features.rules.reading.sentence import read_rule
from bot.features.settings.reading.mute_times import read_quiet
from bot.features.settings.reading.wishes import Setting, wish_in
from bot.language.question import understand
from bot.language.words.normal_form import normal_form
from bot.preferences import QuietHours
from criteria.history import DAY, HOUR, JST
from tests.features.destinations.test_enrolling import Operator
from tests.features.rules.reading.test_reading import gazetteer, usual

NOW = datetime(2026, 12, 24, 12, 0, tzinfo=JST)
TODAY = NOW.replace(hour=0)
YESTERDAY = TODAY - DAY

# Times are in hours from the day's midnight.
CLOCK_TIMES = {
    6: ("6時", "６時", "六時", "6:00", "０６：００", "朝6時", "朝の六時", "午前6時", "AM6時", "明け方6時"),
    6.5: ("6時半", "六時半", "6時30分", "六時三十分", "6:30", "午前６時３０分"),
    12: ("正午", "12:00", "昼12時"),
    14: ("14時", "十四時", "午後2時", "昼2時", "pm2時"),
    17.25: ("夕方5時15分", "17:15"),
    22: ("22時", "二十二時", "夜10時", "夜の十時", "午後10時", "晩10時"),
    24: ("24時", "24:00", "夜12時", "深夜0時", "深夜零時"),
    26: ("夜2時", "深夜二時"),
}
RANGES = {
    (22, 30): (
        *("22時から6時", "22時から6時まで", "22:00-6:00", "２２：００～６：００", "22時〜翌6時", "22時より6時まで"),
        *("夜十時から朝六時", "夜10時から6時", "午後10時から午前6時", "22時から翌朝6時"),
    ),
    (21.5, 29.5): ("21時半から5時半", "21:30−5:30", "夜9時30分〜朝5時30分"),
    (9, 17): ("9時から17時", "午前9時から午後5時", "9:00 - 17:00"),
    (18, 24): ("18時から24時", "夕方6時から夜12時"),
    (13, 17): ("13時から17時", "午後1時から5時"),
}
LENGTHS = {
    1: ("1時間", "一時間", "60分", "六十分間"),
    1.5: ("90分", "1時間半", "一時間半", "1時間30分", "1.5時間"),
    3: ("3時間", "３時間", "三時間", "180分", "3h"),
    12: ("12時間", "十二時間", "半日"),
    24: ("24時間", "二十四時間"),
}
RULES_ASK = ("午後1時から5時",)  # an hour that could be either is never guessed
RULES_HAVE_NO_SUM_OVER = (1.5,)  # stations report none


def rows(table):
    return [(phrase, meaning) for meaning, phrases in table.items() for phrase in phrases]


def clock(hours):
    return (TODAY + hours * HOUR).time()


def asked(text):
    return understand(text, gazetteer().names).clauses[0].request


def reported(text):
    names = gazetteer().names
    return wanted_in(normal_form(text, names), names, NOW)


def report_span(text):
    wanted = reported(text)
    assert wanted.rest == ""
    return wanted.period.span(NOW)


def muted(text):
    return read_quiet(normal_form(text, ()), NOW)


def wished(text):
    wish = wish_in(normal_form(f"{text}通知を止めて", ()), [], NOW)
    assert wish.setting is Setting.MUTE
    return wish.quiet


def ruled(text):
    (rule,) = read_rule(text, usual()).rules
    return rule


@pytest.mark.parametrize(("phrase", "hours"), rows(CLOCK_TIMES))
def test_a_clock_time(phrase, hours):
    its_hour = YESTERDAY + int(hours) * HOUR  # a period is in whole hours
    assert asked(f"昨日の{phrase}の気温は何度だった?").period.span(NOW) == (its_hour, its_hour)
    assert report_span(f"昨日の{phrase}から") == (its_hour, NOW)
    assert reported(f"昨日の{phrase}").fault is PeriodFault.MOMENT  # a table needs a stretch
    the_next = TODAY + hours * HOUR + (DAY if hours <= 12 else timedelta())
    assert muted(f"{phrase}まで") == wished(f"{phrase}まで") == the_next
    assert ruled(f"{phrase}に暴風警報が出ていたら").times == (clock(hours),)


@pytest.mark.parametrize(("phrase", "hours"), rows(RANGES))
def test_a_range(phrase, hours):
    opens, closes = hours
    covering = YESTERDAY + int(opens) * HOUR, YESTERDAY + ceil(closes) * HOUR
    assert asked(f"昨日の{phrase}の雨量は?").period.span(NOW) == covering
    assert report_span(f"昨日の{phrase}") == covering
    assert muted(phrase) == wished(phrase) == QuietHours(clock(opens), clock(closes))
    sentence = f"{phrase}に暴風警報が出たら"
    if phrase in RULES_ASK:
        choice = read_rule(sentence, usual())
        assert choice.asked is Ambiguity.HOUR
        sentence = choice.options[-1].text
    window = ruled(sentence).window
    assert (window.opens, window.closes) == (clock(opens), clock(closes))


async def test_a_range_is_the_same_to_the_command_and_to_a_destination(counter):
    operator = Operator(counter)
    for phrase, (opens, closes) in rows(RANGES):
        assert await operator.write(settings=Choices(quiet_hours=phrase)) == []
        assert operator.preferences.quiet_hours == (clock(opens), clock(closes))
        reply = await counter.ask(f"/mute {phrase}")
        assert reply.replace("翌", "").startswith(f"毎日{clock(opens):%H:%M}〜{clock(closes):%H:%M}")


@pytest.mark.parametrize(("phrase", "hours"), rows(LENGTHS))
def test_a_length(phrase, hours):
    covering = NOW - ceil(hours) * HOUR, NOW
    assert asked(f"この{phrase}の雨量は?").period.span(NOW) == covering
    assert [figure.hours for figure in asked(f"{phrase}で30cm降ったら大雪警報になる?").suppositions] == [hours]
    assert report_span(phrase) == report_span(f"この{phrase}") == covering
    assert muted(phrase) == wished(phrase) == hours * HOUR
    sentence = f"{phrase}で{'20cm以上の降雪' if hours == 12 else '50ミリ以上の雨'}"
    if hours in RULES_HAVE_NO_SUM_OVER:
        assert [reason.why for reason in read_rule(sentence, usual()).reasons] == [Why.SPAN]
    else:
        assert ruled(sentence).test.what.span == hours * HOUR


@pytest.mark.parametrize("phrase", ["25時", "6:75", "6時60分", "午前15時"])
def test_a_time_that_no_clock_shows_is_taken_by_none(phrase):
    assert asked(f"{phrase}の気温は何度だった?").period is None
    assert reported(f"昨日の{phrase}から").fault is PeriodFault.UNREAD
    assert muted(f"{phrase}まで") is wished(f"{phrase}まで") is None
    assert [reason.why for reason in read_rule(f"{phrase}に暴風警報", usual()).reasons] == [Why.IMPOSSIBLE]


@pytest.mark.parametrize(
    ("phrase", "first", "last"),
    [
        *((phrase, 20, 22) for phrase in ("12/20-12/22", "12月20日から22日", "十二月二十日から二十二日", "20〜22日")),
        ("12月上旬", 1, 10),
        ("3日前", 21, 21),
        ("一昨日から昨日まで", 22, 23),
    ],
)
def test_days_are_the_same_in_a_question_and_a_report(phrase, first, last):
    days = TODAY.replace(day=first), TODAY.replace(day=last) + DAY
    assert asked(f"{phrase}の雨量は?").period.span(NOW) == report_span(phrase) == days


@pytest.mark.parametrize(
    ("text", "quiet"),
    [
        ("1h30m", 1.5 * HOUR),
        ("90m", 1.5 * HOUR),
        ("3日", 3 * DAY),
        ("1日12時間", 1.5 * DAY),
        ("22-6", QuietHours(time(22), time(6))),
        ("毎晩10時から6時", QuietHours(time(22), time(6))),
        ("今日中", TODAY + DAY),
        ("明後日の6時半まで", TODAY + 2 * DAY + 6.5 * HOUR),
        *((text, None) for text in ("8日", "0分", "明日まで", "22時から", "9999999年前", "1月20日の6時まで")),
    ],
)
def test_a_mute_has_short_forms_and_limits_of_its_own(text, quiet):
    assert muted(text) == quiet


@pytest.mark.parametrize("text", ["一時的に雨が強まった?", "雪は十分積もった?", "10分間平均の風速は?", "3分の1は雨?"])
def test_words_that_only_look_like_times_name_no_period(text):
    assert asked(text).period is None

"""What a draft says of the last storm. The clock starts on Monday 12/21 at 4:00."""

from datetime import time, timedelta

import pytest

from bot.facts.records import Records
from bot.features.rules.facts.last_storm import tried_on_the_last_storm
from bot.features.rules.wording.last_storm import trial_text
from bot.own_rules.meaning import Foreseen, Foresight, Gauge, Lasted, Lifted, Not, Rung, Stage, Where, Window
from bot.watch.sight import UnseenKind
from criteria.hazards import WIND_HAZARDS, Hazard, Level
from criteria.history import DAY, HOUR, STEP
from criteria.quantities import Quantity
from tests.counter import Counter
from tests.fakes.jma import WAKKANAI
from tests.own_rules.builders import own_rule, put_rule, reached, warned

STORM = warned(WAKKANAI, *WIND_HAZARDS, place="稚内市")
GALE = warned(WAKKANAI, *WIND_HAZARDS, level=Level.ADVISORY, place="稚内市")
SNOW = warned(WAKKANAI, Hazard.SNOW, place="稚内市")
WINDY = reached("11016", Quantity.WIND, 15, "稚内")
EXPECTED = Foreseen(by=Foresight.HIGH_CHANCE, hazards=(), places=STORM.places)
AT_TEN = Stage(
    at=time(10),
    rungs=(Rung(test=Lifted(test=STORM), outcome="午後から登校"), Rung(test=STORM, outcome="臨時休業")),
)
SCHOOL = own_rule(STORM, outcome="自宅待機", otherwise="通常登校", times=(time(6),), later=(AT_TEN,))
LADDER = own_rule(GALE, outcome="第1配備", higher=(Rung(test=STORM, outcome="第2配備"),))


@pytest.fixture
async def desk(tmp_path):
    counter = Counter(tmp_path)
    counter.jma.issue("VPWW58", {WAKKANAI: []})
    await counter.poll()
    yield counter
    await counter.app.close()


async def hourly(desk, *codes, watched=True):
    """A report each hour from 5:00 on, as if the map had been `watched` between them."""
    for in_force in codes:
        desk.clock.advance(HOUR)
        desk.jma.issue("VPWW58", {WAKKANAI: in_force.split()})
        await desk.poll()
        if watched:
            desk.app.store.unseen.rewrite(UnseenKind.MAP, "", desk.clock.now() - HOUR, desk.clock.now(), [])


def records_of(desk):
    return Records(desk.app.store, desk.clock, desk.app.catalogue)


def tried(desk, rule):
    trial = tried_on_the_last_storm(records_of(desk), rule)
    return trial and trial_text(rule, trial)


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        (SCHOOL, "なら: 6:00 自宅待機 → 10:00 午後から登校"),
        (LADDER, "なら: 5:00 第1配備 → 6:00 第2配備 → 8:00 第1配備 → 9:00 該当せず"),
        (own_rule(Lifted(test=STORM)), "なら: 8:00 解除(記録に欠けあり)"),
        (own_rule(Lifted(test=STORM), times=(time(7), time(9))), "なら: 7:00 発表中 → 9:00 解除"),
        (own_rule(STORM, window=Window(opens=time(7), closes=time(10))), "なら: 7:00 該当"),
        (own_rule(SNOW), "なら: 該当せず"),
        (own_rule(STORM, times=(time(9),), otherwise="通常登校"), "なら: 該当せず(通常登校)"),
        (own_rule(STORM, times=(time(3),)), "なら: 記録が足りず、判定できません"),
        (own_rule(WINDY), "なら: 記録が足りず、判定できません"),
        (own_rule(Not(test=WINDY)), "なら: 記録が足りず、判定できません"),
        (own_rule(EXPECTED), "なら: 記録が足りず、判定できません"),
        (own_rule(STORM, weekdays=(5, 6)), ": 対象の日ではありません"),
    ],
)
async def test_a_rule_is_tried_on_the_last_storm(desk, rule, said):
    await hourly(desk, "15", "05", "05", "15", "", "", "")
    assert tried(desk, rule) == f"前回の荒天(12/21){said}"


async def test_hours_that_were_not_seen_are_never_taken_for_calm(desk):
    await hourly(desk, "05", "05", "", "", watched=False)
    assert tried(desk, own_rule(SNOW)).endswith("記録が足りず、判定できません")
    assert tried(desk, own_rule(STORM)).endswith("5:00 該当 → 7:00 該当せず(記録に欠けあり)")


async def test_a_storm_of_a_month_ago_is_still_on_record(desk):
    await hourly(desk, "05", "05", "05", "05", "05", "05", "", "")
    desk.clock.advance(30 * DAY)
    assert tried(desk, SCHOOL) == "前回の荒天(12/21)なら: 6:00 自宅待機 → 10:00 臨時休業"


async def test_with_no_storm_there_is_no_record_and_a_daily_report_is_not_tried(desk):
    await hourly(desk, "15", "")
    assert tried(desk, SCHOOL) == "前回の荒天: 記録がありません"
    assert tried(desk, own_rule(None, times=(time(6),))) is None


async def test_a_storm_that_goes_on_is_tried_so_far(desk):
    await hourly(desk, "05")
    assert tried(desk, SCHOOL) is None
    assert tried(desk, LADDER) == "今回の荒天(12/21〜)なら: 5:00 第2配備"


async def test_a_long_course_keeps_its_highest_step_and_its_dates(desk):
    await hourly(desk, *["05", ""] * 11)
    assert tried(desk, own_rule(STORM)) == (
        "前回の荒天(12/21〜12/22)なら: 12/21 5:00 該当 → 6:00 該当せず → 7:00 該当 → … → 12/22 2:00 該当せず"
    )


async def test_of_a_very_long_storm_only_the_last_days_are_tried_and_that_is_said(desk):
    await hourly(desk, "05")
    desk.clock.advance(9 * DAY)
    await hourly(desk, "05", "")
    assert tried(desk, own_rule(STORM)).startswith("前回の荒天(12/26以降の分)なら: ")


async def test_it_says_what_the_rule_said_when_it_was_set_through_the_storm(desk):
    chat = desk.asker.chat
    put_rule(desk.app, chat, WINDY)
    await hourly(desk, "05")
    start = desk.clock.now()
    for wind in (10, 10, 16, 14, 17, 12, 11, 10, 9, 9):
        desk.jma.issue("VPWW58", {WAKKANAI: ["05"]})
        desk.jma.observe({"11016": {"wind": wind}})
        await desk.poll()
        desk.clock.advance(STEP)
    told = desk.app.store.own_rules.events(chat, start + STEP, start + timedelta(hours=2))
    replayed = tried_on_the_last_storm(records_of(desk), own_rule(WINDY)).result.said
    assert [(finding.at, finding.truth) for finding in replayed[-2:]] == [
        (event.finding.at, event.finding.truth) for event in told[-2:]
    ]
    assert tried(desk, own_rule(WINDY)) == "今回の荒天(12/21〜)なら: 5:20 該当 → 6:20 該当せず"


async def test_a_rule_that_would_take_seconds_is_not_tried(desk):
    await hourly(desk, "05", "05", "05", "05", "05", "")
    gauges = (*WINDY.gauges, *(Gauge(id=str(number), name="観測所") for number in range(200)))
    assert tried(desk, own_rule(WINDY.model_copy(update={"gauges": gauges}))).endswith("試していません")
    region = Where(name="北海道", areas=(WAKKANAI, *(f"01{number}00" for number in range(500, 540))))
    lasting = Lasted(test=STORM.model_copy(update={"places": (region,)}), minutes=180)
    assert tried(desk, own_rule(lasting)).endswith("試していません")
    assert tried(desk, own_rule(Lasted(test=STORM, minutes=180))).endswith("8:00 該当 → 10:00 該当せず")

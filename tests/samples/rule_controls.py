"""Scenes of pausing a rule, starting its total again, and asking how it stands."""

from datetime import time

from bot.channels.terminal import TERMINAL_CHAT
from bot.features.rules.wording.controls import NO_ADMIN_TO_RESTART
from bot.notices import HolidaysLeftOut
from bot.own_rules.meaning import Holidays, Named, Rung
from criteria.hazards import Level
from criteria.history import DAY
from tests.fakes.jma import WAKKANAI
from tests.own_rules.builders import put_rule
from tests.stories.test_outcomes import BLIZZARD, DANGER, SCHOOL, rain_at
from tests.stories.test_rule_controls import SINCE_PLOUGHING
from tests.world import START


async def a_school_pauses_for_the_winter(stage):
    put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, "登校判断", outcome="休校", times=(time(6),))
    await stage.type("登校判断を止めて", "登校判断を2/30まで止めて", "冬休みなので休校ルールは1/8から再開")
    await stage.tap("休止")
    await stage.type("今日は休校?", "登校判断を12/25から1/7まで止めて")
    await stage.tap("休止")
    await stage.type("/rules")
    await stage.tap("休止の取消")
    await stage.type("登校判断を再開して", "登校判断を削除して", "登校判断をリセット")


async def pauses_run_out(stage):
    put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, "待機")
    put_rule(stage.app, TERMINAL_CHAT, Named(name="待機", test=BLIZZARD), "本部", times=(time(9),))
    await stage.type("ルールを全部4時3分まで止めて")
    await stage.tap("すべて休止")
    await stage.type("独自基準を再開して")
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.wait(2)
    await stage.type("待機を4時4分まで止めて")
    await stage.wait(2)
    await stage.tap("休止")


async def ploughing_starts_a_total_again(stage):
    await stage.observe({"11121": {"snow1h": 0}})
    put_rule(stage.app, TERMINAL_CHAT, SINCE_PLOUGHING, "除雪", outcome="除雪出動")
    await stage.observe(*[{"11121": {"snow1h": 0}}] * 10, {"11121": {"snow1h": 12}})
    await stage.type("除雪出したほうがいい?", "除雪完了、リセットして")
    await stage.tap("リセット")
    await stage.observe({"11121": {"temp": -3}})
    stage.worded(NO_ADMIN_TO_RESTART)


async def questions_about_outcomes(stage):
    higher = (Rung(test=rain_at(Level.DANGER), outcome="第2配備"),)
    put_rule(stage.app, TERMINAL_CHAT, rain_at(Level.WARNING), "配備", outcome="第1配備", higher=higher)
    put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, "登校判断", otherwise="通常登校", **SCHOOL)
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.type("自宅待機になる?")
    await stage.wait(4)
    await stage.issue("VPWW58", {WAKKANAI: []})
    await stage.type("今日は休校?", "明日は休校?")
    await stage.issue("VPWW55", {WAKKANAI: [DANGER]})
    await stage.type("いまの体制は?", "/rules")


async def a_holiday(stage):
    stage.app.store.notices.post(TERMINAL_CHAT, None, HolidaysLeftOut(names=("休校", "部活")), START)
    await stage.wait(1)
    stage.clock.advance(21 * DAY)
    days = {"weekdays": (0, 1, 2, 3, 4), "holidays": Holidays.LEFT_OUT}
    put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, times=(time(6),), **days)
    await stage.issue("VPWW58", {WAKKANAI: []})
    await stage.type("今日は休校?")


async def a_long_list(stage):
    for number in range(1, 12):
        put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, f"第{number}分団")
    await stage.type("/rules")
    await stage.tap("第11分団")
    await stage.tap("休止")

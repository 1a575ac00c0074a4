"""Scenes of pushes about a chat's own rules."""

from datetime import time

from bot.channels.terminal import TERMINAL_CHAT
from bot.features.rules.wording.evidence import evidence_lines
from bot.notices import RuleReread
from bot.own_rules.findings import FigureFound, Finding, NoWarning, OutOfSeason, WarningFound
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    DailyStart,
    Foresight,
    Lasted,
    Lifted,
    ManualStart,
    Not,
    Rung,
    Where,
    Window,
)
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.early_warnings import publish_short
from tests.fakes.jma import AREAS, WAKKANAI, river_xml
from tests.own_rules.builders import foreseen, put_rule, reached, warned, with_
from tests.stories.test_outcomes import BLIZZARD, SCHOOL, rain_at
from tests.world import MINUTE, START

GALE = warned(WAKKANAI, Hazard.WIND, place="稚内市")


async def a_rule_is_met_and_falls(stage):
    await stage.type("/subscribe 稚内")
    put_rule(stage.app, TERMINAL_CHAT, GALE, "警戒体制")
    await stage.wait(1)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.issue("VPWW58", {WAKKANAI: ["15"]})


async def a_rule_on_a_reading(stage):
    put_rule(stage.app, TERMINAL_CHAT, reached("11121", Quantity.WIND, 10, "沼川"), "出漁停止")
    await stage.observe(*({"11121": {"wind": wind}} for wind in (4, 12.3)))
    await stage.observe(*[{"11121": {"temp": 1}}] * 7)
    await stage.observe(*[{"11121": {"wind": 3}}] * 7)


async def a_timed_rule_says_no_yes_and_unknown(stage):
    put_rule(stage.app, TERMINAL_CHAT, GALE, times=(time(4, 2), time(4, 5), time(4, 30)))
    await stage.wait(2)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.wait(2)
    stage.jma.fail("")
    await stage.wait(28)


async def a_timed_result_is_corrected(stage):
    put_rule(stage.app, TERMINAL_CHAT, GALE, times=(time(4, 2),))
    await stage.wait(2)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]}, at=START + MINUTE)


async def a_window(stage):
    put_rule(stage.app, TERMINAL_CHAT, GALE, window=Window(opens=time(4), closes=time(4, 5)))
    await stage.wait(1)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.issue("VPWW58", {WAKKANAI: []})
    await stage.wait(3)


async def rules_after_the_chat_could_not_be_reached(stage):
    put_rule(stage.app, TERMINAL_CHAT, GALE, "警戒体制")
    put_rule(stage.app, TERMINAL_CHAT, GALE, times=(time(4, 3), time(4, 6)))
    await stage.wait(1)
    stage.reachable = False
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.wait(2)
    await stage.issue("VPWW58", {WAKKANAI: []})
    await stage.wait(7)
    stage.reachable = True
    await stage.wait(1)


async def rules_after_the_bot_was_down(stage):
    put_rule(stage.app, TERMINAL_CHAT, GALE, times=(time(4, 10),))
    put_rule(
        stage.app,
        TERMINAL_CHAT,
        None,
        "朝の状況",
        times=(time(4, 10),),
        places=(Where(name="稚内市", areas=(WAKKANAI,)),),
    )
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.app.close()
    stage.clock.advance(30 * MINUTE)
    stage.open()
    await stage.issue("VPWW61", {"4740000": []})


async def daily_reports(stage):
    stage.jma.tables()
    await stage.app.on_demand.ensure_tables()
    stage.jma.forecast("30 20 01")
    soya = tuple(area.code for area in AREAS if area.office == "011000")
    for name, minute, areas in (("朝の状況", 11, (WAKKANAI,)), ("管内の状況", 12, soya)):
        places = (Where(name=name, areas=areas),)
        put_rule(stage.app, TERMINAL_CHAT, None, name, times=(time(4, minute),), places=places)
    await stage.issue("VPWW58", {area: ["05"] if area == WAKKANAI else [] for area in soya})
    await stage.observe({"11121": {"wind": 14.2, "windDirection": 12, "temp": -3}})
    await stage.wait(2)


async def kinds_of_evidence(stage):
    def figure(station, what, value, limit, comparison=Comparison.AT_LEAST, **more):
        return FigureFound(
            station=station,
            what=what,
            comparison=comparison,
            limit=limit,
            truth=Truth.MET,
            value=value,
            at=START,
            **more,
        )

    towns = ("稚内市", "猿払村", "浜頓別町", "中頓別町", "枝幸町", "豊富町")
    stations = ("宗谷岬", "稚内", "声問")

    def worded(evidence, more=0):
        finding = Finding(truth=Truth.MET, at=START, evidence=tuple(evidence), more=more)
        stage.worded("\n".join(evidence_lines(finding, START)))

    worded([WarningFound(town=town, name="暴風雪警報", since=START - n * MINUTE) for n, town in enumerate(towns)], 4)
    for evidence in (
        [WarningFound(town="稚内市", name="大雪警報", since=START - 6 * HOUR, continued=True)],
        [NoWarning(place="稚内市", instead=("暴風雪警報",)), NoWarning(place="猿払村", confirmed=False)],
        [figure("沼川", Quantity.RAIN_SPELL, 124.5, 120, began=START - 9 * HOUR, at_least=True)],
        [figure("沼川", Quantity.RAIN_3_DAYS, 0.5, 1, Comparison.AT_MOST)],
        [figure(station, Quantity.WIND, 14 - n, 10, Comparison.ABOVE) for n, station in enumerate(stations)],
        [figure("稚内", Quantity.MIN_HUMIDITY, 28, 30, Comparison.AT_MOST, at_most=True)],
        [OutOfSeason()],
    ):
        worded(evidence)


async def a_lifting_by_a_time(stage):
    times = tuple(time(4, minute) for minute in (2, 4, 7, 30))
    put_rule(stage.app, TERMINAL_CHAT, Lifted(test=GALE), "通常登校", times=times)
    await stage.wait(2)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.wait(2)
    await stage.issue("VPWW58", {WAKKANAI: ["15"]})
    await stage.wait(2)
    await stage.type("/rules")
    await stage.type("通常登校の基準に該当してる?")
    stage.jma.fail("")
    await stage.wait(25)


async def a_lifting_at_any_time(stage):
    await stage.type("/rule 巡回: 稚内市の暴風警報が解除されたら")
    put_rule(stage.app, TERMINAL_CHAT, Lifted(test=GALE), "巡回")
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.issue("VPWW60", {WAKKANAI: ["06"]})
    await stage.issue("VPWW58", {WAKKANAI: []})
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})


async def rules_under_another_warning(stage):
    lull = reached("11121", Quantity.WIND, 8, "沼川").model_copy(
        update={"comparison": Comparison.BELOW, "is_go_ahead": True}
    )
    put_rule(stage.app, TERMINAL_CHAT, lull, "出漁", times=(time(4, 12),))
    put_rule(stage.app, TERMINAL_CHAT, warned(WAKKANAI, Hazard.SNOW, place="稚内市"), times=(time(4, 14),))
    await stage.observe({"11121": {"wind": 4}})
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.wait(4)


async def stored_liftings_are_read_again(stage):
    text = "7時に暴風警報なら待機、10時までに解除なら登校"
    for notice in (
        RuleReread(name="通常登校", text="通常登校: 暴風警報が10時までに解除されたら平常どおり授業"),
        RuleReread(name="登校判断", text=f"登校判断: {text}", renamed="暴風警報が発表中"),
    ):
        stage.app.store.notices.post(TERMINAL_CHAT, None, notice, START, loud=True)
    await stage.wait(1)


async def a_school_morning_in_stages(stage):
    put_rule(stage.app, TERMINAL_CHAT, BLIZZARD, "登校判断", otherwise="通常登校", **SCHOOL)
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.wait(7)
    await stage.issue("VPWW58", {WAKKANAI: ["13"]})
    await stage.wait(7)


async def a_ladder_up_and_down(stage):
    await stage.type("/subscribe 稚内")
    higher = (Rung(test=rain_at(Level.DANGER), outcome="第2配備"),)
    put_rule(stage.app, TERMINAL_CHAT, rain_at(Level.WARNING), "配備体制", outcome="第1配備", higher=higher)
    await stage.wait(1)
    for code in ("03", "43", "03", "10"):
        await stage.issue("VPWW55", {WAKKANAI: [code]})


async def a_higher_rung_that_cannot_be_judged(stage):
    higher = (Rung(test=reached("11121", Quantity.WIND, 20, "沼川"), outcome="撤収"),)
    put_rule(stage.app, TERMINAL_CHAT, GALE, "港湾作業", outcome="警戒", higher=higher)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.observe({"11121": {"wind": 22}}, *[{"11121": {"temp": 1}}] * 6)


async def rules_on_exceptions_zones_and_rivers(stage):
    but = with_(warned(WAKKANAI, place="稚内市"), but=(Hazard.WAVE, Hazard.SURGE))
    river = with_(warned(WAKKANAI, Hazard.FLOOD, level=Level.ADVISORY, place="稚内市"), river="合成川")
    for name, test in (("休園", but), ("欠航", with_(GALE, zone="宗谷海峡")), ("水防団待機", river)):
        put_rule(stage.app, TERMINAL_CHAT, test, name, times=(time(4, 3), time(4, 6)))
    stage.jma.publish("VXKO50", "011000", river_xml(START, "10", [WAKKANAI]))
    await stage.issue("VPWW59", {WAKKANAI: ["07"]})
    await stage.issue("VPWW58", {WAKKANAI: [("15", {"陸上": "20"})]})
    await stage.wait(1)
    stage.jma.publish("VXKO50", "011000", river_xml(stage.clock.now(), "20", [WAKKANAI]))
    await stage.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "20", "宗谷海峡": "30"})]})
    await stage.wait(2)


async def rules_on_a_count_and_a_negation(stage):
    others = (warned(WAKKANAI, hazard, place="稚内市") for hazard in (Hazard.SNOW, Hazard.WAVE))
    put_rule(stage.app, TERMINAL_CHAT, AtLeast(count=2, tests=(GALE, *others)), "増員")
    put_rule(stage.app, TERMINAL_CHAT, Not(test=GALE), "出港可")
    await stage.issue("VPWW59", {WAKKANAI: ["07"]})
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    stage.jma.fail("")
    await stage.wait(13)


async def rules_on_what_has_lasted_and_what_was(stage):
    put_rule(stage.app, TERMINAL_CHAT, Lasted(test=GALE, minutes=5), "交代要員", times=(time(4, 4), time(4, 8)))
    put_rule(stage.app, TERMINAL_CHAT, AsAt(test=GALE, at=time(4, 4)), "給食中止", times=(time(4, 6),))
    northerly = with_(reached("11121", Quantity.WIND, 15, "沼川"), directions=(15, 16, 1))
    put_rule(stage.app, TERMINAL_CHAT, Lasted(test=northerly, minutes=20), "係留強化")
    await stage.wait(1)
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.wait(6)
    await stage.observe(*({"11121": {"wind": 16, "windDirection": point}} for point in (8, 16, 1, 16)))


async def rules_on_totals_from_a_start(stage):
    for name, start in (("がけ地巡視", DailyStart(at=time(4, 20))), ("排水", ManualStart(since=START))):
        put_rule(stage.app, TERMINAL_CHAT, with_(reached("11121", Quantity.RAIN_SPELL, 10, "沼川"), start=start), name)
    await stage.observe(*[{"11121": {"precipitation10m": 10, "precipitation1h": 10}}] * 2)
    await stage.wait(1)


async def rules_on_what_jma_expects(stage):
    early = foreseen(WAKKANAI, Foresight.HIGH_CHANCE, Hazard.SNOW, days=(1,), place="稚内市")
    outlook = foreseen(WAKKANAI, Foresight.OUTLOOK, Hazard.WIND, place="稚内市")
    for name, test in (("準備体制", early), ("出漁注意", outlook)):
        put_rule(stage.app, TERMINAL_CHAT, test, name, times=(time(4, 2),))
        put_rule(stage.app, TERMINAL_CHAT, test, f"{name}(随時)")
    await stage.wait(3)
    for ranks, classes in (("---高高--", "20 30 30 01"), ("---中中--", "20 20 20 01")):
        publish_short(stage.jma, {"雪": ranks})
        stage.jma.forecast(classes)
        await stage.wait(5)

"""Scenes of the 経過表."""

from datetime import time, timedelta

from bot.features.criteria.wording.originals import picture_unsent
from bot.features.report.wording import summary
from bot.watch.status import Phenomenon
from bot.wording.sending import not_saved
from tests.alarms import bulletin
from tests.fakes.jma import WAKKANAI
from tests.own_rules.builders import put_rule, warned
from tests.report import log_rule, readings
from tests.world import START


async def a_storm_is_written_up(stage):
    await stage.issue("VPWW61", {WAKKANAI: ["14"]})
    await stage.ask("/subscribe 稚内")
    stage.transcript.clear()
    await stage.type("/report")
    told = len(stage.transcript)
    put_rule(stage.app, stage.asker.chat, warned(WAKKANAI, place="稚内市"))
    for codes in (["15"], ["05"], ["02"]):
        await stage.wait(8)
        await stage.issue("VPWW58", {WAKKANAI: codes})
    await bulletin(stage, Phenomenon.SHORT_SNOW)
    stage.clock.advance(timedelta(hours=2))
    for codes in (["13"], []):
        await stage.issue("VPWW58", {WAKKANAI: codes})
    readings(stage.app, START, START + timedelta(hours=2, minutes=30))
    del stage.transcript[told:]
    await stage.type("経過表ちょうだい", "/report 稚内 お正月")


async def periods_and_their_limits(stage):
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    rule = log_rule(stage.app, stage.asker.chat, name="除雪")
    stage.clock.advance(timedelta(days=1))
    await stage.type("/report 稚内 22日", "/report 稚内 先月")
    stage.worded(summary.too_many("北海道"), not_saved("経過表.csv", "Permission denied"))
    stage.worded(summary.STILL_FETCHING, summary.FILE_UNSENT, picture_unsent("稚内市の発表基準一覧表"))
    stage.app.store.own_rules.remove(stage.asker.chat, rule, stage.clock.now())
    log_rule(stage.app, stage.asker.chat, name="巡回")
    put_rule(stage.app, stage.asker.chat, warned(WAKKANAI, place="稚内市"), "巡回", times=(time(6),))
    await stage.type("/report 稚内")

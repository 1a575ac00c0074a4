"""What was not seen is never called calm, and a backlog is worked off in order and once."""

from datetime import time

import pytest

from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.own_rules.meaning import Bulletined
from bot.store.timeline.spells import Selection
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from tests.counter import Counter
from tests.fakes.bulletins import tornado_xml
from tests.fakes.feeds import TimelyJma
from tests.fakes.http import Response
from tests.fakes.jma import ASAHIKAWA, WAKKANAI, path_of, river_xml, warning_xml
from tests.own_rules.builders import put_rule, warned
from tests.world import MINUTE, START

OFFICE = "011000"
RIVERS_UNKNOWN, CALM = "河川の氾濫情報は取得できていません", "発表中の警報・注意報はありません"


class Desk(Counter):
    async def stop(self, minutes):
        await self.app.close()
        self.clock.advance(minutes * MINUTE)

    async def wait(self, minutes):
        said = []
        for _ in range(minutes):
            self.clock.advance(MINUTE)
            said.append(await self.poll())
        return "\n".join(said)

    def wind(self, *codes):
        self.jma.issue("VPWW58", {WAKKANAI: list(codes)})
        return self.jma.publish("VPWW58", OFFICE, warning_xml(self.clock.now(), {WAKKANAI: codes}))

    def river(self, code, towns=(WAKKANAI,)):
        return self.jma.publish("VXKO50", OFFICE, river_xml(self.clock.now(), code, towns))


@pytest.fixture
async def desk(tmp_path):
    desk = Desk(tmp_path)
    await desk.stop(0)
    desk.jma = TimelyJma(desk.clock)
    desk.open()
    await desk.ask("/subscribe 稚内")
    await desk.wait(1)
    yield desk
    await desk.app.close()


async def test_rivers_are_unconfirmed_until_the_hole_between_the_two_feeds_is_filled(desk):
    desk.wind("15")
    put_rule(desk.app, desk.asker.chat, warned(WAKKANAI))
    await desk.wait(1)
    await desk.stop(5)
    desk.river("40")
    desk.clock.advance(25 * MINUTE)
    desk.wind()
    desk.open()
    for said in (await desk.wait(1), await desk.ask("/now"), await desk.ask("警報出てる?")):
        assert (RIVERS_UNKNOWN in said, CALM in said) == (True, False)
    assert "判定できません" in await desk.ask("/rules")
    said = await desk.wait(33)
    assert ("レベル4氾濫危険警報" in said, "休校 に該当します" in said) == (True, True)
    assert RIVERS_UNKNOWN not in await desk.ask("/now")
    assert "確認できず" not in await desk.ask("/report")


async def test_a_hole_that_is_never_filled_is_not_given_up_as_calm(desk):
    desk.jma.fail(FEED_URL.replace("extra", "extra_l"))
    await desk.stop(30)
    desk.open()
    await desk.wait(100)
    assert CALM not in await desk.ask("/now")
    assert "河川の氾濫情報を確認できず" in await desk.ask("/report 今日")


@pytest.mark.parametrize(
    "test", [warned(WAKKANAI), Bulletined(phenomena=(Phenomenon.TORNADO,), places=warned(WAKKANAI).places)]
)
async def test_one_failed_look_at_the_feed_leaves_a_rules_time_unanswered(desk, test):
    put_rule(desk.app, desk.asker.chat, test, times=(time(4, 3),))
    await desk.wait(1)
    desk.river("30")
    desk.jma.publish("VPHW51", OFFICE, tornado_xml(desk.clock.now()))
    desk.jma.fail(FEED_URL)
    assert "判定できません" in await desk.wait(1)
    desk.jma.mend()
    assert "に該当します" in await desk.wait(3)


@pytest.mark.parametrize("code", ["15", "05"])
async def test_a_short_stop_is_a_gap_until_its_telegrams_are_read(desk, code):
    put_rule(desk.app, desk.asker.chat, warned(WAKKANAI, Hazard.WIND, level=Level.ADVISORY), times=(time(4, 5),))
    await desk.stop(2)
    desk.jma.fail(desk.wind(code))
    desk.clock.advance(4 * MINUTE)
    desk.wind()
    desk.open()
    said = await desk.wait(1)
    assert ("判定できません" in said, "該当しません" in said) == (True, False)
    desk.jma.mend()
    assert "に該当します" in await desk.wait(2)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (2, 0, 3, 1), (1, 3, 0, 2)])
async def test_the_timeline_is_the_same_in_whichever_order_a_backlog_comes(desk, order):
    await desk.stop(1)
    urls = []
    for codes in (["15"], ["05"], ["05"], ["02"], []):
        urls.append(desk.wind(*codes))
        desk.clock.advance(MINUTE)
    for url in urls[:-1]:
        desk.jma.fail(url)
    desk.open()
    for position in order:
        del desk.jma.broken[path_of(urls[position])]
        desk.app.store.database.query("UPDATE telegrams SET tried = NULL")
        await desk.wait(1)
    spells = desk.app.store.spells.touching(Selection([WAKKANAI]))
    assert [
        (spell.status.issuance.code, spell.start.minute, spell.end.minute, spell.after and spell.after.code)
        for spell in spells
    ] == [("15", 2, 3, "05"), ("05", 3, 5, "02"), ("02", 5, 6, None)]
    assert "暴風雪警報に切り替え" in await desk.ask("/history")


async def test_a_river_in_force_is_read_before_a_backlog_that_is_newer(desk):
    await desk.stop(1)
    wanted = desk.river("40")
    for _ in range(60):
        desk.clock.advance(MINUTE / 20)
        desk.wind()
        desk.jma.publish("VPHW51", "470000", tornado_xml(desk.clock.now(), towns=["4720100"]))
    desk.jma.requests.clear()
    desk.open()
    assert "レベル4氾濫危険警報" in await desk.wait(1)
    asked = [request.path for request in desk.jma.asked_for("/xml/data/")]
    assert (asked[0], len(asked), len(set(asked))) == (path_of(wanted), 121, 121)


async def test_a_town_that_only_an_earlier_forecast_names_comes_under_the_latest(desk):
    await desk.stop(1)
    desk.jma.fail(desk.river("40"))
    desk.clock.advance(MINUTE)
    desk.river("51", [ASAHIKAWA])
    desk.open()
    await desk.wait(1)
    desk.jma.mend()
    said = await desk.wait(1)
    assert ("レベル5氾濫特別警報" in said, "終了済み" in said) == (True, False)


@pytest.mark.parametrize("answer", [Response(503), Response(200, b"<Report><Con"), Response(200, b"<html>no</html>")])
async def test_a_failed_download_is_tried_ever_more_seldom_until_it_comes(desk, answer):
    url = desk.river("40")
    desk.jma.fail(url, answer)
    await desk.wait(30)
    assert 5 < len(desk.jma.asked_for(path_of(url))) < 10
    desk.jma.mend()
    assert "レベル4氾濫危険警報" in await desk.wait(5)


async def test_another_prefectures_unread_bulletin_leaves_this_one_confirmed(desk):
    desk.jma.fail(desk.jma.publish("VPHW51", "470000", tornado_xml(desk.clock.now(), towns=["4720100"])))
    await desk.wait(1)
    assert "竜巻注意情報は出ていません" in await desk.ask("竜巻注意情報は出てる?")
    desk.jma.fail(desk.jma.publish("VPHW51", OFFICE, tornado_xml(desk.clock.now())))
    await desk.wait(1)
    assert "確認できていません" in await desk.ask("竜巻注意情報は出てる?")


async def test_a_suspension_is_unconfirmed_even_before_the_next_poll(desk):
    assert CALM in await desk.ask("/now")
    desk.clock.suspend(3 * MINUTE)
    assert "04:01から確認できていません" in await desk.ask("/now")


async def test_history_is_never_read_on_the_event_loop(desk):
    for codes in (["05"], []):
        desk.wind(*codes)
        await desk.wait(1)
    desk.clock.advance(START + HOUR - desk.clock.now())
    on_the_loop = []
    desk.app.store.database._of_loop.set_trace_callback(on_the_loop.append)
    for question in ("/history", "/report", "今日の経過は?", "暴風警報は今月何回出た?", "警報はいつ解除された?"):
        assert "暴風警報" in await desk.ask(question)
    of_history = [sql for sql in on_the_loop if "FROM spells" in sql or "at BETWEEN" in sql]
    assert [sql for sql in of_history if "ended >= 221845392000" not in sql] == []  # but for what is in force

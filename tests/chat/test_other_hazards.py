"""Questions about something else than what is in force. The sentences are model-written and model-labelled."""

from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from tests.fakes.jma import SARUFUTSU, WAKKANAI
from tests.screen import screen_lines
from tests.world import MINUTE

LEVEL_4 = "🟪 稚内市にレベル4大雨危険警報が発表中"


async def issue(counter, group, areas, subscribed_to="稚内"):
    counter.jma.tables()
    await counter.ask(f"/subscribe {subscribed_to}")
    counter.clock.advance(MINUTE)
    counter.jma.issue(group, areas)
    await counter.poll()


@pytest.mark.parametrize("question", ["土砂災害警報出てる?", "霧出てる?", "竜巻注意情報出てる?", "ひょう降る?"])
async def test_the_first_line_is_never_that_something_else_is_not_out(counter, question):
    await issue(counter, "VPWW55", {WAKKANAI: ["43"]})
    reply = await counter.ask(question)
    assert reply.splitlines()[0] == LEVEL_4
    assert "は出ていません" in reply


async def test_an_answer_that_begins_with_the_warning_needs_no_line_over_it(counter):
    await issue(counter, "VPWW55", {WAKKANAI: ["43"]})
    assert (await counter.ask("大雨警報出てる?")).startswith("レベル3大雨警報より上の、レベル4大雨危険警報が発表中")


async def test_with_no_outlook_the_hazard_that_was_asked_about_is_said_to_be_out_or_not(counter):
    await issue(counter, "VPWW55", {WAKKANAI: ["43"]})
    reply = await counter.ask("土砂のほうは大丈夫?")
    assert reply.startswith(LEVEL_4)
    assert "いま土砂災害の警報・注意報は出ていません。" in reply
    await issue(counter, "VPWW56", {WAKKANAI: ["29"]})
    reply = await counter.ask("土砂のほうは大丈夫?")
    assert "いまはレベル2土砂災害注意報が発表中です。" in reply
    assert "出ていません" not in reply
    counter.jma.fail("")
    counter.clock.advance(timedelta(hours=1))
    assert "出ていません" not in await counter.ask("高潮の心配はありますか")


async def test_a_town_with_a_graver_warning_is_never_counted_as_having_none(counter):
    await issue(counter, "VPWW55", {WAKKANAI: ["43"], SARUFUTSU.code: []}, "宗谷地方")
    reply = await counter.ask("大雨警報出てる?")
    assert "1市町村にレベル4大雨危険警報が出ています" in reply
    assert "出ていません" not in reply
    await issue(counter, "VPWW55", {WAKKANAI: ["43"], SARUFUTSU.code: ["03"]}, "宗谷地方")
    reply = await counter.ask("大雨警報出てる?")
    assert "1市町村にレベル3大雨警報、1市町村にレベル4大雨危険警報が出ています" in reply
    assert "なし" not in reply


async def test_until_when_does_not_say_that_nothing_is_out_while_rivers_are_unconfirmed(counter):
    await issue(counter, "VPWW55", {WAKKANAI: []})
    assert "いま警報・注意報は出ていません。" in await counter.ask("警報いつまで?")
    counter.jma.fail(FEED_URL)
    for _ in range(10):
        counter.clock.advance(MINUTE)
        await counter.poll()
    reply = await counter.ask("警報いつまで?")
    assert "いま河川以外の警報・注意報は出ていません。" in reply
    assert "河川の氾濫情報は取得できていません" in reply


@pytest.mark.parametrize("question", ["アンダーパス冠水してない?", "雨雲レーダー見せて"])
async def test_readings_leave_room_for_what_is_said_before_them(counter, question):
    rain = {"precipitation1h": 12.5, "precipitation3h": 30.5, "precipitation24h": 110.5}
    counter.jma.observe(dict.fromkeys(("11001", "11016", "11061", "11076"), rain))
    await issue(counter, "VPWW55", {WAKKANAI: ["43"]})
    reply = await counter.ask(question)
    assert "12.5mm" in reply
    assert screen_lines(reply.rpartition("\n[")[0] or reply) <= 14

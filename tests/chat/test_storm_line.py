"""No reply hides the storm, whatever its kind."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.chat.buttons import button
from bot.chat.incoming import Topic
from bot.chat.requests import carry_out
from bot.chat.storm import with_storm_line
from bot.delivery.message import Message
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.language.request import Intent, Request, Want
from bot.places.area import Place
from criteria.hazards import Hazard
from tests.fakes.jma import WAKKANAI, river_xml
from tests.fakes.telegram import MEMBER
from tests.world import MINUTE

LINE = "🟥 稚内市に暴風雪警報が発表中"
LISTING = {Intent.NOW, Intent.DETAILS}
UNRELATED = {Intent.HELP, Intent.THANKS, Intent.WISH, Intent.SUBSCRIBE, Intent.UNSUBSCRIBE}
UNRELATED_COMMANDS = {
    *("start", "help", "subscriptions", "subscribe", "unsubscribe"),
    *("mute", "settings", "drill", "reload", "status"),
}


async def blizzard(counter):
    counter.clock.advance(MINUTE)
    counter.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    await counter.poll()


@pytest.fixture
async def storm(counter, monkeypatch):
    monkeypatch.setattr("bot.features.now.handlers.chart_of", lambda _facts: None)
    await counter.ask("/subscribe 稚内")
    await blizzard(counter)
    return counter


async def test_every_kind_of_request_names_the_warning_once_unless_it_is_not_about_the_weather(storm):
    context = storm.app.chat_context
    here = (Place.of(context.records.catalogue.gazetteer.area(WAKKANAI)),)
    for intent in Intent:
        request = Request(intent, here, (Want(Hazard.FOG),), mesh="68410000")
        await carry_out(context, with_storm_line(context, replace(storm.asker, topic=Topic())), request)
        reply = await storm.read()
        if intent in LISTING | UNRELATED:
            assert LINE not in reply, intent
            assert intent in UNRELATED or "🟥 暴風雪警報" in reply, intent
        else:
            assert reply.startswith(f"{LINE}\n"), intent
            assert reply.count(LINE) == 1, intent


async def test_every_command_names_the_warning_unless_it_is_not_about_the_weather(storm):
    for name in storm.app.conversation.menu:
        reply = await storm.ask(f"/{name}")
        if name == "now":
            assert "🟥 暴風雪警報" in reply
        assert reply.startswith(LINE) == (name not in {"now", *UNRELATED_COMMANDS}), name


@pytest.mark.parametrize(
    "text",
    [
        "土砂のほうは大丈夫?",
        "コーヒー飲みたい",
        "バス動いてる?",
        "津波の基準は?",
        "ほげ市の強風注意報の基準は?",
        "/now ほげ市",
        "/nosuchcommand",
        "風" * 600,
        "/rule 出漁: 朝4時に風速8m未満なら出漁",
        "風速10m超えたら教えて",
    ],
    ids=range(10),
)
async def test_so_do_other_hazards_doubts_and_go_aheads(storm, text):
    assert (await storm.ask(text)).startswith(f"{LINE}\n")


async def test_a_button_names_it_too(storm):
    here = (Place.of(storm.app.chat_context.records.catalogue.gazetteer.area(WAKKANAI)),)
    await storm.app.conversation.press(storm.asker, button("", Request(Intent.WHOLE_SHEET, here)).data, None)
    assert (await storm.read()).startswith(LINE)


@pytest.mark.parametrize(
    "text", ["旭川の強風注意報の基準は?", "/report 旭川", "/rule 雪: 旭川市で積雪10cm以上"], ids=range(3)
)
async def test_it_is_about_the_town_that_was_named(storm, text):
    assert "暴風雪警報" not in await storm.ask(text)


async def test_a_chat_with_no_subscription_hears_of_its_rules_towns_or_else_the_last_asked_about(counter):
    await blizzard(counter)
    assert LINE not in await counter.ask("コーヒー飲みたい")
    assert (await counter.ask("/rule 出漁: 稚内市で風速8m未満なら")).startswith(LINE)
    assert (await counter.ask("コーヒー飲みたい")).startswith(LINE)
    await counter.ask("/rule 出漁: 稚内市で風速8m未満なら")
    await counter.press("登録")
    await counter.ask("旭川の強風注意報の基準は?")
    assert (await counter.ask("/rules")).startswith(LINE)


async def test_the_gravest_comes_first_and_rivers_and_unknown_codes_count(storm):
    storm.clock.advance(MINUTE)
    storm.jma.issue("VPWW61", {WAKKANAI: ["14", "97"]})
    storm.jma.publish("VXKO50", "011000", river_xml(storm.clock.now(), "40", [WAKKANAI]))
    await storm.poll()
    line = (await storm.ask("気温は?")).partition("\n")[0]
    assert line.startswith("🟪 稚内市に合成川 レベル4氾濫危険警報、")
    assert "暴風雪警報" in line
    assert "不明なコード 97" in line
    assert "雷" not in line


async def test_what_is_no_longer_confirmed_is_said_as_such(storm):
    storm.clock.advance(timedelta(hours=1))
    assert (await storm.ask("強風注意報の基準は?")).startswith("🟥 最後の確認では稚内市に暴風雪警報が発表中\n")


async def test_unconfirmed_warnings_do_not_read_as_calm_and_criteria_need_no_network(counter):
    counter.jma.fail(MAP_URL)
    assert (await counter.ask("稚内の強風注意報の基準は?")).startswith("稚内市 強風注意報の基準")
    assert counter.jma.requests == []
    for question in ("稚内の風速は?", "稚内は今夜どうなる?", "/history 稚内"):
        assert (await counter.ask(question)).startswith("⚠️ 稚内市の警報は確認できていません\n")


async def test_an_edit_and_a_caption_are_left_as_they_are(storm):
    asker = with_storm_line(storm.app.chat_context, replace(storm.asker, topic=Topic()))
    asker.say(Message("edited", edits=1))
    asker.say(Message("caption", photo=b"png"))
    edited, line, caption = (await storm.read()).split("\n\n")
    assert (edited, line) == ("edited", LINE)
    assert caption.startswith("caption")


async def test_a_refusal_of_rights_says_only_that(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    await subscribed.poll()
    assert LINE not in (await subscribed.ask("/rule 雪: 積雪10cm以上", user=MEMBER)).text


@pytest.mark.parametrize(
    "rule",
    [
        "雪: 旭川と同じ運用なので、積雪10cm以上なら除雪",
        "雪: 積雪10cm以上なら旭川へ応援を要請",
        "旭川方面: 震度5なら待機",
    ],
)
async def test_a_town_that_a_rule_is_not_judged_in_does_not_hide_the_chats_own_storm(storm, rule):
    assert (await storm.ask(f"/rule {rule}")).startswith(LINE)

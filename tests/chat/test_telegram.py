"""The ways in which a message can reach the bot, and who may do what."""

import pytest

from bot.wording.conversation import ADMINS_ONLY
from tests.fakes.telegram import ADMIN, ANONYMOUS, GROUP, MEMBER, OPERATOR, Sent

QUESTION = "稚内の強風注意報の基準は?"


async def test_every_way_of_asking_gets_the_same_answer(world):
    first = await world.ask(QUESTION, chat=MEMBER, user=MEMBER)
    ways = [
        QUESTION,
        "/kijun 稚内 強風注意報",
        "/kijun　稚内　強風注意報",
        "/kijun稚内 強風注意報",
        "/基準 稚内 強風注意報",
    ]
    ways += [
        "/kijun@kijun_test_bot 稚内 強風注意報",
        "@kijun_test_bot 稚内の強風注意報ね",
        "／ｋｉｊｕｎ 稚内 強風注意報",
    ]
    assert {(await world.ask(way, user=MEMBER)).text for way in ways} == {first.text}
    assert list(first.buttons) == ["暴風警報の基準", "いまの状況", "全基準", "原本"]


async def test_a_group_is_left_to_its_own_talk_and_other_bots_commands(world):
    for text in ("今日は風が強いね", "/kijun@other_bot 稚内", "/weather", "雪" * 600):
        assert await world.say(text) == []


async def test_an_answer_stays_in_its_topic_but_a_reply_thread_is_no_topic(world):
    assert (await world.ask(QUESTION, thread=9)).thread == 9
    assert (await world.ask(QUESTION, message_thread_id=9)).thread is None


async def test_an_edited_command_does_not_run_twice(world):
    await world.ask("/drill")
    world.telegram.allowed = None  # as for updates that were queued before the bot said which it wants
    assert await world.say("/drill", kind="edited_message") == []


@pytest.mark.parametrize(
    ("privacy", "status", "advice"),
    [
        (True, "member", "プライバシーモード"),
        (False, "member", "そのまま書けば"),
        (True, "administrator", "そのまま書けば"),
    ],
)
async def test_on_joining_it_says_how_to_ask(world, privacy, status, advice):
    world.telegram.privacy = privacy
    await world.restart()
    await world.deliver(world.telegram.change_membership(GROUP, "left", status))
    (hello,) = world.unread()
    assert advice in hello.text


async def test_every_command_is_in_the_menu_and_answers(world):
    assert world.telegram.menu == list(world.app.conversation.menu)
    for name in world.app.conversation.menu:
        replies = await world.say(f"/{name}", chat=OPERATOR, user=OPERATOR)
        assert replies
        assert "そのコマンドはありません" not in replies[0].text


@pytest.mark.parametrize(
    "command", ["/subscribe 稚内", "/unsubscribe 稚内", "/settings", "/mute 3h", "/drill", "/購読 稚内"]
)
async def test_only_the_chats_admins_may_change_it(world, command):
    assert (await world.ask(command, user=MEMBER)).text == ADMINS_ONLY
    assert (await world.ask(command, user=OPERATOR)).text == ADMINS_ONLY
    assert (await world.ask(command, user=ANONYMOUS, sender_chat={"id": -99, "type": "channel"})).text == ADMINS_ONLY
    assert (await world.ask(command, user=ANONYMOUS)).text != ADMINS_ONLY


async def test_a_channel_can_subscribe(world):
    world.telegram.channels.add(-77)
    assert "の通知を始めました" in (await world.ask("/subscribe 稚内", chat=-77)).text


@pytest.mark.parametrize("command", ["/reload", "/status"])
async def test_only_operators_may_reload_and_a_refusal_gives_the_id_to_add(world, command):
    assert f"ユーザーIDは {ADMIN}" in (await world.ask(command)).text
    assert "匿名" in (await world.ask(command, user=ANONYMOUS)).text


async def test_anyone_may_press_for_an_answer_but_not_for_a_setting(world):
    (answer,) = await world.press(await world.ask(QUESTION), "暴風警報", user=MEMBER)
    assert "20m/s" in answer.text
    assert await world.press(await world.ask("/settings"), "警報以上", user=MEMBER) == []
    assert await world.press(await world.ask("稚内を購読して", reply_to=answer), "通知を始める", user=MEMBER) == []
    assert world.telegram.alerts == [ADMINS_ONLY] * 2


@pytest.mark.parametrize(
    "data", ["", "c|9999999|||", "c|0121400|x2||", "c|0121400|m3||", "d|0121400|||", "c||||", "x" * 64]
)
async def test_a_button_that_means_nothing_says_so(world, data):
    assert await world.press(Sent(1, GROUP, 0, "old", buttons={"old": data}), "old") == []
    assert "もう使えません" in world.telegram.alerts[0]


async def test_a_button_works_after_a_restart(world):
    answer = await world.ask(QUESTION)
    await world.restart()
    assert "20m/s" in (await world.press(answer, "暴風警報"))[0].text


async def test_a_long_answer_is_split_between_lines(world):
    parts = await world.say("/kijun 稚内と旭川と湖西の基準を全部")
    assert len(parts) > 1
    assert all(part.text[0] in "🟨🟥🟪⬛氾稚旭湖※別" for part in parts)
    assert [bool(part.buttons) for part in parts] == [False] * (len(parts) - 1) + [True]


async def test_what_a_user_wrote_stays_text(world):
    reply = await world.ask("/subscribe <b>札幌市</b>'; DROP TABLE chats;--")
    assert "見つかりません" in reply.text
    assert "の通知を始めました" in (await world.ask("/subscribe 稚内")).text

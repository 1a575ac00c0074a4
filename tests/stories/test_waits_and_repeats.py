"""What ends a wait and what does not, and what becomes of a push that may have arrived."""

import asyncio
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from bot.channels.terminal import Terminal
from bot.chats import chat_on
from bot.delivery.message import Abilities, Attachment, Button, Message
from tests.fakes.channel import GROUP_CHAT, on_telegram
from tests.fakes.jma import WAKKANAI
from tests.fakes.smtp import FakeSmtp
from tests.fakes.telegram import GROUP, OPERATOR, refusal
from tests.fakes.webhooks import FakeWebhook
from tests.listed import ListedWorld, entry, headlines, write_list
from tests.world import MINUTE, until

STORM = "🟥 稚内市 暴風警報【気象庁発表】"


@pytest.fixture
async def town(tmp_path):
    async with FakeSmtp() as smtp, ListedWorld(tmp_path, smtp) as world:
        yield world
        assert world.app.tasks.fatal is None


def storm(world):
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})


async def crash_after_a_send(world):
    """The message has arrived, and the process ends before it hears so."""
    send, arrived = world.channel.send, asyncio.Event()

    async def and_then_nothing(*what):
        await send(*what)
        arrived.set()
        await asyncio.Event().wait()

    world.channel.send = and_then_nothing
    world.clock.advance(MINUTE / 6)
    await world.app.poller.cycle()
    world.app.tasks.start(world.app.courier.drain())
    await arrived.wait()
    await world.restart(after=MINUTE / 6)


async def test_a_failing_destination_can_be_taken_out_of_the_file(town, slack):
    await town.begin(entry("防災係", slack))
    storm(town)
    slack.fail(503, times=50)
    await town.poll()
    assert "削除: 防災係" in await town.reload()
    asked = len(slack.requests)
    await town.poll(times=3)
    assert len(slack.requests) == asked


async def test_a_destination_that_refused_its_first_message_hears_of_level_5_at_once(town, slack):
    slack.dead = True
    await town.begin(entry("防災係", slack))
    await town.poll(times=40)
    assert len(slack.requests) < 10
    slack.dead = False
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    await town.poll()
    assert "レベル5大雨特別警報" in slack.texts[0]


async def test_a_wait_that_the_service_asked_for_outlasts_a_restart_but_not_a_new_address(town, slack):
    await town.begin(entry("防災係", slack))
    slack.throttle(900)
    storm(town)
    await town.poll()
    asked = len(slack.requests)
    await town.restart()
    await town.poll(times=3)
    assert len(slack.requests) == asked
    async with FakeWebhook("slack") as another:
        write_list(town.folder, entry("防災係", another))
        await town.restart()
        await town.poll()
        assert headlines(another) == [STORM]


async def test_telegrams_wait_outlasts_a_restart(subscribed):
    subscribed.telegram.faults[GROUP].append(refusal(429, "Too Many Requests", retry_after=400))
    storm(subscribed)
    await subscribed.poll()
    await subscribed.restart()
    assert await subscribed.poll(times=2) == []
    assert [push.headline for push in await subscribed.poll(times=4)] == [STORM]


@pytest.mark.parametrize(("code", "rings"), [("05", [True, False, False]), ("35", [True, True, False])])
async def test_a_repeat_after_a_crash_is_marked_and_only_the_gravest_rings_once_more(subscribed, code, rings):
    subscribed.jma.issue("VPWW58", {WAKKANAI: [code]})
    await crash_after_a_send(subscribed)
    await crash_after_a_send(subscribed)
    sent = await subscribed.poll(after=MINUTE / 6, times=2)
    assert [message.headline.endswith("(再送)") for message in sent] == [False, True, True]
    assert [message.loud for message in sent] == rings
    assert subscribed.app.store.doubts.all() == {}


async def test_a_webhook_that_never_answers_gets_three_marked_repeats_and_the_operators_are_told(town, slack):
    await town.begin(entry("防災係", slack))
    slack.fail(504, times=50)
    storm(town)
    (notice,) = await town.notices(times=8)
    assert len(slack.requests) == 1 + 4
    assert "「防災係」に通知が届いたか確認できません" in notice
    assert STORM in notice


async def test_the_heartbeat_stops_for_a_slip_of_which_no_operator_can_be_told(town, slack):
    await town.begin(entry("防災係", slack, colour="red"))
    assert not town.app.courier.stalled
    town.telegram.gone.add(OPERATOR)
    await town.restart()
    await town.poll(times=3)
    assert town.app.courier.stalled
    write_list(town.folder, entry("防災係", slack, colour="red", operator=True))
    await town.destinations.load()
    assert not town.app.courier.stalled


async def test_another_programs_write_lock_holds_up_no_reply_and_loses_no_warning(subscribed):
    app = subscribed.app
    storm(subscribed)
    subscribed.clock.advance(MINUTE)
    with closing(sqlite3.connect(app.store.database.path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        polling = app.tasks.start(app.poller.cycle())
        app.courier.visit(GROUP_CHAT)
        app.courier.reply(on_telegram(OPERATOR), None, Message("答え"))
        app.tasks.start(app.courier.drain(0))
        await until(lambda: subscribed.telegram.to(OPERATOR))
        assert not polling.done()
    assert [push.headline for push in await subscribed.poll()] == [STORM]


async def test_two_channels_that_answer_run_at_once_and_each_gets_only_what_it_can_show(subscribed, tmp_path):
    shown = []
    page = Terminal(tmp_path, write=shown.append)
    page.name, page.abilities, page.serves = "page", Abilities(answers=True), lambda chat: True
    app, chat = subscribed.app, chat_on("page", GROUP)
    app.courier.add_two_way(page)
    page.asker = replace(page.asker, chat=chat, say=lambda message: app.courier.reply(chat, None, message))
    await page.say(app.conversation, "/subscribe 稚内")
    await subscribed.poll()
    storm(subscribed)
    (push,) = await subscribed.poll()
    assert (shown[-1], bool(push.buttons)) == (push.text, True)

    table = Message("表", ((Button("次へ", "next"),),), document=Attachment("a.csv", b""), if_unsent="送れません")
    page.asker.say(table)
    assert await subscribed.poll() == []
    assert shown[-1] == "送れません"

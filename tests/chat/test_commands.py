"""Only what its sender wrote, here and lately, may change anything, and nobody can use up the bot."""

import asyncio
import time
from datetime import timedelta

import pytest

from bot.channels.telegram.arrivals import Arrivals
from bot.channels.telegram.wording import TOO_MUCH
from bot.chat.budget import Turns
from bot.clock import ManualClock
from bot.wording import conversation as conversation_wording
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.telegram import ADMIN, GROUP, MEMBER, refusal
from tests.world import START

HOUR = timedelta(hours=1)
QUESTION = "稚内の強風注意報の基準は?"
OTHER_BOT = {"id": 9, "is_bot": True, "first_name": "other"}


async def written_while_down(world, texts, hours):
    await world.stop()
    updates = [world.telegram.write(GROUP, text) for text in texts]
    world.clock.advance(hours * HOUR)
    await world.start()
    await world.app.poller.cycle()
    await world.deliver(updates[-1])
    return [message.text for message in world.unread()]


def towns(world):
    return {subscription.area for subscription in world.app.store.chats.subscriptions(GROUP_CHAT)}


async def test_a_late_mute_counts_from_when_it_was_written(world):
    await written_while_down(world, ["/mute 3h"], 1)
    assert world.app.store.chats.preferences(GROUP_CHAT).muted_until == START + 3 * HOUR


async def test_of_old_commands_only_a_subscription_is_carried_out(world):
    replies = await written_while_down(
        world, ["/subscribe 稚内", "/mute 3h", "/drill", "/drill", "/unsubscribe all"], 20
    )
    assert towns(world) == {"0121400"}
    assert world.app.store.chats.preferences(GROUP_CHAT).muted_until is None
    assert sum("実行していません" in reply for reply in replies) == 3
    assert not any("訓練" in reply for reply in replies)


async def test_old_questions_do_not_flood_the_chat(world):
    *answers, notice = await written_while_down(world, [QUESTION] * 10, 20)
    assert ["12/21 04:00のメッセージ" in answer for answer in answers] == [True] * 3
    assert notice == conversation_wording.OLD_QUESTIONS


async def test_what_comes_live_is_fresh_whatever_our_clock_says():
    arrivals = Arrivals(ManualClock(START + 48 * HOUR))
    arrivals.polled([], 0)
    arrivals.polled([1], 30)
    assert await arrivals.age(1, START) == timedelta()
    arrivals.poll_failed()
    arrivals.polled([2], 60)
    assert await arrivals.age(2, START) == 48 * HOUR


@pytest.mark.parametrize(
    ("text", "how", "told"),
    [
        ("/unsubscribe all", {"forward_origin": {"type": "hidden_user", "date": 1, "sender_user_name": "x"}}, True),
        ("/unsubscribe all", {"via_bot": OTHER_BOT}, True),
        ("/unsubscribe all", {"entities": [{"type": "code", "offset": 0, "length": 16}]}, True),
        ("/unsubscribe all", {"entities": [{"type": "blockquote", "offset": 0, "length": 16}]}, True),
        ("/unsubscribe all", {"from": OTHER_BOT}, False),
        ("/unsubscribe@other_bot 稚内 @kijun_test_bot", {}, False),
    ],
)
async def test_words_that_are_not_the_senders_own_to_this_bot_change_nothing(subscribed, text, how, told):
    replies = await subscribed.say(text, **how)
    assert [reply.text for reply in replies] == [conversation_wording.borrowed_command("unsubscribe")] * told
    assert towns(subscribed) == {"0121400"}


async def test_a_press_that_telegram_calls_too_old_changes_nothing(subscribed):
    offer, handle = await subscribed.ask("/unsubscribe"), subscribed.telegram.handle

    async def too_old(request):
        if request.path.endswith("answerCallbackQuery"):
            return refusal(400, "Bad Request: query is too old and response timeout expired or query ID is invalid")
        return await handle(request)

    subscribed.telegram.handle = too_old
    assert [reply.text for reply in await subscribed.press(offer, "稚内")] == [conversation_wording.OLD_PRESS]
    assert towns(subscribed) == {"0121400"}


async def test_an_update_delivered_again_after_a_crash_is_obeyed_once(world):
    update = world.telegram.write(GROUP, "/drill")
    again = list(world.telegram._updates)
    await world.deliver(update)
    await world.stop()
    world.telegram._updates, world.telegram.confirmed = again, 0
    await world.start()
    await world.deliver(update)
    assert len(world.unread()) == 1


async def test_unsubscribing_from_all_says_how_to_put_it_back(world):
    await world.say("/subscribe 稚内 旭川")
    await world.press(await world.ask("/settings"), "警報以上")
    receipt = (await world.ask("/unsubscribe all")).text
    assert "レベル: 警報以上" in receipt
    assert towns(world) == set()
    await world.say(next(line for line in receipt.splitlines() if line.startswith("/subscribe")))
    assert towns(world) == {"0121400", "0120400"}


async def test_a_flood_gets_one_notice_and_costs_neither_others_nor_its_senders_commands(world):
    for _ in range(60):
        world.telegram.write(ADMIN, QUESTION + "あ" * 480)
    world.telegram.write(ADMIN, "/mute 1h")
    assert "13m/s" in (await world.ask(QUESTION, chat=MEMBER, user=MEMBER)).text
    replies = [message.text for message in world.unread(ADMIN)]
    assert replies.count(TOO_MUCH) == 1
    assert len(replies) < 20
    assert "通知を止めます" in replies[-1]


async def test_other_work_runs_between_turns():
    turns, order = Turns(), []

    async def chat():
        await turns.take()
        time.sleep(0.01)
        order.append("question")
        asyncio.get_running_loop().call_later(0.001, order.append, "warning")

    for _ in range(3):
        turns.expect()
    await asyncio.gather(chat(), chat(), chat())
    assert order[:5] == ["question", "warning", "question", "warning", "question"]

"""No single reply, from Telegram or from something in its place, costs a warning."""

import asyncio
import json

import pytest

from bot.channels.telegram import channel
from bot.notices import Worded
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI
from tests.fakes.telegram import BOT, GROUP, OPERATOR, TOKEN, refusal
from tests.world import until

STORM = "🟥 稚内市 暴風警報【気象庁発表】"
KICKED = refusal(403, "Forbidden: bot was kicked from the supergroup chat")
SECRET = TOKEN.partition(":")[2]


def storm(world):
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})


def about_chats(world):
    return [message for message in world.unread(OPERATOR) if "チャット" in message.text]


@pytest.mark.parametrize(
    "reply",
    [
        refusal(400, "Bad Request: chat not found"),
        KICKED,
        refusal(401, "Unauthorized"),
        refusal(429, "Too Many Requests"),
        Response(403, b'{"message":"Forbidden"}'),
        Response(403, b'{"description":"blocked by policy"}'),
        Response(400, b'{"parameters":{"migrate_to_chat_id":-9}}'),
        Response(429, b'{"parameters":{"retry_after":99999}}'),
        Response(200, b"<html>Please sign in</html>"),
        Response(200, b'{"ok":true,"result":"welcome"}'),
        Response(302, b"", (("Location", "/portal"),)),
        Response(404, b"[]"),
    ],
)
async def test_one_refusal_of_any_kind_only_delays_a_warning(subscribed, reply):
    subscribed.telegram.faults[GROUP].append(reply)
    storm(subscribed)
    assert [(push.headline, push.loud) for push in await subscribed.poll(times=2)] == [(STORM, True)]
    assert about_chats(subscribed) == []


async def test_a_chat_that_is_given_up_is_reported_once_and_tried_with_each_new_warning(subscribed):
    subscribed.telegram.faults[GROUP] += [KICKED] * 99
    storm(subscribed)
    await subscribed.poll(times=21)
    await subscribed.restart()
    await subscribed.poll(times=6)
    (letter,) = about_chats(subscribed)
    assert f"チャット {GROUP}: ボットがチャットから外されています" in letter.text
    assert len(subscribed.telegram.faults[GROUP]) > 99 - 15
    subscribed.telegram.faults.clear()
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    (push,) = await subscribed.poll()
    assert push.loud and "レベル5大雨特別警報" in push.headline and "暴風警報" in push.text
    await subscribed.poll()
    assert "また届くようになりました" in about_chats(subscribed)[0].text


async def test_operators_hear_that_the_bot_was_removed_from_a_subscribed_chat(subscribed):
    await subscribed.deliver(subscribed.telegram.change_membership(GROUP, "member", "kicked"))
    await subscribed.poll(times=2)
    assert [str(GROUP) in message.text for message in about_chats(subscribed)] == [True]


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (refusal(429, "Too Many Requests", retry_after=30), "制限"),
        (refusal(429, "Too Many Requests", retry_after=3600), "制限"),
        (refusal(400, "Bad Request: chat not found"), "見つかりません"),
        (refusal(400, f"Bad Request: /bot{TOKEN}"), "断られました"),
        (Response(403, f"<html>/bot{TOKEN.replace(':', '&#58;')}</html>".encode()), "Telegram以外"),
    ],
)
async def test_operators_hear_once_why_a_chat_has_gone_without_its_warning(subscribed, caplog, reply, reason):
    subscribed.telegram.faults[GROUP] += [reply] * 999
    storm(subscribed)
    await subscribed.poll(times=14)
    (letter,) = about_chats(subscribed)
    assert reason in letter.text
    assert SECRET not in letter.text + "".join(
        record.getMessage() for record in caplog.records if "bot." in record.name
    )


async def test_a_closed_topic_gets_its_pushes_again_when_it_opens(world):
    await world.say("/subscribe 稚内", thread=7)
    world.telegram.faults[GROUP] += [refusal(400, "Bad Request: TOPIC_CLOSED")] * 6
    storm(world)
    assert [(push.thread, push.headline) for push in await world.poll(times=5)] == [(7, STORM)]
    world.telegram.faults[GROUP].append(refusal(400, "Bad Request: TOPIC_CLOSED"))
    world.jma.issue("VPWW55", {WAKKANAI: ["03"]})
    assert [push.thread for push in await world.poll()] == [None]
    world.jma.issue("VPWW55", {WAKKANAI: ["43"]})
    assert [push.thread for push in await world.poll()] == [7]


async def test_a_send_that_may_have_arrived_is_repeated_silently_and_marked(subscribed):
    subscribed.telegram.faults[GROUP] += [None, None]
    storm(subscribed)
    heard = [(push.headline, push.loud) for push in await subscribed.poll()]
    assert heard == [(STORM, True), (f"{STORM}(再送)", False), (f"{STORM}(再送)", False)]


async def test_a_slow_answer_costs_one_repeat(subscribed, monkeypatch):
    monkeypatch.setattr(channel, "READ_SECONDS", 0.05)
    real = subscribed.telegram.handle

    async def slowly(request):
        response = await real(request)
        await asyncio.sleep(0.2 if request.path.endswith("sendMessage") else 0)
        return response

    subscribed.telegram.handle = slowly
    storm(subscribed)
    assert [push.loud for push in await subscribed.poll()] == [True, False]


async def test_graver_news_rings_although_it_comes_with_a_repeat(subscribed):
    subscribed.telegram.faults[GROUP] += [None, refusal(429, "Too Many Requests", retry_after=100)]
    storm(subscribed)
    await subscribed.poll()
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    (push,) = await subscribed.poll()
    assert push.loud and "特別警報" in push.headline


@pytest.mark.parametrize("outage", [[Response(504), Response(503)], [Response(504)] * 12])
async def test_a_warning_lost_in_an_outage_still_rings(subscribed, outage):
    subscribed.telegram.faults[GROUP] += outage
    storm(subscribed)
    assert [push.loud for push in await subscribed.poll(times=6)] == [True]


@pytest.mark.parametrize("fault", [Response(502), refusal(500, "Internal Server Error"), Response(403)])
async def test_a_long_push_goes_on_from_the_part_that_failed(subscribed, fault):
    subscribed.app.store.notices.post(
        GROUP_CHAT, None, Worded(text="あ" * 3000 + "\n\n" + "い" * 3000), subscribed.clock.now(), loud=True
    )
    subscribed.telegram.faults[GROUP] += [False, fault, fault]
    assert [(push.text[0], push.loud) for push in await subscribed.poll()] == [("あ", True), ("い", False)]


@pytest.mark.parametrize(
    ("call", "reply"),
    [
        ("getMe", Response(404, b"<html>Not Found</html>")),
        ("getMe", refusal(401, "Unauthorized")),
        ("deleteWebhook", refusal(401, "Unauthorized")),
        ("getUpdates", Response(200, json.dumps({"ok": True, "result": True}).encode())),
    ],
)
async def test_one_bad_reply_at_the_start_does_not_stop_the_bot(world, call, reply):
    await world.stop()
    world.telegram.call_faults[call].append(reply)
    await world.start()
    assert "13m/s" in (await world.ask("/kijun 稚内 強風")).text
    assert world.app.tasks.fatal is None


async def test_an_update_that_cannot_be_parsed_costs_only_itself(world, caplog):
    world.telegram.post("message", {"message_id": 1, "date": "yesterday", "chat": {"id": GROUP}})
    assert "13m/s" in (await world.ask("/kijun 稚内 強風")).text
    assert caplog.text.count("cannot be parsed") == 1


async def test_another_bots_token_is_noticed_and_costs_no_subscription(subscribed, caplog):
    telegram = subscribed.telegram
    await subscribed.stop()
    telegram.bot, telegram.token = BOT | {"id": 42, "username": "other_bot"}, "42:other"
    telegram.gone.add(GROUP)
    await subscribed.start()
    storm(subscribed)
    letters = await subscribed.poll(times=5, chat=OPERATOR)
    assert sum("@kijun_test_bot → @other_bot" in letter.text for letter in letters) == 1
    assert "belongs to another bot" in caplog.text
    await subscribed.stop()
    telegram.bot, telegram.token = BOT, TOKEN
    telegram.gone.clear()
    await subscribed.start()
    await until(lambda: not subscribed.app.store.chats.is_gone(GROUP_CHAT))
    assert [push.headline for push in await subscribed.poll()] == [STORM]

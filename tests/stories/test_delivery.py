"""Telegram misbehaves, and nothing is lost."""

from datetime import timedelta

from tests.fakes.channel import on_telegram
from tests.fakes.http import Response
from tests.fakes.jma import ASAHIKAWA, WAKKANAI
from tests.fakes.telegram import GROUP, OPERATOR, refusal
from tests.world import MINUTE, until

STORM = "🟥 稚内市 暴風警報【気象庁発表】"


async def crowd(world, chats, area=WAKKANAI):
    for chat in chats:
        world.app.store.chats.subscribe(on_telegram(chat), area, None, world.clock.now())
    await world.poll()
    world.clock.advance(MINUTE)
    world.telegram.sent.clear()


async def test_a_fan_out_stays_inside_the_limits_and_reaches_everyone_once(world):
    chats = range(-1100, -1000)
    await crowd(world, chats)
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await world.poll()
    assert sorted(message.chat for message in world.telegram.sent) == list(chats)


async def test_the_gravest_goes_ahead_of_a_fan_out_already_under_way(world):
    await crowd(world, range(-1100, -1000))
    await crowd(world, [-7], ASAHIKAWA)
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await world.app.poller.cycle()
    await world.app.courier.drain(0.2)
    world.jma.issue("VPWW55", {ASAHIKAWA: ["33"]})
    started = len(world.telegram.sent)
    await world.poll(after=timedelta())
    assert 0 < started < 30
    assert [message.chat for message in world.telegram.sent].index(-7) <= started + 2


async def test_one_chats_429_is_honoured_and_holds_up_no_other(world):
    await crowd(world, [-1, -2, -3])
    world.telegram.faults[-3].append(refusal(429, "Too Many Requests", retry_after=40))
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await world.poll()
    first, second, late = world.telegram.sent
    assert (late.chat, late.headline) == (-3, STORM)
    assert second.at - first.at < 1 < 39 < late.at - first.at


async def test_a_flood_of_questions_cannot_starve_a_push(subscribed):
    for _ in range(40):
        last = subscribed.telegram.write(GROUP, "/kijun 稚内 強風")
    await until(lambda: subscribed.telegram.confirmed >= last)
    await subscribed.channel.application.update_queue.join()
    await subscribed.app.tasks.settle()
    await subscribed.app.courier.drain(30)
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    issued = subscribed.clock.seconds()
    await subscribed.app.poller.cycle()
    await subscribed.app.courier.drain(300)
    sent = subscribed.unread()
    assert len(sent) == 41
    assert next(message.at for message in sent if message.headline == STORM) - issued <= 1.1


async def test_transient_failures_are_retried_until_the_push_arrives(subscribed):
    subscribed.telegram.faults[GROUP] += [Response(502, b"<html>"), refusal(500, "Internal"), Response(403, b"proxy")]
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert [push.headline for push in await subscribed.poll()] == [STORM]


async def test_a_lift_that_arrived_unacknowledged_is_not_left_as_the_last_word(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    subscribed.telegram.faults[GROUP] += [None, refusal(429, "Too Many Requests", retry_after=100)]
    subscribed.jma.issue("VPWW58", {WAKKANAI: []})
    assert "解除" in (await subscribed.poll())[-1].headline
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert [push.headline for push in await subscribed.poll(times=2)] == [STORM]


async def test_after_telegrams_outage_a_chat_gets_the_present_and_the_highest_it_missed(subscribed):
    await subscribed.telegram.stop()
    for codes in (["10"], ["03"], ["43"], ["03"]):
        subscribed.jma.issue("VPWW55", {WAKKANAI: codes})
        await subscribed.poll()
    await subscribed.telegram.start()
    (push,) = await subscribed.poll(times=2)
    assert push.headline == "🟥 稚内市 レベル3大雨警報【気象庁発表】"
    assert "通知できなかった間の最高: レベル4大雨危険警報" in push.text


async def test_a_warning_that_came_and_went_unsent_is_told_but_not_as_a_lift(subscribed):
    subscribed.telegram.faults[GROUP].append(refusal(429, "Too Many Requests", retry_after=150))
    for codes in (["33"], []):
        subscribed.jma.issue("VPWW55", {WAKKANAI: codes})
        assert await subscribed.poll() == []
    (push,) = await subscribed.poll()
    assert push.headline == "⬜ 稚内市 (終了済み)レベル5大雨特別警報が一時出ていました【気象庁発表】"
    assert "解除" not in push.text


async def test_a_group_that_became_a_supergroup_is_followed_with_its_settings(subscribed):
    await subscribed.press(await subscribed.ask("/settings"), "警報以上")
    subscribed.telegram.moved[GROUP] = -1009876543210
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert [push.headline for push in await subscribed.poll(chat=-1009876543210)] == [STORM]
    await subscribed.say(None, migrate_to_chat_id=-1009876543210)
    await subscribed.say(None, chat=-1009876543210, migrate_from_chat_id=GROUP)
    listing = await subscribed.ask("/subscriptions", chat=-1009876543210)
    assert "・稚内市" in listing.text
    assert "レベル: 警報以上" in listing.text


async def test_pushes_go_to_their_topic_until_it_is_deleted(world):
    assert (await world.ask("/subscribe 稚内", thread=7)).thread == 7
    world.jma.issue("VPWW58", {WAKKANAI: ["15"]})
    assert [push.thread for push in await world.poll()] == [7]
    world.telegram.deleted_topics.add((GROUP, 7))
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert [(push.thread, push.headline) for push in await world.poll()] == [(None, STORM)]


async def test_a_chat_that_removed_the_bot_finds_its_settings_when_it_is_back(subscribed):
    subscribed.telegram.gone.add(GROUP)
    await subscribed.deliver(subscribed.telegram.change_membership(GROUP, "member", "kicked"))
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert await subscribed.poll(times=2) == []
    subscribed.telegram.gone.clear()
    await subscribed.deliver(subscribed.telegram.change_membership(GROUP, "kicked", "member"))
    assert any("🟥 暴風警報" in message.text for message in subscribed.unread())


async def test_status_shows_each_sources_age_and_the_backlog(subscribed):
    subscribed.telegram.faults[GROUP].append(refusal(429, "Too Many Requests", retry_after=900))
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll(chat=OPERATOR)
    status = (await subscribed.ask("/status", chat=OPERATOR, user=OPERATOR)).text
    assert "✅ 警報・注意報(JSON): 取得 1分以内" in status
    assert "⚠️ 時系列情報: 未取得" in status
    assert "配信待ち: 1チャット" in status


async def test_the_heartbeat_stops_while_nothing_can_be_delivered(subscribed):
    for chat in (GROUP, OPERATOR):
        subscribed.telegram.faults[chat] += [Response(502)] * 100
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll(times=10)
    subscribed.jma.requests.clear()
    await subscribed.poll()
    assert subscribed.jma.asked_for("r8/map.json")
    assert not subscribed.jma.asked_for("/beat")


async def test_a_409_is_explained(world, caplog):
    world.telegram.conflict = True
    world.telegram.write(GROUP, "こんにちは")
    await until(lambda: "another program is polling with this token" in caplog.text)
    world.telegram.conflict = False
    assert caplog.text.count("409 Conflict") == 1

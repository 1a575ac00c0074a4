"""Mail and webhooks get what Telegram gets, and one's trouble is nobody else's."""

import logging
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from bot.delivery.message import Message, length
from bot.notices import Worded
from tests.fakes.channel import on_telegram
from tests.fakes.http import Response
from tests.fakes.jma import ASAHIKAWA, SARUFUTSU, WAKKANAI
from tests.fakes.smtp import HANG, FakeSmtp
from tests.fakes.telegram import GROUP, OPERATOR
from tests.fakes.webhooks import SECRET, FakeWebhook
from tests.listed import ListedWorld, entry, headlines, write_list
from tests.world import MINUTE, until

STORM = "🟥 稚内市 暴風警報【気象庁発表】"


@pytest.fixture
async def works():
    async with FakeWebhook("lineworks") as hook:
        yield hook


@pytest.fixture
async def town(tmp_path, slack, works, caplog):
    async with FakeSmtp() as smtp, ListedWorld(tmp_path, smtp) as world:
        yield world
    assert world.telegram.violations == []
    records = caplog.get_records("call")
    assert [record.getMessage() for record in records if record.levelno >= logging.ERROR] == []
    assert not [message.text for message in world.telegram.sent if SECRET in message.text or "@town" in message.text]


def storm(town):
    town.jma.issue("VPWW58", {WAKKANAI: ["05"]})


async def test_a_time_given_to_a_rule_that_another_names_is_a_fault_and_both_stay_in_force(town, slack):
    town.jma.tables()
    resting = "本部: 待機に該当したら"
    await town.begin(entry("防災係", slack, rules=["待機: 暴風警報が出たら", resting]))
    said = await town.reload(entry("防災係", slack, rules=["待機: 朝6時に大雪警報が出ていたら", resting]))
    assert "ほかの基準の条件に使われている" in said
    storm(town)
    await town.poll()
    assert all(f"{name} に該当します" in slack.texts[-1] for name in ("待機", "本部"))


async def test_a_warning_reaches_the_chat_the_webhook_and_the_mailing_once_each(town, slack):
    await town.say("/subscribe 稚内")
    await town.begin(entry("防災係", slack), entry("参集", to=["a@town.example"]))
    storm(town)
    push = (await town.poll(times=2))[-1]
    assert push.headline == STORM
    assert headlines(slack)[1:] == [mail.subject for mail in town.smtp.mails[1:]] == [STORM]
    assert "宛先(メール・Webhook): 2件" in await town.status()


async def test_a_hanging_destination_and_telegrams_pace_hold_up_nobody(town, slack, works):
    await town.say("/subscribe 稚内")
    await town.begin(entry("止まる", works), entry("防災係", slack))
    works.hanging = True
    town.channel.pace.opens_at = lambda: town.clock.seconds() + 500
    town.app.tasks.start(town.app.courier.run())
    town.clock.advance(MINUTE)
    storm(town)
    await town.app.poller.cycle()
    await until(lambda: STORM in headlines(slack) and STORM in headlines(works))
    del town.channel.pace.opens_at
    town.app.courier.reply(on_telegram(OPERATOR), None, Message("wakes the courier"))
    await until(lambda: STORM in [message.headline for message in town.telegram.to(GROUP)])


async def test_retry_after_is_honoured_through_news_and_a_reload_and_then_one_message_is_current(town, slack, works):
    entries = entry("防災係", slack), entry("消防", works)
    await town.begin(*entries)
    slack.throttle(900)
    storm(town)
    await town.poll()
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    await town.poll()
    await town.reload(*entries)
    await town.poll(times=5)
    assert (len(slack.requests), len(works.texts)) == (2, 3)
    await town.poll(after=10 * MINUTE)
    (late,) = slack.texts[1:]
    assert "特別警報" in late.partition("\n")[0]
    assert "暴風警報" in late


async def test_a_long_message_is_cut_to_each_ones_length(town, slack, works):
    await town.begin(*(entry(hook.dialect, hook, places=[], operator=True) for hook in (slack, works)))
    town.app.operators.tell(Worded(text="\n".join(["あ" * 99] * 30)), loud=False)
    await town.poll()
    assert [length(text) for text in slack.texts] == [2999]
    assert [text.count("あ") for text in works.texts] == [19 * 99, 11 * 99]


async def test_a_dead_address_is_reported_once_tried_ever_less_often_and_mended_by_a_reload(town, slack, works):
    await town.begin(entry("防災係", slack))
    slack.dead = True
    storm(town)
    (notice,) = await town.notices(times=2)
    assert "「防災係」" in notice
    assert "404" in notice
    tried = []
    for minute in range(34):
        before = len(slack.requests)
        assert await town.notices() == []
        tried += [minute] * (len(slack.requests) - before)
    gaps = [later - earlier for earlier, later in pairwise(tried)]
    assert gaps == sorted(set(gaps))
    assert 2 < len(gaps) < 6
    assert not town.app.courier.stalled
    assert "防災係: URLが無効" in await town.status()
    await town.reload(entry("防災係", works))
    assert headlines(works) == [STORM]
    assert await town.notices() == ["✅ 宛先「防災係」に通知がまた届くようになりました"]


async def test_news_does_not_wait_for_a_dead_addresss_rest_to_end(town, slack):
    await town.begin(entry("防災係", slack))
    slack.dead = True
    storm(town)
    await town.poll(times=10)
    slack.dead = False
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    await town.poll(after=timedelta(seconds=1))
    assert "特別警報" in headlines(slack)[-1]


async def test_a_restart_neither_repeats_a_failure_nor_forgets_the_recovery(town, slack):
    await town.begin(entry("防災係", slack))
    slack.dead = True
    storm(town)
    assert len(await town.notices(times=2)) == 1
    await town.restart()
    assert await town.notices(times=2) == []
    slack.dead = False
    await town.restart()
    assert [text[0] for text in await town.notices(times=2)] == ["✅"]
    assert headlines(slack)[1:] == [STORM]


async def test_a_short_failure_is_not_reported_and_a_long_one_is(town, slack):
    await town.begin(entry("防災係", slack))
    slack.failing = 503
    storm(town)
    assert await town.notices(times=2) == []
    (notice,) = await town.notices(times=6)
    assert "503" in notice


async def test_a_wait_that_comes_with_a_server_fault_is_honoured_too(town, slack):
    await town.begin(entry("防災係", slack))
    slack.script.append(Response(503, b"", (("Retry-After", 400),)))
    storm(town)
    await town.poll(times=3)
    assert len(slack.requests) == 2
    await town.poll(after=5 * MINUTE)
    assert headlines(slack)[1:] == [STORM]


async def test_a_refused_recipient_is_reported_once(town):
    town.smtp.replies["b@town.example"] = "550 5.1.1 No such user"
    await town.reload(entry("参集", to=["a@town.example", "b@town.example"], operator=True))
    storm(town)
    (notice,) = await town.notices(times=4)
    assert "「参集」" in notice
    assert "2番目" in notice
    assert sum("参集" in mail.subject for mail in town.smtp.mails_to("a@town.example")) == 1


async def test_an_operator_destination_hears_of_others_and_never_of_itself(town, slack, works):
    await town.begin(entry("当番", slack, places=[], operator=True), entry("消防", works, operator=True))
    works.dead = True
    storm(town)
    await town.poll(times=3)
    works.dead = False
    await town.poll(times=6)
    assert [headline for headline in headlines(slack) if "宛先" in headline] == [
        "⚠️ 宛先「消防」に通知が届いていません",
        "✅ 宛先「消防」に通知がまた届くようになりました",
    ]
    assert STORM in headlines(works)
    assert not [headline for headline in headlines(works) if "宛先" in headline]


async def test_an_operator_listed_during_an_outage_hears_of_it_and_the_others_not_again(town, slack):
    await town.say("/subscribe 稚内")
    await town.poll()
    await town.jma.stop()
    assert await town.notices("気象庁", times=12)
    await town.reload(entry("当番", slack, places=[], operator=True))
    assert await town.notices("気象庁") == []
    assert headlines(slack) == ["⚠️ 気象庁のデータの取得に問題があります"]


async def test_an_operator_destination_hears_once_that_telegram_is_failing_and_that_it_is_back(town, slack):
    await town.begin(entry("当番", slack, places=[], operator=True))
    town.telegram.conflict = True
    town.telegram.write(GROUP, "こんにちは")  # ends the poll under way
    await until(lambda: town.app.operators._telegram_failing_since)
    town.clock.advance(10 * MINUTE)
    await until(lambda: town.app.courier.backlog)
    await town.poll()
    town.telegram.conflict = False
    await until(lambda: town.app.courier.backlog)
    assert await town.notices("Telegram") == []
    assert headlines(slack) == ["⚠️ Telegramにつながりません", "✅ Telegramにまたつながるようになりました"]


async def test_delivery_is_stalled_when_all_fail_and_no_operator_could_hear_of_it(town, slack, works):
    await town.begin(entry("防災係", slack), entry("消防", works))
    slack.dead = works.dead = True
    storm(town)
    await town.poll(times=2, after=11 * MINUTE)
    assert not town.app.courier.stalled
    town.app.store.chats.mark_gone(on_telegram(OPERATOR), town.clock.now())
    assert town.app.courier.stalled
    works.dead = False
    await town.poll(after=5 * MINUTE)
    assert not town.app.courier.stalled


async def test_a_bad_entry_is_named_on_reload_and_at_the_start_and_the_others_go_on(town, slack, works):
    reply = await town.reload(entry("学校", works, url="ftp://x"), entry("防災係", slack))
    assert all(part in reply for part in ("宛先 1件", "追加: 防災係", "学校(4行目): url"))
    await town.restart()
    storm(town)
    (notice,) = await town.notices()
    assert "学校(4行目): url" in notice
    assert (headlines(slack)[-1], works.requests) == (STORM, [])


async def test_a_reload_does_not_wait_for_a_send_to_the_old_address_and_a_removed_one_gets_no_more(town, slack, works):
    await town.begin(entry("防災係", slack))
    slack.hanging = True
    storm(town)
    town.clock.advance(MINUTE)
    await town.app.poller.cycle()
    await until(lambda: STORM in headlines(slack))
    write_list(town.folder, entry("防災係", works))
    await town.destinations.load()
    await town.poll()
    assert headlines(works) == [STORM]
    assert "削除: 防災係" in await town.reload()
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    await town.poll()
    assert (len(works.requests), town.app.courier.backlog) == (1, 0)


async def test_an_emptied_file_stops_sends_and_is_reported_and_the_entry_goes_on_when_it_is_back(town, slack):
    await town.begin(entry("防災係", slack))
    storm(town)
    await town.poll()
    write_list(town.folder)
    await town.destinations.load()
    town.jma.issue("VPWW58", {WAKKANAI: []})
    (notice,) = await town.notices(times=2)
    assert "通知を止めました\n・防災係" in notice
    await town.restart()
    assert await town.notices() == []
    assert headlines(slack)[1:] == [STORM]
    assert "追加: 防災係" in await town.reload(entry("防災係", slack))
    await town.poll(times=2)
    assert not [message for message in town.telegram.to(OPERATOR) if "チャット 防災係" in message.text]
    assert headlines(slack)[1:] == [STORM, "⬜ 稚内市 暴風警報 解除【気象庁発表】"]


async def test_an_entry_that_waits_for_jmas_tables_is_enrolled_when_they_come(town, slack):
    town.app.settings = replace(town.app.settings, poll_seconds=0.01)
    write_list(town.folder, entry("防災係", slack, places=["宗谷地方"]))
    await town.destinations.load()
    assert "取得できしだい" in town.destinations.status()
    town.jma.tables()
    town.clock.advance(60 * MINUTE)
    await until(lambda: "取得できしだい" not in town.destinations.status())
    await town.poll()
    town.jma.issue("VPWW58", {SARUFUTSU.code: ["05"]})
    await town.poll()
    assert "猿払村 暴風警報" in headlines(slack)[-1]


async def test_the_gravest_news_is_sent_first_whatever_the_order_of_the_list(town, slack, works, monkeypatch):
    await town.begin(entry("稚内", slack), entry("旭川", works, places=["旭川"]))
    begun, send = [], town.destinations._channel.send

    async def noting(chat, thread, message):
        begun.append(message.text.partition("\n")[0])
        await send(chat, thread, message)

    monkeypatch.setattr(town.destinations._channel, "send", noting)
    for group, lesser, graver in (("VPWW58", "15", "35"), ("VPWW55", "33", "10")):
        begun.clear()
        town.jma.issue(group, {WAKKANAI: [lesser], ASAHIKAWA: [graver]})
        await town.poll()
        assert ["特別警報" in text for text in begun] == [True, False]


TARO, HANAKO = "taro@town.example", "hanako@town.example"


def subjects(town, address):
    return [mail.subject for mail in town.smtp.mails_to(address)][1:]


async def test_a_recipient_who_is_put_off_gets_every_mail_in_order_through_a_restart_and_holds_up_nobody(town):
    await town.begin(entry("参集", to=[TARO, HANAKO]))
    town.smtp.replies[HANAKO] = "451 greylisted"
    storm(town)
    assert await town.notices(times=2) == []
    town.jma.issue("VPWW58", {WAKKANAI: []})
    (notice,) = await town.notices(times=12)
    assert "2番目のアドレスに送り直しています" in notice
    assert (len(subjects(town, TARO)), subjects(town, HANAKO)) == (2, [])
    assert b"hanako" not in b"".join(path.read_bytes() for path in town.folder.glob("kijun.db*"))
    write_list(town.folder, entry("参集", to=[HANAKO, TARO]))
    await town.restart()
    del town.smtp.replies[HANAKO]
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    await town.poll(times=3)
    assert len(subjects(town, TARO)) == 3
    assert subjects(town, HANAKO) == subjects(town, TARO)
    assert "の通知を遅れてお届けしています" in town.smtp.mails_to(HANAKO)[1].text


async def test_a_retry_that_hangs_holds_up_no_news(town):
    await town.begin(entry("参集", to=[TARO, HANAKO]))
    town.smtp.replies[HANAKO] = ["451 greylisted", "451 greylisted", HANG]
    storm(town)
    await town.poll()
    town.app.courier.sweep()
    await until(lambda: not town.smtp.replies[HANAKO])
    town.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    town.clock.advance(MINUTE)
    await town.app.poller.cycle()
    await town.app.courier.drain()
    assert town.app.tasks.is_busy("mail queue destination:参集")
    assert "特別警報" in subjects(town, TARO)[-1]


@pytest.mark.parametrize(("reply", "hours", "said"), [("550 gone", 0, "(550)"), ("452 full", 25, "24時間送れなかった")])
async def test_a_waiting_mail_ends_with_a_refusal_or_after_a_day_and_the_operators_hear(town, reply, hours, said):
    await town.begin(entry("参集", to=[TARO, HANAKO]))
    town.smtp.replies[HANAKO] = "451 greylisted"
    storm(town)
    await town.poll()
    town.smtp.replies[HANAKO] = reply
    town.clock.advance(timedelta(hours=hours))
    assert any(said in text for text in await town.notices(times=3))
    del town.smtp.replies[HANAKO]
    await town.poll(times=2)
    assert STORM not in subjects(town, HANAKO)

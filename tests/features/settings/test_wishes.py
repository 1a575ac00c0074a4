from dataclasses import replace

import pytest

from bot.features.settings.reading.wishes import Setting, wish_in
from bot.language.request import Want
from bot.preferences import Preferences
from bot.wording.conversation import ADMINS_ONLY
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import WAKKANAI
from tests.features.settings.test_preferences import headlines_after
from tests.world import START


@pytest.mark.parametrize(
    ("text", "hazard", "setting"),
    [
        ("通知止めて", None, Setting.MUTE),
        ("寝られんから夜は送ってくんな", None, Setting.NIGHTS),
        ("ミュート解除", None, Setting.RESUME),
        ("注意報の通知はいらない", None, Setting.FROM_WARNING),
        ("注意報もほしい", None, Setting.FROM_ADVISORY),
        ("特別警報以外は鳴らさない設定に", None, Setting.FROM_DANGER),
        ("雷だけ止めて", Hazard.THUNDER, Setting.HAZARDS_OFF),
        ("雷は対象外にしていただけますか", Hazard.THUNDER, Setting.HAZARDS_OFF),
        ("雷以外は止めて", Hazard.THUNDER, Setting.HAZARDS_ONLY),
        ("雷も知らせて", Hazard.THUNDER, Setting.HAZARDS_ON),
        ("雷は止めないで", Hazard.THUNDER, Setting.UNKNOWN),
        ("観測の通知いらない", None, Setting.OBSERVED_OFF),
        ("設定見せて", None, Setting.SHOW),
        ("夜間の注意報は通知なしで", None, Setting.UNKNOWN),
        ("解除の通知は不要です", None, Setting.UNKNOWN),
    ],
)
def test_a_wish_names_its_setting_or_none(text, hazard, setting):
    assert wish_in(text, [Want(hazard)] if hazard else [], START).setting is setting


@pytest.mark.parametrize(
    ("text", "begins"),
    [
        ("6時まで", "12/21 06:00まで"),
        ("六時半まで", "12/21 06:30まで"),
        ("６：３０まで", "12/21 06:30まで"),
        ("3時まで", "12/22 03:00まで"),
        ("午後3時まで", "12/21 15:00まで"),
        ("今夜10時まで", "12/21 22:00まで"),
        ("明日の朝まで", "12/22 06:00まで"),
        ("22:00-6:00", "毎日22:00〜翌06:00"),
        ("22時から6時まで", "毎日22:00〜翌06:00"),
        ("夜十時～朝六時", "毎日22:00〜翌06:00"),
        ("0時〜5時", "毎日00:00〜05:00"),
        *((text, "通知を止める長さ") for text in ("25時まで", "6:75まで", "6時-6時", "10時から6時", "今日の3時まで")),
    ],
)
async def test_a_mute_can_name_its_hours(counter, text, begins):
    assert (await counter.ask(f"/mute {text}")).startswith(begins)


async def test_quiet_hours_hold_a_warning_until_morning_every_night_even_across_a_restart(subscribed):
    await subscribed.say("/mute 22:00-6:00")
    assert await headlines_after(subscribed, "VPWW58", ["05"]) == []
    await subscribed.restart(after=2 * HOUR)
    assert await headlines_after(subscribed, "VPWW58", ["05"]) == ["🟥 稚内市 暴風警報【気象庁発表】"]
    chats = subscribed.app.store.chats
    assert chats.mutes_ended(START + 3 * HOUR) == []
    await subscribed.restart(after=17 * HOUR)
    assert await headlines_after(subscribed, "VPWW58", []) == []
    assert len(await headlines_after(subscribed, "VPWW55", ["43"])) == 1


async def test_the_end_of_the_night_alone_brings_what_was_held(subscribed):
    await subscribed.say("/mute 22:00-4:05")
    assert await headlines_after(subscribed, "VPWW58", ["05"]) == []
    (push,) = await subscribed.poll(times=6)
    assert push.headline == "🟥 稚内市 暴風警報【気象庁発表】"


async def test_mute_off_names_both_things_that_it_ends(subscribed):
    await subscribed.say("/mute 22:00-6:00")
    await subscribed.say("/mute 6時まで")
    assert "12/21 06:00までの一時停止と、毎日22:00〜翌06:00の停止" in (await subscribed.ask("/mute off")).text
    assert subscribed.app.store.chats.preferences(GROUP_CHAT) == Preferences()


async def test_only_an_admin_can_press_what_a_wish_offers(counter):
    async def no():
        return False

    member, conversation = replace(counter.asker, is_admin=no), counter.app.conversation
    for data in ("set|wish|hazards_off|thunder", "set|mute|22:00-6:00"):
        assert await conversation.refusal(member, data) == ADMINS_ONLY


@pytest.mark.parametrize("mute", ["/mute 22:00-4:20", "/mute 4時20分まで"])
async def test_a_warning_that_came_and_went_in_a_mute_is_told_once_and_silently_at_its_end(subscribed, mute):
    await subscribed.say(mute)
    for group, codes in (("VPWW58", ["05"]), ("VPWW61", ["14"]), ("VPWW58", []), ("VPWW61", [])):
        assert await headlines_after(subscribed, group, codes) == []
    await subscribed.restart()
    (push,) = await subscribed.poll(times=25)
    assert "(終了済み)暴風警報が一時出ていました" in push.headline
    assert "止めている間" in push.text and "雷" not in push.text
    assert not push.loud


async def test_a_warning_that_fell_to_an_advisory_in_a_mute_is_named_on_resuming(subscribed):
    await subscribed.say("/mute 3h")
    for codes in (["05"], ["15"]):
        await headlines_after(subscribed, "VPWW58", codes)
    said = "".join(reply.text for reply in await subscribed.say("/mute off"))
    assert "強風注意報" in said and "止めていた間の最高: 暴風警報" in said


async def test_what_got_through_a_mute_is_not_told_again_at_its_end(subscribed):
    await subscribed.say("/mute 3h")
    for codes in (["03"], ["43"], []):
        await headlines_after(subscribed, "VPWW55", codes)
    assert len(await subscribed.say("/mute off")) == 1


async def test_a_wish_to_hear_no_more_of_one_town_offers_to_drop_only_that_town(counter):
    await counter.ask("/subscribe 稚内 新富")
    await counter.ask("新富町の通知はいらない")
    chats, chat = counter.app.store.chats, counter.asker.chat
    assert len(chats.subscriptions(chat)) == 2
    await counter.press("やめる")
    assert [subscription.area for subscription in chats.subscriptions(chat)] == [WAKKANAI]
    assert chats.preferences(chat) == Preferences()


@pytest.mark.parametrize("text", ["警報だけにして", "注意報の通知うるさい"])
async def test_a_level_said_alone_is_not_a_wish_about_every_hazard(counter, text):
    await counter.ask(text)
    await counter.press("警報以上にする")
    assert counter.app.store.chats.preferences(counter.asker.chat) == Preferences(minimum=Level.WARNING)

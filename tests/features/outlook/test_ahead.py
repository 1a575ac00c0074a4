"""Until when, the peak and a period ahead come from JMA's outlook, and what it does not say is unknown."""

import pytest

from bot.feeds.early_warning.polling.poll import POLLS_BETWEEN
from bot.language.request import Intent
from criteria.hazards import Hazard
from criteria.history import HOUR
from tests.ahead import reply_to
from tests.alarms import early_warning
from tests.fakes.early_warnings import publish_short
from tests.fakes.jma import WAKKANAI
from tests.fakes.outlooks import publish_blizzard
from tests.screen import screen_lines


@pytest.fixture
async def blizzard(counter):
    await counter.ask("/subscribe 稚内")
    publish_blizzard(counter.jma)
    counter.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    await counter.poll()
    return counter


async def test_until_gives_the_end_of_each_class_and_leaves_lifting_to_jma(blizzard):
    reply = await reply_to(blizzard, "今夜には解除?", Intent.UNTIL)
    assert "暴風雪 警報級は21日18時まで" in reply
    assert "注意報級は21日24時まで" in reply
    assert "解除は気象庁が判断します" in reply
    assert "04:00発表" in reply


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("15時までに解除?", "21日15時は警報級"),
        ("20時には解除?", "21日20時は注意報級\n"),
        ("今夜には解除?", "21日18時〜22日6時は最大で注意報級"),
        ("明後日の6時には?", "23日6時は不明"),
    ],
)
async def test_until_gives_the_class_at_the_time_asked(blizzard, text, said):
    assert said in await reply_to(blizzard, text, Intent.UNTIL, Hazard.WIND)


async def test_a_class_that_runs_into_a_blank_lasts_at_least_until_then(counter):
    counter.jma.forecast("30 30 00 01")
    assert "少なくとも21日10時まで" in await reply_to(counter, "いつまで?", Intent.UNTIL, Hazard.WIND)


async def test_an_outlook_milder_than_the_warning_in_force_does_not_read_as_a_lift(counter):
    counter.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    counter.jma.forecast("01 01")
    assert "暴風警報が発表中" in await reply_to(counter, "いつまで?", Intent.UNTIL)


async def test_the_peak_is_the_step_with_the_highest_figure(blizzard):
    reply = await reply_to(blizzard, "ピークは?", Intent.PEAK, Hazard.SNOWSTORM)
    assert "21日12時〜15時\n　最大風速 陸上24m/s、宗谷海峡28m/s" in reply


async def test_a_period_has_only_its_own_figures(blizzard):
    assert "陸上14m/s、宗谷海峡20m/s" in await reply_to(blizzard, "今夜の風は?", Intent.OUTLOOK, Hazard.WIND)


async def test_figures_and_totals_are_given_below_advisory_class_too(blizzard):
    reply = await reply_to(blizzard, "雪は?", Intent.OUTLOOK, Hazard.SNOW)
    assert "6時間最大降雪量 8cm" in reply
    assert reply.count("24時間最大降雪量 20cm(21日6時〜22日6時)") == 1


async def test_a_period_beyond_the_outlook_is_unknown_unless_a_possibility_is_given(blizzard):
    assert "22日6時までで、その先は不明" in await reply_to(blizzard, "明日の午後は?", Intent.OUTLOOK)
    await early_warning(blizzard, "高高")
    assert "警報級の可能性[高]" in await reply_to(blizzard, "明日の午後は?", Intent.OUTLOOK)


@pytest.mark.parametrize("intent", [Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK])
async def test_an_answer_fits_a_screen_and_a_stale_outlook_is_unknown(blizzard, intent):
    await early_warning(blizzard, "高中")
    text, _buttons = (await reply_to(blizzard, "休校は?", intent)).split("発表の時系列情報")
    assert screen_lines(text) <= 14
    blizzard.clock.advance(14 * HOUR)
    reply = await reply_to(blizzard, "", intent)
    assert "見込みは不明" in reply
    assert "m/s" not in reply


async def test_what_is_not_held_needs_no_town(counter):
    assert "気象庁の津波情報" in await counter.ask("地震で津波は来る?")


async def test_an_unsure_question_offers_its_candidates_for_the_chats_town(blizzard):
    await reply_to(blizzard, "波", Intent.UNSURE, Hazard.WAVE, placed=False, candidates=(Intent.PEAK, Intent.WISH))
    assert "波高 7m" in await blizzard.press("ピーク")


async def test_now_says_when_the_early_warnings_could_not_be_had(blizzard):
    assert "早期注意情報は取得できていません" in await blizzard.ask("/now")
    publish_short(blizzard.jma, {"大雨": "--"})
    for _ in range(POLLS_BETWEEN):
        await blizzard.poll()
    assert "早期注意情報" not in await blizzard.ask("/now")

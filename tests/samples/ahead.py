"""Scenes of questions about what is ahead, about what is not held, and of doubt."""

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.language.request import Intent
from bot.wording import not_held
from criteria.hazards import Hazard
from tests.ahead import reply_to
from tests.alarms import early_warning
from tests.fakes.jma import WAKKANAI
from tests.fakes.outlooks import CLASSES, publish_blizzard


def _ask(stage, text, *how, **details):
    stage.transcript.append(f"> {text}")
    return reply_to(stage, text, *how, **details)


async def what_is_ahead_in_a_blizzard(stage):
    await _ask(stage, "今夜どうなる?", Intent.OUTLOOK)
    await stage.type("/subscribe 稚内")
    publish_blizzard(stage.jma)
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await _ask(stage, "いつ解除されそう?", Intent.UNTIL)
    await _ask(stage, "20時には解除されそう?", Intent.UNTIL)
    await _ask(stage, "波はいつまで高い?", Intent.UNTIL, Hazard.WAVE)
    await _ask(stage, "ピークはいつ?", Intent.PEAK)
    await _ask(stage, "今夜どうなる?", Intent.OUTLOOK)
    await _ask(stage, "これから風は?", Intent.OUTLOOK, Hazard.WIND)
    await _ask(stage, "雪はあと何センチ降る?", Intent.OUTLOOK, Hazard.SNOW)
    await _ask(stage, "明日4時に出港できる?", Intent.OUTLOOK)
    await _ask(stage, "今日の未明は?", Intent.OUTLOOK)
    await early_warning(stage, "高高中")
    await _ask(stage, "明後日は休校になりそう?", Intent.OUTLOOK)
    await _ask(stage, "これからどうなる?", Intent.OUTLOOK)


async def a_calm_outlook(stage):
    stage.jma.forecast("01 01 01 01 01 01 01 01 01", winds=[3, 4, 5, 5, 6, 8, 7, 5, 4])
    await _ask(stage, "今夜どうなる?", Intent.OUTLOOK)
    await _ask(stage, "雷はいつまで?", Intent.UNTIL, Hazard.THUNDER)


async def the_warnings_are_unconfirmed(stage):
    stage.jma.fail(MAP_URL)
    await stage.type("稚内の風速は?")


async def more_hazards_than_fit(stage):
    others = ("雷", "濃霧", "着雪", "着氷", "融雪", "なだれ", "低温", "高潮", "大雨浸水", "土砂災害")
    publish_blizzard(stage.jma, CLASSES | {f"{name}危険度": {"": "20 20 20 20 01 01 01 01"} for name in others})
    await _ask(stage, "これからどうなる?", Intent.OUTLOOK)


async def what_is_not_held_or_not_understood(stage):
    await stage.type("いま積雪何センチ?")
    await _ask(stage, "あれは?", Intent.UNSURE, placed=False)
    await stage.type("フェリー出る?", "稚内は路面凍結しそう?", "稚内の海上の風は?", "稚内の雷はどこ?")
    await _ask(stage, "野球の結果は?", Intent.NOT_HELD, placed=False)
    await _ask(stage, "風は?", Intent.UNSURE, Hazard.WIND, candidates=(Intent.READING, Intent.OUTLOOK))
    stage.worded(not_held.outside("黄砂"))

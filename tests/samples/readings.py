"""Scenes of questions about readings."""

from bot.language.request import Intent, Want
from bot.language.times.periods import Anchor, Period
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity, Statistic
from tests.readings import ask_for, snowy_day


def _ask(stage, gist, *measures, **details):
    stage.transcript.append(f"> ({gist})")
    return ask_for(stage, *measures, **details)


async def readings(stage):
    await snowy_day(stage)
    await _ask(stage, "いまの風", Quantity.WIND)
    await _ask(stage, "宗谷岬の積雪", Quantity.SNOW_DEPTH, stations=("宗谷岬",))
    await _ask(stage, "今日の最大瞬間風速", Quantity.GUST, statistic=Statistic.HIGHEST)
    await _ask(stage, "降り始めからの降雪", Quantity.SNOWFALL, period=Period(Anchor.ONSET))
    await _ask(stage, "この3時間の積雪", Quantity.SNOW_DEPTH, period=Period(Anchor.NOW, -3))
    await _ask(stage, "今月の気温", Quantity.TEMPERATURE, period=Period(Anchor.MONTH))
    await _ask(stage, "観測値")
    await _ask(stage, "波と川", Quantity.WAVE, wants=(Want(Hazard.FLOOD),))
    await _ask(stage, "大雪警報まで", intent=Intent.MARGIN, wants=(Want(Hazard.SNOW, Level.WARNING),))
    await _ask(stage, "基準まで", intent=Intent.MARGIN)
    await _ask(stage, "大雨の基準まで", Quantity.RAIN, intent=Intent.MARGIN)

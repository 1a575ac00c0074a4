"""Scenes of 気象防災速報 and 早期注意情報."""

from bot.watch.status import Phenomenon, Reason
from criteria.hazards import Hazard, Level
from tests.alarms import bulletin, early_warning
from tests.fakes.jma import SARUFUTSU, WAKKANAI


async def bulletins(stage):
    await stage.type("/subscribe 稚内")
    for phenomenon in Phenomenon:
        await bulletin(stage, phenomenon)
    await bulletin(stage, Phenomenon.OTHER, reason=Reason.FELL, level=Level.NONE, cancelled=True)
    await stage.type("/now")
    await stage.tap("詳しく")
    await stage.type("/history")


async def early_warnings(stage):
    await stage.type("/subscribe 稚内", "/settings")
    await stage.tap("早期注意情報")
    await early_warning(stage, "中高高")
    await early_warning(stage, "中", hazard=Hazard.SNOW)
    await stage.type("/now")
    await stage.tap("詳しく")
    await early_warning(stage, "", reason=Reason.FELL)
    await stage.type("/history")


async def alarms_in_a_region(stage):
    stage.jma.tables()
    await stage.issue("VPWW55", {WAKKANAI: [], SARUFUTSU.code: []})
    await stage.type("/subscribe 宗谷地方")
    await bulletin(stage, Phenomenon.RAINBAND, (WAKKANAI, SARUFUTSU.code))
    await early_warning(stage, "高中", (WAKKANAI, SARUFUTSU.code))
    await stage.type("/now 宗谷地方", "/history 宗谷地方")

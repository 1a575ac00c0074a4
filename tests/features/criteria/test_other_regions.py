"""What-ifs and remembered figures against shapes of criteria that the bundled towns lack. The sheet is synthetic."""

import pytest

from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.language.test_questions import failures

SNOW, WIND, WAVE = "降雪の深さ", "平均風速", "有義波高"
CELLS = {
    (Hazard.SNOW, Level.ADVISORY): [[SNOW, "平地", "12時間降雪の深さ5cm"], [SNOW, "山地", "12時間降雪の深さ10cm"]],
    (Hazard.SNOW, Level.WARNING): [
        [SNOW, "平地", "6時間降雪の深さ30cmまたは12時間降雪の深さ40cm"],
        [SNOW, "山地", "12時間降雪の深さ20cm"],
    ],
    (Hazard.WIND, Level.ADVISORY): [[WIND, "陸上", "4~9月 12m/s 10~3月 15m/s"], [WIND, "海上", "15m/s"]],
    (Hazard.WAVE, Level.ADVISORY): [[WAVE, "東京湾", "1.5m"], [WAVE, "相模湾", "2.5m"]],
    (Hazard.WAVE, Level.WARNING): [[WAVE, "東京湾", "3.0m"], [WAVE, "相模湾", "5.0m"]],
}


@pytest.mark.parametrize(
    "case",
    [
        ("平地で12時間に3cm、山地で6時間に25cm降ったら", "平地 あと2cm 山地:大雪警報 に到達", "参考"),
        ("平地で6時間に29cm降ったら大雪警報?", "平地 大雪警報 あと1cm", "あと11cm"),
        ("東京湾で波2m、相模湾で波4m", "東京湾 あと1m 相模湾 あと1m", r"警報の基準\S{0,12}に到達"),
        ("9月から10月に風速13m/sだと", "9月に に到達 10月に あと2m/s", ""),
        ("最低気温が氷点下3〜5度だと", "-3℃の場合 -5℃の場合 低温注意報 に到達", ""),
        ("最低気温がひょうてんか3〜5度だと", "-3℃の場合 -5℃の場合 低温注意報 に到達", ""),
        ("山地で12時間に25cm、そのあと12時間に5cm降ったら", "山地:大雪警報 に到達", ""),
        ("山地で5日に25cm降ったら", "山地:大雪警報 に到達", "120時間"),
        ("風速10m、11m、12m、13m、14m、15m、25mだと", "15m/sの場合 6通りまで", ""),
        ("相模湾の波浪警報は3mですよね?", "❌ 相模湾で5m", "⭕"),
        ("波浪警報は3mですよね?", "東京湾で3m 相模湾は5m", "⭕"),
        ("強風注意報は10月は陸上12m/sですよね?", "❌ 15m/s", "⭕"),
        ("強風注意報は8月は陸上12m/sですよね?", "⭕ 12m/s", "❌"),
        ("12m/sが暴風警報、20m/sが強風注意報で合ってる?", "❌ ❌", "⭕"),
        ("濃霧注意報は100m以上で合ってる?", "100m以下", "⭕"),
        ("暴風警報は20m/sではないですよね?", "20m/s以上", "⭕"),
    ],
)
async def test_each_figure_is_judged_where_and_when_it_is_said_to_be(counter, case):
    (counter.criteria_dir / "town.txt").write_text(sheets.text(code="2222100", name="架空市", cells=CELLS), "utf-8")
    await counter.ask("/reload")
    question, says, never = case
    assert await failures(counter, [(f"架空市 {question}", says, never)]) == []

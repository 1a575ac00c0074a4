"""A synthetic database and criteria file as release 1.0 wrote them. Later releases must open them unedited."""

import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from criteria.hazards import Hazard, Level
from criteria.reading import read_file
from tests.counter import Counter
from tests.fakes.jma import WAKKANAI
from tests.world import START

FOLDER = Path(__file__).parents[1] / "fixtures/format-1"


@pytest.fixture
async def old(tmp_path):
    counter = Counter(shutil.copytree(FOLDER, tmp_path / "data"), START + timedelta(minutes=13))
    yield counter
    await counter.app.close()


def test_the_criteria_file_opens():
    (sheet,) = read_file(FOLDER / "criteria/own.json")
    assert [rule.condition.value for rule in sheet.criterion(Hazard.WIND, Level.ADVISORY).rules] == [14, 15]


async def test_its_sheets_annexes_settings_and_history_are_all_there(old):
    old.jma.fail("")
    assert "陸上 14m/s以上" in await old.ask("稚内の強風注意報")
    assert "合成川 12.5〜13.1" in await old.ask("猿払の大雨警報")
    listing = await old.ask("/subscriptions")
    assert all(part in listing for part in ("・稚内市", "・猿払村", "雷を除く", "見通し: 注意報級から"))
    history = await old.ask("/history")
    assert all(part in history for part in ("暴風警報", "合成川", "沼川 西の風 15.0m/s", "大雪 警報級", "確認できず"))


async def test_the_chat_hears_its_waiting_letter_and_a_lift_and_nothing_twice(old):
    old.jma.issue("VPWW58", {WAKKANAI: []})
    heard = await old.poll()
    assert [line for line in heard.splitlines() if "【" in line] == ["⬜ 稚内市 暴風警報 解除【気象庁発表】"]
    assert "未送信のお知らせ" in heard

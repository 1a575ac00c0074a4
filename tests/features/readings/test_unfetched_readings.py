"""Past readings of a town that nobody follows: 欠測 is only what JMA itself lacks."""

import asyncio

import pytest

from bot.feeds.amedas.parsing import readings as amedas
from criteria.history import DAY, HOUR, STEP
from tests.fakes.http import Response
from tests.world import START

STATIONS = ("11001", "11016", "11061", "11121")
MIDNIGHT = START - 4 * HOUR
WEATHER = {"precipitation24h": 72, "precipitation3h": 9, "precipitation1h": 3, "precipitation10m": 0.5, "temp": -2}


@pytest.fixture
def rainy(counter):
    for station in STATIONS:
        counter.jma.past(station, START - 3 * DAY, START - STEP, lambda _: WEATHER)
    return counter


async def test_a_days_rain_takes_one_request_for_each_station(rainy):
    reply = await rainy.ask("稚内の昨日の雨量は?")
    assert reply.count(" 72mm") == len(rainy.jma.asked_for("/point/")) == len(STATIONS)
    assert "※" not in reply


async def test_a_day_without_its_own_sum_is_added_up_from_its_hours(rainy):
    rainy.jma.past("11016", MIDNIGHT - DAY, MIDNIGHT, lambda _: {"precipitation1h": 2})
    assert "・稚内 48mm\n" in await rainy.ask("稚内の昨日の雨量は?")


@pytest.mark.parametrize(
    ("question", "slow", "answer"),
    [
        ("稚内の昨日の雨量は?", "/point/", " 72mm"),
        ("稚内の昨日の最低気温は?", "/point/", "最低-2.0℃("),
        ("稚内の昨日の雨量は?", "/map/202612210350", " 72mm"),
    ],
)
async def test_what_is_slow_is_said_to_be_coming_and_comes(rainy, monkeypatch, question, slow, answer):
    fetch, released = rainy.app.client.fetch, asyncio.Event()

    async def held_up(url, **how):
        if slow in url:
            await released.wait()
        return await fetch(url, **how)

    with monkeypatch.context() as patch:
        patch.setattr(rainy.app.client, "fetch", held_up)
        patch.setattr(f"bot.polling.on_demand._PATIENCE_{'SECONDS' if '/map/' in slow else 'FOR_THE_PAST'}", 0)
        await rainy.say(rainy.app.conversation, question)
    released.set()
    reply = await rainy.read()
    assert "・稚内 取得中" in reply and "もう一度聞いてください" in reply
    assert "欠測" not in reply and "記録" not in reply
    rainy.jma.requests.clear()
    reply = await rainy.ask(question)
    assert answer in reply and "取得中" not in reply
    assert rainy.jma.asked_for(slow) == []


@pytest.mark.parametrize("answer", [Response(503), Response(200, b"<html>")])
async def test_a_failure_is_said_and_asking_again_tries_again(rainy, answer):
    rainy.jma.fail(amedas.point_url("11016", MIDNIGHT), answer)
    reply = await rainy.ask("稚内の昨日の雨量は?")
    assert "・稚内 不明(取得できません)" in reply and "・沼川 72mm" in reply and "欠測" not in reply
    rainy.jma.mend()
    assert "・稚内 72mm" in await rainy.ask("稚内の昨日の雨量は?")


async def test_what_jma_lacks_is_missing_and_what_is_too_old_to_keep_is_not(rainy):
    rainy.jma.past("11016", MIDNIGHT - DAY, MIDNIGHT, lambda _: {"temp": 1})
    assert "・稚内 欠測のため不明" in await rainy.ask("稚内の昨日の雨量は?")
    reply = await rainy.ask("稚内の12月1日の雨量は?")
    assert "保存期間より前" in reply and "欠測" not in reply
    assert "※記録は12/1" in reply

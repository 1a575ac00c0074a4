"""Seeded storms behind feeds with holes, stops, outages and suspensions. Nothing may be called calm that was not."""

import asyncio
import random
import re
from bisect import bisect_right
from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.own_rules.findings import Occasion
from bot.own_rules.meaning import Bulletined
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level
from criteria.truth import Truth
from tests.counter import Counter
from tests.fakes.bulletins import tornado_xml
from tests.fakes.feeds import TimelyJma
from tests.fakes.jma import WAKKANAI, river_xml, warning_xml
from tests.own_rules.builders import put_rule, warned
from tests.simulated_time import in_turn
from tests.world import MINUTE, START

OFFICE = "011000"
A_POLL_OR_TWO = 3 * MINUTE  # what is said between two polls may be this far behind
TIMES = [START + count * 17 * MINUTE for count in range(1, 25)]
# Each rule's test, and what in the true weather meets it.
RULES = {
    "暴風": (warned(WAKKANAI, Hazard.WIND), {"gale"}),
    "強風": (warned(WAKKANAI, Hazard.WIND, level=Level.ADVISORY), {"gale", "wind"}),
    "警報": (warned(WAKKANAI), {"gale", "river"}),
    "竜巻": (Bulletined(phenomena=(Phenomenon.TORNADO,), places=warned(WAKKANAI).places), {"tornado"}),
}
# What a reply may say, and what in the true weather makes that false.
CALM = {
    "発表中の警報・注意報はありません": {"gale", "wind", "river"},
    "(?m)^警報は出ていません": {"gale", "river"},
    "河川以外の警報": {"gale"},
    "竜巻注意情報は出ていません": {"tornado"},
}
QUESTIONS = ["/now 稚内", "稚内に警報出てる?", "稚内に竜巻注意情報は出てる?", "/rules"]


@pytest.fixture(autouse=True)
def without_threads(monkeypatch):
    monkeypatch.setattr(asyncio, "to_thread", in_turn)


class Weather(Counter):
    def __init__(self, folder, seed):
        super().__init__(folder)
        self.dice, self.jma = random.Random(seed), TimelyJma(self.clock)
        self.times, self.states, self.tornadoes = [START], [frozenset()], []

    def truth(self, at):
        tornado = {"tornado"} if any(start <= at < end for start, end in self.tornadoes) else set()
        return self.states[bisect_right(self.times, at) - 1] | tornado

    def has_stood(self, at):
        return self.truth(at).intersection(*(self.truth(at - A_POLL_OR_TWO * part / 6) for part in range(1, 7)))

    def change(self):
        now, state, what = self.clock.now(), self.states[-1], self.dice.choice(["wind", "wind", "river", "tornado"])
        if what == "wind":
            name, codes = self.dice.choice([(None, []), (None, []), ("wind", ["15"]), ("gale", ["05"])])
            state = state - {"wind", "gale"} | {name} - {None}
            self.jma.issue("VPWW58", {WAKKANAI: codes})
            url = self.jma.publish("VPWW58", OFFICE, warning_xml(now, {WAKKANAI: codes}))
        elif what == "river":
            state ^= {"river"}
            url = self.jma.publish("VXKO50", OFFICE, river_xml(now, "30" if "river" in state else "10", [WAKKANAI]))
        else:
            self.tornadoes.append((now, now + 60 * MINUTE))
            url = self.jma.publish("VPHW51", OFFICE, tornado_xml(now))
        self.times.append(now)
        self.states.append(state)
        if self.dice.random() < 0.2:
            self.jma.fail(url)

    def pass_time(self, minutes, passing):
        for _ in range(minutes):
            passing(timedelta(seconds=20))
            if self.dice.random() < 0.12:
                self.change()
            passing(timedelta(seconds=40))
        self.jma.issue("VPWW61", {"4740000": []})  # or the map would seem to have stopped

    async def step(self):
        dice, how = self.dice, self.dice.choice(["run"] * 5 + ["stop", "suspend", "break", "mend", "mend"])
        if how == "break":
            self.jma.fail(dice.choice(["", MAP_URL, FEED_URL, LONG_FEED_URL]))
        elif how == "mend":
            self.jma.mend()
        elif how == "suspend":
            self.pass_time(dice.choice([4, 8, 30]), self.clock.suspend)
            await self.check_answers(self.has_stood(self.clock.now()))
        elif how == "stop":
            await self.app.close()
            self.pass_time(dice.choice([4, 8, 30]), self.clock.advance)
            self.open()
        self.pass_time(1, self.clock.advance)
        self.check(await self.poll(), self.has_stood(self.clock.now()))
        if how != "run" or dice.random() < 0.3:
            await self.check_answers(self.truth(self.clock.now()))

    async def check_answers(self, truth):
        for question in QUESTIONS:
            self.check(await self.ask(question), truth)

    def check(self, said, truth):
        for pattern, against in CALM.items():
            assert not (truth & against and re.search(pattern, said)), (self.clock.now(), truth, said)
        for name, (_, against) in RULES.items():
            assert not (truth & against and re.search(f"(?<!定時){name} に該当しません(?!.*現在)", said)), said


@pytest.mark.parametrize("seed", range(10))
async def test_nothing_says_calm_or_not_met_while_the_true_weather_says_otherwise(tmp_path, seed, monkeypatch):
    weather = Weather(tmp_path, seed)
    monkeypatch.setattr("bot.features.now.handlers.chart_of", lambda _: None)
    await weather.app.close()
    weather.open()
    await weather.ask("/subscribe 稚内")
    await weather.poll()
    for name, (test, _) in RULES.items():
        put_rule(weather.app, weather.asker.chat, test, name)
        put_rule(weather.app, weather.asker.chat, test, f"定時{name}", times=tuple(at.time() for at in TIMES))
    await weather.poll()
    for _ in range(50):
        await weather.step()
    weather.jma.mend()
    for _ in range(66):  # until the long feed has been rewritten
        weather.clock.advance(MINUTE)
        weather.jma.issue("VPWW61", {"4740000": []})
        await weather.poll()

    now = weather.clock.now()
    events = weather.app.store.own_rules.events(weather.asker.chat, START, now)
    for event in events:
        at, against = event.finding.at, RULES[event.name.removeprefix("定時")][1]
        truth = weather.truth(at) if event.occasion is Occasion.AT_ITS_TIME else weather.has_stood(at)
        assert not (truth & against and event.finding.truth is Truth.NOT_MET), event
    for name, (_, against) in RULES.items():
        was_ever_met = any(weather.truth(at) & against for at in weather.times)
        assert any(event.name == name and event.finding.truth is Truth.MET for event in events) is was_ever_met
    assert not re.search("確認できていません|取得できていません", await weather.ask("稚内に警報出てる?"))
    await weather.app.close()

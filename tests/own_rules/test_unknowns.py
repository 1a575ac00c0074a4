"""No answer rests on what is unknown: whatever the gaps hid, a met or a not met stands."""

import random
from collections import Counter
from datetime import time

from bot.own_rules.facts import ForeseenStep
from bot.own_rules.figures import latest_figure
from bot.own_rules.judging import judge
from bot.own_rules.meaning import AsAt, AtLeast, DailyStart, Either, Every, Foresight, Lasted, ManualStart, Not
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import HOUR, STEP, History, Reading
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.own_rules.builders import foreseen, reached, warned, with_
from tests.own_rules.test_conditions import TWO_GAUGES
from tests.own_rules.timeline import Timeline
from tests.world import START

HAZARDS = (Hazard.WIND, Hazard.WAVE, Hazard.FLOOD)
HOURS = range(-5, 1)
AGES = range(36)
LEAVES = [
    warned("a", Hazard.WIND),
    with_(warned("b"), but=(Hazard.WAVE,)),
    with_(warned("a", Hazard.WIND), zone="海上"),
    with_(warned("b", Hazard.FLOOD), river="甲川"),
    foreseen("a", Foresight.OUTLOOK, Hazard.WIND, days=(0,)),
    with_(reached("s", Quantity.WIND, 10), gauges=TWO_GAUGES),
    with_(reached("s", Quantity.WIND, 10), gauges=TWO_GAUGES, comparison=Comparison.BELOW, is_go_ahead=True),
    with_(reached("t", Quantity.WIND, 10), directions=(16,)),
    with_(reached("s", Quantity.RAIN_SPELL, 6), start=DailyStart(at=time(0))),
    with_(reached("t", Quantity.RAIN_SPELL, 4), start=ManualStart(since=START - 3 * HOUR), comparison=Comparison.BELOW),
]


class Weather(Timeline):
    """The seed makes what is seen, and `hidden` what is in its gaps. With no `hidden`, they stay gaps."""

    def __init__(self, seed, hidden=None):
        super().__init__()
        self._seen, self._hidden = random.Random(seed), hidden
        for area in "ab":
            for hazard in HAZARDS:
                self._issue(area, hazard)
        self._histories = {station: History(dict(self._readings()).get) for station in "st"}
        starts = (START + 5 * HOUR * number for number in range(4))
        levels = [Level.NONE, Level.NONE, Level.NONE, Level.WARNING]
        self.foresee("a", Hazard.WIND, *(ForeseenStep(at, at + 5 * HOUR, self._one_of(levels)) for at in starts))

    def _one_of(self, values, usual=None, lost=0.15):
        value = self._seen.choice(values) if usual is None or self._seen.random() < 0.1 else usual
        if self._seen.random() > lost:
            return value
        return self._hidden.choice(values) if self._hidden else None

    def _issue(self, area, hazard):
        usual = self._seen.random() < 0.5
        for hour in HOURS:
            hours = START + HOUR * hour, START + HOUR * (hour + 1)
            is_in_force, zone = self._one_of([True, False], usual), self._one_of(["陸上", "海上"])
            if is_in_force is None:
                self.outage(area, *hours, hazards=[hazard])
            elif is_in_force:
                self.warn(area, hazard, Level.WARNING, *hours, river="甲川" if hazard is Hazard.FLOOD else "")
            if zone:
                self.zone(area, hazard, Level.WARNING, {zone: Level.WARNING}, *hours)

    def _readings(self):
        """The latest reading of each hour is never lost alone, since the one before would rightly stand in for it."""
        usual = self._seen.choice([3, 12])
        for age in AGES:
            lost = 0.1 if age % 6 else 0
            values = {
                Quantity.WIND: self._one_of([3, 12], usual, lost),
                Quantity.WIND_DIRECTION: self._one_of([8, 16], 16),
                Quantity.RAIN_10M: self._one_of([0, 0, 0.5]),
            }
            known = {what: value for what, value in values.items() if value is not None}
            yield START - STEP * age, Reading(START - STEP * age, known)

    def figure(self, station, what, counting, at):
        history = self._histories[station]
        if counting:  # the hourly sum only says that the gauge is alive, and is too low to bridge a gap
            alive = {Quantity.RAIN_1H: 0}
            sums = History(
                lambda at: (found := history.reading_at(at)) and Reading(at, found.values | alive, frozenset(alive))
            )
            return latest_figure(sums, what, at, counting)
        return latest_figure(history, what, at, counting)


def some_test(chance, depth=3):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(LEAVES)
    inner = tuple(some_test(chance, depth - 1) for _ in range(3))
    return chance.choice(
        [
            Every(tests=inner[:2]),
            Either(tests=inner[:2]),
            AtLeast(count=2, tests=inner),
            Not(test=inner[0]),
            Lasted(test=inner[0], minutes=60),
            AsAt(test=inner[0], at=time(3)),
        ]
    )


def test_what_the_gaps_hid_never_turns_an_answer_round():
    answers = Counter()
    for seed in range(40):
        chance = random.Random(seed)
        seen, wholes = Weather(seed), [Weather(seed, chance) for _ in range(3)]
        for test in (some_test(chance) for _ in range(15)):
            truth = judge(test, seen, START).truth
            answers[truth] += 1
            if truth is not Truth.UNKNOWN:
                assert {judge(test, whole, START).truth for whole in wholes} == {truth}, (seed, test)
    assert min(answers[truth] for truth in Truth) > 60

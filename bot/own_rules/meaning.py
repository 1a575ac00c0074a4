"""What a rule means. It is stored in this form, so a later reader of sentences cannot change a rule that is set."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time
from enum import StrEnum
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from bot.watch.status import Phenomenon
from criteria.conditions import Comparison, Frozen, Season
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity

MOST_RULES = 30  # for one chat
MOST_NAME_LENGTH = 30
MOST_TEXT_LENGTH = 1000  # a rule as it is said back is longer than people write it
MOST_OUTCOME_LENGTH = 40
MOST_RUNGS = 10  # in one rule, with those of its later checks
MOST_DEPTH = 5  # of and, or and named rules within one another
MOST_TESTS = 24  # in one rung, with those of the rules that it names


class Where(Frozen):
    name: str  # a town or a region
    areas: tuple[str, ...]


class Gauge(Frozen):
    """An AMeDAS station."""

    id: str
    name: str


class Warned(Frozen):
    """A warning of one of the hazards, at this level or higher, is in force in any of the places."""

    kind: Literal["warned"] = "warned"
    hazards: tuple[Hazard, ...]  # none means any
    level: Level
    places: tuple[Where, ...]
    but: tuple[Hazard, ...] = ()  # left out of "any": 警報(波浪・高潮を除く)
    zone: str = ""  # only where it is in force for this zone: 宗谷海峡
    river: str = ""  # only this river's forecast


class Foresight(StrEnum):
    HIGH_CHANCE = "high_chance"  # 早期注意情報 of 高
    ANY_CHANCE = "any_chance"  # of 中 or 高
    OUTLOOK = "outlook"  # 時系列情報


class Foreseen(Frozen):
    """JMA expects one of the hazards to reach this level in any of the places. kijun forecasts nothing itself."""

    kind: Literal["foreseen"] = "foreseen"
    by: Foresight
    hazards: tuple[Hazard, ...]  # none means any
    level: Level = Level.WARNING  # 早期注意情報 knows no other
    places: tuple[Where, ...]
    days: tuple[int, ...] = ()  # 0 is today and 1 tomorrow; none means all that JMA speaks of


class Lifted(Frozen):
    """The warnings of its test have been in force since midnight, and none is any more. It is a rule's whole test."""

    kind: Literal["lifted"] = "lifted"
    test: "Test"  # a Warned, or an Either of them


class Bulletined(Frozen):
    """One of these 気象防災速報 holds in any of the places."""

    kind: Literal["bulletined"] = "bulletined"
    phenomena: tuple[Phenomenon, ...]
    places: tuple[Where, ...]


class Reset(Frozen):
    """A spell's total starts again after so many hours in a row, each with no more than so much."""

    hours: int = 6
    at_most: float = 0


class DailyStart(Frozen):
    """A total runs from the last time that the clock showed this: 21時からの降雪, or from 0時 for 日雨量."""

    at: time


class ManualStart(Frozen):
    """A total runs from when an admin last started it again, as after ploughing."""

    since: datetime | None = None  # None until the rule is set, which starts it


Counting = Reset | DailyStart | ManualStart  # when a spell's total starts again


class Reached(Frozen):
    """A figure passes its limit at any of the gauges, or for a go-ahead at all of them."""

    kind: Literal["reached"] = "reached"
    what: Quantity
    comparison: Comparison
    limit: float
    gauges: tuple[Gauge, ...]
    town: Where | None = None  # whose gauges they are, unless they were named
    reset: Reset | None = None  # for a spell
    start: DailyStart | ManualStart | None = None  # for a spell, in place of a reset
    directions: tuple[int, ...] = ()  # for wind: only from these, numbered as in AMeDAS
    is_go_ahead: bool = False  # being met means that it is calm enough: 風速8m未満なら出漁, 視程1km以上なら出港

    @property
    def counting(self) -> Counting | None:
        return self.start or self.reset


class InSeason(Frozen):
    kind: Literal["in_season"] = "in_season"
    season: Season


class Holidays(StrEnum):
    """What a 祝日 counts as."""

    AS_ANY_DAY = "as_any_day"
    LEFT_OUT = "left_out"  # 平日, 登校日
    ADDED = "added"  # 土日祝


class OnWeekdays(Frozen):
    kind: Literal["on_weekdays"] = "on_weekdays"
    days: tuple[int, ...]  # Monday is 0
    holidays: Holidays = Holidays.AS_ANY_DAY


class Named(Frozen):
    """Another of the chat's rules. Its condition is copied here, and renewed when that rule is replaced."""

    kind: Literal["named"] = "named"
    name: str
    test: "Test"


class Every(Frozen):
    kind: Literal["every"] = "every"
    tests: tuple["Test", ...]


class Either(Frozen):
    kind: Literal["either"] = "either"
    tests: tuple["Test", ...]


class AtLeast(Frozen):
    """So many of the tests are met: more than one, and fewer than all."""

    kind: Literal["at_least"] = "at_least"
    count: int
    tests: tuple["Test", ...]


class Not(Frozen):
    """Its test is known not to be met. What is unknown stays unknown."""

    kind: Literal["not"] = "not"
    test: "Test"


class Lasted(Frozen):
    """Its test has been met without a break for so long."""

    kind: Literal["lasted"] = "lasted"
    test: "Test"
    minutes: int


class AsAt(Frozen):
    """Its test was met when the clock last showed this time: 前日までの連続雨量 is as at 0時."""

    kind: Literal["as_at"] = "as_at"
    test: "Test"
    at: time


Wrapping = Lifted | Named | Not | Lasted | AsAt  # each has one `test` within it
Joining = Every | Either | AtLeast  # each has several `tests`
OfPlaces = Warned | Bulletined | Foreseen
_OfWeather = OfPlaces | Reached
Test = Annotated[_OfWeather | InSeason | OnWeekdays | Wrapping | Joining, Field(discriminator="kind")]


class Window(Frozen):
    """Hours of each day, which may pass midnight. Once met within it, a rule stays met until it closes."""

    opens: time
    closes: time


class Rung(Frozen):
    """A condition, and what the town does when it is met."""

    test: Test
    outcome: str = ""  # in the town's own words; only ever shown


class Stage(Frozen):
    """A later check of the same day. It speaks only if the checks before it have left the day open."""

    at: time
    rungs: tuple[Rung, ...]  # of those that are met, the last counts
    otherwise: str = ""  # the outcome if none is


class OwnRule(Frozen):
    """A chat's rule. With neither times nor a window it is judged all the time. All times are JST."""

    name: str
    text: str  # as it was typed; only ever shown
    test: Test | None  # None for a daily report of the situation
    outcome: str = ""  # of `test`, in the town's own words
    higher: tuple[Rung, ...] = ()  # the rest of a ladder, upwards. It stands on the highest rung that is met
    otherwise: str = ""  # the outcome if none is met
    later: tuple[Stage, ...] = ()  # in order of time, after its only one of `times`
    times: tuple[time, ...] = ()  # it reports at each, yes or no, and is silent between them
    window: Window | None = None
    season: Season | None = None  # outside it, and on other days than these, it is neither judged nor reported
    weekdays: tuple[int, ...] = ()
    holidays: Holidays = Holidays.AS_ANY_DAY
    breaks: Season | None = None  # dates that are left out each year: 年末年始
    places: tuple[Where, ...] = ()  # of a daily report

    @property
    def rungs(self) -> tuple[Rung, ...]:
        """Returns its ladder, lowest first. Most rules have one rung, and a daily report has none."""
        return (Rung(test=self.test, outcome=self.outcome), *self.higher) if self.test else ()

    @property
    def any_rung(self) -> Test | None:
        """Returns the test that is met whenever the rule stands on some rung."""
        return Either(tests=tuple(rung.test for rung in self.rungs)) if self.higher else self.test

    @property
    def all_rungs(self) -> list[Rung]:
        """Returns the rungs of its ladder and then those of its later checks."""
        return [*self.rungs, *(rung for stage in self.later for rung in stage.rungs)]

    @property
    def all_times(self) -> list[time]:
        return sorted({*self.times, *(stage.at for stage in self.later)})

    def with_tests(self, changed: Callable[[Test], Test]) -> "OwnRule":
        """Returns the rule with each rung's test replaced."""

        def of(rungs: Iterable[Rung]) -> tuple[Rung, ...]:
            return tuple(rung.model_copy(update={"test": changed(rung.test)}) for rung in rungs)

        later = tuple(stage.model_copy(update={"rungs": of(stage.rungs)}) for stage in self.later)
        test = changed(self.test) if self.test else None
        return self.model_copy(update={"test": test, "higher": of(self.higher), "later": later})


class Needs(NamedTuple):
    """What must be watched for a rule to be judged."""

    areas: frozenset[str]
    stations: frozenset[str]


def tests_in(test: Test | None) -> Iterator[Test]:
    """Yields the test and all those within it."""
    if test is None:
        return
    yield test
    if isinstance(test, Wrapping):
        yield from tests_in(test.test)
    elif isinstance(test, Joining):
        for inner in test.tests:
            yield from tests_in(inner)


def tests_of(rule: OwnRule) -> Iterator[Test]:
    """Yields every test in every rung of a rule."""
    yield from tests_in(rule.test)
    if rule.higher or rule.later:
        for rung in rule.all_rungs[1:]:
            yield from tests_in(rung.test)


def depth_of(test: Test | None) -> int:
    """Returns the depth that `MOST_DEPTH` limits."""
    if isinstance(test, Named):
        return 1 + depth_of(test.test)
    if isinstance(test, Wrapping):
        return depth_of(test.test)
    return 1 + max(map(depth_of, test.tests)) if isinstance(test, Joining) else 0


def size_of(test: Test | None) -> int:
    """Returns the number that `MOST_TESTS` limits."""
    return sum(not isinstance(part, Wrapping | Joining) for part in tests_in(test))


def areas_of(places: Iterable[Where]) -> list[str]:
    return list(dict.fromkeys(area for place in places for area in place.areas))


def needs_of(rule: OwnRule) -> Needs:
    places = list(rule.places)
    stations: set[str] = set()
    for test in tests_of(rule):
        if isinstance(test, OfPlaces):
            places.extend(test.places)
        elif isinstance(test, Reached):
            stations.update(gauge.id for gauge in test.gauges)
    return Needs(frozenset(area for place in places for area in place.areas), frozenset(stations))


def has_go_ahead(test: Test | None) -> bool:
    """Says whether being met means that it is calm enough: by a cap on a figure, or by nothing but negations."""
    has_calm = has_danger = False
    for part, is_negated in _weather_in(test, is_negated=False):
        is_a_cap = isinstance(part, Reached) and part.is_go_ahead
        if is_a_cap and not is_negated:
            return True
        has_calm, has_danger = has_calm or is_a_cap != is_negated, has_danger or is_a_cap == is_negated
    return has_calm and not has_danger


def _weather_in(test: Test | None, *, is_negated: bool) -> Iterator[tuple[_OfWeather, bool]]:
    if isinstance(test, _OfWeather):
        yield test, is_negated
    elif isinstance(test, Wrapping):
        yield from _weather_in(test.test, is_negated=is_negated != (test.kind == "not"))
    elif isinstance(test, Joining):
        for inner in test.tests:
            yield from _weather_in(inner, is_negated=is_negated)

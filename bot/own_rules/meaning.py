"""What a rule means. It is stored in this form, so a later reader of sentences cannot change a rule that is set."""

from collections.abc import Iterator
from datetime import time
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from bot.watch.status import Phenomenon
from criteria.conditions import Comparison, Frozen, Season
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity

MOST_RULES = 30  # for one chat
MOST_NAME_LENGTH = 30
MOST_TEXT_LENGTH = 300
MOST_DEPTH = 5  # of and, or and named rules within one another
MOST_TESTS = 24  # in one rule, with those of the rules that it names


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


class Reached(Frozen):
    """A figure passes its limit at any of the gauges, or for a go-ahead at all of them."""

    kind: Literal["reached"] = "reached"
    what: Quantity
    comparison: Comparison
    limit: float
    gauges: tuple[Gauge, ...]
    town: Where | None = None  # whose gauges they are, unless they were named
    reset: Reset | None = None  # for a spell
    is_go_ahead: bool = False  # being met means that it is calm enough: 風速8m未満なら出漁, 視程1km以上なら出港


class InSeason(Frozen):
    kind: Literal["in_season"] = "in_season"
    season: Season


class OnWeekdays(Frozen):
    kind: Literal["on_weekdays"] = "on_weekdays"
    days: tuple[int, ...]  # Monday is 0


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


Test = Annotated[
    Warned | Lifted | Bulletined | Reached | InSeason | OnWeekdays | Named | Every | Either, Field(discriminator="kind")
]


class Window(Frozen):
    """Hours of each day, which may pass midnight. Once met within it, a rule stays met until it closes."""

    opens: time
    closes: time


class OwnRule(Frozen):
    """A chat's rule. With neither times nor a window it is judged all the time. All times are JST."""

    name: str
    text: str  # as it was typed; only ever shown
    test: Test | None  # None for a daily report of the situation
    times: tuple[time, ...] = ()  # it reports at each, yes or no, and is silent between them
    window: Window | None = None
    season: Season | None = None  # outside it, and on other days than these, it is neither judged nor reported
    weekdays: tuple[int, ...] = ()
    places: tuple[Where, ...] = ()  # of a daily report


class Needs(NamedTuple):
    """What must be watched for a rule to be judged."""

    areas: frozenset[str]
    stations: frozenset[str]


def tests_in(test: Test | None) -> Iterator[Test]:
    """Yields the test and all those within it."""
    if test is None:
        return
    yield test
    if isinstance(test, Named | Lifted):
        yield from tests_in(test.test)
    elif isinstance(test, Every | Either):
        for inner in test.tests:
            yield from tests_in(inner)


def depth_of(test: Test | None) -> int:
    """Returns the depth that `MOST_DEPTH` limits."""
    if isinstance(test, Named):
        return 1 + depth_of(test.test)
    return 1 + max(map(depth_of, test.tests)) if isinstance(test, Every | Either) else 0


def size_of(test: Test | None) -> int:
    """Returns the number that `MOST_TESTS` limits."""
    return sum(not isinstance(part, Named | Lifted | Every | Either) for part in tests_in(test))


def needs_of(rule: OwnRule) -> Needs:
    places = list(rule.places)
    stations: set[str] = set()
    for test in tests_in(rule.test):
        if isinstance(test, Warned | Bulletined):
            places.extend(test.places)
        elif isinstance(test, Reached):
            stations.update(gauge.id for gauge in test.gauges)
    return Needs(frozenset(area for place in places for area in place.areas), frozenset(stations))


def has_go_ahead(test: Test | None) -> bool:
    return any(isinstance(part, Reached) and part.is_go_ahead for part in tests_in(test))

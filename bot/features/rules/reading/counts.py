"""So many of a list, of the hazards, of the towns or of the stations."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations

from bot.features.rules.reading.conjunctions import combined
from bot.features.rules.reading.outcomes import Why
from bot.features.rules.reading.places import NamedSite, gauges
from bot.features.rules.reading.tokens import Token
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.own_rules.meaning import (
    AtLeast,
    Either,
    Every,
    Gauge,
    Joining,
    Named,
    OfPlaces,
    Reached,
    Test,
    Warned,
    Where,
    Wrapping,
    tests_in,
)
from criteria.hazards import SHEET_HAZARDS

_IN_WORDS = {"二": 2, "三": 3, "四": 4, "複数": 2}


def count_in(word: Token) -> int | None:
    """Returns how many are asked for, or None for all."""
    written = re.search(rf"\d+|{'|'.join(_IN_WORDS)}", word.text)
    return (_IN_WORDS.get(written[0]) or int(written[0]) or -1) if written else None


def each_hazard(test: Warned) -> list[Test]:
    """Returns a test for each kind of warning of which this may be."""
    hazards = [h for h in test.hazards or SHEET_HAZARDS if h not in test.but and h.levels[-1] >= test.level]
    kinds = dict.fromkeys(tuple(kin for kin in hazard.kin if kin in hazards) for hazard in hazards)
    return [test.model_copy(update={"hazards": kind, "but": ()}) for kind in kinds]


def counted(tests: Sequence[Test], word: Token, words: str) -> Test:
    """Returns the test that so many are met. 暴風 has 暴風雪 within it, and nothing else may count twice."""
    apart = [test for test in dict.fromkeys(tests) if not any(_is_within(test, other) for other in tests)]
    count = count_in(word) or len(apart)
    if not 0 < count <= len(apart) or any(_overlap(*pair) for pair in combinations(apart, 2)):
        raise declined(Why.COUNT, words)
    if count in (1, len(apart)):
        return combined(Either if count == 1 else Every, apart)
    return AtLeast(count=count, tests=tuple(apart))


def _is_within(test: Test, other: Test) -> bool:
    if not isinstance(test, Warned) or not isinstance(other, Warned) or len(test.hazards) != 1 or test == other:
        return False
    return other == test.model_copy(update={"hazards": test.hazards[0].kin})


def _overlap(first: Test, second: Test) -> bool:
    """Says whether one warning, or one reading, would meet both."""
    if isinstance(first, Reached) and isinstance(second, Reached):
        is_alike = (first.what, first.limit, first.comparison) == (second.what, second.limit, second.comparison)
        return is_alike and first.directions == second.directions and not set(first.gauges).isdisjoint(second.gauges)
    if not isinstance(first, Warned) or not isinstance(second, Warned):
        return False
    share_a_hazard = not set(first.hazards or SHEET_HAZARDS).isdisjoint(second.hazards or SHEET_HAZARDS)
    return share_a_hazard and (first.places, first.zone, first.river) == (second.places, second.zone, second.river)


def spread(test: Test, word: Token, words: str, draft: Worksheet) -> Test:
    """Returns the test that it is met in so many of its towns, or at so many of its stations."""
    leaves = [part for part in tests_in(test) if isinstance(part, Named) or not isinstance(part, Wrapping | Joining)]
    figures = [leaf for leaf in leaves if isinstance(leaf, Reached)]
    if isinstance(test, Reached) and test.is_go_ahead and count_in(word) is None:  # which is of all of them anyway
        return test
    places = {
        leaf.places if isinstance(leaf, OfPlaces) else (leaf.town,) if isinstance(leaf, Reached) else (None,)
        for leaf in leaves
    }
    is_of_gauges = word.label == "GAUGES" or (figures and (word.label == "EITHER" or places == {(None,)}))
    if is_of_gauges and len(figures) == len(leaves) and len({leaf.gauges for leaf in figures}) == 1:
        return counted([_at_gauge(test, gauge) for gauge in figures[0].gauges], word, words)
    named = [place for place in next(iter(places)) if place]
    towns = list(dict.fromkeys(town for place in named for town in draft.vocabulary.towns_in(place)))
    is_of_a_towns_parts = "全域" in word.text and (figures or any(len(town.areas) > 1 for town in towns))
    if (
        is_of_gauges
        or len(places) > 1
        or not towns
        or is_of_a_towns_parts
        or (len(towns) == 1 and "全域" not in word.text)
    ):
        raise declined(Why.COUNT, words)
    return counted([_in_town(test, town, draft) for town in towns], word, words)


def _in_town(test: Test, town: Where, draft: Worksheet) -> Test:
    if isinstance(test, Reached):
        measuring, where = gauges((NamedSite(town),), test.what, draft)
        return test.model_copy(update={"gauges": measuring, "town": where})
    if isinstance(test, OfPlaces):
        return test.model_copy(update={"places": (town,)})
    return _with_parts(test, lambda part: _in_town(part, town, draft))


def _at_gauge(test: Test, gauge: Gauge) -> Test:
    if isinstance(test, Reached):
        return test.model_copy(update={"gauges": (gauge,), "town": None})
    return _with_parts(test, lambda part: _at_gauge(part, gauge))


def _with_parts(test: Test, changed: Callable[[Test], Test]) -> Test:
    if isinstance(test, Joining):
        return test.model_copy(update={"tests": tuple(map(changed, test.tests))})
    return test.model_copy(update={"test": changed(test.test)}) if isinstance(test, Wrapping) else test

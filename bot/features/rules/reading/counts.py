"""So many of a list, of the hazards, of the towns or of the stations."""

from collections.abc import Callable, Sequence
from itertools import combinations

from bot.features.rules.reading.conjunctions import combined
from bot.features.rules.reading.outcomes import Ambiguity, Why
from bot.features.rules.reading.places import NamedSite, gauges
from bot.features.rules.reading.tokens import Token, count_in
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined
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
    if isinstance(test, Reached) and test.is_go_ahead and count_in(word) is None:  # which is of all of them anyway
        return test
    leaves = [part for part in tests_in(test) if isinstance(part, Named) or not isinstance(part, Wrapping | Joining)]
    copies: Sequence[Test]
    if word.label == "GAUGES" or any(_is_by_gauge(leaf, word) for leaf in leaves):
        own = {leaf.gauges if isinstance(leaf, Reached) else () for leaf in leaves}
        copies = [_at_gauge(test, gauge) for gauge in own.pop()] if len(own) == 1 else []
    else:
        copies = [_in_town(test, town, draft) for town in _towns_of(leaves, word, draft)]
    if len(copies) < (1 if word.text == "全域" else 2):
        raise declined(Why.COUNT, words)
    if word.text == "全域" and len(copies) > 1:
        _ask_how_widely(word, "観測所" if isinstance(leaves[0], Reached) else "市町村", draft)
        return test
    return counted(copies, word, words)


def _ask_how_widely(word: Token, unit: str, draft: Worksheet) -> None:
    """Asks about 全域, which is written both for all of an area and for anywhere in it."""
    link = "" if draft.text.endswith("の", 0, word.start) else "の"
    ways = (f"すべての{unit}", "どこか")
    draft.ask(Ambiguity.EXTENT, word.text, [(way, [Edit.of(word, link + way)]) for way in ways])


def _is_by_gauge(leaf: Test, word: Token) -> bool:
    return isinstance(leaf, Reached) and (leaf.town is None or word.label == "EITHER" or "全域" in word.text)


def _towns_of(leaves: Sequence[Test], word: Token, draft: Worksheet) -> list[Where]:
    """Returns the towns that all share, or none if they differ, or if 全域 is of one that JMA divides."""
    places = {
        leaf.places if isinstance(leaf, OfPlaces) else (leaf.town,) if isinstance(leaf, Reached) and leaf.town else ()
        for leaf in leaves
    }
    towns = [town for place in places.pop() for town in draft.vocabulary.towns_in(place)] if len(places) == 1 else []
    return [] if "全域" in word.text and any(len(town.areas) > 1 for town in towns) else list(dict.fromkeys(towns))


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

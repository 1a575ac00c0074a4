"""Which of two rungs is the graver, by their conditions or by the words of their outcomes."""

import re
from collections.abc import Sequence
from functools import cmp_to_key
from itertools import combinations, pairwise

from bot.features.rules.reading.tokens import WORDS, plain
from bot.language.numerals import whole_number
from bot.own_rules.meaning import (
    Either,
    Every,
    Foreseen,
    Foresight,
    Lasted,
    Named,
    Not,
    OfPlaces,
    Reached,
    Rung,
    Test,
    Warned,
    has_go_ahead,
    tests_in,
)


def in_order(rungs: Sequence[Rung]) -> list[Rung] | None:
    """Returns the rungs with the gravest last, or None unless each is plainly above the one before."""
    for order in (rungs, rungs[::-1], sorted(rungs, key=cmp_to_key(_rise))[::-1]):
        if all(_rise(*pair) > 0 for pair in pairwise(order)) and not is_upside_down(order):
            return list(order)
    return None


def is_upside_down(rungs: Sequence[Rung]) -> bool:
    """Says whether some rung is plainly below one before it."""
    return any(_rise(*pair) < 0 for pair in combinations(rungs, 2))


def makes_an_exception(rungs: Sequence[Rung]) -> bool:
    """Says whether a narrower condition has the milder outcome: 警報で休校、波浪警報なら通常登校."""
    return any(
        _by_strictness(one.test, other.test) * _by_words(one.outcome, other.outcome) < 0
        for one, other in combinations(rungs, 2)
        if not has_go_ahead(one.test)
    )


def places_of(test: Test) -> set[str]:
    """Returns the towns that a test is judged in, or the stations that it names."""
    found: set[str] = set()
    for part in tests_in(test):
        if isinstance(part, OfPlaces):
            found.update(place.name for place in part.places)
        elif isinstance(part, Reached):
            found.update(part.town.name.split("、") if part.town else (gauge.id for gauge in part.gauges))
    return found


def _rise(lower: Rung, upper: Rung) -> int:
    """Returns 1 if the second is plainly the graver, -1 if the first is, and 0 if nothing shows it."""
    if has_go_ahead(lower.test) != has_go_ahead(upper.test):
        return 0
    by_words, by_level = _by_words(lower.outcome, upper.outcome), _by_level(lower.test, upper.test)
    by_outcome = by_words or _by_number(lower.outcome, upper.outcome)
    if by_strictness := _by_strictness(lower.test, upper.test):
        is_only_narrower = isinstance(lower.test, Warned) and isinstance(upper.test, Warned) and not by_level
        return 0 if is_only_narrower and not by_outcome else by_strictness
    return 0 if by_words * by_level < 0 else by_words or by_level or by_outcome or _by_limits(lower.test, upper.test)


def _sign(lower: float, upper: float) -> int:
    return (upper > lower) - (upper < lower)


def _by_strictness(lower: Test, upper: Test) -> int:
    return implies(upper, lower) - implies(lower, upper)


def implies(strict: Test, loose: Test) -> bool:
    """Says whether the second is plainly met whenever the first is."""
    if isinstance(strict, Named):
        return strict == loose or implies(strict.test, loose)
    if isinstance(strict, Either):
        return all(implies(part, loose) for part in strict.tests)
    if isinstance(loose, Every):
        return all(implies(strict, part) for part in loose.tests)
    if isinstance(loose, Either) and any(implies(strict, part) for part in loose.tests):
        return True
    if isinstance(strict, Every):
        return any(implies(part, loose) for part in strict.tests)
    return strict == loose or _goes_further(strict, loose)


def _goes_further(strict: Test, loose: Test) -> bool:
    if isinstance(strict, Foreseen) and isinstance(loose, Foreseen):
        is_likelier = (strict.by, loose.by) == (
            Foresight.HIGH_CHANCE,
            Foresight.ANY_CHANCE,
        ) or strict.level > loose.level
        return is_likelier and strict.model_copy(update={"by": loose.by, "level": loose.level}) == loose
    if isinstance(strict, Lasted):
        is_longer = not isinstance(loose, Lasted) or strict.minutes >= loose.minutes
        return is_longer and implies(strict.test, loose.test if isinstance(loose, Lasted) else loose)
    return _is_higher(strict, loose)


def _is_higher(strict: Test, loose: Test) -> bool:
    if isinstance(strict, Warned) and isinstance(loose, Warned):
        is_among = not loose.hazards or (bool(strict.hazards) and set(strict.hazards) <= set(loose.hazards))
        is_alike = strict.model_copy(update={"hazards": loose.hazards, "level": loose.level}) == loose
        return is_among and is_alike and strict.level >= loose.level
    if isinstance(strict, Reached) and isinstance(loose, Reached):
        is_alike = strict.model_copy(update={"limit": loose.limit, "comparison": loose.comparison}) == loose
        way = 1 if loose.comparison.upward else -1
        return (
            is_alike and strict.comparison.upward == loose.comparison.upward and _sign(loose.limit, strict.limit) == way
        )
    return False


def _by_level(lower: Test, upper: Test) -> int:
    """Compares the warnings of two tests of the same places."""
    parts = [list(tests_in(test)) for test in (lower, upper)]
    first, second = ([part.level for part in own if isinstance(part, Warned)] for own in parts)
    is_negated = any(isinstance(part, Not) for own in parts for part in own)
    named = [{part.zone + part.river for part in own if isinstance(part, Warned)} - {""} for own in parts]
    if all(named) and named[0] != named[1]:
        return 0
    if not first or not second or is_negated or places_of(lower) != places_of(upper):
        return 0
    return _sign(min(first), min(second))


def _by_limits(lower: Test, upper: Test) -> int:
    """Compares the figures that two tests both set a limit on, if all go the same way."""
    first, second = ([part for part in tests_in(test) if isinstance(part, Reached)] for test in (lower, upper))
    ways = {_by_strictness(one, other) for one in first for other in second} - {0}
    return ways.pop() if len(ways) == 1 else 0


def _by_words(lower: str, upper: str) -> int:
    for scale in (WORDS.of_staff, WORDS.of_a_school):
        first, second = (_rank(outcome, scale) for outcome in (lower, upper))
        if first and second and first != second:
            return _sign(first, second)
    return 0


def _rank(outcome: str, scale: re.Pattern[str]) -> int:
    return max((found.lastindex or 0 for found in scale.finditer(outcome)), default=0)


def _by_number(lower: str, upper: str) -> int:
    first, second = (WORDS.step_number.search(plain(outcome)) for outcome in (lower, upper))
    return _sign(whole_number(first[0]), whole_number(second[0])) if first and second else 0

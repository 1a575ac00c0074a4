"""Three-valued logic, against trying every way in which the unknown could turn out."""

import itertools
import random
from datetime import datetime
from typing import NamedTuple

import pytest

from criteria.conditions import Comparison
from criteria.history import JST, Measurement
from criteria.truth import Truth, all_of, any_of, at_least, compare

NOW = datetime(2026, 12, 21, 6, 0, tzinfo=JST)
OUTCOMES = {Truth.MET: (True,), Truth.NOT_MET: (False,), Truth.UNKNOWN: (True, False)}


class Part(NamedTuple):
    number: int
    truth: Truth


def agreed(outcomes):
    distinct = set(outcomes)
    return Truth.of(distinct.pop() if len(distinct) == 1 else None)


def by_trying_all(count, truths):
    return agreed(sum(world) >= count for world in itertools.product(*(OUTCOMES[truth] for truth in truths)))


def random_parts(seed):
    chance = random.Random(seed)
    for _ in range(300):
        yield [Part(number, chance.choice(list(Truth))) for number in range(chance.randint(1, 7))]


def test_a_count_is_unknown_only_if_the_unknown_parts_could_turn_it():
    for parts in random_parts(1):
        for count in range(1, len(parts) + 1):
            assert at_least(count, parts)[0] is by_trying_all(count, [part.truth for part in parts])
        assert (any_of(parts), all_of(parts)) == (at_least(1, parts), at_least(len(parts), parts))


def test_the_deciding_parts_suffice_whatever_the_others_are_and_keep_their_order():
    for parts in random_parts(2):
        for count in range(1, len(parts) + 1):
            truth, deciding = at_least(count, parts)
            assert deciding == sorted(deciding)
            assert {part.truth for part in deciding} == {truth}
            assert by_trying_all(count, [part.truth if part in deciding else Truth.UNKNOWN for part in parts]) is truth


def test_nothing_to_go_by_is_neither_calm_nor_met():
    assert any_of([]) == all_of([]) == (Truth.UNKNOWN, [])


@pytest.mark.parametrize("comparison", Comparison)
@pytest.mark.parametrize(("higher", "lower"), [(True, False), (False, True), (True, True)])
def test_a_figure_with_gaps_decides_only_what_every_possible_value_would(comparison, higher, lower):
    for value in range(7, 14):
        possible = range(0 if lower else value, 21 if higher else value + 1)
        outcomes = (compare(Measurement(real, NOW), comparison, 10) is Truth.MET for real in possible)
        assert compare(Measurement(value, NOW, higher, lower), comparison, 10) is agreed(outcomes)

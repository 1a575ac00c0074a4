"""A question's figures, judged by the walk that judges a station's readings."""

import pytest

from bot.features.criteria.facts.what_if.supposed import Supposed
from bot.language.request import UNSAID, Supposition
from criteria.bundled import bundled_sheets
from criteria.conditions import AnyOf, Comparison, HeavySnow, Threshold
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.sheet import Cell, CellState
from criteria.truth import Truth

WAKKANAI = bundled_sheets()["0121400"]
CELL = WAKKANAI.criterion(Hazard.WET_SNOW, Level.ADVISORY).cells[0]


def snowing(sheet, *falls):
    return Supposed(sheet, [Supposition(Quantity.SNOWFALL, depth, hours) for depth, hours in falls], UNSAID)


@pytest.mark.parametrize(
    ("depth", "whole", "partly_read"), [(5, Truth.NOT_MET, Truth.UNKNOWN), (99, Truth.MET, Truth.MET)]
)
def test_snow_does_not_fall_short_of_a_criterion_that_was_partly_read(depth, whole, partly_read):
    advisory = WAKKANAI.criterion(Hazard.SNOW, Level.ADVISORY)
    damaged = advisory.model_copy(update={"cells": (*advisory.cells, Cell(state=CellState.FAULTY))})
    sheets = (WAKKANAI, WAKKANAI.model_copy(update={"criteria": (damaged,)}))
    truths = [snowing(sheet, (depth, 12)).judge(HeavySnow(level=Level.ADVISORY), CELL).truth for sheet in sheets]
    assert truths == [whole, partly_read]


def test_the_nearest_alternative_is_the_one_with_the_least_share_still_to_go():
    limits = {Quantity.SNOWFALL_6H: 30, Quantity.SNOWFALL_12H: 50}
    parts = (Threshold(quantity=fall, comparison=Comparison.AT_LEAST, value=limit) for fall, limit in limits.items())
    verdict = snowing(WAKKANAI, (20, 6), (38, 12)).judge(AnyOf(conditions=tuple(parts)), CELL)
    assert (verdict.truth, [check.margin for check in verdict.checks]) == (Truth.NOT_MET, [12])

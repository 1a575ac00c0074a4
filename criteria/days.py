"""What is worth keeping of a station's day. As at JMA, a day's readings are those from 00:10 to 24:00 JST."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from criteria import spans
from criteria.history import DAY, STEP, History, Measurement, start_of
from criteria.quantities import Quantity, Statistic


class Aggregate(NamedTuple):
    """A quantity's total or peak over some span of time."""

    quantity: Quantity
    statistic: Statistic

    @property
    def name(self) -> str:
        return self.quantity.statistics[self.statistic]


AGGREGATES = tuple(Aggregate(quantity, statistic) for quantity in Quantity for statistic in quantity.statistics)
TOTAL_RAIN = Aggregate(Quantity.RAIN, Statistic.TOTAL)
GREATEST_WIND = Aggregate(Quantity.WIND, Statistic.HIGHEST)


@dataclass(frozen=True)
class Totals:
    """The totals and peaks of which anything is known. Each says itself whether it has gaps.

    A peak is of the ten-minute readings, so JMA's own, which is of every minute, can go further.
    """

    figures: Mapping[Aggregate, Measurement] = field(default_factory=dict)
    wind_direction: int | None = None  # of the greatest wind


def span_of(day: date) -> tuple[datetime, datetime]:
    return start_of(day), start_of(day + DAY)


def totals_of(history: History, start: datetime, end: datetime) -> Totals:
    """Returns the totals and peaks of the readings after `start`, up to and with `end`."""

    def figure_of(quantity: Quantity, statistic: Statistic) -> Measurement | None:
        if statistic is Statistic.TOTAL:
            return spans.total(history, quantity, start, end)
        return spans.extreme(history, quantity, start + STEP, end, lowest=statistic is Statistic.LOWEST)

    figures = {aggregate: figure for aggregate in AGGREGATES if (figure := figure_of(*aggregate))}
    wind = figures.get(GREATEST_WIND)
    return Totals(figures, history.wind_direction(wind.at) if wind else None)


def fuller(first: Measurement | None, second: Measurement | None) -> Measurement | None:
    """Returns, of two accounts of the same figure, the one without gaps, or else the one that goes further."""

    def fullness(found: Measurement) -> tuple[bool, float]:
        return not found.has_gaps, -found.value if found.maybe_lower else found.value

    return max(filter(None, (first, second)), key=fullness, default=None)


def merged(first: Totals, second: Totals) -> Totals:
    """Makes one of two accounts of the same day."""
    figures = {
        aggregate: figure
        for aggregate in AGGREGATES
        if (figure := fuller(first.figures.get(aggregate), second.figures.get(aggregate)))
    }
    windier = first if figures.get(GREATEST_WIND) is first.figures.get(GREATEST_WIND) else second
    return Totals(figures, windier.wind_direction)

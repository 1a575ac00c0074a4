"""What the picture of /now shows, and how it is had drawn without holding anything up."""

import logging
from collections.abc import Iterator

from bot.features.now.facts.relevance import COMPOUND_HAZARDS
from bot.features.now.facts.situation import Situation
from bot.features.now.wording.drawing import Band, Chart, Graph, RainBars, draw
from bot.watch.assessment import Assessment
from bot.wording.phrases import issuance_name, stamp
from bot.wording.rainfall import main_sums
from bot.wording.station_figures import limit_text, station_name
from bot.worker import Worker, WorkerError
from criteria.hazards import Hazard
from criteria.history import DAY, HOUR, JST, STEP, on_the_hour
from criteria.measuring import measure
from criteria.quantities import Quantity

logger = logging.getLogger(__name__)

_MOST_GRAPHS, _MOST_BANDS, _MOST_WAITING = 3, 8, 8
_DEADLINE_SECONDS = 60
_PLOTTED_AS = {Quantity.MIN_TEMPERATURE: Quantity.TEMPERATURE, Quantity.MIN_HUMIDITY: Quantity.HUMIDITY}
_ALWAYS_SHOWN = (Hazard.RAIN, Hazard.WIND, Hazard.SNOW)


def chart_of(facts: Situation) -> Chart | None:
    """Returns what the picture shows, or None if there is nothing to draw."""
    graphs: dict[Quantity, Graph] = {}
    for quantity, graph in (drawn for assessment in facts.pictured for drawn in _graph(facts, assessment)):
        graphs.setdefault(quantity, graph)
    bands = sorted(_bands(facts), key=lambda band: -max(level or 0 for _, _, level in band.steps))
    rain = _rain(facts)
    if not graphs and not bands and not rain:
        return None
    in_force = [(issuance_name(status.issuance), status.level.value) for status in facts.town.in_force]
    return Chart(
        title=f"{facts.town.title}  {stamp(facts.now)}",
        in_force=in_force if facts.town.sure else None,
        graphs=list(graphs.values())[: _MOST_GRAPHS - bool(rain)],
        rain=rain,
        bands=bands[:_MOST_BANDS],
        outlook_issued=stamp(facts.outlook.issued) if facts.outlook else "",
    )


class Painter:
    def __init__(self) -> None:
        self._worker = Worker(deadline=_DEADLINE_SECONDS)
        self._waiting = 0

    async def paint(self, chart: Chart) -> bytes | None:
        if self._waiting >= _MOST_WAITING:
            return None
        self._waiting += 1
        try:
            return await self._worker.run(draw, chart, name=chart.title)
        except WorkerError as error:
            logger.error("cannot draw the picture: %s", error)
            return None
        finally:
            self._waiting -= 1


def _rain(facts: Situation) -> RainBars | None:
    """Returns a day's hourly rain, if rain matters.

    The hours are counted back from the latest reading, so that the last bar is the figure in the words.
    """
    rainfall = facts.rainfall
    if rainfall is None or not facts.rain_matters:
        return None
    station, history = rainfall.post.station, facts.history_of(rainfall.post.station.id)
    ends = [(rainfall.at - HOUR * age).astimezone(JST) for age in reversed(range(DAY // HOUR))]
    sums = [history.reported(Quantity.RAIN_1H, end) for end in ends]
    amounts = [total.value if total and (total.value or not total.maybe_higher) else None for total in sums]
    title = f"{station_name(station.name, rainfall.post.kilometres)}の1時間雨量(mm、灰色は不明)"
    return RainBars(title, main_sums(rainfall), ends, amounts)


def _graph(facts: Situation, best: Assessment) -> Iterator[tuple[Quantity, Graph]]:
    first = next((check for verdict in best.verdicts.values() for check in verdict.checks if check.measured), None)
    in_force = {status.hazard for status in facts.town.in_force}
    # A line would mislead where the figure is only one part of the criterion, unless the whole is met or in force.
    partial = best.hazard in COMPOUND_HAZARDS and best.hazard not in in_force and not best.level
    if first is None or first.quantity is Quantity.MEAN_TEMPERATURE or first.limit is None or partial:
        return
    quantity, history = _PLOTTED_AS.get(first.quantity, first.quantity), facts.history_of(best.post.station.id)
    step, end = (HOUR, on_the_hour(best.at)) if quantity.step == HOUR else (STEP, best.at)
    times = [(end - step * age).astimezone(JST) for age in range(DAY // step, -1, -1)]
    limits = {
        level.value: (
            check.limit,
            f"{level.term}の{'目安' if check.guided else '基準'} {limit_text(check).partition('[')[0]}",
        )
        for level, verdict in best.verdicts.items()
        for check in verdict.checks
        if check.quantity is first.quantity and check.limit is not None
    }
    station = station_name(best.post.station.name, best.post.kilometres)
    values = [measured.value if (measured := measure(history, quantity, at)) else None for at in times]
    yield (
        quantity,
        Graph(f"{best.hazard.term(best.level)}  {station}の{quantity.term}", quantity.unit, times, values, limits),
    )


def _bands(facts: Situation) -> Iterator[Band]:
    for series in facts.outlook.series if facts.outlook else ():
        steps = [
            (max(step.start, on_the_hour(facts.now)).astimezone(JST), step.end.astimezone(JST), step.level)
            for step in series.steps
            if step.end > facts.now
        ]
        if steps and (series.hazard in _ALWAYS_SHOWN or any(level for _, _, level in steps)):
            name = "風" if series.hazard is Hazard.WIND else series.hazard.term()
            classes = [(start, end, None if level is None else level.value) for start, end, level in steps]
            yield Band(f"{name} {series.zone}".strip(), classes)

"""What each figure of a question measures, and where."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from bot.language.data_files import QUANTITY_NAMES, Meanings, Wordings, beside
from bot.language.figures.locations import Location, where_of
from bot.language.figures.spotting import BELOW_ZERO, Figure
from bot.language.request import Supposition
from bot.language.times.lengths import Length, find_lengths
from criteria.hazards import WIND_HAZARDS, Hazard
from criteria.quantities import Quantity

_CUES = Meanings(
    beside(__file__, "measures.tsv"),
    lambda names: tuple(Quantity[each] for each in names.split()),
    after=QUANTITY_NAMES,
)
_WORDS = Wordings(beside(__file__, "measures.tsv"))
TEMPERATURES = (
    *(Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE, Quantity.MAX_TEMPERATURE),
    *(Quantity.MEAN_TEMPERATURE, Quantity.WATER_TEMPERATURE),
)
_SPEEDS = (Quantity.WIND, Quantity.GUST)
_SNOWS = (Quantity.SNOWFALL, Quantity.SNOW_DEPTH)
_WATERS = (Quantity.RAIN, Quantity.MELT, Quantity.RAIN_AND_MELT)
_HUMIDITIES = (Quantity.HUMIDITY, Quantity.MIN_HUMIDITY, Quantity.EFFECTIVE_HUMIDITY)
# For each unit, what it may measure and the factor to the sheets' unit. The first is assumed where nothing says.
_FACTORS: dict[str, dict[Quantity, float]] = {
    "m/s": dict.fromkeys(_SPEEDS, 1),
    "km/h": dict.fromkeys(_SPEEDS, 1 / 3.6),
    "kt": dict.fromkeys(_SPEEDS, 1852 / 3600),
    "hPa": {Quantity.PRESSURE: 1},
    "cm": {**dict.fromkeys(_SNOWS, 1), Quantity.WAVE: 0.01},
    "尺": dict.fromkeys(_SNOWS, 30.3),
    "ft": {Quantity.WAVE: 0.3048},
    "mm": dict.fromkeys(_WATERS, 1),
    "km": {Quantity.VISIBILITY: 1000, **dict.fromkeys(_SPEEDS, 1 / 3.6)},
    "m": {**dict.fromkeys((*_SPEEDS, Quantity.WAVE, Quantity.VISIBILITY), 1), **dict.fromkeys(_SNOWS, 100)},
    "℃": dict.fromkeys(TEMPERATURES, 1),
    "%": dict.fromkeys(_HUMIDITIES, 1),
    "割": dict.fromkeys(_HUMIDITIES, 10),
    "": dict.fromkeys(Quantity, 1),
}
# For choosing among the measures of one unit, as their bounds do: 雪で15m is a wind, and 100m a visibility.
_MOST_LIKELY = {Quantity.WIND: 99, Quantity.GUST: 99, Quantity.SNOW_DEPTH: 800}
_MOST_LIKELY_WAVE = 9  # metres; up to this, a figure that nothing explains may be a wave as well as a wind
_LEAST_LIKELY_VISIBILITY = 40
_OF_HAZARD = {
    **dict.fromkeys(WIND_HAZARDS, Quantity.WIND),
    **dict.fromkeys((Hazard.COLD, Hazard.FROST), Quantity.TEMPERATURE),
    **{Hazard.WAVE: Quantity.WAVE, Hazard.FOG: Quantity.VISIBILITY, Hazard.SNOW: Quantity.SNOWFALL},
    Hazard.DRY: Quantity.HUMIDITY,
}
_UP_TO = re.compile(r" ?(?:[~〜]|から|(?<=\d)[、か]) ?")
_BELOW_ZERO = re.compile(BELOW_ZERO)
_RANGE = re.compile(" ?(?:[~〜、-]|から|か|と|や)? ?")


class Said(NamedTuple):
    """A figure as it was understood, and where it stands in the question."""

    start: int
    end: int
    supposition: Supposition

    def meaning(self, supposition: Supposition) -> "Said":
        return Said(self.start, self.end, supposition)


class _Cue(NamedTuple):
    start: int
    measures: tuple[Quantity, ...]


def measured(
    text: str, figures: Sequence[Figure], hazards: Collection[Hazard], locations: Sequence[Location]
) -> list[Said]:
    """`text` has its places blanked out, so that the 波 of 丹波 is no cue. A figure of nothing known is left out."""
    cues = [_Cue(match.start(), measures) for match, measures in _CUES.found_in(text)]
    windows = list(find_lengths(text))
    found: list[Said] = []
    for index, figure in enumerate(figures):
        distance = figure.unit in ("m", "km") and _WORDS.no_weather_after.match(text, figure.end)
        if distance or _WORDS.no_weather_before.search(text, 0, figure.start):
            continue
        since = figures[index - 1].end if index else 0
        following = figures[index + 1] if index + 1 < len(figures) else None
        if following and not figure.unit and _RANGE.fullmatch(text, figure.end, following.start):
            figure, following = figure._replace(unit=following.unit), None  # 12〜13m
        likely = list(_likely(text, figure, cues, since, following))
        if found and found[-1].end == since and _UP_TO.fullmatch(text, since, figure.start):
            first = found[-1].supposition
            likely.insert(0, _Cue(since, (first.measure,)))
            if _BELOW_ZERO.match(text, found[-1].start) and figure.values[0] > -first.value:  # 氷点下3〜5度
                figure = figure._replace(values=(-figure.values[0],))
        figure = _with_unit_meant(text, figure)
        if figure.unit == "m" and any(0 <= figure.start - each.end <= 1 for each in windows):  # 12時間に0.5m
            likely.append(_Cue(figure.start, (Quantity.SNOWFALL,)))
        for measure in _measures(figure, likely, hazards):
            hours = _hours(windows, figure, since, following) if measure in (*_SNOWS, *_WATERS) else 0
            forecast = Hazard.AVALANCHE not in hazards and text.startswith(("の予", "の見込"), figure.end)
            if measure is Quantity.SNOW_DEPTH and (hours or forecast):  # 12時間で積雪30cm
                measure = Quantity.SNOWFALL
            where = where_of(figure, locations, since, last=not following)
            where = (found[-1].supposition.where if found else "") if where is None else where
            for value in figure.values:
                value = _converted(value, _FACTORS[figure.unit][measure])
                supposition = Supposition(measure, value if measure in TEMPERATURES else abs(value), hours, where)
                found.append(Said(figure.start, figure.end, supposition))
    return found


def _with_unit_meant(text: str, figure: Figure) -> Figure:
    """Millimetres of wind or waves are a slip for metres, and those of snow are its depth, not its water."""
    before = text[: figure.start]
    if figure.unit == "mm" and re.search("(?:風速?|波)[がは ]?$", before):
        return figure._replace(unit="m")
    if figure.unit == "mm" and re.search("(?<!融)雪[がは ]?$", before) and "雨" not in text:
        return figure._replace(unit="cm", values=tuple(each / 10 for each in figure.values))
    return figure


def _converted(value: float, factor: float) -> float:
    """To a tenth, unless that would round it up to a criterion: 19.96m/s is not 20."""
    tenths = round(float(value * factor), 1)
    return round(value * factor, 2) if factor == 1 or (tenths.is_integer() and tenths > value * factor) else tenths


def _likely(text: str, figure: Figure, cues: Sequence[_Cue], since: int, following: Figure | None) -> Iterator[_Cue]:
    """The cues, likeliest first."""
    near = [each for each in reversed(cues) if since <= each.start < figure.start]
    after = [each for each in cues if figure.end <= each.start < (following.start if following else len(text))]
    follows = _WORDS.cue_follows.match(text, figure.end)
    bound = [each for each in after[:1] if follows and each.start <= follows.end() + 2]
    # 25mの突風. But 瞬間で25mの風 is still a gust, and 積雪が50cm積もる a depth.
    if figure.unit in ("m", "m/s") and not (near and Quantity.GUST in near[0].measures):
        yield from (each for each in bound if not near or each.measures != (Quantity.SNOWFALL,))
    if "平均" not in text[since : figure.start] and figure.unit:  # 突風で風25m
        yield from (
            each for each in near[:2] if Quantity.GUST in each.measures and near[0].measures == (Quantity.WIND,)
        )
    yield from (*near, *bound)
    if not following:  # or they are its cues
        if figure.unit == "m" and figure.values[0] < _LEAST_LIKELY_VISIBILITY:  # 12m、雪で前が見えない
            after = [each for each in after if each.measures != (Quantity.VISIBILITY,)]
        yield from (each for each in after if figure.unit != "℃" or each.start <= figure.end + 2)
    # A second figure is of the same thing as the first, but a temperature after 水温 is the air's.
    yield from (
        each for each in reversed(cues) if each.start < since and Quantity.WATER_TEMPERATURE not in each.measures
    )


def _measures(figure: Figure, cues: Sequence[_Cue], hazards: Collection[Hazard]) -> list[Quantity]:
    factors = _FACTORS[figure.unit]
    possible = [each for each, factor in factors.items() if _can_happen(each, figure.values[0] * factor)]
    for cue in cues:
        if not cue.measures and figure.unit in ("m", "cm", ""):
            return []
        if fitting := [each for each in cue.measures if each in possible]:
            return fitting[:1]
    # In 「陸上15m、波4m」 the hazard is named for the other figure.
    too_high = figure.unit == "m" and figure.values[0] > _MOST_LIKELY_WAVE
    likely = [each for each in possible if not (each is Quantity.WAVE and too_high)]
    if named := [_OF_HAZARD[each] for each in hazards if _OF_HAZARD.get(each) in likely]:
        return named[:1]
    if not figure.unit:
        return []
    if figure.unit == "m" and not too_high:
        if not hazards:
            return [Quantity.WIND, Quantity.WAVE]
        return [Quantity.WIND] if Hazard.ICING in hazards else []
    return (possible or list(factors))[:1]


def _can_happen(measure: Quantity, value: float) -> bool:
    low, high = measure.bounds
    return low <= value <= _MOST_LIKELY.get(measure, high)


def _hours(windows: Sequence[Length], figure: Figure, since: int, following: Figure | None) -> float:
    before = [each for each in windows if since <= each.start < figure.start]
    after = [each for each in windows if each.start >= figure.end and not following]
    return before[-1].hours if before else after[0].hours if after else 0

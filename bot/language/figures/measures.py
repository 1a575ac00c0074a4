"""What each figure of a question measures, and where."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from bot.language.data_files import QUANTITY_NAMES, Meanings, Wordings, beside
from bot.language.figures.locations import Location, where_of
from bot.language.figures.spotting import Figure, is_below_zero_in_words
from bot.language.figures.windows import windows_in
from bot.language.request import Supposition
from bot.language.times.lengths import Length
from criteria.hazards import WIND_HAZARDS, Hazard
from criteria.quantities import Quantity

_CUES = Meanings(
    beside(__file__, "measures.tsv"),
    lambda names: tuple(Quantity[name] for name in names.split()),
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
# What a figure in each unit may measure. The first is assumed where nothing says.
_OF_UNIT: dict[str, tuple[Quantity, ...]] = {
    **dict.fromkeys(("m/s", "km/h", "kt"), _SPEEDS),
    **dict.fromkeys(("%", "割"), _HUMIDITIES),
    "hPa": (Quantity.PRESSURE,),
    "cm": (*_SNOWS, Quantity.WAVE),
    "尺": _SNOWS,
    "ft": (Quantity.WAVE,),
    "mm": _WATERS,
    "km": (Quantity.VISIBILITY, *_SPEEDS),
    "m": (*_SPEEDS, Quantity.WAVE, Quantity.VISIBILITY, *_SNOWS),
    "℃": TEMPERATURES,
    "": tuple(Quantity),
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
_RANGE = re.compile(" ?(?:[~〜、-]|から|か|と|や)? ?")


class Said(NamedTuple):
    """A figure as it was understood, and where it stands in the question."""

    start: int
    end: int
    supposition: Supposition

    def meaning(self, supposition: Supposition) -> "Said":
        return Said(self.start, self.end, supposition)


class _Cue(NamedTuple):
    """A word that says what a figure is of: 風, 積もる."""

    start: int
    measures: tuple[Quantity, ...]


class _Stretch(NamedTuple):
    """The part of a question that may speak of one figure."""

    since: int  # the end of the figure before
    until: int  # the start of the next
    is_last: bool


def measured(
    text: str, figures: Sequence[Figure], hazards: Collection[Hazard], locations: Sequence[Location]
) -> list[Said]:
    """Returns what each figure supposes, and leaves out one of nothing known.

    `text` has its places blanked out, so that the 波 of 丹波 is no cue.
    """
    cues = [_Cue(match.start(), measures) for match, measures in _CUES.found_in(text)]
    lengths = windows_in(text)
    found: list[Said] = []
    for figure, stretch in _in_stretches(text, figures):
        likely = list(_likely_cues(text, figure, cues, stretch))
        if found and found[-1].end == stretch.since and _UP_TO.fullmatch(text, stretch.since, figure.start):
            likely.insert(0, _Cue(stretch.since, (found[-1].supposition.measure,)))
            figure = _with_sign_of(found[-1], figure, text)
        figure = _with_unit_meant(text, figure)
        if figure.unit == "m" and any(0 <= figure.start - length.end <= 1 for length in lengths):  # 12時間に0.5m
            likely.append(_Cue(figure.start, (Quantity.SNOWFALL,)))
        where = where_of(figure, locations, stretch.since, last=stretch.is_last)
        if where is None:
            where = found[-1].supposition.where if found else ""
        for measure in _measures(figure, likely, hazards):
            hours = _hours(lengths, figure, stretch) if measure in (*_SNOWS, *_WATERS) else 0
            if measure is Quantity.SNOW_DEPTH and (hours or _is_forecast_snow(text, figure, hazards)):
                measure = Quantity.SNOWFALL  # 12時間で積雪30cm
            supposed = (Supposition(measure, value, hours, where) for value in _values(figure, measure))
            found += [Said(figure.start, figure.end, supposition) for supposition in supposed]
    return found


def _in_stretches(text: str, figures: Sequence[Figure]) -> Iterator[tuple[Figure, _Stretch]]:
    """Yields the figures that may be weather. The first of 12〜13m has the unit of the second, and its words too."""
    for index, figure in enumerate(figures):
        is_a_distance = figure.unit in ("m", "km") and _WORDS.no_weather_after.match(text, figure.end)
        if is_a_distance or _WORDS.no_weather_before.search(text, 0, figure.start):
            continue
        since = figures[index - 1].end if index else 0
        following = figures[index + 1] if index + 1 < len(figures) else None
        if following and not figure.unit and _RANGE.fullmatch(text, figure.end, following.start):
            figure, following = figure._replace(unit=following.unit), None
        yield figure, _Stretch(since, following.start if following else len(text), is_last=following is None)


def _with_sign_of(first: Said, last: Figure, text: str) -> Figure:
    """Returns the end of a range, below zero if the word before the range covers it: 氷点下3〜5度."""
    if is_below_zero_in_words(text, first.start) and last.values[0] > -first.supposition.value:
        return last._replace(values=(-last.values[0],))
    return last


def _with_unit_meant(text: str, figure: Figure) -> Figure:
    """Takes millimetres of wind or waves as a slip for metres, and those of snow as its depth, not its water."""
    before = text[: figure.start]
    if figure.unit == "mm" and re.search("(?:風速?|波)[がは ]?$", before):
        return figure._replace(unit="m")
    if figure.unit == "mm" and re.search("(?<!融)雪[がは ]?$", before) and "雨" not in text:
        return figure._replace(unit="cm", values=figure.converted_to("cm"))
    return figure


def _is_forecast_snow(text: str, figure: Figure, hazards: Collection[Hazard]) -> bool:
    return Hazard.AVALANCHE not in hazards and text.startswith(("の予", "の見込"), figure.end)


def _values(figure: Figure, measure: Quantity) -> list[float]:
    """Returns the figure in the measure's own unit. Only a temperature can be negative."""
    rounded = [_rounded(value) for value in figure.converted_to(measure.unit)]
    return rounded if measure in TEMPERATURES else [abs(value) for value in rounded]


def _rounded(value: float) -> float:
    """Rounds a long fraction to a tenth, unless that would round it up to a criterion: 19.96m/s is not 20."""
    tenths, hundredths = round(value, 1), round(value, 2)
    return hundredths if hundredths == value or (tenths % 1 == 0 and tenths > value) else tenths


def _likely_cues(text: str, figure: Figure, cues: Sequence[_Cue], stretch: _Stretch) -> Iterator[_Cue]:
    """Yields the cues that may say what the figure is of, likeliest first."""
    near = [cue for cue in reversed(cues) if stretch.since <= cue.start < figure.start]
    after = [cue for cue in cues if figure.end <= cue.start < stretch.until]
    follows = _WORDS.cue_follows.match(text, figure.end)
    bound = [cue for cue in after[:1] if follows and cue.start <= follows.end() + 2]
    yield from _cues_before_the_nearest(figure, near, bound, is_a_mean="平均" in text[stretch.since : figure.start])
    yield from (*near, *bound)
    if stretch.is_last:  # or they are the next figure's
        yield from (cue for cue in after if _may_follow(cue, figure))
    # A second figure is of the same thing as the first, but a temperature after 水温 is the air's.
    earlier = [cue for cue in reversed(cues) if cue.start < stretch.since]
    yield from (cue for cue in earlier if Quantity.WATER_TEMPERATURE not in cue.measures)


def _cues_before_the_nearest(
    figure: Figure, near: Sequence[_Cue], bound: Sequence[_Cue], *, is_a_mean: bool
) -> Iterator[_Cue]:
    """Yields the cues that say more than the one just before the figure. `bound` is one that is tied on after it."""
    # 25mの突風. But 瞬間で25mの風 is still a gust, and 積雪が50cm積もる a depth.
    if figure.unit in ("m", "m/s") and not (near and Quantity.GUST in near[0].measures):
        yield from (cue for cue in bound if not near or cue.measures != (Quantity.SNOWFALL,))
    if figure.unit and not is_a_mean and near and near[0].measures == (Quantity.WIND,):  # 突風で風25m
        yield from (cue for cue in near[:2] if Quantity.GUST in cue.measures)


def _may_follow(cue: _Cue, figure: Figure) -> bool:
    if figure.unit == "m" and figure.values[0] < _LEAST_LIKELY_VISIBILITY:  # 12m、雪で前が見えない
        return cue.measures != (Quantity.VISIBILITY,)
    return figure.unit != "℃" or cue.start <= figure.end + 2


def _measures(figure: Figure, cues: Sequence[_Cue], hazards: Collection[Hazard]) -> list[Quantity]:
    """Returns what the likeliest cue that fits the figure names, or else a guess."""
    possible = [measure for measure in _OF_UNIT[figure.unit] if _can_happen(measure, figure)]
    for cue in cues:
        if not cue.measures and figure.unit in ("m", "cm", ""):
            return []
        if fitting := [measure for measure in cue.measures if measure in possible]:
            return fitting[:1]
    return _guessed_measures(figure, possible, hazards)


def _guessed_measures(figure: Figure, possible: list[Quantity], hazards: Collection[Hazard]) -> list[Quantity]:
    """Goes by the hazards that are named, and then by the unit. A few metres may be a wind or a wave."""
    # In 「陸上15m、波4m」 the hazard is named for the other figure.
    too_high = figure.unit == "m" and figure.values[0] > _MOST_LIKELY_WAVE
    likely = [measure for measure in possible if not (measure is Quantity.WAVE and too_high)]
    if named := [_OF_HAZARD[hazard] for hazard in hazards if _OF_HAZARD.get(hazard) in likely]:
        return named[:1]
    if not figure.unit:
        return []
    if figure.unit == "m" and not too_high:
        if not hazards:
            return [Quantity.WIND, Quantity.WAVE]
        return [Quantity.WIND] if Hazard.ICING in hazards else []
    return (possible or list(_OF_UNIT[figure.unit]))[:1]


def _can_happen(measure: Quantity, figure: Figure) -> bool:
    low, high = measure.bounds
    return low <= figure.converted_to(measure.unit)[0] <= _MOST_LIKELY.get(measure, high)


def _hours(lengths: Sequence[Length], figure: Figure, stretch: _Stretch) -> float:
    """Returns the hours in which it falls, or 0 if they are not said."""
    if figure.is_per_hour:
        return 1
    before = [length for length in lengths if stretch.since <= length.start < figure.start]
    after = [length for length in lengths if length.start >= figure.end and stretch.is_last]
    return before[-1].hours if before else after[0].hours if after else 0

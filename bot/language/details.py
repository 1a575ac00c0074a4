"""What a question about the weather asks for: which measures, their total or extreme, and at which stations."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from bot.language.asked_period import period_in, todays_unless_past
from bot.language.data_files import QUANTITY_NAMES, Meanings, Wordings, beside
from bot.language.findings import Findings
from bot.language.request import Intent, Request
from bot.language.times.lengths import find_lengths
from bot.language.times.periods import Anchor, Period
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.hazards import Hazard
from criteria.quantities import Method, Quantity, Statistic

_WITH_DETAILS = (Intent.READING, Intent.MARGIN, Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK, Intent.UNSURE)
_NOT_MEANT = (Role.REJECTED, Role.EXCLUDED, Role.PLACE)

# What each of the dictionary's hazards is measured by.
MEASURES_OF = {
    Hazard.WIND: (Quantity.WIND,),
    Hazard.SNOWSTORM: (Quantity.WIND, Quantity.VISIBILITY),
    Hazard.SNOW: (Quantity.SNOW_DEPTH, Quantity.SNOWFALL),
    Hazard.AVALANCHE: (Quantity.SNOW_DEPTH, Quantity.SNOWFALL),
    Hazard.RAIN: (Quantity.RAIN,),
    Hazard.LANDSLIDE: (Quantity.RAIN,),
    Hazard.WAVE: (Quantity.WAVE,),
    Hazard.FOG: (Quantity.VISIBILITY,),
    Hazard.DRY: (Quantity.HUMIDITY,),
    **dict.fromkeys((Hazard.COLD, Hazard.FROST, Hazard.ICING, Hazard.WET_SNOW), (Quantity.TEMPERATURE,)),
}
_NARROWER = Meanings(beside(__file__, "details.tsv"), lambda name: Quantity[name], after=QUANTITY_NAMES)
_STATISTICS = Meanings(beside(__file__, "statistics.tsv"), lambda name: Statistic[name])
_WORDS = Wordings(beside(__file__, "details.tsv"))
_OF_TODAY = (Method.LOWEST_TODAY, Method.HIGHEST_TODAY)  # a question has a period of its own for its extreme
_LAST_HOUR = Period(Anchor.NOW, -1)


class _MeasureName(NamedTuple):
    """A measure, and where its name stands in the question."""

    start: int
    end: int
    measure: Quantity


def with_details(request: Request, findings: Findings) -> Request:
    if request.intent not in _WITH_DETAILS:
        return request
    text, period = findings.text, request.period
    statistic = next((statistic for _, statistic in _STATISTICS.found_in(text)), None)
    names = [_MeasureName(*match.span(), measure) for match, measure in _NARROWER.found_in(text)]
    if request.intent is Intent.READING:
        if statistic is Statistic.HIGHEST:
            names = [_with_its_window(name, text) for name in names]
        if sums := [name for name in names if name.measure.span]:
            period = period_in(_without(text, sums), ahead=False)  # the 3時間 of 最大3時間雨量 is no period
    period = todays_unless_past(period, text)
    if request.intent is Intent.READING:
        period = period or (_LAST_HOUR if _WORDS.changing.search(text) else None)
        if "最高" in text and "最低" in text:
            period, statistic = period or Period(Anchor.MIDNIGHT), None  # a plain stretch is told by both extremes
    stations = tuple(dict.fromkeys(place.station for place in findings.places if place.station))
    return replace(request, period=period, measures=_measures(names, findings), statistic=statistic, stations=stations)


def _with_its_window(name: _MeasureName, text: str) -> _MeasureName:
    """Joins the name of rain or snow to a length just before it, if stations report such a running sum."""
    for length in find_lengths(text):
        if length.end == name.start and (window := name.measure.windows.get(length.duration)):
            return _MeasureName(length.start, name.end, window)
    return name


def _without(text: str, names: Iterable[_MeasureName]) -> str:
    for start, end, _ in names:
        text = text[:start] + "#" * (end - start) + text[end:]
    return text


def _measures(names: list[_MeasureName], findings: Findings) -> tuple[Quantity, ...]:
    """Returns the measures in the order said. A hint, such as 何センチ, counts only where nothing is named."""
    words = [
        word
        for word in findings.words
        if word.word.hazards and word.role not in _NOT_MEANT
        if all(word.end <= name.start or word.start >= name.end for name in names)
    ]
    by_hazard = [
        _MeasureName(word.start, word.end, measure)
        for word in words
        if word.role is Role.HAZARD
        for measure in _measured_by(word.word.hazards, findings.text)
    ]
    said = [name.measure for name in sorted([*names, *by_hazard], key=lambda name: name.start)]
    measures = [measure.base if measure.method in _OF_TODAY else measure for measure in said]
    return tuple(dict.fromkeys(measures or _hinted(words, findings.text)))


def _hinted(hints: list[Segment], text: str) -> list[Quantity]:
    hinted = _measured_by([hint.word.hazards[0] for hint in hints], text)
    return hinted or ([Quantity.SNOWFALL, Quantity.RAIN] if _WORDS.falling.search(text) else [])


def _measured_by(hazards: Iterable[Hazard], text: str) -> list[Quantity]:
    """Returns what the hazards are measured by. Snow that is said to fall is snowfall first, and depth second."""
    measures = [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    if _WORDS.falling.search(text):
        measures.sort(key=lambda measure: measure is Quantity.SNOW_DEPTH)
    return measures

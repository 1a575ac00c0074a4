"""What a question about the weather asks for: which measures, their total or extreme, and at which stations."""

from collections.abc import Iterable
from dataclasses import replace

from bot.language.data_files import QUANTITY_NAMES, Meanings, Wordings, beside
from bot.language.findings import Findings
from bot.language.periods import Anchor, Period, todays_unless_past
from bot.language.request import Intent, Request
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.hazards import Hazard
from criteria.quantities import Form, Quantity, Statistic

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
_OF_TODAY = (Form.LOWEST_TODAY, Form.HIGHEST_TODAY)  # a question has a period of its own for its extreme
_LAST_HOUR = Period(Anchor.NOW, -1)


def with_details(request: Request, findings: Findings) -> Request:
    if request.intent not in _WITH_DETAILS:
        return request
    asks_for_change = request.intent is Intent.READING and _WORDS.changing.search(findings.text)
    period = todays_unless_past(request.period, findings.text) or (_LAST_HOUR if asks_for_change else None)
    statistics = [statistic for _, statistic in _STATISTICS.found_in(findings.text)]
    if request.intent is Intent.READING and "最高" in findings.text and "最低" in findings.text:
        period, statistics = period or Period(Anchor.MIDNIGHT), []  # a plain stretch is told by both extremes
    return replace(
        request,
        period=period,
        measures=_measures(findings),
        statistic=next(iter(statistics), None),
        stations=tuple(dict.fromkeys(each.station for each in findings.places if each.station)),
    )


def _measures(findings: Findings) -> tuple[Quantity, ...]:
    """In the order said. A hint, such as 何センチ, counts only where nothing is named."""
    words = [each for each in findings.words if each.word.hazards and each.role not in _NOT_MEANT]
    named: list[tuple[int, Quantity]] = []
    for match, measure in _NARROWER.found_in(findings.text):
        named.append((match.start(), measure.base if measure.form in _OF_TODAY else measure))
        words = [each for each in words if each.end <= match.start() or each.start >= match.end()]
    for word in words:
        if word.role is Role.HAZARD:
            named += [(word.start, measure) for measure in _measured_by(word.word.hazards, findings.text)]
    measures = [measure for _, measure in sorted(named, key=lambda each: each[0])]
    return tuple(dict.fromkeys(measures or _hinted(words, findings.text)))


def _hinted(hints: list[Segment], text: str) -> list[Quantity]:
    hinted = _measured_by([each.word.hazards[0] for each in hints], text)
    return hinted or ([Quantity.SNOWFALL, Quantity.RAIN] if _WORDS.falling.search(text) else [])


def _measured_by(hazards: Iterable[Hazard], text: str) -> list[Quantity]:
    """Snow that is said to fall is snowfall first, and depth second."""
    measures = [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    if _WORDS.falling.search(text):
        measures.sort(key=lambda measure: measure is Quantity.SNOW_DEPTH)
    return measures

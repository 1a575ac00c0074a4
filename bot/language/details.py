"""What a question about the weather asks for: which measures, their total or extreme, and at which stations."""

from collections.abc import Iterable
from dataclasses import replace

from bot.language.data_files import Meanings, Wordings, beside
from bot.language.findings import Findings
from bot.language.periods import Anchor, Period, todays_unless_past
from bot.language.request import Intent, Measure, Request, Statistic
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.hazards import Hazard

_WITH_DETAILS = (Intent.READING, Intent.MARGIN, Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK, Intent.UNSURE)
_NOT_MEANT = (Role.REJECTED, Role.EXCLUDED, Role.PLACE)

# What each of the dictionary's hazards is measured by.
MEASURES_OF = {
    Hazard.WIND: (Measure.WIND,),
    Hazard.SNOWSTORM: (Measure.WIND, Measure.VISIBILITY),
    Hazard.SNOW: (Measure.SNOW_DEPTH, Measure.SNOWFALL),
    Hazard.AVALANCHE: (Measure.SNOW_DEPTH, Measure.SNOWFALL),
    Hazard.RAIN: (Measure.RAIN,),
    Hazard.LANDSLIDE: (Measure.RAIN,),
    Hazard.WAVE: (Measure.WAVE,),
    Hazard.FOG: (Measure.VISIBILITY,),
    Hazard.DRY: (Measure.HUMIDITY,),
    **dict.fromkeys((Hazard.COLD, Hazard.FROST, Hazard.ICING, Hazard.WET_SNOW), (Measure.TEMPERATURE,)),
}
_NARROWER = Meanings(beside(__file__, "details.tsv"), lambda name: Measure[name])
_STATISTICS = Meanings(beside(__file__, "statistics.tsv"), lambda name: Statistic[name])
_WORDS = Wordings(beside(__file__, "details.tsv"))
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


def _measures(findings: Findings) -> tuple[Measure, ...]:
    """In the order said. A hint, such as 何センチ, counts only where nothing is named."""
    words = [each for each in findings.words if each.word.hazards and each.role not in _NOT_MEANT]
    named: list[tuple[int, Measure]] = []
    for match, measure in _NARROWER.found_in(findings.text):
        named.append((match.start(), measure))
        words = [each for each in words if each.end <= match.start() or each.start >= match.end()]
    for word in words:
        if word.role is Role.HAZARD:
            named += [(word.start, measure) for measure in _measured_by(word.word.hazards, findings.text)]
    measures = [measure for _, measure in sorted(named, key=lambda each: each[0])]
    return tuple(dict.fromkeys(measures or _hinted(words, findings.text)))


def _hinted(hints: list[Segment], text: str) -> list[Measure]:
    hinted = _measured_by([each.word.hazards[0] for each in hints], text)
    return hinted or ([Measure.SNOWFALL, Measure.RAIN] if _WORDS.falling.search(text) else [])


def _measured_by(hazards: Iterable[Hazard], text: str) -> list[Measure]:
    """Snow that is said to fall is snowfall first, and depth second."""
    measures = [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    if _WORDS.falling.search(text):
        measures.sort(key=lambda measure: measure is Measure.SNOW_DEPTH)
    return measures

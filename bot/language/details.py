"""What a question about the weather asks for: which measures, their total or extreme, and at which stations."""

from collections.abc import Iterable
from dataclasses import replace

from bot.language.findings import Findings
from bot.language.lazy_regex import one_of, which
from bot.language.periods import Anchor, Period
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
# Wordings, as folded, that say more than their hazard does. Each takes the place of the words that it overlaps.
_NARROWER = {
    "(?:最大)?(?:瞬間|しゅんかん)(?:最大)?(?:風速|ふうそく)|(?<!この)瞬間|突風": Measure.GUST,
    "実[効行]湿度|じっこうしつど": Measure.EFFECTIVE_HUMIDITY,
    "降雪|こうせつ|新雪": Measure.SNOWFALL,
    "積[雪説]|せきせつ|雪の深さ": Measure.SNOW_DEPTH,
    "水温": Measure.WATER_TEMPERATURE,
    "気圧": Measure.PRESSURE,
    "気温|氷点下|真冬日": Measure.TEMPERATURE,
    "風向|平均(?!気温|湿度)": Measure.WIND,
    "見通し(?=.{0,4}(?:何|なん)(?:m|め|きろ))": Measure.VISIBILITY,
}
_STATISTICS = {
    "最低|最小|最少|冷え込|(?:まで|番|ばん)(?:下が|冷え)|(?:一番|いちばん|最も).{0,4}(?:低|寒|弱|悪)": Statistic.LOWEST,
    "最大|最高|最深|最強|ぴーく|まっくす|max|まで上が|一番|いちばん|最も": Statistic.HIGHEST,
    "合計|累[計積加]|積算|総[雨降]|とーたる|全部で|合わせて": Statistic.TOTAL,
}
_NARROWER_WORDS, _STATISTIC_WORDS = one_of(_NARROWER), one_of(_STATISTICS)
_FALLING = one_of(["降[っりる]|ふっ[たて]|積もった|つもった"])
_CHANGING = one_of(
    ["さっき(?:より|と比)|先ほどより|(?:[強弱]く|ひどく)なって|[強弱]まって|(?:増え|減っ|[上下]がっ)て[るいきま]"]
)
_LAST_HOUR = Period(Anchor.NOW, -1)


def with_details(request: Request, findings: Findings) -> Request:
    if request.intent not in _WITH_DETAILS:
        return request
    statistic = _STATISTIC_WORDS.search(findings.text)
    asks_for_change = request.intent is Intent.READING and _CHANGING.search(findings.text)
    return replace(
        request,
        period=request.period or (_LAST_HOUR if asks_for_change else None),
        measures=_measures(findings),
        statistic=list(_STATISTICS.values())[which(statistic)] if statistic else None,
        stations=tuple(dict.fromkeys(each.station for each in findings.places if each.station)),
    )


def _measures(findings: Findings) -> tuple[Measure, ...]:
    """In the order said. A hint, such as 何センチ, counts only where nothing is named."""
    words = [each for each in findings.words if each.word.hazards and each.role not in _NOT_MEANT]
    named: list[tuple[int, Measure]] = []
    for match in _NARROWER_WORDS.finditer(findings.text):
        named.append((match.start(), list(_NARROWER.values())[which(match)]))
        words = [each for each in words if each.end <= match.start() or each.start >= match.end()]
    for word in words:
        if word.role is Role.HAZARD:
            named += [(word.start, measure) for measure in _measured_by(word.word.hazards, findings.text)]
    measures = [measure for _, measure in sorted(named, key=lambda each: each[0])]
    return tuple(dict.fromkeys(measures or _hinted(words, findings.text)))


def _hinted(hints: list[Segment], text: str) -> list[Measure]:
    hinted = _measured_by([each.word.hazards[0] for each in hints], text)
    return hinted or ([Measure.SNOWFALL, Measure.RAIN] if _FALLING.search(text) else [])


def _measured_by(hazards: Iterable[Hazard], text: str) -> list[Measure]:
    """Snow that is said to fall is snowfall first, and depth second."""
    measures = [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    if _FALLING.search(text):
        measures.sort(key=lambda measure: measure is Measure.SNOW_DEPTH)
    return measures

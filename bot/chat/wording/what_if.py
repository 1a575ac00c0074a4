"""Answers to 「風速14m/sだと?」."""

from collections.abc import Mapping, Sequence

from bot.chat.request import DEPARTURES, Measure, Supposition, Want
from bot.chat.what_if import Case, Outcome
from bot.chat.wording import cells
from bot.chat.wording.annexes import annex_lines
from bot.chat.wording.checks import limit_text
from bot.chat.wording.criteria import Dossier, criteria_of, footer
from bot.chat.wording.terms import lines, listed, number, paragraphs
from criteria.conditions import SNOWFALL_HOURS, Threshold
from criteria.evaluation import Truth
from criteria.hazards import Hazard, Level, warning_name
from criteria.sheet import Criterion
from criteria.zones import is_water, terrain_of

_MEASURES = {
    Measure.WIND: ("平均風速", "m/s"),
    Measure.GUST: ("瞬間風速", "m/s"),
    Measure.WAVE: ("有義波高", "m"),
    Measure.VISIBILITY: ("視程", "m"),
    Measure.SNOWFALL: ("降雪", "cm"),
    Measure.SNOW_DEPTH: ("積雪の深さ", "cm"),
    Measure.RAIN: ("雨量", "mm"),
    Measure.TEMPERATURE: ("気温", "℃"),
    Measure.MIN_TEMPERATURE: ("最低気温", "℃"),
    Measure.MAX_TEMPERATURE: ("最高気温", "℃"),
    Measure.MEAN_TEMPERATURE: ("日平均気温", "℃"),
    Measure.WATER_TEMPERATURE: ("水温", "℃"),
    Measure.HUMIDITY: ("湿度", "%"),
    Measure.EFFECTIVE_HUMIDITY: ("実効湿度", "%"),
}
_DEPARTED = dict(zip(DEPARTURES, ("気温", "最低気温", "平均気温"), strict=True))
_NOT_ISSUED = (
    "基準に達することと、警報・注意報の発表は別です。達しても発表されないことも、達する前に発表されることもあります。"
)


def answer(dossier: Dossier, cases: Sequence[Case], focus: str) -> str:
    text = []
    for suppositions, found in cases:
        first, *rest = (
            _compared(outcomes, focus) if outcomes else _quoted(dossier, hazard, suppositions)
            for hazard, outcomes in found.items()
        )
        text += [lines(f"{dossier.title} {listed(map(_supposed, suppositions))}の場合", first), *rest]
    cautions = dict.fromkeys(each for case in cases for each in _cautions(*case))
    shown = [
        each for hazard, outcomes in cases[0][1].items() if not outcomes for each in _lower_levels(dossier, hazard)
    ]
    return paragraphs(*text, lines(*cautions, _NOT_ISSUED, footer(dossier, shown)))


def _supposed(each: Supposition) -> str:
    if each.measure in _DEPARTED:
        return f"{_DEPARTED[each.measure]}が平年より{number(abs(each.value))}℃{'低め' if each.value >= 0 else '高め'}"
    name, unit = _MEASURES[each.measure]
    return f"{f'{number(each.hours)}時間の' if each.hours else ''}{name}{number(each.value)}{unit}"


def _compared(outcomes: Sequence[Outcome], focus: str) -> str:
    """For each zone, season and 目安: the highest level that is reached, and the one after it."""
    ladders: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        ladders.setdefault(_scope(outcome), []).append(outcome)
    text = []
    for scope, ladder in sorted(
        ladders.items(), key=lambda each: (not _is_in_focus(each[1][0], focus), each[1][0].guide is not None)
    ):
        reached = max((each.level for each in ladder if each.truth is Truth.MET), default=Level.NONE)
        short = min(
            (each.level for each in ladder if each.truth is Truth.NOT_MET and each.level > reached),
            default=Level.EMERGENCY,
        )
        shown = [e for e in ladder if reached < e.level <= short or (e.level == reached and e.truth is Truth.MET)]
        sentences = list(dict.fromkeys(map(_sentence, shown)))
        scope = scope or ("市町村の基準" if any(each.guide for each in outcomes) else "")
        text += [f"・{scope}: {'。'.join(sentences)}"] if scope else [f"・{each}" for each in sentences]
    return lines(*text)


def _is_in_focus(outcome: Outcome, focus: str) -> bool:
    if outcome.guide:
        return bool(focus) and outcome.guide.station.startswith(focus)
    zone = outcome.rule.zone
    if focus in ("海上", "海", "沖"):
        return is_water(zone)
    return zone == focus or (terrain_of(zone) is not None and terrain_of(zone) is terrain_of(focus))


def _scope(outcome: Outcome) -> str:
    if guide := outcome.guide:
        return f"{guide.station}の観測値" + (f"({cells.winds_of(guide)})" if guide.directions else "")
    return " ".join(filter(None, (outcome.rule.zone, outcome.rule.season.wording if outcome.rule.season else None)))


def _sentence(outcome: Outcome) -> str:
    name = warning_name(outcome.hazard, outcome.level)
    if outcome.guide:
        criterion = f"{name}の目安({number(outcome.guide.value)}m/s)"
    elif isinstance(outcome.rule.condition, Threshold) and outcome.checks:
        check = outcome.checks[0]
        term = "" if outcome.hazard in (Hazard.WIND, Hazard.WAVE, Hazard.FOG) else check.quantity.term
        criterion = f"{name}の基準({term}{limit_text(check)})"
    else:
        season = outcome.rule.season.wording if outcome.rule.season else ""
        quoted = cells.quote_lines(outcome.cell, outcome.hazard)
        own = [line.removeprefix(f"{season}:").strip() for line in quoted if season and line.startswith(f"{season}:")]
        criterion = f"{name}の基準「{' '.join(own or quoted).removesuffix('(両方を満たすとき)')}」"
    if outcome.truth is Truth.MET:
        return f"{criterion}に到達"
    if failing := [each for each in outcome.checks if each.truth is Truth.NOT_MET and outcome.truth is Truth.NOT_MET]:
        gaps = [
            (f"{each.quantity.term}が" if len(outcome.checks) > 1 else "")
            + f"あと{number(each.margin)}{each.quantity.unit}"
            for each in failing
            if each.margin and each.measured and not each.measured.maybe_lower
        ]
        return f"{criterion}まで{listed(gaps)}" if gaps else f"{criterion}には届きません"
    if met := listed(each.quantity.term for each in outcome.checks if each.truth is Truth.MET):
        return f"{criterion}のうち、{met}の値は満たしています。ほかの条件も必要です"
    return f"{criterion}に達するかは、この値だけでは分かりません"


def _quoted(dossier: Dossier, hazard: Hazard, suppositions: Sequence[Supposition]) -> str:
    criteria = _lower_levels(dossier, hazard)
    quoted = (f"・{warning_name(each.hazard, each.level)}: {cells.one_line(each)}" for each in criteria)
    if hazard.numbered:  # these criteria only point to the annexes, which the footer links
        quoted = (
            f"・{warning_name(hazard, each.level)}: {' '.join(found)}"
            for each in criteria
            if (found := annex_lines(hazard, each.level, dossier.annex(hazard)))
        )
    if all(each.unset for each in criteria):
        return lines(*quoted)
    return lines(
        f"{listed(_MEASURES[each.measure][0] for each in suppositions if each.measure in _MEASURES) or 'この値'}だけでは、{hazard.term()}の基準と比べられません。",
        *quoted,
    )


def _lower_levels(dossier: Dossier, hazard: Hazard) -> list[Criterion]:
    return criteria_of(dossier.sheet, [Want(hazard, level) for level in hazard.levels[:2]])


def _cautions(suppositions: Sequence[Supposition], found: Mapping[Hazard, Sequence[Outcome]]) -> list[str]:
    measures = {each.measure for each in suppositions}
    windowless = any(each.measure is Measure.SNOWFALL and not each.hours for each in suppositions)
    windows = (SNOWFALL_HOURS.get(check.quantity) for own in found.values() for each in own for check in each.checks)
    window = "・".join(dict.fromkeys(f"{hours}時間" for hours in windows if hours))
    against_normal = (
        Hazard.COLD in found
        and measures.isdisjoint(DEPARTURES)
        and not (found[Hazard.COLD] and all(each.checks for each in found[Hazard.COLD]))
    )
    cautions = (
        (
            any(each.truth is Truth.MET for each in found.get(Hazard.FROST, ())),
            "霜注意報が出るのは、農作物に被害が出る時期だけです。",
        ),
        (
            bool(measures & {Measure.WIND, Measure.GUST}),
            "基準は10分間の平均風速です。瞬間風速(突風)とは別のもので、そのままでは比べられません。",
        ),
        (windowless and bool(window), f"{window}に降った量として比べました。"),
        (
            Measure.SNOW_DEPTH in measures and Hazard.SNOW in found,
            "大雪の基準は、積もっている深さではなく新たに降った量です。",
        ),
        (against_normal, "平年との差が基準のときは「平年より8度低いと?」のように聞けます。"),
    )
    return [text for applies, text in cautions if applies]

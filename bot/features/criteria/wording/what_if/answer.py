"""Answers to 「風速14m/sだと?」."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from bot.facts.town import TownCriteria
from bot.features.criteria.facts.what_if.applicability import is_station
from bot.features.criteria.facts.what_if.cases import MOST_CASES, Case, RuleOutcome
from bot.features.criteria.facts.what_if.ladders import Ladder, ladders, storm_gaps
from bot.features.criteria.wording import quoting
from bot.features.criteria.wording.annexes import annex_lines
from bot.features.criteria.wording.sections import criteria_of, footer
from bot.features.criteria.wording.what_if import outcomes
from bot.features.criteria.wording.what_if.cautions import cautions
from bot.language.request import Circumstances, Snow, Supposition, Want
from bot.wording.phrases import ladder_name, lines, listed, number, paragraphs
from criteria.figures import storm_index
from criteria.footnotes import DIRECTIONS
from criteria.hazards import Hazard, Level, warning_name
from criteria.quantities import DEPARTURES, Quantity
from criteria.sheet import Criterion

_SHORT_TERMS = {Quantity.SNOWFALL: "降雪", Quantity.RAIN_AND_MELT: Quantity.RAIN_AND_MELT.label}  # after 12時間の
_THIRDS = ("", "上旬", "中旬", "下旬")
_SNOW = {Snow.UNSAID: "", Snow.NONE: "雪なし", Snow.FALLING: "雪あり", Snow.BLOWING: "雪で見通しが悪い"}
_NOT_ISSUED = (
    "基準に達することと、警報・注意報の発表は別です。達しても発表されないことも、達する前に発表されることもあります。"
)


def answer(town_criteria: TownCriteria, cases: Sequence[Case], wants: Sequence[Want], today: date) -> str:
    cases, more = cases[:MOST_CASES], cases[MOST_CASES:]
    text = [_case(town_criteria, case, wants, today) for case in cases]
    said = dict.fromkeys(caution for case in cases for caution in cautions(town_criteria.sheet, case))
    shown = [
        criterion
        for hazard, own in cases[0].found.items()
        if not own
        for criterion in _lower_levels(town_criteria, hazard)
    ]
    unread = [
        criterion for case in cases for hazard in case.found for criterion in _unread(town_criteria, hazard, wants)
    ]
    too_many = f"⚠️ 一度に比べられるのは{MOST_CASES}通りまでです。残りは分けて聞いてください。" if more else None
    return paragraphs(*text, too_many, lines(*said, _NOT_ISSUED, footer(town_criteria, [*shown, *unread])))


def _case(town_criteria: TownCriteria, case: Case, wants: Sequence[Want], today: date) -> str:
    blocks = {}
    for hazard in case.found:
        asked = {want.level for want in wants if want.hazard is hazard}
        if block := _block(town_criteria, case, hazard, asked, today):
            blocks[hazard] = block
    titled = [lines(ladder_name(hazard) if len(blocks) > 1 else None, block) for hazard, block in blocks.items()]
    return lines(f"{town_criteria.title} {_heading(case)}", paragraphs(*titled))


def _heading(case: Case) -> str:
    """Says the question back as it was understood, which is where a misreading shows."""
    days = "".join(
        f"{month}月{f'{day}日' if day else _THIRDS[third]}に" for month, day, third in case.circumstances.days
    )
    wheres = ["", *(figure.where for figure in case.suppositions)]
    guides = [outcome.guide for own in case.found.values() for outcome in own if outcome.guide]
    formal = {where: guide.station for where in wheres for guide in guides if is_station(guide, where)}
    figures = listed(
        (f"{formal.get(figure.where, figure.where)}で" if figure.where not in ("", last) else "") + _supposed(figure)
        for figure, last in zip(case.suppositions, wheres, strict=False)
    )
    besides = listed(filter(None, _circumstances(case.circumstances)))
    return f"{days}{figures}{'' if figures.endswith('い') else 'の'}場合" + (f"({besides})" if besides else "")


def _supposed(figure: Supposition) -> str:
    if figure.measure in DEPARTURES:
        return f"{figure.measure.term}が平年より{number(abs(figure.value))}℃{'低い' if figure.value >= 0 else '高い'}"
    name, unit = _SHORT_TERMS.get(figure.measure, figure.measure.term), figure.measure.unit
    return f"{f'{number(figure.hours)}時間の' if figure.hours else ''}{name}{number(figure.value)}{unit}"


def _circumstances(circumstances: Circumstances) -> Iterator[str]:
    yield f"{DIRECTIONS[circumstances.direction]}の風" if circumstances.direction else ""
    yield _SNOW[circumstances.snow]
    yield "雨あり" if circumstances.raining else ""
    yield f"{outcomes.length(circumstances.lasting_hours)}継続" if circumstances.lasting_hours else ""


def _block(
    town_criteria: TownCriteria, case: Case, hazard: Hazard, asked: Collection[Level | None], today: date
) -> str:
    emergency = _emergency(town_criteria, case, hazard, asked=Level.EMERGENCY in asked)
    if case.found[hazard]:
        unread = [_quoted_level(criterion) for criterion in _lower_levels(town_criteria, hazard) if criterion.unread]
        return lines(_compared(ladders(case, hazard, asked, today)), *unread, emergency)
    if emergency and all(figure.measure is Quantity.PRESSURE for figure in case.suppositions):
        return emergency
    return lines(_quoted(town_criteria, hazard, case.suppositions), emergency)


def _compared(shown: Sequence[Ladder]) -> str:
    unscoped = "区域内" if any(ladder.first.guide for ladder in shown) else ""
    text = []
    for ladder in shown:
        sentences = list(dict.fromkeys(map(outcomes.sentence, ladder.shown)))
        scope = ("(参考)" if ladder.aside else "") + (_scope(ladder.first) or unscoped)
        text += [f"・{scope}: {'。'.join(sentences)}"] if scope else [f"・{sentence}" for sentence in sentences]
    return lines(*text)


def _scope(outcome: RuleOutcome) -> str:
    if guide := outcome.guide:
        return f"{guide.station}の観測値" + (f"({quoting.winds_of(guide)})" if guide.directions else "")
    return " ".join(filter(None, (outcome.rule.zone, outcome.season)))


def _emergency(town_criteria: TownCriteria, case: Case, hazard: Hazard, *, asked: bool) -> str:
    """Quotes the 特別警報, since it turns on a storm's strength and not on the town's weather."""
    criterion = town_criteria.sheet.criterion(hazard, Level.EMERGENCY)
    if criterion is None or hazard.numbered:
        return ""
    name, index = warning_name(hazard, Level.EMERGENCY), storm_index(criterion)
    verdicts = [_storm_gap(measure, gap) for measure, gap in storm_gaps(case, criterion, asked=asked)]
    if not verdicts:
        return f"・{name}: {quoting.one_line(criterion)}" if asked else ""
    alike = [
        warning_name(sibling.hazard, sibling.level)
        for sibling in town_criteria.sheet.criteria
        if sibling.hazard not in case.found and storm_index(sibling) == index
    ]
    others = f"{listed(alike)}の指標も同じ値です。" if alike and hazard is next(iter(case.found)) else None
    return lines(f"・{name}: {'。'.join(verdicts)}", f"指標: {quoting.one_line(criterion)}", others)


def _storm_gap(measure: Quantity, gap: float) -> str:
    if measure is Quantity.PRESSURE:
        return f"中心気圧があと{number(gap)}hPa下がると指標に達します" if gap > 0 else "中心気圧が指標に到達"
    return f"台風の最大風速なら指標まであと{number(gap)}m/s" if gap > 0 else "台風の最大風速なら指標に到達"


def _quoted(town_criteria: TownCriteria, hazard: Hazard, suppositions: Sequence[Supposition]) -> str:
    criteria = _lower_levels(town_criteria, hazard)
    quoted = (_quoted_level(criterion) for criterion in criteria)
    if hazard.numbered:  # these criteria only point to the annexes, which the footer links
        quoted = (
            f"・{warning_name(hazard, criterion.level)}: {' '.join(found)}"
            for criterion in criteria
            if (found := annex_lines(hazard, criterion.level, town_criteria.annex(hazard)))
        )
    elif any(criterion.unread for criterion in criteria):
        return lines(*quoted)
    if all(criterion.unset for criterion in criteria):
        return lines(*(f"・{warning_name(hazard, criterion.level)}: {quoting.UNSET}" for criterion in criteria))
    own = [figure.measure for figure in suppositions if hazard in figure.measure.hazards or len(suppositions) == 1]
    given = listed(_SHORT_TERMS.get(measure, measure.term) for measure in own if measure not in DEPARTURES) or "この値"
    return lines(f"{given}だけでは、{ladder_name(hazard)}の基準と比べられません。", *quoted)


def _quoted_level(criterion: Criterion) -> str:
    return f"・{warning_name(criterion.hazard, criterion.level)}:{_in_full(criterion)}"


def _unread(town_criteria: TownCriteria, hazard: Hazard, wants: Sequence[Want]) -> list[Criterion]:
    asked = criteria_of(town_criteria.sheet, [want for want in wants if want.hazard is hazard and want.level])
    return [criterion for criterion in (*_lower_levels(town_criteria, hazard), *asked) if criterion.unread]


def _in_full(criterion: Criterion) -> str:
    items = [line for cell in criterion.cells for line in quoting.quote_lines(cell, criterion.hazard)]
    return "\n" + lines(*items) if len(criterion.cells) == 1 < len(items) else f" {quoting.one_line(criterion)}"


def _lower_levels(town_criteria: TownCriteria, hazard: Hazard) -> list[Criterion]:
    return criteria_of(town_criteria.sheet, [Want(hazard, level) for level in hazard.levels[:2]])

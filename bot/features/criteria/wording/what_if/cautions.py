"""What a what-if's answer assumed, and what its figures do not show."""

from collections.abc import Iterator, Sequence

from bot.features.criteria.facts.what_if.applicability import is_station
from bot.features.criteria.facts.what_if.cases import Case, RuleOutcome
from bot.features.criteria.facts.what_if.supposed import DAY_TEMPERATURES
from bot.features.criteria.wording import quoting
from bot.language.request import Supposition
from bot.wording.phrases import listed, number
from criteria.conditions import SNOWFALL_HOURS
from criteria.hazards import Hazard
from criteria.quantities import DEPARTURES, Quantity
from criteria.sheet import Sheet
from criteria.truth import Truth


def cautions(sheet: Sheet, case: Case) -> list[str]:
    outcomes = [outcome for own in case.found.values() for outcome in own]
    return [
        *_of_wind(sheet, case, outcomes),
        *_of_snow(case, outcomes),
        *_of_temperature(case, outcomes),
        *_of_avalanche(sheet, case),
    ]


def _of_wind(sheet: Sheet, case: Case, outcomes: Sequence[RuleOutcome]) -> Iterator[str]:
    direction = case.circumstances.direction
    for guide in (guide for note in sheet.footnotes for guide in note.guides):
        if not any(is_station(guide, figure.where) for figure in case.suppositions):
            continue
        if direction and guide.directions and direction not in guide.directions:
            yield f"{guide.station}の目安は{quoting.winds_of(guide)}だけ使います。"
        elif (direction or not guide.directions) and any(outcome.guide == guide for outcome in outcomes):
            yield f"{guide.station}の値は、区域の基準ではなく、この観測所の目安と比べます。"
    if _given(case, Quantity.WIND, Quantity.GUST):
        yield "基準は10分間の平均風速です。瞬間風速(突風)とは別のもので、そのままでは比べられません。"


def _of_snow(case: Case, outcomes: Sequence[RuleOutcome]) -> Iterator[str]:
    falls = _given(case, Quantity.SNOWFALL)
    checks = [check for outcome in outcomes for check in outcome.verdict.checks if check.quantity in SNOWFALL_HOURS]
    for check in checks:
        if check.measured and check.truth is Truth.MET and all(fall.value != check.measured.value for fall in falls):
            whole, window = max(falls, key=lambda fall: fall.hours), SNOWFALL_HOURS[check.quantity]
            yield f"{number(whole.hours)}時間で{number(whole.value)}cm降るなら、多いほうの{window}時間は{number(check.measured.value)}cm以上です。"
    if checks and any(not fall.hours for fall in falls):
        windows = sorted({SNOWFALL_HOURS[check.quantity] for check in checks})
        yield f"{'・'.join(f'{hours}時間' for hours in windows)}に降った量として比べました。"
    if case.circumstances.paced:
        yield "同じ降り方が続くとして計算しました。"
    if _given(case, Quantity.SNOW_DEPTH) and Hazard.SNOW in case.found and not falls:
        yield "大雪の基準は、積もっている深さではなく新たに降った量です。"


def _of_temperature(case: Case, outcomes: Sequence[RuleOutcome]) -> Iterator[str]:
    if any(
        outcome.verdict.truth is Truth.MET and not outcome.off_season for outcome in case.found.get(Hazard.FROST, ())
    ):
        yield "霜注意報が出るのは、農作物に被害が出る時期だけです。"
    checks = (check for outcome in outcomes for check in outcome.verdict.checks if check.below_normal is None)
    daily = listed(check.quantity.term for check in checks if check.quantity in DAY_TEMPERATURES)
    if daily and not _given(case, Quantity.MEAN_TEMPERATURE, Quantity.MAX_TEMPERATURE):
        yield f"気温は{daily}として比べました。"
    cold = case.found.get(Hazard.COLD)
    if (
        cold is not None
        and not _given(case, *DEPARTURES)
        and not (cold and all(outcome.verdict.checks for outcome in cold))
    ):
        yield "平年との差が基準のときは「平年より10度低いと?」のように聞けます。"


def _of_avalanche(sheet: Sheet, case: Case) -> Iterator[str]:
    """Warns that an item was not compared, since falling short of the others is then no all-clear."""
    outcomes = case.found.get(Hazard.AVALANCHE, ())
    if outcomes and all(outcome.verdict.truth is not Truth.MET for outcome in outcomes):
        for criterion in (
            criterion for criterion in sheet.ladder(Hazard.AVALANCHE) if len(criterion.rules) > len(outcomes)
        ):
            yield f"なだれ注意報には、ここで比べていない条件もあります。基準は「{quoting.one_line(criterion)}」です。"


def _given(case: Case, *measures: Quantity) -> list[Supposition]:
    return [figure for figure in case.suppositions if figure.measure in measures]

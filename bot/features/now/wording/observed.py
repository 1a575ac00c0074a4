"""The readings that matter now, as /now says them."""

from bot.features.criteria.wording.sections import unread_line
from bot.features.now.facts.situation import PlainReadings, Situation
from bot.watch.assessment import Assessment
from bot.watch.status import NewsKind
from bot.wording.fitting import Part, Priority
from bot.wording.labels import DETAILS
from bot.wording.phrases import LABELS, age, lines, listed, time_of
from bot.wording.rainfall import rainfall_line
from bot.wording.station_figures import RISE_MARK, measured_text, station_name, step_text, value_text
from criteria.hazards import Level, warning_name
from criteria.truth import Truth
from criteria.verdicts import Assumption

NO_SHEET = "この区域の基準表がないため、観測値と比べられません。"


def observed_parts(facts: Situation) -> list[Part]:
    label = LABELS[NewsKind.OBSERVED]
    if not (facts.notable or facts.plain_readings or facts.rainfalls):
        return [Part(lines(label, why_no_readings(facts))), *_uncompared(facts)]
    parts = []
    if facts.rain_matters:
        parts.append(Part(rainfall_line(facts.rainfall, facts.now)))
    for assessment in facts.notable:
        first = (
            Priority.URGENT if assessment is facts.notable[0] or assessment.level >= Level.WARNING else Priority.USEFUL
        )
        parts.append(
            Part(fuller={first: _reading(assessment, onward=False), Priority.DETAIL: _reading(assessment, onward=True)})
        )
    if facts.plain_readings and (facts.unread or not facts.notable):
        fullest = max(facts.plain_readings, key=lambda readings: len(readings.measured))
        parts.append(Part(fuller={Priority.USEFUL: plain_line(fullest)}))
    elif not facts.notable and not facts.rain_matters:
        parts.append(Part(rainfall_line(facts.rainfall, facts.now)))
    return [
        _headed(label + observed_when(facts), parts[0]),
        *parts[1:],
        *_unknown(facts),
        *_uncompared(facts),
    ]


def _headed(heading: str, first: Part) -> Part:
    """Joins the heading to the first part. A heading with nothing under it would read as "nothing observed"."""
    least = lines(heading, first.least) if first.least else f"{heading}→{DETAILS}"
    return Part(least, {priority: lines(heading, form) for priority, form in first.fuller.items()})


def observed_when(facts: Situation) -> str:
    return f"{time_of(facts.observed_at, facts.now)}({age(facts.observed_at, facts.now)})" if facts.observed_at else ""


def why_no_readings(facts: Situation) -> str:
    if not facts.stations:
        return "25km以内に使える観測所がありません。"
    last = f"最後の観測値は{observed_when(facts)}です。" if facts.observed_at and not facts.fresh else ""
    return f"最新の値を取得できず、不明です。{last}"


def plain_line(readings: PlainReadings) -> str:
    figures = listed(
        measured_text(quantity, measurement, readings.direction) for quantity, measurement in readings.measured.items()
    )
    return f"・{station_name(readings.post.station.name, readings.post.kilometres)}: {figures or '不明'}"


def _unknown(facts: Situation) -> list[Part]:
    names = [hazard.term() for hazard in facts.missed]
    if facts.gauges and facts.rainfall is None and not facts.rain_matters:
        names.insert(0, "雨量")
    if not names:
        return []
    return [Part("一部の観測値は不明です。", {Priority.USEFUL: f"観測値が不明: {listed(names)}"})]


def _uncompared(facts: Situation) -> list[Part]:
    if facts.town.criteria is None:
        return [Part(fuller={Priority.USEFUL: NO_SHEET})]
    if whole := unread_line(facts.town.criteria, facts.unread):
        return [Part("⚠️ 読み取れていない基準があります", {Priority.DETAIL: whole})]
    return []


def _reading(assessment: Assessment, *, onward: bool) -> str:
    """Gives a station's figures, and under them the criterion that they have reached or are short of."""
    level = assessment.level or min(assessment.verdicts)
    verdict, name = assessment.verdicts[level], warning_name(assessment.hazard, level)
    mark = f"{RISE_MARK} " if assessment.level else "・"
    values = listed(value_text(check, assessment.direction) for check in verdict.checks if check.measured)
    reading = f"{mark}{station_name(assessment.post.station.name, assessment.post.kilometres)} {values}"
    if len(verdict.checks) == 1 and verdict.checks[0].truth is verdict.truth:
        standing = step_text(verdict.checks[0], name)
    else:
        outcomes = {Truth.MET: "に到達", Truth.NOT_MET: "には達していません", Truth.UNKNOWN: "に達したかは不明"}
        standing = f"{name}の基準{outcomes[verdict.truth]}"
    if assessment.level and Assumption.MEASURABLE_PART in verdict.assumptions:
        standing += "(観測できる項目のみ)"
    return lines(reading, standing, _next_step(assessment) if onward else None)


def _next_step(assessment: Assessment) -> str | None:
    if not assessment.level or assessment.next_level is None:
        return None
    checks = assessment.verdicts[assessment.next_level].checks
    if len(checks) != 1 or checks[0].truth is not Truth.NOT_MET:
        return None
    return step_text(checks[0], assessment.next_level.term)

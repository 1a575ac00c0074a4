"""The readings that matter now, as /now says them."""

from bot.features.criteria.wording.sections import unread_line
from bot.features.now.facts.situation import PlainReadings, Situation
from bot.watch.assessment import Assessment
from bot.watch.status import Kind
from bot.wording.fitting import Part, Priority
from bot.wording.labels import DETAILS
from bot.wording.phrases import LABELS, age, lines, listed, time_of
from bot.wording.rainfall import rainfall_line
from bot.wording.station_figures import RISE_MARK, measured_text, station_name, step_text, value_text
from criteria.evaluation import Assumption, Truth
from criteria.hazards import Level, warning_name

NO_SHEET = "この区域の基準表がないため、観測値と比べられません。"


def observed_parts(it: Situation) -> list[Part]:
    label = LABELS[Kind.OBSERVED]
    if not (it.notable or it.plain_readings or it.rainfalls):
        return [Part(lines(label, why_no_readings(it))), *_uncompared(it)]
    parts = []
    if it.rain_matters:
        parts.append(Part(rainfall_line(it.rainfall, it.now)))
    for each in it.notable:
        first = Priority.URGENT if each is it.notable[0] or each.level >= Level.WARNING else Priority.USEFUL
        parts.append(Part(fuller={first: _reading(each, onward=False), Priority.DETAIL: _reading(each, onward=True)}))
    if it.plain_readings and (it.unread or not it.notable):
        fullest = max(it.plain_readings, key=lambda each: len(each.measured))
        parts.append(Part(fuller={Priority.USEFUL: plain_line(fullest)}))
    elif not it.notable and not it.rain_matters:
        parts.append(Part(rainfall_line(it.rainfall, it.now)))
    return [_headed(label + observed_when(it), parts[0]), *parts[1:], *_unknown(it), *_uncompared(it)]


def _headed(heading: str, first: Part) -> Part:
    """A heading with nothing under it would read as "nothing observed"."""
    least = lines(heading, first.least) if first.least else f"{heading}→{DETAILS}"
    return Part(least, {priority: lines(heading, form) for priority, form in first.fuller.items()})


def observed_when(it: Situation) -> str:
    return f"{time_of(it.observed_at, it.now)}({age(it.observed_at, it.now)})" if it.observed_at else ""


def why_no_readings(it: Situation) -> str:
    if not it.stations:
        return "25km以内に使える観測所がありません。"
    last = f"最後の観測値は{observed_when(it)}です。" if it.observed_at and not it.fresh else ""
    return f"最新の値を取得できず、不明です。{last}"


def plain_line(it: PlainReadings) -> str:
    figures = listed(measured_text(quantity, each, it.direction) for quantity, each in it.measured.items())
    return f"・{station_name(it.post.station.name, it.post.kilometres)}: {figures or '不明'}"


def _unknown(it: Situation) -> list[Part]:
    names = [hazard.term() for hazard in it.missed]
    if it.gauges and it.rainfall is None and not it.rain_matters:
        names.insert(0, "雨量")
    if not names:
        return []
    return [Part("一部の観測値は不明です。", {Priority.USEFUL: f"観測値が不明: {listed(names)}"})]


def _uncompared(it: Situation) -> list[Part]:
    if it.town.criteria is None:
        return [Part(fuller={Priority.USEFUL: NO_SHEET})]
    if whole := unread_line(it.town.criteria, it.unread):
        return [Part("⚠️ 読み取れていない基準があります", {Priority.DETAIL: whole})]
    return []


def _reading(it: Assessment, *, onward: bool) -> str:
    """A station's figures, and under them the criterion that they have reached or are short of."""
    level = it.level or min(it.verdicts)
    verdict, name = it.verdicts[level], warning_name(it.hazard, level)
    mark = f"{RISE_MARK} " if it.level else "・"
    values = listed(value_text(check, it.direction) for check in verdict.checks if check.measured)
    reading = f"{mark}{station_name(it.post.station.name, it.post.kilometres)} {values}"
    if len(verdict.checks) == 1 and verdict.checks[0].truth is verdict.truth:
        standing = step_text(verdict.checks[0], name)
    else:
        outcomes = {Truth.MET: "に到達", Truth.NOT_MET: "には達していません", Truth.UNKNOWN: "に達したかは不明"}
        standing = f"{name}の基準{outcomes[verdict.truth]}"
    if it.level and Assumption.MEASURABLE_PART in verdict.assumptions:
        standing += "(観測できる項目のみ)"
    return lines(reading, standing, _next_step(it) if onward else None)


def _next_step(it: Assessment) -> str | None:
    if not it.level or it.next_level is None:
        return None
    checks = it.verdicts[it.next_level].checks
    if len(checks) != 1 or checks[0].truth is not Truth.NOT_MET:
        return None
    return step_text(checks[0], it.next_level.term)

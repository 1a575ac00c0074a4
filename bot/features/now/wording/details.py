"""The long form of /now, behind its button: every criterion, what cannot be observed, and the links."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from bot.features.criteria.wording.sections import unread_line
from bot.features.now.facts.situation import Situation
from bot.features.now.wording.issued import all_issued
from bot.features.now.wording.observed import NO_SHEET, observed_when, plain_line, why_no_readings
from bot.features.now.wording.outlook import whole_outlook
from bot.places.area import Area
from bot.reports import Issuance
from bot.watch.assessment import Assessment
from bot.watch.status import NewsKind
from bot.wording.phrases import CREDIT, LABELS, lines, listed, paragraphs, risk_map, stamp, time_of, warning_page
from bot.wording.rainfall import all_sums
from bot.wording.station_figures import RISE_MARK, assumptions_text, station_name, step_text, value_text
from bot.wording.water import all_gauges, flood_districts, overflow, tide_lines
from criteria.hazards import Hazard, Level
from criteria.truth import Truth
from criteria.verdicts import Assumption

_CHOOSE_THE_LIMIT = (Assumption.LOWLAND, Assumption.HIGHLAND, Assumption.SEASON_DATES, Assumption.SNOWFALL_WINDOW)
_MAP_NAMES = {Hazard.RAIN: "浸水キキクル", Hazard.LANDSLIDE: "土砂キキクル", Hazard.FLOOD: "洪水キキクル"}
_NEVER_OBSERVED = "波浪、海上の風と霧、高潮、融雪、雷、大雨と土砂災害の指数"


def details_text(facts: Situation) -> str:
    area = facts.town.area
    return paragraphs(
        f"{facts.town.title} 詳しい状況({stamp(facts.now)})",
        all_issued(facts),
        *(_water(spell.status.issuance, area, facts.now) for spell in facts.in_force),
        _observed(facts),
        _rain(facts),
        whole_outlook(facts),
        lines(f"気象庁: {warning_page(area)}", *_risk_maps(facts), CREDIT),
    )


def _water(issuance: Issuance, area: Area, now: datetime) -> str | None:
    if issuance.tides:
        return lines("高潮", tide_lines(issuance.tides, now), *issuance.remarks)
    districts = flood_districts(issuance, [area]) if issuance.level >= Level.DANGER else None
    river = lines(overflow(issuance), all_gauges(issuance.gauges, now), districts)
    return lines(f"{issuance.river}(最新の予報から)", river) if river else None


def _risk_maps(facts: Situation) -> list[str]:
    """Links the maps of the hazards in force, or else the one for rain."""
    in_force = {spell.status.hazard for spell in facts.in_force}
    hazards = [hazard for hazard in _MAP_NAMES if hazard in in_force] or [Hazard.RAIN]
    return [f"{_MAP_NAMES[hazard]}: {risk_map(facts.town.area, hazard)}" for hazard in hazards]


def _rain(facts: Situation) -> str | None:
    fresh = {rainfall.post: rainfall for rainfall in facts.rainfalls}
    rows = []
    for post in dict.fromkeys([*fresh, *facts.gauges]):
        rainfall = fresh.get(post)
        sums = f"{all_sums(rainfall)}({time_of(rainfall.at, facts.now)})" if rainfall else "不明"
        rows.append(f"・{station_name(post.station.name, post.kilometres)}: {sums}")
    return lines("雨量", *rows) if rows else None


def _observed(facts: Situation) -> str:
    label, never = LABELS[NewsKind.OBSERVED], f"観測できないもの: {_NEVER_OBSERVED}"
    town_criteria, plain = facts.town.criteria, []
    if not facts.standings or facts.unread:
        plain = [plain_line(readings) for readings in facts.plain_readings]
    uncompared = unread_line(town_criteria, facts.unread) if town_criteria else NO_SHEET
    if plain and not facts.standings:
        return lines(f"{label}{observed_when(facts)}", *plain, uncompared)
    if not facts.standings:
        return lines(label, why_no_readings(facts), uncompared, never)
    measured = [own for own in facts.standings if own[0].has_figures]
    resting = [own[0].hazard for own in facts.standings if own[0].out_of_season]
    assumed = {
        assumption
        for own in measured
        for verdict in own[0].verdicts.values()
        for assumption in verdict.assumptions
        if verdict.truth is Truth.MET or assumption in _CHOOSE_THE_LIMIT
    }
    return lines(
        f"{label}{observed_when(facts)} 基準に近い順",
        *map(_standing, measured),
        uncompared,
        *plain,
        _hazards("不明(観測値か履歴が足りません)", facts.unmeasured),
        _hazards("対象の時期ではないもの", resting),
        _hazards("近くに観測所がないもの", facts.without_station),
        _hazards("比べられる数値の基準がないもの", facts.without_figures),
        never,
        assumptions_text(assumed),
    )


def _hazards(heading: str, hazards: Sequence[Hazard]) -> str | None:
    return f"{heading}: {listed(hazard.term() for hazard in hazards)}" if hazards else None


def _standing(stations: Sequence[Assessment]) -> str:
    """Words one hazard, at the station that is nearest to its criterion."""
    best = stations[0]
    level = best.level or min(best.verdicts)
    mark = f"{RISE_MARK} " if best.level and not best.undated_frost else "・"
    station = station_name(best.post.station.name, best.post.kilometres)
    text = f"{mark}{best.hazard.term(level)}: {station} {listed(_figures(best, level))}"
    remarks = listed(_remarks(stations, level))
    return f"{text} ※{remarks}" if remarks else text


def _figures(best: Assessment, level: Level) -> Iterator[str]:
    """Words each figure of the level's criterion, with how far it is from that and from the next."""
    verdict, upward = best.verdicts[level], best.verdicts.get(best.next_level or Level.NONE) if best.level else None
    by_quantity = {check.quantity: check for check in sorted(verdict.checks, key=lambda check: check.margin or 0)}
    for quantity in dict.fromkeys(check.quantity for check in verdict.checks):
        check = by_quantity[quantity]
        steps = [step_text(check, level.term if len(best.hazard.levels) > 1 else "")]
        if upward and best.next_level:
            steps += [
                step_text(higher, best.next_level.term) for higher in upward.checks if higher.quantity is quantity
            ]
        yield f"{value_text(check, best.direction)}({listed(steps)})"


def _remarks(stations: Sequence[Assessment], level: Level) -> Iterator[str]:
    best = stations[0]
    verdict = best.verdicts[level]
    if verdict.truth is not Truth.MET and all(check.truth is Truth.MET for check in verdict.checks):
        unmet = "雪を伴う条件" if best.hazard is Hazard.SNOWSTORM else "ほかの条件"
        yield f"{unmet}は{'不明' if verdict.truth is Truth.UNKNOWN else '満たさず'}"
    if best.undated_frost and best.level:
        yield "注意報が出るのは農作物の時期だけ"
    if silent := [station for station in stations if not station.has_figures and not station.out_of_season]:
        yield f"{listed(assessment.post.station.name for assessment in silent)}は不明"

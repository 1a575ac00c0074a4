"""The reply to /now, and to /history."""

import re
from collections.abc import Sequence
from datetime import datetime

from bot.answers.situation import PlainReadings, Situation
from bot.watch.assessment import Assessment
from bot.watch.outlook import unread
from bot.watch.status import Change, Expected, Issued, Kind, Observed, Outage, Reason
from bot.wording.criteria import announcement_line, unread_line
from bot.wording.drawing import Chart
from bot.wording.phrases import (
    COLOURS,
    CREDIT,
    LABELS,
    age,
    class_name,
    colour_of,
    earlier_start,
    expected_figures,
    issuance_name,
    lines,
    listed,
    number,
    paragraphs,
    risk_map,
    spell,
    stamp,
    time_of,
    warning_page,
)
from bot.wording.pushes import in_force
from bot.wording.station_figures import assumptions_text, limit_text, measured_text, station_name, value_text
from criteria.conditions import Quantity
from criteria.evaluation import Assumption, Check, Truth
from criteria.hazards import Hazard, Level, warning_name

_CHOOSE_THE_LIMIT = (Assumption.LOWLAND, Assumption.HIGHLAND, Assumption.SEASON_DATES, Assumption.SNOWFALL_WINDOW)
_CLEAR_METRES = 2000  # from here on, the margin is only noise
_NEVER_OBSERVED = "波浪、海上の風と霧、高潮、融雪、雷、大雨と土砂災害の指数"


def situation(it: Situation) -> str:
    town, now = it.town, it.now
    return paragraphs(
        f"{town.title} いまの状況({stamp(now)})",
        lines(
            LABELS[Kind.ISSUED] + (_when(town.confirmed, now, "確認") if town.sure else ""),
            in_force(town, now).removeprefix("発表中の警報・注意報:\n"),
            *map(announcement_line, it.announcements),
        ),
        _observed(it),
        _outlook(it),
        lines(f"気象庁: {warning_page(town.area)}", f"キキクル: {risk_map(town.area)}", CREDIT),
    )


def caption(it: Situation, chart: Chart) -> str:
    shown = ("過去24時間の観測値と基準" if chart.graphs else "", "気象庁の見通し" if chart.bands else "")
    return f"{it.town.title} {listed(filter(None, shown))}"


def history(title: str, changes: Sequence[Change]) -> str:
    if not changes:
        return f"{title}の変化の記録はまだありません。"
    return lines(
        f"{title} 最近の変化(新しい順)", *(f"{stamp(each.status.at)} {_event(each)}" for each in changes), CREDIT
    )


def _when(moment: datetime | None, now: datetime, verb: str = "") -> str:
    return f"{time_of(moment, now)}{verb}({age(moment, now)})" if moment else ""


def _observed(it: Situation) -> str:
    label, never = LABELS[Kind.OBSERVED], f"観測できないもの: {_NEVER_OBSERVED}"
    dossier, plain = it.town.dossier, [_plain(each) for each in it.plain_readings]
    uncompared = unread_line(dossier, it.unread) if dossier else "この区域の基準表がないため、観測値と比べられません。"
    if plain and not it.standings:
        return lines(f"{label}{_when(it.observed_at, it.now)}", *plain, uncompared)
    if not it.standings:
        last = f"最後の観測値は{_when(it.observed_at, it.now)}です。" if it.observed_at else ""
        reason = (
            f"最新の観測値を取得できていないため、不明です。{last}"
            if it.stations
            else "25km以内に使える観測所がありません。"
        )
        return lines(label, reason, uncompared, never)
    measured = [own for own in it.standings if _has_figures(own[0])]
    unknown = [own[0].hazard for own in it.standings if not _has_figures(own[0]) and not _out_of_season(own[0])]
    resting = [own[0].hazard for own in it.standings if _out_of_season(own[0])]
    assumed = {
        each
        for own in measured
        for verdict in own[0].verdicts.values()
        for each in verdict.assumptions
        if verdict.truth is Truth.MET or each in _CHOOSE_THE_LIMIT
    }
    return lines(
        f"{label}{_when(it.observed_at, it.now)} 基準に近い順",
        *map(_standing, measured),
        uncompared,
        *plain,
        _hazards("不明(観測値か履歴が足りません)", unknown),
        _hazards("対象の時期ではないもの", resting),
        _hazards("近くに観測所がないもの", it.without_station),
        _hazards("比べられる数値の基準がないもの", it.without_figures),
        never,
        assumptions_text(assumed),
    )


def _plain(it: PlainReadings) -> str:
    figures = listed(measured_text(quantity, each, it.direction) for quantity, each in it.measured.items())
    return f"・{station_name(it.post.station.name, it.post.kilometres)}: {figures or '不明'}"


def _hazards(heading: str, hazards: Sequence[Hazard]) -> str | None:
    return f"{heading}: {listed(each.term() for each in hazards)}" if hazards else None


def _has_figures(assessment: Assessment) -> bool:
    checks = [check for verdict in assessment.verdicts.values() for check in verdict.checks]
    return any(check.measured and (check.truth is not Truth.UNKNOWN or check.limit is None) for check in checks)


def _out_of_season(assessment: Assessment) -> bool:
    return all(each.truth is Truth.NOT_MET and not each.checks for each in assessment.verdicts.values())


def _standing(own: Sequence[Assessment]) -> str:
    """One hazard, at the station that is nearest to its criterion."""
    best = own[0]
    level = best.level or min(best.verdicts)
    verdict, upward = best.verdicts[level], best.verdicts.get(best.next_level or Level.NONE) if best.level else None
    by_quantity = {check.quantity: check for check in sorted(verdict.checks, key=lambda check: check.margin or 0)}
    figures = []
    for quantity in dict.fromkeys(check.quantity for check in verdict.checks):
        check = by_quantity[quantity]
        steps = [_step(check, level if len(best.hazard.levels) > 1 else None)]
        steps += [
            _step(each, best.next_level) for each in (upward.checks if upward else ()) if each.quantity is quantity
        ]
        figures.append(f"{value_text(check, best.direction)}({listed(steps)})")
    remarks = []
    if verdict.truth is not Truth.MET and all(check.truth is Truth.MET for check in verdict.checks):
        other = "雪を伴う条件" if best.hazard is Hazard.SNOWSTORM else "ほかの条件"
        remarks.append(f"{other}は{'不明' if verdict.truth is Truth.UNKNOWN else '満たさず'}")
    if best.undated_frost and best.level:
        remarks.append("注意報が出るのは農作物の時期だけ")
    if silent := listed(each.post.station.name for each in own if not _has_figures(each) and not _out_of_season(each)):
        remarks.append(f"{silent}は不明")
    mark = f"{COLOURS[best.level]} " if best.level and not best.undated_frost else "・"
    station = station_name(best.post.station.name, best.post.kilometres)
    return f"{mark}{best.hazard.term(level)}: {station} {listed(figures)}" + (f" ※{listed(remarks)}" if remarks else "")


def _step(check: Check, level: Level | None) -> str:
    """The level is named only for a hazard that has several."""
    limit = f"{level.term + 'の' if level else ''}{'目安' if check.guided else '基準'} {limit_text(check)}"
    if check.truth is Truth.MET:
        return f"{limit}に到達"
    if check.margin is None or check.truth is Truth.UNKNOWN:
        return f"{limit}、判定は不明"
    if check.quantity is Quantity.VISIBILITY and check.margin >= _CLEAR_METRES:
        return limit
    return f"{re.sub('(?:以上|以下)$', '', limit)}まであと{number(check.margin)}{check.quantity.unit}"


def _outlook(it: Situation) -> str:
    label = LABELS[Kind.OUTLOOK]
    if it.outlook is None:
        return lines(label, "気象庁の時系列情報を取得できていないため、不明です。")
    raised = [each for each in it.expected if each.level]
    if unread(it.outlook):
        remark = (
            "一部を読み取れなかったため、ほかの見込みは不明です。" if raised else "一部を読み取れず、見込みは不明です。"
        )
    elif it.expected:
        remark = "" if raised else "注意報級以上の見込みはありません。"
    else:
        remark = "この先の見込みは不明です。"
    return lines(
        f"{label}{_when(it.outlook.issued, it.now)}の時系列情報",
        *(
            " ".join(filter(None, (_expectation(each), earlier_start(each), expected_figures(each.figures))))
            for each in raised
        ),
        remark or None,
    )


def _expectation(each: Expected) -> str:
    hazard = Hazard.SNOWSTORM if each.with_snow else each.hazard
    zones = f"({listed(each.zones)})" if each.zones else ""
    return f"{COLOURS[each.level]} {hazard.term(each.level)} {class_name(hazard, each.level)} {spell(each.start, each.end)}{zones}"


def _event(change: Change) -> str:
    status, fell = change.status, change.reason is Reason.FELL
    match status:
        case Issued():
            amended = "(区域の変更)" if change.reason is Reason.AMENDED else ""
            ending = (
                (" 取消" if status.cancelled else " 解除") if not status.level else "に引き下げ" if fell else amended
            )
            text = f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}{ending}"
        case Observed(silent=True):
            text = f"❔ {status.station} {status.hazard.term()}の観測値が不明"
        case Observed():
            name = warning_name(status.hazard, status.level or Level.ADVISORY)
            state = "から外れる" if not status.level else "まで戻る" if fell else "に到達"
            values = listed(value_text(check, status.direction) for check in status.checks[:1])
            text = f"{COLOURS[status.level]} {name}の基準値{state} {status.station} {values}".strip()
        case Expected():
            text = f"{_expectation(status)}の見込み" if status.level else f"⬜ {status.hazard.term()}の見込みなし"
        case Outage(rivers_only=True):
            return "⚠️ 河川の氾濫情報を確認できず" if status.level else "✅ 氾濫情報の取得が復旧"
        case Outage():
            return "⚠️ 警報・注意報を確認できず" if status.level else "✅ 情報の取得が復旧"
    return text + LABELS[status.kind]

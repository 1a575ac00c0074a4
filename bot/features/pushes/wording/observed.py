"""【観測】: a station's reading beside a criterion. It never wears a level's colour, which is JMA's to give."""

from collections.abc import Sequence
from datetime import datetime

from bot.delivery.news import Movement
from bot.facts.news_form import Event, TownNews
from bot.features.pushes.wording import guidance
from bot.features.pushes.wording.towns import by_town, heading, joined
from bot.feeds.amedas.values import Observed
from bot.watch.status import NewsKind, Reason
from bot.wording.phrases import LABELS, figure, lines, listed, paragraphs, time_of
from bot.wording.station_figures import (
    FALL_MARK,
    RISE_MARK,
    assumptions_text,
    figures_text,
    limit_text,
    station_name,
    value_text,
)
from criteria.conditions import Comparison
from criteria.footnotes import DIRECTIONS
from criteria.hazards import WIND_HAZARDS, Hazard, Level, warning_name
from criteria.quantities import Quantity
from criteria.truth import Truth
from criteria.verdicts import Assumption, Check

_NOT_A_WARNING = "観測値と基準の比較です。警報・注意報ではありません。"
_MARKS = {Movement.FELL: "📉", Movement.WENT_SILENT: "❔"}
_LAPSED = {Hazard.SNOWSTORM: "雪を伴う条件を満たさなくなりました。風は強いままです"}
_RISING_FIGURES = (*WIND_HAZARDS, Hazard.SNOW)
_MOST_OTHER_STATIONS = 3


def section(events: Sequence[Event[Observed]], now: datetime) -> str:
    assumptions = {assumption for event in events for item in event.items for assumption in item.status.assumptions}
    return lines(
        paragraphs(*(_item(event, now) for event in events)),
        assumptions_text(assumptions - {Assumption.MEASURABLE_PART}),
        _NOT_A_WARNING,
    )


def _item(event: Event[Observed], now: datetime) -> str:
    status = event.lead.status
    one_town = len(event.names) == 1
    station = station_name(status.station, status.kilometres if one_town else None)
    if event.movement is Movement.WENT_SILENT:
        what = f"{station}の観測値が不明"
        body = _silence(event, now)
    else:
        what = f"{station}で{'一時' if event.movement is Movement.PASSED else ''}{_value(status)}"
        comparison = by_town(event, lambda item: _comparison(_of_town(event, item), event.movement))
        body = lines(f"{_when(status, now)} {_wind(status)}{comparison}", _aftermath(event, now))
    outside = [item.town.title for item in event.items if item.status.kilometres is not None]
    return lines(
        f"{_MARKS.get(event.movement, '📈')}{LABELS[NewsKind.OBSERVED]}{heading(what, event.names)}",
        body,
        f"{status.station}は{joined(outside)}の区域外です" if outside and not one_town else None,
        by_town(event, guidance.provisional),
        by_town(event, lambda item: _official(_of_town(event, item)[0], event.movement)),
    )


def _of_town(event: Event[Observed], item: TownNews[Observed]) -> list[TownNews[Observed]]:
    return [other for other in event.items if other.town is item.town]


def _level(item: TownNews[Observed], movement: Movement) -> Level:
    """Returns the level whose criterion was crossed."""
    return item.news.before.level if movement is Movement.FELL else item.status.level


def _name(hazard: Hazard, level: Level) -> str:
    """Names the criterion. The wind's words tell its levels apart by themselves."""
    return hazard.term(level) if hazard in WIND_HAZARDS else warning_name(hazard, level)


def _telling_check(status: Observed) -> Check | None:
    measured = [check for check in status.checks if check.measured]
    met = [check for check in measured if check.truth is Truth.MET]
    return next(iter(met or measured), None)


def _value(status: Observed) -> str:
    check = _telling_check(status)
    if check is None:
        return f"{status.hazard.term()}の観測値に変化"
    return value_text(check, None, watched=True).removeprefix(Quantity.WIND.term).replace(" ", "")


def _wind(status: Observed) -> str:
    return f"{DIRECTIONS[status.direction]}の風。" if status.direction and status.hazard in WIND_HAZARDS else ""


def _when(status: Observed, now: datetime) -> str:
    """Gives the time of the reading. Snow is measured only on the hour."""
    measured = [check.measured.at for check in status.checks if check.measured and status.hazard is Hazard.SNOW]
    return time_of(min(measured, default=status.at), now)


def _comparison(items: Sequence[TownNews[Observed]], movement: Movement) -> str:
    """Sets the reading beside the criterion, as in 「暴風・暴風雪の目安25m/sに到達」."""
    names: dict[str, list[str]] = {}
    for item in items:
        for level, limit in _crossed(item, movement):
            names.setdefault(limit, []).append(_name(item.status.hazard, level))
    limits = listed(f"{joined(own)}の{limit}" for limit, own in names.items())
    status = items[0].status
    figures = figures_text(status.checks, None) if len(status.checks) > 1 else None
    if movement is not Movement.FELL:
        part = "(観測できる項目のみ)" if Assumption.MEASURABLE_PART in status.assumptions else ""
        return lines(f"{limits}に到達{part}", figures)
    lapsed = [item.status.hazard for item in items if all(c.truth is not Truth.NOT_MET for c in item.status.checks)]
    below = status.hazard in _RISING_FIGURES and not lapsed
    reasons = (_LAPSED.get(hazard, "時期や継続時間などの条件を満たさなくなりました") for hazard in lapsed)
    still = joined(_still_met(item) for item in items if item.news.status.level)
    return lines(
        limits + ("を下回りました" if below else "から外れました"),
        figures,
        *(reasons if len(lapsed) == len(items) else ()),
        f"{still}の基準には達したままです" if still else None,
    )


def _crossed(item: TownNews[Observed], movement: Movement) -> list[tuple[Level, str]]:
    """Returns each level that was crossed, with its limit.

    A fall through two levels holds only the lower one's figure, which must not be given as the higher one's.
    """
    status, level = item.status, _level(item, movement)
    if movement is not Movement.FELL or status.compared == level:
        return [(level, _limit(status))]
    if status.compared and item.news.status.level < status.compared < level:
        return [(level, "基準"), (status.compared, _limit(status))]
    return [(level, "基準")]


def _still_met(item: TownNews[Observed]) -> str:
    return warning_name(item.status.hazard, item.news.status.level)


def _limit(status: Observed) -> str:
    """Words the limit. Several figures get a line of their own."""
    if len(status.checks) != 1:
        return "基準"
    (check,) = status.checks
    plain = check.comparison is Comparison.AT_LEAST and check.below_normal is None
    limit = figure(check.limit, check.quantity) if plain and check.limit is not None else limit_text(check)
    return ("目安" if check.guided else "基準") + limit


def _aftermath(event: Event[Observed], now: datetime) -> str:
    if event.movement is Movement.PASSED:
        return "いまは基準に達していません"
    others = {
        other.station: other for item in event.items for other in item.news.also if event.movement is not Movement.FELL
    }
    shown = [f"{station_name(other.station, other.kilometres)} {_value(other)}" for other in others.values()]
    more = f"など{len(shown)}地点" if len(shown) > _MOST_OTHER_STATIONS else ""
    return lines(
        f"ほかに {listed(shown[:_MOST_OTHER_STATIONS])}{more}" if shown else None,
        "観測値がまた届くようになりました" if event.movement is Movement.AMENDED else None,
        by_town(event, lambda item: _missed(item, now)),
    )


def _missed(item: TownNews[Observed], now: datetime) -> str | None:
    peak = item.news.peak
    if not isinstance(peak, Observed):
        return None
    reading = f"{peak.station} {time_of(peak.at, now)} {_value(peak)}"
    return f"通知できなかった間に{warning_name(peak.hazard, peak.level)}の基準に達しました({reading})"


def _silence(event: Event[Observed], now: datetime) -> str:
    status = event.lead.status
    names = joined(_name(item.status.hazard, item.status.level) for item in event.items)
    return lines(
        f"{time_of(status.missing_since or status.at, now)}から届いていません",
        f"最後の値: {_when(status, now)} {figures_text(status.checks, status.direction)}",
        f"{names}の基準に達したままかどうかは分かりません",
        by_town(event, lambda item: _missed(item, now)),
    )


def _official(item: TownNews[Observed], movement: Movement) -> str:
    return guidance.official(item.town, item.status.hazard, item.news.status.level or _level(item, movement))


def history_line(status: Observed, reason: Reason) -> str:
    if status.silent:
        return f"❔ {status.station} {status.hazard.term()}の観測値が不明"
    name = warning_name(status.hazard, status.level or Level.ADVISORY)
    if not status.level:
        mark, state = FALL_MARK, "から外れる"
    elif reason is Reason.FELL:
        mark, state = FALL_MARK, "まで戻る"
    else:
        mark, state = RISE_MARK, "に到達"
    values = listed(value_text(check, status.direction) for check in status.checks[:1])
    is_guide = reason is not Reason.FELL and any(check.guided for check in status.checks)
    return f"{mark} {name}の{'目安' if is_guide else '基準'}{state} {status.station} {values}".strip()

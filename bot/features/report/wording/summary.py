"""The summary of a 経過表, and why there is none."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.features.report.facts.happenings import Happening, HappeningKind
from bot.features.report.facts.peaks import StationFigures
from bot.features.report.facts.table import MOST_HAPPENINGS, Chronology
from bot.features.report.reading import PeriodFault, Unreadable
from bot.features.report.wording import terms
from bot.features.rules.wording.evidence import MARK, name_text
from bot.reports import Unfetched
from bot.store.readings import pruned_until
from bot.store.states import KEPT
from bot.watch.status import Bulletin
from bot.wording.alarms import bulletin_mark, bulletin_name
from bot.wording.fitting import height
from bot.wording.phrases import CREDIT, colour_of, issuance_name, lines, listed, number, paragraphs, stamp, time_of
from bot.wording.station_figures import bound_of
from criteria.days import AGGREGATES, TOTAL_RAIN, Aggregate
from criteria.hazards import Level
from criteria.history import JST, day_of
from criteria.quantities import Quantity, Statistic
from criteria.truth import Truth

FAULTS = {
    PeriodFault.UNREAD: "を、期間や場所として読み取れませんでした。",
    PeriodFault.FUTURE: "はまだ先のため、経過表を作れません。",
    PeriodFault.BACKWARDS: "は、終わりが始まりより前か、まだ先です。",
    PeriodFault.MOMENT: "は時点です。いつからいつまでかを書いてください。",
    PeriodFault.SEVERAL: "には期間が複数あります。1つにしてください。",
}
FILE_UNSENT = lines(
    "⚠️ 経過表のファイルを送れませんでした",
    "ボットにファイルを送る権限があるか確認して、もう一度 /report を送ってください。",
)
STILL_FETCHING = "※まだ取得中の観測値があります。少し待って、もう一度 /report を送ってください。"
_USAGE = "例: /report 昨日\n　/report 12/20-12/22\n　/report 3日間\n/report だけなら、直近の荒天です。"
_MOST_QUOTED = 30
_MOST_NAMED = 2
_MOST_WARNINGS = 3
_MOST_GAPS = 2
_LINES_OF_EVENTS = 12
_IN_THE_SUMMARY = (
    Quantity.RAIN,
    Quantity.RAIN_1H,
    Quantity.SNOWFALL,
    Quantity.SNOW_DEPTH,
    Quantity.WIND,
    Quantity.TEMPERATURE,
)
_SUMMARISED = [aggregate for aggregate in AGGREGATES if aggregate.quantity in _IN_THE_SUMMARY]  # the file has them all


class _SummaryLine(NamedTuple):
    at: datetime
    gravity: Level
    text: str


def unreadable(why: Unreadable) -> str:
    return lines(f"「{name_text(why.words)[:_MOST_QUOTED]}」{FAULTS[why.fault]}", _USAGE)


def places_name(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return "・".join(names[:_MOST_NAMED]) + (f"ほか{rest}か所" if rest > 0 else "")


def no_storm(name: str, record_began: datetime, *, is_whole: bool) -> str:
    return lines(
        f"{name}の記録に、荒天(警報以上・速報・独自基準の該当)は見つかりません。",
        f"※記録は{terms.full_time(record_began)}からです。",
        None if is_whole else "⚠️ 警報・注意報を確認できていない時間があります。",
        "期間を選ぶと、注意報と観測値の経過表を作ります。",
        "例: /report 12/20-12/22",
    )


def too_many(name: str) -> str:
    return lines(
        f"{name}のこの期間は、記録が{MOST_HAPPENINGS:,}件を超えるため、1つの経過表にできません。",
        "期間を短くするか、地域を分けてください。",
        "例: /report 先月",
    )


def last_days(count: int) -> str:
    return f"直近{count}日間"


def yesterday() -> str:
    return "昨日"


def caption() -> str:
    return "経過表(Excelで開けます)"


def summary(report: Chronology) -> str:
    scope = report.scope
    start, end, _ = scope.span
    state = terms.storm_state(report)
    head = lines(
        f"{scope.name}の経過表" + (f"({state})" if state else ""),
        f"{_dated(start, report.now)}〜{time_of(end, start) if day_of(end) == day_of(start) else _dated(end, start)}",
        *_doubts(report),
    )
    meaning = "※直近の荒天(警報以上・速報・独自基準の該当と、前後の注意報)の期間です。" if scope.storm else None
    course = lines(_carried(report), *_events(report))
    return paragraphs(head, course, _readings(report), lines(meaning, CREDIT))


def _dated(moment: datetime, beside: datetime) -> str:
    year = moment.astimezone(JST).year
    return stamp(moment) if year == beside.astimezone(JST).year else f"{year}/{stamp(moment)}"


def _doubts(report: Chronology) -> Iterator[str]:
    if report.scope.span.start < report.record_began:
        kept = f"(保存は{KEPT.days}日間)" if report.now - report.record_began >= KEPT else ""
        yield f"⚠️ 記録は{_dated(report.record_began, report.now)}からです{kept}。それより前は分かりません。"
    for gap, lost in list(report.gaps)[-_MOST_GAPS:]:
        end = "いま" if gap.is_open else time_of(gap.end, gap.start)
        yield f"⚠️ {stamp(gap.start)}〜{end} {terms.LOST[lost]}を確認できず"
    if len(report.gaps) > _MOST_GAPS:
        yield f"⚠️ 確認できなかった時間がほかに{len(report.gaps) - _MOST_GAPS}回"


def _carried(report: Chronology) -> str | None:
    carried = sorted(
        (happening for happening in report.happenings if happening.step is HappeningKind.CARRIED),
        key=lambda happening: -happening.gravity,
    )
    met = [f"{terms.rule_name(event)}該当" for event in report.rules_carried if event.finding.truth is Truth.MET]
    names = [*map(_name, carried), *met]
    return f"開始時点: {_some_of(names)}" if names else None


def _some_of(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return listed(distinct[:_MOST_WARNINGS]) + (f"など{len(distinct)}件" if len(distinct) > _MOST_WARNINGS else "")


def _events(report: Chronology) -> Iterator[str]:
    """Yields the gravest events that there is room for, in order of time."""
    every = _lines_of(report)
    if not every:
        is_recorded = report.scope.span.end > report.record_began
        yield "この期間に、発表や解除の記録はありません。" if is_recorded else "この期間の記録はありません。"
        return
    shown, room = [], _LINES_OF_EVENTS
    for line in sorted(every, key=lambda line: (-line.gravity, line.at)):
        room -= height(f"00:00 {line.text}")
        if room < 0:
            break
        shown.append(line)
    before = report.scope.span.start
    for line in sorted(shown, key=lambda line: line.at):
        yield f"{time_of(line.at, before)} {line.text}"
        before = line.at
    if len(shown) < len(every):
        yield "(主なものだけです。全件はファイルに)"


def _lines_of(report: Chronology) -> list[_SummaryLine]:
    shared: dict[tuple[datetime, str, HappeningKind], list[Happening]] = {}
    for happening in report.happenings:
        if happening.step is not HappeningKind.CARRIED:
            shared.setdefault((happening.at, _name(happening), happening.step), []).append(happening)
    found = []
    for (at, name, step), alike in shared.items():
        status = alike[0].status
        mark = bulletin_mark(status) if isinstance(status, Bulletin) else colour_of(status.issuance, status.level)
        joint = "に" if step in (HappeningKind.RAISED, HappeningKind.LOWERED, HappeningKind.SWITCHED) else " "
        towns = report.titles[alike[0].area] + (f"ほか{len(alike) - 1}" if len(alike) > 1 else "")
        where = f"({towns})" if len(report.titles) > 1 else ""
        gravity = Level.NONE if step is HappeningKind.AMENDED else max(happening.gravity for happening in alike)
        found.append(_SummaryLine(at, gravity, f"{mark} {name}{joint}{terms.STEPS[step]}{where}"))
    for event in report.rule_events:
        gravity = Level.WARNING if Truth.MET in (event.finding.truth, event.before) else Level.NONE
        found.append(
            _SummaryLine(event.finding.at, gravity, f"{MARK} {terms.rule_name(event)}{terms.rule_step(event)}")
        )
    return found


def _name(happening: Happening) -> str:
    status = happening.status
    if isinstance(status, Bulletin):
        return bulletin_name(status.model_copy(update={"cancelled": False}))
    return issuance_name(status.issuance)


def _readings(report: Chronology) -> str:
    """Tells, for each item, of the station that went furthest."""
    stations = report.stations
    said, missing = [], []
    for item in _SUMMARISED:
        able = [station for station in stations if item in station.figures]
        if able and not any(station.figures[item] for station in able):
            missing.append(item.name)
        elif able and (line := _furthest(item, able, names_the_station=len(stations) > 1)):
            said.append(line)
    lack = terms.lack(stations)
    again = STILL_FETCHING if any(station.unfetched is Unfetched.PENDING for station in stations) else None
    if not said:
        return lines(f"【観測】この期間の観測値はありません({lack})。", again)
    by_the_day = stations[0].start < pruned_until(report.now)
    has_holes = len(stations) > 1 and any(
        station.figures.get(item, True) is None for station in stations for item in _SUMMARISED
    )
    return lines(
        f"【観測】{stations[0].station.name}" if len(stations) == 1 else f"【観測】{len(stations)}地点の最大・最低",
        *said,
        f"{lack}: {listed(missing)}" if missing else None,
        f"※{lack}の地点があります。" if has_holes else None,
        again,
        "※古い観測値は、日単位の集計です。" if by_the_day else None,
    )


def _furthest(item: Aggregate, stations: Sequence[StationFigures], *, names_the_station: bool) -> str | None:
    """Returns the line of the station that went furthest, unless it would only say that nothing fell."""
    known = [(found, figures.station.name) for figures in stations if (found := figures.figures[item])]
    found, station = (min if item.statistic is Statistic.LOWEST else max)(known, key=lambda pair: pair[0].value)
    if terms.is_nothing_fallen(item, found) and item != TOTAL_RAIN:
        return None
    when = "" if item.statistic is Statistic.TOTAL else stamp(found.at)
    where = " ".join(filter(None, (station if names_the_station else "", when)))
    line = f"{item.name} {number(found.value)}{item.quantity.unit}{bound_of(found)}"
    return f"{line}({where})" if where else line

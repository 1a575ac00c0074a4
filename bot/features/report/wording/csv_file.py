"""The 経過表 as a CSV file that a double click opens right in Japanese Excel."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime
from heapq import merge
from typing import NamedTuple

from bot.features.report.facts.happenings import Happening, HappeningKind
from bot.features.report.facts.peaks import StationFigures
from bot.features.report.facts.table import Chronology
from bot.features.report.wording import terms
from bot.features.rules.wording.evidence import evidence_lines
from bot.own_rules.findings import RuleEvent
from bot.watch.status import Bulletin
from bot.wording.alarms import bulletin_name, bulletin_text
from bot.wording.phrases import CREDIT, issuance_name, listed, number, zones_of
from bot.wording.station_figures import bound_of
from bot.wording.water import overflow
from criteria.days import GREATEST_WIND
from criteria.footnotes import DIRECTIONS
from criteria.history import HOUR, JST
from criteria.quantities import Statistic

HEADER = ("日時", "終了日時", "区分", "場所", "名称", "動き", "値", "単位", "値の注記", "備考", "発表官署")
_FORMULA_STARTS = ("=", "+", "-", "@", "−")
_LONGEST_PLACE_IN_NAME = 20
_LONGEST_CELL = 32_000  # Excel's limit is 32,767


class CsvRow(NamedTuple):
    at: datetime
    kind: str
    place: str
    name: str
    step: str = ""
    note: str = ""
    office: str = ""
    until: datetime | None = None
    value: float | None = None
    unit: str = ""
    bound: str = ""


def file_name(report: Chronology) -> str:
    place = re.sub(r"\W", "", report.scope.name)[:_LONGEST_PLACE_IN_NAME]
    start, end, _ = report.scope.span
    return f"経過表_{place}_{start.astimezone(JST):%Y%m%d-%H%M}_{end.astimezone(JST):%Y%m%d-%H%M}.csv"


def file_lines(report: Chronology) -> Iterator[bytes]:
    """Gives the lines of the file, after the byte order mark without which Excel takes it for Shift_JIS."""
    yield _line(HEADER).encode("utf-8-sig")
    for row in _rows(report):
        yield _line(_cells(row)).encode("utf-8", "replace")


def _line(cells: tuple[str, ...]) -> str:
    line = io.StringIO()
    csv.writer(line, csv.excel).writerow(cells)
    return line.getvalue()


def _cells(row: CsvRow) -> tuple[str, ...]:
    times = (terms.full_time(row.at), terms.full_time(row.until) if row.until else "")
    value = "" if row.value is None else number(row.value)
    words = map(_text, (row.kind, row.place, row.name, row.step))
    return (*times, *words, value, *map(_text, (row.unit, row.bound, row.note, row.office)))


def _text(cell: str) -> str:
    """Returns a text on one line, and never as a formula, whoever wrote it."""
    cell = " ".join(cell.split())[:_LONGEST_CELL]
    return f"「{cell}」" if unicodedata.normalize("NFKC", cell[:1]) in _FORMULA_STARTS else cell


def _rows(report: Chronology) -> Iterator[CsvRow]:
    yield from _reach(report)
    start = report.scope.span.start
    carried = [_rule(event)._replace(at=start, step=_carried_step(event)) for event in report.rules_carried]
    happenings = (_happening(report, happening) for happening in report.happenings)
    yield from merge(carried, happenings, map(_rule, report.rule_events), _gaps(report), key=lambda row: row.at)
    for station in report.stations:
        yield from _figures(station)


def _reach(report: Chronology) -> Iterator[CsvRow]:
    scope, span = report.scope, report.scope.span
    name, meaning = ("直近の荒天", terms.storm_meaning()) if scope.storm else ("指定の期間", "")
    state = terms.storm_state(report)
    yield CsvRow(span.start, "対象期間", scope.name, name, state, _notes(meaning, CREDIT), until=span.end)
    note = "これより前は記録がなく、発表の有無は分かりません" if span.start < report.record_began else ""
    yield CsvRow(report.record_began, "記録の範囲", scope.name, "警報・注意報の記録", note=note, until=report.now)


def _happening(report: Chronology, happening: Happening) -> CsvRow:
    at, area, step, status, before = happening
    since = ""
    if step is HappeningKind.CARRIED:
        since = terms.full_time(status.at) + ("以前から" if getattr(status, "continued", False) else "から")
    if isinstance(status, Bulletin):
        kind, name = "気象防災速報", status.title or bulletin_name(status)
        note = _notes(since, bulletin_name(status), bulletin_text(status))
    else:
        issuance = status.issuance
        kind, name = "河川の氾濫情報" if issuance.river else "警報・注意報", issuance_name(issuance)
        left = f"{issuance_name(before)}から" if before else ""
        note = _notes(since, left, *((zones_of(issuance), overflow(issuance)) if status.level else ()))
    return CsvRow(at, kind, report.titles[area], name, terms.STEPS[step], note, status.office)


def _rule(event: RuleEvent) -> CsvRow:
    finding = event.finding
    late = "ボットの停止中のため、あとから記録で判定" if event.late else ""
    note = _notes(*evidence_lines(finding, finding.at), late)
    return CsvRow(finding.at, "独自基準", "", terms.rule_name(event), terms.rule_step(event), note)


def _carried_step(event: RuleEvent) -> str:
    return f"開始時点で{terms.rule_step(event)}({terms.full_time(event.finding.at)}から)"


def _gaps(report: Chronology) -> Iterator[CsvRow]:
    for (gap, lost), places in report.gaps.items():
        until = None if gap.is_open else gap.end
        note = _notes("" if until else "いまも確認できていません", "この間の発表や解除は、抜けていることがあります")
        yield CsvRow(gap.start, "未確認の時間", listed(places), terms.LOST[lost], "確認できず", note, until=until)


def _figures(figures: StationFigures) -> Iterator[CsvRow]:
    """Gives a station's rows: a peak at its time, and any other figure over the time that was looked at."""
    period = f"集計 {terms.full_time(figures.start)}〜{terms.full_time(figures.end)}"
    whole = CsvRow(figures.start, "観測値", figures.station.name, "全項目", until=figures.end)
    if not any(figures.figures.values()):
        yield _missing(whole, figures)
        return
    for aggregate, found in figures.figures.items():
        row = whole._replace(name=aggregate.name, unit=aggregate.quantity.unit)
        if found is None:
            yield _missing(row, figures)
            continue
        bound = bound_of(found)
        row = row._replace(value=found.value, bound=bound, note="記録のない時間があります" if bound else "")
        if aggregate.statistic is Statistic.TOTAL or terms.is_nothing_fallen(aggregate, found):
            yield row
            continue
        direction = figures.wind_direction if aggregate == GREATEST_WIND else None
        basis = "毎正時の値から" if aggregate.quantity.step == HOUR else "10分ごとの値から"
        note = _notes(f"{DIRECTIONS[direction]}の風" if direction else "", period, basis, row.note)
        yield row._replace(at=found.at, until=None, note=note)


def _missing(row: CsvRow, figures: StationFigures) -> CsvRow:
    return row._replace(bound=terms.lack([figures]), note="観測値がないか、ボットに記録がありません")


def _notes(*notes: str) -> str:
    return " / ".join(filter(None, notes))

"""The answer to a question about readings."""

from datetime import datetime

from bot.features.readings.facts.answer import Block, Measured, StationRow
from bot.features.readings.facts.station_values import Aspect, Values
from bot.features.readings.wording.rows import standing_text, values_text
from bot.feeds.outlook.values import Expected
from bot.reports import Unfetched
from bot.watch.status import NewsKind
from bot.wording.fitting import Part, Priority, fit
from bot.wording.labels import DETAILS
from bot.wording.phrases import (
    CREDIT,
    LABELS,
    colour_of,
    expected_figures,
    issuance_name,
    lines,
    listed,
    spell,
    stamp,
    time_of,
)
from bot.wording.station_figures import station_name
from bot.wording.storm import height_over
from criteria.hazards import Hazard
from criteria.history import DAY, day_of, start_of
from criteria.quantities import Method, Quantity
from criteria.spans import DRY_HOURS

_MOST_LINES, _MOST_WITH_A_PREFACE = 12, 14
_WATERS = {Hazard.SURGE: "潮位", Hazard.FLOOD: "川の水位"}
_THEIR_OWN_CRITERION = (Quantity.WIND, Quantity.VISIBILITY)  # the value shown is the one that is compared
_MEANS = (Method.MEAN_YESTERDAY, Method.WEIGHTED_DAYS)  # the heading's time and a note say what their labels do
_ALWAYS_SHOWN = 2  # measures


def answer(report: Measured, lines_taken: int = 0) -> str:
    scope = report.scope
    parts = [Part(LABELS[NewsKind.OBSERVED] + report.town.title)]
    if scope.not_held:
        parts.append(Part(f"{listed(map(_name, scope.not_held))}の観測値は扱っていません。"))
    if scope.ahead:
        parts.append(Part("その時間はまだ先のため、現在の値です。"))
    for index, block in enumerate(report.blocks):
        is_brief = block.topic.asked.period is None and not scope.ahead
        needed = index == 0 or (index < _ALWAYS_SHOWN and is_brief)
        parts += _block(report, block, leads=index == 0, needed=needed)
    parts += [Part(_outlook(hazard, expected, report.now)) for hazard, expected in report.expected.items()]
    if Hazard.FLOOD in scope.not_held:
        parts.append(Part(_rivers(report)))
    room = min(_MOST_LINES, _MOST_WITH_A_PREFACE - lines_taken) - height_over(report.town)
    return fit([*parts, *_notes(report), Part(CREDIT)], room, f"ほかは「{DETAILS}」へ")


def _name(subject: Quantity | Hazard) -> str:
    if isinstance(subject, Hazard):
        return _WATERS[subject]
    return subject.term if subject.method in _MEANS else subject.label


def _block(report: Measured, block: Block, *, leads: bool, needed: bool) -> list[Part]:
    """Returns one measure's lines. The gravest station is always said; the others take what room there is."""
    name = _name(block.topic.asked.measure)
    unequipped = f"{listed(block.topic.unequipped)}では{name}を観測していません。" if block.topic.unequipped else None
    if not block.rows:
        return [Part(lines(unequipped, f"{name}: 25km以内に使える観測所がありません。"))]
    first, *others = block.rows
    when = _when(first.found, report.now)
    head = lines(unequipped, f"{name}({when})" if when else name, _row(report, block, first, when))
    whole = lines(head, _standing(report, block, first))
    if leads or (needed and report.scope.margin):
        parts = [Part(whole)]
    elif report.scope.margin:
        parts = [Part(None, {Priority.URGENT: whole})]
    else:
        parts = [Part(head if needed else None, {Priority.URGENT: head, Priority.IMPORTANT: whole})]
    if report.scope.general or not needed:  # were this heading cut, the others would stand under the one before
        return parts
    for row in others:
        line = _row(report, block, row, when)
        standing = _standing(report, block, row) if report.scope.margin else None
        parts.append(Part(None, {Priority.USEFUL: line, Priority.DETAIL: lines(line, standing)}))
    return parts


def _when(found: Values | None, now: datetime) -> str:
    if found is None:
        return ""
    if found.start is None:
        return time_of(found.end, now)
    onset = "降り始め " if found.values[0].aspect is Aspect.SINCE_ONSET else ""
    if day_of(found.start) == day_of(found.end):
        end = time_of(found.end, found.start)
    else:
        end = "24:00" if found.end == start_of(day_of(found.start)) + DAY else stamp(found.end)
    return f"{onset}{time_of(found.start, now)}〜{end}"


def _row(report: Measured, block: Block, row: StationRow, heading_time: str) -> str:
    station = f"・{station_name(row.post.station.name, row.post.kilometres)}"
    if row.found is None and row.unfetched is Unfetched.PENDING:
        return f"{station} 取得中"
    if row.found is None:
        return f"{station} 不明({f'最後の観測は{time_of(row.latest, report.now)}' if row.latest else '取得できません'})"
    when = _when(row.found, report.now)
    values = values_text(block.topic.asked.measure, row.found.values, report.now, row.unfetched)
    has_its_own_time = when != heading_time and any(value.measured for value in row.found.values)
    return f"{station} {values}" + (f"({when})" if has_its_own_time else "")


def _standing(report: Measured, block: Block, row: StationRow) -> str | None:
    asked = block.topic.asked
    if row.standing is None:
        return None
    is_shown = asked.measure in _THEIR_OWN_CRITERION and asked.period is None
    is_shown &= asked.measure is not Quantity.VISIBILITY or row.standing.hazard is Hazard.FOG
    since = f"　{time_of(row.standing.at, report.now)}現在:" if asked.period and report.scope.margin else None
    is_the_latest_snowfall = asked.measure is Quantity.SNOWFALL and asked.period is None
    hours = [value.hours for value in row.found.values] if row.found and is_the_latest_snowfall else []
    return lines(since, standing_text(row.standing, report.scope.level, hours, with_values=not is_shown))


def _notes(report: Measured) -> list[Part]:
    notes = [*_about_gaps(report), *_about_working(report), *(_about_criteria(report) if report.scope.margin else ())]
    return [Part(note) for note in notes]


def _about_gaps(report: Measured) -> list[str]:
    causes = {row.unfetched for row in report.rows}
    leading = [block.rows[0] for block in report.blocks if block.rows]
    if Unfetched.PENDING in causes:
        return ["※まだ取得中の観測値があります。少し待って、もう一度聞いてください"]
    if Unfetched.FAILED in causes:
        return ["※気象庁から取得できなかった観測値があります。あとでもう一度聞いてください"]
    if kept_from := [row.kept_from for row in leading if row.kept_from]:
        return [f"※記録は{time_of(min(kept_from), report.now)}以降の分だけです"]
    has_gaps = any(value.measured and value.measured.has_gaps for value in report.values)
    return ["※記録に欠けがあります"] if has_gaps else []


def _about_working(report: Measured) -> list[str]:
    """Says how the values were worked out."""
    aspects = {value.aspect for value in report.values}
    asked = [block.topic.asked for block in report.blocks]
    is_all_fetched = not any(row.unfetched for row in report.rows)
    notes = []
    if Aspect.SINCE_ONSET in aspects:
        notes.append(f"※{DRY_HOURS}時間やむと数え直します")
    elif aspects and is_all_fetched and any(value.is_since_onset for value in asked):
        notes.append("※24時間以内の降り始めは記録にありません")
    if aspects & {Aspect.HIGHEST, Aspect.LOWEST}:
        notes.append("※定時の値から集計(公式の極値とは別)")
    if any(value.measure is Quantity.EFFECTIVE_HUMIDITY for value in asked):
        notes.append("※実効湿度は日平均からの推算です")
    return notes


def _about_criteria(report: Measured) -> list[str]:
    measures = [block.topic.asked.measure.base for block in report.blocks]
    notes = ["※雨の基準は指数のため、雨量とは比べられません"] if Quantity.RAIN in measures else []
    if any(row.standing for row in report.rows):
        notes.append("※雨・波などは比べていません" if report.scope.general else "※発表は気象庁が予測で判断します")
    elif any(measure is not Quantity.RAIN for measure in measures):
        notes.append("※基準とは比べられませんでした")
    return notes


def _outlook(hazard: Hazard, expected: Expected | None, now: datetime) -> str:
    label = LABELS[NewsKind.OUTLOOK]
    if expected is None:
        return f"{label}{hazard.term()}は不明です。"
    grade = f"{expected.level.term}級" if expected.level else "注意報級未満"
    return lines(
        f"{label}気象庁 {time_of(expected.at, now)}発表",
        f"{hazard.term()} {grade} {spell(expected.start, expected.end)}",
        expected_figures(expected.figures),
    )


def _rivers(report: Measured) -> str:
    town = report.town
    floods = [warning for warning in town.in_force if warning.hazard is Hazard.FLOOD]
    said = [f"{colour_of(flood.issuance, flood.level)} {issuance_name(flood.issuance)}" for flood in floods]
    if not (town.sure and town.rivers_known):
        said.append("河川の氾濫情報は、いま確認できていません。")
    return lines(LABELS[NewsKind.ISSUED], *said or ["指定河川の氾濫情報は出ていません。"])

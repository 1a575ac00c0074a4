"""How a rule stands, and why. A person orders a closure or a call-out, so 解除 is said only of JMA's warnings."""

import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime

from bot.own_rules.findings import (
    FigureFound,
    Finding,
    Lifting,
    LiftState,
    Missing,
    NoWarning,
    OutOfSeason,
    WarningFound,
)
from bot.watch.status import Phenomenon
from bot.wording.alarms import PHENOMENA
from bot.wording.phrases import hour_text, listed, number
from bot.wording.station_figures import amount_text
from criteria.conditions import Comparison
from criteria.hazards import warning_name
from criteria.history import JST, day_of
from criteria.quantities import Method, Quantity
from criteria.truth import Truth

LABEL = "【独自基準】"
MARK = "📋"
VERDICTS = {Truth.MET: "該当します", Truth.NOT_MET: "該当しません", Truth.UNKNOWN: "判定できません"}
_BOUNDS = {
    Comparison.AT_LEAST: "以上",
    Comparison.ABOVE: "超",
    Comparison.AT_MOST: "以下",
    Comparison.BELOW: "未満",
    Comparison.ABOUT: "くらい",
}
_LABEL_BRACKETS = str.maketrans("【】", "〔〕")


def name_text(name: str) -> str:
    """Cleans a user's text, so that it stays on its line and cannot pass for one of the labels of a push."""
    spaced = " ".join(name.split())
    return "".join(character for character in spaced if unicodedata.category(character) not in ("Cc", "Cf")).translate(
        _LABEL_BRACKETS
    )


def verdict_text(name: str, truth: Truth) -> str:
    """Words a rule's truth: 休校 に該当します."""
    return f"{name_text(name)} {'は' if truth is Truth.UNKNOWN else 'に'}{VERDICTS[truth]}"


def outcome_text(name: str, finding: Finding) -> str:
    """Words what a rule calls for, after its name unless that says the same: 登校判断: 自宅待機."""
    name, outcome = name_text(name), name_text(finding.outcome)
    doubt = f"({name_text(finding.may_be)}の可能性あり)" if finding.may_be else ""
    return (outcome if name in outcome else f"{name}: {outcome}") + doubt


def may_be_line(finding: Finding) -> str | None:
    return f"※「{name_text(finding.may_be)}」に該当するかは判定できません" if finding.may_be else None


def clock_text(moment: datetime, now: datetime) -> str:
    """Writes a time as people write the hour of a rule, 6:00, with its date unless that is today's."""
    local = moment.astimezone(JST)
    day = "" if day_of(moment) == day_of(now) else f"{local.month}/{local.day} "
    return day + hour_text(local.time())


def limit_text(what: Quantity, comparison: Comparison, limit: float) -> str:
    """Words a limit: 10m/s超."""
    return f"{number(limit)}{what.unit}{_BOUNDS[comparison]}"


def evidence_lines(finding: Finding, now: datetime) -> list[str]:
    evidence = list(dict.fromkeys(finding.evidence))
    absent = [found for found in evidence if isinstance(found, NoWarning)]
    warnings = [found for found in evidence if isinstance(found, WarningFound)]
    if finding.lifting:
        said = _lifting_lines(finding.lifting, warnings, absent, now)
    else:
        said = _warning_lines(warnings, now) + _absence_lines(absent) + _instead_lines(absent)
    said += _figure_lines([found for found in evidence if isinstance(found, FigureFound)], now)
    if any(isinstance(found, OutOfSeason) for found in evidence):
        said.append("対象の期間・曜日ではありません")
    if finding.more:
        said.append(f"ほか{finding.more}件")
    return said


def lifting_verdict(name: str, finding: Finding) -> str:
    """Says the condition beside the name, which may be 休校 as well as 登校."""
    if finding.lift_state in (LiftState.NEVER_STOOD, LiftState.NOT_IN_FORCE):
        return f"※「{name_text(name)}」は、発表があった日にその解除をお知らせする基準です"
    particle = "は" if finding.truth is Truth.UNKNOWN else "に"
    return f"「{name_text(name)}」の条件「解除されたら」{particle}{VERDICTS[finding.truth]}"


def _lifting_lines(
    lifting: Lifting, in_force: Sequence[WarningFound], absent: Sequence[NoWarning], now: datetime
) -> list[str]:
    """Says first what has become of the warnings, in a line that is true when read alone."""
    places = _joined(found.place for found in absent)
    wanted = _joined(name for found in absent for name in _missing_names(found.missing))
    match lifting.state:
        case LiftState.IN_FORCE:
            return [f"{warnings_of_towns(in_force)}は解除されていません", *_warning_lines(in_force, now)]
        case LiftState.UNCONFIRMED:
            return [f"{places}の警報などが解除されたか確認できません"]
        case LiftState.NEVER_STOOD:
            said = [f"{places}に{wanted}は、0時以降出ていません"]
        case LiftState.NOT_IN_FORCE:
            said = [f"{places}に{wanted}は出ていません", "この日のこれまでに出ていたかは、確認できていません"]
        case LiftState.LIFTED:
            when = f"{clock_text(lifting.at, now)}{'に' if lifting.exact else 'までに'}" if lifting.at else ""
            said = [f"{warnings_of_towns(lifting.warnings)}は{when}解除されました"]
            if places != _joined(warning.town for warning in lifting.warnings):
                said += _absence_lines(absent)
    return said + _instead_lines(absent)


def warnings_of_towns(warnings: Sequence[WarningFound]) -> str:
    """Names the warnings, and their towns too if each town has all of them."""
    pairs = {(warning.town, warning.name) for warning in warnings}
    towns, names = {town for town, _ in pairs}, {name for _, name in pairs}
    where = f"{_joined(warning.town for warning in warnings)}の" if len(pairs) == len(towns) * len(names) else ""
    return where + _joined(warning.name for warning in warnings)


def _warning_lines(warnings: Sequence[WarningFound], now: datetime) -> list[str]:
    by_name: dict[str, list[WarningFound]] = {}
    for warning in warnings:
        by_name.setdefault(warning.name, []).append(warning)
    said = []
    for name, alike in by_name.items():
        first = min(alike, key=lambda warning: (warning.since, not warning.continued))
        when = f"{clock_text(first.since, now)}{'以前から' if first.continued else '発表'}"
        earliest = "" if all(warning.since == first.since for warning in alike) else "最初は"
        said.append(f"{_joined(warning.town for warning in alike)} {name}({earliest}{when})")
    return said


def _absence_lines(absent: Sequence[NoWarning]) -> list[str]:
    """Says what is not in force. A place that is in doubt for one test is not called clear for another."""
    unconfirmed = [found.place for found in absent if not found.confirmed]
    clear = [found for found in absent if found.place not in unconfirmed]
    said = []
    if unconfirmed:
        said.append(f"{_joined(unconfirmed)} 警報などが出ているか確認できません")
    places_by_names: dict[str, list[str]] = {}
    for place in dict.fromkeys(found.place for found in clear):
        names = _joined(name for found in clear if found.place == place for name in _missing_names(found.missing))
        places_by_names.setdefault(names, []).append(place)
    said += [f"{_joined(places)} {names}は出ていません" for names, places in places_by_names.items()]
    return said


def _instead_lines(absent: Sequence[NoWarning]) -> list[str]:
    unconfirmed = {found.place for found in absent if not found.confirmed}
    instead = listed(name for found in absent if found.place not in unconfirmed for name in found.instead)
    return [f"※{instead}は出ています"] if instead else []


def _missing_names(missing: Missing | None) -> list[str]:
    if missing is None:
        return ["条件に必要な警報など"]
    if missing.level is not None:
        return [warning_name(hazard, missing.level) for hazard in missing.hazards] or [missing.level.term]
    if set(missing.phenomena) in (set(), set(Phenomenon)):
        return ["気象防災速報"]
    return [f"気象防災速報({_joined(PHENOMENA.get(phenomenon, 'そのほか') for phenomenon in missing.phenomena)})"]


def _joined(names: Iterable[str]) -> str:
    return "・".join(dict.fromkeys(names))


def _figure_lines(figures: Sequence[FigureFound], now: datetime) -> list[str]:
    by_threshold: dict[tuple[Quantity, Comparison, float], list[FigureFound]] = {}
    for figure in figures:
        by_threshold.setdefault((figure.what, figure.comparison, figure.limit), []).append(figure)
    said = []
    for (what, comparison, limit), alike in by_threshold.items():
        bound = f"基準{limit_text(what, comparison, limit)}"
        if measured := [_figure_text(figure, figure.value, now) for figure in alike if figure.value is not None]:
            said += [*measured[:-1], f"{measured[-1]} {bound}"]
        if missing := [figure.station for figure in alike if figure.value is None]:
            said.append(f"{_joined(missing)} {what.label}を確認できません({bound})")
    return said


def _figure_text(found: FigureFound, value: float, now: datetime) -> str:
    period = []
    if found.what.method is Method.WHOLE_DAYS:
        period.append("前日まで")
    elif found.at and found.what.method is not Method.MEAN_YESTERDAY:
        period.append((f"{clock_text(found.began, now)}〜" if found.began else "") + clock_text(found.at, now))
    if found.at_least or found.at_most:
        period.append("記録に欠けあり")  # they may only be unfetched, which is not JMA's 欠測
    notes = f"({listed(period)})" if period else ""
    bound = "以上" if found.at_least else "以下" if found.at_most else ""
    return f"{found.station} {found.what.label}{amount_text(found.what, value)}{bound}{notes}"

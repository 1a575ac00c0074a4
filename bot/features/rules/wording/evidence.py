"""How a rule stands, and why. A person orders a closure or a call-out, so 解除 is said only of JMA's warnings."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from itertools import takewhile

from bot.own_rules.findings import (
    CountFound,
    EarlierFound,
    Evidence,
    ExpectationFound,
    FigureFound,
    Finding,
    LastedFound,
    Lifting,
    LiftState,
    Missing,
    NoWarning,
    OutOfSeason,
    WarningFound,
)
from bot.own_rules.meaning import DailyStart, Foresight, OwnRule
from bot.watch.status import Phenomenon
from bot.wording.alarms import PHENOMENA, possibility
from bot.wording.phrases import hour_text, listed, number, spell
from bot.wording.station_figures import amount_text
from criteria.conditions import Comparison
from criteria.footnotes import DIRECTIONS
from criteria.hazards import Level, warning_name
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


def quoted_names(names: Iterable[str]) -> str:
    return "".join(f"「{name_text(name)}」" for name in names)


def verdict_text(name: str, truth: Truth) -> str:
    """Words a rule's truth: 休校 に該当します."""
    return f"{name_text(name)} {'は' if truth is Truth.UNKNOWN else 'に'}{VERDICTS[truth]}"


def outcome_text(name: str, finding: Finding, rule: OwnRule | None) -> str:
    """Words what a rule calls for, after its name: 登校判断: 自宅待機.

    A name that is itself one of the outcomes is left out, or 「臨時休業: 自宅待機」 would say two things.
    """
    outcomes = [finding.outcome, *(rung.outcome for rung in rule.all_rungs)] if rule else [finding.outcome]
    is_an_outcome = any(name in outcome for outcome in outcomes)
    name, outcome = name_text(name), name_text(finding.outcome)
    doubt = f"({name_text(finding.may_be)}の可能性あり)" if finding.may_be else ""
    return (outcome if is_an_outcome else f"{name}: {outcome}") + doubt


def may_be_line(finding: Finding) -> str | None:
    """Says that a higher rung than the one that is met cannot be judged."""
    is_in_doubt = finding.truth is Truth.MET and finding.may_be
    return f"※「{name_text(finding.may_be)}」に該当するかは判定できません" if is_in_doubt else None


def clock_text(moment: datetime, now: datetime) -> str:
    """Writes a time as people write the hour of a rule, 6:00, with its date unless that is today's."""
    local = moment.astimezone(JST)
    day = "" if day_of(moment) == day_of(now) else f"{local.month}/{local.day} "
    return day + hour_text(local.time())


def limit_text(what: Quantity, comparison: Comparison, limit: float) -> str:
    """Words a limit: 10m/s超."""
    return f"{number(limit)}{what.unit}{_BOUNDS[comparison]}"


def evidence_lines(finding: Finding, now: datetime) -> list[str]:
    said = _lines_of(finding.evidence, now, finding.lifting)
    return [*said, f"ほか{finding.more}件"] if finding.more else said


def _lines_of(pieces: Iterable[Evidence], now: datetime, lifting: Lifting | None = None) -> list[str]:
    evidence = list(dict.fromkeys(pieces))
    absent = [found for found in evidence if isinstance(found, NoWarning)]
    warnings = [found for found in evidence if isinstance(found, WarningFound)]
    if lifting:
        said = _lifting_lines(lifting, warnings, absent, now)
    else:
        said = _warning_lines(warnings, now) + _absence_lines(absent) + _instead_lines(absent)
    said += _figure_lines([found for found in evidence if isinstance(found, FigureFound)], now)
    said += _expectation_lines([found for found in evidence if isinstance(found, ExpectationFound)], now)
    return said + [line for found in evidence for line in _own_lines(found, now)]


def _own_lines(found: Evidence, now: datetime) -> list[str]:
    """Words the pieces that are not grouped with others of their kind."""
    match found:
        case LastedFound():
            return [*_lines_of(found.evidence, now), _lasted_line(found, now)]
        case EarlierFound():
            return [f"{clock_text(found.at, now)}時点: {line}" for line in _lines_of(found.evidence, now)]
        case CountFound():
            unknown = f"、{found.unknown}件は不明" if found.unknown else ""
            return [f"{found.among}件のうち{found.met}件に該当{unknown}(基準{found.needed}件以上)"]
        case OutOfSeason():
            return ["対象の期間・曜日ではありません"]
    return []


def duration_text(minutes: int) -> str:
    """Words a length of time: 1時間30分."""
    hours, rest = divmod(minutes, 60)
    return (f"{hours}時間" if hours else "") + (f"{rest}分" if rest else "")


def _lasted_line(found: LastedFound, now: datetime) -> str:
    length = duration_text(found.minutes)
    if found.truth is Truth.MET:
        return f"この状態が{length}続いています"
    if found.truth is Truth.UNKNOWN:
        return f"この状態が{length}続いたかは、記録に欠けがあり確認できません"
    return f"この状態になってから、まだ{length}たっていません" + (
        f"({clock_text(found.since, now)}から)" if found.since else ""
    )


def _expectation_lines(expectations: Sequence[ExpectationFound], now: datetime) -> list[str]:
    """Says once for the towns that share it what JMA expects, and then whose word that is."""
    places_by_text: dict[str, list[str]] = {}
    for found in expectations:
        places_by_text.setdefault(_expectation_text(found), []).append(found.place)
    said = [f"{_joined(places)} {text}" for text, places in places_by_text.items()]
    issues = listed(
        dict.fromkeys(
            f"{_product(found)}({clock_text(found.issued, now)}発表)" for found in expectations if found.issued
        )
    )
    return [*said, f"※気象庁の{issues}による見通しです。警報・注意報ではありません"] if issues else said


def _product(found: ExpectationFound) -> str:
    return "時系列情報" if found.by is Foresight.OUTLOOK else "早期注意情報"


def _expectation_text(found: ExpectationFound) -> str:
    is_outlook, hours = found.by is Foresight.OUTLOOK, listed(spell(*span) for span in found.hours)
    hazards = _joined(hazard.term(found.level if is_outlook else Level.WARNING) for hazard in found.hazards)
    grade = f"{found.level.term}級の見通し" if is_outlook else possibility(high=found.level >= Level.WARNING)
    if found.truth is Truth.MET:
        return f"{hazards} {grade}({hours})"
    subject = "".join(f"{part}の" for part in (hours, hazards) if part)
    if found.truth is Truth.UNKNOWN:
        return f"{subject}{_product(found)}を確認できません"
    return f"{subject}{grade}{'[高]' if found.by is Foresight.ANY_CHANCE else ''}は出ていません"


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
    return where + _joined(_in_zone(warning.name, warning.zone) for warning in warnings)


def _warning_lines(warnings: Sequence[WarningFound], now: datetime) -> list[str]:
    by_name: dict[str, list[WarningFound]] = {}
    for warning in warnings:
        by_name.setdefault(_in_zone(warning.name, warning.zone), []).append(warning)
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
        but = f"({_joined(hazard.term(missing.level) for hazard in missing.but)}を除く)" if missing.but else ""
        names = [warning_name(hazard, missing.level) for hazard in missing.hazards] or [missing.level.term + but]
        return [_in_zone(f"{missing.river}の{name}" if missing.river else name, missing.zone) for name in names]
    if set(missing.phenomena) in (set(), set(Phenomenon)):
        return ["気象防災速報"]
    return [f"気象防災速報({_joined(PHENOMENA.get(phenomenon, 'そのほか') for phenomenon in missing.phenomena)})"]


def _in_zone(name: str, zone: str) -> str:
    return f"{name}({zone})" if zone else name


def directions_text(directions: Collection[int]) -> str:
    """Words directions clockwise, as ranges of less than half the compass, which can be read only one way."""
    points, ranges = len(DIRECTIONS) - 1, []
    for first in sorted(point for point in directions if (point - 2) % points + 1 not in directions) or [1]:
        clockwise = ((first + step - 1) % points + 1 for step in range(points))
        names = [DIRECTIONS[point] for point in takewhile(directions.__contains__, clockwise)]
        half = len(names) // 2
        for part in (names[:half], names[half:]) if len(names) > points // 2 else (names,):
            ranges += [f"{part[0]}〜{part[-1]}"] if part[1:] else part
    return "・".join(ranges)


def _joined(names: Iterable[str]) -> str:
    return "・".join(dict.fromkeys(names))


def _figure_lines(figures: Sequence[FigureFound], now: datetime) -> list[str]:
    by_threshold: dict[tuple[str, str], list[FigureFound]] = {}
    for figure in figures:
        winds = f"{directions_text(figure.directions)}の風" if figure.directions else ""
        bound = f"基準{winds}{limit_text(figure.what, figure.comparison, figure.limit)}"
        by_threshold.setdefault((_label(figure), bound), []).append(figure)
    said = []
    for (label, bound), alike in by_threshold.items():
        if measured := [_figure_text(figure, figure.value, now) for figure in alike if figure.value is not None]:
            said += [*measured[:-1], f"{measured[-1]} {bound}"]
        if missing := [figure.station for figure in alike if figure.value is None]:
            said.append(f"{_joined(missing)} {label}を確認できません({bound})")
    return said


def _label(found: FigureFound) -> str:
    if found.start is None:
        return found.what.label
    since = hour_text(found.start.at) if isinstance(found.start, DailyStart) else "リセット"
    return f"{since}からの{'降雪' if found.what is Quantity.SNOW_SPELL else '雨量'}"


def _figure_text(found: FigureFound, value: float, now: datetime) -> str:
    period = []
    if found.what.method is Method.WHOLE_DAYS:
        period.append("前日まで")
    elif found.at and found.began and found.began >= found.at:
        period.append(f"{clock_text(found.began, now)}〜")
    elif found.at and found.what.method is not Method.MEAN_YESTERDAY:
        period.append((f"{clock_text(found.began, now)}〜" if found.began else "") + clock_text(found.at, now))
    if found.directions:
        period.append("風向は不明" if found.direction is None else f"風向{DIRECTIONS[found.direction]}")
    if found.at_least or found.at_most:
        period.append("記録に欠けあり")  # they may only be unfetched, which is not JMA's 欠測
    notes = f"({listed(period)})" if period else ""
    bound = "以上" if found.at_least else "以下" if found.at_most else ""
    return f"{found.station} {_label(found)}{amount_text(found.what, value)}{bound}{notes}"

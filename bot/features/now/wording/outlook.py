"""What JMA expects, as /now says it."""

from datetime import datetime

from bot.features.now.facts.situation import Situation
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.comparing import unread
from bot.feeds.outlook.values import Expected
from bot.watch.status import NewsKind
from bot.wording.alarms import early_forms, early_line
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import (
    COLOURS,
    LABELS,
    class_name,
    earlier_start,
    end_hour,
    expected_figures,
    lines,
    listed,
    spell,
    time_of,
)
from criteria.hazards import Hazard, Level


def outlook_parts(facts: Situation) -> list[Part]:
    """Lists what JMA expects. The gravest class is always said."""
    raised = [expected for expected in facts.expected if expected.level]
    leading = [expected for expected in raised if expected.level >= Level.WARNING] or raised[:1]
    parts = [Part(_heading(facts))]
    for expected in leading:
        short = _short(expected, facts.now)
        forms = {Priority.IMPORTANT: short, Priority.DETAIL: _with_figures(short + _zones(expected), expected)}
        parts.append(Part(short if expected is leading[0] else None, forms))
    if rest := raised[len(leading) :]:
        names = f"{COLOURS[Level.ADVISORY]} 注意報級: {listed(map(_term, rest))}"
        spells = lines(*(_short(expected, facts.now) for expected in rest))
        parts.append(Part(fuller={Priority.USEFUL: names, Priority.DETAIL: spells}))
    if remark := _remark(facts):
        parts.append(Part(remark))
    if unknown := _early_unknown(facts):
        parts.append(Part(unknown))
    return parts + _early_parts(facts)


def _early_parts(facts: Situation) -> list[Part]:
    """Lists the 早期注意情報. 高 is always said. Its hours, and 中, take what room there is."""
    parts = []
    for high in (True, False):
        if forms := early_forms(facts.early_warnings, high=high):
            names, hours = forms
            fuller = {Priority.IMPORTANT: hours} if high else {Priority.IMPORTANT: names, Priority.USEFUL: hours}
            parts.append(Part(names if high else None, fuller))
    return parts


def _early_unknown(facts: Situation) -> str | None:
    if facts.early_warnings_known:
        return None
    if facts.early_warnings:
        return "早期注意情報は最新か不明です。"
    return "早期注意情報は取得できていません。" if facts.outlook else None  # else the whole section is unknown


def _early_warnings(facts: Situation, *, high: bool) -> list[EarlyWarning]:
    return [status for status in facts.early_warnings if any(chance.high == high for chance in status.chances)]


def whole_outlook(facts: Situation) -> str:
    raised = [expected for expected in facts.expected if expected.level]
    full = (
        _with_figures(f"{expectation(expected)} {earlier_start(expected)}".strip(), expected) for expected in raised
    )
    early = [early_line(status, high=high) for high in (True, False) for status in _early_warnings(facts, high=high)]
    source = f"早期注意情報({listed(status.region for status in facts.early_warnings)})" if early else None
    return lines(_heading(facts), *full, _remark(facts), _early_unknown(facts), source, *early)


def expectation(expected: Expected) -> str:
    name = f"{_term(expected)} {class_name(expected.hazard, expected.level)}"
    return f"{COLOURS[expected.level]} {name} {spell(expected.start, expected.end)}{_zones(expected)}"


def _short(expected: Expected, now: datetime) -> str:
    when = f"{end_hour(expected.end)}まで" if expected.start <= now else spell(expected.start, expected.end)
    earlier = earlier_start(expected) if expected.warning_from and expected.warning_from > now else None
    return lines(f"{COLOURS[expected.level]} {_term(expected)} {expected.level.term}級 {when}", earlier)


def _with_figures(text: str, expected: Expected) -> str:
    return f"{text} {expected_figures(expected.figures)}".strip()


def _term(expected: Expected) -> str:
    return (Hazard.SNOWSTORM if expected.with_snow else expected.hazard).term(expected.level)


def _zones(expected: Expected) -> str:
    return f"({listed(expected.zones)})" if expected.zones else ""


def _heading(facts: Situation) -> str:
    return LABELS[NewsKind.OUTLOOK] + (
        f"気象庁 {time_of(facts.outlook.issued, facts.now)}発表" if facts.outlook else ""
    )


def _remark(facts: Situation) -> str | None:
    raised = any(expected.level for expected in facts.expected)
    if facts.outlook is None:
        return "時系列情報は取得できていません。" if facts.early_warnings else "取得できていないため、不明です。"
    if unread(facts.outlook):
        return "一部を読み取れず、ほかの見込みは不明です。" if raised else "一部を読み取れず、見込みは不明です。"
    if not facts.expected:
        return "この先の見込みは不明です。"
    if raised:
        return None
    return "時系列情報では注意報級未満です。" if facts.early_warnings else "注意報級以上の見込みはありません。"

"""What JMA expects, as /now says it."""

from datetime import datetime

from bot.features.now.facts.situation import Situation
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.comparing import unread
from bot.feeds.outlook.values import Expected
from bot.watch.status import Kind
from bot.wording.alarms import EARLY_MARK, early_hazard, early_line, early_spells, possibility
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


def outlook_parts(it: Situation) -> list[Part]:
    """The gravest class is always said."""
    raised = [each for each in it.expected if each.level]
    leading = [each for each in raised if each.level >= Level.WARNING] or raised[:1]
    parts = [Part(_heading(it))]
    for each in leading:
        short = _short(each, it.now)
        forms = {Priority.IMPORTANT: short, Priority.DETAIL: _with_figures(short + _zones(each), each)}
        parts.append(Part(short if each is leading[0] else None, forms))
    if rest := raised[len(leading) :]:
        names = f"{COLOURS[Level.ADVISORY]} 注意報級: {listed(map(_term, rest))}"
        spells = lines(*(_short(each, it.now) for each in rest))
        parts.append(Part(fuller={Priority.USEFUL: names, Priority.DETAIL: spells}))
    if remark := _remark(it):
        parts.append(Part(remark))
    if unknown := _early_unknown(it):
        parts.append(Part(unknown))
    return parts + _early_parts(it)


def _early_parts(it: Situation) -> list[Part]:
    """高 is always said. Its hours, and 中, take what room there is."""
    parts = []
    for high in (True, False):
        if own := _early_warnings(it, high=high):
            title = f"{EARLY_MARK} {possibility(high=high)}"
            names = f"{title} {listed(map(early_hazard, own))}"
            spells = lines(title, *(f"　{early_hazard(each)} {early_spells(each, high=high)}" for each in own))
            forms = {Priority.IMPORTANT: spells} if high else {Priority.IMPORTANT: names, Priority.USEFUL: spells}
            parts.append(Part(names if high else None, forms))
    return parts


def _early_unknown(it: Situation) -> str | None:
    if it.early_warnings_known:
        return None
    if it.early_warnings:
        return "早期注意情報は最新か不明です。"
    return "早期注意情報は取得できていません。" if it.outlook else None  # else the whole section is unknown


def _early_warnings(it: Situation, *, high: bool) -> list[EarlyWarning]:
    return [each for each in it.early_warnings if any(chance.high == high for chance in each.chances)]


def whole_outlook(it: Situation) -> str:
    raised = [each for each in it.expected if each.level]
    full = (_with_figures(f"{expectation(each)} {earlier_start(each)}".strip(), each) for each in raised)
    early = [early_line(each, high=high) for high in (True, False) for each in _early_warnings(it, high=high)]
    source = f"早期注意情報({listed(each.region for each in it.early_warnings)})" if early else None
    return lines(_heading(it), *full, _remark(it), _early_unknown(it), source, *early)


def expectation(each: Expected) -> str:
    name = f"{_term(each)} {class_name(each.hazard, each.level)}"
    return f"{COLOURS[each.level]} {name} {spell(each.start, each.end)}{_zones(each)}"


def _short(each: Expected, now: datetime) -> str:
    when = f"{end_hour(each.end)}まで" if each.start <= now else spell(each.start, each.end)
    earlier = earlier_start(each) if each.warning_from and each.warning_from > now else None
    return lines(f"{COLOURS[each.level]} {_term(each)} {each.level.term}級 {when}", earlier)


def _with_figures(text: str, each: Expected) -> str:
    return f"{text} {expected_figures(each.figures)}".strip()


def _term(each: Expected) -> str:
    return (Hazard.SNOWSTORM if each.with_snow else each.hazard).term(each.level)


def _zones(each: Expected) -> str:
    return f"({listed(each.zones)})" if each.zones else ""


def _heading(it: Situation) -> str:
    return LABELS[Kind.OUTLOOK] + (f"気象庁 {time_of(it.outlook.issued, it.now)}発表" if it.outlook else "")


def _remark(it: Situation) -> str | None:
    raised = any(each.level for each in it.expected)
    if it.outlook is None:
        return "時系列情報は取得できていません。" if it.early_warnings else "取得できていないため、不明です。"
    if unread(it.outlook):
        return "一部を読み取れず、ほかの見込みは不明です。" if raised else "一部を読み取れず、見込みは不明です。"
    if not it.expected:
        return "この先の見込みは不明です。"
    if raised:
        return None
    return "時系列情報では注意報級未満です。" if it.early_warnings else "注意報級以上の見込みはありません。"

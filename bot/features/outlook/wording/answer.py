"""Until when, the peak, and a period ahead: always as JMA's outlook, with its time of issue."""

from collections.abc import Sequence
from datetime import datetime

from bot.features.in_force.facts.asked import ANYTHING, AskedWarning
from bot.features.in_force.wording.frame import absent_name
from bot.features.outlook.facts import Prospect, Prospects
from bot.features.outlook.wording.one_hazard import (
    UNKNOWN_MARK,
    WEATHER,
    at_deadline,
    course_texts,
    lasting_texts,
    name_of,
    peak_texts,
    period_text,
    warning_in_force,
)
from bot.watch.status import Kind
from bot.wording.alarms import EARLY_MARK, early_hazard, early_spells, possibility
from bot.wording.fitting import Part, Priority, fit
from bot.wording.phrases import COLOURS, LABELS, end_hour, expected_figures, lines, listed, time_of
from bot.wording.storm import height_over, is_a_storm
from bot.wording.unconfirmed import feed_note
from criteria.hazards import Hazard, Level

_MOST_LINES = 14
_CUT = "ほかは「詳しく」へ。"
_LIFTING = "解除は気象庁が判断します。"
_NO_OUTLOOK = "最新の時系列情報を取得できていないため、見込みは不明です。"
_PAST = "その時間帯は過ぎています。"


def until(it: Prospects, lines_taken: int) -> str:
    """Of the named hazards, or else those in force, or else those expected."""
    in_force = _gravest_in_force(it)
    chosen = it.hazards if it.named else in_force or [each for each in it.hazards if each.level]
    parts = []
    if it.town.sure and not in_force:
        parts += _not_in_force(it, it.hazards if it.named else ())
    elif it.outlook is None:
        parts += _in_force(it)
    for index, each in enumerate(chosen if it.outlook else ()):
        parts.append(_part(index, *(lines(form, at_deadline(each, it.deadline)) for form in lasting_texts(each))))
    if it.outlook and not chosen:
        parts.append(Part(_calm(it)))
    return _message(it, "", parts, lines_taken, _LIFTING if in_force else None)


def peak(it: Prospects, lines_taken: int) -> str:
    chosen = it.hazards if it.named else [each for each in it.hazards if each.level or each.in_force]
    parts = [_part(index, *peak_texts(each, it)) for index, each in enumerate(chosen)] or [Part(_calm(it))]
    title = period_text(it.asked) if it.asked else "この先"
    return _message(it, f"{title}のピーク", _with_the_present(it, parts), lines_taken)


def ahead(it: Prospects, lines_taken: int) -> str:
    chosen = [each for each in it.hazards if it.named or each.level or each.in_force]
    parts = [_part(index, *course_texts(each, it)) for index, each in enumerate(chosen)] or [Part(_calm(it))]
    for each in it.hazards:
        if each not in chosen and any(float(figure.value) for figure in each.worst):
            mark = COLOURS[Level.NONE] if each.is_known else UNKNOWN_MARK
            parts.append(Part(fuller={Priority.DETAIL: f"{mark} {expected_figures(each.worst)}"}))
    title = period_text(it.asked) if it.asked else "この先"
    return _message(it, title, _with_the_present(it, parts), lines_taken)


def _with_the_present(it: Prospects, expected: Sequence[Part]) -> list[Part]:
    """Where the outlook says nothing of a hazard that was asked about, whether it is in force is all that is held."""
    silent = [prospect for prospect in it.hazards if it.named and not (prospect.is_known or prospect.in_force)]
    absent = _not_in_force(it, silent) if silent and it.town.sure else []
    return [*expected, *absent, *_without_figures(it)] if _covers(it) else [*_in_force(it), *absent]


def _in_force(it: Prospects) -> list[Part]:
    """Where the outlook says nothing, the advisories in force are still said. The storm line has the warnings."""
    names = listed(warning_in_force(prospect) for prospect in it.hazards if prospect.in_force == Level.ADVISORY)
    also = "ほかに" if any(map(is_a_storm, it.town.in_force)) and not it.named else "いまは"
    return [Part(f"{also}{names}が発表中です。")] if names and it.town.sure else []


def _gravest_in_force(it: Prospects) -> list[Prospect]:
    return sorted((each for each in it.hazards if each.in_force), key=lambda each: -each.in_force)


def _without_figures(it: Prospects) -> list[Part]:
    """Whoever names 雪 or 波 may be asking how much."""
    names = listed(name_of(each) for each in it.hazards if it.named and each.is_known and each.lacks_figures)
    return [Part(f"{names}の予想値は取得できていません。")] if names else []


def _message(it: Prospects, title: str, facts: Sequence[Part], lines_taken: int, remark: str | None = None) -> str:
    if it.is_past:
        return f"{it.town.title}: {_PAST}"
    parts = [Part(f"{it.town.title} {title}".strip() + LABELS[Kind.OUTLOOK]), *facts]
    if limit := _limit(it):
        parts.append(Part(limit))
    parts += _early_parts(it)
    source = f"気象庁 {time_of(it.outlook.issued, it.now)}発表の時系列情報" if it.outlook else None
    closing = lines(remark, source)
    return fit([*parts, Part(closing)] if closing else parts, _MOST_LINES - lines_taken - height_over(it.town), _CUT)


def _part(index: int, short: str, fuller: str, fullest: str) -> Part:
    """The first hazard is always said."""
    if index == 0:
        return Part(short, {Priority.URGENT: fuller, Priority.USEFUL: fullest})
    return Part(fuller={Priority.URGENT: short, Priority.IMPORTANT: fuller, Priority.DETAIL: fullest})


def _covers(it: Prospects) -> bool:
    return it.outlook is not None and (it.horizon is None or any(each.stretches or each.figures for each in it.hazards))


def _limit(it: Prospects) -> str | None:
    if it.outlook is None:
        return _NO_OUTLOOK
    if it.horizon and it.asked and it.asked.end > it.horizon:
        rest = "その先は早期注意情報によります" if _early_beyond(it, it.horizon) else "その先は不明です"
        return f"時系列情報は{end_hour(it.horizon)}までで、{rest}。"
    return None if _covers(it) else "この時間帯は時系列情報になく、不明です。"


def _early_beyond(it: Prospects, horizon: datetime) -> bool:
    return any(chance.end > horizon for each in it.early_warnings for chance in each.chances)


def _early_parts(it: Prospects) -> list[Part]:
    parts = []
    for high in (True, False):
        own = [each for each in it.early_warnings if early_spells(each, high=high)]
        if own:
            title = f"{EARLY_MARK} {possibility(high=high)}"
            names = f"{title} {listed(map(early_hazard, own))}"
            hours = lines(title, *(f"　{early_hazard(each)} {early_spells(each, high=high)}" for each in own))
            parts.append(Part(names if high else None, {Priority.IMPORTANT: names, Priority.USEFUL: hours}))
    return parts


def _not_in_force(it: Prospects, named: Sequence[Prospect]) -> list[Part]:
    """Says that none of these is out, or with none named that nothing is, as far as that is confirmed."""
    if any(status.hazard is None for status in it.town.in_force):  # it may be any of them
        return []
    asked = [AskedWarning(prospect.hazard) for prospect in named] or [ANYTHING]
    known = [one for one in asked if it.town.rivers_known or one.hazard is not Hazard.FLOOD]
    absent = f"いま{listed(absent_name(one, it.town) for one in known)}は出ていません。" if known else None
    of_rivers = any(one.hazard in (None, Hazard.FLOOD) for one in asked)
    return [Part(lines(absent, feed_note(it.town) if of_rivers else None))]


def _calm(it: Prospects) -> str:
    damaged = it.outlook is not None and not all(each.steps for each in it.outlook.series)
    gaps = any(each.has_gaps or (each.worst and not each.is_known) for each in it.hazards)
    if damaged or gaps or not any(each.is_known for each in it.hazards):
        return "時系列情報に不明な部分があり、見込みは分かりません。"
    ends = [each.stretches[-1].end for each in it.hazards if each.stretches and each.hazard in WEATHER]
    reach = f"{end_hour(min(ends))}まで、" if ends and (it.asked is None or min(ends) < it.asked.end) else ""
    return f"{reach}注意報級以上の見込みはありません。"

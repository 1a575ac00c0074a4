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
from bot.watch.status import NewsKind
from bot.wording.alarms import early_forms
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


def until(facts: Prospects, lines_taken: int) -> str:
    """Says how long the named hazards are expected to last, or else those in force, or else those expected."""
    in_force = _gravest_in_force(facts)
    chosen = facts.hazards if facts.named else in_force or [prospect for prospect in facts.hazards if prospect.level]
    parts = []
    if facts.town.sure and not in_force:
        parts += _not_in_force(facts, facts.hazards if facts.named else ())
    elif facts.outlook is None:
        parts += _in_force(facts)
    for index, prospect in enumerate(chosen if facts.outlook else ()):
        deadline = at_deadline(prospect, facts.deadline)
        parts.append(_part(index, *(lines(form, deadline) for form in lasting_texts(prospect))))
    if facts.outlook and not chosen:
        parts.append(Part(_calm(facts)))
    return _message(facts, "", parts, lines_taken, _LIFTING if in_force else None)


def peak(facts: Prospects, lines_taken: int) -> str:
    parts = [_part(index, *peak_texts(prospect, facts)) for index, prospect in enumerate(_notable(facts))]
    title = period_text(facts.asked) if facts.asked else "この先"
    return _message(facts, f"{title}のピーク", _with_the_present(facts, parts or [Part(_calm(facts))]), lines_taken)


def ahead(facts: Prospects, lines_taken: int) -> str:
    chosen = _notable(facts)
    parts = [_part(index, *course_texts(prospect, facts)) for index, prospect in enumerate(chosen)]
    parts = parts or [Part(_calm(facts))]
    for prospect in facts.hazards:
        if prospect not in chosen and any(float(figure.value) for figure in prospect.worst):
            mark = COLOURS[Level.NONE] if prospect.is_known else UNKNOWN_MARK
            parts.append(Part(fuller={Priority.DETAIL: f"{mark} {expected_figures(prospect.worst)}"}))
    title = period_text(facts.asked) if facts.asked else "この先"
    return _message(facts, title, _with_the_present(facts, parts), lines_taken)


def _notable(facts: Prospects) -> list[Prospect]:
    return [prospect for prospect in facts.hazards if facts.named or prospect.level or prospect.in_force]


def _with_the_present(facts: Prospects, expected: Sequence[Part]) -> list[Part]:
    """Adds what is or is not in force now.

    Where the outlook says nothing of a hazard that was asked about, whether it is in force is all that is held.
    """
    silent = [prospect for prospect in facts.hazards if facts.named and not (prospect.is_known or prospect.in_force)]
    absent = _not_in_force(facts, silent) if silent and facts.town.sure else []
    return [*expected, *absent, *_without_figures(facts)] if _covers(facts) else [*_in_force(facts), *absent]


def _in_force(facts: Prospects) -> list[Part]:
    """Names the advisories in force, for an answer in which the outlook says nothing.

    The storm line has the warnings.
    """
    names = listed(warning_in_force(prospect) for prospect in facts.hazards if prospect.in_force == Level.ADVISORY)
    also = "ほかに" if any(map(is_a_storm, facts.town.in_force)) and not facts.named else "いまは"
    return [Part(f"{also}{names}が発表中です。")] if names and facts.town.sure else []


def _gravest_in_force(facts: Prospects) -> list[Prospect]:
    return sorted(
        (prospect for prospect in facts.hazards if prospect.in_force), key=lambda prospect: -prospect.in_force
    )


def _without_figures(facts: Prospects) -> list[Part]:
    """Says which named hazards have no figures, since whoever names 雪 or 波 may be asking how much."""
    names = listed(
        name_of(prospect) for prospect in facts.hazards if facts.named and prospect.is_known and prospect.lacks_figures
    )
    return [Part(f"{names}の予想値は取得できていません。")] if names else []


def _message(facts: Prospects, title: str, body: Sequence[Part], lines_taken: int, remark: str | None = None) -> str:
    if facts.is_past:
        return f"{facts.town.title}: {_PAST}"
    parts = [Part(f"{facts.town.title} {title}".strip() + LABELS[NewsKind.OUTLOOK]), *body]
    if limit := _limit(facts):
        parts.append(Part(limit))
    parts += _early_parts(facts)
    source = f"気象庁 {time_of(facts.outlook.issued, facts.now)}発表の時系列情報" if facts.outlook else None
    closing = lines(remark, source)
    return fit([*parts, Part(closing)] if closing else parts, _MOST_LINES - lines_taken - height_over(facts.town), _CUT)


def _part(index: int, short: str, fuller: str, fullest: str) -> Part:
    """Makes a part of a hazard's three forms. The first hazard is always said."""
    if index == 0:
        return Part(short, {Priority.URGENT: fuller, Priority.USEFUL: fullest})
    return Part(fuller={Priority.URGENT: short, Priority.IMPORTANT: fuller, Priority.DETAIL: fullest})


def _covers(facts: Prospects) -> bool:
    return facts.outlook is not None and (
        facts.horizon is None or any(prospect.stretches or prospect.figures for prospect in facts.hazards)
    )


def _limit(facts: Prospects) -> str | None:
    if facts.outlook is None:
        return _NO_OUTLOOK
    if facts.horizon and facts.asked and facts.asked.end > facts.horizon:
        rest = "その先は早期注意情報によります" if _early_beyond(facts, facts.horizon) else "その先は不明です"
        return f"時系列情報は{end_hour(facts.horizon)}までで、{rest}。"
    return None if _covers(facts) else "この時間帯は時系列情報になく、不明です。"


def _early_beyond(facts: Prospects, horizon: datetime) -> bool:
    return any(chance.end > horizon for status in facts.early_warnings for chance in status.chances)


def _early_parts(facts: Prospects) -> list[Part]:
    parts = []
    for high in (True, False):
        if forms := early_forms(facts.early_warnings, high=high):
            names, hours = forms
            parts.append(Part(names if high else None, {Priority.IMPORTANT: names, Priority.USEFUL: hours}))
    return parts


def _not_in_force(facts: Prospects, named: Sequence[Prospect]) -> list[Part]:
    """Says that none of these is out, or with none named that nothing is, as far as that is confirmed."""
    if any(status.hazard is None for status in facts.town.in_force):  # it may be any of them
        return []
    asked = [AskedWarning(prospect.hazard) for prospect in named] or [ANYTHING]
    known = [warning for warning in asked if facts.town.rivers_known or warning.hazard is not Hazard.FLOOD]
    absent = f"いま{listed(absent_name(warning, facts.town) for warning in known)}は出ていません。" if known else None
    of_rivers = any(warning.hazard in (None, Hazard.FLOOD) for warning in asked)
    return [Part(lines(absent, feed_note(facts.town) if of_rivers else None))]


def _calm(facts: Prospects) -> str:
    damaged = facts.outlook is not None and not all(series.steps for series in facts.outlook.series)
    gaps = any(prospect.has_gaps or (prospect.worst and not prospect.is_known) for prospect in facts.hazards)
    if damaged or gaps or not any(prospect.is_known for prospect in facts.hazards):
        return "時系列情報に不明な部分があり、見込みは分かりません。"
    ends = [
        prospect.stretches[-1].end for prospect in facts.hazards if prospect.stretches and prospect.hazard in WEATHER
    ]
    reach = f"{end_hour(min(ends))}まで、" if ends and (facts.asked is None or min(ends) < facts.asked.end) else ""
    return f"{reach}注意報級以上の見込みはありません。"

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


def until(prospects: Prospects, lines_taken: int) -> str:
    """Says how long the named hazards are expected to last, or else those in force, or else those expected."""
    in_force = _gravest_in_force(prospects)
    chosen = (
        prospects.hazards
        if prospects.named
        else in_force or [prospect for prospect in prospects.hazards if prospect.level]
    )
    parts = []
    if prospects.town.sure and not in_force:
        parts += _not_in_force(prospects, prospects.hazards if prospects.named else ())
    elif prospects.outlook is None:
        parts += _in_force(prospects)
    for index, prospect in enumerate(chosen if prospects.outlook else ()):
        parts.append(
            _part(index, *(lines(form, at_deadline(prospect, prospects.deadline)) for form in lasting_texts(prospect)))
        )
    if prospects.outlook and not chosen:
        parts.append(Part(_calm(prospects)))
    return _message(prospects, "", parts, lines_taken, _LIFTING if in_force else None)


def peak(prospects: Prospects, lines_taken: int) -> str:
    chosen = (
        prospects.hazards
        if prospects.named
        else [prospect for prospect in prospects.hazards if prospect.level or prospect.in_force]
    )
    parts = [_part(index, *peak_texts(prospect, prospects)) for index, prospect in enumerate(chosen)] or [
        Part(_calm(prospects))
    ]
    title = period_text(prospects.asked) if prospects.asked else "この先"
    return _message(prospects, f"{title}のピーク", _with_the_present(prospects, parts), lines_taken)


def ahead(prospects: Prospects, lines_taken: int) -> str:
    chosen = [prospect for prospect in prospects.hazards if prospects.named or prospect.level or prospect.in_force]
    parts = [_part(index, *course_texts(prospect, prospects)) for index, prospect in enumerate(chosen)] or [
        Part(_calm(prospects))
    ]
    for prospect in prospects.hazards:
        if prospect not in chosen and any(float(figure.value) for figure in prospect.worst):
            mark = COLOURS[Level.NONE] if prospect.is_known else UNKNOWN_MARK
            parts.append(Part(fuller={Priority.DETAIL: f"{mark} {expected_figures(prospect.worst)}"}))
    title = period_text(prospects.asked) if prospects.asked else "この先"
    return _message(prospects, title, _with_the_present(prospects, parts), lines_taken)


def _with_the_present(prospects: Prospects, expected: Sequence[Part]) -> list[Part]:
    """Adds what is or is not in force now.

    Where the outlook says nothing of a hazard that was asked about, whether it is in force is all that is held.
    """
    silent = [
        prospect for prospect in prospects.hazards if prospects.named and not (prospect.is_known or prospect.in_force)
    ]
    absent = _not_in_force(prospects, silent) if silent and prospects.town.sure else []
    return (
        [*expected, *absent, *_without_figures(prospects)] if _covers(prospects) else [*_in_force(prospects), *absent]
    )


def _in_force(prospects: Prospects) -> list[Part]:
    """Names the advisories in force, for an answer in which the outlook says nothing.

    The storm line has the warnings.
    """
    names = listed(warning_in_force(prospect) for prospect in prospects.hazards if prospect.in_force == Level.ADVISORY)
    also = "ほかに" if any(map(is_a_storm, prospects.town.in_force)) and not prospects.named else "いまは"
    return [Part(f"{also}{names}が発表中です。")] if names and prospects.town.sure else []


def _gravest_in_force(prospects: Prospects) -> list[Prospect]:
    return sorted(
        (prospect for prospect in prospects.hazards if prospect.in_force), key=lambda prospect: -prospect.in_force
    )


def _without_figures(prospects: Prospects) -> list[Part]:
    """Says which named hazards have no figures, since whoever names 雪 or 波 may be asking how much."""
    names = listed(
        name_of(prospect)
        for prospect in prospects.hazards
        if prospects.named and prospect.is_known and prospect.lacks_figures
    )
    return [Part(f"{names}の予想値は取得できていません。")] if names else []


def _message(
    prospects: Prospects, title: str, facts: Sequence[Part], lines_taken: int, remark: str | None = None
) -> str:
    if prospects.is_past:
        return f"{prospects.town.title}: {_PAST}"
    parts = [Part(f"{prospects.town.title} {title}".strip() + LABELS[Kind.OUTLOOK]), *facts]
    if limit := _limit(prospects):
        parts.append(Part(limit))
    parts += _early_parts(prospects)
    source = f"気象庁 {time_of(prospects.outlook.issued, prospects.now)}発表の時系列情報" if prospects.outlook else None
    closing = lines(remark, source)
    return fit(
        [*parts, Part(closing)] if closing else parts, _MOST_LINES - lines_taken - height_over(prospects.town), _CUT
    )


def _part(index: int, short: str, fuller: str, fullest: str) -> Part:
    """Makes a part of a hazard's three forms. The first hazard is always said."""
    if index == 0:
        return Part(short, {Priority.URGENT: fuller, Priority.USEFUL: fullest})
    return Part(fuller={Priority.URGENT: short, Priority.IMPORTANT: fuller, Priority.DETAIL: fullest})


def _covers(prospects: Prospects) -> bool:
    return prospects.outlook is not None and (
        prospects.horizon is None or any(prospect.stretches or prospect.figures for prospect in prospects.hazards)
    )


def _limit(prospects: Prospects) -> str | None:
    if prospects.outlook is None:
        return _NO_OUTLOOK
    if prospects.horizon and prospects.asked and prospects.asked.end > prospects.horizon:
        rest = "その先は早期注意情報によります" if _early_beyond(prospects, prospects.horizon) else "その先は不明です"
        return f"時系列情報は{end_hour(prospects.horizon)}までで、{rest}。"
    return None if _covers(prospects) else "この時間帯は時系列情報になく、不明です。"


def _early_beyond(prospects: Prospects, horizon: datetime) -> bool:
    return any(chance.end > horizon for status in prospects.early_warnings for chance in status.chances)


def _early_parts(prospects: Prospects) -> list[Part]:
    parts = []
    for high in (True, False):
        if forms := early_forms(prospects.early_warnings, high=high):
            names, hours = forms
            parts.append(Part(names if high else None, {Priority.IMPORTANT: names, Priority.USEFUL: hours}))
    return parts


def _not_in_force(prospects: Prospects, named: Sequence[Prospect]) -> list[Part]:
    """Says that none of these is out, or with none named that nothing is, as far as that is confirmed."""
    if any(status.hazard is None for status in prospects.town.in_force):  # it may be any of them
        return []
    asked = [AskedWarning(prospect.hazard) for prospect in named] or [ANYTHING]
    known = [warning for warning in asked if prospects.town.rivers_known or warning.hazard is not Hazard.FLOOD]
    absent = (
        f"いま{listed(absent_name(warning, prospects.town) for warning in known)}は出ていません。" if known else None
    )
    of_rivers = any(warning.hazard in (None, Hazard.FLOOD) for warning in asked)
    return [Part(lines(absent, feed_note(prospects.town) if of_rivers else None))]


def _calm(prospects: Prospects) -> str:
    damaged = prospects.outlook is not None and not all(series.steps for series in prospects.outlook.series)
    gaps = any(prospect.has_gaps or (prospect.worst and not prospect.is_known) for prospect in prospects.hazards)
    if damaged or gaps or not any(prospect.is_known for prospect in prospects.hazards):
        return "時系列情報に不明な部分があり、見込みは分かりません。"
    ends = [
        prospect.stretches[-1].end
        for prospect in prospects.hazards
        if prospect.stretches and prospect.hazard in WEATHER
    ]
    reach = (
        f"{end_hour(min(ends))}まで、" if ends and (prospects.asked is None or min(ends) < prospects.asked.end) else ""
    )
    return f"{reach}注意報級以上の見込みはありません。"

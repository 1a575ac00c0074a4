"""Until when, the peak, and a period ahead: always as JMA's outlook, with its time of issue."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.answers.prospects import Prospect, Prospects, Spell, Stretch, Window, spells
from bot.reports import Figure
from bot.watch.status import Kind
from bot.wording.alarms import EARLY_MARK, early_hazard, early_spells, possibility
from bot.wording.fitting import Part, Priority, fit
from bot.wording.phrases import COLOURS, LABELS, expected_figures, lines, listed, spell, time_of
from criteria.hazards import Hazard, Level, warning_name
from criteria.history import JST

_MOST_LINES = 14
_CUT = "ほかは「詳しく」へ。"
_LIFTING = "解除は気象庁が判断します。"
_NO_OUTLOOK = "最新の時系列情報を取得できていないため、見込みは不明です。"
_PAST = "その時間帯は過ぎています。"
_OPEN_ENDED = "(その先は不明)"
_UNKNOWN_MARK = "❔"
_WEATHER = {Hazard.WIND: "風", Hazard.WAVE: "波", Hazard.SNOW: "大雪", Hazard.RAIN: "大雨"}


def until(it: Prospects, remarks: Sequence[str]) -> str:
    """Of the named hazards, or else those in force, or else those expected."""
    in_force = sorted((each for each in it.hazards if each.in_force), key=lambda each: -each.in_force)
    chosen = it.hazards if it.named else in_force or [each for each in it.hazards if each.level]
    parts = []
    if not it.town.sure:
        parts.append(Part("いまの発表状況は確認できていません。"))
    elif not in_force:
        parts.append(Part(_not_in_force(it)))
    elif it.outlook is None:
        parts.append(Part(f"いまは{listed(map(_warning, in_force))}が発表中です。"))
    for index, each in enumerate(chosen if it.outlook else ()):
        parts.append(_part(index, *(lines(form, _at_deadline(each, it.deadline)) for form in _lasting(each))))
    if it.outlook and not chosen:
        parts.append(Part(_calm(it)))
    lifting = [_LIFTING] if in_force else []
    return _message(it, "", parts, [*remarks, *lifting])


def peak(it: Prospects, remarks: Sequence[str]) -> str:
    chosen = it.hazards if it.named else [each for each in it.hazards if each.level or each.in_force]
    parts = [_part(index, *_peak(each, it)) for index, each in enumerate(chosen)] or [Part(_calm(it))]
    parts += _without_figures(it)
    title = _period(it.asked) if it.asked else "この先"
    return _message(it, f"{title}のピーク", parts if _covers(it) else [], remarks)


def ahead(it: Prospects, remarks: Sequence[str]) -> str:
    chosen = [each for each in it.hazards if it.named or each.level or each.in_force]
    parts = [_part(index, *_course(each, it)) for index, each in enumerate(chosen)] or [Part(_calm(it))]
    for each in it.hazards:
        if each not in chosen and any(float(figure.value) for figure in each.worst):
            mark = COLOURS[Level.NONE] if each.is_known else _UNKNOWN_MARK
            parts.append(Part(fuller={Priority.DETAIL: f"{mark} {expected_figures(each.worst)}"}))
    parts += _without_figures(it)
    return _message(it, _period(it.asked) if it.asked else "この先", parts if _covers(it) else [], remarks)


def _without_figures(it: Prospects) -> list[Part]:
    """Whoever names 雪 or 波 may be asking how much."""
    names = listed(_name(each) for each in it.hazards if it.named and each.is_known and each.lacks_figures)
    return [Part(f"{names}の予想値は取得できていません。")] if names else []


def _message(it: Prospects, title: str, facts: Sequence[Part], remarks: Sequence[str]) -> str:
    if it.is_past:
        return lines(f"{it.town.title}: {_PAST}", *remarks)
    parts = [Part(f"{it.town.title} {title}".strip() + LABELS[Kind.OUTLOOK]), *facts]
    if limit := _limit(it):
        parts.append(Part(limit))
    parts += _early_parts(it)
    source = f"気象庁 {time_of(it.outlook.issued, it.now)}発表の時系列情報" if it.outlook else None
    closing = lines(*remarks, source)
    return fit([*parts, Part(closing)] if closing else parts, _MOST_LINES, _CUT)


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
        return f"時系列情報は{_end(it.horizon)}までで、{rest}。"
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


def _not_in_force(it: Prospects) -> str:
    subject = f"{listed(map(_name, it.hazards))}の" if it.named else ""
    return f"いま{subject}警報・注意報は出ていません。"


def _calm(it: Prospects) -> str:
    damaged = it.outlook is not None and not all(each.steps for each in it.outlook.series)
    gaps = any(each.has_gaps or (each.worst and not each.is_known) for each in it.hazards)
    if damaged or gaps or not any(each.is_known for each in it.hazards):
        return "時系列情報に不明な部分があり、見込みは分かりません。"
    ends = [each.stretches[-1].end for each in it.hazards if each.stretches and each.hazard in _WEATHER]
    reach = f"{_end(min(ends))}まで、" if ends and (it.asked is None or min(ends) < it.asked.end) else ""
    return f"{reach}注意報級以上の見込みはありません。"


def _lasting(each: Prospect) -> tuple[str, str, str]:
    if not each.level:
        text = _below(each)
        return text, text, lines(text, _figures(each.worst))
    levels = sorted({stretch.level for stretch in each.stretches if stretch.level}, reverse=True)
    top, *lower = (f"{level.term}級は{_how_long(each.stretches, level)}" for level in levels)
    short = lines(f"{COLOURS[each.level]} {_name(each)} {top}", _still_in_force(each))
    by_zone = {zone: _how_long(own, each.level) for zone, own in each.by_zone.items() if spells(own, each.level)}
    overall = _how_long(each.stretches, each.level)
    zones = [f"　({zone}は{hours})" for zone, hours in by_zone.items() if hours != overall]
    if len(by_zone) < len(each.by_zone):
        zones.append(f"　(対象: {listed(by_zone)})")
    later = [f"　{text}" for text in lower]
    return short, lines(short, *later), lines(short, *zones, *later)


def _at_deadline(each: Prospect, deadline: Window | None) -> str | None:
    if deadline is None or not each.level:
        return None
    level = each.level_in(deadline)
    grade = "不明" if level is None else f"{level.term}級" if level else "注意報級未満"
    return f"　→{_period(deadline)}は{'最大で' if level and not deadline.is_a_moment else ''}{grade}"


def _how_long(stretches: Sequence[Stretch], level: Level) -> str:
    first, *later = spells(stretches, level)
    if first.start == stretches[0].start:
        text = f"{'少なくとも' if first.open_ended else ''}{_end(first.end)}まで"
    else:
        text = _spell(first)
    return text + (f"、再び{listed(map(_spell, later))}" if later else "")


def _spell(each: Spell) -> str:
    return spell(each.start, each.end) + (_OPEN_ENDED if each.open_ended else "")


def _gravest_hours(each: Prospect, it: Prospects) -> str:
    """Within a period, a spell may end only because the period does."""
    found = spells(each.stretches, each.level)
    return listed(spell(one.start, one.end) if it.asked else _spell(one) for one in found)


def _still_in_force(each: Prospect) -> str | None:
    """An outlook that is milder than what is in force must not read as a lift."""
    if each.in_force <= each.level:
        return None
    return f"　いまは{_warning(each)}が発表中"


def _warning(each: Prospect) -> str:
    return warning_name(Hazard.SNOWSTORM if each.with_snow else each.hazard, each.in_force)


def _below(each: Prospect, asked: Window | None = None) -> str:
    if not each.is_known:
        return lines(f"{_UNKNOWN_MARK} {_name(each)} 見通しは不明", _still_in_force(each))
    gaps = "(一部の時間は不明)" if each.has_gaps else ""
    last = each.stretches[-1].end
    reach = f"{spell(each.stretches[0].start, last)}は" if asked and last < asked.end else ""
    return lines(f"{COLOURS[Level.NONE]} {_name(each)} {reach}注意報級未満の見込み{gaps}", _still_in_force(each))


def _peak(each: Prospect, it: Prospects) -> tuple[str, str, str]:
    worst = [figure for figure in each.worst if float(figure.value)]
    classes = f"{each.level.term}級は{_gravest_hours(each, it)}" if each.level else ""
    if not worst:
        text = f"{COLOURS[each.level]} {_name(each)} {classes}" if classes else _below(each, it.asked)
        text = lines(text, _figures(each.worst))
        return text, text, lines(text, *_totals(each))
    by_hours: dict[str, list[Figure]] = {}
    for figure in worst:
        by_hours.setdefault(listed(spell(*hours) for hours in each.hours_of(figure)), []).append(figure)
    mark = COLOURS[each.level] if each.is_known else _UNKNOWN_MARK
    short = lines(*(lines(f"{mark} {_name(each)} {hours}", _figures(own)) for hours, own in by_hours.items()))
    if classes and list(by_hours) == [_gravest_hours(each, it)]:
        short, classes = lines(f"{mark} {_name(each)} {classes}", _figures(worst)), ""
    fuller = lines(short, classes and f"　{classes}", _still_in_force(each))
    return short, fuller, lines(fuller, *_totals(each))


def _course(each: Prospect, it: Prospects) -> tuple[str, str, str]:
    if not each.level:
        short = full = _below(each, it.asked)
    else:
        head = f"{COLOURS[each.level]} {_name(each)}"
        short = full = f"{head} {each.level.term}級 {_gravest_hours(each, it)}"
        if len(each.stretches) > 1 or each.has_gaps:
            full = lines(head, *(f"　{spell(one.start, one.end)} {_class(one)}" for one in each.stretches))
            if it.asked is None and each.stretches[-1].level:
                full += _OPEN_ENDED
        raised = [zone for zone, own in each.by_zone.items() if spells(own, each.level)]
        if len(raised) < len(each.by_zone):
            full = lines(full, f"　({each.level.term}級は{listed(raised)})")
    figures = _figures(each.worst)
    extras = [*_totals(each), _directions(each)] if it.named else []
    if it.named and len(it.hazards) == 1:
        return lines(short, figures), lines(short, figures, *extras), lines(full, figures, *extras)
    return short, lines(short, figures), lines(full, figures, *extras)


def _class(stretch: Stretch) -> str:
    if stretch.level is None:
        return "不明"
    name = f"{stretch.level.term}級" if stretch.level else "注意報級未満"
    return name + ("(一部不明)" if stretch.partial else "")


def _figures(figures: Sequence[Figure]) -> str | None:
    return f"　{expected_figures(figures)}" if figures else None


def _totals(each: Prospect) -> list[str]:
    return [f"　{expected_figures([one.figure])}({spell(one.start, one.end)})" for one in each.totals]


def _directions(each: Prospect) -> str | None:
    """Of the first zone, in the order in which the wind turns."""
    turns: list[str] = []
    for one in each.directions:
        if one.figure.zone == each.directions[0].figure.zone and turns[-1:] != [one.figure.value]:
            turns.append(one.figure.value)
    if not turns:
        return None
    zone = each.directions[0].figure.zone
    return f"　風向 {'→'.join(turns)}" + (f"({zone})" if zone else "")


def _name(each: Prospect) -> str:
    level = each.level or each.in_force
    if not level and each.hazard in _WEATHER:
        return _WEATHER[each.hazard]
    return (Hazard.SNOWSTORM if each.with_snow else each.hazard).term(level)


def _period(window: Window) -> str:
    start = window.start.astimezone(JST)
    return f"{start.day}日{start.hour}時" if window.is_a_moment else spell(*window)


def _end(moment: datetime) -> str:
    last = moment.astimezone(JST) - timedelta(seconds=1)  # midnight is 24時 of the day that ends
    return f"{last.day}日{last.hour + 1}時"

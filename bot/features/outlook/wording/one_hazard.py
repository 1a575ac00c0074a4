"""What the outlook holds for one hazard. Three texts are its short, fuller and fullest forms."""

from collections.abc import Sequence

from bot.features.outlook.facts import AskedHours, ClassHours, ExpectedHours, Prospect, Prospects, spells
from bot.reports import ExpectedFigure
from bot.wording.phrases import COLOURS, end_hour, expected_figures, lines, listed, spell
from criteria.hazards import Hazard, Level, warning_name
from criteria.history import JST

_OPEN_ENDED = "(その先は不明)"
UNKNOWN_MARK = "❔"
WEATHER = {Hazard.WIND: "風", Hazard.WAVE: "波", Hazard.SNOW: "大雪", Hazard.RAIN: "大雨"}


def lasting_texts(each: Prospect) -> tuple[str, str, str]:
    if not each.level:
        text = _below(each)
        return text, text, lines(text, _figures(each.worst))
    levels = sorted({stretch.level for stretch in each.stretches if stretch.level}, reverse=True)
    top, *lower = (f"{level.term}級は{_how_long(each.stretches, level)}" for level in levels)
    short = lines(f"{COLOURS[each.level]} {name_of(each)} {top}", _still_in_force(each))
    by_zone = {zone: _how_long(own, each.level) for zone, own in each.by_zone.items() if spells(own, each.level)}
    overall = _how_long(each.stretches, each.level)
    zones = [f"　({zone}は{hours})" for zone, hours in by_zone.items() if hours != overall]
    if len(by_zone) < len(each.by_zone):
        zones.append(f"　(対象: {listed(by_zone)})")
    later = [f"　{text}" for text in lower]
    return short, lines(short, *later), lines(short, *zones, *later)


def at_deadline(each: Prospect, deadline: AskedHours | None) -> str | None:
    if deadline is None or not each.level:
        return None
    level = each.level_in(deadline)
    grade = "不明" if level is None else f"{level.term}級" if level else "注意報級未満"
    return f"　→{period_text(deadline)}は{'最大で' if level and not deadline.is_a_moment else ''}{grade}"


def _how_long(stretches: Sequence[ClassHours], level: Level) -> str:
    first, *later = spells(stretches, level)
    if first.start == stretches[0].start:
        text = f"{'少なくとも' if first.open_ended else ''}{end_hour(first.end)}まで"
    else:
        text = _spell(first)
    return text + (f"、再び{listed(map(_spell, later))}" if later else "")


def _spell(each: ExpectedHours) -> str:
    return spell(each.start, each.end) + (_OPEN_ENDED if each.open_ended else "")


def _gravest_hours(each: Prospect, it: Prospects) -> str:
    """Within a period, a spell may end only because the period does."""
    found = spells(each.stretches, each.level)
    return listed(spell(one.start, one.end) if it.asked else _spell(one) for one in found)


def _still_in_force(each: Prospect) -> str | None:
    """An outlook that is milder than what is in force must not read as a lift. The storm line has the warnings."""
    if each.level or each.in_force != Level.ADVISORY:
        return None
    return f"　いまは{warning_in_force(each)}が発表中"


def warning_in_force(each: Prospect) -> str:
    return warning_name(Hazard.SNOWSTORM if each.with_snow else each.hazard, each.in_force)


def _below(each: Prospect, asked: AskedHours | None = None) -> str:
    if not each.is_known:
        return lines(f"{UNKNOWN_MARK} {name_of(each)} 見通しは不明", _still_in_force(each))
    gaps = "(一部の時間は不明)" if each.has_gaps else ""
    last = each.stretches[-1].end
    reach = f"{spell(each.stretches[0].start, last)}は" if asked and last < asked.end else ""
    return lines(f"{COLOURS[Level.NONE]} {name_of(each)} {reach}注意報級未満の見込み{gaps}", _still_in_force(each))


def peak_texts(each: Prospect, it: Prospects) -> tuple[str, str, str]:
    worst = [figure for figure in each.worst if float(figure.value)]
    classes = f"{each.level.term}級は{_gravest_hours(each, it)}" if each.level else ""
    if not worst:
        text = f"{COLOURS[each.level]} {name_of(each)} {classes}" if classes else _below(each, it.asked)
        text = lines(text, _figures(each.worst))
        return text, text, lines(text, *_totals(each))
    by_hours: dict[str, list[ExpectedFigure]] = {}
    for figure in worst:
        by_hours.setdefault(listed(spell(*hours) for hours in each.hours_of(figure)), []).append(figure)
    mark = COLOURS[each.level] if each.is_known else UNKNOWN_MARK
    short = lines(*(lines(f"{mark} {name_of(each)} {hours}", _figures(own)) for hours, own in by_hours.items()))
    if classes and list(by_hours) == [_gravest_hours(each, it)]:
        short, classes = lines(f"{mark} {name_of(each)} {classes}", _figures(worst)), ""
    fuller = lines(short, classes and f"　{classes}", _still_in_force(each))
    return short, fuller, lines(fuller, *_totals(each))


def course_texts(each: Prospect, it: Prospects) -> tuple[str, str, str]:
    if not each.level:
        short = full = _below(each, it.asked)
    else:
        head = f"{COLOURS[each.level]} {name_of(each)}"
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


def _class(stretch: ClassHours) -> str:
    if stretch.level is None:
        return "不明"
    name = f"{stretch.level.term}級" if stretch.level else "注意報級未満"
    return name + ("(一部不明)" if stretch.partial else "")


def _figures(figures: Sequence[ExpectedFigure]) -> str | None:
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


def name_of(each: Prospect) -> str:
    level = each.level or each.in_force
    if not level and each.hazard in WEATHER:
        return WEATHER[each.hazard]
    return (Hazard.SNOWSTORM if each.with_snow else each.hazard).term(level)


def period_text(window: AskedHours) -> str:
    start = window.start.astimezone(JST)
    return f"{start.day}日{start.hour}時" if window.is_a_moment else spell(*window)

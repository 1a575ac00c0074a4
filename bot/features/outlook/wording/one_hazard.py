"""What the outlook holds for one hazard. Three texts are its short, fuller and fullest forms."""

from collections.abc import Sequence

from bot.features.outlook.facts import AskedHours, ClassHours, ExpectedHours, Prospect, Prospects, hours_from
from bot.reports import ExpectedFigure
from bot.wording.phrases import COLOURS, end_hour, expected_figures, lines, listed, spell
from criteria.hazards import Hazard, Level, warning_name
from criteria.history import JST

_OPEN_ENDED = "(その先は不明)"
UNKNOWN_MARK = "❔"
WEATHER = {Hazard.WIND: "風", Hazard.WAVE: "波", Hazard.SNOW: "大雪", Hazard.RAIN: "大雨"}


def lasting_texts(prospect: Prospect) -> tuple[str, str, str]:
    if not prospect.level:
        text = _below(prospect)
        return text, text, lines(text, _figures(prospect.worst))
    levels = sorted({stretch.level for stretch in prospect.stretches if stretch.level}, reverse=True)
    top, *lower = (f"{level.term}級は{_how_long(prospect.stretches, level)}" for level in levels)
    short = lines(f"{COLOURS[prospect.level]} {name_of(prospect)} {top}", _still_in_force(prospect))
    by_zone = {
        zone: _how_long(own, prospect.level)
        for zone, own in prospect.by_zone.items()
        if hours_from(own, prospect.level)
    }
    overall = _how_long(prospect.stretches, prospect.level)
    zones = [f"　({zone}は{hours})" for zone, hours in by_zone.items() if hours != overall]
    if len(by_zone) < len(prospect.by_zone):
        zones.append(f"　(対象: {listed(by_zone)})")
    later = [f"　{text}" for text in lower]
    return short, lines(short, *later), lines(short, *zones, *later)


def at_deadline(prospect: Prospect, deadline: AskedHours | None) -> str | None:
    if deadline is None or not prospect.level:
        return None
    level = prospect.level_in(deadline)
    grade = "不明" if level is None else f"{level.term}級" if level else "注意報級未満"
    return f"　→{period_text(deadline)}は{'最大で' if level and not deadline.is_a_moment else ''}{grade}"


def _how_long(stretches: Sequence[ClassHours], level: Level) -> str:
    first, *later = hours_from(stretches, level)
    if first.start == stretches[0].start:
        text = f"{'少なくとも' if first.open_ended else ''}{end_hour(first.end)}まで"
    else:
        text = _spell(first)
    return text + (f"、再び{listed(map(_spell, later))}" if later else "")


def _spell(hours: ExpectedHours) -> str:
    return spell(hours.start, hours.end) + (_OPEN_ENDED if hours.open_ended else "")


def _gravest_hours(prospect: Prospect, facts: Prospects) -> str:
    """Lists the hours of the gravest class. Within a period, a spell may end only because the period does."""
    found = hours_from(prospect.stretches, prospect.level)
    return listed(spell(hours.start, hours.end) if facts.asked else _spell(hours) for hours in found)


def _still_in_force(prospect: Prospect) -> str | None:
    """Names an advisory that is in force but not expected.

    An outlook that is milder than what is in force must not read as a lift. The storm line has the warnings.
    """
    if prospect.level or prospect.in_force != Level.ADVISORY:
        return None
    return f"　いまは{warning_in_force(prospect)}が発表中"


def warning_in_force(prospect: Prospect) -> str:
    return warning_name(Hazard.SNOWSTORM if prospect.with_snow else prospect.hazard, prospect.in_force)


def _below(prospect: Prospect, asked: AskedHours | None = None) -> str:
    if not prospect.is_known:
        return lines(f"{UNKNOWN_MARK} {name_of(prospect)} 見通しは不明", _still_in_force(prospect))
    gaps = "(一部の時間は不明)" if prospect.has_gaps else ""
    last = prospect.stretches[-1].end
    reach = f"{spell(prospect.stretches[0].start, last)}は" if asked and last < asked.end else ""
    return lines(
        f"{COLOURS[Level.NONE]} {name_of(prospect)} {reach}注意報級未満の見込み{gaps}", _still_in_force(prospect)
    )


def peak_texts(prospect: Prospect, facts: Prospects) -> tuple[str, str, str]:
    worst = [figure for figure in prospect.worst if float(figure.value)]
    classes = f"{prospect.level.term}級は{_gravest_hours(prospect, facts)}" if prospect.level else ""
    if not worst:
        text = f"{COLOURS[prospect.level]} {name_of(prospect)} {classes}" if classes else _below(prospect, facts.asked)
        text = lines(text, _figures(prospect.worst))
        return text, text, lines(text, *_totals(prospect))
    by_hours: dict[str, list[ExpectedFigure]] = {}
    for figure in worst:
        by_hours.setdefault(listed(spell(run.start, run.end) for run in prospect.hours_of(figure)), []).append(figure)
    mark = COLOURS[prospect.level] if prospect.is_known else UNKNOWN_MARK
    short = lines(*(lines(f"{mark} {name_of(prospect)} {hours}", _figures(own)) for hours, own in by_hours.items()))
    if classes and list(by_hours) == [_gravest_hours(prospect, facts)]:
        short, classes = lines(f"{mark} {name_of(prospect)} {classes}", _figures(worst)), ""
    fuller = lines(short, classes and f"　{classes}", _still_in_force(prospect))
    return short, fuller, lines(fuller, *_totals(prospect))


def course_texts(prospect: Prospect, facts: Prospects) -> tuple[str, str, str]:
    if not prospect.level:
        short = full = _below(prospect, facts.asked)
    else:
        head = f"{COLOURS[prospect.level]} {name_of(prospect)}"
        short = full = f"{head} {prospect.level.term}級 {_gravest_hours(prospect, facts)}"
        if len(prospect.stretches) > 1 or prospect.has_gaps:
            full = lines(
                head, *(f"　{spell(stretch.start, stretch.end)} {_class(stretch)}" for stretch in prospect.stretches)
            )
            if facts.asked is None and prospect.stretches[-1].level:
                full += _OPEN_ENDED
        raised = [zone for zone, own in prospect.by_zone.items() if hours_from(own, prospect.level)]
        if len(raised) < len(prospect.by_zone):
            full = lines(full, f"　({prospect.level.term}級は{listed(raised)})")
    figures = _figures(prospect.worst)
    extras = [*_totals(prospect), _directions(prospect)] if facts.named else []
    if facts.named and len(facts.hazards) == 1:
        return lines(short, figures), lines(short, figures, *extras), lines(full, figures, *extras)
    return short, lines(short, figures), lines(full, figures, *extras)


def _class(stretch: ClassHours) -> str:
    if stretch.level is None:
        return "不明"
    name = f"{stretch.level.term}級" if stretch.level else "注意報級未満"
    return name + ("(一部不明)" if stretch.partial else "")


def _figures(figures: Sequence[ExpectedFigure]) -> str | None:
    return f"　{expected_figures(figures)}" if figures else None


def _totals(prospect: Prospect) -> list[str]:
    return [f"　{expected_figures([total.figure])}({spell(total.start, total.end)})" for total in prospect.totals]


def _directions(prospect: Prospect) -> str | None:
    """Lists the first zone's wind directions, in the order in which the wind turns."""
    turns: list[str] = []
    for direction in prospect.directions:
        if direction.figure.zone == prospect.directions[0].figure.zone and turns[-1:] != [direction.figure.value]:
            turns.append(direction.figure.value)
    if not turns:
        return None
    zone = prospect.directions[0].figure.zone
    return f"　風向 {'→'.join(turns)}" + (f"({zone})" if zone else "")


def name_of(prospect: Prospect) -> str:
    level = prospect.level or prospect.in_force
    if not level and prospect.hazard in WEATHER:
        return WEATHER[prospect.hazard]
    return (Hazard.SNOWSTORM if prospect.with_snow else prospect.hazard).term(level)


def period_text(window: AskedHours) -> str:
    start = window.start.astimezone(JST)
    return f"{start.day}日{start.hour}時" if window.is_a_moment else spell(*window)

"""When a rule must report: at each of its times of day, and when its window closes."""

from datetime import date, datetime, time
from typing import NamedTuple

from bot.own_rules.days import applies
from bot.own_rules.findings import Occasion
from bot.own_rules.meaning import OwnRule, Window
from criteria.history import DAY, JST, day_of

LOOK_BACK = 7 * DAY  # JMA's feed reaches back no further


class Appointment(NamedTuple):
    at: datetime
    occasion: Occasion


class DayWindow(NamedTuple):
    """One day's window."""

    opens: datetime
    closes: datetime


def owed_between(rule: OwnRule, after: datetime, until: datetime) -> list[Appointment]:
    """Returns the latest of each time of day, oldest first, so that a long stop does not end in a flood."""
    if not (rule.times or rule.window):
        return []
    first = max(day_of(after), day_of(until) - LOOK_BACK) - DAY
    days = (first + DAY * number for number in range((day_of(until) - first).days + 1))
    passed = (appointment for day in days for appointment in _of_day(rule, day) if after < appointment.at <= until)
    owed = sorted({(appointment.at.time(), appointment.occasion): appointment for appointment in passed}.values())
    return owed[-1:] if rule.test is None else owed  # a daily report shows the present, so one is enough


def next_after(rule: OwnRule, after: datetime) -> datetime | None:
    """Returns the next appointment, or None if there is none by tomorrow. Each midnight looks again."""
    if not (rule.times or rule.window):
        return None
    days = (day_of(after) + DAY * number for number in (-1, 0, 1))
    return min(
        (appointment.at for day in days for appointment in _of_day(rule, day) if appointment.at > after), default=None
    )


def open_span(rule: OwnRule, at: datetime) -> DayWindow | None:
    """Returns the window that is open at a time. One that passes midnight belongs to the day on which it opens."""
    if rule.window is None:
        return None
    spans = [_span(rule.window, day) for day in (day_of(at) - DAY, day_of(at))]
    return next((span for span in spans if span.opens <= at < span.closes and applies(rule, span.opens)), None)


def next_opening(window: Window, after: datetime) -> datetime:
    today = _on(day_of(after), window.opens)
    return today if today > after else today + DAY


def _of_day(rule: OwnRule, day: date) -> list[Appointment]:
    if not applies(rule, _on(day, time())):
        return []
    occasion = Occasion.DAILY_REPORT if rule.test is None else Occasion.AT_ITS_TIME
    found = [Appointment(_on(day, of_day), occasion) for of_day in rule.all_times]
    if rule.window and rule.test and rule.window.closes not in rule.times:
        found.append(Appointment(_span(rule.window, day).closes, Occasion.WINDOW_CLOSED))
    return found


def _span(window: Window, day: date) -> DayWindow:
    opens, closes = _on(day, window.opens), _on(day, window.closes)
    return DayWindow(opens, closes if closes > opens else closes + DAY)


def _on(day: date, of_day: time) -> datetime:
    return datetime.combine(day, of_day, JST)

"""Synthetic readings and rule events for a 経過表, and its file as rows."""

import csv
import io

from bot.own_rules.findings import Finding, Occasion, RuleEvent
from bot.own_rules.standing import Standing
from criteria.history import DAY, STEP, Reading
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.jma import WAKKANAI
from tests.own_rules.builders import put_rule, warned

STATION = "11016"  # 稚内


def readings(app, start, end, without=(), station=STATION):
    """0.5 mm every ten minutes at -3.5 ℃, and a wind that peaks an hour after the start."""
    times = (start + STEP * count for count in range((end - start) // STEP + 1))
    usual = {Quantity.RAIN_10M: 0.5, Quantity.RAIN_1H: 3, Quantity.TEMPERATURE: -3.5, Quantity.WIND_DIRECTION: 16}
    app.store.readings.add(
        (station, Reading(at, usual | {Quantity.WIND: 24.3 if at == start + 6 * STEP else 12}))
        for at in times
        if at not in without
    )


def log_rule(app, chat, name="休校", truth=Truth.MET):
    """Sets a rule and logs one event of it, which the chat is taken to have heard."""
    now, rules = app.clock.now(), app.store.own_rules
    event = RuleEvent(name=name, occasion=Occasion.CHANGED, finding=Finding(truth=truth, at=now))
    rule = put_rule(app, chat, warned(WAKKANAI), name)
    standing = Standing(finding=event.finding, settled_until=now)
    rules.record(rule, standing, [event], now + DAY, None)
    rules.mark_told(chat, [event.id for event in rules.untold(chat)])
    return rule


def rows_of(content, kind=None):
    rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    return [row for row in rows if kind in (None, row["区分"])]

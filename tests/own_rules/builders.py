"""Rules built as their meaning, without the reader of sentences."""

from bot.own_rules.meaning import Foreseen, Gauge, OwnRule, Reached, Warned, Where
from criteria.conditions import Comparison
from criteria.hazards import Level


def warned(area, *hazards, level=Level.WARNING, place="町"):
    return Warned(hazards=hazards, level=level, places=(Where(name=place, areas=(area,)),))


def reached(station, what, limit, name="観測所"):
    return Reached(what=what, comparison=Comparison.AT_LEAST, limit=limit, gauges=(Gauge(id=station, name=name),))


def foreseen(area, by, *hazards, place="町", **more):
    return Foreseen(by=by, hazards=hazards, places=(Where(name=place, areas=(area,)),), **more)


def with_(test, **fields):
    return test.model_copy(update=fields)


def own_rule(test, name="休校", **when):
    return OwnRule(name=name, text=name, test=test, **when)


def put_rule(app, chat, test, name="休校", thread=None, shown=None, **when):
    """`when` is any of OwnRule's times, window, season, weekdays and places. Returns the rule's id."""
    return app.store.own_rules.put(chat, thread, own_rule(test, name, **when), app.clock.now(), shown)

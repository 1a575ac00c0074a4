"""A vocabulary for the reader of rules, and a line for what it answers."""

from bot.features.rules.reading.outcomes import Choice, Declined, Lacking, Understood, Vocabulary
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    Bulletined,
    DailyStart,
    Either,
    Every,
    Foreseen,
    Gauge,
    Holidays,
    InSeason,
    Lasted,
    Lifted,
    Named,
    Not,
    Reached,
    Reset,
    Warned,
    Where,
)
from bot.places.stations import candidates
from criteria.footnotes import DIRECTIONS


def vocabulary_of(gazetteer, *towns, rules=()):
    """A station measures what its sensors do, and a town without one has the nearest."""

    def gauges_of(where, what):
        sensor = what.sensor
        inside = [station for station in gazetteer.stations.values() if not set(station.areas).isdisjoint(where.areas)]
        near = [post.station for post in candidates(gazetteer, gazetteer.area(where.areas[0]))]
        able = [station for station in inside if sensor in station.sensors]
        return [
            Gauge(id=station.id, name=station.name) for station in able or [s for s in near if sensor in s.sensors][:1]
        ]

    def station(name, where, what):
        return next((gauge for gauge in gauges_of(where, what) if gauge.name == name), None)

    def towns_in(where):
        towns = gazetteer.cover(map(gazetteer.area, where.areas), regions=False)
        return [Where(name=town.name, areas=tuple(area.code for area in town.areas)) for town in towns]

    cities = [city for town in towns for city in gazetteer.cities if city.name == town]
    places = tuple(Where(name=city.name, areas=tuple(area.code for area in city.areas)) for city in cities)
    by_name = {rule.name: rule for rule in rules}
    return Vocabulary(gazetteer.names, gazetteer.region_names, places, gauges_of, station, towns_in, by_name)


def written(outcome, home=""):
    """Places are left out where they are `home`."""
    match outcome:
        case Declined():
            left = (
                f" {outcome.omission.name} {written(Understood(outcome.understood), home)}"
                if outcome.understood
                else ""
            )
            return "no " + " ".join(f"{reason.why.name}[{reason.words}]" for reason in outcome.reasons) + left
        case Lacking():
            return f"lacks {outcome.what.name}[{outcome.words}]"
        case Choice():
            return f"asks {outcome.asked.name}[{outcome.words}]"
    return "; ".join(map(written_rule, outcome.rules)).replace(f"@{home}", "" if home else "@")


def written_rule(rule):
    parts = [f"{at:%H:%M}" for at in rule.times]
    if rule.window:
        parts.append(f"{rule.window.opens:%H:%M}-{rule.window.closes:%H:%M}")
    if rule.season:
        parts += ["{}/{}-{}/{}".format(*first, *last) for first, last in rule.season.spans]
    if rule.weekdays:
        parts.append("".join("月火水木金土日"[day] for day in rule.weekdays))
    parts += {Holidays.LEFT_OUT: ["-祝"], Holidays.ADDED: ["+祝"]}.get(rule.holidays, [])
    if rule.breaks:
        parts += ["-{}/{}-{}/{}".format(*first, *last) for first, last in rule.breaks.spans]
    parts.append(_rungs(rule.rungs, rule.otherwise) if rule.test else f"report{_places(rule.places)}")
    return " ".join([*parts, *(f">> {stage.at:%H:%M} {_rungs(stage.rungs, stage.otherwise)}" for stage in rule.later)])


def _rungs(rungs, otherwise):
    ladder = " < ".join(_test(rung.test) + (f"「{rung.outcome}」" if rung.outcome else "") for rung in rungs)
    return f"{ladder} else「{otherwise}」" if otherwise else ladder


def _places(places):
    return "@" + "+".join(place.name for place in places)


def _test(test):
    match test:
        case Warned():
            but = f"-{'/'.join(test.but)}" if test.but else ""
            part = "".join(f"[{name}]" for name in (test.zone, test.river) if name)
            return f"{'/'.join(test.hazards) or 'any'}{but}:{test.level.value}{part}{_places(test.places)}"
        case Foreseen():
            days = "".join(f"+{day}" for day in test.days)
            return f"{test.by} {'/'.join(test.hazards) or 'any'}:{test.level.value}{days}{_places(test.places)}"
        case Bulletined():
            return f"{'/'.join(test.phenomena) if len(test.phenomena) < 5 else 'bulletin'}{_places(test.places)}"
        case Reached():
            return _reached(test)
        case Not():
            return f"not {_test(test.test)}"
        case Lasted():
            return f"{test.minutes}min {_test(test.test)}"
        case AsAt():
            return f"as at {test.at:%H:%M} {_test(test.test)}"
        case AtLeast():
            return f"{test.count} of ({', '.join(map(_test, test.tests))})"
        case Lifted():
            return f"lifted {_test(test.test)}"
        case Named():
            return f"{test.name}={_test(test.test)}"
        case Every() | Either():
            return "(" + (" & " if isinstance(test, Every) else " | ").join(map(_test, test.tests)) + ")"
    return "season" if isinstance(test, InSeason) else "weekdays"


def _reached(test):
    counted = f"~{test.reset.hours}h{test.reset.at_most:g}" if test.reset not in (None, Reset()) else ""
    if test.start:
        counted += f"~{test.start.at:%H:%M}" if isinstance(test.start, DailyStart) else "~manual"
    directions = f"[{' '.join(DIRECTIONS[number] for number in test.directions)}]" if test.directions else ""
    where = _places([test.town]) if test.town else "#" + "+".join(gauge.name for gauge in test.gauges)
    return f"{test.what}{counted}{directions}{test.comparison}{test.limit:g}{where}"

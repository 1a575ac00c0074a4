"""A sentence to the rules that it states."""

import re
from datetime import time

from bot.language.own_rules.outcomes import (
    Assumed,
    Assumption,
    Declined,
    Lack,
    Lacking,
    Outcome,
    Reason,
    Setting,
    Understood,
    Why,
)
from bot.language.words.normal_form import without_width
from bot.own_rules.meaning import Gauged, OwnRule, Reached, Test, Warned
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level

_RULE = re.compile(
    r"(?:(?P<name>[^:]{1,30}): ?)?(?:毎?朝(?P<hour>\d)時に)?"
    r"(?:(?P<warning>暴風警報)が出(?:ていたら|たら|ていれば)|風速(?P<wind>\d+)m(?:(?P<above>を?超えたら)|以上)|状況を)(?:教えて)?"
)


def read_rule(text: str, setting: Setting) -> Outcome:
    match = _RULE.fullmatch(without_width(text).strip())
    if match is None or not (match["hour"] or match["warning"] or match["wind"]):
        return Declined((Reason(Why.UNREAD, text),))
    if not setting.places:
        return Lacking(Lack.PLACE)
    test: Test | None = None
    if match["warning"]:
        test = Warned(hazards=(Hazard.WIND,), level=Level.WARNING, places=setting.places)
    elif match["wind"]:
        town = setting.places[0]
        comparison = Comparison.ABOVE if match["above"] else Comparison.AT_LEAST
        gauges = tuple(setting.gauges_of(town, Gauged.WIND))
        test = Reached(what=Gauged.WIND, comparison=comparison, limit=int(match["wind"]), gauges=gauges, town=town)
    times = (time(int(match["hour"])),) if match["hour"] else ()
    places = () if test else setting.places
    rule = OwnRule(name=match["name"] or match[0][:30], text=text, test=test, times=times, places=places)
    return Understood((rule,), (Assumption(Assumed.OWN_PLACES, taken="、".join(each.name for each in setting.places)),))

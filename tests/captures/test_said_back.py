"""Every town and station in JMA's tables, in a rule that is said back and read again."""

from bot.features.rules.reading.sentence import read_rule
from bot.features.rules.wording.meaning import to_copy
from criteria.hazards import Hazard
from criteria.quantities import Quantity, Sensor
from tests.captures.tables import july
from tests.features.rules.stored_rules import essence, spelling_of
from tests.own_rules.builders import own_rule, reached, warned
from tests.shared import needs_captures

pytestmark = needs_captures


def lost(tests):
    spelling = spelling_of((), july())
    texts = {to_copy(own_rule(test), spelling): test for test in tests}
    assert len(texts) == len(tests)
    read = {text: getattr(read_rule(text, spelling.vocabulary), "rules", ()) for text in texts}
    return [text for text, test in texts.items() if [essence(rule.test) for rule in read[text]] != [essence(test)]]


def test_every_area_comes_back():
    assert lost([warned(area.code, Hazard.SNOW, place=area.name) for area in july().areas.values()]) == []


def test_every_station_in_a_town_comes_back():
    stations = [station for station in july().stations.values() if station.areas and Sensor.RAIN in station.sensors]
    assert lost([reached(station.id, Quantity.RAIN_1H, 30, station.name) for station in stations]) == []

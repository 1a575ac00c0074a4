"""The places worth offering to someone whose own could not be settled."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.facts.records import Records
from bot.language.places.mentions import Mention
from bot.language.words.morphemes import readings_of
from bot.places import bundled
from bot.places.area import Place
from bot.places.names import near_misses

_MOST_EXAMPLES = 9


@dataclass(frozen=True)
class OfferedPlace:
    place: Place
    name: str  # without its prefecture
    has_twin: bool  # another place in the same prefecture has this name


def choice_of(records: Records, place: Place) -> OfferedPlace:
    area = place.areas[0]
    is_divided_city = len(place.areas) > 1
    name = place.name if is_divided_city else records.title(area).removeprefix(area.prefecture) or area.name
    entry = records.catalogue.gazetteer.names.get(name)
    namesakes = entry.places if entry else ()
    in_prefecture = sum(namesake.areas[0].prefecture == area.prefecture for namesake in namesakes)
    return OfferedPlace(place, name, has_twin=in_prefecture > 1)


def examples(records: Records, prefecture: str = "") -> list[Place]:
    """Returns some towns of the prefecture with this code, or else the bundled ones."""
    gazetteer = records.catalogue.gazetteer
    if not prefecture:
        return [Place.of(gazetteer.areas[area.code]) for area in bundled.AREAS if area.code in gazetteer.areas]
    cities = (city for city in gazetteer.cities if city.areas[0].code.startswith(prefecture))
    held_first = sorted(cities, key=lambda city: city.areas[0].code not in records.catalogue.holdings)
    return [Place(city.name, city.areas) for city in held_first[:_MOST_EXAMPLES]]


def perhaps_meant(records: Records, mention: Mention, own: Sequence[Place]) -> list[Place]:
    """Returns what an unknown name may mean, likeliest first. 新日高 sounds as 新ひだか does."""
    names = records.catalogue.gazetteer.names
    stem = mention.text.rstrip("市町村")[:8] or "市"
    sounds = sorted(reading for reading in readings_of(stem) if len(reading) > 2)
    sounding_alike = next((names[sound].places for sound in sounds if sound in names), ())

    familiar_areas = {place.areas[0] for place in (*own, *examples(records))}
    familiar_names = {name: entry for name, entry in names.items() if entry.places[0].areas[0] in familiar_areas}
    spelt_alike = [*near_misses(familiar_names, mention.text, 1, 40), *near_misses(names, mention.text)]
    return list(dict.fromkeys([*sounding_alike, *mention.places, *spelt_alike]))

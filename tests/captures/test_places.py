"""Every name and reading in JMA's tables."""

import pytest

from bot.language.question import understand
from bot.language.request import Want
from bot.language.words.lexicon import lexicon
from bot.places import bundled
from bot.places.stations import posts_for
from criteria.hazards import Hazard, Level
from tests.captures.tables import july, march
from tests.shared import needs_captures

pytestmark = needs_captures


def offered(gazetteer, name):
    (clause,) = understand(f"{name}の強風注意報の基準は?", gazetteer.names).clauses
    assert clause.request.wants == (Want(Hazard.WIND, Level.ADVISORY),), name
    return [place for mention in clause.mentions if not mention.doubtful for place in mention.places]


@pytest.mark.parametrize(("gazetteer", "size"), [(march, 1788), (july, 1805)])
def test_every_name_and_reading_leads_to_its_area(gazetteer, size):
    """Only a name cut down to an everyday word (港 for 港区) is left out."""
    known, lost = gazetteer(), []
    assert len(known.areas) == size
    for area in known.areas.values():
        city = known.city_of(area)
        katakana = "".join(chr(ord(letter) + 0x60) if "ぁ" <= letter <= "ゔ" else letter for letter in area.kana)
        for name in {area.name, area.kana, katakana, area.prefecture + area.name, city.name, city.name[:-1]}:
            if name not in lexicon() and not any(area in place.areas for place in offered(known, name)):
                lost.append(name)
    assert lost == []


def test_with_its_prefecture_a_towns_name_means_that_town_alone():
    shared = [city.name for city in july().cities if len(offered(july(), city.areas[0].prefecture + city.name)) != 1]
    assert shared == []


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("府中市", [1, 1]),
        ("伊達市", [2, 1]),
        ("旭市", [1]),
        ("静岡市", [2]),
        ("横浜市港北区", [2]),
        ("札幌の中央区", [1]),
        ("神戸市", [9]),
        ("神戸市灘区", [1]),
    ],
)
def test_a_shared_name_gives_several_places_and_a_split_city_all_its_parts(name, meant):
    assert [len(place.areas) for place in offered(july(), name)] == meant


def test_every_area_that_was_split_has_successors():
    gone = [area for code, area in march().areas.items() if code not in july().areas]
    assert len(gone) >= 8
    assert all(july().successors(area) for area in gone)


def test_every_station_is_placed_in_a_town():
    assert [station.name for station in july().stations.values() if not station.areas] == []


def test_the_bundled_towns_and_stations_agree_with_the_tables():
    assert [march().areas[area.code] for area in bundled.AREAS] == list(bundled.AREAS)
    assert [march().stations[station.id] for station in bundled.STATIONS] == list(bundled.STATIONS)


@pytest.mark.parametrize(
    ("area", "name", "station"),
    [
        ("1720100", "金沢地方気象台", "56227"),
        ("1720400", "輪島特別地域気象観測所", "56052"),
        ("0121400", "声問(アメダス)", "11061"),
    ],
)
def test_a_footnotes_name_finds_its_station(area, name, station):
    assert july().footnote_station(july().areas[area], name).id == station


def test_stations_are_chosen_for_each_element():
    chosen = {
        hazard: [post.station.name for post in posts_for(july(), july().areas["4540200"], hazard)]
        for hazard in (Hazard.WIND, Hazard.SNOW)
    }
    assert chosen == {Hazard.WIND: ["高鍋"], Hazard.SNOW: ["宮崎"]}
    assert posts_for(july(), july().areas["2222100"], Hazard.SNOW) == []


async def test_a_forecast_region_outranks_a_smaller_namesake_which_its_prefecture_still_names(counter):
    await counter.learn_all_japan()
    names = counter.app.catalogue.gazetteer.region_names
    assert [[place.name for place in names[name]] for name in ("嶺北", "高知県嶺北")] == [
        ["福井県嶺北"],
        ["高知県嶺北"],
    ]

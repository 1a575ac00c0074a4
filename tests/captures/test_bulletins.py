"""JMA's own 気象防災速報, and its samples of the kinds that were never captured."""

import pytest

from bot.feeds.warnings.parsing.bulletins import read_bulletin
from bot.feeds.warnings.polling.bulletin_areas import mentions_in
from bot.jma.tables import read_areas, read_divisions
from bot.places.gazetteer import Gazetteer
from bot.watch.status import Phenomenon
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures


@pytest.fixture(scope="module")
def gazetteer():
    table = (SHARED / "jma/tables/area_2026-03-12.json").read_bytes()
    areas = read_areas(table)
    return Gazetteer(areas, (), read_divisions(table, areas))


def mentions(pattern, gazetteer):
    (path,) = (SHARED / "jma").glob(pattern)
    report = read_bulletin(path.read_bytes(), path.name.removeprefix("SAMPLE_")[:6], "000000")
    return {gazetteer.area(subject.area).name: mention for subject, mention in mentions_in(report, gazetteer).items()}


@pytest.mark.parametrize(
    ("pattern", "amounts"),
    [("*serial1*", {"北区": 100, "板橋区": 100}), ("*serial2*", {"板橋区": 120}), ("*with_station*", {"美幌町": 100})],
)
def test_record_rain_is_for_its_towns_alone(gazetteer, pattern, amounts):
    assert {town: mention.amount for town, mention in mentions(f"bulletin/{pattern}", gazetteer).items()} == amounts


@pytest.mark.parametrize(
    ("pattern", "inside", "outside", "phenomenon", "until"),
    [
        ("bulletin/*ishikawa*", "輪島市", "金沢市", Phenomenon.RAINBAND_IMMINENT, "07:40"),
        ("bulletin/*snow_2*", "敦賀市", "金沢市", Phenomenon.SHORT_SNOW, "06:00"),
        ("tornado/*kanagawa*", "川崎市", "小田原市", Phenomenon.TORNADO, "20:20"),
        ("tornado/*no_sighting*", "八丈町", "大島町", Phenomenon.TORNADO, "19:10"),
    ],
)
def test_the_others_reach_their_regions_until_their_end(gazetteer, pattern, inside, outside, phenomenon, until):
    found = mentions(pattern, gazetteer)
    assert (found[inside].phenomenon, f"{found[inside].until:%H:%M}") == (phenomenon, until)
    assert outside not in found


def test_both_tornado_types_put_a_sighting_in_the_same_region(gazetteer):
    older, newer = (mentions(f"tornado/SAMPLE_{type_}*", gazetteer) for type_ in ("VPHW50", "VPHW51"))
    assert older == newer
    assert (newer["川口市"].phenomenon, newer["熊谷市"].phenomenon) == (Phenomenon.TORNADO_SIGHTED, Phenomenon.TORNADO)

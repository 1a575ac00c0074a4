"""A button carries its request, and stays in a chat for years."""

import pytest

from bot.chat.buttons import MAX_DATA_BYTES, button, decode
from bot.language.request import SEA, Circumstances, Day, Intent, Request, Snow, Supposition, Want
from bot.places import bundled
from bot.places.area import Place
from bot.places.gazetteer import Gazetteer
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity

GAZETTEER = Gazetteer(bundled.AREAS, bundled.STATIONS)
WAKKANAI = (Place.of(GAZETTEER.areas["0121400"]),)


def test_a_what_if_comes_back_with_its_zone_and_circumstances():
    request = Request(
        Intent.CRITERIA,
        WAKKANAI,
        (Want(Hazard.WIND, Level.WARNING),),
        (Supposition(Quantity.WIND, 14.5, where=SEA), Supposition(Quantity.SNOWFALL, 30, 12)),
        circumstances=Circumstances((Day(12, 3), Day(8, third=1)), 16, Snow.BLOWING, True, 48, True),
    )
    assert decode(button("", request).data, GAZETTEER) == request


def test_a_button_of_the_first_release_still_works():
    assert decode("c|0121400|w2|w14.00@0.0,s-45.50@12.0|", GAZETTEER) == Request(
        Intent.CRITERIA,
        WAKKANAI,
        (Want(Hazard.WIND, Level.ADVISORY),),
        (Supposition(Quantity.WIND, 14), Supposition(Quantity.SNOWFALL, -45.5, 12)),
    )


def test_figures_that_do_not_fit_are_all_dropped_since_some_alone_would_mislead():
    figures = tuple(Supposition(Quantity.WIND, 10.25 + step) for step in range(12))
    data = button("", Request(Intent.CRITERIA, WAKKANAI, suppositions=figures)).data
    assert len(data) <= MAX_DATA_BYTES
    assert decode(data, GAZETTEER) == Request(Intent.CRITERIA, WAKKANAI, (Want(Hazard.WIND),))


@pytest.mark.parametrize("circumstances", ["17,000,0", "0,400,0", "0,000,0,2300", "0,000,0,13000", "0,000,0,1004", "0"])
def test_a_circumstances_that_kijun_did_not_make_is_refused(circumstances):
    assert decode(f"c|0121400||w14||{circumstances}", GAZETTEER) is None

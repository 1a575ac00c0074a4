"""気象防災速報, all the way from the feed to the chat."""

from criteria.history import HOUR
from tests.fakes.bulletins import rainband_xml, record_rain_xml, tornado_xml
from tests.world import MINUTE


async def test_each_bulletin_is_heard_once_and_none_of_their_ends(subscribed):
    world = subscribed
    heard = []
    for type_, xml in (
        ("VPHW51", tornado_xml),
        ("VPHW51", tornado_xml),
        ("VPBS50", rainband_xml),
        ("VPBS50", record_rain_xml),
    ):
        world.clock.advance(MINUTE)
        world.jma.publish(type_, "011000", xml(world.clock.now()))
        heard += [push.headline for push in await world.poll(times=2)]
    assert heard == [
        "🌪 稚内市 竜巻注意【気象庁発表】",
        "🚨 稚内市 線状降水帯発生【気象庁発表】",
        "🚨 稚内市 記録的短時間大雨【気象庁発表】",
    ]
    assert not await world.poll(after=HOUR, times=4)

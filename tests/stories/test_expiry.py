"""The polls follow the cache. The stories run the real schedule on simulated time."""

import asyncio
from datetime import timedelta
from itertools import pairwise

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.jma.expiry import Expiry
from tests.fakes.cdn import CachedJma, watching
from tests.fakes.jma import WAKKANAI, path_of, river_xml, warning_xml
from tests.simulated_time import simulate


@pytest.mark.parametrize("phases", [(17.5, 44.2), None])
@pytest.mark.parametrize("skew", [timedelta(), timedelta(hours=-9), timedelta(days=3650)])
def test_each_source_is_relayed_as_its_copy_expires_however_slow_the_others(tmp_path, phases, skew):
    async def story(clock):
        jma = CachedJma(clock, phases)
        jma.slow["amedas"] = 15
        async with watching(tmp_path, jma) as heard:
            await asyncio.sleep(100)
            clock.skew = skew
            await asyncio.sleep(100)
            jma.issue("VPWW55", {WAKKANAI: ["03"]})
            fetchable = jma.next_renewal(MAP_URL)
            sent, text = await asyncio.wait_for(heard.get(), 99)
            assert "大雨警報" in text and sent - fetchable < 2
            jma.publish("VPWW55", "011000", warning_xml(clock.now(), {WAKKANAI: ["43"]}))
            fetchable = jma.next_renewal(FEED_URL)
            sent, text = await asyncio.wait_for(heard.get(), 99)
            assert "大雨危険警報" in text and sent - fetchable < 2

    simulate(story)


@pytest.mark.parametrize("phases", [(20.5, 20.5), None])
def test_what_arrives_together_is_one_message_and_twins_push_once(tmp_path, phases):
    async def story(clock):
        jma = CachedJma(clock, phases)
        async with watching(tmp_path, jma) as heard:
            await asyncio.sleep(150)
            jma.issue("VPWW58", {WAKKANAI: ["05"]})
            jma.issue("VPWW55", {WAKKANAI: ["03"]})
            jma.publish("VPWW55", "011000", warning_xml(clock.now(), {WAKKANAI: ["03"]}))
            jma.publish("VXKO50", "012000", river_xml(clock.now(), "40", [WAKKANAI]))
            await asyncio.sleep(200)
            _, text = heard.get_nowait()
            assert all(words in text for words in ("暴風警報", "大雨警報", "氾濫危険警報"))
            assert heard.empty()

    simulate(story)


def test_a_feed_that_fails_is_backed_off_from_and_the_map_goes_on(tmp_path):
    async def story(clock):
        jma = CachedJma(clock, (10, 40))
        async with watching(tmp_path, jma):
            await asyncio.sleep(120)
            jma.fail(FEED_URL)
            jma.requests.clear()
            await asyncio.sleep(600)
        assert [len(jma.asked_for(path_of(url))) for url in (MAP_URL, FEED_URL)] == [10, 5]

    simulate(story)


def test_a_copy_without_an_age_is_fresh_whenever_the_file_last_changed():
    expiry = Expiry(60, 0)
    expiry.begin(0)
    dates = {"Date": "Mon, 21 Dec 2026 04:00:40 GMT", "Last-Modified": "Mon, 21 Dec 2026 03:10:00 GMT"}
    expiry.hear({"Cache-Control": "max-age=60"} | dates, 0)
    assert 60 < expiry.due < 61


@pytest.mark.parametrize("phase", [0.1, 17.5, 44.95, 59.9])
def test_an_age_counted_between_whole_seconds_costs_no_minute(phase):
    expiry, delays = Expiry(60, 0), {}
    while (now := expiry.due) < 6000:
        born = now - (now - phase) % 60
        delays.setdefault(round(born), now - born)
        expiry.begin(now)
        expiry.hear({"Cache-Control": "max-age=60", "Age": str(int(now // 1 - born // 1))}, now)
    assert max(list(delays.values())[1:]) < 2.5


@pytest.mark.parametrize("interval", [1, 60, 90, 300])
@pytest.mark.parametrize("lifetime", ["", "0", "1", "45", "60", "86400"])
@pytest.mark.parametrize("age", [None, "", "-1", "²", "0", "30", "59", "60", "9999"])
def test_no_header_brings_many_more_polls_or_a_long_gap(interval, lifetime, age):
    expiry, times = Expiry(interval, 0), []
    while expiry.due < 100 * interval:
        times.append(expiry.due)
        expiry.begin(times[-1])
        expiry.hear({"Cache-Control": f"max-age={lifetime}"} | ({} if age is None else {"Age": age}), times[-1])
    assert len(times) <= 113
    assert all(0.99 < later - earlier < interval + 0.31 for earlier, later in pairwise(times))

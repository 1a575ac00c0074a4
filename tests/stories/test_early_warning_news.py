"""早期注意情報, from JMA's feed to the log of changes."""

from datetime import timedelta

import pytest

from bot.feeds.early_warning.parsing import LONG_REGULAR_FEED_URL, REGULAR_FEED_URL
from bot.feeds.early_warning.polling.poll import POLLS_BETWEEN
from bot.reports import Source
from bot.watch.status import NewsKind
from criteria.hazards import Level
from tests.fakes.early_warnings import publish_short, publish_weekly
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI, path_of


async def news(world):
    """The hazard and level of each change that the next look at the feed brings."""
    states = world.app.store.states
    cursor = states.last_change()
    await world.poll(times=POLLS_BETWEEN)
    changes = states.changes_after(WAKKANAI, cursor)
    return [
        (change.subject.key, change.status.level) for change in changes if change.subject.kind is NewsKind.EARLY_WARNING
    ]


def held(world):
    states = world.app.store.states.of_area(WAKKANAI)
    return {subject.key: state.level for subject, state in states.items() if subject.kind is NewsKind.EARLY_WARNING}


async def test_a_high_is_news_once_through_a_reissue_and_a_restart_and_ends_without_a_word(subscribed):
    publish_short(subscribed.jma, {"大雨": "-高高-", "波": "----"})
    assert await news(subscribed) == [("rain", Level.WARNING)]
    subscribed.clock.advance(timedelta(hours=6))
    publish_short(subscribed.jma, {"大雨": "高高高-"})
    assert await news(subscribed) == []
    await subscribed.restart()
    assert await news(subscribed) == []
    subscribed.clock.advance(timedelta(hours=21))
    assert await news(subscribed) == []
    assert held(subscribed) == {"rain": Level.NONE}


async def test_a_medium_its_rise_and_a_separate_high_are_news_but_a_fall_is_not(subscribed):
    steps = [("-中---", [Level.ADVISORY]), ("-高---", [Level.WARNING]), ("-高--高", [Level.WARNING]), ("-中--中", [])]
    for ranks, levels in steps:
        publish_short(subscribed.jma, {"雪": ranks})
        assert await news(subscribed) == [("snow", level) for level in levels]


async def test_the_weekly_rain_is_not_news_again_as_rain_and_landslides_of_the_short_part(subscribed):
    publish_weekly(subscribed.jma, {"雨": "高---"})
    assert await news(subscribed) == [("rain", Level.WARNING)]
    publish_short(subscribed.jma, {"大雨": "--------高高-", "土砂災害": "--------高高-"})
    assert await news(subscribed) == []
    assert held(subscribed) == {"rain": Level.WARNING, "landslide": Level.WARNING}


async def test_the_short_part_wins_where_the_two_overlap(subscribed):
    publish_weekly(subscribed.jma, {"波": "高中--"})
    publish_short(subscribed.jma, {"波": "-" * 11})
    assert await news(subscribed) == [("wave", Level.ADVISORY)]


async def test_drills_the_older_type_and_other_offices_bring_nothing_and_hide_nothing(subscribed):
    publish_short(subscribed.jma, {"波": "中"})
    publish_short(subscribed.jma, {"波": "高"}, status="訓練")
    publish_short(subscribed.jma, {"波": "高"}, type_="VPFD60")
    publish_short(subscribed.jma, {"波": "高"}, office="130000")
    assert await news(subscribed) == [("wave", Level.ADVISORY)]
    assert subscribed.jma.asked_for("VPFD60") + subscribed.jma.asked_for("VPFD61_130000") == []


async def test_a_damaged_hazard_is_a_fault_that_withdraws_nothing_and_costs_no_other(subscribed):
    publish_short(subscribed.jma, {"大雨": "高", "波": "-"})
    await news(subscribed)
    publish_short(subscribed.jma, {"大雨": "?", "波": "高"})
    assert await news(subscribed) == [("wave", Level.WARNING)]
    assert held(subscribed)["rain"] is Level.WARNING
    assert "形式が想定と違います" in subscribed.app.store.sources.health(Source.EARLY_WARNING).fault


@pytest.mark.parametrize(("ranks", "heard"), [({"大雨": "?", "波": "高"}, ["wave"]), ({"大雨": "?"}, [])])
async def test_an_odd_telegram_is_fetched_once_and_stays_a_fault_until_it_is_replaced(subscribed, ranks, heard):
    url, health = publish_short(subscribed.jma, ranks), subscribed.app.store.sources.health
    await subscribed.poll(times=4 * POLLS_BETWEEN)
    assert list(held(subscribed)) == heard
    assert len(subscribed.jma.asked_for(path_of(url))) == 1
    assert "形式が想定と違います" in health(Source.EARLY_WARNING).fault
    publish_short(subscribed.jma, {"波": "高"})
    await news(subscribed)
    assert not health(Source.EARLY_WARNING).fault


@pytest.mark.parametrize("answer", [Response(503), Response(200, b"<Report><Con"), Response(200, b"<html>no</html>")])
async def test_a_failed_download_is_tried_ever_more_seldom_until_it_comes(subscribed, answer):
    url = publish_short(subscribed.jma, {"波": "高"})
    subscribed.jma.fail(url, answer)
    await subscribed.poll(times=10 * POLLS_BETWEEN)
    assert len(subscribed.jma.asked_for(path_of(url))) == 4
    assert subscribed.app.store.sources.health(Source.EARLY_WARNING).fault
    subscribed.jma.mend()
    await subscribed.poll(times=8 * POLLS_BETWEEN)
    assert held(subscribed) == {"wave": Level.WARNING}
    assert len(subscribed.jma.asked_for(path_of(url))) == 5


async def test_a_start_catches_up_from_the_long_feed_and_then_asks_seldom(subscribed):
    jma = subscribed.jma
    publish_short(jma, {"大雨": "高"})
    jma.put(REGULAR_FEED_URL, '<feed xmlns="http://www.w3.org/2005/Atom"/>')
    await subscribed.restart()
    jma.requests.clear()
    assert await news(subscribed) == [("rain", Level.WARNING)]
    await news(subscribed)
    asked = [len(jma.asked_for(part)) for part in (path_of(REGULAR_FEED_URL), path_of(LONG_REGULAR_FEED_URL), "VPFD61")]
    assert asked == [2, 1, 1]


async def test_asking_about_a_town_that_nobody_follows_fetches_it_and_makes_no_history(world):
    publish_short(world.jma, {"大雨": "高"})
    await world.say("/now 稚内")
    assert held(world) == {"rain": Level.WARNING}
    assert world.app.store.states.changes_after(WAKKANAI, 0) == []


async def test_the_chat_hears_a_high_once_without_sound_and_nothing_of_its_fall(subscribed):
    publish_short(subscribed.jma, {"大雨": "-高中"})
    (push,) = await subscribed.poll(times=POLLS_BETWEEN)
    assert "【見通し】" in push.headline
    assert not push.loud
    for ranks in ("-高中", "-中中", "---"):
        publish_short(subscribed.jma, {"大雨": ranks})
        assert await subscribed.poll(times=POLLS_BETWEEN) == []

"""AMeDAS is read, and the chat hears what reaches a criterion."""

from datetime import timedelta

from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from criteria.history import DAY, STEP
from tests.fakes.jma import zipped
from tests.fakes.telegram import GROUP
from tests.world import START


def reached(speed, station="沼川"):
    return f"📈【観測】稚内市 {station}で{speed:.1f}m/s"


def below(speed):
    return f"📉【観測】稚内市 沼川で{speed:.1f}m/s"


def winds(*speeds, direction=12):
    return [{"wind": speed, "windDirection": direction} for speed in speeds]


async def test_a_gusty_night_around_the_threshold_gives_one_rise_and_one_fall(subscribed):
    gusts = winds(12.9, 13.0, 12.1, 13.4, 12.0, 11.8, 12.9, 14.0, 12.5, 13.1, 12.0, 12.9, 11.0)
    assert await subscribed.observe(*gusts) == [reached(13)]
    assert await subscribed.observe(*winds(10, 9, 8)) == [below(10)]


async def test_a_push_gives_the_station_its_guide_and_what_jma_has_issued(subscribed):
    await subscribed.observe(*winds(14.9, 15.8), station="11001")
    assert subscribed.telegram.sent[-1].text.splitlines() == [
        "📈【観測】稚内市 宗谷岬で15.8m/s",
        "04:20 西の風。強風の目安15m/sに到達",
        "気象庁の強風注意報は出ていません",
        "観測値と基準の比較です。警報・注意報ではありません。",
    ]


async def test_a_guide_for_certain_winds_holds_only_in_those(subscribed):
    assert await subscribed.observe(*winds(14, direction=4), *winds(14, direction=10), station="11061") == []
    assert await subscribed.observe(*winds(14, direction=5), station="11061") == [reached(14, "声問")]


async def test_a_flagged_reading_is_neither_a_rise_nor_a_fall(subscribed):
    assert await subscribed.observe({"wind": [30, 2]}, {"wind": [30, 6]}) == []
    await subscribed.observe(*winds(14))
    false_zeros = [{"wind": [0, None]}, {"wind": [0, 6]}] * 3
    assert await subscribed.observe(*false_zeros) == ["❔【観測】稚内市 沼川の観測値が不明"]
    assert await subscribed.observe(*winds(5, 5, 5, 5)) == [below(5)]


async def test_one_station_falling_while_another_is_over_is_no_fall(subscribed):
    for first, second in [(14, 5), (14, 14), *[(5, 14)] * 5]:
        subscribed.clock.advance(STEP)
        subscribed.jma.observe({"11121": {"wind": first}, "11016": {"wind": second}})
        await subscribed.poll(after=timedelta(), chat=0)
    assert [message.headline for message in subscribed.unread()] == [reached(14)]


async def test_snow_is_not_unknown_between_the_hours(subscribed):
    headlines = await subscribed.observe(*[{"snow12h": 50}] * 17)
    assert headlines == ["📈【観測】稚内市 沼川で12時間降雪の深さ50cm"]
    assert "大雪警報の基準50cmに到達" in subscribed.telegram.to(GROUP)[-1].text


async def test_a_reading_that_came_and_went_between_polls_is_still_told(subscribed):
    await subscribed.observe(*winds(5))
    at = subscribed.clock.now()
    subscribed.jma.observe({"11121": {"wind": 21}}, at + STEP)
    subscribed.jma.observe({"11121": {"wind": 12}}, at + 2 * STEP)
    (push,) = await subscribed.poll(after=2 * STEP)
    assert "21.0m/s" in push.text


async def test_a_map_that_cannot_be_had_changes_nothing(subscribed):
    await subscribed.observe(*winds(14))
    for _ in range(6):
        subscribed.clock.advance(STEP)
        subscribed.jma.put(amedas.LATEST_TIME_URL, subscribed.clock.now().isoformat())
        assert await subscribed.poll(after=timedelta()) == []


async def test_readings_from_hours_ago_are_not_pushed(subscribed):
    subscribed.jma.observe({"11121": {"wind": 30}}, START - timedelta(hours=3))
    assert await subscribed.poll(times=4) == []


async def test_filled_in_history_pushes_nothing_about_the_past(world):
    world.clock.advance(timedelta(hours=11))
    now = world.clock.now()
    world.jma.issue("VPWW61", {"4740000": []})
    world.jma.past("11121", now - 7 * DAY, now, lambda at: {"humidity": 25 if at.hour == 11 else 45, "wind": 25})
    world.jma.observe({"11121": {"humidity": 45, "wind": 3}})
    await world.say("/subscribe 稚内")
    assert await world.observe(*[{"humidity": 45, "wind": 3}] * 3) == []
    assert "📈 沼川 今日の最小湿度 25%" in (await world.say("/now"))[0].text


async def test_older_history_is_not_asked_for_where_a_whole_day_has_no_files(subscribed):
    days = {request.path.rpartition("/")[2][:8] for request in subscribed.jma.asked_for("/point/")}
    assert days == {"20261220", "20261221"}


async def test_history_is_asked_for_once(subscribed):
    await subscribed.observe(*winds(*[3] * 7))
    asked = len(subscribed.jma.asked_for("/point/"))
    await subscribed.observe(*winds(*[3] * 8))
    assert 0 < asked == len(subscribed.jma.asked_for("/point/"))


async def test_cold_is_judged_against_the_downloaded_normals(world):
    december = ",".join(["15", "11121", "0700", "30", "1991", "2020", "12", *["-70,8"] * 31])
    world.jma.put(normals.NORMALS_URL, zipped({"daily/area11/nml_amd_d_11121.csv": december}))
    await world.say("/subscribe 稚内")
    assert await world.observe({"temp": -14.9}, {"temp": -14.9}) == []
    assert await world.observe({"temp": -15.0}) == ["📈【観測】稚内市 沼川で今日の最低気温-15.0℃(欠測あり)"]
    assert "低温注意報の基準-15℃以下[平年より8℃以上低い]に到達" in world.telegram.sent[-1].text


async def test_undated_frost_is_pushed_only_once_the_chat_turns_it_on(subscribed):
    assert await subscribed.observe({"temp": 1}, {"temp": 1}) == []
    replies = await subscribed.press(await subscribed.ask("/settings"), "霜の観測")
    assert any(reply.headline.startswith("📈【観測】稚内市") and "霜注意報の基準" in reply.text for reply in replies)


async def test_a_town_with_no_station_uses_the_nearest_and_says_that_it_is_outside(world):
    await world.say("/subscribe 湖西")
    await world.observe(*winds(12), station="50456")
    assert "浜松(区域外・約16km)で12.0m/s\n04:10" in world.telegram.sent[-1].text


async def test_a_dropped_station_is_not_heard_and_dropping_it_is_no_fall(subscribed):
    await subscribed.observe(*winds(14))
    (page,) = await subscribed.press(await subscribed.ask("/settings"), "観測所")
    (page,) = await subscribed.press(page, "✅ 沼川")
    assert "⬜ 沼川" in page.buttons
    assert await subscribed.observe(*winds(25, 5, 5, 5, 5)) == []


async def test_an_added_station_is_heard_only_by_the_chat_that_added_it(world):
    await world.say("/subscribe 湖西")
    await world.say("/subscribe 湖西", chat=-501)
    (page,) = await world.press(await world.ask("/settings"), "観測所")
    await world.press(page, "⬜ 豊橋")
    assert await world.observe(*winds(12), station="51331") == ["📈【観測】湖西市 豊橋(区域外・約18km)で12.0m/s"]
    assert world.unread(-501) == []

"""Rare coincidences, each of which could end in a false all-clear or a silent stall."""

import asyncio
import signal
from datetime import timedelta

from bot import service
from bot.feeds.outlook.polling import POLLS_BETWEEN
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.notices import Worded
from bot.places import bundled
from criteria.annex import CellRange
from criteria.hazards import Hazard, Level
from criteria.history import DAY, STEP
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.http import Response
from tests.fakes.jma import AREAS, ASAHIKAWA, WAKKANAI, path_of, report, river_xml, telegram, warning_xml
from tests.fakes.telegram import GROUP, OPERATOR, refusal
from tests.world import MINUTE, World, until


def texts(sent):
    return "\n\n".join(message.text for message in sent)


def elsewhere(world):
    """Somewhere in Japan a warning telegram goes out."""
    world.jma.publish("VPWW61", "474000", warning_xml(world.clock.now(), {"4740000": []}))


async def read(world, stations, after=STEP):
    world.clock.advance(after)
    world.jma.issue("VPWW61", {"4740000": []})
    world.jma.observe(stations)
    return await world.poll(after=timedelta())


async def test_xml_does_not_confirm_calm_while_the_hourly_long_feed_has_not_reached_the_hole(subscribed):
    jma = subscribed.jma
    elsewhere(subscribed)
    await subscribed.poll()
    hourly = jma.files[path_of(LONG_FEED_URL)]
    jma.fail("")
    await subscribed.poll(times=2)
    jma.publish("VPWW55", "011000", warning_xml(subscribed.clock.now(), {WAKKANAI: ["33"]}))
    assert "確認できません" in texts(await subscribed.poll(times=15))
    elsewhere(subscribed)
    jma.list_entries(short=jma.entries[-1:])
    jma.put(LONG_FEED_URL, hourly)
    jma.mend()
    jma.fail(MAP_URL)
    assert "警報・注意報はありません" not in texts(await subscribed.poll(times=4))


async def test_a_warning_spreading_from_the_sea_to_the_whole_town_is_loud(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "20", "宗谷海峡": "30"})]})
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    (push,) = await subscribed.poll()
    assert push.loud, push.text


async def test_a_wind_switch_during_a_mute_is_not_told_as_a_lift_afterwards(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    await subscribed.say("/mute 1h")
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["32"]})
    assert "暴風雪特別警報" in texts(await subscribed.poll())
    assert "解除" not in texts(await subscribed.poll(after=61 * MINUTE))


async def test_a_wind_switch_down_during_a_mute_is_not_told_as_a_lift(subscribed):
    await subscribed.say("/mute 1h")
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["35"]})
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    assert "解除" not in texts(await subscribed.poll())


async def test_one_404_from_a_proxy_does_not_end_polling_for_good(tmp_path):
    async with World(tmp_path) as world:
        real, faults = world.telegram._get_updates, [Response(404, b"404 page not found")]

        async def once(fields):
            return faults.pop() if faults else await real(fields)

        world.telegram._get_updates = once
        world.telegram.write(GROUP, "こんにちは")
        await until(lambda: not faults)
        update = world.telegram.write(GROUP, "/help")
        await world.deliver(update)
        assert len(world.unread()) == 1


async def test_a_feed_with_only_other_kinds_of_telegram_does_not_make_the_json_frozen(subscribed):
    subscribed.jma.publish("VPFJ50", "130000", telegram(subscribed.clock.now()))
    letters = await subscribed.poll(times=13, chat=OPERATOR)
    subscribed.jma.requests.clear()
    await subscribed.poll()
    assert (bool(subscribed.jma.asked_for("/beat")), "(JSON): 更新が止まっています" in texts(letters)) == (True, False)


async def test_a_river_xml_read_after_its_lift_does_not_stay_in_force(subscribed):
    jma, clock = subscribed.jma, subscribed.clock
    await subscribed.stop()
    for code, cities in (("40", [WAKKANAI, ASAHIKAWA]), ("10", [ASAHIKAWA])):
        clock.advance(timedelta(hours=2))
        jma.publish("VXKO50", "012000", river_xml(clock.now(), code, cities))
    jma.list_entries(short=jma.entries[-1:])
    jma.issue("VPWW58", {WAKKANAI: []})
    await subscribed.start()
    said = texts(await subscribed.poll(times=3))
    assert not subscribed.app.store.states.in_force([WAKKANAI]), said


async def test_an_unreadable_report_is_not_confirmed_as_calm(subscribed):
    now = subscribed.clock.now()
    subscribed.jma.issue("VPWW55", {WAKKANAI: []})
    await subscribed.poll()
    subscribed.jma.fail(FEED_URL)
    bad = report("VPWW55", now + MINUTE, {WAKKANAI: ["33"]}, publishingOffice=None)
    subscribed.jma.put(MAP_URL, [report("VPWW58", now, {WAKKANAI: []}), bad])
    said = texts(await subscribed.poll(times=15))
    assert "確認できません" in said


async def test_subscribing_again_is_not_a_recovery(world):
    world.jma.fail("")
    await world.say("/subscribe 稚内")
    assert "確認できません" in texts(await world.poll(times=12))
    await world.say("/unsubscribe 稚内")
    await world.say("/subscribe 稚内")
    assert "復旧しました" not in texts(await world.poll())


async def test_one_failed_map_is_not_a_recovery_for_an_area_that_jma_no_longer_lists(subscribed):
    elsewhere(subscribed)
    subscribed.jma.put(MAP_URL, [report("VPWW58", subscribed.clock.now(), {ASAHIKAWA: []})])
    assert "確認できません" in texts(await subscribed.poll(times=12))
    subscribed.jma.fail(MAP_URL)
    await subscribed.poll(chat=0)
    subscribed.jma.mend()
    assert "復旧しました" not in texts(await subscribed.poll(times=2))


async def test_a_dead_station_is_not_closed_by_another_stations_old_fall(subscribed):
    await read(subscribed, {"11121": {"wind": 25}, "11016": {"wind": 14}})
    for _ in range(6):
        await read(subscribed, {"11016": {"wind": 5}})
    await read(subscribed, {"11016": {"wind": 5}}, after=3 * DAY)
    subscribed.jma.issue("VPWW61", {WAKKANAI: ["14"]})
    assert "下回りました" not in texts(await subscribed.poll())


async def test_a_station_leaving_the_table_is_not_a_fall(subscribed):
    for wind in (14, 5, 5, 5, 5):
        await read(subscribed, {"11121": {"wind": 25}, "11016": {"wind": wind}})
    subscribed.jma.tables(AREAS, [station for station in bundled.STATIONS if station.id != "11121"])
    await subscribed.poll(times=4, chat=0)
    subscribed.jma.issue("VPWW61", {WAKKANAI: ["14"]})
    assert "下回りました" not in texts(await read(subscribed, {"11121": {"wind": 25}, "11016": {"wind": 5}}))


async def test_a_closed_general_topic_does_not_hold_up_the_other_topics(world):
    await world.say("/subscribe 稚内")
    await world.say("/subscribe 旭川", thread=8)
    await world.poll()
    real = world.telegram._send
    world.telegram._send = lambda method, fields: (
        refusal(400, "Bad Request: TOPIC_CLOSED")
        if int(fields["chat_id"]) == GROUP and "message_thread_id" not in fields
        else real(method, fields)
    )
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    world.jma.issue("VPWW55", {ASAHIKAWA: ["03"]})
    sent = await world.poll(times=5) + await world.say("/help", thread=8) + await world.poll(times=5)
    assert [message.thread for message in sent] == [8, 8]


async def test_a_push_that_is_refused_for_ever_is_made_known(subscribed):
    subscribed.telegram.faults[GROUP] += [refusal(400, "Bad Request: not enough rights to send text messages")] * 999
    subscribed.unread(OPERATOR)
    await subscribed.poll(times=6, chat=OPERATOR)
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    letters = await subscribed.poll(times=30, chat=OPERATOR)
    assert texts(letters).count("enough rights") == 1


async def test_a_429_on_the_last_part_does_not_repeat_the_first(subscribed):
    subscribed.app.store.notices.post(
        GROUP_CHAT, None, Worded(text="あ" * 3000 + "\n\n" + "い" * 3000), subscribed.clock.now()
    )
    subscribed.telegram.faults[GROUP] += [False, refusal(429, "Too Many Requests", retry_after=3)] * 3
    assert [push.text[0] for push in await subscribed.poll()] == ["あ", "い"]


async def test_a_warning_class_spell_behind_a_graver_one_is_told_once_that_has_passed(subscribed):
    subscribed.jma.forecast("41 11 11 11 11 31", kind="土砂災害危険度", zone="")
    (first,) = await subscribed.poll(times=POLLS_BETWEEN)
    assert "21日4時〜7時" in first.text
    subscribed.clock.advance(timedelta(hours=4))
    subscribed.jma.issue("VPWW61", {"4740000": []})
    assert "警報級(レベル3相当)の見込み" in texts(await subscribed.poll(times=3 * POLLS_BETWEEN))


async def test_an_emergency_warning_behind_an_unsent_greeting_is_loud(world):
    world.telegram.faults[GROUP].append(refusal(429, "Too Many Requests", retry_after=100))
    await world.say("/subscribe 稚内")
    world.jma.issue("VPWW55", {WAKKANAI: ["33"]})
    (push,) = await world.poll(times=2)
    assert push.loud, push.text


async def test_stopping_while_telegram_is_half_connected_is_clean(world):
    await world.stop()
    real, asked = world.telegram.handle, []

    async def handle(request):
        if request.path.endswith("deleteWebhook"):
            asked.append(1)
            return refusal(502, "Bad Gateway")
        return await real(request)

    world.telegram.handle = handle
    serving = asyncio.create_task(service.serve(world.app.settings))
    await until(lambda: asked)
    signal.raise_signal(signal.SIGTERM)
    try:
        assert await serving is None
    finally:
        world.telegram.handle = real
        await world.start()


async def test_a_file_that_cannot_even_be_looked_at_is_named_like_any_bad_one(counter):
    (counter.criteria_dir / "link.txt").symlink_to("x" * 300)
    assert "link.txt: ファイルを開けません" in await counter.ask("/reload")


async def test_a_long_line_of_annex_values_is_not_cut_inside_a_number(subscribed):
    cut = []
    for extra in range(14):
        places = ["長" * extra + "海岸", *(f"第{number}海岸" for number in range(1, 12))]
        spans = [CellRange(level=Level.DANGER, measure="潮位", place=place, low=2.75, high=2.75) for place in places]
        subscribed.app.store.sheets.keep_spans(WAKKANAI, Hazard.SURGE, spans)
        subscribed.jma.issue("VPWW57", {WAKKANAI: ["48" if extra % 2 else "08"]})
        (push,) = await subscribed.poll()
        cut += [line[-12:] for line in push.text.splitlines() if line.endswith((" 2", " 2.", " 2.7"))]
    assert cut == []

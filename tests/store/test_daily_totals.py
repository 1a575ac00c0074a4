import json
from datetime import timedelta

from bot.store import FILE_NAME, Store
from bot.store.database import Database
from bot.store.migrations import MIGRATIONS
from criteria.days import GREATEST_WIND, TOTAL_RAIN, Totals
from criteria.history import DAY, HOUR, STEP, Measurement, Reading, day_of, start_of
from criteria.quantities import Quantity, Statistic
from tests.fakes.jma import WAKKANAI
from tests.readings import TOWN
from tests.world import START

YESTERDAY = day_of(START) - DAY
MORNING, MIDNIGHT = start_of(YESTERDAY) + 6 * HOUR, start_of(day_of(START))


def keep_a_stormy_day(store, missing=()):
    calm = {quantity: 0 for quantity in Quantity if quantity.sensor} | {
        Quantity.SNOW_DEPTH: 10,
        Quantity.TEMPERATURE: 1,
    }
    storm = {
        **{Quantity.RAIN_10M: 6, Quantity.RAIN_1H: 6, Quantity.SNOWFALL_1H: 4, Quantity.SNOW_DEPTH: 14},
        **{Quantity.WIND: 21, Quantity.WIND_DIRECTION: 12, Quantity.TEMPERATURE: -3},
    }
    last = {Quantity.RAIN_24H: 6, Quantity.SNOWFALL_24H: 4, Quantity.TEMPERATURE: 2}
    changed = {MIDNIGHT - DAY: {Quantity.WIND: 30}, MORNING: storm, MIDNIGHT: last}
    changed |= {MORNING + STEP * step: {Quantity.RAIN_1H: 6} for step in range(1, 6)}
    short = {key: value for key, value in calm.items() if not key.endswith(("3h", "6h", "12h", "24h"))}
    times = (MIDNIGHT - STEP * age for age in range(DAY // STEP + 1))
    store.readings.add((TOWN, Reading(at, short | changed.get(at, {}))) for at in times if at not in missing)


STORMY = Totals(
    {
        TOTAL_RAIN: Measurement(6, MIDNIGHT),
        (Quantity.RAIN_10M, Statistic.HIGHEST): Measurement(6, MORNING),
        (Quantity.RAIN_1H, Statistic.HIGHEST): Measurement(6, MORNING + 5 * STEP),
        (Quantity.RAIN_24H, Statistic.HIGHEST): Measurement(6, MIDNIGHT, maybe_higher=True),
        (Quantity.SNOWFALL, Statistic.TOTAL): Measurement(4, MIDNIGHT),
        (Quantity.SNOWFALL_1H, Statistic.HIGHEST): Measurement(4, MORNING),
        (Quantity.SNOWFALL_24H, Statistic.HIGHEST): Measurement(4, MIDNIGHT, maybe_higher=True),
        (Quantity.SNOW_DEPTH, Statistic.HIGHEST): Measurement(14, MORNING),
        GREATEST_WIND: Measurement(21, MORNING),
        (Quantity.TEMPERATURE, Statistic.LOWEST): Measurement(-3, MORNING),
        (Quantity.TEMPERATURE, Statistic.HIGHEST): Measurement(2, MIDNIGHT),
        (Quantity.HUMIDITY, Statistic.LOWEST): Measurement(0, MIDNIGHT),
        (Quantity.VISIBILITY, Statistic.LOWEST): Measurement(0, MIDNIGHT),
    },
    wind_direction=12,
)


def test_a_day_that_an_earlier_release_rolled_up_is_read_whole(tmp_path):
    keys = [
        "rain",
        "greatest_rain_1h",
        "snowfall",
        "greatest_depth",
        "greatest_wind",
        "lowest_temperature",
        "highest_temperature",
    ]
    body = {key: {"value": value, "at": MORNING.isoformat()} for value, key in enumerate(keys)} | {"wind_direction": 12}
    database = Database(tmp_path / FILE_NAME, MIGRATIONS)
    database.query("INSERT INTO daily_totals VALUES (?, ?, ?)", TOWN, YESTERDAY.isoformat(), json.dumps(body))
    database.close()
    day = Store(tmp_path).daily_totals.of_day(TOWN, YESTERDAY)
    names = ["総降水量", "最大1時間降水量", "総降雪量", "最深積雪", "最大風速", "最低気温", "最高気温"]
    assert {aggregate.name: figure.value for aggregate, figure in day.figures.items()} == dict(
        zip(names, range(7), strict=True)
    )
    assert day.wind_direction == 12


async def test_a_day_outlives_its_readings_through_a_long_stop_and_goes_after_400_days(counter):
    store = counter.app.store
    keep_a_stormy_day(store)
    assert store.daily_totals.of_day(TOWN, YESTERDAY) == STORMY
    counter.clock.advance(399 * DAY)
    await counter.poll()
    assert not store.readings.times(TOWN)
    assert store.daily_totals.of_day(TOWN, YESTERDAY) == STORMY
    assert store.daily_totals.history(TOWN).rain_of_day(YESTERDAY) == STORMY.figures[TOTAL_RAIN]
    counter.clock.advance(DAY)
    await counter.poll()
    assert store.daily_totals.of_day(TOWN, YESTERDAY) == Totals()


def test_gaps_are_remembered_and_a_late_reading_adds_to_a_day_that_was_rolled_up(tmp_path):
    store, later = Store(tmp_path), START + 20 * DAY
    keep_a_stormy_day(store, missing=[MIDNIGHT])
    store.daily_totals.roll_up(TOWN, later)
    assert store.daily_totals.history(TOWN).rain_of_day(YESTERDAY) == Measurement(6, MIDNIGHT, maybe_higher=True)
    store.readings.add([(TOWN, Reading(MIDNIGHT, {Quantity.RAIN_24H: 7.5, Quantity.WIND: 1}))])
    store.daily_totals.roll_up(TOWN, later)
    day = store.daily_totals.of_day(TOWN, YESTERDAY)
    assert day.figures[TOTAL_RAIN] == Measurement(7.5, MIDNIGHT)
    assert (day.figures[GREATEST_WIND], day.wind_direction) == (Measurement(21, MORNING, maybe_higher=True), 12)


def test_a_log_that_was_kept_for_90_days_does_not_claim_to_reach_further(tmp_path):
    for age, reach in ((300, 90), (20, 20)):
        folder = tmp_path / str(age)
        old = Database(folder / FILE_NAME, MIGRATIONS[:5])
        documents = {"coverage": {"began": START - age * DAY}, "confirmations": {"everywhere": START}}
        rows = [(name, json.dumps(body, default=lambda at: at.isoformat())) for name, body in documents.items()]
        old.write_many("INSERT INTO documents VALUES (?, '', ?)", rows)
        old.close()
        assert Store(folder).unseen.began(START + DAY) == START - reach * DAY


async def test_a_town_keeps_its_history_while_nobody_watches_it(counter):
    await counter.ask("/subscribe 稚内")
    for codes in (["05"], []):
        counter.clock.advance(timedelta(minutes=5))
        counter.jma.issue("VPWW58", {WAKKANAI: codes})
        await counter.poll()
    await counter.ask("/unsubscribe 稚内")
    assert not counter.app.store.chats.watched_areas()
    counter.clock.advance(390 * DAY)
    await counter.poll()
    history = await counter.ask("/history 稚内")
    assert "暴風警報" in history
    assert str(START.year) in history

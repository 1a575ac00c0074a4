"""A synthetic snowy day in 稚内, and a way to ask about it that does not depend on how a sentence is read."""

from bot.chat.requests import carry_out
from bot.language.request import Intent, Request
from bot.places.area import Place
from criteria.history import DAY, HOUR, STEP, on_the_hour
from tests.fakes.jma import WAKKANAI

CAPE, TOWN = "11001", "11016"
_SNOWING_HOURS = 4


async def snowy_day(counter, *, subscribed=True):
    """It has snowed 3 cm an hour for four hours. The cape had 22 m/s an hour ago, and has 12 m/s now."""
    hour = on_the_hour(counter.clock.now())
    latest = hour + STEP * (counter.clock.now().minute // 10)

    def fallen(at):
        return 3 * max(_SNOWING_HOURS - (hour - on_the_hour(at)) // HOUR, 0)

    def town(at):
        sums = {f"snow{hours}h": fallen(at) - fallen(at - HOUR * hours) for hours in (1, 6, 12, 24)}
        rain = {f"precipitation{window}": 0 for window in ("10m", "1h", "3h", "24h")}
        return {"wind": 8, "windDirection": 12, "temp": -4, "snow": 50 + fallen(at), **sums, **rain}

    def cape(at):
        return {"wind": 22 if at == hour - HOUR else 12, "windDirection": 14, "temp": -5}

    for at in (hour, latest):
        counter.jma.observe({TOWN: town(at), CAPE: cape(at)}, at)
    counter.jma.past(TOWN, hour - DAY, latest, town)
    counter.jma.past(CAPE, hour - DAY, latest, cape)
    if subscribed:
        await counter.ask("/subscribe 稚内")
        await counter.poll()


async def ask_for(counter, *measures, intent=Intent.READING, area=WAKKANAI, **details):
    place = Place.of(counter.app.catalogue.gazetteer.area(area))
    request = Request(intent, (place,), measures=measures, **details)
    await carry_out(counter.app.chat_context, counter.asker, request)
    return await counter.read()

"""Asks about what is in force with the kind of question given, so that only the answer is on trial."""

from bot.chat.example_towns import with_example_towns
from bot.chat.requests import carry_out
from bot.language.asked_period import period_in
from bot.language.request import Request, Want
from bot.places.area import Place
from criteria.hazards import SHEET_HAZARDS, Level
from tests.fakes.jma import WAKKANAI

ANY_WARNING = tuple(Want(hazard, Level.WARNING) for hazard in SHEET_HAZARDS if Level.WARNING in hazard.levels)


async def put(counter, intent, text, wants=(), place=None):
    context = counter.app.chat_context
    place = place or Place.of(context.records.catalogue.gazetteer.area(WAKKANAI))
    request = Request(intent, (place,), tuple(wants), period=period_in(text, ahead=False), text=text)
    if hasattr(counter, "transcript"):
        counter.transcript.append(f"> {text}")
    await carry_out(context, with_example_towns(context, counter.asker), request)
    return await counter.read()

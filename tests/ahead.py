"""Asks a question whose kind is given."""

from dataclasses import replace

from bot.chat.incoming import Topic
from bot.chat.requests import carry_out
from bot.chat.storm import with_storm_line
from bot.language.asked_period import period_in
from bot.language.request import Request, Want
from bot.places.area import Place
from tests.fakes.jma import WAKKANAI


async def reply_to(counter, text, intent, *hazards, placed=True, **details):
    context = counter.app.chat_context
    places = (Place.of(context.records.catalogue.gazetteer.area(WAKKANAI)),) if placed else ()
    period = period_in(text, ahead=True)
    request = Request(intent, places, tuple(map(Want, hazards)), period=period, text=text, **details)
    await carry_out(context, with_storm_line(context, replace(counter.asker, topic=Topic())), request)
    return await counter.read()

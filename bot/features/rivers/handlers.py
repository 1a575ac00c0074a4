"""Handles questions about rivers, by name or by town."""

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.onward import situation_of
from bot.chat.storm import own_areas, warnings_in
from bot.delivery.message import Message
from bot.features.rivers import wording
from bot.features.rivers.facts import gather
from bot.language.request import Request
from bot.wording.storm import named_by_line, some_towns

_MOST_OFFERED = 3


async def river(context: ChatContext, asker: Asker, request: Request) -> None:
    records, gazetteer = context.records, context.records.catalogue.gazetteer
    own = own_areas(records, asker.chat, asker.topic)
    await context.on_demand.ensure_warnings(next(iter(request.areas or own or gazetteer.areas.values())))
    facts = gather(records, request, own)
    places = request.places or gazetteer.cover(facts.towns or ())
    on_the_rivers = [area for found in facts.rivers for area in found.areas]
    asker.topic.areas = list(dict.fromkeys([*(facts.towns or ()), *on_the_rivers, *(own if facts.missing else ())]))
    named_above = named_by_line(warnings_in(records, asker.topic.areas)[0])
    text = wording.answer(facts, some_towns([gazetteer.name_of(place) for place in places]), named_above)
    offered = (places or gazetteer.cover(on_the_rivers))[:_MOST_OFFERED]
    asker.say(Message(text, rows(map(situation_of, offered))))

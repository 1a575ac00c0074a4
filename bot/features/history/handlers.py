"""Handles /history."""

from functools import partial

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.many_places import MAX_AREAS, offer_the_rest
from bot.delivery.message import Message
from bot.features.history import wording
from bot.features.history.facts import history_of_region, of_concern, recent_entries
from bot.language.request import Request
from bot.wording.phrases import paragraphs


async def history(context: ChatContext, asker: Asker, request: Request) -> None:
    records, chosen = context.records, context.chats.preferences(asker.chat)
    offer_the_rest(context, asker, request)
    sections = []
    for area in request.areas[:MAX_AREAS]:
        recent = await records.store.off_loop(partial(recent_entries, records.store, area))
        entries = of_concern(records, area, chosen, recent)
        sections.append(wording.history(records.title(area), entries, context.features.news, records.clock.now()))
    asker.say(Message(paragraphs(*sections)))


async def region_history(context: ChatContext, asker: Asker, request: Request) -> None:
    for place in request.places:
        facts = await history_of_region(context.records, place)
        asker.say(Message(wording.region_history(facts, context.records.clock.now())))

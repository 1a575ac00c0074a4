"""Handles questions about what is ahead: until when, the peak, and a period."""

import asyncio

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.many_places import area_buttons
from bot.chat.onward import onward
from bot.delivery.message import Button, Message
from bot.features.outlook.facts import gather
from bot.features.outlook.wording import answer
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.wording import clarifying

_MOST_AREAS = 3
_MOST_OFFERED = 12
_WORDINGS = {Intent.UNTIL: answer.until, Intent.PEAK: answer.peak, Intent.OUTLOOK: answer.ahead}


async def outlook(context: ChatContext, asker: Asker, request: Request) -> None:
    for area in request.areas[:_MOST_AREAS]:
        await asyncio.gather(context.on_demand.ensure_warnings(area), context.on_demand.refresh(area, ()))
        facts = gather(context.records, area, request)
        asker.say(
            Message(_WORDINGS[request.intent](facts, asker.preface_lines), rows(_onward(Place.of(area), request)))
        )
    if rest := request.areas[_MOST_AREAS:]:
        asker.say(Message(clarifying.too_many_places(_MOST_AREAS), area_buttons(request, rest[:_MOST_OFFERED])))


def _onward(place: Place, request: Request) -> list[Button]:
    buttons = [onward(intent, place, wants=request.wants) for intent in _WORDINGS if intent is not request.intent]
    return [*buttons, onward(Intent.DETAILS, place)]

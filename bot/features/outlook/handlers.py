"""Handles questions about what is ahead: until when, the peak, and a period."""

import asyncio
from dataclasses import replace

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Button, Message
from bot.features.outlook import facts as prospects
from bot.features.outlook.wording import answer as wording
from bot.language.request import Intent, Request
from bot.places.area import Area, Place
from bot.wording import clarifying, labels

_MOST_AREAS = 3
_MOST_OFFERED = 12
_WORDINGS = {Intent.UNTIL: wording.until, Intent.PEAK: wording.peak, Intent.OUTLOOK: wording.ahead}


async def outlook(context: ChatContext, asker: Asker, request: Request) -> None:
    for area in request.areas[:_MOST_AREAS]:
        await asyncio.gather(context.on_demand.ensure_warnings(area), context.on_demand.refresh(area, ()))
        facts = prospects.gather(context.records, area, request)
        asker.say(Message(_WORDINGS[request.intent](facts, asker.preface_lines), rows(_onward(area, request))))
    if rest := request.areas[_MOST_AREAS:]:
        offers = [button(area.name, replace(request, places=(Place.of(area),))) for area in rest[:_MOST_OFFERED]]
        asker.say(Message(clarifying.too_many_places(_MOST_AREAS), rows(offers)))


def _onward(area: Area, request: Request) -> list[Button]:
    here = (Place.of(area),)
    others = [intent for intent in _WORDINGS if intent is not request.intent]
    buttons = [button(labels.QUESTIONS[intent], Request(intent, here, request.wants)) for intent in others]
    return [*buttons, button(labels.DETAILS, Request(Intent.DETAILS, here))]

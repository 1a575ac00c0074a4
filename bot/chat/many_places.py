"""A reply covers a few areas at most, and offers the rest as buttons."""

from dataclasses import replace

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, StormLine
from bot.chat.requests import turn_to
from bot.delivery.message import Message
from bot.language.request import Request
from bot.places.area import Place
from bot.wording import clarifying

MAX_AREAS = 6
_LAST_AREA_OFFERED = 30


def offer_the_rest(context: ChatContext, asker: Asker, request: Request) -> None:
    areas = request.areas
    if len(areas) <= MAX_AREAS:
        return
    text = clarifying.too_many_places(MAX_AREAS, map(context.records.title, areas[MAX_AREAS:]))
    offered = areas[MAX_AREAS:_LAST_AREA_OFFERED]
    asker.topic.turn_to(StormLine.ALWAYS, areas[MAX_AREAS:])  # no answer lists what is in force in these
    asker.say(Message(text, rows(button(area.name, Request(request.intent, (Place.of(area),))) for area in offered)))
    turn_to(context, asker, replace(request, places=tuple(map(Place.of, areas[:MAX_AREAS]))))

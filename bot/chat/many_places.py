"""A reply covers a few areas at most, and offers the rest as buttons."""

from collections.abc import Sequence
from dataclasses import replace

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, StormLine
from bot.chat.requests import turn_to
from bot.delivery.message import Buttons, Message
from bot.language.request import Request
from bot.places.area import Area, Place
from bot.wording import clarifying

MAX_AREAS = 6
_LAST_AREA_OFFERED = 30


def offer_the_rest(context: ChatContext, asker: Asker, request: Request) -> None:
    """Offers the areas past `MAX_AREAS`, and then turns the reply's topic to those that it answers."""
    areas = request.areas
    if len(areas) <= MAX_AREAS:
        return
    asker.topic.turn_to(StormLine.ALWAYS, areas[MAX_AREAS:])  # no answer lists what is in force in these
    asker.say(the_rest(context, Request(request.intent), areas, answered=MAX_AREAS))
    turn_to(context, asker, replace(request, places=tuple(map(Place.of, areas[:MAX_AREAS]))))


def the_rest(context: ChatContext, request: Request, areas: Sequence[Area], *, answered: int) -> Message:
    """Returns the message that names the areas after the first few, with buttons to ask about them."""
    text = clarifying.too_many_places(answered, map(context.records.title, areas[answered:]))
    return Message(text, area_buttons(request, areas[answered:_LAST_AREA_OFFERED]))


def area_buttons(request: Request, areas: Sequence[Area]) -> Buttons:
    """Returns a button for each area, which asks the same of that area alone."""
    return rows(button(area.name, replace(request, places=(Place.of(area),))) for area in areas)

"""Handles /now."""

import asyncio

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.many_places import MAX_AREAS, offer_the_rest
from bot.chat.onward import onward
from bot.chat.requests import carry_out
from bot.delivery.message import Message
from bot.facts.regions import region_now
from bot.features.in_force.handlers import several_towns
from bot.features.now.facts import situation
from bot.features.now.wording.chart import Painter, chart_of
from bot.features.now.wording.details import details_text
from bot.features.now.wording.summary import caption, summary_text
from bot.language.request import Intent, Request
from bot.places.area import Area, Place
from bot.wording import regions

_ONWARD = (Intent.DETAILS, Intent.HISTORY, Intent.WHOLE_SHEET)


async def now(context: ChatContext, asker: Asker, request: Request) -> None:
    """Answers in words for each area first, and then with the pictures as they become ready."""
    records, chosen = context.records, context.chats.preferences(asker.chat)
    offer_the_rest(context, asker, request)
    asked_in_words = bool(request.text)
    stations_drawn: dict[Area, list[str]] = {}
    for area in request.areas[:MAX_AREAS]:
        await _fetch(context, area, records.stations_of(area, chosen))
        facts = situation.gather(records, area, chosen)
        asker.say(
            Message(
                summary_text(facts, brief=asked_in_words), rows(onward(intent, Place.of(area)) for intent in _ONWARD)
            )
        )
        stations_drawn[area] = facts.pictured_stations
    for area, stations in stations_drawn.items():
        await context.on_demand.fill_last_day(stations)
        facts = situation.gather(records, area, chosen)
        if (chart := chart_of(facts)) and (picture := await context.kept(_painter).paint(chart)):
            asker.say(Message(caption(facts, chart), photo=picture, loud=False))


async def now_in_words(context: ChatContext, asker: Asker, request: Request, _words: str) -> None:
    if len(request.places) > 1 and not any(place.region for place in request.places):
        await several_towns(context, asker, request)
    else:
        await carry_out(context, asker, request)


async def details(context: ChatContext, asker: Asker, request: Request) -> None:
    records, chosen = context.records, context.chats.preferences(asker.chat)
    for area in request.areas[:MAX_AREAS]:
        await _fetch(context, area, records.stations_of(area, chosen))
        asker.say(Message(details_text(situation.gather(records, area, chosen))))


async def _fetch(context: ChatContext, area: Area, stations: list[str]) -> None:
    await asyncio.gather(
        context.downloads.ensure_sheet(area),
        context.on_demand.ensure_warnings(area),
        context.on_demand.refresh(area, stations),
    )


async def region(context: ChatContext, asker: Asker, request: Request) -> None:
    for place in request.places:
        await context.on_demand.ensure_warnings(place.areas[0])
        asker.say(Message(regions.now(region_now(context.records, place)), rows([onward(Intent.HISTORY, place)])))


def _painter(_context: ChatContext) -> Painter:
    return Painter()

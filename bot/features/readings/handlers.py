"""Handles questions about readings, and about how far they are from a criterion."""

import asyncio
from dataclasses import replace

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Message
from bot.features.outlook import handlers as prospects
from bot.features.readings.facts import answer as readings
from bot.features.readings.facts.scope import areas_asked, is_for_the_outlook, scope_of
from bot.features.readings.wording import answer as wording
from bot.language.request import Intent, Request
from bot.places.area import Area, Place
from bot.wording import clarifying, labels

_MOST_AREAS = 4
_LAST_AREA_OFFERED = 30


async def reading(context: ChatContext, asker: Asker, request: Request) -> None:
    if is_for_the_outlook(request, context.records.clock.now()):
        await prospects.outlook(context, asker, replace(request, intent=Intent.OUTLOOK))
        return
    areas = areas_asked(context.records, request)
    for area in areas[:_MOST_AREAS]:
        here = (Place.of(area),)
        onward = [
            button(labels.DETAILS, Request(Intent.DETAILS, here)),
            button(labels.now(), Request(Intent.NOW, here)),
        ]
        report = await _report(context, asker, area, request)
        asker.say(Message(wording.answer(report, asker.preface_lines), rows(onward)))
    if rest := areas[_MOST_AREAS:_LAST_AREA_OFFERED]:
        text = clarifying.too_many_places(_MOST_AREAS, map(context.records.title, areas[_MOST_AREAS:]))
        asker.say(Message(text, rows(button(area.name, replace(request, places=(Place.of(area),))) for area in rest)))


async def _report(context: ChatContext, asker: Asker, area: Area, request: Request) -> readings.Measured:
    records, on_demand = context.records, context.on_demand
    scope = scope_of(records, area, context.chats.preferences(asker.chat), request)
    _, _, unfetched = await asyncio.gather(
        context.downloads.ensure_sheet(area), on_demand.ensure_warnings(area), on_demand.refresh(area, scope.stations)
    )
    report = readings.gather(records, scope, unfetched)
    for by_daily_sums in (True, False):  # where a day's sum is missing, its hours may not be
        if gaps := readings.gaps_in(report, by_daily_sums=by_daily_sums):
            unfetched |= await on_demand.fill(gaps)
            report = readings.gather(records, scope, unfetched)
    return report

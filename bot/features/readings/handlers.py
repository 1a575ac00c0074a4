"""Handles questions about readings, and about how far they are from a criterion."""

import asyncio
from dataclasses import replace

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.many_places import the_rest
from bot.chat.onward import onward
from bot.delivery.message import Message
from bot.features.outlook.handlers import outlook
from bot.features.readings.facts import answer as readings
from bot.features.readings.facts.scope import areas_asked, is_for_the_outlook, scope_of
from bot.features.readings.wording import answer as wording
from bot.language.request import Intent, Request
from bot.places.area import Area, Place

_MOST_AREAS = 4


async def reading(context: ChatContext, asker: Asker, request: Request) -> None:
    if is_for_the_outlook(request, context.records.clock.now()):
        await outlook(context, asker, replace(request, intent=Intent.OUTLOOK))
        return
    areas = areas_asked(context.records, request)
    for area in areas[:_MOST_AREAS]:
        buttons = rows(onward(intent, Place.of(area)) for intent in (Intent.DETAILS, Intent.NOW))
        report = await _report(context, asker, area, request)
        asker.say(Message(wording.answer(report, asker.preface_lines), buttons))
    if len(areas) > _MOST_AREAS:
        asker.say(the_rest(context, request, areas, answered=_MOST_AREAS))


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

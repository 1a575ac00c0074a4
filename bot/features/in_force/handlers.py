"""Handles questions about what is and was in force, here and nearby."""

from collections.abc import Sequence
from functools import partial

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, StormLine
from bot.chat.onward import onward, situation_of
from bot.chat.storm import warnings_in
from bot.delivery.message import Button, Buttons, Message
from bot.facts.survey import survey
from bot.features.in_force.facts.asked import ANYTHING, asked_by
from bot.features.in_force.facts.nearby import neighbours, own_region, region_holding
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording import town
from bot.features.in_force.wording.nearby import around, no_neighbours, survey_text
from bot.features.in_force.wording.region_past import RegionPast
from bot.features.in_force.wording.town_past import TownPast
from bot.language import particulars
from bot.language.request import Intent, Request
from bot.places.area import Area, Place
from bot.wording import regions, storm
from bot.wording.fitting import height
from bot.wording.phrases import listed

_MOST_APART = 3  # a city in more parts than this is answered as a region is


async def in_force(context: ChatContext, asker: Asker, request: Request) -> None:
    records, phenomena = context.records, particulars.bulletins_in(request.text)
    asked, asks_if_ended = asked_by(request.wants), particulars.asks_what_ended(request.text)
    for place in request.places:
        await context.on_demand.ensure_warnings(place.areas[0])
    taken = asker.preface_lines
    warnings, unconfirmed = warnings_in(records, request.areas)
    if warnings and (phenomena or request.unheld or not any(warning.is_near(warnings[0][0]) for warning in asked)):
        asker.topic.storm_line = StormLine.IF_HELD  # or the first line would be 出ていません, of something else
        taken += height(storm.line(warnings, unconfirmed))
    for place in request.places:
        if _is_wide(place):
            asker.say(_survey(context, request, place.name, place.areas, place, taken))
            continue
        for area in place.areas:
            past = Past(records, [area])
            if phenomena:
                word = partial(town.bulletin_in_force, past, phenomena, taken)
            else:
                word = partial(town.in_force, past, asked, asks_if_ended=asks_if_ended, taken=taken)
            asker.say(Message(await records.store.off_loop(word), _onward(Place.of(area))))


async def status_first(context: ChatContext, asker: Asker, request: Request) -> None:
    """Says briefly whether the asked warnings are out, in the towns that have any in force.

    A warning's bare name asks for its criteria, but under warnings it may as well ask whether it is out.
    """
    for area in request.areas[:_MOST_APART]:
        if not context.records.store.states.in_force([area.code]):
            continue
        past = Past(context.records, [area])
        if past.town.sure:
            word = partial(town.in_brief, past, asked_by(request.wants))
            asker.say(Message(await context.records.store.off_loop(word)))


async def several_towns(context: ChatContext, asker: Asker, request: Request) -> None:
    """Answers with the towns' warnings in one message, and each town's whole situation on a button."""
    await context.on_demand.ensure_warnings(request.areas[0])
    name = listed(place.name for place in request.places)
    text = survey_text(name, survey(context.records, request.areas), [ANYTHING], ())
    asker.say(Message(text, rows(map(situation_of, request.places))))


async def looking_back(context: ChatContext, asker: Asker, request: Request) -> None:
    records = context.records
    for place in request.places:
        await context.on_demand.ensure_warnings(place.areas[0])
        if _is_wide(place):
            asker.say(await _region_past(context, request, place.name, place.areas, place))
            continue
        for area in place.areas:
            past, here = Past(records, [area], request.period), Place.of(area)
            until = onward(Intent.UNTIL, here, wants=request.wants)
            is_ongoing = request.intent is Intent.SINCE and past.ongoing
            text = await records.store.off_loop(partial(_past_text, TownPast(past), request))
            asker.say(Message(text, _onward(here, *[until] if is_ongoing else [])))


async def nearby(context: ChatContext, asker: Asker, request: Request) -> None:
    await context.on_demand.ensure_tables()
    gazetteer, tier = context.records.catalogue.gazetteer, particulars.tier_in(request.text)
    places = request.places
    if tier:
        places = tuple(place if place.region else own_region(gazetteer, place, tier) or place for place in places)
    for place in dict.fromkeys(places):
        await context.on_demand.ensure_warnings(place.areas[0])
        title = gazetteer.name_of(place)
        name = title if place.region else around(title)
        if not gazetteer.whole:
            asker.say(Message(regions.no_tables(name)))
        elif place.region:
            asker.say(await _around(context, request, name, place.areas, place))
        elif areas := neighbours(gazetteer, place):
            region = region_holding(gazetteer, [*place.areas, *areas])
            asker.say(await _around(context, request, name, areas, region or place))
        else:
            asker.say(Message(no_neighbours(title)))


def _is_wide(place: Place) -> bool:
    return bool(place.region) or len(place.areas) > _MOST_APART


def _past_text(past: TownPast | RegionPast, request: Request) -> str:
    asked = asked_by(request.wants)
    if phenomena := particulars.bulletins_in(request.text):
        return past.bulletins(phenomena)
    if request.intent is Intent.TIMES:
        return past.times(asked)
    if request.intent is Intent.SINCE:
        return past.since(asked, ended_first=particulars.asks_what_ended(request.text))
    return past.course(asked)


async def _around(context: ChatContext, request: Request, name: str, areas: Sequence[Area], offered: Place) -> Message:
    """Returns the message on some areas as they are, or as they were in the request's period."""
    if request.period is None:
        return _survey(context, request, name, areas, offered)
    return await _region_past(context, request, name, areas, offered)


async def _region_past(
    context: ChatContext, request: Request, name: str, areas: Sequence[Area], offered: Place
) -> Message:
    region = RegionPast(name, Past(context.records, areas, request.period))
    return Message(await context.records.store.off_loop(partial(_past_text, region, request)), _onward(offered))


def _survey(
    context: ChatContext, request: Request, name: str, areas: Sequence[Area], offered: Place, taken: int = 0
) -> Message:
    facts = survey(context.records, areas)
    text = survey_text(name, facts, asked_by(request.wants), particulars.bulletins_in(request.text), taken)
    return Message(text, rows([situation_of(offered)]))


def _onward(place: Place, *first: Button) -> Buttons:
    return rows([*first, onward(Intent.NOW, place), onward(Intent.HISTORY, place)])

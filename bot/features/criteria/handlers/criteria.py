"""Handles requests about criteria."""

import re
from collections.abc import Sequence

from bot.chat.buttons import button, fits, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.storm import is_stormy
from bot.delivery.message import Button, Message
from bot.facts.places.settling import asks_nothing
from bot.features.criteria.facts.answer import MAX_AREAS, gather, lacking_annexes, neighbouring_level
from bot.features.criteria.handlers import originals
from bot.features.criteria.wording import glossary as glossary_wording
from bot.features.criteria.wording import offers
from bot.features.criteria.wording.answer import criteria_answer
from bot.features.in_force.handlers import status_first
from bot.language.request import Intent, Request, Want
from bot.places.area import Area
from bot.wording import labels
from bot.wording.phrases import paragraphs
from criteria.hazards import SHEET_HAZARDS, Hazard

_ANNEX_WAIT_SECONDS = 15
_MOST_PLACES_IN_A_BUTTON = 4
_BARE_NAME = re.compile(r"(?:警報|注意報|けいほう|ちゅういほう)(?:は|って)?[?？。\s]*$")


async def criteria(context: ChatContext, asker: Asker, request: Request) -> None:
    if asks_nothing(request):
        asker.say(_which_hazard(request))
        return
    failures = await _fetch(context, request)
    unreadable = [area for area in failures if context.downloads.is_unreadable(area)]
    facts = gather(context.records, request, failures, unreadable)
    text = criteria_answer(facts, request)
    onward = _onward(request, facts.supposed_hazards) if facts.any_sheet_held else []
    asker.say(Message(text, rows(onward, 2 if len(onward) > 3 else 3)))
    if unreadable:
        await originals.show_if_possible(context, asker, unreadable)


async def criteria_in_words(context: ChatContext, asker: Asker, request: Request, words: str) -> None:
    is_a_bare_name = request.intent is Intent.CRITERIA and request.wants and _BARE_NAME.search(words)
    if is_a_bare_name and not is_stormy(context.records, request.areas):  # or the storm line says what is out
        await status_first(context, asker, request)
    await criteria(context, asker, request)


async def glossary(_context: ChatContext, asker: Asker, request: Request) -> None:
    hint = offers.NAME_A_TOWN if request.wants else None
    asker.say(Message(paragraphs(glossary_wording.entries(request.terms), hint)))


async def _fetch(context: ChatContext, request: Request) -> dict[Area, str]:
    """Fetches the sheets and annexes that are lacking, and returns why any sheet could not be had."""
    holdings = context.records.catalogue.holdings
    lacking = [area for area in request.areas[:MAX_AREAS] if area.code not in holdings]
    failures = {}
    for area in lacking:
        if reason := await context.downloads.ensure_sheet(area):
            failures[area] = reason
    if request.intent is Intent.CELL:
        await _fetch_annexes(context, request.areas)
    elif any(want.hazard.numbered for want in request.wants):
        await _fetch_annexes(context, [area for area in lacking if area not in failures])
    return failures


async def _fetch_annexes(context: ChatContext, areas: Sequence[Area]) -> None:
    if lacking := lacking_annexes(context.records, areas):
        # If they come too late, the answer says that the annex is not held, and links it.
        await context.downloads.await_annexes(lacking, _ANNEX_WAIT_SECONDS)


def _which_hazard(request: Request) -> Message:
    """Asks which hazard is meant. For several places there are buttons only if they can carry them all."""
    places = request.places
    text = offers.which_hazard("、".join(place.name for place in places))
    offered = {hazard.term(): Request(Intent.CRITERIA, places, (Want(hazard),)) for hazard in SHEET_HAZARDS}
    if len(places) == 1:
        hazards = [button(label, offer) for label, offer in offered.items()]
        return Message(text, rows(hazards, 4) + rows(_onward(request)))
    offered[labels.now()] = Request(Intent.NOW, places)
    offered[labels.WHOLE_SHEET] = Request(Intent.WHOLE_SHEET, places)
    if not all(fits(offer) for offer in offered.values()):
        return Message(text)
    return Message(text, rows([button(label, offer) for label, offer in offered.items()], 4))


def _onward(request: Request, supposed_hazards: Sequence[Hazard] = ()) -> list[Button]:
    """Returns buttons for what is likely to be asked next."""
    places = request.places[:_MOST_PLACES_IN_A_BUTTON]
    buttons = []
    if request.suppositions:
        for hazard in supposed_hazards[:1]:
            buttons.append(button(offers.ladder(hazard), Request(Intent.CRITERIA, places, (Want(hazard),))))
    elif (neighbour := neighbouring_level(request.wants)) and neighbour.level:
        buttons.append(
            button(offers.criterion(neighbour.hazard, neighbour.level), Request(Intent.CRITERIA, places, (neighbour,)))
        )
    buttons.append(button(labels.now(), Request(Intent.NOW, places)))
    if request.intent is not Intent.WHOLE_SHEET:
        buttons.append(button(labels.WHOLE_SHEET, Request(Intent.WHOLE_SHEET, places)))
    buttons.append(button(offers.ORIGINAL, Request(Intent.ORIGINAL, places)))
    return buttons

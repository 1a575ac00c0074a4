"""The table of requests. A new kind of request is one handler and one line here.

A handler gets a request whose places are settled. It fetches what is lacking, has `answers` gather the facts and
`wording` put them into words, and adds the buttons.
"""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.chat import (
    criteria_replies,
    fallback_replies,
    now_replies,
    original_replies,
    outlook_replies,
    reading_replies,
    region_replies,
    standing_replies,
    subscribing,
    wish_replies,
)
from bot.chat.context import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Message
from bot.language.request import RANKINGS, Intent, Request
from bot.wording import chat_commands, clarifying, glossary
from bot.wording.phrases import paragraphs

RequestHandler = Callable[[ChatContext, Asker, Request], Awaitable[None]]

SUBSCRIBING = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE)


async def _help(_context: ChatContext, asker: Asker, _request: Request) -> None:
    asker.say(Message(chat_commands.help_text()))


async def _thanks(_context: ChatContext, asker: Asker, _request: Request) -> None:
    asker.say(Message(clarifying.WELCOME))


async def _glossary(_context: ChatContext, asker: Asker, request: Request) -> None:
    hint = clarifying.NAME_A_TOWN if request.wants else None
    asker.say(Message(paragraphs(glossary.entries(request.terms), hint)))


HANDLERS: dict[Intent, RequestHandler] = {
    Intent.CRITERIA: criteria_replies.criteria,
    Intent.WHOLE_SHEET: criteria_replies.criteria,
    Intent.DIFFERENCES: criteria_replies.criteria,
    Intent.CELL: criteria_replies.criteria,
    Intent.SOURCE: criteria_replies.criteria,
    Intent.ORIGINAL: original_replies.original,
    **dict.fromkeys(RANKINGS, criteria_replies.ranking),
    Intent.NOW: now_replies.now,
    Intent.DETAILS: now_replies.details,
    Intent.HISTORY: now_replies.history,
    Intent.IN_FORCE: standing_replies.in_force,
    **dict.fromkeys((Intent.SINCE, Intent.TIMES, Intent.COURSE), standing_replies.looking_back),
    Intent.NEARBY: standing_replies.nearby,
    Intent.ALIVE: standing_replies.alive,
    **dict.fromkeys(outlook_replies.INTENTS, outlook_replies.outlook),
    Intent.NOT_HELD: fallback_replies.not_held,
    Intent.UNSURE: fallback_replies.unsure,
    Intent.SUBSCRIBE: subscribing.subscribe,
    Intent.UNSUBSCRIBE: subscribing.unsubscribe,
    Intent.WISH: wish_replies.offer,
    Intent.RULE: wish_replies.no_rules,
    Intent.GLOSSARY: _glossary,
    Intent.READING: reading_replies.reading,
    Intent.MARGIN: reading_replies.reading,
    Intent.HELP: _help,
    Intent.THANKS: _thanks,
}
REGION_HANDLERS: dict[Intent, RequestHandler] = {Intent.NOW: region_replies.now, Intent.HISTORY: region_replies.history}


async def carry_out(context: ChatContext, asker: Asker, request: Request) -> None:
    regions = tuple(place for place in request.places if place.region)
    if regions and request.intent in REGION_HANDLERS:
        await REGION_HANDLERS[request.intent](context, asker, replace(request, places=regions))
        request = replace(request, places=tuple(place for place in request.places if not place.region))
        if not request.places:
            return
    await HANDLERS[request.intent](context, asker, request)

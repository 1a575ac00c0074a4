"""The table of requests. A new kind of request is one handler and one line here.

A handler gets a request whose places are settled. It fetches what is lacking, has `answers` gather the facts and
`wording` put them into words, and adds the buttons.
"""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from bot.chat.context import ChatContext
from bot.chat.deferred import deferred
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
    Intent.CRITERIA: deferred("criteria_replies:criteria"),
    Intent.WHOLE_SHEET: deferred("criteria_replies:criteria"),
    Intent.DIFFERENCES: deferred("criteria_replies:criteria"),
    Intent.CELL: deferred("criteria_replies:criteria"),
    Intent.SOURCE: deferred("criteria_replies:criteria"),
    Intent.ORIGINAL: deferred("original_replies:original"),
    **dict.fromkeys(RANKINGS, deferred("ranking_replies:ranking")),
    Intent.NOW: deferred("now_replies:now"),
    Intent.DETAILS: deferred("now_replies:details"),
    Intent.HISTORY: deferred("now_replies:history"),
    Intent.IN_FORCE: deferred("standing_replies:in_force"),
    **dict.fromkeys((Intent.SINCE, Intent.TIMES, Intent.COURSE), deferred("standing_replies:looking_back")),
    Intent.REPORT: deferred("report_replies:report"),
    Intent.NEARBY: deferred("standing_replies:nearby"),
    Intent.ALIVE: deferred("standing_replies:alive"),
    **dict.fromkeys((Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK), deferred("outlook_replies:outlook")),
    Intent.NOT_HELD: deferred("fallback_replies:not_held"),
    Intent.UNSURE: deferred("fallback_replies:unsure"),
    Intent.SUBSCRIBE: deferred("subscribing:subscribe"),
    Intent.UNSUBSCRIBE: deferred("subscribing:unsubscribe"),
    Intent.WISH: deferred("wish_replies:offer"),
    Intent.RULE: deferred("rule_setting:wish"),
    Intent.GLOSSARY: _glossary,
    Intent.READING: deferred("reading_replies:reading"),
    Intent.MARGIN: deferred("reading_replies:reading"),
    Intent.HELP: _help,
    Intent.THANKS: _thanks,
}
REGION_HANDLERS: dict[Intent, RequestHandler] = {
    Intent.NOW: deferred("region_replies:now"),
    Intent.HISTORY: deferred("region_replies:history"),
}


async def carry_out(context: ChatContext, asker: Asker, request: Request) -> None:
    regions = tuple(place for place in request.places if place.region)
    if regions and request.intent in REGION_HANDLERS:
        await REGION_HANDLERS[request.intent](context, asker, replace(request, places=regions))
        request = replace(request, places=tuple(place for place in request.places if not place.region))
        if not request.places:
            return
    await HANDLERS[request.intent](context, asker, request)

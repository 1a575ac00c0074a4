"""Hands a request whose places are settled to its feature."""

from dataclasses import replace

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, StormLine
from bot.language.request import Intent, Request


def turn_to(context: ChatContext, asker: Asker, request: Request, *, answering: bool = True) -> None:
    """Makes the request the topic of what is said next. A question back about it lists nothing."""
    storm_line = context.features.requests[request.intent].storm_line
    if storm_line is StormLine.LISTED and not answering:
        storm_line = StormLine.IF_HELD
    asker.topic.turn_to(storm_line, request.areas, request.text if request.intent is Intent.RULE else "")
    asker.topic.request = request


async def carry_out(context: ChatContext, asker: Asker, request: Request) -> None:
    turn_to(context, asker, request)
    kind = context.features.requests[request.intent]
    regions = tuple(place for place in request.places if place.region)
    if regions and kind.for_regions:
        await kind.for_regions(context, asker, replace(request, places=regions))
        request = replace(request, places=tuple(place for place in request.places if not place.region))
        if not request.places:
            return
    await kind.handler(context, asker, request)


async def answer_words(context: ChatContext, asker: Asker, request: Request, words: str) -> None:
    """Answers a request that was read from words, which its kind may treat otherwise than a command or a button."""
    if in_words := context.features.requests[request.intent].in_words:
        await in_words(context, asker, request, words)
    else:
        await carry_out(context, asker, request)

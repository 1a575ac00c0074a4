"""Handles requests to rank towns by a criterion."""

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Message
from bot.features.criteria.facts import rankings as ranked
from bot.features.criteria.facts.answer import MAX_AREAS
from bot.features.criteria.wording import glossary, offers, rankings
from bot.language.request import Request
from bot.wording.phrases import paragraphs


async def ranking(context: ChatContext, asker: Asker, request: Request) -> None:
    for area in request.areas[:MAX_AREAS]:
        await context.downloads.ensure_sheet(area)
    if request.wants:
        text = rankings.ranking_answer(ranked.rank(context.records, request), request.intent)
    else:
        text = offers.RANK_OF_WHAT
    asker.say(Message(paragraphs(text, glossary.entries(request.terms))))

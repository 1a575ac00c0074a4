"""The way of a question: read it, settle its places, carry out what is settled, and ask back about the rest."""

from dataclasses import replace

from bot.chat import asking_back
from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext, CommandHandler
from bot.chat.incoming import Asker, Heard, StormLine
from bot.chat.requests import answer_words, carry_out, turn_to
from bot.chat.storm import look_first
from bot.delivery.message import Message
from bot.facts.places.settling import Settlement, settle
from bot.language.follow_up import asked_again, in_context
from bot.language.question import MAX_QUESTION_LENGTH, Question, understand
from bot.language.request import OF_THE_WEATHER, Intent, Request
from bot.library.tables import has_tables
from bot.places.area import Place, Point
from bot.wording import clarifying, labels
from bot.wording.fitting import height
from bot.wording.phrases import lines, paragraphs
from criteria.annex import mesh_code


def asking(intent: Intent | None) -> CommandHandler:
    """Returns the handler of a command whose argument is read as a question."""

    async def handler(context: ChatContext, asker: Asker, heard: Heard) -> None:
        await answer(context, asker, replace(heard, addressed=True), intent)

    return handler


async def answer(context: ChatContext, asker: Asker, heard: Heard, intent: Intent | None = None) -> None:
    """Answers a message in words. `intent` is given where a command has already said what is wanted."""
    if len(heard.text) > MAX_QUESTION_LENGTH and intent is None:  # a command's list of places may be longer
        if heard.addressed:
            asker.say(Message(clarifying.TOO_LONG))
        return
    for reader in context.features.first_readers if intent is None else ():
        if await reader(context, asker, heard):
            return
    replied_to = context.follow_ups.replied_to(asker, heard)
    before = None if intent else replied_to or context.follow_ups.last_asked(asker)
    question = await _read(context, heard, intent, before)
    if question is None:
        return
    if question.clauses[0].request.intent is Intent.RULE:  # its own reader settles its places, and what is out of scope
        await look_first(context, asker)
        await carry_out(context, asker, Request(Intent.RULE, text=heard.text))
        return
    if intent is None and _is_out_of_scope(question):
        asker.topic.storm_line = StormLine.IF_HELD
        asker.say(_scope_message(question))
    elif question.qualifier:
        asker.say(Message(clarifying.cannot_qualify(question.qualifier)))
    else:
        asker = _prefaced(asker, clarifying.preface(question))
        for clause in in_context(question, replied_to):
            settlement = settle(context.records, asker.chat, clause, comparing=question.comparing)
            await _answer_clause(context, asker, settlement, words=None if intent else heard.text)


async def _answer_clause(context: ChatContext, asker: Asker, settlement: Settlement, words: str | None) -> None:
    records, request = context.records, settlement.request
    context.follow_ups.note(asker, request)
    turn_to(context, asker, request, answering=settlement.answerable)
    queries = [asking_back.about_place(records, request, query) for query in settlement.queries]
    if settlement.answerable and words is not None:
        await answer_words(context, asker, request, words)
    elif settlement.answerable:
        await carry_out(context, asker, request)
    for query in queries:
        asker.say(query)


async def answer_location(context: ChatContext, asker: Asker, point: Point) -> None:
    """Answers a shared location with the criteria of its 1 km cell."""
    tables = await context.on_demand.ensure_tables()
    places = [Place.of(area) for area in await context.downloads.locate(point)]
    if not places:
        asker.say(Message(lines(clarifying.NOWHERE, None if tables else clarifying.NO_TABLES)))
        return
    request = Request(Intent.CELL, tuple(places), mesh=mesh_code(*point))
    if len(places) > 1:
        turn_to(context, asker, request, answering=False)
        choices = asking_back.place_buttons(context.records, request, places)
        asker.say(Message(clarifying.NEAR_A_BORDER, rows(choices)))
    else:
        await carry_out(context, asker, request)


async def _read(context: ChatContext, heard: Heard, intent: Intent | None, before: Request | None) -> Question | None:
    """Returns None for a group's own talk. A place in doubt is read again once all Japan's names are fetched."""

    def read() -> Question:
        gazetteer = context.records.catalogue.gazetteer
        return asked_again(understand(heard.text, gazetteer.names, intent, gazetteer.region_names), before)

    question = read()
    if not heard.addressed and (heard.borrowed or not question.for_the_bot):
        return None
    if _needs_all_names(question) and not has_tables(context.records.store) and await context.on_demand.ensure_tables():
        return read()
    return question


def _needs_all_names(question: Question) -> bool:
    in_doubt = any(not mention.settled or mention.weak or mention.places[0].region for mention in question.mentions)
    first = question.clauses[0].request
    return bool(in_doubt or first.prefecture or first.rivers or first.unheld == "UPSTREAM")


def _is_out_of_scope(question: Question) -> bool:
    first = question.clauses[0].request
    has_answerable_part = first.wants or first.suppositions or first.intent in (Intent.NOW, *OF_THE_WEATHER)
    return bool(question.outside) and not has_answerable_part


def _scope_message(question: Question) -> Message:
    text = lines(clarifying.preface(question), clarifying.scope(question))
    return Message(text, rows([button(labels.HELP, Request(Intent.HELP))]))


def _prefaced(asker: Asker, preface: str) -> Asker:
    """Returns an asker whose first message begins with the preface."""
    unsaid = [preface]

    def say(message: Message) -> None:
        asker.say(replace(message, text=paragraphs(unsaid.pop() if unsaid else None, message.text)))

    return replace(asker, say=say, preface_lines=height(preface) + 1 if preface else 0)

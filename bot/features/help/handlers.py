"""Handles /help and /start, and questions about the bot: whether it works, what it lacks, what it did not follow."""

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.chat.onward import onward, situation_of
from bot.chat.storm import look_first
from bot.delivery.message import Button, Message
from bot.facts import regions
from bot.features.help.facts import vitals
from bot.features.help.wording import usage
from bot.features.help.wording.alive import alive_text
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.wording import labels, not_held
from bot.wording.phrases import paragraphs

_MOST_PLACES = 3
_MOST_CHOICES = 3
_USUAL = (Intent.NOW, Intent.CRITERIA)


async def start(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    own_id = usage.your_id(asker.user) if asker.private and asker.user else None
    asker.say(Message(paragraphs(usage.help_text(context.features.menu), own_id)))


async def show_help(context: ChatContext, asker: Asker, _asked: Heard | Request) -> None:
    asker.say(Message(usage.help_text(context.features.menu)))


async def thanks(_context: ChatContext, asker: Asker, _request: Request) -> None:
    asker.say(Message(usage.WELCOME))


async def say_not_held(context: ChatContext, asker: Asker, request: Request) -> None:
    places = _places(context, asker, request)
    await look_first(context, asker)
    offered = onward(Intent.NOW, *places) if places else onward(Intent.HELP)
    asker.say(Message(not_held.not_held(request.unheld), rows([offered])))


async def unsure(context: ChatContext, asker: Asker, request: Request) -> None:
    places = _places(context, asker, request)
    await look_first(context, asker)
    if not places:
        asker.say(Message(usage.UNSURE_OF_ALL, rows([onward(Intent.HELP)])))
        return
    likely = [intent for intent in request.candidates if intent in labels.QUESTIONS and intent is not Intent.HELP]
    intents = list(dict.fromkeys([*likely, *_USUAL]))
    if any(place.region for place in places):
        intents = [Intent.NOW]  # the other kinds are asked of towns
    choices = [_choice(intent, places, request) for intent in intents[:_MOST_CHOICES]]
    asker.say(Message(usage.UNSURE, rows([*choices, onward(Intent.HELP)], width=2)))


def _choice(intent: Intent, places: tuple[Place, ...], request: Request) -> Button:
    meant = Request(intent, places, request.wants, period=request.period, measures=request.measures)
    return button(labels.QUESTIONS[intent], meant)


def _places(context: ChatContext, asker: Asker, request: Request) -> tuple[Place, ...]:
    places = request.places or regions.subscribed(context.records, asker.chat).places
    return tuple(places[:_MOST_PLACES])


async def alive(context: ChatContext, asker: Asker, _request: Request) -> None:
    records = context.records
    places = regions.subscribed(records, asker.chat).places[:_MOST_PLACES]
    if places:
        await context.on_demand.ensure_warnings(places[0].areas[0])
    asker.say(Message(alive_text(vitals(records, asker.chat)), rows(map(situation_of, places))))

"""Handles /help and /start, and questions about the bot: whether it works, what it lacks, what it did not follow."""

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.chat.storm import look_first
from bot.delivery.message import Button, Message
from bot.facts import regions
from bot.features.help.facts import vitals
from bot.features.help.wording import alive as alive_wording
from bot.features.help.wording import usage
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.wording import clarifying, labels
from bot.wording import not_held as wording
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
    asker.say(Message(clarifying.WELCOME))


async def not_held(context: ChatContext, asker: Asker, request: Request) -> None:
    places = _places(context, asker, request)
    await look_first(context, asker)
    onward = button(labels.now(), Request(Intent.NOW, places)) if places else _help()
    asker.say(Message(wording.not_held(request.unheld), rows([onward])))


async def unsure(context: ChatContext, asker: Asker, request: Request) -> None:
    places = _places(context, asker, request)
    await look_first(context, asker)
    if not places:
        asker.say(Message(wording.UNSURE_OF_ALL, rows([_help()])))
        return
    likely = [each for each in request.candidates if each in labels.QUESTIONS and each is not Intent.HELP]
    intents = list(dict.fromkeys([*likely, *_USUAL]))
    if any(place.region for place in places):
        intents = [Intent.NOW]  # the other kinds are asked of towns
    choices = [_choice(intent, places, request) for intent in intents[:_MOST_CHOICES]]
    asker.say(Message(wording.UNSURE, rows([*choices, _help()], width=2)))


def _choice(intent: Intent, places: tuple[Place, ...], request: Request) -> Button:
    meant = Request(intent, places, request.wants, period=request.period, measures=request.measures)
    return button(labels.QUESTIONS[intent], meant)


def _places(context: ChatContext, asker: Asker, request: Request) -> tuple[Place, ...]:
    places = request.places or regions.subscribed(context.records, asker.chat).places
    return tuple(places[:_MOST_PLACES])


def _help() -> Button:
    return button(labels.HELP, Request(Intent.HELP))


async def alive(context: ChatContext, asker: Asker, _request: Request) -> None:
    records = context.records
    places = regions.subscribed(records, asker.chat).places[:_MOST_PLACES]
    if places:
        await context.on_demand.ensure_warnings(places[0].areas[0])
    onward = [button(labels.now(place.name), Request(Intent.NOW, (place,))) for place in places]
    asker.say(Message(alive_wording.alive(vitals(records, asker.chat)), rows(onward)))

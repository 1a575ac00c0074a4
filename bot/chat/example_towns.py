"""Chooses the town that a reply's examples name."""

from dataclasses import replace

from bot.chat import buttons
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chats import Chat
from bot.delivery.message import Message
from bot.facts.places import choices
from bot.wording import examples


def with_example_towns(context: ChatContext, asker: Asker) -> Asker:
    """Returns an asker whose replies have a town in their examples."""

    def say(message: Message) -> None:
        if examples.TOWN in message.text:
            message = replace(message, text=examples.filled_in(message.text, _town(context, asker.chat, message)))
        asker.say(message)

    return replace(asker, say=say)


def _town(context: ChatContext, chat: Chat, message: Message) -> str | None:
    """Picks one that is offered for the name or prefecture just given, or the chat's own, or the last asked about."""
    records, gazetteer = context.records, context.records.catalogue.gazetteer
    offered = [place.areas[0] for place in buttons.places_on(message.buttons, gazetteer)]
    offered_to_anyone = [place.areas[0] for place in choices.examples(records)]
    likely = [] if offered == offered_to_anyone else offered
    areas = likely or records.subscribed(chat) or context.follow_ups.last_areas.get(chat)
    return gazetteer.exact_names(areas[:1])[0] if areas else None

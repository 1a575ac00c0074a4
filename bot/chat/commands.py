"""Tells a command from other words, and finds the feature's definition of it."""

import re
from typing import NamedTuple

from bot.chat.feature import ChatContext, Command, Features
from bot.chat.incoming import Asker, Heard
from bot.delivery.message import Message
from bot.language.words.normal_form import without_width
from bot.wording import conversation as wording


class TypedCommand(NamedTuple):
    command: Command
    argument: str


def command_in(text: str, features: Features) -> TypedCommand | None:
    # No space need follow an alias, so 購読解除 must be tried before 購読.
    any_name = "|".join(sorted(features.commands, key=len, reverse=True))
    pattern = rf"/([a-z_0-9]+|{any_name}|\S*)\s*(.*)"
    match = re.match(pattern, without_width(text).strip(), re.DOTALL | re.IGNORECASE)
    if match is None:
        return None
    name = match[1].lower()
    return TypedCommand(features.commands.get(name, Command(name, "", _unknown)), match[2].strip())


async def _unknown(_context: ChatContext, asker: Asker, heard: Heard) -> None:
    if heard.addressed:  # in a group, it is probably another bot's
        asker.say(Message(wording.UNKNOWN_COMMAND))

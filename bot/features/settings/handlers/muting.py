"""/mute: for a while, or at the same hours every day."""

import re
from datetime import datetime, timedelta

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.delivery.message import Button, Message
from bot.features.rules.handlers.controls import offers_instead
from bot.features.settings.handlers.menu import keep, setting_button
from bot.features.settings.reading.mute_times import Quiet, read_quiet
from bot.features.settings.reading.wishes import NIGHT
from bot.features.settings.wording import muting
from bot.preferences import QuietHours
from criteria.history import JST

PREFIX = "set|mute|"
RESUME = setting_button(muting.UNMUTE, "mute", "off")

_OFF = ("off", "0", "解除", "再開", "オフ", "やめる")


async def mute(context: ChatContext, asker: Asker, heard: Heard) -> None:
    """Obeys /mute, counting from when the command was written."""
    if not offers_instead(context, asker, heard.text, wants_quiet=True):
        _obey(context, asker, heard.text, context.records.clock.now() - heard.age)


async def press(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    text = data
    if re.fullmatch(r"@\d{1,10}", text):
        _mute_until(context, asker, datetime.fromtimestamp(int(text[1:]), JST))
    else:
        _obey(context, asker, text, context.records.clock.now())


def quiet_button(quiet: Quiet) -> Button:
    """Returns the button for a mute. An end travels as a moment, lest 6時まで pressed at seven silence another day."""
    if isinstance(quiet, QuietHours):
        return setting_button(muting.label(quiet), "mute", muting.typed(quiet))
    if isinstance(quiet, datetime):
        return setting_button(muting.label(quiet), "mute", f"@{quiet.timestamp():.0f}")
    return setting_button(muting.label(quiet), "mute", f"{quiet / timedelta(minutes=1):.0f}m")


def how_long() -> Message:
    lengths = [setting_button(muting.hours_label(count), "mute", f"{count}h") for count in (1, 3, 8)]
    return Message(muting.HOW_LONG, rows([*lengths, RESUME, quiet_button(NIGHT)], 4))


def _obey(context: ChatContext, asker: Asker, text: str, written: datetime) -> None:
    if text.lower() in _OFF:
        ended = muting.ended(context.chats.preferences(asker.chat), context.records.clock.now())
        keep(context, asker, muted_until=None, quiet_hours=None)
        asker.say(Message(ended))
        return
    quiet = read_quiet(text, written)
    if quiet is None:
        asker.say(how_long())
    elif isinstance(quiet, QuietHours):
        keep(context, asker, quiet_hours=quiet)
        asker.say(Message(muting.quiet_hours(quiet)))
    else:
        _mute_until(context, asker, quiet if isinstance(quiet, datetime) else written + quiet)


def _mute_until(context: ChatContext, asker: Asker, until: datetime) -> None:
    if until <= context.records.clock.now():
        asker.say(Message(muting.already_over(until), loud=False))
        return
    keep(context, asker, muted_until=until)
    asker.say(Message(muting.muted(until, context.chats.preferences(asker.chat).quiet_hours)))

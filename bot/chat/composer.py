"""Turns what a chat is owed into one message."""

from collections.abc import Sequence

from bot.chat.buttons import button, rows
from bot.chat.desk import Desk
from bot.chat.request import Intent, Request
from bot.chat.wording import labels, pushes
from bot.delivery.message import Message
from bot.delivery.owed import Bulletin
from bot.places.area import Place


def compose(desk: Desk, bulletins: Sequence[Bulletin]) -> Message:
    towns = [(each, desk.town(desk.shelf.gazetteer.area(each.subscription.area))) for each in bulletins]
    buttons = (
        button(
            labels.now(town.title if len(towns) > 1 else ""), Request(Intent.NOW, (Place(town.title, (town.area,)),))
        )
        for _, town in towns[:4]
    )
    loud = any(each.loud for each in bulletins)
    return Message(pushes.push(towns, desk.clock.now()), rows(buttons, 2), loud)

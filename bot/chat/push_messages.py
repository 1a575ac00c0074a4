"""Turns what a chat is owed into one message."""

from collections.abc import Sequence

from bot.answers.records import Records
from bot.chat.buttons import button, rows
from bot.delivery.message import Message
from bot.delivery.owed import Briefing
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.wording import labels, pushes


def compose(records: Records, briefings: Sequence[Briefing]) -> Message:
    towns = [(each, records.town(records.catalogue.gazetteer.area(each.subscription.area))) for each in briefings]
    buttons = (
        button(
            labels.now(town.title if len(towns) > 1 else ""), Request(Intent.NOW, (Place(town.title, (town.area,)),))
        )
        for _, town in towns[:4]
    )
    loud = any(each.loud for each in briefings)
    return Message(pushes.push(towns, records.clock.now()), rows(buttons, 2), loud)

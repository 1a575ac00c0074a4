"""No reply hides the storm: whatever is said to an asker begins by naming the warnings in force.

A handler does nothing for this. A command, a request or a button that needs less says so in its table.
"""

from collections.abc import Sequence
from dataclasses import replace

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, StormLine, Topic
from bot.chats import Chat
from bot.delivery.message import Message
from bot.facts.records import Records
from bot.facts.rule_towns import areas_of_rules
from bot.facts.survey import survey
from bot.language.question import MAX_QUESTION_LENGTH, understand
from bot.language.request import Intent
from bot.places.area import Area
from bot.watch.status import Issued
from bot.wording import storm as wording
from bot.wording.phrases import lines


def with_storm_line(context: ChatContext, asker: Asker) -> Asker:
    """Returns the asker of one reply, in which each town's warnings are named once."""
    told: set[Area] = set()

    def say(message: Message) -> None:
        line = None if message.edits else _line(context, asker.chat, asker.topic, told)
        if line and (message.photo or message.document):  # a caption has a limit, and is not cut in two
            asker.say(Message(line, loud=message.loud))
        elif line:
            message = replace(message, text=lines(line, message.text))
        asker.say(message)

    return replace(asker, say=say)


def _line(context: ChatContext, chat: Chat, topic: Topic, told: set[Area]) -> str | None:
    records, last_areas = context.records, context.follow_ups.last_areas
    if topic.storm_line is StormLine.UNRELATED:
        return None
    if named := _named_areas(records, topic):
        last_areas[chat] = named
    elif told:
        return None
    about = named or own_areas(records, chat, topic) or last_areas.get(chat, ())
    areas = [area for area in about if area not in told]
    told.update(areas)
    if not areas or topic.storm_line is StormLine.LISTED:
        return None
    warnings, unconfirmed = warnings_in(records, areas)
    if not warnings and topic.storm_line is StormLine.IF_HELD:
        return None
    return wording.line(warnings, unconfirmed)


async def look_first(context: ChatContext, asker: Asker) -> None:
    """Waits for the first look at the warnings, for a handler that needs none itself."""
    records, topic = context.records, asker.topic
    if areas := _named_areas(records, topic) or own_areas(records, asker.chat, topic):
        await context.on_demand.ensure_warnings(areas[0])


def is_stormy(records: Records, areas: Sequence[Area]) -> bool:
    return any(map(wording.is_a_storm, records.store.states.in_force([area.code for area in areas]).values()))


def _named_areas(records: Records, topic: Topic) -> Sequence[Area]:
    """Returns the areas that the topic names.

    A text that has a reader of its own, as that of /report does, is read here for its places.
    """
    if topic.areas or not topic.text or len(topic.text) > MAX_QUESTION_LENGTH:
        return topic.areas
    gazetteer = records.catalogue.gazetteer
    mentions = understand(topic.text, gazetteer.names, Intent.HISTORY, gazetteer.region_names).mentions
    plain = [mention for mention in mentions if mention.settled and not mention.weak and not mention.everyday]
    return list(dict.fromkeys(area for mention in plain for area in mention.places[0].areas))


def own_areas(records: Records, chat: Chat, topic: Topic) -> list[Area]:
    areas = records.subscribed(chat)
    if (not areas or topic.storm_line is StormLine.WITH_RULES) and records.store.chats.rule_names(chat):
        return list(dict.fromkeys([*areas, *areas_of_rules(records, chat)]))
    return areas


def warnings_in(records: Records, areas: Sequence[Area]) -> tuple[list[wording.Warned], Sequence[str]]:
    """Returns the warnings, and the towns that are unconfirmed. One part of a city goes by its own name."""
    found = survey(records, areas)

    def named(towns: Sequence[str]) -> Sequence[str]:
        return [records.title(areas[0])] if towns and len(areas) == 1 else towns

    issued = [(status, named(towns)) for status, towns in found.spreads if isinstance(status, Issued)]
    return [(status, towns) for status, towns in issued if wording.is_a_storm(status)], named(found.unconfirmed)

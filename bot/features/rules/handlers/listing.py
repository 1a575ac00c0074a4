"""/rules with its buttons, and questions about a rule that the chat has."""

import asyncio
from collections.abc import Sequence

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard, StormLine
from bot.chat.storm import look_first
from bot.delivery.message import Button, Message
from bot.features.rules.facts.drafts import resting_on
from bot.features.rules.facts.spelling import spelling_for
from bot.features.rules.facts.states import RuleState, state_of_held
from bot.features.rules.facts.vocabulary import reach_of, rules_of
from bot.features.rules.handlers.drafting import finding_now, set_button
from bot.features.rules.reading.questions import rules_asked_about
from bot.features.rules.wording import replies
from bot.store.own_rules.drafts import Draft
from bot.store.own_rules.rules import HeldRule

DETAILS_PREFIX = "rule|details|"
DELETE_PREFIX = "rule|delete|"


async def show(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    stored = context.records.store.own_rules
    held, unreadable = stored.of_chat(asker.chat), stored.unreadable(asker.chat)
    if not held and not unreadable:
        asker.say(Message(replies.NO_RULES))
        return
    buttons = [(_details_button(entry), _delete_button(entry.id, entry.rule.name)) for entry in held]
    states, spelling = await _states(context, held), spelling_for(context.records, asker.chat)
    text = replies.listing(states, unreadable.values(), spelling, context.records.clock.now())
    asker.say(Message(text, (*buttons, *((_delete_button(*broken),) for broken in unreadable.items()))))


async def answers(context: ChatContext, asker: Asker, heard: Heard) -> bool:
    """Returns whether it was a question about the chat's rules, which has then been answered."""
    if not _may_be_about_rules(context, asker, heard):
        return False
    asker.topic.storm_line = StormLine.WITH_RULES
    await look_first(context, asker)
    held = {entry.rule.name: entry for entry in context.records.store.own_rules.of_chat(asker.chat)}
    names = rules_asked_about(heard.text, held, context.records.catalogue.gazetteer.names, addressed=heard.addressed)
    if names is None:
        return False
    if names:
        await _tell(context, asker, [held[name] for name in names])
    else:
        await show(context, asker, heard)
    return True


async def details(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    if held := _held(context, asker, data):
        await _tell(context, asker, [held])
    else:
        asker.say(Message(replies.ALREADY_DELETED))


async def delete(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    stored, number = context.records.store.own_rules, data
    now, spelling = context.records.clock.now(), spelling_for(context.records, asker.chat)
    if held := _held(context, asker, number):
        with context.records.store.transaction():
            stored.remove(asker.chat, held.id, now)
            undo = set_button(context, asker.chat, replies.UNDO, Draft(rules=(held.rule,), thread=held.thread))
        resting = resting_on([held.rule.name], rules_of(context.records, asker.chat).values())
        asker.say(Message(replies.deleted(held.rule.name, held.rule, resting, spelling), rows([undo])))
    elif name := {str(id_): name for id_, name in stored.unreadable(asker.chat).items()}.get(number):
        stored.remove(asker.chat, int(number), now)
        asker.say(Message(replies.deleted(name, None, (), spelling)))
    else:
        asker.say(Message(replies.ALREADY_DELETED, loud=False))
    context.on_demand.rules_changed()


async def _tell(context: ChatContext, asker: Asker, held: Sequence[HeldRule]) -> None:
    for state in await _states(context, held):
        reach, spelling = reach_of(context.records, [state.rule]), spelling_for(context.records, asker.chat)
        asker.say(Message(replies.details(state, reach, spelling, context.records.clock.now())))


async def _states(context: ChatContext, held: Sequence[HeldRule]) -> list[RuleState]:
    """Judges the rules afresh, since the stored standing is old if nothing is polling."""
    findings = await asyncio.gather(*(finding_now(context, entry.rule) for entry in held))
    return [state_of_held(context.records, entry, finding) for entry, finding in zip(held, findings, strict=True)]


def _held(context: ChatContext, asker: Asker, number: str) -> HeldRule | None:
    return next(
        (entry for entry in context.records.store.own_rules.of_chat(asker.chat) if str(entry.id) == number), None
    )


def _details_button(held: HeldRule) -> Button:
    return Button(replies.details_label(held.rule.name), f"{DETAILS_PREFIX}{held.id}")


def _delete_button(rule_id: int, name: str) -> Button:
    return Button(replies.delete_label(name), f"{DELETE_PREFIX}{rule_id}")


def _may_be_about_rules(context: ChatContext, asker: Asker, heard: Heard) -> bool:
    """Looks for a rule's name or a word for rules. It must be cheap, for it is asked of every message."""
    if heard.borrowed and not heard.addressed:
        return False
    names = context.chats.rule_names(asker.chat)
    return any(word in heard.text for word in ("独自", "ルール", *names))

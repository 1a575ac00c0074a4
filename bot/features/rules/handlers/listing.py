"""/rules with its buttons, and questions about a rule that the chat has."""

from collections.abc import Sequence

from bot.chat.buttons import button, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard, StormLine
from bot.chat.storm import look_first
from bot.delivery.message import Button, Message
from bot.facts.news_form import FEW_TOWNS
from bot.facts.rule_towns import codes_of_rule
from bot.features.rules.facts.drafts import resting_on
from bot.features.rules.facts.spelling import spelling_for
from bot.features.rules.facts.vocabulary import reach_of, rules_of
from bot.features.rules.handlers import controls
from bot.features.rules.handlers.drafting import set_button
from bot.features.rules.handlers.judged import states_now
from bot.features.rules.handlers.rule_buttons import (
    delete_button,
    details_button,
    pause_or_resume_button,
    restart_buttons,
    rule_in,
)
from bot.features.rules.reading.controls import control_in
from bot.features.rules.reading.questions import looks_ahead, rules_asked_about
from bot.features.rules.wording import replies
from bot.features.rules.wording.controls import BY_DETAILS
from bot.features.rules.wording.states import NOT_AHEAD
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.store.own_rules.drafts import Draft
from bot.store.own_rules.rules import HeldRule
from bot.wording import labels
from bot.wording.phrases import lines, paragraphs

_MOST_WITH_CONTROLS = 10  # rules; more get one button each, to stay readable and within Telegram's 100


async def show(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    stored = context.records.store.own_rules
    held, unreadable = stored.of_chat(asker.chat), stored.unreadable(asker.chat)
    if not held and not unreadable:
        asker.say(Message(replies.NO_RULES))
        return
    states, spelling = await states_now(context, held), spelling_for(context.records, asker.chat)
    text = replies.listing(states, unreadable.values(), spelling, context.records.clock.now())
    if len(held) > _MOST_WITH_CONTROLS:
        text, buttons = paragraphs(text, BY_DETAILS), rows(map(details_button, held), 2)
    else:
        buttons = tuple((details_button(entry), *_controls(context, entry)) for entry in held)
    broken = (delete_button(*entry) for entry in unreadable.items())
    asker.say(Message(text, (*buttons, *rows([*restart_buttons(held), *broken], 1))))


async def answers(context: ChatContext, asker: Asker, heard: Heard) -> bool:
    """Returns whether it was a question or a wish about the chat's rules, which has then been answered."""
    if heard.borrowed and not heard.addressed:
        return False
    held = context.records.store.own_rules.of_chat(asker.chat)
    mentioned = controls.mentioned_in(context, held, heard.text)
    control = control_in(mentioned, heard.text, addressed=heard.addressed)
    names = rules_asked_about(mentioned, addressed=heard.addressed)
    if control is None and names is None:
        return False
    asker.topic.storm_line = StormLine.WITH_RULES
    await look_first(context, asker)
    if control:
        return controls.offer(context, asker, control, mentioned, held, addressed=heard.addressed)
    if not names:
        await show(context, asker, heard)
        return True
    for entry in held:
        if entry.rule.name in names:
            resume = [pause_or_resume_button(entry, context.records.clock.now())] if entry.pause else []
            await _tell(context, asker, entry, resume, is_asked_ahead=looks_ahead(mentioned))
    return True


async def details(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    if held := rule_in(context, asker.chat, data):
        await _tell(context, asker, held, _controls(context, held))
    else:
        asker.say(Message(replies.ALREADY_DELETED))


async def delete(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    stored, number = context.records.store.own_rules, data
    now, spelling = context.records.clock.now(), spelling_for(context.records, asker.chat)
    if held := rule_in(context, asker.chat, number):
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


async def _tell(
    context: ChatContext, asker: Asker, held: HeldRule, buttons: Sequence[Button], *, is_asked_ahead: bool = False
) -> None:
    (state,) = await states_now(context, [held])
    reach, spelling = reach_of(context.records, [state.rule]), spelling_for(context.records, asker.chat)
    text = replies.details(state, reach, spelling, context.records.clock.now())
    if is_asked_ahead:
        text, buttons = lines(NOT_AHEAD, text), [*buttons, *_outlook_buttons(context, held)]
    asker.say(Message(text, (*rows(buttons), *rows(restart_buttons([held])))))


def _controls(context: ChatContext, held: HeldRule) -> list[Button]:
    return [pause_or_resume_button(held, context.records.clock.now()), delete_button(held.id, held.rule.name)]


def _outlook_buttons(context: ChatContext, held: HeldRule) -> list[Button]:
    areas = map(context.records.catalogue.gazetteer.area, sorted(codes_of_rule(context.records, held.rule)))
    request = Request(Intent.OUTLOOK, tuple(map(Place.of, areas)))
    return [button(labels.QUESTIONS[Intent.OUTLOOK], request)] if 0 < len(request.places) <= FEW_TOWNS else []

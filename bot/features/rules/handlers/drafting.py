"""/rule, and a wish for a rule in words. Either only shows a draft, which an admin's press sets."""

from collections.abc import Sequence
from dataclasses import replace

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.chats import Chat
from bot.delivery.message import Button, Message
from bot.facts.rule_towns import areas_judged_by
from bot.features.rules.facts.drafts import are_set, changes_by, limit_passed
from bot.features.rules.facts.last_storm import tried_on_the_last_storm
from bot.features.rules.facts.spelling import spelling_for
from bot.features.rules.facts.states import RuleState
from bot.features.rules.facts.vocabulary import reach_of, rules_of
from bot.features.rules.handlers.judged import states_if_set
from bot.features.rules.reading.outcomes import AssumedReading, Choice, Declined, Lack, Lacking, Objection, Understood
from bot.features.rules.reading.sentence import read_rule
from bot.features.rules.wording import replies
from bot.language.request import Request
from bot.own_rules.meaning import OwnRule
from bot.store.own_rules.drafts import Draft
from bot.wording.clarifying import NO_TABLES
from bot.wording.phrases import lines, paragraphs

SET_PREFIX = "rule|set|"
CHOICE_PREFIX = "rule|choice|"


async def command(context: ChatContext, asker: Asker, heard: Heard) -> None:
    await _read(context, asker, heard.text)


async def wish(context: ChatContext, asker: Asker, request: Request) -> None:
    """Reads a wish as a rule. Its lines to copy have no command, which not everyone who may wish can give."""
    await _read(context, asker, request.text, command="")


async def choose(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    ticket, _, chosen = data.partition("|")
    draft = _draft(context, asker, ticket)
    texts = {str(number): text for number, text in enumerate(draft.options)} if draft else {}
    if chosen in texts:
        await _read(context, asker, texts[chosen])
    else:
        asker.say(Message(replies.EXPIRED))


async def confirm(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    """Sets what was shown, if what was said about the chat's other rules still holds."""
    draft = _draft(context, asker, data)
    if draft is None or not draft.rules:
        asker.say(Message(replies.EXPIRED))
        return
    # First, so that nothing is awaited between the checks and the write.
    states = await states_if_set(context, asker.chat, draft.rules)
    rules = [state.rule for state in states]
    held = rules_of(context.records, asker.chat)
    changes = changes_by(rules, held)
    if are_set(context.records, asker.chat, draft.thread, rules):
        asker.say(Message(replies.ALREADY_SET, loud=False))
    elif stale := [named.name for named in draft.named if held.get(named.name) != named]:
        asker.say(Message(replies.named_rule_changed(stale, draft.rules[0].text)))
    elif not set(changes.replaced) <= set(draft.replaced):
        asker.say(Message(replies.CHANGED_MEANWHILE))
        await _offer(context, asker, states, ())
    elif not _refuses(context, asker, draft.rules):
        _set(context, asker, states, draft.thread)


def set_button(context: ChatContext, chat: Chat, label: str, draft: Draft) -> Button:
    ticket = context.records.store.rule_drafts.put(chat, draft, context.records.clock.now())
    return Button(label, SET_PREFIX + ticket)


async def _read(context: ChatContext, asker: Asker, text: str, command: str = replies.COMMAND) -> None:
    if not text:
        asker.say(Message(replies.help_text()))
        return
    has_tables = await context.on_demand.ensure_tables()
    spelling = spelling_for(context.records, asker.chat)
    outcome = await context.records.store.off_loop(lambda: read_rule(text, spelling.vocabulary))
    # The storm line goes by the places that were read, or else the chat's own: the 本部 of 災害対策本部 is not 本部町.
    rules = outcome.rules if isinstance(outcome, Understood) else ()
    asker.topic.turn_to(asker.topic.storm_line, areas_judged_by(context.records, rules))
    if isinstance(outcome, Understood):
        if not _refuses(context, asker, outcome.rules):
            await _offer(context, asker, await states_if_set(context, asker.chat, outcome.rules), outcome.assumptions)
    elif isinstance(outcome, Choice) and asker.can_press:
        asker.say(_question(context, asker.chat, outcome))
    else:
        may_be_unlisted = not has_tables and isinstance(outcome, Lacking) and outcome.what is Lack.KNOWN_PLACE
        refusal = replies.not_set(outcome, text, spelling, command)
        asker.say(Message(paragraphs(refusal, NO_TABLES if may_be_unlisted else None)))


def _refuses(context: ChatContext, asker: Asker, rules: Sequence[OwnRule]) -> bool:
    """Says whether the rules would pass a limit, and if so tells the asker which."""
    why = limit_passed(context.records, asker.chat, rules)
    if why:
        spelling = spelling_for(context.records, asker.chat)
        asker.say(Message(replies.not_set(Declined((Objection(why),)), rules[0].text, spelling)))
    return why is not None


def _question(context: ChatContext, chat: Chat, choice: Choice) -> Message:
    draft = Draft(options=tuple(option.text for option in choice.options))
    ticket = context.records.store.rule_drafts.put(chat, draft, context.records.clock.now())
    text, labels = replies.choice(choice)
    buttons = (Button(label, f"{CHOICE_PREFIX}{ticket}|{number}") for number, label in enumerate(labels))
    return Message(text, rows(buttons, 1))


async def _offer(
    context: ChatContext, asker: Asker, states: Sequence[RuleState], assumptions: Sequence[AssumedReading]
) -> None:
    records, rules = context.records, tuple(state.rule for state in states)
    trials = await records.store.off_loop(
        lambda: {rule.name: trial for rule in rules if (trial := tried_on_the_last_storm(records, rule))}
    )
    changes = changes_by(rules, rules_of(records, asker.chat))
    is_set = are_set(records, asker.chat, asker.thread, rules)
    spelling = spelling_for(records, asker.chat)
    how_to_set = replies.PRESS_TO_SET if asker.can_press else replies.SET_IN_A_CHAT
    replacing = replies.replacing(changes.replaced, changes.renewed, spelling)
    ending = lines(replacing, replies.ALREADY_SET if is_set else how_to_set)
    noted = replies.draft_notes(rules, assumptions, reach_of(records, rules), spelling)
    message = Message(replies.offer(states, trials, noted, spelling, ending, records.clock.now()))
    if asker.can_press and not is_set:
        draft = Draft(rules=rules, thread=asker.thread, replaced=changes.replaced, named=changes.named)
        message = replace(message, buttons=rows([set_button(context, asker.chat, replies.SET, draft)]))
    asker.say(message)


def _set(context: ChatContext, asker: Asker, states: Sequence[RuleState], thread: int | None) -> None:
    """Stores the rules with how the reply says that they stand, so that no push repeats it."""
    store, now = context.records.store, context.records.clock.now()
    with store.transaction():
        for state in states:
            store.own_rules.put(asker.chat, thread, state.rule, now, state.finding if state.live else None)
    spelling = spelling_for(context.records, asker.chat)
    asker.say(Message(replies.was_set(states, spelling, now, thread=thread, asked_in=asker.thread)))
    context.on_demand.rules_changed()


def _draft(context: ChatContext, asker: Asker, ticket: str) -> Draft | None:
    return context.records.store.rule_drafts.get(asker.chat, ticket, context.records.clock.now())

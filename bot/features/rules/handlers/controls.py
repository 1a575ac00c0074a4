"""Pausing a rule, resuming it and starting its total again. Words only get a button, which an admin must press."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Button, Message
from bot.features.rules.facts.drafts import resting_on
from bot.features.rules.facts.vocabulary import rules_of
from bot.features.rules.handlers import rule_buttons
from bot.features.rules.handlers.judged import states_now
from bot.features.rules.handlers.rule_buttons import ALL, delete_button, moments_in, pause_button, rule_in, rules_in
from bot.features.rules.reading.controls import Control, control_in
from bot.features.rules.reading.mentions import RulesMentioned, rules_mentioned
from bot.features.rules.reading.pause_times import PauseAsked, pause_in
from bot.features.rules.wording import controls, replies, states
from bot.own_rules.manual_totals import counted_since, manual_totals, restarted
from bot.own_rules.pausing import Pause
from bot.store.own_rules.rules import HeldRule
from bot.wording.phrases import lines
from criteria.history import DAY, day_of, start_of

_DAYS_OFFERED = (1, 2, 7, 14, 30)  # with the first day
_RESUME_ALL = Button(controls.RESUME_ALL, rule_buttons.RESUME_PREFIX + ALL)


def mentioned_in(context: ChatContext, held: Sequence[HeldRule], text: str) -> RulesMentioned:
    gazetteer = context.records.catalogue.gazetteer
    return rules_mentioned(text, [entry.rule for entry in held], (gazetteer.names, gazetteer.region_names))


def offers_instead(context: ChatContext, asker: Asker, text: str, *, wants_quiet: bool) -> bool:
    """Answers a wish that is about a rule, which no mute or setting would stop. Returns whether it was."""
    held = context.records.store.own_rules.of_chat(asker.chat)
    mentioned = mentioned_in(context, held, text)
    control = control_in(mentioned, text, addressed=True, wants_quiet=wants_quiet)
    return control is not None and offer(context, asker, control, mentioned, held, addressed=True)


def offer(
    context: ChatContext,
    asker: Asker,
    control: Control,
    mentioned: RulesMentioned,
    held: Sequence[HeldRule],
    *,
    addressed: bool,
) -> bool:
    """Offers the buttons for a wish, and returns whether there was anything to say."""
    meant = [entry for entry in held if entry.rule.name in mentioned.names] or held
    now = context.records.clock.now()
    if control is Control.RESTART:
        message = _offer_restart(meant, says_if_none=addressed and bool(mentioned.names))
    elif not held:
        message = Message(replies.NO_RULES) if addressed else None
    elif control is Control.DELETE:
        message = Message(controls.offer_deletion(_names(meant)), tuple(_row(entry, None) for entry in meant))
    else:
        asked = pause_in(mentioned.masked, now)
        is_at_once = control is Control.RESUME and not asked.is_impossible and (asked.ends or now) <= now
        message = _offer_resumption(meant, held, now) if is_at_once else _offer_pause(meant, held, asked, now)
    if message:
        asker.say(replace(message, loud=addressed))
    return message is not None


async def pause(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    held, moments, now = rules_in(context, asker.chat, data), moments_in(data), context.records.clock.now()
    if not held:
        asker.say(Message(replies.ALREADY_DELETED))
    elif not moments:
        asker.say(Message(controls.offer_pauses(_names(held)), rows(_pause_buttons(held, PauseAsked(), now), 1)))
    elif moments[0] <= now:
        asker.say(Message(controls.PAUSE_IS_OVER))
    else:
        await _pause(context, asker, held, Pause(moments[1] if moments[1:] else None, moments[0]))


async def resume(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    held = rules_in(context, asker.chat, data)
    if paused := [entry for entry in held if entry.pause]:
        await _resume(context, asker, paused)
    else:
        asker.say(Message(controls.not_paused(_names(held)) if held else replies.ALREADY_DELETED, loud=False))


async def restart(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    """Starts a rule's totals from now, or from the time that the button to take that back carries."""
    held, undone = rule_in(context, asker.chat, data), moments_in(data)
    if held is None or not manual_totals(held.rule):
        asker.say(Message(controls.has_no_total([held.rule.name]) if held else replies.ALREADY_DELETED))
        return
    since = undone[0] if undone else context.records.clock.now().replace(microsecond=0)
    (state,) = await states_now(context, [held._replace(rule=restarted(held.rule, since), standing=None)])
    if [entry.rule for entry in rules_in(context, asker.chat, data)] != [held.rule]:  # changed during the wait
        await restart(context, asker, data, None)
        return
    now, before = context.records.clock.now(), counted_since(held.rule)
    context.records.store.own_rules.restart_totals(held, since, now, state.finding if state.live else None)
    text = lines(controls.restarted(held.rule.name, since, before, now), states.standing(state, now))
    asker.say(Message(text, rows([rule_buttons.undo_restart_button(held, before)] if before and not undone else [])))
    context.on_demand.rules_changed()


async def _pause(context: ChatContext, asker: Asker, held: Sequence[HeldRule], wanted: Pause) -> None:
    store, now = context.records.store, context.records.clock.now()
    if not wanted.has_begun(now):
        await _resume(context, asker, [entry for entry in held if entry.pause and entry.pause.has_begun(now)])
    with store.transaction():
        for entry in held:
            store.own_rules.pause(entry.id, wanted, now)
    resting = resting_on(_names(held), rules_of(context.records, asker.chat).values())
    back = rule_buttons.pause_or_resume_button(held[0]._replace(pause=wanted), now)
    asker.say(Message(controls.paused(_names(held), wanted, resting, now), rows([_RESUME_ALL if held[1:] else back])))
    context.on_demand.rules_changed()


async def _resume(context: ChatContext, asker: Asker, paused: Sequence[HeldRule]) -> None:
    """Stores each rule with how the reply says that it stands, so that no push repeats it."""
    found = await states_now(context, [entry._replace(pause=None, standing=None) for entry in paused])
    stored, now = context.records.store.own_rules, context.records.clock.now()
    present, said = {entry.id: entry for entry in stored.of_chat(asker.chat)}, []
    for entry, state in zip(paused, found, strict=True):
        if entry.pause is None or entry.id not in present or present[entry.id].pause is None:  # ended during the wait
            continue
        if had_begun := entry.pause.has_begun(now):
            stored.resume(entry, now, state.finding if state.live else None)
        else:
            stored.drop_pause(entry.id)
        said.append(lines(controls.resumed(entry.rule.name, had_begun=had_begun), states.standing(state, now)))
    if said:
        asker.say(Message("\n\n".join(said)))
    context.on_demand.rules_changed()


def _offer_restart(meant: Sequence[HeldRule], *, says_if_none: bool) -> Message | None:
    if with_totals := [entry for entry in meant if manual_totals(entry.rule)]:
        return Message(controls.offer_restart(_names(with_totals)), rows(rule_buttons.restart_buttons(with_totals), 1))
    return Message(controls.has_no_total(_names(meant))) if says_if_none else None


def _offer_resumption(meant: Sequence[HeldRule], held: Sequence[HeldRule], now: datetime) -> Message:
    paused = [entry for entry in meant if entry.pause]
    if not paused:
        return Message(controls.not_paused(_names(meant)))
    buttons = [rule_buttons.pause_or_resume_button(entry, now) for entry in paused]
    buttons += [_RESUME_ALL] if paused[1:] and len(meant) == len(held) else []
    return Message(controls.offer_resumption(_names(paused)), rows(buttons, 1))


def _offer_pause(meant: Sequence[HeldRule], held: Sequence[HeldRule], asked: PauseAsked, now: datetime) -> Message:
    wanted = Pause(asked.begins, asked.ends) if asked.ends and asked.ends > now else None
    text = lines(
        controls.IMPOSSIBLE_PAUSE if asked.is_impossible or (asked.ends and not wanted) else None,
        controls.offer_pause(_names(meant), wanted, now) if wanted else controls.offer_pauses(_names(meant)),
        *(controls.takes_the_place_of(entry.rule.name, entry.pause, now) for entry in meant if entry.pause),
    )
    if len(meant) == 1:
        pauses = _pause_buttons(meant, asked if wanted else PauseAsked(asked.begins), now)
        return Message(text, rows([*pauses, delete_button(meant[0].id, meant[0].rule.name)], 1))
    for_all = [pause_button(controls.PAUSE_ALL, ALL, wanted)] if len(meant) == len(held) else []
    return Message(text, (*rows(for_all), *(_row(entry, wanted) for entry in meant)))


def _pause_buttons(held: Sequence[HeldRule], asked: PauseAsked, now: datetime) -> list[Button]:
    """Returns the button for the pause that was asked for, or for a few if it has no end."""
    first_day = start_of(day_of(asked.begins or now))
    ends = [asked.ends] if asked.ends else [first_day + DAY * days for days in _DAYS_OFFERED]
    pauses = (Pause(asked.begins, end) for end in ends)
    which = ALL if held[1:] else held[0].id
    return [pause_button(controls.pause_button_label(offered, now), which, offered) for offered in pauses]


def _row(held: HeldRule, wanted: Pause | None) -> tuple[Button, Button]:
    name = held.rule.name
    return pause_button(controls.pause_label(name), held.id, wanted), delete_button(held.id, name)


def _names(held: Sequence[HeldRule]) -> list[str]:
    return [entry.rule.name for entry in held]

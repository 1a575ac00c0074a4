"""Judges rules afresh for someone who asks, since the stored standing is old if nothing is polling."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace

from bot.chat.feature import ChatContext
from bot.chats import Chat
from bot.features.rules.facts.states import RuleState, state_of, to_be_judged, with_its_past
from bot.own_rules.manual_totals import carried_on
from bot.own_rules.meaning import OwnRule
from bot.own_rules.pausing import Pause
from bot.store.own_rules.rules import HeldRule


async def states_now(context: ChatContext, held: Sequence[HeldRule]) -> list[RuleState]:
    states = await asyncio.gather(*(_state(context, entry.rule, entry.pause) for entry in held))
    return [with_its_past(context.records, entry, state) for entry, state in zip(held, states, strict=True)]


async def states_if_set(context: ChatContext, chat: Chat, rules: Sequence[OwnRule]) -> list[RuleState]:
    """Gives each rule the pause and the totals of the one that it would replace."""
    held = context.records.store.own_rules.of_chat(chat)
    others, pauses = {entry.rule.name: entry.rule for entry in held}, {entry.rule.name: entry.pause for entry in held}
    return await asyncio.gather(*(_state(context, carried_on(rule, others), pauses.get(rule.name)) for rule in rules))


async def _state(context: ChatContext, rule: OwnRule, pause: Pause | None) -> RuleState:
    now = context.records.clock.now()
    state = state_of(rule, pause, context.on_demand.rule_facts(now), now)
    judged = to_be_judged(state, now)
    return replace(state, finding=await context.on_demand.stand(judged)) if judged else state

"""The buttons that show, pause, resume, restart and delete a rule. Each carries the rule's id."""

import re
from collections.abc import Sequence
from datetime import datetime

from bot.chat.feature import ChatContext
from bot.chats import Chat
from bot.delivery.message import Button
from bot.features.rules.wording import controls, replies
from bot.own_rules.manual_totals import manual_totals
from bot.own_rules.pausing import Pause
from bot.store.own_rules.rules import HeldRule
from criteria.history import JST

DETAILS_PREFIX = "rule|details|"
DELETE_PREFIX = "rule|delete|"
PAUSE_PREFIX = "rule|pause|"
RESUME_PREFIX = "rule|resume|"
RESTART_PREFIX = "rule|restart|"
ALL = "all"  # in place of an id


def details_button(held: HeldRule) -> Button:
    return Button(replies.details_label(held.rule.name), f"{DETAILS_PREFIX}{held.id}")


def delete_button(rule_id: int, name: str) -> Button:
    return Button(replies.delete_label(name), f"{DELETE_PREFIX}{rule_id}")


def pause_button(label: str, which: int | str, pause: Pause | None = None) -> Button:
    """Returns the button for a pause, or without one the button that offers a few."""
    return Button(label, f"{PAUSE_PREFIX}{which}{_carried(pause.ends, pause.begins) if pause else ''}")


def pause_or_resume_button(held: HeldRule, now: datetime) -> Button:
    if held.pause is None:
        return pause_button(controls.pause_label(held.rule.name), held.id)
    label = controls.resume_label if held.pause.has_begun(now) else controls.cancel_label
    return Button(label(held.rule.name), f"{RESUME_PREFIX}{held.id}")


def restart_buttons(held: Sequence[HeldRule]) -> list[Button]:
    with_totals = (entry for entry in held if manual_totals(entry.rule))
    return [Button(controls.restart_label(entry.rule.name), f"{RESTART_PREFIX}{entry.id}") for entry in with_totals]


def undo_restart_button(held: HeldRule, since: datetime) -> Button:
    return Button(replies.UNDO, f"{RESTART_PREFIX}{held.id}{_carried(since)}")


def rules_in(context: ChatContext, chat: Chat, data: str) -> list[HeldRule]:
    """Returns those of the chat's rules that a button's data stands for."""
    which = data.partition("|")[0]
    return [held for held in context.records.store.own_rules.of_chat(chat) if which in (str(held.id), ALL)]


def rule_in(context: ChatContext, chat: Chat, data: str) -> HeldRule | None:
    which = data.partition("|")[0]
    return next((held for held in context.records.store.own_rules.of_chat(chat) if which == str(held.id)), None)


def moments_in(data: str) -> list[datetime]:
    return [datetime.fromtimestamp(int(digits), JST) for digits in re.findall(r"\|([0-9]{1,10})\b", data)]


def _carried(*moments: datetime | None) -> str:
    return "".join(f"|{int(moment.timestamp())}" for moment in moments if moment)

"""Keeps one sender from using up the bot, and all of them together from delaying a warning."""

import asyncio
import time
from collections.abc import Hashable
from dataclasses import dataclass
from enum import Enum, auto

from bot.language.question import MAX_QUESTION_LENGTH

# A cost is in characters read. A whole budget is some 375 short questions at once, or 7 of the longest.
_BUDGET = 12_000
_REFILL_SECONDS = 60
_ANY_MESSAGE = 10
_GROUP_REPLY = 250  # a group takes only 20 messages a minute, which its members share

_REST_PER_WORK = 5
_LONGEST_REST_SECONDS = 0.5


class Allowance(Enum):
    WITHIN = auto()
    JUST_OVER = auto()  # the sender has not been told yet
    OVER = auto()


@dataclass
class _Account:
    spent: float
    at: float
    told: bool = False


def cost_of_command(text: str) -> float:
    return _ANY_MESSAGE + len(text)


def cost_of_question(text: str, *, answered_in_group: bool) -> float:
    """Prices a question. The work of reading a sentence grows faster than its length."""
    length = min(len(text), MAX_QUESTION_LENGTH)
    return _ANY_MESSAGE + length + length**2 / 200 + (_GROUP_REPLY if answered_in_group else 0)


class Budgets:
    def __init__(self) -> None:
        self._accounts: dict[Hashable, _Account] = {}  # the one used longest ago comes first

    def spend(self, sender: Hashable, cost: float, now: float, *, awaits_reply: bool) -> Allowance:
        self._forget_refilled(now)
        account = self._accounts.pop(sender, None) or _Account(0, now)
        self._accounts[sender] = account
        refilled = (now - account.at) * _BUDGET / _REFILL_SECONDS
        account.spent, account.at = max(account.spent - refilled, 0), now
        account.told = account.told and account.spent > 0
        if account.spent + cost <= _BUDGET:
            account.spent += cost
            return Allowance.WITHIN
        if account.told or not awaits_reply:
            return Allowance.OVER
        account.told = True
        return Allowance.JUST_OVER

    def _forget_refilled(self, now: float) -> None:
        while self._accounts:
            sender, account = next(iter(self._accounts.items()))
            if now - account.at < _REFILL_SECONDS:
                return
            del self._accounts[sender]


class Turns:
    """Chats take turns at the event loop, and while any is waiting they leave most of it to the warnings.

    Merely yielding is not enough: one send takes dozens of the loop's rounds, and each would wait for a question.
    """

    def __init__(self) -> None:
        self._queue = asyncio.Lock()  # first come, first served
        self._opens_at = 0.0
        self._waiting = 0

    def expect(self) -> None:
        """Announces one later call of `take`."""
        self._waiting += 1

    async def take(self) -> None:
        """Waits for a turn, which lasts until the caller next waits for something."""
        async with self._queue:
            await asyncio.sleep(0)  # lets the turn before be measured
            await asyncio.sleep(max(self._opens_at - time.monotonic(), 0))
            self._waiting -= 1
            asyncio.get_running_loop().call_soon(self._rest, time.monotonic())

    def _rest(self, began: float) -> None:
        if self._waiting:
            now = time.monotonic()
            self._opens_at = now + min((now - began) * _REST_PER_WORK, _LONGEST_REST_SECONDS)

"""Fetches each telegram of 早期注意情報 once. Only a failed download is tried again, backing off."""

import asyncio
import math
from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass, field

from bot.feeds.backoff import wait_after
from bot.feeds.early_warning.parsing import read_early_warning
from bot.feeds.early_warning.values import Possibilities
from bot.jma.client import JmaClient
from bot.jma.errors import Faults, JmaError, Misshapen

_MOST_POLLS_SKIPPED = 10


@dataclass
class _Telegram:
    regions: dict[str, Possibilities] = field(default_factory=dict)
    faults: Faults = field(default_factory=list)
    failures: int = 0
    ask_after: float = -math.inf  # on the monotonic clock
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)  # a question may want it while a poll is fetching it


class EarlyWarningReports:
    def __init__(self, client: JmaClient, interval: float) -> None:
        self._client, self._interval = client, interval
        self._telegrams: defaultdict[str, _Telegram] = defaultdict(_Telegram)  # by address

    async def read(self, url: str, began: float, faults: Faults) -> dict[str, Possibilities]:
        """Returns what was understood, by region, and adds the telegram's faults however long ago it was fetched.

        `began` is when this poll began, so that one poll asks only once for all its towns.
        """
        telegram = self._telegrams[url]
        async with telegram.turn:
            if began > telegram.ask_after:
                await self._fetch(url, telegram, began)
        faults += telegram.faults
        return telegram.regions

    def keep_only(self, urls: Set[str]) -> None:
        for url in self._telegrams.keys() - urls:
            del self._telegrams[url]

    async def _fetch(self, url: str, telegram: _Telegram, began: float) -> None:
        faults: Faults = []
        try:
            telegram.regions = read_early_warning(await self._client.fetch(url), faults)
        except Misshapen as error:
            faults = [str(error)]
        except JmaError as error:
            telegram.faults = [str(error)]
            telegram.failures += 1
            wait = wait_after(telegram.failures, self._interval, _MOST_POLLS_SKIPPED)
            telegram.ask_after = began + wait.total_seconds()
            return
        telegram.faults, telegram.ask_after = faults, math.inf

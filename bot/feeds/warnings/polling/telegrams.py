"""Fetches telegrams, and takes each into the store."""

import asyncio
import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple

from bot.feeds.feed import PollContext
from bot.feeds.warnings.parsing.bulletins import BULLETIN_TYPES, BulletinReport, read_bulletin
from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from bot.feeds.warnings.polling.bulletins import HeldBulletins
from bot.feeds.warnings.polling.recording import take_reports, take_river
from bot.feeds.warnings.polling.xml_backlog import XmlBacklog
from bot.jma.errors import Faults, JmaError, Misshapen
from bot.reports import Report, RiverForecast
from bot.store.errors import StoreError
from bot.store.telegrams import UnreadTelegram

logger = logging.getLogger(__name__)

_AT_ONCE = 4
_ROUND_SECONDS = 1  # after which those that have come are taken, so that one that hangs holds up no other


class _Arrival(NamedTuple):
    telegram: UnreadTelegram
    content: Report | RiverForecast | BulletinReport | None = None
    fault: str = ""
    failed: bool = False  # the download did, and so it is worth trying again


class TelegramReader:
    def __init__(self, context: PollContext, backlog: XmlBacklog, bulletins: HeldBulletins) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue, self._backlog, self._bulletins = context.catalogue, backlog, bulletins

    async def read(self, telegrams: Sequence[UnreadTelegram], after_round: Callable[[], None]) -> None:
        """Fetches and takes telegrams.

        Those that come together are taken oldest first, so that a rise and its fall are both news.
        """
        gate = asyncio.Semaphore(_AT_ONCE)
        running = {asyncio.create_task(self._fetch(telegram, gate)) for telegram in telegrams}
        try:
            while running:
                finished, running = await asyncio.wait(running, timeout=_ROUND_SECONDS)
                for arrival in sorted(
                    (task.result() for task in finished), key=lambda arrival: arrival.telegram.listed
                ):
                    self._take(arrival)
                    await asyncio.sleep(0)
                after_round()
        finally:
            for task in running:
                task.cancel()
            self._backlog.release(telegrams)

    async def _fetch(self, telegram: UnreadTelegram, gate: asyncio.Semaphore) -> _Arrival:
        faults: Faults = []
        try:
            async with gate:
                body = await self._client.fetch(telegram.url)
            if telegram.type in BULLETIN_TYPES:
                return _Arrival(telegram, read_bulletin(body, telegram.type, telegram.office))
            content = read_xml_report(body, telegram.type, faults)
        except JmaError as error:
            if error.missing and not telegram.dated:  # an entry with neither a time nor a report stands for nothing
                return _Arrival(telegram)
            return _Arrival(telegram, fault=str(error), failed=not isinstance(error, Misshapen))
        except Exception as error:
            return _Arrival(telegram, fault=_unexpected(error))
        return _Arrival(telegram, content, next(iter(faults), ""))

    def _take(self, arrival: _Arrival) -> None:
        """Takes one telegram.

        What was understood of a damaged telegram counts. After a power cut, the last few are fetched again.
        """
        telegram, content, fault, failed = arrival
        with self._store.database.unsynced_transaction():
            if failed:
                self._backlog.failed(telegram, fault, self._clock.now())
                return
            try:
                with self._store.transaction():
                    report = self._record(telegram, content)
            except StoreError:
                raise
            except Exception as error:
                report, fault = None, _unexpected(error)
            self._backlog.arrived(telegram, report, fault)

    def _record(
        self, telegram: UnreadTelegram, content: Report | RiverForecast | BulletinReport | None
    ) -> Report | None:
        if isinstance(content, BulletinReport):
            self._bulletins.take(telegram.url, content)
        if not isinstance(content, Report | RiverForecast):
            return None
        store, now, sure = self._store, self._clock.now(), self._clock.is_checked
        report = content if isinstance(content, Report) else content.report
        replaced = store.telegrams.next_issue(telegram.type, telegram.office, report)
        if isinstance(content, Report):
            take_reports(store, [content], now, sure_of_time=sure, replaced=replaced)
        else:
            take_river(store, self._catalogue.gazetteer, content, now, sure_of_time=sure, replaced=replaced)
        return report


def _unexpected(error: Exception) -> str:
    """Turns a bug into one telegram's fault.

    One telegram must not cost the others. The error's text may quote the body, so only its kind is said.
    """
    logger.error("unexpected %s in a telegram", type(error).__name__)
    return f"内部エラー({type(error).__name__})"

"""Background work. A failure in one task is logged and harms no other, unless it is the database's."""

import asyncio
import logging
from collections.abc import Coroutine
from typing import Any

from bot.store.database import StoreError

logger = logging.getLogger(__name__)


class Tasks:
    def __init__(self) -> None:
        self.stopping = asyncio.Event()
        self.fatal: Exception | None = None
        self._running: set[asyncio.Task[None]] = set()

    def start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(self._finished)
        return task

    def report(self, error: BaseException) -> None:
        if isinstance(error, StoreError):
            self.abort(error)
        else:
            logger.error("unexpected error", exc_info=error)

    def abort(self, error: Exception) -> None:
        self.fatal = self.fatal or error
        self.stopping.set()

    async def settle(self) -> None:
        """Returns when nothing is running."""
        while self._running:
            await asyncio.wait(self._running)

    async def cancel(self) -> None:
        while self._running:
            for task in self._running:
                task.cancel()
            await asyncio.wait(self._running, timeout=1)

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self.report(error)

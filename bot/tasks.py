"""Background work. A failure in one task is logged and harms no other, unless it is the database's."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from typing import Any

from bot.store.errors import StoreError

logger = logging.getLogger(__name__)


class Tasks:
    def __init__(self) -> None:
        self.stopping = asyncio.Event()
        self.fatal: Exception | None = None
        self._running: set[asyncio.Task[None]] = set()
        self._named: dict[str, asyncio.Task[None]] = {}

    def start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        return self._track(work, self.report)

    def start_once(self, name: str, work: Callable[[], Coroutine[Any, Any, None]]) -> asyncio.Task[None]:
        """Starts the work, unless the last task of that name is still running."""
        if not self.is_busy(name):
            self._named[name] = self.start(work())
        return self._named[name]

    def is_busy(self, name: str) -> bool:
        return name in self._named and not self._named[name].done()

    async def finish(self, name: str) -> None:
        if self.is_busy(name):
            await asyncio.wait([self._named[name]])

    def start_vital(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Starts work whose failure stops the bot, since running on without it would look like calm."""
        return self._track(work, self.abort)

    def report(self, error: Exception) -> None:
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

    def _track(self, work: Coroutine[Any, Any, None], failed: Callable[[Exception], None]) -> asyncio.Task[None]:
        def finished(task: asyncio.Task[None]) -> None:
            self._running.discard(task)
            if not task.cancelled() and isinstance(error := task.exception(), Exception):
                failed(error)

        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(finished)
        return task

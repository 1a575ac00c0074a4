"""A run with no token. It ends with its input, unless it has destinations to serve."""

import os
import signal
import sys
from dataclasses import replace

from bot.app import App
from bot.channels.terminal import TERMINAL_USER, Terminal, typed_lines
from bot.delivery.message import Message
from bot.features.operators.wording.commands import reloaded
from bot.reports import Source
from bot.service.destinations import ServedDestinations
from bot.settings import Settings
from bot.wording.conversation import TERMINAL, TERMINAL_WITH_DESTINATIONS


class InTerminal:
    def __init__(self, settings: Settings) -> None:
        self._terminal = Terminal(settings.data_dir, write=self._write)
        self.app = App(replace(settings, admin_ids=frozenset({TERMINAL_USER})), self._terminal)
        self.destinations = ServedDestinations(self.app)
        self.is_service = self.destinations.is_wanted
        if self.is_service:
            _ignore_job_control()

    async def listen(self) -> None:
        if not self.is_service:
            await self._chat(TERMINAL)
            await self._end_session()
            return
        try:
            await self._chat(TERMINAL_WITH_DESTINATIONS)
        except Exception as error:  # the destinations do not need the chat
            self.app.tasks.report(error)

    async def stop_listening(self) -> None:
        """Does nothing: the reader is a daemon, and ends with the process."""

    async def close(self) -> None:
        """Does nothing, since nothing is held open."""

    async def _chat(self, greeting: str) -> None:
        app, terminal = self.app, self._terminal
        terminal.show(Message(greeting))
        if (loaded := await app.on_demand.reload()).failures:
            terminal.show(Message(reloaded(loaded)))
        lines = typed_lines()
        while (line := await lines.get()) is not None:
            await terminal.say(app.conversation, line)
            await app.courier.of(terminal.name).drain(0)

    async def _end_session(self) -> None:
        app = self.app
        if not app.poller.has_looked:  # so that a piped session still hears how things stand
            await app.poller.start_cycle()
            await app.tasks.finish(Source.JSON)
        await app.tasks.finish("cycle")
        await app.courier.drain(0)
        app.tasks.stopping.set()

    def _write(self, text: str) -> None:
        try:
            print(text, end="\n\n", flush=True)
        except OSError:
            if not self.is_service:
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the terminal or the pipe has gone


def _ignore_job_control() -> None:
    """Keeps a background job that touches its terminal from being stopped. This way its input only ends."""
    for name in ("SIGTTIN", "SIGTTOU"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_IGN)

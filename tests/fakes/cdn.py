"""JMA behind a cache, and the whole bot on its real schedule in front of that."""

import asyncio
import contextlib
from datetime import timedelta
from typing import NamedTuple

from bot.app import App
from bot.channels.telegram.pace import TelegramPace
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.jma.client import JmaClient
from bot.schedule import scheduled
from bot.settings import Settings
from tests.benchmarks import japan
from tests.empty_database import provide_database
from tests.fakes.channel import LikeTelegram
from tests.fakes.http import Request, Response
from tests.fakes.jma import WAKKANAI, FakeJma, date_header, path_of


class _Copy(NamedTuple):
    born: float
    body: bytes
    changed: float  # when the origin wrote this body


class CachedJma(FakeJma):
    """The map and the feed are each renewed in a phase of their own, or else by the first request after they expire.

    As at JMA, `Age` comes only on a hit and `Last-Modified` is the last real change. `bare` leaves out every header
    about the cache, as a mirror may.
    """

    latency = 0.05

    def __init__(self, clock, phases=None, lifetime=60, bare=False):
        self._versions, self._copies = {}, {}
        self.bare, self.lifetime, self.slow = bare, lifetime, {}
        self._phases = phases and dict(zip(map(path_of, (MAP_URL, FEED_URL)), phases, strict=True))
        super().__init__(clock)

    def put(self, url, body):
        super().put(url, body)
        versions = self._versions.setdefault(path_of(url), [])
        now, body = self.clock.seconds(), self.files[path_of(url)]
        if not versions or versions[-1].body != body:
            versions.append(_Copy(now, body, now))

    def next_renewal(self, url):
        """When what is issued now can first be fetched."""
        now, path = self.clock.seconds(), path_of(url)
        if self._phases:
            return now + (self._phases[path] - now) % self.lifetime
        return max(now, self._copies[path].born + self.lifetime)

    async def handle(self, request):
        await asyncio.sleep(self.latency + sum(wait for part, wait in self.slow.items() if part in request.path))
        answer = await super().handle(Request(request.path, {}))
        if answer.status != 200 or request.path not in (path_of(MAP_URL), path_of(FEED_URL)):
            return answer
        held, copy, now = self._copies.get(request.path), self._copy(request.path), self.clock.seconds()
        headers = {"Date": date_header(self.clock.now())[1]}
        if not self.bare:
            headers["Cache-Control"] = f"max-age={self.lifetime}"
            headers["Last-Modified"] = date_header(self.clock.now() - timedelta(seconds=now - copy.changed))[1]
            if self._phases or copy is held:
                headers["Age"] = str(int(now - copy.born))
        return Response(200, copy.body, tuple(headers.items()))

    def _copy(self, path):
        now, versions = self.clock.seconds(), self._versions[path]
        if self._phases:
            born = now - (now - self._phases[path]) % self.lifetime
            earlier = [version for version in versions if version.born <= born] or versions[:1]
            return earlier[-1]._replace(born=born)
        if path not in self._copies or now >= self._copies[path].born + self.lifetime:
            self._copies[path] = versions[-1]._replace(born=now)
        return self._copies[path]


class Chat(LikeTelegram):
    """A channel that notes when each message was sent."""

    def __init__(self, clock):
        self.pace, self._clock, self.heard = TelegramPace(), clock, asyncio.Queue()

    async def send(self, chat, thread, message):
        self.heard.put_nowait((self._clock.seconds(), message.text))


@contextlib.asynccontextmanager
async def watching(folder, jma, interval=60):
    """Yields what a chat that watches 稚内 hears, as a queue of times and texts."""
    chat, settings = Chat(jma.clock), Settings(folder, folder / "criteria", "token", poll_seconds=interval)
    provide_database(folder)
    app = App(settings, chat, jma.clock, JmaClient(transport=jma.in_memory()))
    japan.subscribe(app.store, jma.clock, [(-1, WAKKANAI)])
    try:
        with scheduled(app):
            app.tasks.start_vital(app.courier.run())
            yield chat.heard
    finally:
        await app.close()
    assert app.tasks.fatal is None

"""The whole bot, with the real Telegram library, between the two fakes, on a clock that the test moves."""

import asyncio
from datetime import datetime, timedelta

from bot.app import App
from bot.channels.telegram.channel import TelegramChannel
from bot.channels.telegram.connection import TelegramConnection
from bot.channels.telegram.listener import TelegramListener
from bot.clock import ManualClock
from bot.jma.client import JmaClient
from bot.settings import Settings
from criteria.history import JST, STEP
from tests.empty_database import provide_database
from tests.fakes.jma import FakeJma
from tests.fakes.telegram import GROUP, OPERATOR, FakeTelegram

START = datetime(2026, 12, 21, 4, 0, tzinfo=JST)
MINUTE = timedelta(minutes=1)


async def until(condition, seconds=30):
    async with asyncio.timeout(seconds):
        while not condition():
            await asyncio.sleep(0.002)


class World:
    def __init__(self, folder, start=START):
        self.folder, self.criteria_dir = folder, folder / "criteria"
        self.criteria_dir.mkdir()
        provide_database(folder)
        self.clock = ManualClock(start)
        self.jma, self.telegram = FakeJma(self.clock), FakeTelegram(self.clock)
        self._read = {}

    async def __aenter__(self):
        await self.jma.start()
        await self.telegram.start()
        await self.start()
        return self

    async def __aexit__(self, *_):
        await self.stop()
        await self.jma.stop()
        await self.telegram.stop()

    async def start(self):
        urls = {"telegram_url": self.telegram.url, "jma_url": self.jma.url, "jma_data_url": self.jma.url}
        operators, beat = frozenset({OPERATOR}), f"{self.jma.url}/beat"
        settings = Settings(self.folder, self.criteria_dir, self.telegram.token, operators, heartbeat_url=beat, **urls)
        self.channel = TelegramChannel(settings)
        self.app = App(
            settings, self.channel, self.clock, JmaClient(self.jma.url, self.jma.url, polite_gap=0, deadline=3)
        )
        listener = TelegramListener(settings, self.channel, self.app.conversation, self.app.courier, self.app.tasks)
        self._connection = TelegramConnection(
            self.channel, listener, self.app.operators, self.app.store, self.app.tasks
        )
        await self.app.on_demand.reload()
        self.telegram.menu = []
        self._listening = asyncio.create_task(self._connection.run())
        await until(lambda: self.telegram.menu)

    async def stop(self):
        self._listening.cancel()
        await self._connection.stop_listening()
        await self.app.close()
        await self._connection.close()

    async def restart(self, after=MINUTE):
        await self.stop()
        self.clock.advance(after)
        await self.start()

    async def poll(self, after=MINUTE, times=1, chat=GROUP):
        """Returns what the chat has been sent since it last looked."""
        for _ in range(times):
            self.clock.advance(after)
            await self.app.poller.cycle()
            await self._settle()
        return self.unread(chat)

    async def observe(self, *steps, station="11121"):
        """One reading every ten minutes. Returns the first line of each message."""
        for values in steps:
            self.clock.advance(STEP - (self.clock.now() - START) % STEP)
            self.jma.issue("VPWW61", {"4740000": []})  # somewhere in Japan, something is always being issued
            self.jma.observe({station: values})
            await self.app.poller.cycle()
            await self._settle()
        return [message.headline for message in self.unread()]

    async def say(self, text, chat=GROUP, **how):
        await self.deliver(self.telegram.write(chat, text, **how))
        return self.unread(chat)

    async def ask(self, text, chat=GROUP, **how):
        """The one reply."""
        (reply,) = await self.say(text, chat, **how)
        return reply

    async def press(self, sent, label, **how):
        await self.deliver(self.telegram.press(sent, label, **how))
        return self.unread(sent.chat)

    async def deliver(self, update):
        await until(lambda: self.telegram.confirmed >= update)
        await self.channel.application.update_queue.join()
        await self._settle()

    def unread(self, chat=GROUP):
        sent = self.telegram.to(chat)
        seen, self._read[chat] = self._read.get(chat, 0), len(sent)
        return sent[seen:]

    async def _settle(self):
        await self.app.tasks.settle()
        await self.app.courier.drain(70)

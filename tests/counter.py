"""The bot with the terminal as its chat and JMA in memory, for tests that ask many questions."""

from bot.app import App
from bot.channels.terminal import Terminal
from bot.clock import ManualClock
from bot.jma.client import JmaClient
from bot.settings import Settings
from tests.empty_database import provide_database
from tests.fakes.jma import FakeJma
from tests.world import START


class Counter(Terminal):
    def __init__(self, folder, start=START):
        self._shown = []
        super().__init__(folder, interactive=False, write=self._shown.append)
        self.folder, self.criteria_dir = folder, folder / "criteria"
        self.criteria_dir.mkdir(exist_ok=True)
        provide_database(folder)
        self.clock = ManualClock(start)
        self.jma = FakeJma(self.clock)
        self.open()

    def open(self):
        client = JmaClient(transport=self.jma.in_memory(), polite_gap=0)
        self.app = App(Settings(self.folder, self.criteria_dir), self, self.clock, client)

    async def ask(self, text):
        await self.say(self.app.conversation, text)
        return await self.read()

    async def press(self, label):
        return await self.ask(
            str(next(number for number, button in enumerate(self._buttons, 1) if label in button.label))
        )

    async def poll(self):
        await self.app.poller.cycle()
        return await self.read()

    async def read(self):
        await self.app.tasks.settle()
        await self.app.courier.drain()
        shown, self._shown[:] = "\n\n".join(self._shown), []
        assert self.app.tasks.fatal is None
        return shown

    async def learn_all_japan(self):
        from tests.captures import tables

        tables.serve(self.jma)
        assert await self.app.on_demand.ensure_tables()

"""Puts the parts together. The service, the demo, `kijun ask` and the tests all run this same assembly."""

from functools import partial

from bot.chat.composer import compose
from bot.chat.conversation import Conversation
from bot.chat.desk import Desk
from bot.chat.letters import Letters
from bot.clock import Clock
from bot.delivery.courier import Courier
from bot.delivery.message import Channel
from bot.delivery.outbox import Outbox
from bot.jma.client import JmaClient
from bot.library.downloads import Downloads
from bot.library.shelf import Shelf
from bot.polling.poller import Poller
from bot.settings import Settings
from bot.store import Store
from bot.tasks import Tasks


class App:
    def __init__(
        self, settings: Settings, channel: Channel, clock: Clock | None = None, client: JmaClient | None = None
    ) -> None:
        self.settings = settings
        self.clock = clock or Clock()
        self.client = client or JmaClient(settings.jma_url, settings.jma_data_url)
        self.tasks = Tasks()
        self.store = Store(settings.data_dir)
        self.shelf = Shelf(self.store, settings.criteria_dir)
        self.downloads = Downloads(self.store, self.clock, self.client, self.shelf)
        desk = Desk(self.store, self.clock, self.shelf)
        outbox = Outbox(self.store, self.clock, partial(compose, desk), desk.stations_for)
        self.courier = Courier(self.store, self.clock, self.tasks, outbox, channel)
        letters = Letters(desk, settings.admin_ids)
        self.poller = Poller(
            settings, self.store, self.clock, self.tasks, self.client, self.shelf, self.downloads, letters, self.courier
        )
        self.conversation = Conversation(desk, self.downloads, self.poller, self.courier, self.tasks)

    async def close(self) -> None:
        await self.tasks.cancel()
        await self.client.close()
        self.store.database.close()

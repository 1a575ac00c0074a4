"""Puts the parts together. The service, the demo, `kijun ask` and the tests all run this same assembly."""

import gc
from functools import cached_property, partial
from typing import TYPE_CHECKING

from bot.chat.composer import compose
from bot.chat.conversation import Conversation
from bot.chat.desk import Desk
from bot.clock import Clock
from bot.delivery.courier import Courier
from bot.delivery.message import Channel
from bot.delivery.outbox import Outbox
from bot.jma.client import JmaClient
from bot.jma_clock import JmaClock
from bot.library.downloads import Downloads
from bot.library.shelf import Shelf
from bot.settings import Settings
from bot.store import Store
from bot.tasks import Tasks

if TYPE_CHECKING:
    from bot.polling.on_demand import OnDemand
    from bot.polling.poller import Poller

# One parsed sheet is more than Python's default of 700, so one question in fifteen would wait for a collection.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class App:
    def __init__(
        self, settings: Settings, channel: Channel, clock: Clock | None = None, client: JmaClient | None = None
    ) -> None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        self.settings = settings
        self.client = client or JmaClient(settings.jma_url, settings.jma_data_url)
        self.tasks = Tasks()
        self.store = Store(settings.data_dir)
        self.clock = JmaClock(clock or Clock(), self.store.sources.last_known_time())
        self.client.observers.append(self.clock.hear_response)
        self.shelf = Shelf(self.store, settings.criteria_dir)
        self.downloads = Downloads(self.store, self.clock, self.client, self.shelf, self.tasks)
        self._desk = desk = Desk(self.store, self.clock, self.shelf)
        outbox = Outbox(self.store, self.clock, partial(compose, desk), desk.stations_for)
        self.courier = Courier(self.store, self.clock, self.tasks, outbox, channel)
        self.conversation = Conversation(self._desk, self.downloads, lambda: self.fetcher, self.courier, self.tasks)

    @cached_property
    def poller(self) -> "Poller":
        """Built on first use, since a question about a sheet that is held needs none of JMA's feeds."""
        from bot.chat.letters import Letters
        from bot.polling.poller import Poller

        letters = Letters(self._desk, self.settings.admin_ids)
        return Poller(
            self.settings,
            self.store,
            self.clock,
            self.tasks,
            self.client,
            self.shelf,
            self.downloads,
            letters,
            self.courier,
        )

    @cached_property
    def fetcher(self) -> "OnDemand":
        from bot.polling.on_demand import OnDemand

        return OnDemand(self.store, self.clock, self.poller, self.courier)

    async def close(self) -> None:
        await self.tasks.cancel()
        await self.client.close()
        self.store.database.close()

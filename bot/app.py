"""Puts the parts together. The service, the demo, `kijun ask` and the tests all run this same assembly."""

import gc
from functools import partial

from bot.answers.records import Records
from bot.chat.context import ChatContext
from bot.chat.conversation import Conversation
from bot.chat.deferred import deferred
from bot.clock import Clock
from bot.delivery.channel import Channel
from bot.delivery.couriers import Couriers
from bot.delivery.outbox import Outbox
from bot.jma.client import JmaClient
from bot.jma.clock import JmaClock
from bot.library.catalogue import Catalogue
from bot.library.downloads import Downloads
from bot.polling.context import PollContext
from bot.polling.on_demand import OnDemand
from bot.polling.operators import Operators
from bot.polling.poller import Poller
from bot.settings import Settings
from bot.store import Store
from bot.tasks import Tasks
from bot.wording.notices import notice_text

# One parsed sheet is more than Python's default of 700, so one question in fifteen would wait for a collection.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000

_compose_push = deferred("push_messages:compose")


class App:
    def __init__(
        self, settings: Settings, channel: Channel, clock: Clock | None = None, client: JmaClient | None = None
    ) -> None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        self.settings, self.tasks, self.store = settings, Tasks(), Store(settings.data_dir)
        self.client = client or JmaClient(settings.jma_url, settings.jma_data_url)
        self.clock = JmaClock(clock or Clock(), self.store.sources.last_known_time())
        self.client.observers.append(self.clock.hear_response)
        self.catalogue = Catalogue(self.store, settings.criteria_dir)
        self.downloads = Downloads(self.store, self.clock, self.client, self.catalogue, self.tasks)
        self.operators = Operators(self.store, self.clock, settings.admin_ids, watching=settings.token is None)

        records = Records(self.store, self.clock, self.catalogue)
        outbox = Outbox(self.store, self.clock, partial(_compose_push, records), notice_text, records.stations_for)
        self.courier = Couriers(self.store, self.clock, self.tasks, outbox, channel)

        context = PollContext(
            self.store, self.clock, self.client, self.catalogue, self.downloads, self.operators, self.tasks
        )
        self.poller = Poller(settings, context, self.courier)
        self.on_demand = OnDemand(context, self.poller, self.courier)
        self.chat_context = ChatContext(records, self.downloads, self.on_demand, self.courier, self.tasks)
        self.conversation = Conversation(self.chat_context)

    async def close(self) -> None:
        await self.tasks.cancel()
        await self.client.close()
        self.store.database.close()

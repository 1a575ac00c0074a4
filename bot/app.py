"""Puts the parts together. The service, the demo, `kijun ask` and the tests all run this same assembly."""

import gc
import sys
from functools import partial

from bot.chat.conversation import Conversation
from bot.chat.feature import ChatContext, Features
from bot.chat.follow_ups import FollowUps
from bot.chats import chat_on
from bot.clock import Clock
from bot.delivery.channel import Channel
from bot.delivery.couriers import Couriers
from bot.delivery.operators import Operators
from bot.delivery.outbox import Outbox
from bot.facts.records import Records
from bot.features.criteria.feature import FEATURE as CRITERIA
from bot.features.help.feature import FEATURE as HELP
from bot.features.history.feature import FEATURE as HISTORY
from bot.features.in_force.feature import FEATURE as IN_FORCE
from bot.features.now.feature import FEATURE as NOW
from bot.features.operators.feature import FEATURE as OPERATORS
from bot.features.outlook.feature import FEATURE as OUTLOOK
from bot.features.pushes.feature import FEATURE as PUSHES
from bot.features.pushes.handlers.composing import compose
from bot.features.pushes.wording.notices import notice_text
from bot.features.readings.feature import FEATURE as READINGS
from bot.features.report.feature import FEATURE as REPORT
from bot.features.rivers.feature import FEATURE as RIVERS
from bot.features.rules.feature import FEATURE as RULES
from bot.features.settings.feature import FEATURE as SETTINGS
from bot.features.subscriptions.feature import FEATURE as SUBSCRIPTIONS
from bot.feeds.amedas.feed import FEED as AMEDAS
from bot.feeds.early_warning.feed import FEED as EARLY_WARNING
from bot.feeds.feed import PollContext
from bot.feeds.monitor import Monitor
from bot.feeds.outlook.feed import FEED as OUTLOOK_FEED
from bot.feeds.warnings.feed import FEED as WARNINGS
from bot.jma.client import JmaClient
from bot.jma.clock import JmaClock
from bot.library.catalogue import Catalogue
from bot.library.downloads import Downloads
from bot.polling.on_demand import OnDemand
from bot.polling.poller import Poller
from bot.settings import Settings
from bot.store import Store
from bot.tasks import Tasks

FEEDS = (WARNINGS, AMEDAS, OUTLOOK_FEED, EARLY_WARNING)
FEATURES = (
    CRITERIA,
    NOW,
    HISTORY,
    IN_FORCE,
    READINGS,
    OUTLOOK,
    RIVERS,
    REPORT,
    SUBSCRIPTIONS,
    RULES,
    SETTINGS,
    PUSHES,
    HELP,
    OPERATORS,
)

# One parsed sheet is more than Python's default of 700, so one question in fifteen would wait for a collection.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
# A send takes dozens of turns of the event loop, and beside a busy thread each waits this long. The default is 5 ms.
_THREAD_TURN_SECONDS = 0.0005


class App:
    def __init__(
        self, settings: Settings, channel: Channel, clock: Clock | None = None, client: JmaClient | None = None
    ) -> None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        sys.setswitchinterval(_THREAD_TURN_SECONDS)
        features = Features(FEATURES)
        tellings = {telling.kind: telling for feed in FEEDS for telling in feed.tellings}
        if half_made := tellings.keys() ^ features.news.keys():  # or its first news would cost a chat its whole push
            raise ValueError(f"a kind of news needs both a Telling and a NewsForm: {', '.join(half_made)}")
        self.settings, self.tasks = settings, Tasks()
        self.store = Store(settings.data_dir, {kind: telling.status_type for kind, telling in tellings.items()})
        self.client = client or JmaClient(settings.jma_url, settings.jma_data_url)
        self.clock = JmaClock(clock or Clock(), self.store.sources.last_known_time())
        self.client.observers.append(self.clock.hear_response)
        self.catalogue = Catalogue(self.store, settings.criteria_dir)
        self.downloads = Downloads(self.store, self.clock, self.client, self.catalogue, self.tasks)
        records = Records(self.store, self.clock, self.catalogue)

        admins = [chat_on(channel.name, user) for user in sorted(settings.admin_ids)]
        self.operators = Operators(self.store, self.clock, admins, at_terminal=settings.token is None)
        outbox = Outbox(
            self.store,
            self.clock,
            tellings,
            partial(compose, records, features.news),
            notice_text,
            records.stations_for,
        )
        self.courier = Couriers(self.store, self.clock, self.tasks, outbox, channel)

        polling = PollContext(
            self.store,
            self.clock,
            self.client,
            self.catalogue,
            self.downloads,
            self.operators,
            Monitor(self.store, self.clock),
            self.tasks,
            settings.poll_seconds,
        )
        self.poller = Poller(settings, polling, self.courier, FEEDS)
        self.on_demand = OnDemand(polling, self.poller, self.courier)

        self.chat_context = ChatContext(
            records, self.downloads, self.tasks, self.on_demand, self.courier, features, FollowUps(records)
        )
        self.conversation = Conversation(self.chat_context)

    async def close(self) -> None:
        await self.tasks.cancel()
        await self.client.close()
        self.store.database.close()

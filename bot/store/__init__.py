"""Everything that outlives the process, in one SQLite file. Knows neither wording nor Telegram."""

from collections.abc import Mapping
from pathlib import Path

from bot.store.chats import Chats
from bot.store.daily_totals import DailyTotals
from bot.store.database import Database
from bot.store.destinations import Destinations
from bot.store.documents import Documents
from bot.store.doubts import Doubts
from bot.store.notices import Notices
from bot.store.own_rules.drafts import RuleDrafts
from bot.store.own_rules.rules import OwnRules
from bot.store.readings import Readings
from bot.store.sent_messages import SentMessages
from bot.store.sheets import Sheets
from bot.store.sources import Sources
from bot.store.states import States
from bot.store.telegrams import Telegrams
from bot.store.timeline.spells import Spells
from bot.store.timeline.unseen import UnseenTimes
from bot.store.timeline.zonings import Zonings
from bot.watch.status import NewsKind, Status

FILE_NAME = "kijun.db"
_HISTORY = ("changes", "spells", "rule_events", "daily_totals", "readings", "sent_messages")


class Store:
    def __init__(self, data_dir: Path, status_types: Mapping[NewsKind, type[Status]] | None = None) -> None:
        """Takes the types in which the feeds store their own kinds of news, if these are to be read."""
        self.database = Database(data_dir / FILE_NAME)
        self.transaction, self.off_loop = self.database.transaction, self.database.off_loop
        self.chats = Chats(self.database)
        self.destinations = Destinations(self.database)
        self.sent_messages = SentMessages(self.database)
        self.doubts = Doubts(self.database)
        self.spells = Spells(self.database)
        self.zonings = Zonings(self.database)
        self.unseen = UnseenTimes(self.database)
        self.telegrams = Telegrams(self.database)
        self.states = States(self.database, self.spells, status_types or {})
        self.readings = Readings(self.database)
        self.daily_totals = DailyTotals(self.database, self.readings)
        self.sheets = Sheets(self.database)
        self.documents = Documents(self.database)
        self.sources = Sources(self.database)
        self.notices = Notices(self.database)
        self.own_rules = OwnRules(self.database)
        self.rule_drafts = RuleDrafts(self.database)

    def verify(self) -> None:
        """Leaves the history to `kijun doctor`: a year of it takes seconds to read, and a warning may be waiting."""
        self.database.verify(but=_HISTORY)

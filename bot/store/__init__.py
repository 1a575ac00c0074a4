"""Everything that outlives the process, in one SQLite file. Knows neither wording nor Telegram."""

from pathlib import Path

from bot.store.chats import Chats
from bot.store.daily_totals import DailyTotals
from bot.store.database import Database
from bot.store.destinations import Destinations
from bot.store.documents import Documents
from bot.store.notices import Notices
from bot.store.own_rules import OwnRules
from bot.store.readings import Readings
from bot.store.rule_drafts import RuleDrafts
from bot.store.sheets import Sheets
from bot.store.sources import Sources
from bot.store.states import States

FILE_NAME = "kijun.db"


class Store:
    def __init__(self, data_dir: Path) -> None:
        self.database = Database(data_dir / FILE_NAME)
        self.transaction = self.database.transaction
        self.chats = Chats(self.database)
        self.destinations = Destinations(self.database)
        self.notices = Notices(self.database)
        self.own_rules = OwnRules(self.database)
        self.rule_drafts = RuleDrafts(self.database)
        self.states = States(self.database)
        self.readings = Readings(self.database)
        self.daily_totals = DailyTotals(self.database, self.readings)
        self.sheets = Sheets(self.database)
        self.documents = Documents(self.database)
        self.sources = Sources(self.database)

"""Chats: what they subscribe to, what they prefer, and what they have been told."""

import json
from collections.abc import Collection, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.chats import Chat
from bot.preferences import Preferences
from bot.store.database import Database, moment
from bot.watch.status import NewsKind
from criteria.hazards import Hazard, Level

GONE_KEPT = timedelta(days=365)

_JMAS_OWN = "(kind = 'issued' OR (kind = 'bulletin' AND reason != 'missed'))"  # a missed 速報 is owed to nobody

# Of two changes at one level, JMA's own is the graver. CROSS JOIN makes SQLite walk the tables in the order given.
_UNHEARD = (
    f"SELECT chat, 2 * level + {_JMAS_OWN} AS gravity FROM {{}}"
    " ON changes.area = subscriptions.area AND changes.id > {}"
)
_UNHEARD_SO_FAR = _UNHEARD.format("subscriptions CROSS JOIN changes", "cursor")
_UNGREETED = """SELECT chat, 1 + 2 * (SELECT coalesce(max(level), 0) FROM states
    WHERE states.area = subscriptions.area AND kind = 'issued') FROM subscriptions WHERE cursor IS NULL"""


class Subscription(NamedTuple):
    chat: Chat
    area: str
    thread: int | None
    since: datetime
    cursor: int | None  # None until the chat has been told what is in force
    by_region: bool = False  # only as part of a region, and so without readings or 時系列情報
    held_after: int | None = None  # the cursor as it was when a mute first kept a warning from the chat


class Told(NamedTuple):
    """The chat's last word on a subject."""

    level: Level
    gist: str = ""


ToldBySubject = Mapping[tuple[NewsKind, str], Told]


class Chats:
    def __init__(self, database: Database) -> None:
        self._database = database

    def preferences(self, chat: Chat) -> Preferences:
        return Preferences.model_validate_json(
            self._database.value("SELECT preferences FROM chats WHERE id = ?", chat) or "{}"
        )

    def prefer(self, chat: Chat, preferences: Preferences) -> None:
        sql = "INSERT INTO chats (id, preferences) VALUES (?, ?)"
        sql += " ON CONFLICT (id) DO UPDATE SET preferences = excluded.preferences"
        self._database.query(sql, chat, preferences.model_dump_json(exclude_defaults=True))

    def subscribe(self, chat: Chat, area: str, thread: int | None, now: datetime, *, by_region: bool = False) -> bool:
        """Subscribes the chat, and returns whether that is new.

        If not, its pushes move to this thread. Once by name, it stays so.
        """
        with self._database.transaction():
            self._ensure(chat)
            sql = "UPDATE subscriptions SET thread = ?, by_region = by_region AND ? WHERE chat = ? AND area = ?"
            if self._changes(sql, thread, by_region, chat, area):
                return False
            self._database.query(
                "INSERT INTO subscriptions VALUES (?, ?, ?, ?, NULL, ?, NULL)",
                chat,
                area,
                thread,
                now.timestamp(),
                by_region,
            )
            return True

    def unsubscribe(self, chat: Chat, area: str) -> bool:
        return self._changes("DELETE FROM subscriptions WHERE chat = ? AND area = ?", chat, area)

    def subscriptions(self, chat: Chat) -> list[Subscription]:
        return self._subscriptions("chat", chat)

    def subscribers(self, area: str) -> list[Subscription]:
        return self._subscriptions("area", area)

    def watched_areas(self) -> dict[str, datetime]:
        """Returns each area that a reachable chat subscribes to or has a rule on, and since when."""
        rows = self._database.query(
            """SELECT area, min(since) FROM (SELECT chat, area, since FROM subscriptions
                UNION ALL SELECT chat, code, since FROM own_rules CROSS JOIN rule_areas ON rule = id)
            CROSS JOIN chats ON id = chat WHERE gone_at IS NULL GROUP BY area"""
        )
        return {area: moment(since) for area, since in rows}

    def named_areas(self) -> list[str]:
        """Returns the watched areas that a chat subscribes to by name.

        Only their sheets and past readings are fetched.
        """
        sql = "SELECT DISTINCT area FROM subscriptions JOIN chats ON id = chat WHERE gone_at IS NULL AND NOT by_region"
        return [area for (area,) in self._database.query(f"{sql} ORDER BY area")]

    def subscribed_areas(self) -> list[str]:
        return [area for (area,) in self._database.query("SELECT DISTINCT area FROM subscriptions")]

    def added_stations(self, area: str) -> set[str]:
        sql = (
            "SELECT value FROM subscriptions JOIN chats ON chats.id = chat,"
            " json_each(preferences, '$.stations_added') WHERE area = ?"
        )
        return {station for (station,) in self._database.query(sql, area)}

    def told(self, chat: Chat, area: str) -> dict[tuple[NewsKind, str], Told]:
        rows = self._database.query("SELECT kind, key, level, gist FROM told WHERE chat = ? AND area = ?", chat, area)
        return {(NewsKind(kind), key): Told(Level(level), gist) for kind, key, level, gist in rows}

    def record_told(
        self, subscription: Subscription, told: ToldBySubject, cursor: int | None, held_after: int | None = None
    ) -> None:
        """Does nothing if the subscription ended while its message was on the way."""
        chat, area = subscription.chat, subscription.area
        with self._database.transaction():
            sql = "UPDATE subscriptions SET cursor = ?, held_after = ?"
            sql += " WHERE chat = ? AND area = ? AND abs(since - ?) < 1e-3"
            if self._changes(sql, cursor, held_after, chat, area, subscription.since.timestamp()):
                self._database.query("DELETE FROM told WHERE chat = ? AND area = ?", chat, area)
                rows = ((chat, area, *subject, *word) for subject, word in told.items() if word.level)
                self._database.write_many("INSERT INTO told VALUES (?, ?, ?, ?, ?, ?)", rows)

    def forget_told(self, chat: Chat, kind: NewsKind) -> None:
        self._database.query("DELETE FROM told WHERE chat = ? AND kind = ?", chat, kind)

    def forget_observed(self, area: str, hazard: Hazard) -> None:
        self._database.query("DELETE FROM told WHERE area = ? AND kind = 'observed' AND key = ?", area, hazard)

    def behind(self, after_change: int | None = None) -> dict[Chat, int]:
        """Returns the chats with something not yet dealt with, and how grave the gravest of it is.

        With `after_change`, only later changes are looked at, which costs nothing for the chats they do not concern.
        """
        if after_change is None:
            owed = f"""{_UNHEARD_SO_FAR} UNION ALL {_UNGREETED}
                UNION ALL SELECT chat, gravity FROM rule_events WHERE untold
                UNION ALL SELECT chat, 1 FROM notices"""
        else:
            unheard = _UNHEARD.format("changes CROSS JOIN subscriptions", "coalesce(cursor, 0)")
            owed = f"{unheard} WHERE changes.id > {after_change:d}"
        sql = f"SELECT chat, max(gravity) FROM ({owed}) CROSS JOIN chats ON id = chat WHERE gone_at IS NULL GROUP BY 1"
        return dict(self._database.query(sql))

    def gravity(self, chat: Chat) -> int:
        """Returns what `behind` would for one chat's weather and rules, or 0 if it is up to date."""
        sql = f"""SELECT max(gravity) FROM ({_UNHEARD_SO_FAR} WHERE chat = ?
            UNION ALL SELECT chat, gravity FROM rule_events WHERE untold AND chat = ?)"""
        return self._database.value(sql, chat, chat) or 0

    def owed_since(self, chat: Chat) -> datetime | None:
        """Returns when the oldest warning that the chat has not heard was issued, or the oldest rule was judged."""
        sql = f"""SELECT min(at) FROM (SELECT at FROM subscriptions CROSS JOIN changes USING (area)
            WHERE chat = ? AND changes.id > cursor AND {_JMAS_OWN}
            UNION ALL SELECT at FROM rule_events WHERE chat = ? AND untold)"""
        at = self._database.value(sql, chat, chat)
        return None if at is None else moment(at)

    def subscribed_to_any(self, chats: Collection[Chat], areas: Collection[str]) -> set[Chat]:
        """Returns those of the chats that subscribe to any of the areas, or have a rule on one."""
        sql = """SELECT chat, area FROM subscriptions WHERE chat IN (SELECT value FROM json_each(?))
            UNION ALL SELECT chat, code FROM own_rules CROSS JOIN rule_areas ON rule = id
            WHERE chat IN (SELECT value FROM json_each(?))"""
        ids = json.dumps(list(chats))
        return {chat for chat, area in self._database.query(sql, ids, ids) if area in areas}

    def mutes_ended(self, now: datetime) -> list[Chat]:
        """Returns the chats whose mute is over.

        Quiet hours count only where they held something back, so a calm night costs no visit.
        """
        sql = """SELECT id FROM chats WHERE gone_at IS NULL
            AND (json_extract(preferences, '$.muted_until') IS NOT NULL OR json_extract(preferences, '$.held_back'))"""
        return [chat for (chat,) in self._database.query(sql) if not self.preferences(chat).muted(now)]

    def rule_names(self, chat: Chat) -> list[str]:
        return [name for (name,) in self._database.query("SELECT name FROM own_rules WHERE chat = ?", chat)]

    def is_gone(self, chat: Chat) -> bool:
        return self._database.value("SELECT gone_at FROM chats WHERE id = ?", chat) is not None

    def mark_gone(self, chat: Chat, now: datetime) -> None:
        self._database.query("UPDATE chats SET gone_at = ? WHERE id = ? AND gone_at IS NULL", now.timestamp(), chat)

    def unmark_gone(self, chat: Chat) -> None:
        self._database.query("UPDATE chats SET gone_at = NULL WHERE id = ?", chat)

    def unmark_all_gone(self) -> None:
        self._database.query("UPDATE chats SET gone_at = NULL")

    def gone_subscribers(self) -> set[Chat]:
        sql = """SELECT id FROM chats WHERE gone_at IS NOT NULL
            AND (EXISTS (SELECT 1 FROM subscriptions WHERE chat = id)
                OR EXISTS (SELECT 1 FROM own_rules WHERE chat = chats.id))"""
        return {chat for (chat,) in self._database.query(sql)}

    def owed_to_gone(self) -> dict[Chat, tuple[int, ...]]:
        """Returns, for each gone chat that has not heard a warning, a notice or a rule, the latest id of each."""
        sql = f"""SELECT id,
            (SELECT coalesce(max(changes.id), 0) FROM subscriptions CROSS JOIN changes USING (area)
                WHERE chat = chats.id AND changes.id > coalesce(cursor, 0) AND {_JMAS_OWN} AND level > 0),
            (SELECT coalesce(max(notices.id), 0) FROM notices WHERE chat = chats.id),
            (SELECT coalesce(max(rule_events.id), 0) FROM rule_events WHERE chat = chats.id AND untold)
            FROM chats WHERE gone_at IS NOT NULL"""
        return {chat: tuple(latest) for chat, *latest in self._database.query(sql) if any(latest)}

    def mark_back(self, chat: Chat, now: datetime) -> None:
        """Has a chat that is back start again from what is in force, as a new subscriber would."""
        with self._database.transaction():
            self.unmark_gone(chat)
            self._database.query(
                "UPDATE subscriptions SET cursor = NULL, since = ? WHERE chat = ?", now.timestamp(), chat
            )

    def migrate(self, old: Chat, new: Chat) -> None:
        """Moves a group's things to the supergroup that it became.

        Telegram says so up to three times, and the supergroup may already have been used.
        """
        with self._database.transaction():
            if old == new or self._database.value("SELECT 1 FROM chats WHERE id = ?", old) is None:
                return
            sql = "INSERT OR IGNORE INTO chats (id, preferences) SELECT ?, preferences FROM chats WHERE id = ?"
            self._database.query(sql, new, old)
            for table in ("subscriptions", "notices", "own_rules", "rule_events"):
                self._database.query(f"UPDATE OR IGNORE {table} SET chat = ? WHERE chat = ?", new, old)
            sql = "UPDATE rule_events SET untold = 0 WHERE untold AND rule IN (SELECT id FROM own_rules WHERE chat = ?)"
            self._database.query(sql, old)  # of a rule whose name the supergroup has already used
            self.forget(old)

    def forget(self, chat: Chat) -> None:
        self._database.query("DELETE FROM chats WHERE id = ?", chat)
        self._database.query("DELETE FROM documents WHERE key = ?", chat)
        self._database.query("DELETE FROM sent_messages WHERE chat = ?", chat)

    def counts(self) -> tuple[int, int]:
        """Counts the reachable chats with a subscription, and their subscriptions."""
        sql = "SELECT count(DISTINCT chat), count(*) FROM subscriptions JOIN chats ON id = chat WHERE gone_at IS NULL"
        chats, subscriptions = self._database.query(sql)[0]
        return chats, subscriptions

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM chats WHERE gone_at < ?", (now - GONE_KEPT).timestamp())

    def _changes(self, sql: str, *parameters: object) -> bool:
        """Runs the statement, and returns whether it changed a row. RETURNING would need SQLite 3.35."""
        self._database.query(sql, *parameters)
        return bool(self._database.value("SELECT changes()"))

    def _ensure(self, chat: Chat) -> None:
        self._database.query("INSERT OR IGNORE INTO chats (id) VALUES (?)", chat)

    def _subscriptions(self, column: str, value: object) -> list[Subscription]:
        sql = f"SELECT chat, area, thread, since, cursor, by_region, held_after FROM subscriptions WHERE {column} = ?"
        rows = self._database.query(f"{sql} ORDER BY since, area", value)
        return [
            Subscription(chat, area, thread, moment(since), cursor, bool(by_region), held_after)
            for chat, area, thread, since, cursor, by_region, held_after in rows
        ]

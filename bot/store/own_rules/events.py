"""The log of what each chat's rules did, which is also what the chat has yet to hear of them."""

import json
import logging
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from pydantic import ValidationError

from bot.chats import Chat
from bot.own_rules.findings import Occasion, RuleEvent
from bot.store.database import Database
from criteria.hazards import Level
from criteria.truth import Truth

logger = logging.getLogger(__name__)

KEPT = timedelta(days=400)


class LoggedEvent(NamedTuple):
    id: int
    thread: int | None
    event: RuleEvent


def gravity_of(event: RuleEvent) -> int:
    """Ranks it on the scale of `Chats.behind`. What somebody must act on is just below JMA's own 警報."""
    awaited = event.finding.truth is Truth.MET or event.occasion is Occasion.AT_ITS_TIME
    return 2 * (Level.WARNING if awaited or event.stops_work(event.before) else Level.ADVISORY)


class RuleEvents:
    def __init__(self, database: Database) -> None:
        self._database = database

    def untold(self, chat: Chat) -> list[LoggedEvent]:
        """Returns what the chat has yet to hear, oldest first, each for the thread that its rule is in."""
        sql = "SELECT rule_events.id, thread, rule_events.body FROM rule_events JOIN own_rules ON own_rules.id = rule"
        return self._read(self._database.query(f"{sql} WHERE rule_events.chat = ? AND untold ORDER BY 1", chat))

    def mark_told(self, chat: Chat, ids: Collection[int]) -> None:
        """Marks them by id alone, since the chat may have become a supergroup while its message was on the way."""
        sql = "UPDATE rule_events SET untold = 0 WHERE id IN (SELECT value FROM json_each(?))"
        self._database.query(sql, json.dumps(list(ids)))

    def events(self, chat: Chat, start: datetime, end: datetime) -> list[RuleEvent]:
        """Returns the events in order of time, told or not, of rules that are set or deleted. Both ends count."""
        sql = "SELECT id, NULL, body FROM rule_events WHERE chat = ? AND at BETWEEN ? AND ? ORDER BY at, id"
        return [
            logged.event for logged in self._read(self._database.query(sql, chat, start.timestamp(), end.timestamp()))
        ]

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM rule_events WHERE at < ?", (now - KEPT).timestamp())

    def _log(self, rule: int, event: RuleEvent, *, untold: bool) -> None:
        self._database.query(
            "INSERT INTO rule_events (chat, rule, at, gravity, untold, body)"
            " SELECT chat, id, ?, ?, ?, ? FROM own_rules WHERE id = ?",
            event.finding.at.timestamp(),
            gravity_of(event),
            untold,
            event.model_dump_json(),
            rule,
        )

    def _read(self, rows: Iterable[tuple[int, int | None, str]]) -> list[LoggedEvent]:
        """Leaves out a damaged event, which must not keep the chat from its warnings."""
        found = []
        for id_, thread, body in rows:
            try:
                found.append(LoggedEvent(id_, thread, RuleEvent.model_validate_json(body)))
            except ValidationError:
                logger.error("event %d of a chat's own rule cannot be read, and is left out", id_)
                self._database.query("UPDATE rule_events SET untold = 0 WHERE id = ?", id_)
        return found

"""Each chat's own rules, how they stand, and an index of the areas and stations that they depend on."""

import contextlib
import json
from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from pydantic import ValidationError

from bot.chats import Chat
from bot.own_rules.findings import Finding, Occasion, RuleEvent
from bot.own_rules.manual_totals import carried_on, restarted
from bot.own_rules.meaning import MOST_RULES, ManualStart, Needs, OwnRule, Reached, Test, needs_of, tests_of
from bot.own_rules.naming import is_always_judged, renewed
from bot.own_rules.pausing import Pause
from bot.own_rules.standing import Standing
from bot.store.database import moment
from bot.store.own_rules.events import RuleEvents
from criteria.quantities import Quantity
from criteria.truth import Truth

_REACHABLE = "chat NOT IN (SELECT id FROM chats WHERE gone_at IS NOT NULL)"
_BEARS_ON_RULES = "kind IN ('issued', 'bulletin', 'outage')"
_ROWS = "SELECT id, chat, thread, name, since, body, standing, broken, pause_begins, pause_ends FROM own_rules"


class TooManyRulesError(ValueError):
    def __init__(self) -> None:
        super().__init__(f"a chat can have at most {MOST_RULES} rules")


class HeldRule(NamedTuple):
    id: int
    chat: Chat
    thread: int | None
    rule: OwnRule
    since: datetime
    standing: Finding | None
    pause: Pause | None


class RuleRow(NamedTuple):
    """A rule as it is stored. Reading it may fail, and that must cost no other rule."""

    id: int
    chat: Chat
    thread: int | None
    name: str
    since: float
    body: str
    standing: str
    broken: bool  # it could not be read or judged, and the chat has been told so
    pause_begins: float | None
    pause_ends: float | None

    @property
    def pause(self) -> Pause | None:
        begins = None if self.pause_begins is None else moment(self.pause_begins)
        return None if self.pause_ends is None else Pause(begins, moment(self.pause_ends))

    def read(self) -> tuple[OwnRule, Standing]:
        return OwnRule.model_validate_json(self.body), Standing.model_validate_json(self.standing)


class OwnRules(RuleEvents):
    def put(self, chat: Chat, thread: int | None, rule: OwnRule, now: datetime, shown: Finding | None = None) -> int:
        """Replaces a rule of the same name, also within the rules that name it. Putting it again changes nothing.

        `shown` is how the chat was told that it stands, which is then not news. Its pause and its totals go on.
        """
        with self._database.transaction():
            held = self.of_chat(chat)
            rule = carried_on(rule, {entry.rule.name: entry.rule for entry in held}, now)
            old = next((row for row in self._rows("chat = ?", chat) if row.name == rule.name), None)
            rule_id = self._place_for(chat, thread, rule.name, now)
            if any(entry.rule == rule for entry in held):
                return rule_id
            last_word = _last_word(held, rule) if shown is None else None
            if old and last_word is None:
                self._log_end(rule_id, rule.name, Occasion.REPLACED, now)
            if old and old.pause and old.pause.covers(now):
                shown = None
            finding = None if rule.times or rule.test is None else shown or last_word
            standing = Standing(finding=finding, settled_until=now)
            sql = "UPDATE own_rules SET since = ?, standing = ?, broken = 0 WHERE id = ?"
            self._database.query(sql, now.timestamp(), standing.model_dump_json(), rule_id)
            self._write(rule_id, rule)
            self._log_shown(rule_id, rule, shown, now)
            for sibling in held:
                if sibling.id != rule_id and (fresh := renewed(sibling.rule, rule)) != sibling.rule:
                    self._write(sibling.id, fresh)
            return rule_id

    def remove(self, chat: Chat, rule_id: int, now: datetime) -> bool:
        """Deletes a rule, and says whether the chat had it. Its events stay logged, but no more are told."""
        with self._database.transaction():
            name = self._database.value("SELECT name FROM own_rules WHERE chat = ? AND id = ?", chat, rule_id)
            if name is None:
                return False
            self._log_end(rule_id, name, Occasion.DELETED, now)
            self._database.query("UPDATE rule_events SET untold = 0 WHERE chat = ? AND rule = ?", chat, rule_id)
            self._database.query("DELETE FROM own_rules WHERE chat = ? AND id = ?", chat, rule_id)
            return True

    def pause(self, rule_id: int, pause: Pause, now: datetime) -> None:
        """Takes the place of any other pause. A rule that is at rest must be resumed before it gets a later one."""
        with self._database.transaction():
            (row,) = self.rows([rule_id])
            if pause.has_begun(now):
                self.rest(row, pause.ends, now)
            else:
                sql = "UPDATE own_rules SET pause_begins = ?, pause_ends = ?, due = 0 WHERE id = ?"
                self._database.query(sql, pause.begins and pause.begins.timestamp(), pause.ends.timestamp(), rule_id)

    def rest(self, row: RuleRow, until: datetime, since: datetime) -> None:
        """Begins a pause, or goes on with one. Nothing is due before it ends."""
        if row.pause is None or row.pause.begins:
            self._log_end(row.id, row.name, Occasion.PAUSED, since)
        sql = "UPDATE own_rules SET pause_begins = NULL, pause_ends = ?, due = ?, appointment = NULL WHERE id = ?"
        self._database.query(sql, until.timestamp(), until.timestamp(), row.id)

    def wake(self, rule_id: int, name: str, standing: Standing, at: datetime) -> None:
        """Ends a pause that has begun."""
        with self._database.transaction():
            self.drop_pause(rule_id)
            self._log_end(rule_id, name, Occasion.RESUMED, at)
            self._restand(rule_id, standing)

    def resume(self, held: HeldRule, now: datetime, shown: Finding | None) -> None:
        """Ends a pause early. `shown` is as for `put`."""
        with self._database.transaction():
            self.wake(held.id, held.rule.name, Standing(finding=shown, settled_until=now), now)
            self._log_shown(held.id, held.rule, shown, now)

    def drop_pause(self, rule_id: int) -> None:
        self._database.query("UPDATE own_rules SET pause_begins = NULL, pause_ends = NULL WHERE id = ?", rule_id)

    def restart_totals(self, held: HeldRule, since: datetime, now: datetime, shown: Finding | None) -> None:
        """Makes a rule's manual totals count from a time, also in its copies. `shown` is as for `put`."""
        rule = restarted(held.rule, since)
        with self._database.transaction():
            for sibling in self.of_chat(held.chat):
                fresh = rule if sibling.id == held.id else renewed(sibling.rule, rule)
                if fresh != sibling.rule:
                    _, old = self.rows([sibling.id])[0].read()
                    # No fall is waited for, and no answer already given is corrected by the new total.
                    finding = shown if sibling.id == held.id else old.finding
                    self._restand(sibling.id, Standing(finding=finding, settled_until=old.settled_until))
                    self._write(sibling.id, fresh)
            self._log_end(held.id, rule.name, Occasion.RESTARTED, now)
            self._log_shown(held.id, rule, shown, now)

    def of_chat(self, chat: Chat) -> list[HeldRule]:
        """Returns the chat's rules, oldest first, without those that cannot be read."""
        held = []
        for row in self._rows("chat = ?", chat):
            with contextlib.suppress(ValidationError):
                rule, standing = row.read()
                finding = None if row.broken else standing.finding
                held.append(HeldRule(row.id, chat, row.thread, rule, moment(row.since), finding, row.pause))
        return held

    def count(self) -> int:
        """Counts the rules of all reachable chats."""
        return int(self._database.value(f"SELECT count(*) FROM own_rules WHERE {_REACHABLE}"))

    def unreadable(self, chat: Chat) -> dict[int, str]:
        """Returns by id the names of the rules that `of_chat` leaves out, so that they can still be deleted."""
        readable = {entry.id for entry in self.of_chat(chat)}
        return {row.id: row.name for row in self._rows("chat = ?", chat) if row.id not in readable}

    def needs(self) -> Needs:
        """Returns what must be watched for the rules of all reachable chats."""
        return Needs(self._needed("rule_areas"), self._needed("rule_stations"))

    def follow_stations(self, new_ids: Mapping[str, str]) -> None:
        """Gives the rules the new ids of their stations, since JMA renumbers a station that moves."""

        def followed(part: dict[str, Any]) -> dict[str, Any]:
            gauges = [gauge | {"id": new_ids.get(gauge["id"], gauge["id"])} for gauge in part.get("gauges", ())]
            return part | {"gauges": gauges} if gauges else part

        where = "id IN (SELECT rule FROM rule_stations WHERE code IN (SELECT value FROM json_each(?)))"
        for row in self._rows(where, json.dumps(list(new_ids))):
            with contextlib.suppress(ValidationError), self._database.transaction():
                body = row.read()[0].model_dump_json()
                self._write(row.id, OwnRule.model_validate(json.loads(body, object_hook=followed)))

    def gauged(self) -> set[tuple[int, float, str]]:
        """Returns each rule that depends on a station, when it was last set, and the station."""
        return set(self._database.query("SELECT id, since, code FROM own_rules JOIN rule_stations ON rule = id"))

    def manual_totals(self) -> set[tuple[str, Quantity, datetime]]:
        """Returns each station of which a rule counts the rain or the snow from a restart, and since when."""
        tests: list[Test] = []
        for row in self._rows("instr(body, ?)", '"start":{"since":"'):
            with contextlib.suppress(ValidationError):
                tests += tests_of(row.read()[0])
        return {
            (gauge.id, test.what.base, test.start.since)
            for test in tests
            if isinstance(test, Reached) and isinstance(test.start, ManualStart) and test.start.since
            for gauge in test.gauges
        }

    def touched_after(self, change: int) -> dict[int, Chat]:
        """Returns the rules on the areas of later changes, with their chats, those under the gravest first.

        An area's rules come together, so that a pass over a few of them reads its facts once.
        """
        sql = f"""SELECT own_rules.id, chat FROM changes CROSS JOIN rule_areas ON code = area
            CROSS JOIN own_rules ON own_rules.id = rule WHERE changes.id > ? AND {_BEARS_ON_RULES}
            GROUP BY 1 ORDER BY max(level) DESC, min(code)"""
        return dict(self._database.query(sql, change))

    def touched_in_chat(self, chat: Chat, after_change: int, now: datetime) -> set[int]:
        """Returns one chat's share of `touched_after` and `due`."""
        sql = f"""SELECT id FROM own_rules WHERE chat = ? AND (due <= ? OR appointment <= ? OR EXISTS (
            SELECT 1 FROM rule_areas CROSS JOIN changes ON area = code
            WHERE rule = own_rules.id AND changes.id > ? AND {_BEARS_ON_RULES}))"""
        return {rule for (rule,) in self._database.query(sql, chat, now.timestamp(), now.timestamp(), after_change)}

    def judge_again(self, areas: Collection[str], kind: str = "") -> None:
        """Makes the rules on these areas due, or those with a test of this kind, for what the log does not show."""
        sql = """UPDATE own_rules SET due = 0
            WHERE id IN (SELECT rule FROM rule_areas WHERE code IN (SELECT value FROM json_each(?1)))
            AND (?2 = '' OR instr(body, '"kind":"' || ?2 || '"'))"""
        self._database.query(sql, json.dumps(list(areas)), kind)

    def on_stations(self) -> dict[int, Chat]:
        """Returns the rules that depend on a reading, each with its chat."""
        return dict(self._database.query("SELECT id, chat FROM own_rules WHERE id IN (SELECT rule FROM rule_stations)"))

    def due(self, now: datetime | None) -> dict[int, Chat]:
        """Returns the rules that must be judged by this time whatever the weather, or all, each with its chat."""
        limit = float("inf") if now is None else now.timestamp()
        sql = "SELECT id, chat FROM own_rules WHERE appointment <= ?"
        sql += " UNION ALL SELECT id, chat FROM own_rules WHERE due <= ?"
        return dict(self._database.query(sql, limit, limit))

    def next_appointment(self, after: datetime | None) -> datetime | None:
        """Returns the earliest time of day, or close of a window, that has not been reported."""
        sql = "SELECT min(appointment) FROM own_rules WHERE appointment > ?"
        at = self._database.value(sql, after.timestamp() if after else 0)
        return None if at is None else moment(at)

    def rows(self, ids: Collection[int]) -> list[RuleRow]:
        return self._rows("id IN (SELECT value FROM json_each(?))", json.dumps(list(ids)))

    def record(
        self, rule_id: int, standing: Standing, events: Iterable[RuleEvent], due: datetime, appointment: datetime | None
    ) -> None:
        """Stores the standing and the events together, so a crash can neither lose an event nor make it twice."""
        with self._database.transaction():
            self._database.query(
                "UPDATE own_rules SET standing = ?, due = ?, appointment = ?, broken = 0 WHERE id = ?",
                standing.model_dump_json(),
                due.timestamp(),
                appointment and appointment.timestamp(),
                rule_id,
            )
            for event in events:
                self._log(rule_id, event, untold=True)

    def mark_broken(self, rule_id: int, retry_at: datetime) -> None:
        sql = "UPDATE own_rules SET broken = 1, due = ?, appointment = NULL WHERE id = ?"
        self._database.query(sql, retry_at.timestamp(), rule_id)

    def _place_for(self, chat: Chat, thread: int | None, name: str, now: datetime) -> int:
        taken = dict(self._database.query("SELECT name, id FROM own_rules WHERE chat = ?", chat))
        if name in taken:
            self._database.query("UPDATE own_rules SET thread = ? WHERE id = ?", thread, taken[name])
            return int(taken[name])
        if len(taken) >= MOST_RULES:
            raise TooManyRulesError
        self._database.query("INSERT OR IGNORE INTO chats (id) VALUES (?)", chat)
        sql = "INSERT INTO own_rules (chat, thread, name, since, body, standing) VALUES (?, ?, ?, ?, '', '')"
        self._database.query(sql, chat, thread, name, now.timestamp())
        return int(self._database.value("SELECT last_insert_rowid()"))

    def _restand(self, rule_id: int, standing: Standing) -> None:
        sql = "UPDATE own_rules SET standing = ?, due = 0 WHERE id = ?"
        self._database.query(sql, standing.model_dump_json(), rule_id)

    def _log_shown(self, rule_id: int, rule: OwnRule, shown: Finding | None, now: datetime) -> None:
        if shown and shown.truth is Truth.MET and is_always_judged(rule):
            first = shown.model_copy(update={"at": now})
            self._log(rule_id, RuleEvent(name=rule.name, occasion=Occasion.CHANGED, finding=first), untold=False)

    def _log_end(self, rule_id: int, name: str, how: Occasion, now: datetime) -> None:
        """Logs what was done to a rule. That ends how it last stood, which the log would keep for ever."""
        event = RuleEvent(name=name, occasion=how, finding=Finding(truth=Truth.UNKNOWN, at=now))
        self._log(rule_id, event, untold=False)

    def _write(self, rule_id: int, rule: OwnRule) -> None:
        self._database.query("UPDATE own_rules SET body = ?, due = 0 WHERE id = ?", rule.model_dump_json(), rule_id)
        for table, codes in zip(("rule_areas", "rule_stations"), needs_of(rule), strict=True):
            self._database.query(f"DELETE FROM {table} WHERE rule = ?", rule_id)
            self._database.write_many(f"INSERT INTO {table} VALUES (?, ?)", ((code, rule_id) for code in codes))

    def _needed(self, table: str) -> frozenset[str]:
        sql = f"""SELECT code FROM (SELECT DISTINCT code FROM {table}) AS codes WHERE EXISTS
            (SELECT 1 FROM {table} JOIN own_rules ON id = rule WHERE code = codes.code AND {_REACHABLE})"""
        return frozenset(code for (code,) in self._database.query(sql))

    def _rows(self, where: str, value: object) -> list[RuleRow]:
        return [RuleRow(*row) for row in self._database.query(f"{_ROWS} WHERE {where} ORDER BY id", value)]


def _last_word(held: Iterable[HeldRule], rule: OwnRule) -> Finding | None:
    """Returns what the chat last heard under the rule's name, which stands until it hears otherwise."""
    old = next((entry for entry in held if entry.rule.name == rule.name), None)
    return old.standing if old and is_always_judged(old.rule) and is_always_judged(rule) else None

"""A migration. Release 1.1 stored 平日 as Monday to Friday, 祝日 included. The patterns are that release's words."""

import json
import re
import sqlite3
import unicodedata
from collections.abc import Mapping
from typing import Any

Json = dict[str, Any]

_MONDAY_TO_FRIDAY = [0, 1, 2, 3, 4]
_LEFT_OUT = {"holidays": "left_out"}
# Where the days are given so, a 平日 is part of the rule's name or of what people do.
_IN_OTHER_WORDS = re.compile(
    r"(?<!平日)(?<!平日[・、])月(?:曜日?)?(?:(?:から|より|[~〜\-ー–])金|[・、]火)|(?:[土日末]|曜)(?:以外|[をは]?除)"
)
_DAMAGE = (AttributeError, KeyError, TypeError, ValueError)  # a damaged rule is reported when it is judged


def leave_holidays_out(connection: sqlite3.Connection) -> None:
    for (chat,) in connection.execute("SELECT chat FROM own_rules UNION SELECT chat FROM rule_drafts").fetchall():
        sql = "SELECT id, thread, name, body FROM own_rules WHERE chat = ? ORDER BY id"
        rows = [(id_, thread, name, _object_in(body)) for id_, thread, name, body in connection.execute(sql, (chat,))]
        follows = {name: _says_working_days(rule) for _, _, name, rule in rows}
        names: dict[int | None, list[str]] = {}  # by thread
        for rule_id, thread, name, old in rows:
            if (new := _converted(old, follows)) != old:
                connection.execute("UPDATE own_rules SET body = ?, due = 0 WHERE id = ?", (json.dumps(new), rule_id))
                names.setdefault(thread, []).append(name)
        for row, body in connection.execute("SELECT rowid, body FROM rule_drafts WHERE chat = ?", (chat,)).fetchall():
            old = _object_in(body)
            if (new := _converted_draft(old, follows)) != old:
                connection.execute("UPDATE rule_drafts SET body = ? WHERE rowid = ?", (json.dumps(new), row))
                if new["rules"] != old["rules"] and not names:
                    names[old.get("thread")] = []
        for thread, changed in names.items():
            connection.execute(
                "INSERT INTO notices (chat, thread, body, loud, written)"
                " SELECT id, ?, ?, 0, strftime('%s', 'now') FROM chats WHERE id = ?",
                (thread, json.dumps({"kind": "holidays_left_out", "names": changed}), chat),
            )


def _object_in(body: str) -> Json:
    try:
        return dict(json.loads(body))
    except _DAMAGE:
        return {}


def _says_working_days(rule: Json) -> bool:
    text = "".join(unicodedata.normalize("NFKC", str(rule.get("text"))).split())
    return rule.get("weekdays") == _MONDAY_TO_FRIDAY and "平日" in text and not _IN_OTHER_WORDS.search(text)


def _converted_draft(draft: Json, follows: Mapping[str, bool]) -> Json:
    """Converts its copies of the chat's rules as those are converted, or a press would find them changed."""
    try:
        own = {rule["name"]: _says_working_days(rule) for rule in (*draft["named"], *draft["rules"])}
        by_key = {"rules": {**follows, **own}, "replaced": follows, "named": follows}
        return draft | {key: [_converted(rule, known) for rule in draft[key]] for key, known in by_key.items()}
    except _DAMAGE:
        return draft


def _converted(rule: Json, follows: Mapping[str, bool]) -> Json:
    """Converts a rule, and its copies of those that `follows` says are converted."""
    try:
        test = rule["test"] and _with_copies_converted(rule["test"], follows)
    except _DAMAGE:
        return rule
    return rule | {"test": test} | (_LEFT_OUT if _says_working_days(rule) else {})


def _with_copies_converted(test: Json, follows: Mapping[str, bool], owner: str = "") -> Json:
    if test["kind"] == "on_weekdays":
        return test | _LEFT_OUT if follows.get(owner) and test["days"] == _MONDAY_TO_FRIDAY else test
    if test["kind"] == "named":
        return test | {"test": _with_copies_converted(test["test"], follows, test["name"])}
    if "tests" in test:
        return test | {"tests": [_with_copies_converted(part, follows, owner) for part in test["tests"]]}
    return test

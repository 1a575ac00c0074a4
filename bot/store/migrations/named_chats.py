"""Chats were numbers: 0 for the terminal, a digest above 2**62 for a destination, and otherwise Telegram's id."""

import json
import re
import sqlite3
from collections.abc import Callable

_TABLES = ("chats", "subscriptions", "told", "notices", "own_rules", "rule_events", "rule_drafts")
_KEYED_BY_CHATS = ("mail_queue", "alarmed", "told_of_clock", "told_of_telegram")
_FIRST_DESTINATION = 2**62

Renaming = Callable[[int | str], str]


def name_chats(connection: sqlite3.Connection) -> None:
    row = connection.execute("SELECT body FROM documents WHERE name = 'destinations'").fetchone()
    names = {int(number): enrolment["name"] for number, enrolment in json.loads(row[0] if row else "{}").items()}

    def named(chat: int | str) -> str:
        number = int(chat)
        if number >= _FIRST_DESTINATION:
            return f"destination:{names.get(number, number)}"
        return f"telegram:{number}" if number else "terminal:0"

    connection.create_function("named", 1, named, deterministic=True)
    for table in _TABLES:
        _rebuild(connection, table)
    _rename_in_documents(connection, named)
    _rename_in_notices(connection, named)


def _rebuild(connection: sqlite3.Connection, table: str) -> None:
    """Copies the table into one whose chats are text, since SQLite cannot change a column's type.

    Rows keep their ids, and no id that was used is given out again.
    """
    column = "id" if table == "chats" else "chat"
    sql = "SELECT sql FROM sqlite_master WHERE tbl_name = ? AND sql IS NOT NULL ORDER BY type = 'index'"
    definition, *indexes = (statement for (statement,) in connection.execute(sql, (table,)).fetchall())
    columns = re.sub(rf"\b{column} INTEGER", f"{column} TEXT", definition[definition.index("(") :], count=1)
    connection.execute(f"CREATE TABLE rebuilt {columns}{' WITHOUT ROWID' if table == 'chats' else ''}")
    connection.execute(
        "INSERT INTO sqlite_sequence SELECT 'rebuilt', seq FROM sqlite_sequence WHERE name = ?", (table,)
    )
    names = [name for (name,) in connection.execute("SELECT name FROM pragma_table_info(?)", (table,))]
    values = ", ".join(f"named({name})" if name == column else name for name in names)
    connection.execute(f"INSERT INTO rebuilt SELECT {values} FROM {table}")
    connection.execute(f"DROP TABLE {table}")
    connection.execute(f"ALTER TABLE rebuilt RENAME TO {table}")
    for index in indexes:
        connection.execute(index)


def _rename_in_documents(connection: sqlite3.Connection, named: Renaming) -> None:
    names = (*_KEYED_BY_CHATS, "destinations", "failing_destinations", "reported_gone")
    sql = f"SELECT rowid, name, key, body FROM documents WHERE name IN ({', '.join('?' * len(names))})"
    for row, name, key, body in connection.execute(sql, names).fetchall():
        if name in _KEYED_BY_CHATS:
            key = ",".join(named(chat) for chat in key.split(",") if chat)
        elif name == "reported_gone":
            key, body = "telegram", json.dumps([named(chat) for chat in json.loads(body)])
        else:
            body = json.dumps({named(chat): value for chat, value in json.loads(body).items()})
        connection.execute("UPDATE documents SET key = ?, body = ? WHERE rowid = ?", (key, body, row))


def _rename_in_notices(connection: sqlite3.Connection, named: Renaming) -> None:
    for row, body in connection.execute("SELECT id, body FROM notices").fetchall():
        notice = json.loads(body)
        if notice["kind"] == "delivery_changed":
            for part in ("failing", "given_up", "recovered"):
                notice[part] = [[named(chat), reason] for chat, reason in notice[part]]
        elif notice["kind"] == "rule_broken":
            notice.pop("destination", None)
            if notice.get("chat") is not None:
                notice["chat"] = named(notice["chat"])
        else:
            continue
        connection.execute("UPDATE notices SET body = ? WHERE id = ?", (json.dumps(notice), row))

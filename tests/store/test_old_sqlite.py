"""RHEL 9 has SQLite 3.34, so no statement may use what came later."""

import ast
import re
from pathlib import Path

import pytest

import bot

NEWER = re.compile(
    r"""
    \bRETURNING\b | \bON\ CONFLICT\ DO\ UPDATE\b | \bON\ CONFLICT\b[^;]*\bON\ CONFLICT\b | \bDROP\ COLUMN\b
    | \bMATERIALIZED\b | \)[\s,]*(WITHOUT\ ROWID[\s,]*)?STRICT\b | ->
    | \b(RIGHT|FULL)\ (OUTER\ )?JOIN\b | \bIS\ (NOT\ )?DISTINCT\ FROM\b | \btable_list\b
    | \b(unixepoch|format|timediff|unhex|octet_length|concat|concat_ws|string_agg|if|unistr
        |jsonb\w*|json_pretty|json_error_position|sign|ceil|ceiling|floor|trunc|mod|pow|power|sqrt|exp|ln|log\d*|pi
        |a?(sin|cos|tan)[h2]?|degrees|radians)\(
    """,
    re.VERBOSE | re.IGNORECASE,
)


def strings(path):
    """All but docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = [node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
    return [" ".join(node.value.split()) for node in constants if isinstance(node.value, str)]


def test_no_sql_needs_more_than_sqlite_3_34():
    store = Path(bot.__file__).parent / "store"
    texts = [text for path in store.rglob("*.py") for text in strings(path)]
    assert any("CREATE TABLE" in text for text in texts)
    assert [text for text in texts if NEWER.search(text)] == []


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM t RETURNING 1",
        "INSERT INTO t VALUES (1) ON CONFLICT DO UPDATE SET a = 1",
        "CREATE TABLE t (a INT) STRICT",
        "ALTER TABLE t DROP COLUMN a",
        "SELECT a ->> '$.b' FROM t",
        "SELECT unixepoch()",
        "SELECT floor(a) FROM t",
    ],
)
def test_newer_sql_is_recognised(sql):
    assert NEWER.search(sql)

"""A migration. Release 1.1 stored 「10時までに解除されたら」 as a check that is met while the warning is in force.

Where the text plainly waits for a lifting, the rule becomes one. Otherwise it stays that check, under a name which says
so, since a wrong guess would turn its answers round. The patterns are that release's words.
"""

import json
import re
import sqlite3
import unicodedata
from collections.abc import Iterable
from itertools import count
from typing import Any

from criteria.hazards import Hazard, Level, warning_name

Json = dict[str, Any]

_COLON = re.compile(r"(?<!\d):|:(?!\d\d(?![\d時月]))")
_DEED = re.compile(r"対応「[^「」]+」|(?:規制|体制|配備|通行止め?)[をの]?解除")
_LIFTED = re.compile(r"解除(?!(?:され|になら|し)(?:てい?)?(?:な(?:い|かっ|けれ)|ず)|(?:され|になっ)ても)")
_IF = r"(?:[ただ]ら|なら|ば|ると|とき|場合|際|時に?は|次第|→|⇒|[=-]>)"
_WARNING = re.compile(r"警報|注意報|速報|情報|レベル|竜巻|線状|短時間")
_UP_TO_THE_LIFTING = re.compile(  # more warnings, and the time
    r"(?:大雨|大雪|[暴強]?風雪?|波浪|高潮|氾濫|洪水|土砂(?:災害)?|雷|濃霧|特別|危険|警報|注意報|レベル|以上"
    r"|または|又は|もしくは|および|及び|両方|すべて|全て|出ていて|平日|当日|午前|午後|朝|正午|登校|始業|時点で?|まで"
    r"|[\d一二三四五六七八九十:時分半前・、,()がはのにとかもや ])*"
)
_DOUBT = re.compile(
    r"以降|過ぎ|ごろ|頃|まだ|(?:どちら|どっち|いずれ|何れ|どれ|どこ)か|ひとつ|[1一]つ"
    r"|[時分半\d校業] ?(?:から|より|[~〜\-ー–])|間|でも|ても|(?:場合|とき|時|際)に?も"
)


def convert_lifted_rules(connection: sqlite3.Connection) -> None:
    for (chat,) in connection.execute("SELECT chat FROM own_rules UNION SELECT chat FROM rule_drafts").fetchall():
        rows = connection.execute("SELECT id, name, body FROM own_rules WHERE chat = ? ORDER BY id", (chat,)).fetchall()
        converter = _Converter(name for _, name, _ in rows)
        for rule_id, _, body in rows:
            old = _object_in(body)
            if (new := converter.converted(old)) != old:
                _replace(connection, chat, rule_id, old, new)
        for row, body in connection.execute("SELECT rowid, body FROM rule_drafts WHERE chat = ?", (chat,)).fetchall():
            draft = _object_in(body)
            keys = [key for key in ("rules", "replaced") if isinstance(draft.get(key), list)]
            rules = {key: list(map(converter.converted, draft[key])) for key in keys}
            if draft | rules != draft:
                connection.execute("UPDATE rule_drafts SET body = ? WHERE rowid = ?", (json.dumps(draft | rules), row))


class _Converter:
    """Converts one chat's rules. A rule and its copies behind buttons get the same name."""

    def __init__(self, names: Iterable[str]) -> None:
        self._taken = set(names)
        self._names: dict[tuple[str, str], str] = {}

    def converted(self, rule: Json) -> Json:
        try:
            return self._converted(rule)
        except (KeyError, TypeError, ValueError):  # a damaged rule is reported when it is judged
            return rule

    def _converted(self, rule: Json) -> Json:
        test, condition = rule["test"], _condition_of(rule)
        if not (test and rule["times"] and _LIFTED.search(condition)) or _is_another_step(rule, condition):
            return rule
        parts = test["tests"] if test["kind"] == "either" else [test]
        kinds = {part["kind"] for part in parts}
        if not kinds <= {"warned", "bulletined"}:
            return rule
        if kinds == {"warned"} and _is_plain(condition):
            widened = [part | {"hazards": _with_kin(part["hazards"])} for part in parts]
            inner = test | {"tests": widened} if test["kind"] == "either" else widened[0]
            return rule | {"test": {"kind": "lifted", "test": inner}}
        return rule | {"name": self._free_name(rule["name"], _in_force_name(parts))}

    def _free_name(self, old: str, wanted: str) -> str:
        if (old, wanted) not in self._names:
            names = (wanted if number == 1 else f"{wanted}({number})" for number in count(1))
            self._names[old, wanted] = next(name for name in names if name not in self._taken)
            self._taken.add(self._names[old, wanted])
        return self._names[old, wanted]


def _object_in(body: str) -> Json:
    try:
        return dict(json.loads(body))
    except (TypeError, ValueError):
        return {}


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _condition_of(rule: Json) -> str:
    """Returns the text without the rule's name and without deeds such as 規制解除."""
    text, name = _plain(rule["text"]), _plain(rule["name"])
    _, *named = _COLON.split(text, maxsplit=1)
    return _DEED.sub("", named[0] if named else text.replace(name, "", 1) if "解除" in name else text)


def _is_another_step(rule: Json, condition: str) -> bool:
    """Returns whether the rule is a step of a ladder other than its lifting.

    A ladder's rules share their text. A step was named after its deed only if it was no lifting.
    """
    name = _plain(rule["name"])
    deed = re.sub(r"\(\d+\)$|…$", "", name.split(" ")[-1])
    was_given = _plain(rule["text"]).lstrip("「【").startswith(name)
    follows_a_condition = re.search(rf"(?:{_IF}|で)[はに、 ]*{re.escape(deed)}", condition)
    return not was_given and not _WARNING.search(deed) and follows_a_condition is not None


def _is_plain(condition: str) -> bool:
    """Says whether it begins with a lifting of all its warnings by a time, and names no other after that."""
    warning, lifted = _WARNING.search(condition), _LIFTED.search(condition)
    if warning is None or lifted is None or _WARNING.search(condition, lifted.end()):
        return False
    clause_end = re.compile(rf"{_IF}[でに]?も?|$").search(condition, lifted.end())
    is_doubtful = _DOUBT.search(condition[: clause_end.end()] if clause_end else condition)
    return not is_doubtful and _UP_TO_THE_LIFTING.fullmatch(condition, warning.start(), lifted.start()) is not None


def _with_kin(hazards: list[str]) -> list[str]:
    return list(dict.fromkeys(kin.value for hazard in map(Hazard, hazards) for kin in (hazard, *hazard.kin)))


def _in_force_name(parts: list[Json]) -> str:
    first = parts[0]
    if first["kind"] == "bulletined":
        return "気象防災速報などが発表中"
    level, hazards = Level(first["level"]), [Hazard(hazard) for hazard in first["hazards"]]
    is_one = len(parts) == 1 and all(hazard in hazards[0].kin for hazard in hazards)
    return f"{warning_name(hazards[0], level) if hazards else level.term}{'' if is_one else 'など'}が発表中"


def _replace(connection: sqlite3.Connection, chat: int, rule_id: int, old: Json, new: Json) -> None:
    name, is_lifting = new["name"], new["test"] != old["test"]
    connection.execute("UPDATE own_rules SET name = ?, body = ? WHERE id = ?", (name, json.dumps(new), rule_id))
    if is_lifting:  # or the answer just given would be corrected
        sql = (
            "UPDATE own_rules SET standing = json_remove(standing, '$.reported') WHERE id = ? AND json_valid(standing)"
        )
        connection.execute(sql, (rule_id,))
    else:
        _rename_in_destination(connection, chat, old["name"], name)
    # An answer that is still owed says whether the warning was in force.
    test = old["test"]
    connection.execute(
        "UPDATE rule_events SET body = json_set(body, '$.name', ?) WHERE rule = ? AND untold AND json_valid(body)",
        (_in_force_name(test.get("tests", [test])) if is_lifting else name, rule_id),
    )
    notice = {"kind": "rule_reread", "name": old["name"], "text": old["text"], "renamed": None if is_lifting else name}
    connection.execute(
        "INSERT INTO notices (chat, thread, body, loud, written)"
        " SELECT chat, thread, ?, 1, strftime('%s', 'now') FROM own_rules WHERE id = ?",
        (json.dumps(notice), rule_id),
    )


def _rename_in_destination(connection: sqlite3.Connection, chat: int, old: str, new: str) -> None:
    """Renames the rule in its destination's entry.

    A destination remembers the names that each line of its entry made, and reads the line again if one is gone.
    """
    row = connection.execute("SELECT body FROM documents WHERE name = 'destinations'").fetchone()
    enrolments = _object_in(row[0]) if row else {}
    if lines := enrolments.get(str(chat), {}).get("rules"):
        lines |= {text: [new if name == old else name for name in names] for text, names in lines.items()}
        connection.execute("UPDATE documents SET body = ? WHERE name = 'destinations'", (json.dumps(enrolments),))

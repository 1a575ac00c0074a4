"""A synthetic database that release 1.0 left in the middle of a storm, and the buttons that it had sent."""

import json
import shutil
import zlib

import pytest

from bot.chat.buttons import decode
from bot.library.folder import Scan
from bot.store import Store
from bot.store.packed_rows import pack_rows
from bot.store.sheets import Origin
from criteria.annex import AnnexRow
from criteria.sheet import Sheet
from tests.fakes.channel import on_telegram
from tests.fakes.jma import WAKKANAI
from tests.fakes.telegram import Sent
from tests.stored import FIXTURES, buttons_in, holds, meaning_of, tables_in
from tests.world import MINUTE, START, World

FOLDER = FIXTURES / "format-1-telegram"
UP_TO_DATE, BEHIND, MUTED, REMOVED, NEW = CHATS = -501, -502, -503, -504, -505
STORM, LIFT = "🟥 稚内市 暴風警報【気象庁発表】", "⬜ 稚内市 暴風警報 解除【気象庁発表】"


@pytest.fixture
async def upgraded(tmp_path):
    world = World(tmp_path, START + 24 * MINUTE)
    shutil.copytree(FIXTURES / "format-1/criteria", world.criteria_dir, dirs_exist_ok=True)
    shutil.copy(FOLDER / "kijun.db", tmp_path)
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]}, at=START + 20 * MINUTE)
    world.telegram.gone.add(REMOVED)
    async with world:
        yield world
    assert world.telegram.violations == []


def in_todays_forms(tables):
    scan, digests = Scan(), {}
    for row in tables["sheets"]:
        sheet = Sheet.from_json(row["body"])
        digests[row["digest"]], row["body"] = scan.add(sheet, Origin.OPERATOR, "").digest, sheet.to_json()
    for row in (*tables["sheets"], *tables["holdings"], *tables["served"]):
        row["digest"] = digests[row["digest"]]
    for row in tables["annexes"]:
        row["rows"] = pack_rows([AnnexRow(*fields) for fields in json.loads(zlib.decompress(row["rows"]))])
    for row in tables["documents"]:
        if row["name"] == "sheet_fetched":
            row["body"] = json.dumps([*json.loads(row["body"]), 0], separators=(",", ":"))
        elif row["name"] == "stations":
            row["body"] = json.dumps([[*old[:5], old[5] + "R", *old[6:]] for old in json.loads(row["body"])])


def test_every_row_of_every_table_comes_through_the_migrations(tmp_path):
    shutil.copy(FOLDER / "kijun.db", tmp_path)
    Store(tmp_path).database.close()
    old, new = tables_in(FOLDER / "kijun.db"), tables_in(tmp_path / "kijun.db")
    assert all(old.values())
    new["letters"] = [row | {"text": json.loads(row["body"])["text"]} for row in new["notices"]]
    used = (row for row in new["sqlite_sequence"] if row["seq"])
    new["sqlite_sequence"] = [row | {"name": row["name"].replace("notices", "letters")} for row in used]
    moved = ("confirmations", "feed_cursors", "telegrams_followed_from")  # the timeline has its own tests
    for tables in (old, new):
        tables["documents"] = [row for row in tables["documents"] if row["name"] not in moved]
    for row in old["documents"]:
        if row["name"] == "annex_fetched":  # without its validators, an annex is fetched again
            url, _, at = json.loads(row["body"])
            row["body"] = json.dumps([url, ["", ""], at], separators=(",", ":"))
    for table in ("chats", "subscriptions", "told", "letters"):
        column = "id" if table == "chats" else "chat"
        old[table] = [row | {column: on_telegram(row[column])} for row in old[table]]
    for row in old["documents"]:
        if row["name"] in ("alarmed", "told_of_clock"):
            row["key"] = on_telegram(row["key"])
    in_todays_forms(old)
    for table, rows in old.items():
        kept = [{column: row[column] for column in rows[0]} for row in new[table]]
        assert sorted(kept, key=repr) == sorted(rows, key=repr), table


async def test_each_chat_hears_what_it_was_owed_and_nothing_twice(upgraded):
    await upgraded.poll(times=2)
    heard = {chat: upgraded.unread(chat) for chat in CHATS}
    assert heard[UP_TO_DATE] == heard[MUTED] == heard[REMOVED] == []
    push, letter = heard[BEHIND]
    assert (push.headline, push.thread) == (STORM, 7)
    assert (letter.text.startswith('未送信の "お知らせ"\n2行目'), letter.thread, letter.loud) == (True, 7, True)
    (first,) = heard[NEW]
    assert "暴風警報" in first.text

    upgraded.jma.issue("VPWW58", {WAKKANAI: []})
    await upgraded.poll(times=2)
    heard = {chat: [message.headline for message in upgraded.unread(chat)] for chat in CHATS}
    assert heard == {UP_TO_DATE: [LIFT], BEHIND: [LIFT], NEW: [LIFT], MUTED: [], REMOVED: []}


async def test_a_muted_chat_hears_what_was_kept_from_it(upgraded):
    await upgraded.poll()
    assert STORM in [reply.headline for reply in await upgraded.say("/mute off", MUTED)]


async def test_every_button_means_what_it_did_and_is_answered(upgraded):
    await upgraded.poll()
    for data, meaning in buttons_in(FOLDER):
        assert holds(meaning_of(decode(data, upgraded.app.catalogue.gazetteer)), meaning), data
        sent = Sent(1, UP_TO_DATE, 0, "", buttons={"button": data})
        assert await upgraded.press(sent, "button"), data

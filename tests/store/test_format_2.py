"""Synthetic files as release 1.1 wrote them. Later releases must open them unedited."""

import json
import shutil
from contextlib import closing
from datetime import date
from functools import reduce
from operator import or_

import pytest
from pydantic import TypeAdapter

from bot.app import FEEDS
from bot.chat.buttons import decode
from bot.notices import Notice
from bot.own_rules.findings import RuleEvent
from bot.own_rules.meaning import OwnRule
from bot.own_rules.standing import Standing
from bot.preferences import Preferences
from bot.store import Store
from bot.store.daily_totals import decoded_totals, encoded_totals
from bot.store.own_rules.drafts import Draft
from criteria.days import TOTAL_RAIN
from criteria.reading import read_file
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.telegram import GROUP, Sent
from tests.listed import upgraded_in_a_storm
from tests.stored import FIXTURES, buttons_in, holds, is_read_whole, listing_at, meaning_of, tables_in
from tests.world import MINUTE

ANY_STATUS = reduce(or_, (telling.status_type for feed in FEEDS for telling in feed.tellings))
FOLDER = FIXTURES / "format-2"
WAITING = -600
ON_WORKING_DAYS = ("作業", "重ね")


@pytest.fixture
async def town(tmp_path, hook):
    async with upgraded_in_a_storm(FOLDER, tmp_path, listing_at(hook), after=32 * MINUTE) as world:
        yield world


@pytest.fixture
def migrated(tmp_path):
    shutil.copy(FOLDER / "kijun.db", tmp_path)
    Store(tmp_path).database.close()
    return tables_in(tmp_path / "kijun.db")


def comparable(row):
    """Leaves out the empty columns of a pause, and what makes the rules of `ON_WORKING_DAYS` leave out 祝日."""
    row = {column: value for column, value in row.items() if not (column.startswith("pause_") and value is None)}
    if row.get("name") not in ON_WORKING_DAYS and "ticket" not in row:
        return row
    body = json.loads(row["body"], object_hook=lambda part: {key: part[key] for key in part if key != "holidays"})
    return row | {"body": body, "due": None}


def test_every_chat_gets_a_name_and_keeps_its_rows_and_their_numbering(migrated, tmp_path):
    old = tables_in(FOLDER / "kijun.db")
    (enrolments,) = (json.loads(row["body"]) for row in old["documents"] if row["name"] == "destinations")
    names = {int(number): f"destination:{enrolment['name']}" for number, enrolment in enrolments.items()}
    for table in ("subscriptions", "told", "own_rules", "rule_events", "rule_drafts"):
        renamed = [row | {"chat": names.get(row["chat"], f"telegram:{row['chat']}")} for row in old[table]]
        assert sorted(map(comparable, migrated[table]), key=repr) == sorted(map(comparable, renamed), key=repr)
    numbered = (row | {"seq": row["seq"] + (row["name"] == "notices")} for row in old["sqlite_sequence"])  # of 祝日
    assert all(row in migrated["sqlite_sequence"] for row in numbered)
    assert len(migrated["sqlite_sequence"]) == len({row["name"] for row in migrated["sqlite_sequence"]})
    with closing((store := Store(tmp_path)).database):
        assert store.database.query("PRAGMA foreign_key_check") == []
        store.chats.forget(GROUP_CHAT)
        assert (store.chats.subscriptions(GROUP_CHAT), store.chats.rule_names(GROUP_CHAT)) == ([], [])


@pytest.mark.parametrize(
    ("table", "column", "type_"),
    [
        ("chats", "preferences", Preferences),
        ("states", "status", ANY_STATUS),
        ("changes", "status", ANY_STATUS),
        ("notices", "body", Notice),
        ("own_rules", "body", OwnRule),
        ("own_rules", "standing", Standing),
        ("rule_events", "body", RuleEvent),
        ("rule_drafts", "body", Draft),
    ],
)
def test_every_stored_value_is_read_whole(migrated, table, column, type_):
    rows, adapter = migrated[table], TypeAdapter(type_)
    stored = [row for row in rows if "holidays_left_out" not in row[column]]
    assert len(stored) == len(tables_in(FOLDER / "kijun.db")[table]) > 0
    assert [row for row in rows if not is_read_whole(adapter, row[column])] == []


def test_every_days_totals_are_read_whole_and_written_as_they_were(migrated):
    bodies = [row["totals"] for row in migrated["daily_totals"]]
    assert len(bodies) == len(tables_in(FOLDER / "kijun.db")["daily_totals"]) > 0
    assert [json.loads(encoded_totals(decoded_totals(body))) for body in bodies] == list(map(json.loads, bodies))


def test_a_sheet_that_lacks_a_row_is_read_whole():
    (sheet,) = read_file(FOLDER / "sheet.json")
    stored = json.loads((FOLDER / "sheet.json").read_bytes())
    assert stored["format"] == 2
    assert holds(json.loads(sheet.to_json()), stored)


async def test_the_list_changes_no_rule_and_the_totals_are_there(town):
    stored = [(row["id"], row["name"]) for row in tables_in(FOLDER / "kijun.db")["own_rules"]]
    assert town.app.store.database.query("SELECT id, name FROM own_rules ORDER BY id") == stored
    assert town.destinations.status() == "宛先(メール・Webhook): 2件"
    assert town.app.store.daily_totals.of_day("11121", date(2026, 12, 1)).figures[TOTAL_RAIN].value == 121 * 0.5


async def test_what_was_waiting_is_sent_and_nothing_twice(town, hook):
    (of_holidays,) = await town.poll()
    assert "祝日を含めない" in of_holidays.headline and all(name in of_holidays.text for name in ON_WORKING_DAYS)
    notices = [row for row in tables_in(FOLDER / "kijun.db")["notices"] if row["chat"] == WAITING]
    assert len(town.telegram.to(WAITING)) == len(notices) == 15
    assert not [text for text in hook.texts if "暴風警報" in text]
    assert {address for mail in town.smtp.mails for address in mail.recipients} == {"hanako@town.example"}
    assert any("暴風警報" in mail.text for mail in town.smtp.mails)


async def test_every_button_means_what_it_did_and_is_answered(town):
    await town.poll()
    for data, meaning in buttons_in(FOLDER):
        assert holds(meaning_of(decode(data, town.app.catalogue.gazetteer)), meaning), data
        assert await town.press(Sent(1, GROUP, 0, "", buttons={"button": data}), "button"), data

"""Rules that release 1.1 stored with 平日 as Monday to Friday, 祝日 included."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from bot.own_rules.meaning import Holidays, OnWeekdays
from bot.own_rules.meaning import tests_of as parts_of
from bot.store import Store
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.telegram import GROUP, Sent
from tests.listed import entry, headlines, upgraded_in_a_storm
from tests.stored import FIXTURES
from tests.world import MINUTE

FOLDER = FIXTURES / "format-2-weekdays"
GIVEN = json.loads((FOLDER / "given.json").read_bytes())
FOLLOWING = {"休校", "待機", "本部", "招集", "部活"}
HEADLINE = "⚠️【独自基準】「平日」に祝日を含めないようにしました"


@pytest.fixture
async def town(tmp_path, hook):
    listing = entry("学校", hook, rules=GIVEN["listed"])
    async with upgraded_in_a_storm(FOLDER, tmp_path, listing, after=5 * MINUTE) as world:
        yield world


def without_holidays(store, chat=GROUP_CHAT):
    return {
        held.rule.name
        for held in store.own_rules.of_chat(chat)
        for days in (held.rule, *(test for test in parts_of(held.rule) if isinstance(test, OnWeekdays)))
        if days.holidays is Holidays.LEFT_OUT
    }


def sent_before(name):
    return Sent(1, GROUP, 0, "", buttons=GIVEN["buttons"][name])


async def test_rules_that_say_so_and_their_copies_follow_and_each_thread_hears_once(town):
    assert without_holidays(town.app.store) == FOLLOWING
    assert len(town.app.store.own_rules.of_chat(GROUP_CHAT)) == 9
    told = [(sent.thread, sent.text.splitlines()[1]) for sent in await town.poll(times=2) if sent.headline == HEADLINE]
    assert told == [(None, "対象: 「休校」「待機」「本部」「招集」"), (7, "対象: 「部活」")]
    await town.restart()
    assert await town.poll(times=2) == []


async def test_an_unchanged_list_neither_undoes_it_nor_tells_it_again(town, hook):
    await town.poll()
    await town.restart()
    await town.poll()
    (chat,) = town.app.store.destinations.all()
    assert without_holidays(town.app.store, chat) == {"登校", "日報"}
    assert [headline for headline in headlines(hook) if "独自基準" in headline] == [HEADLINE]
    assert not town.app.store.database.query("SELECT 1 FROM rule_events WHERE chat = ?", chat)


@pytest.mark.parametrize(("name", "label"), [("休校", "登録"), ("巡回", "登録"), ("消した", "元に戻す")])
async def test_a_waiting_draft_follows_and_is_set_by_one_press(town, name, label):
    await town.poll()
    (reply,) = await town.press(sent_before(name), label)
    assert "登録しました" in reply.text
    assert without_holidays(town.app.store) == {*FOLLOWING, name}


async def test_the_buttons_of_an_old_list_still_work(town):
    await town.poll()
    (details,) = await town.press(sent_before("listing"), "詳しく: 給食")
    (deleted,) = await town.press(sent_before("listing"), "削除: 給食")
    assert "次の判定: 6:00" in details.text and "削除しました" in deleted.text


def test_a_damaged_row_costs_no_other(tmp_path):
    shutil.copy(FOLDER / "kijun.db", tmp_path)
    with closing(sqlite3.connect(tmp_path / "kijun.db")) as database, database:
        database.execute("UPDATE own_rules SET body = '{' WHERE name = '休校'")
        database.execute("""UPDATE own_rules SET body = '{"test": 1}' WHERE name = '部活'""")
        database.execute("""UPDATE rule_drafts SET body = '{"rules": [1], "named": 2}'""")
    assert without_holidays(Store(tmp_path)) == FOLLOWING - {"休校", "部活"}

"""Rules that release 1.1 stored as met while the warning that they wait to see lifted is in force."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from bot.store import Store
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.telegram import GROUP, Sent
from tests.features.rules.reading.notation import written_rule
from tests.listed import entry, headlines, upgraded_in_a_storm
from tests.stored import FIXTURES
from tests.world import MINUTE

FOLDER = FIXTURES / "format-2-liftings"
GIVEN = json.loads((FOLDER / "given.json").read_bytes())


@pytest.fixture
async def town(tmp_path, hook):
    async with upgraded_in_a_storm(
        FOLDER, tmp_path, entry("学校", hook, rules=GIVEN["listed"]), after=13 * MINUTE
    ) as world:
        yield world


def meanings(store, chat=GROUP_CHAT):
    return {held.rule.name: written_rule(held.rule).replace("@稚内市", "") for held in store.own_rules.of_chat(chat)}


async def test_a_plain_lifting_becomes_one_and_a_doubtful_one_is_named_for_what_it_checks(town):
    assert meanings(town.app.store) == {
        "通常登校": "04:10 lifted wind/snowstorm:3",
        "午後登校": "10:00 lifted (snowstorm/wind:3 | any:5)",
        "段階": "07:30 09:00 lifted wind/snowstorm:3",
        "暴風警報が発表中": "07:00 10:00 wind/snowstorm:3",
        "暴風警報が発表中(2)": "10:00 wind/snowstorm:3",
        "気象防災速報などが発表中": "07:00 tornado/tornado_sighted",
        "暴風警報が発表中(3)": "07:00 wind/snowstorm:3",
        "除雪": "10:00 snow:3",
        "休校": "10:00 wind/snowstorm:3",
        "規制解除": "06:00 wind/snowstorm:3",
    }


async def test_the_chat_is_told_once_and_an_answer_still_owed_is_true_and_not_corrected(town):
    sent = await town.poll(times=3)
    (owed,) = [push for push in sent if push.text.startswith("📋")]
    assert "暴風警報が発表中 に該当します" in owed.headline
    told = [push.headline.split("「")[1].split("」")[0] for push in sent if push is not owed]
    assert told == ["通常登校", "午後登校", "段階", "登校判断", "遅い解除", "竜巻", "暴風警報"]
    assert "該当します" not in (await town.ask("通常登校の基準に該当してる?")).text
    await town.restart()
    assert await town.poll(times=2) == []


async def test_an_unchanged_list_neither_undoes_it_nor_tells_it_again(town, hook):
    await town.poll()
    await town.restart()
    await town.poll()
    (chat,) = town.app.store.destinations.all()
    assert meanings(town.app.store, chat) == {
        "登校": "10:00 lifted wind/snowstorm:3",
        "暴風警報が発表中": "07:00 10:00 wind/snowstorm:3",
    }
    assert headlines(hook) == [
        "⚠️【独自基準】「登校」の読み方を直しました",
        "⚠️【独自基準】「判断」は登録し直してください",
    ]


@pytest.mark.parametrize(
    ("label", "name", "meaning"),
    [("登録", "段階", "09:00 lifted wind/snowstorm:3"), ("元に戻す", "消した", "08:00 lifted snow:3")],
)
async def test_a_button_sent_before_sets_a_lifting_and_says_so(town, label, name, meaning):
    await town.poll()
    (reply,) = await town.press(Sent(1, GROUP, 0, "", buttons=GIVEN["buttons"]), label)
    assert "解除されたら" in reply.text
    assert meanings(town.app.store)[name] == meaning


def test_a_damaged_row_costs_no_other(tmp_path):
    shutil.copy(FOLDER / "kijun.db", tmp_path)
    with closing(sqlite3.connect(tmp_path / "kijun.db")) as database, database:
        database.execute("UPDATE own_rules SET body = '{' WHERE name = '段階'")
        database.execute("UPDATE own_rules SET standing = '{' WHERE name = '午後登校'")
        database.execute("""UPDATE rule_drafts SET body = '{"rules": [1], "replaced": 2}'""")
    assert meanings(Store(tmp_path))["通常登校"] == "04:10 lifted wind/snowstorm:3"

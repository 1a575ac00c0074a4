"""No slip in the file loses what is stored, at a start or on a reload."""

import pytest

from bot.destinations.listing import read_listing
from bot.features.destinations.handlers.enrolling import enrol

ENTRY = """\
[[destination]]
name = "係"
url = "https://hooks.slack.com/services/T/B/X"
places = ["稚内", "旭川"]
medium_chances = true
rules = [
    "休校: 朝6時に稚内で暴風警報が出ていたら",
    "待機: 稚内で大雪警報",
]
"""


@pytest.fixture
def load(counter, tmp_path):
    counter.jma.tables()

    async def load(text, before=()):
        (tmp_path / "list.toml").write_text(text, encoding="utf-8")
        return await enrol(counter.app.chat_context, read_listing(tmp_path / "list.toml", has_mail=True), before)

    return load


def rows(counter):
    tables = ("chats", "subscriptions", "own_rules", "rule_events")
    return [list(map(tuple, counter.app.store.database.query(f"SELECT * FROM {table}"))) for table in tables]


@pytest.mark.parametrize("is_reload", [False, True])
async def test_a_slip_loses_nothing_and_mending_it_changes_nothing(counter, load, is_reload):
    first = await load(ENTRY)
    stored, before = rows(counter), first.served if is_reload else ()
    for right, slip in (
        ("places", "palces"),
        ("places", "towns"),
        ("places =", "places"),
        ("places =", "市町村 ="),
        ('"旭川"', "1204"),
        (', "旭川"]', ']\nplaces = ["旭川"]'),
        (', "旭川"]', ']\n"旭川"]'),
        ("rules", "kijun"),
        ("true\nrules", "true rules"),
        ("rules", "[rules]\nlist"),
        ("medium_chances", "chuu"),
        ('警報",', "警報,"),
        (ENTRY[ENTRY.index("places") :], "medium_chances = true"),
    ):
        enrolled = await load(ENTRY.replace(right, slip), before)
        assert enrolled.faults, slip
        assert (len(enrolled.served), rows(counter)) == (1, stored), slip
        assert not (await load(ENTRY, before)).faults
        assert rows(counter) == stored, slip


async def test_a_slip_in_one_key_keeps_no_other_from_changing(counter, load):
    await load(ENTRY)
    text = ENTRY.replace(', "旭川"', "").replace('"待機: 稚内で大雪警報",', "") + "memo = 1\nminimun = 2"
    (served,) = (await load(text)).served
    chats = counter.app.store.chats
    assert (len(chats.subscriptions(served.chat)), list(chats.rule_names(served.chat))) == (1, ["休校"])

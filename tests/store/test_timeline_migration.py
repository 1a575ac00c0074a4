"""What the last releases kept in their log and documents becomes the timeline."""

import json
import random
import shutil
from contextlib import closing

import pytest

from bot.feeds.warnings import comparing as issued
from bot.reports import AreaReport, Issuance, Report, Source
from bot.store import FILE_NAME, Store
from bot.store.database import Database
from bot.store.migrations import MIGRATIONS, build_timeline
from bot.store.timeline.spells import Selection
from bot.watch.sight import FOREVER, Unseen
from criteria.hazards import WIND_HAZARDS
from criteria.history import HOUR
from tests.fakes.jma import AREAS, WAKKANAI
from tests.stored import FIXTURES, tables_in
from tests.world import MINUTE, START

TOWN = next(area for area in AREAS if area.code == WAKKANAI)


def before_the_timeline(folder):
    return Database(folder / FILE_NAME, MIGRATIONS[: MIGRATIONS.index(build_timeline)])


@pytest.mark.parametrize("folder", ["format-1", "format-1-telegram", "format-2"])
def test_all_that_was_in_force_or_logged_is_in_it(tmp_path, folder):
    old = tables_in(FIXTURES / folder / FILE_NAME)
    shutil.copy(FIXTURES / folder / FILE_NAME, tmp_path)
    with closing((store := Store(tmp_path)).database):
        everywhere = Selection({row["area"] for row in old["states"]})
        spells, bulletins = store.spells.touching(everywhere), store.spells.bulletins(everywhere)
        in_force = store.states.in_force(everywhere.areas)
    assert in_force
    assert {spell.subject: spell.status.level for spell in spells if spell.ongoing} == {
        subject: status.level for subject, status in in_force.items()
    }
    statuses = [*((spell.subject, spell.status) for spell in spells), *bulletins]
    starts = {(subject.area, subject.key, status.at.timestamp()) for subject, status in statuses}
    rises = [row for row in old["changes"] if row["kind"] in ("issued", "bulletin") and row["reason"] == "rose"]
    assert {(row["area"], row["key"], row["at"]) for row in rises} <= starts


@pytest.mark.parametrize("seed", range(5))
def test_a_log_gives_the_spells_that_were_written_as_it_happened(tmp_path, seed):
    dice, live = random.Random(seed), Store(tmp_path / "live")
    winds = [Issuance(f"{hazard}{level}", hazard, level) for hazard in WIND_HAZARDS for level in hazard.levels]
    for minutes in range(60):
        at, state = START + minutes * MINUTE, AreaReport(tuple(dice.sample(winds, dice.choice([0, 1, 1]))))
        held = {subject.key: status for subject, status in live.states.in_force([WAKKANAI]).items()}
        live.states.record(
            issued.compare(Report("VPWW58", Source.XML, at, at, "台", {WAKKANAI: state}), WAKKANAI, held)
        )
    with closing(before_the_timeline(tmp_path)) as old:
        old.write_many("INSERT INTO changes VALUES (?,?,?,?,?,?,?,?,?)", live.database.query("SELECT * FROM changes"))
        old.write_many("INSERT INTO states VALUES (?,?,?,?,?,?)", live.database.query("SELECT * FROM states"))
    with closing(live.database), closing((migrated := Store(tmp_path)).database):
        spells = live.spells.touching(Selection([WAKKANAI]))
        assert any(spell.after and spell.after.hazard is not spell.status.hazard for spell in spells)
        assert migrated.spells.touching(Selection([WAKKANAI])) == spells


def test_every_time_that_was_doubted_stays_unseen(tmp_path):
    hours = [START + count * HOUR for count in range(10)]
    documents = {
        "coverage": {"began": hours[0], "gaps": [hours[1:3]]},
        "warning_lapses": [{"start": hours[3], "end": hours[4]}, {"start": hours[5], "end": hours[6], "areas": ["1"]}],
        "feed_lapses": [{"start": hours[6], "end": hours[7]}],
        "rivers_confirmed": hours[8],
        "confirmations": {"everywhere": hours[9]},
    }
    with closing(before_the_timeline(tmp_path)) as old:
        rows = [(name, json.dumps(body, default=lambda at: at.isoformat())) for name, body in documents.items()]
        old.write_many("INSERT INTO documents VALUES (?, '', ?)", rows)
        old.query("INSERT INTO reports VALUES (?, 'VPWW58', 0, 'json', '')", WAKKANAI)
    with closing((store := Store(tmp_path)).database):
        sight = store.unseen.sight([WAKKANAI], hours[9] + MINUTE, START)
        assert store.unseen.began(hours[9]) == START
        assert sight.warnings(TOWN).times[1:] == [Unseen(*hours[1:3]), Unseen(*hours[3:5]), Unseen(hours[9], FOREVER)]
        assert sight.rivers().times[1:] == [Unseen(*hours[1:3]), Unseen(*hours[6:8]), Unseen(hours[8], FOREVER)]


def test_the_record_of_the_first_release_begins_at_its_earliest_change(tmp_path):
    earliest = min(row["at"] for row in tables_in(FIXTURES / "format-1" / FILE_NAME)["changes"])
    shutil.copy(FIXTURES / "format-1" / FILE_NAME, tmp_path)
    with closing((store := Store(tmp_path)).database):
        assert store.unseen.began(START + HOUR).timestamp() == earliest

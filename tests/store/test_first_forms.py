"""What release 1.0 stored, and 1.1 left as it was, is in today's forms after the upgrade."""

import json
import shutil
import zlib
from contextlib import closing

import pytest

from bot.library.catalogue import Catalogue
from bot.library.folder import Scan
from bot.library.tables import held_gazetteer
from bot.places.stations import rain_posts
from bot.store import Store
from bot.store.database import Database
from bot.store.migrations import MIGRATIONS, replace_first_forms
from bot.store.packed_rows import unpack_cell, unpack_rows
from bot.store.sheets import Origin
from criteria.reading import read_file
from criteria.sheet import Sheet
from tests.stored import FIXTURES, documents_by_name, holds, is_read_whole, tables_in

RELEASE_1_0 = ["format-1", "format-1-telegram", "format-1-tenths"]


@pytest.fixture
def before(request, tmp_path):
    """The fixture's tables just before the step."""
    shutil.copy(FIXTURES / request.param / "kijun.db", tmp_path)
    Database(tmp_path / "kijun.db", MIGRATIONS[: MIGRATIONS.index(replace_first_forms)]).close()
    return tables_in(tmp_path / "kijun.db")


@pytest.fixture
def store(before, tmp_path):
    with closing((store := Store(tmp_path)).database):
        yield store


@pytest.mark.parametrize("before", [*RELEASE_1_0, "format-2"], indirect=True)
def test_each_sheet_is_stored_as_it_would_be_today_and_all_that_pointed_to_it_still_does(before, store):
    scan = Scan()
    new = {
        row["digest"]: scan.add(Sheet.from_json(row["body"]), Origin.OPERATOR, "").digest for row in before["sheets"]
    }
    assert new and new.keys().isdisjoint(new.values())
    assert dict(store.database.query("SELECT digest, body FROM sheets")) == {
        digest: body for digest, (body, _) in scan.bodies.items()
    }
    assert store.sheets.served() == {row["area"]: new[row["digest"]] for row in before["served"]}
    assert [holding.digest for holding in store.sheets.holdings()] == [new[row["digest"]] for row in before["holdings"]]


@pytest.mark.parametrize("before", ["format-1", "format-2"], indirect=True)
def test_no_sheet_passes_for_revised(store, tmp_path):
    revisions = []
    assert Catalogue(store, tmp_path).publish(revisions.append) == []
    assert revisions == []


def test_an_operators_file_of_format_1_is_written_back_whole_as_format_2():
    path = FIXTURES / "format-1/criteria/own.json"
    (sheet,) = read_file(path)
    stored = json.loads(path.read_bytes())
    assert stored["format"] == 1
    assert holds(json.loads(sheet.to_json()), stored | {"format": 2})


@pytest.mark.parametrize("before", RELEASE_1_0, indirect=True)
def test_every_row_of_an_annex_is_kept_and_found_by_its_cell(before, store):
    assert before["annexes"]
    for annex in before["annexes"]:
        packed = store.sheets.packed_annexes(annex["area"], [annex["number"]])[annex["number"]]
        rows = unpack_rows(packed)
        assert json.loads(json.dumps(rows)) == [[*row[:4], ""] for row in json.loads(zlib.decompress(annex["rows"]))]
        assert all(row in unpack_cell(packed, row.mesh) for row in rows)


@pytest.mark.parametrize("before", RELEASE_1_0, indirect=True)
def test_stations_have_their_rain_gauges(store):
    gazetteer = held_gazetteer(store)
    assert [post.station.name for post in rain_posts(gazetteer, gazetteer.areas["0120400"])] == [
        "江丹別",
        "旭川",
        "瑞穂",
    ]


@pytest.mark.parametrize("before", RELEASE_1_0, indirect=True)
def test_the_note_of_a_download_is_read_whole(store):
    ((body,),) = store.database.query("SELECT body FROM documents WHERE name = 'sheet_fetched'")
    adapter = documents_by_name()["sheet_fetched"].adapter
    assert is_read_whole(adapter, body)
    assert adapter.validate_json(body).reader_edition == 0

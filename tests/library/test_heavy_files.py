"""Files that are many, large or unreadable."""

import json
import subprocess
import zlib
from functools import partial

import pytest

from bot.library.downloads import Downloads
from bot.store.packed_rows import pack_rows, unpack_rows
from bot.worker import Worker, end_idle_children
from criteria.annex import AnnexRow
from criteria.hazards import Hazard
from tests.fakes import sheets
from tests.fakes.jma import SARUFUTSU
from tests.library.heavy import large_annex


@pytest.fixture
def starts(monkeypatch):
    """The child processes started so far."""
    end_idle_children()
    started, popen = [], subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    return started


async def test_a_folder_takes_one_worker_and_none_until_a_file_changes_even_a_bad_one(counter, starts):
    for number in range(60):
        (counter.criteria_dir / f"{number}.txt").write_text(sheets.text(name=f"合成{number}町"), encoding="utf-8")
    bad = counter.criteria_dir / "bad.txt"
    bad.write_text("基準", encoding="utf-8")
    for _ in range(2):
        loaded = await counter.app.on_demand.reload()
        assert [failure.partition(":")[0] for failure in loaded.failures] == ["bad.txt"]
        assert len(starts) == 1
        await counter.app.close()
        end_idle_children()
        counter.open()
    bad.write_text(sheets.text(), encoding="utf-8")
    assert (await counter.app.on_demand.reload()).failures == []
    assert len((await counter.app.catalogue.scan()).holdings) == 61


async def test_a_file_that_timed_out_is_tried_again_only_at_the_next_start(counter, starts, monkeypatch):
    (counter.criteria_dir / "slow.txt").write_text(sheets.text(), encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr("bot.library.folder.Worker", partial(Worker, deadline=0.001))
        assert "slow.txt: 0.001秒以内に" in await counter.ask("/reload")
    assert "slow.txt: 0.001秒以内に" in await counter.ask("/reload")
    assert len(starts) == 1
    counter.app.catalogue.retry_unfinished()
    assert (await counter.app.on_demand.reload()).failures == []


async def test_an_annex_that_cannot_be_read_is_not_fetched_for_every_question(counter):
    counter.jma.office_page(SARUFUTSU, {"odd.csv": sheets.annex("１－１", "コード,格子番号,値", (151100, 1, 2))})
    for _ in range(2):
        assert "odd.csv: 別紙1-1の見出し" in (await counter.app.downloads.annexes([SARUFUTSU]))[0]
    assert len(counter.jma.asked_for("odd.csv")) == 1


async def test_an_annex_that_a_question_could_not_wait_for_is_still_kept_for_every_area(counter):
    codes = [f"01{number:03}00" for number in range(120)]
    counter.jma.office_page(SARUFUTSU, {"a.csv": large_annex(codes, 10)})
    app = counter.app
    await Downloads(app.store, app.clock, app.client, app.catalogue, app.tasks).await_annexes([SARUFUTSU], 0)
    await app.tasks.settle()
    for code in codes:
        ranges = {span.level: (span.low, span.high) for span in counter.app.store.sheets.spans(code, Hazard.RAIN)}
        assert ranges == {5: (30, 38), 4: (20, 26), 3: (12, 16), 2: (7, 7)}


@pytest.mark.parametrize("count", [0, 1, 2500])
def test_packed_rows_are_one_compressed_json_array_as_in_older_databases(count):
    rows = [AnnexRow(str(mesh), '川["]', "", ((3, "流域雨量指数", mesh / 2),)) for mesh in range(count)]
    assert json.loads(zlib.decompress(pack_rows(rows))) == json.loads(json.dumps(rows))
    assert unpack_rows(zlib.compress(json.dumps(rows).encode())) == unpack_rows(pack_rows(rows)) == rows

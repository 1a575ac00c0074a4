from datetime import timedelta

import pytest

from bot.store.database import Database
from bot.store.errors import StoreError
from bot.store.migrations import MIGRATIONS
from tests.fakes.jma import WAKKANAI


def test_a_later_migration_is_applied_once_and_a_failed_one_not_at_all(tmp_path):
    path = tmp_path / "kijun.db"
    Database(path).close()
    with pytest.raises(Exception, match="no such table"):
        Database(path, (*MIGRATIONS, "CREATE TABLE later (x); DROP TABLE absent"))
    for _ in range(2):
        database = Database(path, (*MIGRATIONS, "CREATE TABLE later (x); INSERT INTO later VALUES (1)"))
        assert database.query("SELECT x FROM later") == [(1,)]
        database.close()
    with pytest.raises(StoreError, match="written by a newer kijun"):
        Database(path)


async def test_a_full_disk_stops_the_bot_with_a_clear_error_and_loses_nothing(counter):
    await counter.ask("/subscribe 稚内")
    database = counter.app.store.database
    database.query(f"PRAGMA max_page_count = {database.value('PRAGMA page_count')}")
    counter.clock.advance(timedelta(minutes=1))
    counter.jma.issue("VPWW58", {WAKKANAI: ["05"], **{f"01{n:05}": ["05"] for n in range(30000, 30100)}})
    counter.app.poller.start_cycle()
    await counter.app.tasks.settle()
    assert "the disk is full" in str(counter.app.tasks.fatal)
    await counter.app.close()
    counter.open()
    assert "🟥 稚内市 暴風警報" in await counter.poll()


async def test_history_and_readings_are_pruned_but_not_what_is_in_force(counter):
    await counter.ask("/subscribe 稚内")
    counter.jma.issue("VPWW61", {WAKKANAI: ["22"]})
    await counter.poll()
    database = counter.app.store.database
    counts = "SELECT (SELECT count(*) FROM changes WHERE kind = 'issued'), (SELECT count(*) FROM readings)"
    assert all(database.query(counts)[0])
    counter.clock.advance(timedelta(days=401))
    await counter.poll()
    assert database.query(counts) == [(0, 0)]
    assert "なだれ注意報" in await counter.ask("/subscribe 稚内")


def test_commits_wait_for_the_disk_again_after_an_unsynced_one_even_if_it_failed(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.store.database.SYNCHRONOUS", "FULL")
    database = Database(tmp_path / "kijun.db", ("CREATE TABLE numbers (x)",))
    full = database.value("PRAGMA synchronous")
    with database.unsynced_transaction():
        assert 0 < database.value("PRAGMA synchronous") < full
        database.query("INSERT INTO numbers VALUES (1)")
    with pytest.raises(ZeroDivisionError), database.unsynced_transaction():
        database.query("INSERT INTO numbers VALUES (?)", 2 / len(database.query("DELETE FROM numbers")))
    assert (database.value("PRAGMA synchronous"), database.query("SELECT x FROM numbers")) == (full, [(1,)])
    database.close()


def test_a_database_that_never_waits_for_the_disk_does_not_begin_to_with_an_unsynced_commit(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.store.database.SYNCHRONOUS", "FULL")
    database = Database(tmp_path / "kijun.db", ("CREATE TABLE numbers (x)",))
    database.query("PRAGMA synchronous = OFF")  # as the demo does
    with database.unsynced_transaction():
        assert database.value("PRAGMA synchronous") == 0
    assert database.value("PRAGMA synchronous") == 0
    database.close()


def test_a_nested_transaction_that_fails_is_rolled_back_alone(tmp_path):
    database = Database(tmp_path / "kijun.db", ("CREATE TABLE numbers (x)",))
    with database.transaction():
        database.query("INSERT INTO numbers VALUES (1)")
        for nested in (database.transaction, database.unsynced_transaction):
            with pytest.raises(ZeroDivisionError), nested():
                database.write_many("INSERT INTO numbers VALUES (?)", [(2,), (3,)])
                raise ZeroDivisionError
        database.write_many("INSERT INTO numbers VALUES (?)", [(4,)])
    assert database.query("SELECT x FROM numbers") == [(1,), (4,)]
    database.close()


def test_a_migration_first_keeps_a_private_copy_and_says_where(tmp_path, caplog):
    first = "CREATE TABLE numbers (x); INSERT INTO numbers VALUES (1)"
    Database(tmp_path / "kijun.db", (first,)).close()
    assert [path.name for path in tmp_path.iterdir()] == ["kijun.db"]
    Database(tmp_path / "kijun.db", (first, "DELETE FROM numbers")).close()
    kept = tmp_path / "kijun-format-1.db"
    assert (str(kept) in caplog.text, kept.stat().st_mode & 0o077) == (True, 0)
    old_release = Database(kept, (first,))
    assert old_release.query("SELECT x FROM numbers") == [(1,)]
    old_release.close()


async def test_a_read_off_the_loop_neither_sees_nor_holds_up_a_write(tmp_path):
    database = Database(tmp_path / "kijun.db", ("CREATE TABLE numbers (x)",))
    database.query("BEGIN IMMEDIATE")
    database.query("INSERT INTO numbers VALUES (1)")
    assert await database.off_loop(lambda: database.query("SELECT x FROM numbers")) == []
    database.query("COMMIT")
    assert await database.off_loop(lambda: database.query("SELECT x FROM numbers")) == [(1,)]
    database.close()

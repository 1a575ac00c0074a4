"""The worker, with real child processes."""

import asyncio
import os
import sys
import time
from pathlib import Path

import pytest

from bot.worker import Worker, WorkerError, end_idle_children
from tests.process import environment
from tests.world import until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")


@pytest.fixture(autouse=True)
def no_child_from_an_earlier_test():
    end_idle_children()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


async def test_jobs_share_one_child_of_lower_priority_that_has_no_secrets(monkeypatch):
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", "1:secret")
    worker = Worker()
    first = await worker.run(os.getpid, name="a")
    assert await worker.run(os.getenv, "TELEGRAM_BOT_TOKEN", name="a") is None
    assert await worker.run(os.nice, 0, name="a") == min(os.nice(0) + 5, 19)
    assert await worker.run(os.write, 1, b"noise", name="a") == 5
    assert await worker.run(os.getpid, name="a") == first != os.getpid()


async def test_an_idle_child_serves_another_worker_only_on_the_same_terms():
    child = await Worker().run(os.getpid, name="a")
    assert await Worker().run(os.getpid, name="a") == child
    assert await Worker(memory=900_000_000).run(os.getpid, name="a") != child


async def test_an_idle_child_ends(monkeypatch):
    monkeypatch.setattr("bot.worker._IDLE_SECONDS", 0)
    worker = Worker()
    child = await worker.run(os.getpid, name="a")
    await until(lambda: not is_running(child))


async def test_an_expected_error_is_raised_as_it_is():
    with pytest.raises(ValueError, match="invalid literal"):
        await Worker(ValueError).run(int, "x", name="a")


@pytest.mark.parametrize(
    ("job", "reason"),
    [((os.abort,), "異常終了"), ((int, "x"), "異常終了"), ((bytearray, 2_000_000_000), "メモリが上限")],
)
async def test_a_failure_names_the_file_and_the_next_job_is_done(job, reason):
    worker = Worker()
    with pytest.raises(WorkerError, match=f"^表.pdf: .*{reason}"):
        await worker.run(*job, name="表.pdf")
    assert await worker.run(abs, -1, name="a") == 1


async def test_a_job_has_a_deadline():
    with pytest.raises(WorkerError, match=r"表\.pdf: 0\.2秒以内に"):
        await Worker(deadline=0.2).run(time.sleep, 100, name="表.pdf")


async def test_cancelling_a_job_kills_the_child():
    worker = Worker()
    child = await worker.run(os.getpid, name="a")
    job = asyncio.create_task(worker.run(time.sleep, 100, name="a"))
    await asyncio.sleep(0)
    job.cancel()
    await until(lambda: not is_running(child), seconds=3)


async def test_a_busy_child_does_not_outlive_a_killed_parent(tmp_path):
    script = """
import asyncio, os, time
from bot.worker import Worker
async def main():
    worker = Worker()
    child = await worker.run(os.getpid, name="a")
    asyncio.get_running_loop().call_later(0.1, lambda: print(child, flush=True))
    await worker.run(time.sleep, 100, name="a")
asyncio.run(main())
"""
    parent = await asyncio.create_subprocess_exec(
        sys.executable, "-c", script, env=environment(tmp_path), stdout=asyncio.subprocess.PIPE
    )
    child = int(await parent.stdout.readline())
    assert is_running(child)
    parent.kill()
    await parent.wait()
    await until(lambda: not is_running(child))

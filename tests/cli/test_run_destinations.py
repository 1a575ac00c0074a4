"""`kijun run` with destinations, as a real process."""

import asyncio
import contextlib
import os
import signal
import subprocess
import sys

import pytest

from bot.clock import Clock
from tests.fakes.jma import WAKKANAI, FakeJma
from tests.fakes.smtp import FakeSmtp
from tests.fakes.telegram import FakeTelegram
from tests.fakes.webhooks import SECRET, FakeWebhook
from tests.listed import entry, headlines, write_list
from tests.process import environment, in_new_interpreter, kijun, running
from tests.world import until

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="needs POSIX signals")

PASSWORD = "synthetic-mail-password"
FAST = {"KIJUN_POLL_SECONDS": "0.3"}


@pytest.fixture
async def jma():
    async with FakeJma(Clock()) as server:
        yield server


@contextlib.asynccontextmanager
async def without_input(folder, **settings):
    """Its input is closed, not merely empty. All that it writes goes to `log`."""
    with (folder / "log").open("ab") as log:
        command = ("sh", "-c", 'exec "$0" -m bot run <&-', sys.executable)
        variables = environment(folder, **settings)
        process = await asyncio.create_subprocess_exec(*command, cwd=folder, env=variables, stdout=log, stderr=log)
    try:
        yield process
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


def has(hook, words):
    return any(words in text for text in hook.texts)


async def test_sighup_kill_9_and_a_restart_lose_nothing_and_leak_nothing(tmp_path, jma, slack):
    data, log = tmp_path / "data", tmp_path / "log"
    write_list(data, entry("防災係", slack, url=f"ftp://{SECRET}"))
    async with FakeSmtp("starttls", login=("bot", PASSWORD)) as smtp, FakeWebhook("teams") as dead:
        settings = {"jma": jma, **FAST, **smtp.environment(tmp_path)}
        smtp.replies["left@town.example"], dead.dead = "550 5.1.1 No such user", True
        async with without_input(tmp_path, **settings) as process:
            await until(lambda: b"no destination can be served" in log.read_bytes())
            mailing = entry("当番", to=["duty@town.example", "left@town.example"], places=[], operator=True)
            write_list(data, entry("防災係", slack), mailing, entry("学校", dead), entry("名前だけ"))
            (data / "criteria" / "broken.txt").write_text("?")
            process.send_signal(signal.SIGHUP)
            for words in ("名前だけ", "「学校」", "2番目"):
                await until(lambda words=words: any(words in mail.text for mail in smtp.mails))
            await until(lambda: slack.texts and b"broken.txt" in log.read_bytes())
            slack.hanging = True
            jma.issue("VPWW58", {WAKKANAI: ["05"]})
            await until(lambda: has(slack, "暴風警報"))
        slack.hanging, slack.texts = False, []
        async with without_input(tmp_path, **settings) as process:
            await until(lambda: has(slack, "暴風警報"))
            process.terminate()
            assert await process.wait() == 0
    said = log.read_text(encoding="utf-8")
    assert all(words in said for words in ("INFO", "broken.txt", "destination '学校'", "stopped"))
    assert "Traceback" not in said
    written = [log, *(path for path in data.iterdir() if path.is_file() and path.suffix != ".toml")]
    assert len(written) > 1
    for secret in (SECRET, PASSWORD, "duty@", "left@"):
        assert [path.name for path in written if secret.encode() in path.read_bytes()] == []


async def test_a_pipe_is_still_a_chat_and_neither_its_end_nor_a_lost_reader_ends_the_run(tmp_path, jma, slack):
    write_list(tmp_path / "data", entry("防災係", slack, operator=True))
    reading, writing = os.pipe()
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "bot", "run"),
        cwd=tmp_path,
        env=environment(tmp_path, jma, **FAST),
        stdin=subprocess.PIPE,
        stdout=writing,
        stderr=subprocess.PIPE,
    )
    os.close(writing)
    try:
        process.stdin.write("稚内の強風注意報の基準は?\n".encode())
        with os.fdopen(reading, encoding="utf-8") as output:
            assert await asyncio.to_thread(any, ("13m/s" in line for line in output))
        process.stdin.write(b"/status\n")
        process.stdin.close()
        await until(lambda: slack.texts)
        jma.issue("VPWW58", {WAKKANAI: ["05"]})
        await until(lambda: has(slack, "暴風警報"))
    finally:
        process.send_signal(signal.SIGINT)
        _, log = await process.communicate()
    assert (process.returncode, b"Traceback" in log) == (0, False)


async def test_a_background_job_is_not_stopped_by_its_terminal(tmp_path, jma, slack):
    write_list(tmp_path / "data", entry("防災係", slack))
    keyboard, terminal = os.openpty()
    job = f'exec <>{os.ttyname(terminal)} >&0 2>&0; set -m; "$0" -m bot run & echo $! > pid; wait'
    variables = environment(tmp_path, jma, **FAST)
    shell = await asyncio.create_subprocess_exec(
        "bash", "-c", job, sys.executable, cwd=tmp_path, env=variables, start_new_session=True
    )
    try:
        await until(lambda: slack.texts)
        jma.issue("VPWW58", {WAKKANAI: ["05"]})
        await until(lambda: has(slack, "暴風警報"))
    finally:
        os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
        await shell.wait()
        os.close(keyboard)
        os.close(terminal)


async def test_a_refused_token_is_told_to_an_operator_destination_and_stops_only_the_heartbeat(tmp_path, jma, slack):
    write_list(tmp_path / "data", entry("防災係", slack, operator=True))
    async with FakeTelegram(Clock()) as telegram:
        settings = {"TELEGRAM_BOT_TOKEN": "99:wrong", "KIJUN_HEARTBEAT_URL": f"{jma.url}/beat"}
        async with running(tmp_path, "run", jma=jma, telegram=telegram, **settings) as process:
            await until(lambda: has(slack, "トークンを受け付けません"))
            jma.requests.clear()
            jma.issue("VPWW58", {WAKKANAI: ["05"]})
            await until(lambda: has(slack, "暴風警報"))
            process.terminate()
            status, _, log = await process.ended()
    assert (status, log.count("Telegram rejected")) == (0, 1)
    assert jma.requests
    assert not [request for request in jma.requests if request.path == "/beat"]


@pytest.fixture
def without_nohup():
    """A process inherits an ignored signal, as when the tests are run under nohup."""
    inherited = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    yield
    signal.signal(signal.SIGHUP, inherited)


async def test_with_neither_token_nor_destinations_a_hang_up_ends_the_run(tmp_path, without_nohup):
    async with in_new_interpreter(tmp_path, "run") as process:
        await process.stdout.readline()
        process.send_signal(signal.SIGHUP)
        assert await process.wait() == -signal.SIGHUP


async def test_a_question_sends_nothing_to_a_destination(tmp_path, jma, slack):
    write_list(tmp_path / "data", entry("防災係", slack))
    slack.failing = 503
    jma.issue("VPWW58", {WAKKANAI: ["05"]})
    async with running(tmp_path, "run", jma=jma, **FAST):
        await until(lambda: slack.requests)
    slack.failing = None
    _, answer, _ = await kijun(tmp_path, "ask", "稚内はいまどう?", jma=jma)
    assert ("暴風警報" in answer, headlines(slack)) == (True, [])
    async with running(tmp_path, "run", jma=jma, **FAST):
        await until(lambda: has(slack, "暴風警報"))

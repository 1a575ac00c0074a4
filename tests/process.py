"""The real `kijun` command in a process of its own, with every address on loopback.

Loading the code takes longer than most commands, so `kijun` and `running` fork from a process that has loaded it.
A test of how Python starts or ends, or of its pipes, uses `in_new_interpreter`.
"""

import asyncio
import contextlib
import multiprocessing
import os
import re
import sys
import tempfile
import time
from pathlib import Path

from bot.cli import main
from tests.fakes.telegram import OPERATOR, TOKEN

NOWHERE = "http://127.0.0.1:9"
SETTING = re.compile(r"(KIJUN|TELEGRAM|SSL_CERT)_.*|.*_PROXY", re.IGNORECASE)
PATIENCE_SECONDS = 120

FORK_SERVER = multiprocessing.get_context("forkserver")
FORK_SERVER.set_forkserver_preload([__name__])


def environment(folder, jma=None, telegram=None, **more):
    inherited = {name: value for name, value in os.environ.items() if not SETTING.fullmatch(name)}
    own = {
        "PYTHONPATH": str(Path(__file__).parents[1]),
        "KIJUN_DATA_DIR": str(folder / "data"),
        "KIJUN_JMA_URL": jma.url if jma else NOWHERE,
        "KIJUN_JMA_DATA_URL": jma.url if jma else NOWHERE,
        "KIJUN_TELEGRAM_URL": telegram.url if telegram else NOWHERE,
    }
    bot = (
        {"TELEGRAM_BOT_TOKEN": TOKEN, "KIJUN_ADMIN_IDS": str(OPERATOR), "KIJUN_POLL_SECONDS": "0.3"} if telegram else {}
    )
    return inherited | own | bot | more


class Command(FORK_SERVER.Process):
    """Its input, output and errors are files in the folder `streams`."""

    def __init__(self, folder, arguments, variables, streams):
        super().__init__()
        self.folder, self.arguments, self.variables, self.streams = folder, arguments, variables, streams

    def run(self):
        os.chdir(self.folder)
        os.environ.clear()
        os.environ.update(self.variables)
        time.tzset()
        sys.stdin = (self.streams / "input").open()
        for name, stream in (("output", sys.stdout), ("errors", sys.stderr)):
            os.dup2(os.open(self.streams / name, os.O_WRONLY), stream.fileno())
        sys.exit(main(self.arguments))

    @property
    def output(self):
        return (self.streams / "output").read_text(encoding="utf-8")

    @property
    def errors(self):
        return (self.streams / "errors").read_text(encoding="utf-8")

    async def ended(self):
        """Returns the exit status, the output and the errors."""
        await asyncio.to_thread(self.join, PATIENCE_SECONDS)
        assert not self.is_alive()
        return self.exitcode, self.output, self.errors


@contextlib.asynccontextmanager
async def running(folder, *arguments, typed="", **settings):
    with tempfile.TemporaryDirectory() as streams:
        for name, text in {"input": typed, "output": "", "errors": ""}.items():
            Path(streams, name).write_text(text, encoding="utf-8")
        command = Command(folder, list(map(str, arguments)), environment(folder, **settings), Path(streams))
        command.start()
        try:
            yield command
        finally:
            command.kill()
            command.join()


async def kijun(folder, *arguments, **settings):
    async with running(folder, *arguments, **settings) as command:
        return await command.ended()


@contextlib.asynccontextmanager
async def in_new_interpreter(folder, *arguments, **settings):
    pipe = asyncio.subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        sys.executable,
        "-m",
        "bot",
        *map(str, arguments),
        cwd=folder,
        env=environment(folder, **settings),
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
    )
    try:
        yield process
    finally:
        if process.returncode is None:
            process.kill()
            await process.communicate()


async def ended(process, typed=""):
    """Returns the exit status, the output and the errors."""
    output, errors = await asyncio.wait_for(process.communicate(typed.encode()), PATIENCE_SECONDS)
    return process.returncode, output.decode(), errors.decode()

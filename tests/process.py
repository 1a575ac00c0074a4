"""The real `kijun` command in a process of its own, with every address on loopback."""

import asyncio
import contextlib
import os
import re
import sys
from pathlib import Path

from tests.fakes.telegram import OPERATOR, TOKEN

NOWHERE = "http://127.0.0.1:9"
SETTING = re.compile(r"(KIJUN|TELEGRAM|SSL_CERT)_.*|.*_PROXY", re.IGNORECASE)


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


@contextlib.asynccontextmanager
async def running(folder, *arguments, **settings):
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
    """The exit status, the output and the errors."""
    output, errors = await asyncio.wait_for(process.communicate(typed.encode()), 120)
    return process.returncode, output.decode(), errors.decode()


async def kijun(folder, *arguments, typed="", **settings):
    async with running(folder, *arguments, **settings) as process:
        return await ended(process, typed)

"""`kijun ask`."""

import contextlib
import sys
from dataclasses import replace

from bot.app import LazyApp
from bot.channels.terminal import Terminal
from bot.chat.commands import command_in
from bot.chat.incoming import Heard
from bot.settings import Settings


async def ask(settings: Settings, question: str) -> int:
    terminal = Terminal(settings.data_dir, interactive=False)
    app = LazyApp(settings, terminal)
    try:
        await _read_folder(app)
        await app.conversation.hear(replace(terminal.asker, can_press=False), Heard(_as_command(question)))
    finally:
        await app.close()
    return 0


def _as_command(question: str) -> str:
    command = command_in(question)
    return question if command and command.name in ("rule", "rules") else f"/kijun {question.removeprefix('/kijun')}"


async def _read_folder(app: LazyApp) -> None:
    """While the bot runs, the chat's answer changes only on /reload, and so does this one."""
    scan = await app.catalogue.scan()
    for failure in scan.failures:
        print(f"kijun: {failure}", file=sys.stderr)
    if app.catalogue.differs_from(scan):
        from bot.instance import AlreadyRunning, sole_instance

        with contextlib.suppress(AlreadyRunning), sole_instance(app.settings.data_dir):
            app.catalogue.keep(scan)

"""`kijun ask`."""

import contextlib
import sys
from dataclasses import replace

from bot.app import App
from bot.channels.terminal import Terminal
from bot.chat.incoming import Heard
from bot.instance import AlreadyRunning, sole_instance
from bot.settings import Settings


async def ask(settings: Settings, question: str) -> int:
    terminal = Terminal(settings.data_dir, interactive=False)
    app = App(settings, terminal)
    try:
        await _read_folder(app)
        await app.conversation.hear(replace(terminal.asker, can_press=False), Heard(_as_command(app, question)))
    finally:
        await app.close()
    return 0


def _as_command(app: App, question: str) -> str:
    typed = app.conversation.command_in(question)
    is_about_rules = typed and typed.command.name in ("rule", "rules")
    return question if is_about_rules else f"/kijun {question.removeprefix('/kijun')}"


async def _read_folder(app: App) -> None:
    """Takes in the operator's sheets, unless the bot is running, whose answers change only on /reload."""
    scan = await app.catalogue.scan()
    for failure in scan.failures:
        print(f"kijun: {failure}", file=sys.stderr)
    if app.catalogue.differs_from(scan):
        with contextlib.suppress(AlreadyRunning), sole_instance(app.settings.data_dir):
            app.catalogue.keep(scan)

"""The `kijun` command."""

import argparse
import asyncio
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from bot import __version__
from bot.cli.ask import ask
from bot.cli.backup import backup
from bot.cli.check import check
from bot.cli.doctor import doctor
from bot.cli.drill import drill
from bot.cli.errors import CommandError
from bot.cli.sync import sync
from bot.cli.upgrade import upgrade_if_alone
from bot.demo import play
from bot.instance import AlreadyRunning
from bot.logs import keep_secret, redact, start_logging
from bot.network import check_network_settings
from bot.service import serve
from bot.settings import Settings, SettingsError, load_settings
from bot.store.errors import StoreError


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):  # whatever the server's locale
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(arguments)
    start_logging(logging.ERROR, None)
    try:
        return _run(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if isinstance(error, OSError):
            print(f"kijun: cannot use {error.filename or 'a file'}: {error.strerror or error}", file=sys.stderr)
        elif isinstance(error, SettingsError | StoreError | AlreadyRunning | CommandError):
            print(redact(f"kijun: {error}"), file=sys.stderr)
        else:
            logging.getLogger(__name__).exception("unexpected error")  # the log, unlike a traceback, hides the token
        return 2 if isinstance(error, SettingsError) else 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="kijun", description="Answers and watches JMA's weather warning criteria.")
    parser.add_argument("--version", action="version", version=f"kijun {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser("run", help="run the bot: on Telegram or in this terminal, and for any destinations")
    ask = commands.add_parser("ask", help="print the answer that the chat would get")
    ask.add_argument("question", nargs="+", type=_text, metavar="QUESTION")
    demo = commands.add_parser("demo", help="play a made-up winter storm and a summer downpour, offline")
    demo.add_argument("--picture", type=Path, metavar="FILE", help="where to save its picture (PNG)")
    check = commands.add_parser("check", help="read criteria sheets and report what was understood")
    check.add_argument("files", nargs="+", type=Path, metavar="FILE")
    sync = commands.add_parser("sync", help="download sheets and annexes from JMA")
    sync.add_argument("places", nargs="*", type=_text, metavar="PLACE", help="towns or prefectures; all Japan if none")
    commands.add_parser("doctor", help="try the token, JMA's endpoints, the destinations' file and the mail server")
    drill = commands.add_parser("drill", help="send a 訓練 to the destinations, also while the bot runs")
    drill.add_argument("names", nargs="*", type=_text, metavar="NAME", help="destinations; all of them if none")
    backup = commands.add_parser("backup", help="copy the database, also while the bot runs")
    backup.add_argument("file", type=Path, metavar="FILE")
    return parser


def _text(argument: str) -> str:
    """Returns the argument as text. Under a C locale, UTF-8 arguments arrive undecoded."""
    try:
        return os.fsencode(argument).decode()
    except UnicodeError:
        return argument


def _run(options: argparse.Namespace) -> int:
    """Runs the command, and returns its exit status."""
    match options.command:
        case "demo":
            asyncio.run(play(options.picture))
            return 0
        case "run":
            asyncio.run(serve(_settings(needs_network=True, is_the_bot=True)))
            return 0
        case "ask":
            return asyncio.run(ask(_upgraded(_settings()), " ".join(options.question)))
        case "check":
            return check(_upgraded(_settings()), options.files)
        case "sync":
            return asyncio.run(sync(_upgraded(_settings(needs_network=True)), options.places))
        case "doctor":
            return asyncio.run(doctor(_settings(needs_network=True)))
        case "drill":
            return asyncio.run(drill(_settings(needs_network=True), options.names))
        case _:
            return backup(_settings(), options.file)


def _settings(*, needs_network: bool = False, is_the_bot: bool = False) -> Settings:
    """Loads the settings, and sets the log and the network up by them."""
    settings = load_settings()
    start_logging(logging.INFO if is_the_bot and settings.token else logging.ERROR, settings.token)
    keep_secret(settings.heartbeat_url)
    settings.export_network_variables()
    if needs_network:
        check_network_settings()
    return settings


def _upgraded(settings: Settings) -> Settings:
    """Returns the settings once their database is up to date, for a command that may run beside the bot."""
    upgrade_if_alone(settings.data_dir)
    return settings

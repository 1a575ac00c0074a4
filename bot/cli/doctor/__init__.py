"""`kijun doctor`: tries each part with the code that the bot uses. It stores nothing, and sends no message."""

import asyncio
from pathlib import Path

from bot.app import FEEDS
from bot.cli.doctor.destinations import check_entries
from bot.cli.doctor.jma import Trial, jma_checks
from bot.cli.doctor.mail import check_mail_server
from bot.cli.doctor.network import routes, trusted
from bot.cli.doctor.token import try_token
from bot.cli.results import CheckResult, Printer
from bot.destinations.listing import listing_for
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.network.causes import advice_on
from bot.settings import Settings, SettingsError
from bot.store import FILE_NAME, files
from bot.store.errors import StoreError
from bot.store.migrations import MIGRATIONS
from criteria.sheet import SheetError


async def doctor(settings: Settings) -> int:
    client, listing, printer = JmaClient(settings.jma_url, settings.jma_data_url), listing_for(settings), Printer()
    checks = {"Telegram token": lambda: try_token(settings, bool(listing.destinations)), **jma_checks(client, FEEDS)}
    if (database := settings.data_dir / FILE_NAME).exists():
        checks["database"] = lambda: asyncio.to_thread(_check_database, database)
    attempts = [asyncio.create_task(_attempt(name, check)) for name, check in checks.items()]
    if settings.smtp and settings.mail_from:
        attempts.append(asyncio.create_task(check_mail_server(settings.smtp, settings.mail_from)))
    try:
        for attempt in attempts:
            printer.show(await attempt)
        for finding in await check_entries(settings, listing):
            printer.show(finding)
    finally:
        await client.close()
    print(f"     route: {routes(settings)}")
    print(f"     trust: {trusted()}")
    print(f"{printer.failed} of {printer.shown} checks failed" if printer.failed else "all is as kijun expects")
    return 1 if printer.failed else 0


def _check_database(path: Path) -> str:
    version = files.format_of(path)
    files.check_whole(path)
    if version > len(MIGRATIONS):
        raise StoreError(f"{path} was written by a newer kijun")
    return f"{path} is sound" + ("; the next start keeps a copy and upgrades it" if version < len(MIGRATIONS) else "")


async def _attempt(name: str, check: Trial) -> CheckResult:
    try:
        return CheckResult(True, name, await check())
    except (JmaError, SheetError, SettingsError, StoreError, ConnectionError) as error:
        return CheckResult(False, name, str(error), advice_on(str(error)))

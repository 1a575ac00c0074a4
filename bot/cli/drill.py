"""`kijun drill`: sends a 訓練 as a push would go. It takes no lock and writes nothing, so the bot may be running."""

import asyncio
import logging
import unicodedata
from collections.abc import Sequence

from bot.channels.sender import Sender
from bot.channels.senders import Senders
from bot.channels.webhooks.exchange import DEADLINE_SECONDS
from bot.cli.entries import kind_of, read_entries
from bot.cli.errors import CommandError
from bot.cli.results import CheckResult, Printer
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message
from bot.destinations.destination import Destination, Dialect, Webhook
from bot.destinations.english import describe
from bot.destinations.listing import Listing, listing_for
from bot.features.operators.wording import drill as wording
from bot.library.tables import peek_gazetteer
from bot.settings import Settings
from bot.store import FILE_NAME

logger = logging.getLogger(__name__)

_LONGEST_WAIT_SECONDS = 30
_MOST_WAITS = 2


async def drill(settings: Settings, names: Sequence[str]) -> int:
    listing, clock, printer = listing_for(settings), Clock(), Printer()
    if not (listing.destinations or listing.faults):
        raise CommandError(f"there are no destinations; list them in {settings.destinations_file}")
    if names:
        listing = _only(listing, [unicodedata.normalize("NFC", name).strip() for name in names])

    entries = read_entries(listing, peek_gazetteer(settings.data_dir / FILE_NAME))
    for fault in (*listing.faults, *(fault for entry in entries for fault in entry.faults)):
        printer.show(CheckResult(False, settings.destinations_file.name, describe(fault)))

    senders = Senders(settings, clock, webhook_timeout=DEADLINE_SECONDS)
    try:
        sends = [asyncio.create_task(_try(destination, senders, clock)) for destination in listing.destinations]
        for send in asyncio.as_completed(sends):
            printer.show(await send)
    finally:
        await senders.close()
    return 1 if printer.failed else 0


def _only(listing: Listing, names: Sequence[str]) -> Listing:
    """Returns the listing of these names alone.

    Raises if one is unknown, so that the command can be corrected and ring nobody twice.
    """
    sound = [destination.name for destination in listing.destinations]
    known = dict.fromkeys([*sound, *(fault.entry for fault in listing.faults)])
    if unknown := [name for name in names if not name or name not in known]:
        said = [f"no destination is named {', '.join(map(repr, unknown))}"]
        if listed := ", ".join(filter(None, known)):
            said.append(f"the names are {listed}")
        said += [describe(fault) for fault in listing.faults if not fault.entry]
        raise CommandError("; ".join(said))
    return Listing(
        tuple(destination for destination in listing.destinations if destination.name in names),
        tuple(fault for fault in listing.faults if fault.entry in names),
    )


async def _try(destination: Destination, senders: Senders, clock: Clock) -> CheckResult:
    name = f"{destination.name} ({kind_of(destination)})"
    message = Message(wording.drill(destination.name, clock.now()), drill=True)
    try:
        remarks = await _send(senders.of(destination), message, clock)
    except SendError as error:
        wait = f"; it asks for a wait of {error.retry_after:.0f} s" if error.retry_after else ""
        return CheckResult(False, name, f"{error}{wait}")
    except Exception as error:  # the others are still to be heard of
        logger.exception("the drill to %s failed", destination.name)
        return CheckResult(False, name, type(error).__name__)
    if remarks:
        return CheckResult(False, name, f"sent only to some: {'。'.join(remarks)}")
    address = destination.address
    if isinstance(address, Webhook) and (address.dialect is Dialect.TEAMS or address.is_slack_workflow):
        service = "Teams" if address.dialect is Dialect.TEAMS else "a workflow"
        return CheckResult(True, name, f"sent; see that it arrives, as {service} answers before it posts")
    return CheckResult(True, name, "sent")


async def _send(sender: Sender, message: Message, clock: Clock) -> Sequence[str]:
    for _ in range(_MOST_WAITS):
        try:
            return await sender.send(message)
        except SendError as error:
            if error.failure is not Failure.TOO_FAST or error.retry_after > _LONGEST_WAIT_SECONDS:
                raise
            await clock.sleep(max(error.retry_after, sender.interval))
    return await sender.send(message)

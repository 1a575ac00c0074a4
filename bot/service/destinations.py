"""The destinations that a running bot serves, kept in step with their file."""

import asyncio
import logging
from collections.abc import Collection

from bot.app import App
from bot.channels.destinations import DestinationChannel
from bot.delivery.destination_troubles import DestinationTroubles
from bot.delivery.message import id_of
from bot.destinations.destination import Destination, Webhook
from bot.destinations.english import describe
from bot.destinations.faults import ListingFault
from bot.destinations.listing import listing_for
from bot.features.destinations.handlers.enrolling import REMOVED_KEPT, Enrolled, enrol
from bot.features.operators.wording import commands as wording
from bot.features.operators.wording.destinations import fault_text
from bot.notices import DestinationsRemoved, ListingFaulty

logger = logging.getLogger(__name__)


class ServedDestinations:
    """The destinations in service.

    Only `kijun run` has one, so nothing else can send to a destination or use up what it is owed.
    """

    def __init__(self, app: App) -> None:
        self._app, self._listing = app, listing_for(app.settings)
        self._troubles = DestinationTroubles(app.store, app.clock)
        self._channel = DestinationChannel(
            app.settings, app.clock, app.store.destinations, app.tasks, self._troubles.remarked
        )
        self._courier = app.courier.add(self._channel, self._troubles)
        self._faults: tuple[ListingFault, ...] = ()
        self._waiting = False  # for JMA's tables, without which some entries cannot be read
        self._enrolling = asyncio.Lock()
        app.courier.stall_checks.append(self._is_stalled)
        app.courier.on_sweep.append(self._channel.catch_up)
        app.chat_context.reloadables.append(self)

    @property
    def is_wanted(self) -> bool:
        """Returns whether the operator means to have destinations, even if none can be served."""
        return bool(self._listing.destinations or self._listing.faults or self._channel.served)

    async def load(self) -> None:
        """Reads the file and tells the operators of its faults: at the start and on SIGHUP, nobody awaits a reply."""
        self._listing = listing_for(self._app.settings)
        enrolled = await self._enrol()
        self._tell(enrolled.faults)
        if enrolled.removed:
            self._app.operators.tell(DestinationsRemoved(names=enrolled.removed, kept=REMOVED_KEPT), loud=True)
            self._app.courier.sweep()

    async def reload(self) -> str | None:
        was_wanted, self._listing = self.is_wanted, listing_for(self._app.settings)
        enrolled = await self._enrol()
        if not (was_wanted or self.is_wanted or enrolled.removed):
            return None
        faults = [fault_text(fault) for fault in enrolled.faults]
        return wording.destinations_reloaded(len(enrolled.served), enrolled.added, enrolled.removed, faults)

    def status(self) -> str | None:
        if not self.is_wanted:
            return None
        served, courier = self._channel.served, self._app.courier
        failing = {
            destination.name: how.reason for chat, destination in served.items() if (how := courier.failing(chat))
        }
        return wording.destinations_status(len(served), failing, [fault_text(fault) for fault in self._faults])

    async def close(self) -> None:
        await self._channel.close()

    async def _enrol(self, logged: Collection[ListingFault] | None = None) -> Enrolled:
        app = self._app
        async with self._enrolling:
            enrolled = await enrol(app.chat_context, self._listing, before=tuple(self._channel.served.values()))
            for chat in self._channel.use(enrolled.served):
                self._courier.put_down(chat)
            for chat in app.store.destinations.readdressed(
                {destination.chat: _mark(destination) for destination in enrolled.served}
            ):
                self._courier.start_afresh(chat)
                self._troubles.start_afresh(chat)
        self._faults, self._waiting = tuple(enrolled.faults), enrolled.waiting
        app.operators.use_destinations([destination.chat for destination in enrolled.served if destination.operator])
        for name in enrolled.removed:
            logger.warning(
                "destination %r is not in %s, and is sent nothing more", name, app.settings.destinations_file
            )
        if self._waiting:
            app.tasks.start_once("enrol again", self._wait_for_tables)
        if self.is_wanted:
            self._log(enrolled, logged)
            app.courier.sweep()
            app.on_demand.rules_changed()
        return enrolled

    async def _wait_for_tables(self) -> None:
        while self._waiting:
            await asyncio.sleep(self._app.settings.poll_seconds)
            known = self._faults
            self._tell([fault for fault in (await self._enrol(logged=known)).faults if fault not in known])

    def _tell(self, faults: Collection[ListingFault]) -> None:
        if faults:
            self._app.operators.tell(ListingFaulty(faults=tuple(map(fault_text, faults))), loud=True)
            self._app.courier.sweep()

    def _log(self, enrolled: Enrolled, logged: Collection[ListingFault] | None) -> None:
        path = self._app.settings.destinations_file
        for fault in enrolled.faults:
            if fault not in (logged or ()):
                logger.warning("%s: %s", path, describe(fault))
        if enrolled.served and (logged is None or not enrolled.waiting):
            logger.info("destinations served: %d", len(enrolled.served))
        elif logged is None:
            logger.warning("no destination can be served; mend %s, then send SIGHUP or /reload", path)

    def _is_stalled(self) -> bool:
        """Returns whether the file has a slip or no destination can be reached, and no operator can be told of it."""
        served, is_out_of_reach = self._channel.served, self._app.courier.is_out_of_reach
        listeners = [
            chat for audience in self._app.operators.audiences if not audience.at_terminal for chat in audience.chats
        ]
        is_wrong = bool(self._faults) or (bool(served) and all(map(is_out_of_reach, served)))
        return is_wrong and all(map(is_out_of_reach, listeners))


def _mark(destination: Destination) -> str:
    """Returns enough of a digest to tell that an address has changed, and too little to find it by."""
    address = destination.address
    return (id_of(address.dialect, address.url) if isinstance(address, Webhook) else id_of(*address.to))[:6]

"""The destinations' entries as the bot would read them at a first start, for the commands that store nothing."""

from typing import NamedTuple

from bot.destinations.destination import Destination, Mailing
from bot.destinations.faults import Cause, ListingFault
from bot.destinations.listing import Listing
from bot.features.destinations.handlers.enrolling import plans
from bot.features.destinations.handlers.entries import Plan
from bot.places.gazetteer import Gazetteer


class CheckedDestination(NamedTuple):
    destination: Destination
    plan: Plan

    @property
    def faults(self) -> list[ListingFault]:
        return [fault for fault in self.plan.faults if fault.cause is not Cause.NO_TABLES]

    @property
    def unchecked(self) -> list[ListingFault]:
        """Returns what only JMA's tables can show to be right or wrong."""
        return [fault for fault in self.plan.faults if fault.cause is Cause.NO_TABLES]


def read_entries(listing: Listing, gazetteer: Gazetteer) -> list[CheckedDestination]:
    return list(map(CheckedDestination, listing.destinations, plans(gazetteer, listing)))


def kind_of(destination: Destination) -> str:
    address = destination.address
    if not isinstance(address, Mailing):
        return address.dialect
    count = len(address.recipients)
    return f"mail to {count} {'address' if count == 1 else 'addresses'}"

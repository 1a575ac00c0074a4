"""What every poll works with."""

from dataclasses import dataclass

from bot.delivery.operators import Operators
from bot.jma.client import JmaClient
from bot.jma.clock import JmaClock
from bot.library.catalogue import Catalogue
from bot.library.downloads import Downloads
from bot.store import Store
from bot.tasks import Tasks


@dataclass(frozen=True)
class PollContext:
    store: Store
    clock: JmaClock
    client: JmaClient
    catalogue: Catalogue
    downloads: Downloads
    operators: Operators
    tasks: Tasks
    poll_seconds: float

"""Tells the operators, once, that the host's clock is wrong, and again when it is right."""

from datetime import timedelta

from bot.clock import LastKnown
from bot.delivery.operators import Operators
from bot.jma.clock import JmaClock
from bot.notices import HostClock
from bot.store import Store
from bot.store.documents import Document

# Apart, so that a clock on the edge is not reported again and again.
_WRONG_FROM = timedelta(minutes=5)
_RIGHT_WITHIN = timedelta(minutes=3)
_TOLD = Document("told_of_clock", bool)  # by audience


def check_host_clock(store: Store, clock: JmaClock, operators: Operators) -> None:
    if not clock.is_settled:
        return
    error = clock.host_error()
    store.sources.keep_time(LastKnown(at=clock.now(), host_error=error))
    for audience in operators.audiences:
        told = bool(store.documents.get(_TOLD, audience.key))
        wrong = abs(error) >= (_RIGHT_WITHIN if told else _WRONG_FROM)
        if wrong != told:
            store.documents.put(_TOLD, wrong, audience.key)
            operators.tell(HostClock(ahead_by=error if wrong else None), loud=wrong, only=audience)

"""Tells the operators, once, that the host's clock is wrong, and again when it is right."""

from datetime import timedelta

from bot.chat.letters import Letters
from bot.chat.wording import operating
from bot.jma_clock import JmaClock, LastKnown
from bot.store import Store
from bot.store.documents import Document

# Apart, so that a clock on the edge is not reported again and again.
_WRONG_FROM = timedelta(minutes=5)
_RIGHT_WITHIN = timedelta(minutes=3)
_TOLD = Document("told_of_clock", bool)  # by audience


def check_host_clock(store: Store, clock: JmaClock, letters: Letters) -> None:
    if not clock.is_settled:
        return
    error = clock.host_error()
    store.sources.keep_time(LastKnown(at=clock.now(), host_error=error))
    told = bool(store.documents.get(_TOLD, letters.audience))
    wrong = abs(error) >= (_RIGHT_WITHIN if told else _WRONG_FROM)
    if wrong != told:
        store.documents.put(_TOLD, wrong, letters.audience)
        letters.to_operators(operating.clock_wrong(error) if wrong else operating.CLOCK_RIGHT)

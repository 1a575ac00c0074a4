"""One mail to a list, in as many envelopes and sessions as the server makes it take."""

import asyncio
import contextlib
from collections.abc import Callable, Mapping, Sequence

from bot.channels.mail.account import MailAccount
from bot.channels.mail.replies import AccountError, EnvelopeFullError, HangUpError, RecipientError, SilenceError
from bot.channels.mail.session import Session
from bot.channels.mail.turns import Ticket
from bot.delivery.channel import Failure, SendError
from bot.network.causes import NetworkCause

PATIENCE_SECONDS = 15  # with one recipient, while others of the list wait
SECOND_ROUND_SECONDS = 5

_MOST_PASSED_OVER = 2  # if more recipients are slow, it is the server that is slow
_MOST_HANG_UPS = 5  # in a row, with no recipient settled in between
_MOST_FATAL_ADDRESSES = 30  # whose first hang-up is not counted, once the server has shown that it works


class Submission:
    """A recipient is known by its place in the list. `on_sending` hears whose copy is about to leave."""

    def __init__(
        self,
        account: MailAccount,
        mail: bytes,
        recipients: Mapping[int, str],
        *,
        is_retry: bool,
        on_sending: Callable[[Sequence[int]], None] | None,
    ) -> None:
        self._account, self._mail, self._recipients, self._on_sending = account, mail, recipients, on_sending
        self._ticket = account.ticket(is_retry=is_retry)
        self._errors = dict.fromkeys(recipients, SendError(Failure.TRANSIENT, NetworkCause.TIMEOUT.text))
        self._pending: list[int] = []  # of the round in hand
        self._taken: list[int] = []  # into the envelope in hand
        self._envelope_size = len(recipients)
        self._is_wary = is_retry  # recipients are offered one by one
        self._hang_ups = 0
        self._hung_up_at: set[int] = set()
        self._passed_over: list[int] = []

    async def run(self) -> dict[int, SendError]:
        """Returns why each recipient lacks the mail. Raises SendError if the server fails before any may have it."""
        suspects = [place for place, address in self._recipients.items() if address in self._account.suspects]
        others = [place for place in self._recipients if place not in suspects]
        try:
            await self._round(others, self._ticket)
            again = (self._put_off(others) if self._reached else self._passed_over) + suspects
            self._is_wary = True
            while again:
                reached = self._reached
                await self._later_round(again)
                again = self._put_off(again) if self._reached > reached else []
        except SendError as error:
            if not self._reached and not any(lack.failure is Failure.UNANSWERED for lack in self._errors.values()):
                if isinstance(error, HangUpError) and self._hang_ups >= _MOST_HANG_UPS and not suspects:
                    self._account.fail(error)
                raise
            # The server's own trouble says nothing against a recipient.
            self._errors |= dict.fromkeys(self._pending, SendError(Failure.TRANSIENT, error.reason))
        return self._errors

    @property
    def _reached(self) -> int:
        return len(self._recipients) - len(self._errors)

    def _put_off(self, places: Sequence[int]) -> list[int]:
        return [place for place in places if place in self._errors and self._errors[place].failure is Failure.TRANSIENT]

    async def _later_round(self, places: Sequence[int]) -> None:
        """Tries these recipients again, and only briefly if others already have a new mail.

        Those who will probably fail again must hold up neither other lists nor this list's next news.
        """
        if self._ticket.is_retry or not self._reached:
            await self._round(places, self._ticket)
        else:
            with contextlib.suppress(TimeoutError):
                ends = asyncio.get_running_loop().time() + SECOND_ROUND_SECONDS
                await self._round(places, self._account.ticket(is_retry=True), ends)

    async def _round(self, places: Sequence[int], ticket: Ticket, ends: float | None = None) -> None:
        """Goes on until the server has answered for each of the places."""
        self._pending, size = list(places), self._envelope_size
        while self._pending:
            self._taken, session = [], None
            try:
                async with asyncio.timeout_at(ends) as deadline, self._account.envelope(ticket) as session:
                    await self._fill(session, min(size, self._envelope_size))
                    deadline.reschedule(None)  # to cut a mail short would leave it in doubt
                    if self._taken:
                        await self._send(session)
                size = self._envelope_size
            except HangUpError:
                self._hang_ups += 1
                if session is None or self._hang_ups >= _MOST_HANG_UPS:
                    raise
                size = len(self._taken) or size  # those who were accepted get it before anything else is risked

    async def _fill(self, session: Session, size: int) -> None:
        unoffered = list(self._pending)
        while unoffered and len(self._taken) < size and not session.is_worn:
            count = 1 if self._is_wary else min(session.batch_size, size - len(self._taken))
            batch, unoffered = unoffered[:count], unoffered[count:]
            session.offer([self._recipients[place] for place in batch])
            for place in batch:
                try:
                    await self._hear(session, place, is_alone=len(batch) == 1)
                except EnvelopeFullError:
                    unoffered, self._is_wary = [], True

    async def _hear(self, session: Session, place: int, *, is_alone: bool) -> None:
        address, patience = self._recipients[place], self._patience()
        try:
            await session.answer(is_first=not self._taken, patience=patience)
        except RecipientError as error:
            self._settle([place], error)
            self._is_wary = True
            if error.failure.is_refusal:
                self._account.suspects.add(address)
        except HangUpError as error:
            self._is_wary = True  # a server may hold back its replies to a batch, so nobody in one can be blamed
            if is_alone and (isinstance(error, SilenceError) or not session.refusals):
                self._blame(place, error, was_hurried=patience is not None)
            raise
        else:
            self._taken.append(place)
            self._account.suspects.discard(address)

    def _patience(self) -> float | None:
        is_hurried = len(self._pending) > 1 and not self._ticket.is_retry
        return PATIENCE_SECONDS if is_hurried and len(self._passed_over) < _MOST_PASSED_OVER else None

    def _blame(self, place: int, error: HangUpError, *, was_hurried: bool) -> None:
        """Lets the others go before a recipient at which the session ended. It is put off if that happens twice."""
        self._pending.remove(place)
        self._errors[place] = error
        self._account.suspects.add(self._recipients[place])
        if not self._taken:  # its neighbours may be of the same dead domain
            half = len(self._pending) // 2
            self._pending = self._pending[half:] + self._pending[:half]
        if isinstance(error, SilenceError):
            self._passed_over += [place] if was_hurried else []
        elif place not in self._hung_up_at:
            self._hung_up_at.add(place)
            self._pending.append(place)
            if self._reached and len(self._hung_up_at) <= _MOST_FATAL_ADDRESSES:
                self._hang_ups = 0

    async def _send(self, session: Session) -> None:
        if self._on_sending:
            self._on_sending(self._taken)
        try:
            await session.send(self._mail)
        except (HangUpError, AccountError):
            raise
        except SendError as error:
            if isinstance(error, EnvelopeFullError) and len(self._taken) > 1:
                self._envelope_size = len(self._taken) // 2
            else:
                self._settle(self._taken, error)
        else:
            self._settle(self._taken, None)

    def _settle(self, places: Sequence[int], error: SendError | None) -> None:
        self._hang_ups = 0
        for place in places:
            self._pending.remove(place)
            if error:
                self._errors[place] = error
            else:
                del self._errors[place]

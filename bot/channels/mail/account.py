"""The operator's mail account, whose connections, login and troubles all mail shares."""

import asyncio
import contextlib
import itertools
from collections.abc import AsyncIterator

from bot.channels.mail.oauth import AccessTokens
from bot.channels.mail.replies import AccountError, ClosingError, CrowdedError, RateError, TokenError
from bot.channels.mail.session import Session
from bot.channels.mail.turns import ConnectionTurns, Ticket
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.delivery.retry import rest
from bot.settings import SmtpServer

_IDLE_SECONDS = 5  # short, since a drill or another program may want one of the account's connections
_METERED_SECONDS = 3600  # after a complaint of the rate
_LONGEST_REST_SECONDS = 15  # short, since a graver warning waits for it too
_MICROSOFT_365 = (".office365.com", ".outlook.com")


class MailAccount:
    def __init__(self, server: SmtpServer, sender: str, clock: Clock) -> None:
        self.sender, self.clock = sender, clock
        self.suspects: set[str] = set()  # addresses that were refused, or at which a session hung or broke
        self._server = server
        self._tokens = AccessTokens(server.oauth, clock) if server.oauth else None
        self._token_was_refused = False
        self._turns = ConnectionTurns(clock)
        self._numbers = itertools.count()
        self._idle: list[Session] = []
        self._closing: asyncio.Task[None] | None = None
        self._logging_in = asyncio.Lock()
        self._failures = 0  # in a row
        self._refusal: SendError | None = None
        self._refusal_holds_until = float("-inf")
        if server.user and server.host.removesuffix(".").endswith(_MICROSOFT_365):
            self._turns.metered_until = float("inf")

    def ticket(self, *, is_retry: bool) -> Ticket:
        return Ticket(is_retry, next(self._numbers))

    @contextlib.asynccontextmanager
    async def envelope(self, ticket: Ticket) -> AsyncIterator[Session]:
        """Lends a session in which the sender has been accepted, when it is the ticket's turn. Raises SendError."""
        session = await self._wait_for_session(ticket)
        mails = session.mails
        try:
            yield session
        except CrowdedError:
            self._narrow()
            raise
        except AccountError as error:
            if mails and not error.failure.is_refusal:  # the limit may be the session's own
                raise ClosingError(error.failure, error.reason) from None
            self.fail(error)
            raise
        except asyncio.CancelledError:
            session.close()
            raise
        finally:
            if session.mails > mails:
                self._failures, self._refusal = 0, None
                self._turns.count_mail()
            await self._take_back(session, ticket)

    def fail(self, error: SendError) -> None:
        """Fails every mail that waits, so that the server is not asked once for each, and rests if it has spoken."""
        self._turns.turn_away(error)
        if not isinstance(error, AccountError | ClosingError):
            return
        now = self.clock.seconds()
        self._failures += 1
        self._turns.rests_until = now + rest(self._failures, 1, _LONGEST_REST_SECONDS)
        if error.failure.is_refusal:
            self._refusal, self._refusal_holds_until = error, now + rest(self._failures, 30, 1800)
        if isinstance(error, RateError):
            self._turns.metered_until = max(self._turns.metered_until, now + _METERED_SECONDS)

    async def close(self) -> None:
        if self._closing:
            self._closing.cancel()
        await self._quit_idle()

    async def _wait_for_session(self, ticket: Ticket) -> Session:
        if ticket.is_retry and self._refusal and self.clock.seconds() < self._refusal_holds_until:
            raise SendError(Failure.REFUSED, self._refusal.reason)  # a wrong login at each poll could lock the account
        while True:
            await self._turns.take(ticket)
            session = None
            try:
                session = await self._reused() or await self._opened(ticket)
            except SendError as error:
                ticket.raise_if_turned_away()
                if not self._is_worth_another_session(error):
                    self.fail(error)
                    raise
            else:
                return session
            finally:
                if session is None:
                    self._turns.give_back(ticket)

    def _is_worth_another_session(self, error: SendError) -> bool:
        if isinstance(error, TokenError):
            self._token_was_refused = not self._token_was_refused  # a new token is tried once
            return self._token_was_refused
        return not (error.failure.is_refusal or isinstance(error, RateError)) and self._narrow()

    def _narrow(self) -> bool:
        """Takes a failure beside other connections for the server's limit on them. Returns whether there are any."""
        if others := self._turns.in_use - 1 + len(self._idle):
            self._turns.narrow(others)
        return bool(others)

    async def _reused(self) -> Session | None:
        """Returns an idle session that still works, if there is one.

        A server may end a session at any time, so only a new session's failure says anything.
        """
        if self._idle:
            session = self._idle.pop()
            with contextlib.suppress(SendError), contextlib.ExitStack() as on_failure:
                on_failure.callback(session.close)
                await session.begin(self.sender)
                on_failure.pop_all()
                return session
        return None

    async def _opened(self, ticket: Ticket) -> Session:
        session = Session(self._server, self.clock)
        try:
            await session.open()
            if user := self._server.user:
                async with self._logging_in:  # one at a time, so that a wrong login is tried once
                    ticket.raise_if_turned_away()
                    await self._log_in(session, user)
            await session.begin(self.sender)
        except BaseException:
            session.close()
            raise
        return session

    async def _log_in(self, session: Session, user: str) -> None:
        if self._tokens is None:
            await session.log_in(user, self._server.password or "")
            return
        try:
            await session.log_in_by_token(user, await self._tokens.current())
        except TokenError:
            self._tokens.forget()
            raise
        self._token_was_refused = False

    async def _take_back(self, session: Session, ticket: Ticket) -> None:
        try:
            if session.is_reusable:
                self._idle.append(session)
                if self._closing:
                    self._closing.cancel()
                self._closing = asyncio.create_task(self._quit_idle(after=_IDLE_SECONDS))
            else:
                await session.quit()
        finally:
            self._turns.give_back(ticket)

    async def _quit_idle(self, after: float = 0) -> None:
        await asyncio.sleep(after)
        while self._idle:
            await self._idle.pop().quit()

"""One connection to the mail server. Every step raises SendError, and never quotes the server."""

import asyncio
import contextlib
import ssl
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import cast

import aiosmtplib
from aiosmtplib import SMTPResponse, SMTPStatus

from bot.channels.mail import replies, wording
from bot.channels.mail.encoding import mailbox
from bot.channels.mail.replies import AccountError, HangUpError, RecipientError
from bot.channels.mail.wire import Wire
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.network.trust import read_trust, tls_context
from bot.settings import SettingsError, SmtpServer, Tls

# RFC 5321 4.5.3.2
COMMAND_SECONDS = 300  # also for the greeting
DATA_SECONDS = 120
FINAL_DOT_SECONDS = 600

DIAL_SECONDS = 30
LOGIN_SECONDS = 60
_QUIT_SECONDS = 1
_MOST_REFUSALS = 9  # from the tenth error on Postfix delays each reply by a second, and after the 20th it hangs up
_TARPIT_SECONDS = 0.8
_FAULTS = (aiosmtplib.SMTPException, OSError, SettingsError)


class Session:
    def __init__(self, server: SmtpServer, clock: Clock) -> None:
        self._server, self._clock = server, clock
        self._smtp = aiosmtplib.SMTP(
            hostname=server.host,
            port=server.port,
            start_tls=False,
            local_hostname="localhost",  # or it looks up the machine's name, which may be slow, or Japanese
            timeout=COMMAND_SECONDS,
        )
        self.mails = 0  # that the server has taken
        self.refusals = 0  # of recipients
        self.is_encrypted = False
        self._is_slowed = False
        self._in_envelope = False

    @property
    def is_worn(self) -> bool:
        """Says whether the server holds its refusals against this session, or soon will."""
        return self._is_slowed or self.refusals >= _MOST_REFUSALS

    @property
    def batch_size(self) -> int:
        """Returns how many recipients may be offered without waiting, even if the server should refuse them all."""
        return _MOST_REFUSALS - self.refusals if self._smtp.supports_extension("pipelining") else 1

    @property
    def is_reusable(self) -> bool:
        return self._smtp.is_connected and not self._in_envelope and not self.is_worn

    async def open(self) -> None:
        smtp = self._smtp
        with self._explaining():
            await self._dial()
            smtp.local_hostname = _address_literal(smtp.get_transport_info("sockname")[0])
            await self._greet()
            if smtp.supports_extension("starttls") and not self.is_encrypted:
                await smtp.starttls(tls_context=await self._tls())
                self.is_encrypted = True
                await self._greet()
        if self._server.user and not self.is_encrypted:
            raise AccountError(Failure.REFUSED, wording.NO_TLS)

    async def log_in(self, user: str, password: str) -> None:
        """Tries one method only, since each failure counts towards locking the account."""
        smtp = self._smtp
        methods = {"plain": smtp.auth_plain, "login": smtp.auth_login, "cram-md5": smtp.auth_crammd5}
        offered = [method for name, method in methods.items() if name in smtp.server_auth_methods]
        if not offered:
            raise AccountError(Failure.REFUSED, wording.NO_LOGIN_METHOD)
        with self._explaining():
            try:
                await offered[0](user, password, timeout=LOGIN_SECONDS)
            except aiosmtplib.SMTPAuthenticationError as refusal:
                raise replies.of_password(SMTPResponse(refusal.code, refusal.message)) from None

    async def log_in_by_token(self, user: str, token: str) -> None:
        if "xoauth2" not in self._smtp.server_auth_methods:
            raise AccountError(Failure.REFUSED, wording.NO_OAUTH)
        with self._explaining():
            try:
                await self._smtp.auth_xoauth2(user, token, timeout=LOGIN_SECONDS)
            except aiosmtplib.SMTPAuthenticationError as refusal:
                raise replies.of_token(SMTPResponse(refusal.code, refusal.message)) from None

    async def begin(self, sender: str) -> None:
        """Begins an envelope."""
        self._in_envelope = True
        reply = await self._command(f"MAIL FROM:<{mailbox(sender)}>", COMMAND_SECONDS)
        if not replies.is_positive(reply):
            raise replies.of_sender(reply)

    def offer(self, recipients: Sequence[str]) -> None:
        """Asks to add up to `batch_size` recipients to the envelope. Each is answered by a call of `answer`."""
        with self._explaining():
            self._wire.write("".join(f"RCPT TO:<{mailbox(recipient)}>\r\n" for recipient in recipients).encode())

    async def answer(self, *, is_first: bool, patience: float | None = None) -> None:
        """Returns if the server accepts the next of the recipients that were offered."""
        asked = self._clock.seconds()
        with self._explaining():
            reply = await self._wire.read(patience or COMMAND_SECONDS)
        if self.refusals and self._clock.seconds() - asked >= _TARPIT_SECONDS:
            self._is_slowed = True
        if not replies.is_positive(reply):
            error = replies.of_recipient(reply, is_first=is_first)
            self.refusals += isinstance(error, RecipientError)
            raise error

    async def send(self, mail: bytes) -> None:
        """Ends the envelope with the mail. Only a failure after its final dot is UNANSWERED."""
        reply = await self._command("DATA", DATA_SECONDS)
        if reply.code != SMTPStatus.start_input:
            raise replies.of_mail(reply)
        try:
            with self._explaining():
                self._wire.write(mail.replace(b"\n.", b"\n..").removesuffix(b"\r\n") + b"\r\n.\r\n")
                reply = await self._wire.read(FINAL_DOT_SECONDS)
        except HangUpError as error:
            raise SendError(Failure.UNANSWERED, error.reason) from None
        if not replies.is_positive(reply):
            raise replies.of_mail(reply)
        self.mails += 1
        self._in_envelope = False

    async def quit(self) -> None:
        """Waits a moment for the server's farewell, so that it no longer counts this connection."""
        try:
            with contextlib.suppress(SendError):
                await self._command("QUIT", _QUIT_SECONDS)
        finally:
            self.close()

    def close(self) -> None:
        self._smtp.close()

    async def _dial(self) -> None:
        """Gives up early on a line that is down. aiosmtplib would wait as long for it as for the greeting."""
        self.is_encrypted = self._server.tls is Tls.IMPLICIT
        tls = await self._tls() if self.is_encrypted else None
        async with asyncio.timeout(None) as deadline:

            def check() -> None:
                if not self._smtp.is_connected:
                    deadline.reschedule(0)

            checking = asyncio.get_running_loop().call_later(DIAL_SECONDS, check)
            try:
                await self._smtp.connect(use_tls=self.is_encrypted, tls_context=tls)
            finally:
                checking.cancel()

    async def _greet(self) -> None:
        try:
            await self._smtp.ehlo()
        except aiosmtplib.SMTPHeloError as refusal:
            if not replies.is_permanent(SMTPResponse(refusal.code, refusal.message)):
                raise
            await self._smtp.helo()

    async def _tls(self) -> ssl.SSLContext:
        return await asyncio.to_thread(tls_context, read_trust()) if self._server.is_verified else _unverified()

    async def _command(self, line: str, seconds: float) -> SMTPResponse:
        with self._explaining():
            self._wire.write(f"{line}\r\n".encode())
            return await self._wire.read(seconds)

    @cached_property
    def _wire(self) -> Wire:
        """Takes the connection over from aiosmtplib, which is used up to the login."""
        if not self._smtp.is_connected:
            raise aiosmtplib.SMTPServerDisconnected("closed")
        return Wire(cast(asyncio.Transport, self._smtp.transport))

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except _FAULTS as fault:
            self.close()
            raise replies.of_fault(fault) from None


@cache
def _unverified() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    return context


def _address_literal(address: str) -> str:
    return f"[IPv6:{address.partition('%')[0]}]" if ":" in address else f"[{address}]"

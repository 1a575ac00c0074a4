"""A real SMTP server (aiosmtpd) on loopback, with real certificates.

async with FakeSmtp("starttls", login=("bot", "pass word")) as smtp:
    environment = smtp.environment(tmp_path)  # KIJUN_SMTP_URL, KIJUN_MAIL_FROM and SSL_CERT_FILE
    ...
    assert smtp.mails[0].subject == ...
"""

import asyncio
import email
import email.policy
import logging
import ssl
from dataclasses import dataclass
from urllib.parse import quote

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

AUTHORITY = trustme.CA()
SENDER = "kijun@town.example"
HANG, CUT = "hang", "cut"  # in place of a reply

logging.getLogger("mail.log").disabled = True  # aiosmtpd's own log, which is not the bot's


@dataclass(frozen=True)
class Mail:
    sender: str
    recipients: list[str]
    raw: bytes
    encrypted: bool

    @property
    def parsed(self):
        return email.message_from_bytes(self.raw, policy=email.policy.default)

    @property
    def subject(self):
        return str(self.parsed["Subject"])

    @property
    def text(self):
        return self.parsed.get_content().replace("\r\n", "\n").removesuffix("\n")


class FakeSmtp:
    """`tls` is None, "starttls" or "smtps". It takes a password in the clear too, so that a test would see one."""

    def __init__(self, tls=None, login=None, certificate=None):
        self.tls, self.login = tls, login
        self.mails = []
        self.logins = []  # (user, password, whether encrypted)
        # By recipient, or by "MAIL" or "DATA": a reply for every time, or a list of replies that is used up.
        self.replies = {}
        self.most_recipients = 100
        self.received = b""  # every byte, once decrypted
        self._context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        (certificate or AUTHORITY.issue_cert("127.0.0.1", "localhost")).configure_cert(self._context)
        self._sessions = []

    async def __aenter__(self):
        context = self._context if self.tls == "smtps" else None
        self._server = await asyncio.get_running_loop().create_server(self._session, "127.0.0.1", 0, ssl=context)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_):
        self._server.close()
        for session in self._sessions:
            if session.transport:
                session.transport.abort()
        await asyncio.sleep(0)

    @property
    def url(self):
        login = ":".join(quote(part, safe="") for part in self.login) + "@" if self.login else ""
        return f"{'smtps' if self.tls == 'smtps' else 'smtp'}://{login}127.0.0.1:{self.port}"

    def environment(self, folder):
        authority = folder / "mail-authority.pem"
        AUTHORITY.cert_pem.write_to_path(authority)
        return {"KIJUN_SMTP_URL": self.url, "KIJUN_MAIL_FROM": SENDER, "SSL_CERT_FILE": str(authority)}

    def mails_to(self, recipient):
        return [mail for mail in self.mails if recipient in mail.recipients]

    async def handle_MAIL(self, server, session, envelope, address, options):
        if self.login and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if reply := await self._scripted("MAIL", server):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if len(envelope.rcpt_tos) >= self.most_recipients:
            return "452 4.5.3 Too many recipients"
        if reply := await self._scripted(address, server):
            return f"{reply} <{address}>"  # as real servers echo it
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if reply := await self._scripted("DATA", server):
            return reply
        self.mails.append(Mail(envelope.mail_from, envelope.rcpt_tos, envelope.original_content, _encrypted(server)))
        return "250 OK"

    async def _scripted(self, key, server):
        reply = self.replies.get(key)
        if isinstance(reply, list):
            reply = reply.pop(0) if reply else None
        if reply == CUT:
            server.transport.abort()
        if reply in (HANG, CUT):
            await asyncio.Event().wait()
        return reply

    def _authenticate(self, server, session, envelope, mechanism, given):
        user, password = given.login.decode(), given.password.decode()
        self.logins.append((user, password, _encrypted(server)))
        if (user, password) == self.login:
            return AuthResult(success=True)
        echo = f"535 5.7.8 No {user} with {password}".encode("ascii", "replace").decode()
        return AuthResult(success=False, handled=False, message=echo)

    def _session(self):
        session = _Session(
            self,
            hostname="mail.town.example",
            tls_context=self._context if self.tls == "starttls" else None,
            authenticator=self._authenticate,
            auth_require_tls=False,
        )
        self._sessions.append(session)
        return session


class _Session(SMTP):
    def data_received(self, data):
        self.event_handler.received += data
        super().data_received(data)


def _encrypted(server):
    return server.transport.get_extra_info("ssl_object") is not None

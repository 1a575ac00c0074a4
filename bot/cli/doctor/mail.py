"""Whether the mail server can be reached and trusted, and takes the login and the sender."""

import asyncio

from bot.channels.mail.account import MailAccount
from bot.cli.results import CheckResult
from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.network.causes import NetworkCause, advice_on
from bot.settings import SmtpServer

_PATIENCE_SECONDS = 40  # somebody is waiting at the terminal
_DIRECT = "check the host and port in KIJUN_SMTP_URL, and the firewall; mail does not go through the proxy"
_SCHEME = "check KIJUN_SMTP_URL: port 465 takes smtps://, and 587 and 25 take smtp://"
_ADVICE = {
    NetworkCause.DNS.text: _DIRECT,
    NetworkCause.REFUSED.text: _DIRECT,
    NetworkCause.NO_ROUTE.text: _DIRECT,
    NetworkCause.TIMEOUT.text: f"{_DIRECT}; port 465 takes smtps://",
    NetworkCause.TLS.text: _SCHEME,
    NetworkCause.CUT.text: _SCHEME,
    NetworkCause.UNTRUSTED.text: (
        "set SSL_CERT_FILE to the certificate of the authority that signed the mail server's; "
        "if it is a relay on this machine without a login, call it localhost"
    ),
    NetworkCause.WRONG_NAME.text: "in KIJUN_SMTP_URL, call the server by the name that is on its certificate",
    NetworkCause.EXPIRED.text: NetworkCause.EXPIRED.advice,
}


async def check_mail_server(server: SmtpServer, sender_address: str) -> CheckResult:
    name, account = "mail server", MailAccount(server, sender_address, Clock())
    try:
        async with asyncio.timeout(_PATIENCE_SECONDS), account.envelope(account.ticket(is_retry=False)) as session:
            tls = "TLS verified" if server.is_verified else "TLS not verified, since it is on this machine"
            tls = tls if session.is_encrypted else "not encrypted, since it offers no STARTTLS"
    except TimeoutError:
        return CheckResult(False, name, NetworkCause.TIMEOUT.text, _ADVICE[NetworkCause.TIMEOUT.text])
    except SendError as error:
        return CheckResult(False, name, error.reason, _ADVICE.get(error.reason) or advice_on(error.reason))
    login = "logged in by OAuth" if server.oauth else "logged in" if server.user else "no login"
    return CheckResult(
        True, name, f"{server.host} port {server.port}, {tls}, {login}, sender accepted; nothing was sent"
    )

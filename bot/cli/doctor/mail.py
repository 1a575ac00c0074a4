"""Whether the mail server can be reached and trusted, and takes the login and the sender."""

from bot.channels.mail.sender import try_server
from bot.cli.results import Finding
from bot.delivery.channel import SendError
from bot.network.causes import Cause
from bot.settings import SmtpServer

_DIRECT = "check the host and port in KIJUN_SMTP_URL, and the firewall; mail does not go through the proxy"
_SCHEME = "check KIJUN_SMTP_URL: port 465 takes smtps://, and 587 and 25 take smtp://"
_ADVICE = {
    Cause.DNS.text: _DIRECT,
    Cause.REFUSED.text: _DIRECT,
    Cause.NO_ROUTE.text: _DIRECT,
    Cause.TIMEOUT.text: f"{_DIRECT}; port 465 takes smtps://",
    Cause.TLS.text: _SCHEME,
    Cause.CUT.text: _SCHEME,
    Cause.UNTRUSTED.text: "set SSL_CERT_FILE to the certificate of the authority that signed the mail server's",
    Cause.WRONG_NAME.text: "in KIJUN_SMTP_URL, call the server by the name that is on its certificate",
    Cause.EXPIRED.text: Cause.EXPIRED.advice,
}


async def check_mail_server(server: SmtpServer, sender_address: str) -> Finding:
    name = "mail server"
    try:
        encrypted = await try_server(server, sender_address)
    except SendError as error:
        return Finding(False, name, error.reason, _ADVICE.get(error.reason))
    tls = "TLS verified" if encrypted else "not encrypted, since it offers no STARTTLS"
    login = "logged in" if server.user else "no login"
    return Finding(True, name, f"{server.host} port {server.port}, {tls}, {login}, sender accepted; nothing was sent")

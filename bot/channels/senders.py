"""Makes each destination's sender. The webhooks share an HTTP client, and the mail lists an account."""

from bot.channels.mail.account import MailAccount
from bot.channels.mail.sender import MailSender
from bot.channels.sender import Sender
from bot.channels.webhooks.sender import WebhookSender
from bot.clock import Clock
from bot.destinations.destination import Destination, Mailing, Webhook
from bot.network import http_client
from bot.settings import Settings, SettingsError


class Senders:
    def __init__(self, settings: Settings, clock: Clock, *, webhook_timeout: float) -> None:
        self._settings, self._clock = settings, clock
        self._client = http_client(timeout=webhook_timeout)
        self._account: MailAccount | None = None

    def of(self, destination: Destination) -> Sender:
        if isinstance(destination.address, Webhook):
            return WebhookSender(destination.name, destination.address, self._client, clock=self._clock)
        return self.of_mailing(destination.address)

    def of_mailing(self, mailing: Mailing) -> MailSender:
        if self._settings.smtp is None or self._settings.mail_from is None:
            raise SettingsError("mail needs KIJUN_SMTP_URL and KIJUN_MAIL_FROM")
        self._account = self._account or MailAccount(self._settings.smtp, self._settings.mail_from, self._clock)
        return MailSender(mailing, self._account)

    async def close(self) -> None:
        await self._client.aclose()
        if self._account:
            await self._account.close()

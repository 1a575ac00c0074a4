"""Sends a message to a webhook, in its dialect."""

import json
from collections.abc import Sequence

import httpx

from bot.channels.webhooks import discord, googlechat, lineworks, own_system, slack, slack_workflow, teams
from bot.channels.webhooks.dialect import Speaker, WebhookPost
from bot.channels.webhooks.exchange import DEADLINE_SECONDS, exchange
from bot.channels.webhooks.replies import fault_in
from bot.channels.webhooks.text import printable
from bot.clock import Clock
from bot.delivery.message import Message, length
from bot.destinations.destination import Dialect, Webhook
from bot.logs import keep_secret
from bot.wording.sending import marked_text, repeat

_SPEAKERS: dict[Dialect, Speaker] = {
    Dialect.LINEWORKS: lineworks,
    Dialect.GOOGLECHAT: googlechat,
    Dialect.TEAMS: teams,
    Dialect.SLACK: slack,
    Dialect.DISCORD: discord,
    Dialect.JSON: own_system,
}


class WebhookSender:
    def __init__(
        self,
        name: str,
        webhook: Webhook,
        client: httpx.AsyncClient,
        *,
        clock: Clock | None = None,
        deadline: float = DEADLINE_SECONDS,
    ) -> None:
        keep_secret(webhook.url)
        self._name, self._webhook, self._client = name, webhook, client
        self._clock, self._deadline = clock or Clock(), deadline
        self._speaker = slack_workflow if webhook.is_slack_workflow else _SPEAKERS[webhook.dialect]

    @property
    def max_length(self) -> int:
        return self._speaker.MAX_LENGTH - length(repeat(""))

    @property
    def interval(self) -> float:
        return self._speaker.INTERVAL

    async def send(self, message: Message) -> Sequence[str]:
        speaker = self._speaker
        text = printable(marked_text(message))
        body = speaker.body(WebhookPost(message, text, self._name, self._clock.now()))
        encoded = json.dumps(body, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
        reply = await exchange(self._client, self._webhook.url, speaker.QUERY, encoded, self._clock, self._deadline)
        if fault := speaker.own_fault(reply) or fault_in(reply):
            raise fault
        return ()

"""Slack's incoming webhook."""

import html
import re
from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks import wording
from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply
from bot.delivery.channel import Failure, SendError

MAX_LENGTH = 4000  # as advised. It cuts at 40,000, and escaping makes five characters of one at most
INTERVAL = 1.0
QUERY: dict[str, str] = {}

_ERROR_CODE = re.compile(r"(invalid|no|missing|too_many)_\w+|\w+_(not_found|archived|prohibited|disabled|denied|error)")


def body(post: WebhookPost) -> JsonValue:
    """Escapes the text as the three entities that Slack turns back, in links too."""
    return {"text": html.escape(post.text, quote=False), "mrkdwn": False}


def own_fault(reply: Reply) -> SendError | None:
    """Reads an incoming webhook's error, which is one bare word such as channel_not_found."""
    if reply.status == HTTPStatus.FORBIDDEN and not reply.is_page:
        return SendError(Failure.CHAT_GONE, wording.dead_address(reply.status))
    if reply.is_2xx and _ERROR_CODE.fullmatch(reply.text):
        return SendError(Failure.REFUSED, wording.said_to_fail(reply.status))
    return None

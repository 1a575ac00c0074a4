"""Slack's incoming webhook."""

import html
from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks.dialect import Post
from bot.channels.webhooks.replies import Reply, usual_fault
from bot.delivery.channel import SendError

MAX_LENGTH = 4000  # as advised. It cuts at 40,000, and escaping makes five characters of one at most
INTERVAL = 1.0
QUERY: dict[str, str] = {}

_DEAD = (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND, HTTPStatus.GONE)


def body(post: Post) -> JsonValue:
    """Slack turns the three entities back, in links too."""
    return {"text": html.escape(post.text, quote=False), "mrkdwn": False}


def fault(reply: Reply) -> SendError | None:
    if reply.status == HTTPStatus.OK and reply.content.strip() == b"ok":
        return None
    return usual_fault(reply, dead=_DEAD)

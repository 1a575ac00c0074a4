"""A Discord channel's webhook."""

import re
from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks import wording
from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply, too_fast
from bot.channels.webhooks.text import outside_links
from bot.delivery.channel import Failure, SendError

MAX_LENGTH = 2000 // 2  # each character may need a backslash
INTERVAL = 1.0  # a route's limit is not published
QUERY = {"wait": "true"}  # without it the answer is 204, even for a message that was lost

_SUPPRESS_NOTIFICATIONS = 4096
_MARKUP = re.compile(r"[\\*_~`|<>\[\]]|(?<!\S)(?:#|-(?![0-9]))|(?<=[0-9])\.(?= )")  # last, headings and lists


def body(post: WebhookPost) -> JsonValue:
    content = outside_links(post.text, lambda text: _MARKUP.sub(r"\\\g<0>", text))
    sound = {} if post.message.loud else {"flags": _SUPPRESS_NOTIFICATIONS}
    return {"content": content, "allowed_mentions": {"parse": []}, **sound}


def own_fault(reply: Reply) -> SendError | None:
    """Reads Discord's errors, which have a code and a message. A message that was posted has an id."""
    fields = reply.fields
    if reply.status == HTTPStatus.TOO_MANY_REQUESTS:
        return too_fast(reply, fields.get("retry_after"))
    if (
        reply.is_2xx
        and "id" not in fields
        and "message" in fields
        and re.fullmatch("[0-9]{5,}", str(fields.get("code")))
    ):
        return SendError(Failure.REFUSED, wording.said_to_fail(reply.status))
    return None

"""A Discord channel's webhook."""

import re
from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks.dialect import Post
from bot.channels.webhooks.replies import Reply, usual_fault
from bot.channels.webhooks.text import outside_links
from bot.delivery.channel import SendError

MAX_LENGTH = 2000 // 2  # each character may need a backslash
INTERVAL = 1.0  # a route's limit is not published
QUERY = {"wait": "true"}  # without it the answer is 204, even for a message that was lost

_SUPPRESS_NOTIFICATIONS = 4096
_MARKUP = re.compile(r"[\\*_~`|<>\[\]]|(?<!\S)(?:#|-(?![0-9]))|(?<=[0-9])\.(?= )")  # last, headings and lists


def body(post: Post) -> JsonValue:
    content = outside_links(post.text, lambda text: _MARKUP.sub(r"\\\g<0>", text))
    sound = {} if post.message.loud else {"flags": _SUPPRESS_NOTIFICATIONS}
    return {"content": content, "allowed_mentions": {"parse": []}, **sound}


def fault(reply: Reply) -> SendError | None:
    fields = reply.fields or {}
    if reply.status == HTTPStatus.OK and "id" in fields:
        return None
    return usual_fault(reply, wait=fields.get("retry_after"))

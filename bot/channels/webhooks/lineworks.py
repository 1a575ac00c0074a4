"""LINE WORKS' Incoming Webhook app."""

import re
from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks import wording
from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply, too_fast
from bot.channels.webhooks.text import full_width
from bot.delivery.channel import Failure, SendError

MAX_LENGTH = 2000
INTERVAL = 1.0  # the webhook's limit is not published; the free Bot API's is 60 a minute
QUERY: dict[str, str] = {}

_ERROR_CODE = re.compile("(?!OK$|SUCCESS$)[A-Z_]+")  # as in INVALID_PARAMETER


def body(post: WebhookPost) -> JsonValue:
    return {"body": {"text": full_width(post.text, "<>")}}  # <m userId="all"> is a mention


def own_fault(reply: Reply) -> SendError | None:
    """Reads LINE WORKS' errors. A dead address and a bad body are both 400, and differ in the description."""
    if reply.status == HTTPStatus.TOO_MANY_REQUESTS:
        return too_fast(reply, reply.headers.get("ratelimit-reset"))
    description = str(reply.fields.get("description", "")).lower()
    if reply.is_2xx or reply.status == HTTPStatus.BAD_REQUEST:
        if "invalid webhook url" in description:
            return SendError(Failure.CHAT_GONE, wording.dead_address(reply.status))
        if description.startswith(("limit exceeded", "missing parameter", "invalid parameter")):
            return SendError(Failure.REFUSED, wording.bad_body(reply.status))
    if reply.is_2xx and _ERROR_CODE.fullmatch(str(reply.fields.get("code"))):
        return SendError(Failure.REFUSED, wording.said_to_fail(reply.status))
    return None

"""LINE WORKS' Incoming Webhook app."""

from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks.dialect import Post
from bot.channels.webhooks.replies import Reply, usual_fault
from bot.channels.webhooks.text import full_width
from bot.delivery.channel import Failure, SendError
from bot.wording.send_failures import webhooks as wording

MAX_LENGTH = 2000
INTERVAL = 1.0  # the webhook's limit is not published; the free Bot API's is 60 a minute
QUERY: dict[str, str] = {}


def body(post: Post) -> JsonValue:
    return {"body": {"text": full_width(post.text, "<>")}}  # <m userId="all"> is a mention


def fault(reply: Reply) -> SendError | None:
    """A dead address and a bad body are both 400, and differ in the description."""
    description = str((reply.fields or {}).get("description", "")).lower()
    if reply.status == HTTPStatus.OK and description == "success":
        return None
    if reply.status in (HTTPStatus.OK, HTTPStatus.BAD_REQUEST):
        if "invalid webhook url" in description:
            return SendError(Failure.CHAT_GONE, wording.dead_address(reply.status))
        if description.startswith(("limit exceeded", "missing parameter")):
            return SendError(Failure.REFUSED, wording.bad_body(reply.status))
    return usual_fault(reply, wait=reply.headers.get("ratelimit-reset"))

"""A Teams workflow that posts an Adaptive Card."""

import re

from pydantic import JsonValue

from bot.channels.webhooks import wording
from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply
from bot.channels.webhooks.text import full_width, split_at_links
from bot.delivery.channel import Failure, SendError

# A message may have 28 KB. A UTF-16 unit takes up to three bytes of it, and a link some 150 more.
MAX_LENGTH = 6000
_MOST_LINKS = 50
INTERVAL = 0.25
QUERY: dict[str, str] = {}

_FLOW_OFF = re.compile(r"(Workflow|Flow|Trigger)\w*(NotEnabled|Disabled|Suspended|Stopped)\w*", re.IGNORECASE)
_FLOW_RAN = ("NoResponse", "ResponseTimeout")  # it began, and did not reach its Response step in time or at all


def body(post: WebhookPost) -> JsonValue:
    """Returns a card of TextRuns.

    A TextRun, unlike a TextBlock, is not Markdown. It still expands {{DATE()}}, and links nothing by itself.
    """
    pieces = split_at_links(full_width(post.text, "<>{}"), _MOST_LINKS)
    runs: list[JsonValue] = [
        _link(piece) if is_link else {"type": "TextRun", "text": piece} for piece, is_link in pieces
    ]
    card: JsonValue = {
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "type": "AdaptiveCard",
        "version": "1.4",
        "body": [{"type": "RichTextBlock", "inlines": runs}],
    }
    attachment: JsonValue = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}


def own_fault(reply: Reply) -> SendError | None:
    """Reads a flow's errors.

    A flow that was deleted has the same code as one that is off, and differs in the message.
    """
    error = reply.fields.get("error")
    code = str(error.get("code") if isinstance(error, dict) else error)
    if _FLOW_OFF.fullmatch(code):
        if "'Deleted'" in reply.text:
            return SendError(Failure.CHAT_GONE, wording.dead_address(reply.status))
        return SendError(Failure.REFUSED, wording.flow_off(reply.status))
    if code in _FLOW_RAN:
        return SendError(Failure.UNANSWERED, wording.no_result(reply.status))
    if reply.is_2xx and reply.text.startswith("Webhook message delivery failed"):
        return SendError(Failure.REFUSED, wording.said_to_fail(reply.status))
    return None


def _link(url: str) -> dict[str, JsonValue]:
    return {"type": "TextRun", "text": url, "color": "accent", "selectAction": {"type": "Action.OpenUrl", "url": url}}

"""A Teams workflow that posts an Adaptive Card."""

from http import HTTPStatus

from pydantic import JsonValue

from bot.channels.webhooks.dialect import Post
from bot.channels.webhooks.replies import Reply, usual_fault
from bot.channels.webhooks.text import full_width, split_at_links
from bot.delivery.channel import SendError

# A message may have 28 KB. A UTF-16 unit takes up to three bytes of it, and a link some 150 more.
MAX_LENGTH = 6000
_MOST_LINKS = 50
INTERVAL = 0.25
QUERY: dict[str, str] = {}


def body(post: Post) -> JsonValue:
    """A TextRun, unlike a TextBlock, is not Markdown. It still expands {{DATE()}}, and links nothing by itself."""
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


def fault(reply: Reply) -> SendError | None:
    """202 only says that the flow has begun. One that was given a Response step answers 200."""
    is_flows = not reply.content.strip() or reply.fields is not None
    if (reply.status == HTTPStatus.ACCEPTED and not reply.is_page) or (reply.status == HTTPStatus.OK and is_flows):
        return None
    return usual_fault(reply)


def _link(url: str) -> dict[str, JsonValue]:
    return {"type": "TextRun", "text": url, "color": "accent", "selectAction": {"type": "Action.OpenUrl", "url": url}}

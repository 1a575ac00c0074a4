"""A Google Chat space's webhook."""

from pydantic import JsonValue

from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply
from bot.channels.webhooks.text import full_width, outside_links
from bot.delivery.channel import SendError

_MAX_BYTES, _ENVELOPE_BYTES = 32_000, 500

MAX_LENGTH = (_MAX_BYTES - _ENVELOPE_BYTES) // 3  # no UTF-16 unit takes more than three bytes, escaped or not
INTERVAL = 1.0
QUERY: dict[str, str] = {}


def body(post: WebhookPost) -> JsonValue:
    """Makes markup signs full-width, since markup and <users/all> can be neither switched off nor escaped."""
    return {"text": outside_links(post.text, lambda text: full_width(text, "<>*_~`"))}


def own_fault(reply: Reply) -> SendError | None:
    """Finds none, since the service has no form of its own for a failure."""
    return None

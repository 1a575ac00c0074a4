"""The dialect `json`, for a town's own systems. docs/webhook.schema.json describes the body."""

import sys
import uuid

from pydantic import JsonValue

from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply
from bot.delivery.channel import SendError
from bot.delivery.message import PushData, id_of, timestamp

VERSION = 1

MAX_LENGTH = sys.maxsize  # never split
INTERVAL = 0.25
QUERY: dict[str, str] = {}

_THIS_RUN = uuid.uuid4().hex  # two drills within a minute have the same text


def body(post: WebhookPost) -> JsonValue:
    """Returns the push as data.

    A repeat keeps its text and its sound: the receiver knows by the id whether the first arrived.
    """
    message = post.message
    facts = message.facts() if message.facts else PushData(post.now, message.loud, ())
    news = sorted(str(change["id"]) for change in facts.changes) or [_THIS_RUN, message.text]
    return {
        "version": VERSION,
        "id": id_of(post.destination, *news),
        "destination": post.destination,
        "time": timestamp(facts.at),
        "loud": facts.loud,
        "drill": message.drill,
        "text": message.text,
        "changes": [*facts.changes],
    }


def own_fault(reply: Reply) -> SendError | None:
    """Finds none, since the dialect has no form of its own for a failure."""
    return None

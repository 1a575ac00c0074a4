"""A Slack workflow that starts from a webhook. It shares its host with the incoming webhooks."""

from pydantic import JsonValue

from bot.channels.webhooks import slack, wording
from bot.channels.webhooks.dialect import WebhookPost
from bot.channels.webhooks.replies import Reply
from bot.channels.webhooks.text import full_width, outside_links
from bot.delivery.channel import Failure, SendError

MAX_LENGTH = slack.MAX_LENGTH
INTERVAL = slack.INTERVAL
QUERY: dict[str, str] = {}


def body(post: WebhookPost) -> JsonValue:
    """Makes markup signs full-width.

    Each key is one of the workflow's variables, so there is none to switch markup off.
    """
    return {"text": outside_links(post.text, lambda text: full_width(text, "<>*_~`"))}


def own_fault(reply: Reply) -> SendError | None:
    error = str(reply.fields.get("error"))
    if error.endswith(("not_published", "disabled")):
        return SendError(Failure.REFUSED, wording.workflow_unpublished(reply.status))
    if error.startswith("invalid") and error.endswith(("input", "inputs")):
        return SendError(Failure.REFUSED, wording.workflow_variables(reply.status))
    return slack.own_fault(reply)

"""The bodies that are really sent, against the services' own schemas."""

import json

import jsonschema
import pytest

from bot.channels.webhooks.sender import WebhookSender
from bot.delivery.message import Message
from bot.destinations.destination import Dialect
from bot.network import http_client
from tests.fakes.webhooks import HOSTILE, WARNING, FakeWebhook
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures


def published(path):
    return json.loads((SHARED / "destinations" / path).read_text(encoding="utf-8"))


async def bodies(dialect):
    async with FakeWebhook(dialect) as fake, http_client(timeout=30) as client:
        sender = WebhookSender("防災係", fake.webhook, client)
        longest = Message("*" * sender.max_length, repeat=True)
        for message in (Message(WARNING), Message(HOSTILE, loud=False), longest):
            await sender.send(message)
    return fake.bodies


async def test_discord():
    components = published("discord/openapi.json")["components"]
    schema = {"$ref": "#/components/schemas/IncomingWebhookRequestPartial", "components": components}
    validator = jsonschema.Draft202012Validator(schema | {"unevaluatedProperties": False})
    for body in await bodies(Dialect.DISCORD):
        validator.validate(body)
    assert not validator.is_valid(body | {"content": "x" * 2001})


async def test_teams():
    validator = jsonschema.Draft6Validator(published("teams/adaptive-card.json"))
    for body in await bodies(Dialect.TEAMS):
        card = body["attachments"][0]["content"]
        validator.validate(card)
    assert not validator.is_valid(card | {"body": [{"type": "RichTextBlock", "inlines": [{"type": "TextRun"}]}]})


async def test_google_chat():
    """A discovery document is not JSON Schema, but a field of a plain type is described alike."""
    fields = published("google-chat/chat.v1.json")["schemas"]["Message"]["properties"]
    plain = {name: {"type": own["type"]} for name, own in fields.items() if "type" in own and not own.get("readOnly")}
    schema = {"properties": plain, "additionalProperties": False}
    for body in await bodies(Dialect.GOOGLECHAT):
        jsonschema.validate(body, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"content": WARNING}, schema)

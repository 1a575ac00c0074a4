"""A strict webhook of each dialect, on loopback. It takes only what the service is documented or reported to take.

async with FakeWebhook(Dialect.SLACK) as slack:
    ...  # send to slack.address
    assert slack.texts == [...]
"""

import asyncio
import html
import json
import re
from collections import deque
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import jsonschema

from bot.destinations.destination import Dialect, Webhook
from tests.fakes.http import Response, Server

SECRET = "s3cr3t-Wb9xQ2mLk7Tz"  # in every address
SCHEMA = Path(__file__).parents[2] / "docs" / "webhook.schema.json"
PROXY_PAGE = Response(200, b"<!DOCTYPE html><html><body>Please log in</body></html>", (("Content-Type", "text/html"),))

LINKS = (
    "https://www.jma.go.jp/bosai/risk/#zoom:11/lat:45.400/lon:141.700/colordepth:normal/elements:inund",
    "https://www.jma.go.jp/bosai/warning/#area_type=class20s&area_code=0121400",
)
WARNING = (
    "🟥 稚内市 レベル3大雨警報【気象庁発表】\n4:01 〔継続〕気温 -3.5℃(沼川)\n\n"
    f"キキクル: {LINKS[0]}\n{LINKS[1]}\n出典: 気象庁"
)
HOSTILE = """\
@everyone @here <!channel> <@U1> <users/all> <m userId="all"> <at>all</at> &lt; {{DATE(2026-01-01T00:00:00Z)}}
# a
-# b
- c
> d
1. e
*f* _g_ ~~h~~ `i` ||j|| \\* [k](https://example.invalid/) <https://example.invalid/|l> https://example.invalid/<users/all>"""

_PATHS = {
    Dialect.LINEWORKS: f"/message/{SECRET}",
    Dialect.GOOGLECHAT: f"/v1/spaces/AAAA/messages?key=K&token={SECRET}%3D",
    Dialect.TEAMS: f"/powerautomate/workflows/1/invoke?api-version=1&sp=%2Ftriggers%2Fmanual%2Frun&sig={SECRET}",
    Dialect.SLACK: f"/services/T0/B0/{SECRET}",
    Dialect.DISCORD: f"/api/webhooks/1/{SECRET}",
    Dialect.JSON: f"/kijun?key={SECRET}",
}


def as_json(status, value, *headers):
    return Response(status, json.dumps(value).encode(), (("Content-Type", "application/json"), *headers))


class FakeWebhook(Server):
    """Leaving `async with` fails if a body was rejected."""

    def __init__(self, dialect):
        self.dialect = Dialect(dialect)
        self.requests = []  # all, whatever the answer
        self.bodies = []  # those that were taken
        self.texts = []  # of those, as a reader sees them
        self.rejected = []  # why
        self.dead = False  # the address has been deleted
        self.failing = None  # a status with which to answer everything
        self.hanging = False  # takes each message and never answers
        self.script = deque()  # responses to give first, without taking the message; None drops the connection

    @property
    def address(self):
        return self.url + _PATHS[self.dialect]

    @property
    def webhook(self):
        return Webhook(self.dialect, self.address)

    def fail(self, status=503, times=1):
        self.script.extend([Response(status, b"upstream error")] * times)

    def throttle(self, seconds, times=1):
        """429, with the wait where this service puts it. Google Chat and Teams are given Retry-After too."""
        if self.dialect is Dialect.LINEWORKS:
            response = as_json(429, {"code": 429, "description": "too many request"}, ("RateLimit-Reset", seconds))
        elif self.dialect is Dialect.DISCORD:
            response = as_json(429, {"message": "You are being rate limited.", "retry_after": seconds, "global": False})
        else:
            response = Response(429, b"rate_limited", (("Retry-After", seconds),))
        self.script.extend([response] * times)

    async def __aexit__(self, *error):
        await self.stop()
        assert not self.rejected

    async def handle(self, request):
        self.requests.append(request)
        if self.script:
            return self.script.popleft()
        if self.failing:
            return Response(self.failing, b"upstream error")
        asked, own = urlsplit(request.path), urlsplit(_PATHS[self.dialect])
        query = parse_qs(asked.query)
        if self.dead or asked.path != own.path or any(query.get(k) != v for k, v in parse_qs(own.query).items()):
            return self._gone(request)
        try:
            assert request.headers["content-type"].startswith("application/json")
            body = json.loads(request.body.decode())
            text, success = getattr(self, f"_{self.dialect}")(body, len(request.body), query)
            assert text.strip()
        except (AssertionError, LookupError, TypeError, ValueError, jsonschema.ValidationError) as error:
            self.rejected.append(repr(error))
            return as_json(400, {"code": 400, "description": "missing parameter"})
        self.bodies.append(body)
        self.texts.append(text)
        if self.hanging:
            await asyncio.Event().wait()
        return success

    def _gone(self, request):
        """Each echoes the address, as an error page may."""
        if self.dialect is Dialect.LINEWORKS:
            return as_json(400, {"code": 400, "description": "invalid webhook URL", "path": request.path})
        if self.dialect is Dialect.SLACK:
            return Response(404, f"no_service {request.path}".encode())
        return as_json(404, {"error": {"message": f"Unknown webhook {self.url}{request.path}"}})

    def _lineworks(self, body, size, query):
        assert set(body) <= {"title", "body"} and set(body["body"]) == {"text"}
        text = body["body"]["text"]
        assert _units(text) <= 2000, "too long"
        assert not re.search("<m ", text), "a mention"
        return text, as_json(200, {"code": 200, "description": "success"})

    def _googlechat(self, body, size, query):
        assert set(body) == {"text"}
        assert size <= 32_000, "too long"
        assert not re.search("[<>*~`]", body["text"]), "markup or a mention"
        assert "_" not in _without_links(body["text"]), "italics"
        return body["text"], as_json(200, {"name": "spaces/AAAA/messages/1", "text": body["text"]})

    def _teams(self, body, size, query):
        assert size <= 28_000, "too long"
        [attachment] = body["attachments"]
        card = attachment["content"]
        assert (body["type"], attachment["contentType"]) == ("message", "application/vnd.microsoft.card.adaptive")
        assert (card["type"], card["version"]) == ("AdaptiveCard", "1.4")
        assert all(block["type"] == "RichTextBlock" for block in card["body"]), "Markdown"
        assert all(run["type"] == "TextRun" for block in card["body"] for run in block["inlines"])
        text = "\n".join("".join(run["text"] for run in block["inlines"]) for block in card["body"])
        assert not re.search(r"<at>|\{\{", text), "a mention or a function"
        return text, Response(202)

    def _slack(self, body, size, query):
        assert set(body) == {"text", "mrkdwn"} and body["mrkdwn"] is False, "markup"
        assert _units(body["text"]) <= 40_000 and _units(html.unescape(body["text"])) <= 4000, "too long"
        assert not re.search("[<>]|&(?!amp;|lt;|gt;)", body["text"]), "not escaped"
        return html.unescape(body["text"]), Response(200, b"ok", (("Content-Type", "text/html"),))

    def _discord(self, body, size, query):
        assert set(body) <= {"content", "allowed_mentions", "flags"} and body.get("flags", 0) in (0, 4096)
        assert body["allowed_mentions"] == {"parse": []}, "mentions"
        assert _units(body["content"]) <= 2000, "too long"
        unescaped = re.sub(r"\\[^\w\s]|\\_", "x", _without_links(body["content"]))
        assert not re.search(r"[\\*_~`|<\[]|^ *(>|#+ |-#? |\d+\. )", unescaped, re.MULTILINE), "Markdown"
        success = as_json(200, {"id": "1", **body}) if query.get("wait") == ["true"] else Response(204)
        return re.sub(r"\\(.)", r"\1", body["content"]), success

    def _json(self, body, size, query):
        schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
        jsonschema.Draft202012Validator(schema).validate(body)
        return body["text"], Response(204)


def _units(text):
    return len(text.encode("utf-16-le")) // 2


def _without_links(text):
    return re.sub(r"https?://[\w./:#?&=%+-]+", "x", text, flags=re.ASCII)

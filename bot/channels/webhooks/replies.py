"""What a webhook answered, and what that means where the dialects agree."""

import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import Any

from bot.delivery.channel import Failure, SendError
from bot.wording.send_failures import webhooks as wording

_LEAST_WAIT, _USUAL_WAIT, _LONGEST_WAIT = 1.0, 10.0, 3600.0
_ABSURD_WAIT = 86_400  # more is a slip, such as a timestamp, and must not keep a warning back
_DEAD = (HTTPStatus.UNAUTHORIZED, HTTPStatus.NOT_FOUND, HTTPStatus.GONE)
_PAGE = re.compile(rb"<(!doctype html|html|head|body|meta|script|title|h1)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Reply:
    """It may echo the address, so nothing but its status is ever shown."""

    status: int
    headers: Mapping[str, str] = field(repr=False)
    content: bytes = field(repr=False)
    received: datetime

    @property
    def is_2xx(self) -> bool:
        return HTTPStatus.OK <= self.status < HTTPStatus.MULTIPLE_CHOICES

    @property
    def is_page(self) -> bool:
        """As from a proxy or a filter. Content-Type cannot tell: Slack and PHP call a bare `ok` HTML."""
        return self.content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and bool(_PAGE.search(self.content))

    @property
    def fields(self) -> dict[str, Any] | None:
        """The body, if it is a JSON object."""
        try:
            found = json.loads(self.content)
        except (ValueError, RecursionError):
            return None
        return found if isinstance(found, dict) else None


def usual_fault(reply: Reply, *, wait: object = None, dead: Collection[int] = _DEAD) -> SendError:
    """For a reply that is not the service's success. `wait` is the dialect's own Retry-After for a 429."""
    status = reply.status
    asked = _seconds(_retry_after(reply))
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return SendError(Failure.TOO_FAST, wording.TOO_FAST, retry_after=max(asked, _seconds(wait)) or _USUAL_WAIT)
    if status == HTTPStatus.GATEWAY_TIMEOUT:  # the gateway had already passed the request on
        return SendError(Failure.UNANSWERED, wording.server_fault(status))
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR or status == HTTPStatus.REQUEST_TIMEOUT:
        failure = Failure.TOO_FAST if asked else Failure.TRANSIENT
        return SendError(failure, wording.server_fault(status), retry_after=asked)
    if reply.is_2xx:
        return SendError(Failure.TRANSIENT, wording.foreign_reply(status))
    if status < HTTPStatus.BAD_REQUEST:
        return SendError(Failure.REFUSED, wording.redirected(status))
    if reply.is_page:  # a filter's 403 or 404 says nothing of the address
        return SendError(Failure.REFUSED, wording.foreign_reply(status))
    if status in dead:
        return SendError(Failure.CHAT_GONE, wording.dead_address(status))
    return SendError(Failure.REFUSED, wording.refused(status))


def _retry_after(reply: Reply) -> str | float | None:
    """A date is counted from the server's own clock, where the reply gives that."""
    given = reply.headers.get("retry-after")
    if until := _date(given):
        return (until - (_date(reply.headers.get("date")) or reply.received)).total_seconds()
    return given


def _date(text: str | None) -> datetime | None:
    try:
        found = parsedate_to_datetime(text or "")
    except (ValueError, OverflowError):
        return None
    return found if found.tzinfo else found.replace(tzinfo=UTC)


def _seconds(given: object) -> float:
    """0 for what cannot be meant."""
    try:
        seconds = float(str(given))
    except ValueError:
        return 0
    return min(max(seconds, _LEAST_WAIT), _LONGEST_WAIT) if 0 <= seconds <= _ABSURD_WAIT else 0

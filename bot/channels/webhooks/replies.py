"""What a webhook answered, and what that means in every dialect."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import Any

from bot.channels.webhooks import wording
from bot.delivery.channel import Failure, SendError
from bot.delivery.retry import LONGEST_ASKED_SECONDS

_ABSURD_WAIT = 86_400  # more is a slip, such as a timestamp, and must not keep a warning back
_DEAD = (HTTPStatus.UNAUTHORIZED, HTTPStatus.NOT_FOUND, HTTPStatus.GONE)
_PAGE = re.compile(rb"<(!doctype html|html|head|body|meta|script|title|h1)\b", re.IGNORECASE)
# A gateway passed the request on and got no answer in time. 524 is Cloudflare's.
_PASSED_ON = (HTTPStatus.GATEWAY_TIMEOUT, 524)
# Google Apps Script runs the script, and then points here for its output.
_SCRIPT_OUTPUT = re.compile(r"https://script\.googleusercontent\.com(:443)?([/?#]|$)", re.IGNORECASE)
_FAILED = re.compile(r"(ng|false|error|fail|failed|failure)\b", re.IGNORECASE)
_NO_ERROR = ("", "0", "false", "none", "null", "ok", "success")


@dataclass(frozen=True)
class Reply:
    """A webhook's reply. It may echo the address, so nothing but its status is ever shown."""

    status: int
    headers: Mapping[str, str] = field(repr=False)
    content: bytes = field(repr=False)
    received: datetime
    is_whole: bool  # its body did not break off

    @property
    def is_2xx(self) -> bool:
        return HTTPStatus.OK <= self.status < HTTPStatus.MULTIPLE_CHOICES

    @property
    def is_page(self) -> bool:
        """Says whether it is a web page, as from a proxy or a filter.

        Content-Type cannot tell: Slack and PHP call a bare `ok` HTML.
        """
        return self.content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and bool(_PAGE.search(self.content))

    @property
    def text(self) -> str:
        return self.content.decode("utf-8-sig", errors="replace").strip()

    @property
    def fields(self) -> dict[str, Any]:
        """Returns the body with its keys in lower case, or nothing if it is not a JSON object."""
        try:
            found = json.loads(self.text)
        except (ValueError, RecursionError):
            return {}
        return {key.lower(): value for key, value in found.items()} if isinstance(found, dict) else {}


def fault_in(reply: Reply) -> SendError | None:
    """Returns the failure that a reply shows, if any.

    A 2xx is success unless the reply says that it failed, or cannot be seen to be the service's.
    """
    status = reply.status
    if status in (HTTPStatus.FOUND, HTTPStatus.SEE_OTHER) and _SCRIPT_OUTPUT.match(reply.headers.get("location", "")):
        return None
    if not reply.is_2xx:
        return _fault_by_status(reply, status)
    if reply.is_page:
        return SendError(Failure.UNANSWERED, wording.foreign_reply(status))
    if not reply.is_whole:
        return SendError(Failure.UNANSWERED, wording.broken_off(status))
    fields = reply.fields
    verdicts = {str(fields[key]).lower() for key in ("ok", "success") if key in fields}
    if verdicts == {"true"}:
        return None
    if inner := _error_status_in(fields):
        return _fault_by_status(reply, inner)
    if verdicts & {"false", "0"} or _names_an_error(fields) or _FAILED.match(reply.text):
        return SendError(Failure.REFUSED, wording.said_to_fail(status))
    return None


def too_fast(reply: Reply, wait: object = None) -> SendError:
    """Returns the error for a 429. `wait` is the figure that a dialect gives in place of Retry-After."""
    return SendError(Failure.TOO_FAST, wording.TOO_FAST, retry_after=max(_seconds(_retry_after(reply)), _seconds(wait)))


def _error_status_in(fields: Mapping[str, Any]) -> int | None:
    """Finds an error status in the body, where some services put it while they answer 200."""
    error = fields.get("error")
    codes = [fields.get(key) for key in ("code", "status", "statuscode", "status_code")]
    codes.append(error.get("code") if isinstance(error, dict) else None)
    return next((int(str(code)) for code in codes if re.fullmatch("[45][0-9][0-9]", str(code))), None)


def _names_an_error(fields: Mapping[str, Any]) -> bool:
    errors = (fields.get(key) for key in ("error", "errors", "errcode", "errorcode", "error_code"))
    outcomes = (str(fields.get(key)) for key in ("status", "result"))
    return any(error and str(error).lower() not in _NO_ERROR for error in errors) or any(map(_FAILED.match, outcomes))


def _fault_by_status(reply: Reply, status: int) -> SendError:
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return too_fast(reply)
    if status in _PASSED_ON:
        return SendError(Failure.UNANSWERED, wording.no_result(status))
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR or status == HTTPStatus.REQUEST_TIMEOUT:
        # An outage looks like this. If it counted as possibly sent, one that outlasts the repeats would lose a warning.
        asked = _seconds(_retry_after(reply))
        failure = Failure.TOO_FAST if asked else Failure.TRANSIENT
        return SendError(failure, wording.server_fault(status), retry_after=asked)
    if status < HTTPStatus.BAD_REQUEST:
        return SendError(Failure.REFUSED, wording.redirected(status))
    if reply.is_page:  # a filter's 403 or 404 says nothing of the address
        return SendError(Failure.REFUSED, wording.foreign_reply(status))
    if status in _DEAD:
        return SendError(Failure.CHAT_GONE, wording.dead_address(status))
    return SendError(Failure.REFUSED, wording.refused(status))


def _retry_after(reply: Reply) -> str | float | None:
    """Returns the wait that Retry-After asks for.

    A date is counted from the server's own clock, where the reply gives that.
    """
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
    """Reads a wait in seconds, taking what cannot be meant for 0."""
    try:
        seconds = float(str(given))
    except ValueError:
        return 0
    return min(seconds, LONGEST_ASKED_SECONDS) if 0 <= seconds <= _ABSURD_WAIT else 0

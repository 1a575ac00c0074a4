"""A message as the bytes of a mail, and an address as SMTP wants it."""

import re
from collections.abc import Sequence
from datetime import datetime
from email.header import Header
from email.mime.text import MIMEText
from email.policy import compat32
from email.utils import format_datetime, make_msgid

_LONGEST_SUBJECT = 200  # characters; the body has the whole line
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_POLICY = compat32.clone(linesep="\r\n")  # the later policies would decode an encoded word in the text


def compose(text: str, sender: str, recipients: Sequence[str], now: datetime) -> bytes:
    """Returns the bytes of a mail. The recipients of a list are not shown to one another."""
    text = text.encode(errors="replace").decode()  # a lone surrogate
    mail = MIMEText(re.sub(r"\r\n?|\n", "\r\n", text), "plain", "utf-8", policy=_POLICY)
    mail["Subject"] = Header(_subject(text), "utf-8", header_name="Subject")  # type: ignore[assignment]
    mail["From"] = mailbox(sender)
    mail["To"] = mailbox(recipients[0]) if len(recipients) == 1 else "undisclosed-recipients:;"
    mail["Date"] = format_datetime(now)
    mail["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2])
    mail["Auto-Submitted"] = "auto-generated"  # RFC 3834: no out-of-office reply
    return mail.as_bytes()


def mailbox(address: str) -> str:
    """Returns an address as SMTP wants it.

    Old docomo and au addresses may have two dots in a row, or a dot before the @. SMTP wants those quoted.
    """
    local, _, domain = address.rpartition("@")
    return f'"{local}"@{domain}' if "" in local.split(".") else address


def _subject(text: str) -> str:
    lines = (_CONTROLS.sub(" ", line).strip() for line in text.splitlines())
    first = next(filter(None, lines), "")
    return first if len(first) <= _LONGEST_SUBJECT else first[: _LONGEST_SUBJECT - 1] + "…"

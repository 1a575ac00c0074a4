"""What a mail server's refusal means, and whom it concerns."""

import re
import ssl

import aiosmtplib
from aiosmtplib import SMTPResponse

from bot.channels.mail import wording
from bot.delivery.channel import Failure, SendError
from bot.network.causes import NetworkCause, cause_of

_UNREADABLE = -1  # aiosmtplib's code for a reply that has none
_CLOSING = 421
_CROWDED = 432  # Microsoft 365's answer to a fourth connection, which it gives only after the mail
_LOGIN_NEEDED = 530
_FULL = (452, 552)  # RFC 5321 4.5.3.1.10

_TOO_MANY_RECIPIENTS = re.compile(r"^[45]\.5\.3\b|too many recipients", re.IGNORECASE)
_ABOUT_THE_MAILBOX = re.compile(r"^[45]\.[12]\.\d|mailbox|quota", re.IGNORECASE)
_TOO_FAST = re.compile(r"\brate\b|ratelimit|too (much mail|many (messages|e?mails))|throttl", re.IGNORECASE)
_DAILY_LIMIT = re.compile(r"^5\.4\.5\b.*(limit|quota)|Daily SMTP relay limit|SubmissionQuotaExceeded")
_NO_PASSWORDS = re.compile(r"5\.7\.(139|30)\b")  # Microsoft 365
_APP_PASSWORD = re.compile(r"5\.7\.9\b.*application-specific", re.IGNORECASE)  # Gmail


class RecipientError(SendError):
    """The server refused or put off one recipient."""


class EnvelopeFullError(SendError):
    """The server would take the mail for fewer recipients at a time."""


class HangUpError(SendError):
    """The session is over and the server has not taken the mail. A new session may do better."""


class SilenceError(HangUpError):
    """The server did not answer in time."""


class ClosingError(HangUpError):
    """The server ended the session and said so."""


class CrowdedError(ClosingError):
    """The account has too many connections."""


class AccountError(SendError):
    """The server would say the same of any mail from this account."""


class RateError(AccountError):
    """The account has sent too many mails of late."""


class TokenError(AccountError):
    """The mail server refused an OAuth token."""


def of_fault(fault: Exception) -> SendError:
    """Explains an exception of aiosmtplib or the network, whose own text may quote an address."""
    if isinstance(fault, aiosmtplib.SMTPResponseException):
        if fault.code == _UNREADABLE:
            return HangUpError(Failure.TRANSIENT, wording.NOT_SMTP)
        return of_opening(SMTPResponse(fault.code, fault.message))
    if isinstance(fault, TimeoutError):
        return SilenceError(Failure.TRANSIENT, NetworkCause.TIMEOUT.text)
    if any(type(error) is ssl.SSLError for error in (fault, fault.__cause__)):  # a certificate's has its own class
        return HangUpError(Failure.TRANSIENT, NetworkCause.TLS.text)
    if any(isinstance(error, aiosmtplib.SMTPServerDisconnected) for error in (fault, fault.__cause__)):
        return HangUpError(Failure.TRANSIENT, NetworkCause.CUT.text)
    return HangUpError(Failure.TRANSIENT, cause_of(fault))


def of_opening(reply: SMTPResponse) -> SendError:
    """Explains a refusal of the connection, EHLO or STARTTLS."""
    return _at_any_step(reply) or _error(AccountError, reply, wording.refused(reply.code))


def of_password(reply: SMTPResponse) -> SendError:
    reason = wording.APP_PASSWORD if _APP_PASSWORD.match(reply.message) else wording.login_refused(reply.code)
    return _at_any_step(reply) or _error(AccountError, reply, reason)


def of_token(reply: SMTPResponse) -> SendError:
    """Explains a refusal of an OAuth token.

    Microsoft 365 answers 5.7.139 to a token too, where the mailbox may not use SMTP at all.
    """
    return TokenError(Failure.REFUSED, wording.token_refused(reply.code)) if is_permanent(reply) else of_opening(reply)


def of_sender(reply: SMTPResponse) -> SendError:
    return _of_rate(reply) or _at_any_step(reply) or _error(AccountError, reply, wording.sender_refused(reply.code))


def of_recipient(reply: SMTPResponse, *, is_first: bool) -> SendError:
    """Explains a refusal of one recipient.

    A 452 or 552 that may be about the mailbox is taken for a full envelope. The next envelope settles it.
    """
    if reply.code == _LOGIN_NEEDED:  # it may still take the addresses of its own domain
        return RecipientError(Failure.REFUSED, wording.login_needed(reply.code))
    if error := _at_any_step(reply):
        return (reply.code == _CLOSING and _of_rate(reply)) or error
    may_be_full = reply.code in _FULL and not _ABOUT_THE_MAILBOX.search(reply.message)
    is_full = not is_first and (may_be_full or _TOO_MANY_RECIPIENTS.search(reply.message))
    return _error(EnvelopeFullError if is_full else RecipientError, reply, wording.recipient_refused(reply.code))


def of_mail(reply: SMTPResponse) -> SendError:
    """Explains a refusal of DATA, or of the mail itself."""
    if reply.code == _CROWDED:
        return CrowdedError(Failure.TRANSIENT, wording.deferred(reply.code))
    kind = EnvelopeFullError if _TOO_MANY_RECIPIENTS.search(reply.message) else SendError
    return _of_rate(reply) or _at_any_step(reply) or _error(kind, reply, wording.refused(reply.code))


def is_positive(reply: SMTPResponse) -> bool:
    return reply.code // 100 == 2


def is_permanent(reply: SMTPResponse) -> bool:
    return reply.code // 100 == 5


def _at_any_step(reply: SMTPResponse) -> SendError | None:
    if reply.code == _CLOSING:
        return ClosingError(Failure.TRANSIENT, wording.deferred(reply.code))
    if not is_permanent(reply):
        return None
    if _NO_PASSWORDS.match(reply.message):
        return AccountError(Failure.REFUSED, wording.takes_no_password(reply.code))
    if _DAILY_LIMIT.search(reply.message):
        return AccountError(Failure.REFUSED, wording.daily_limit(reply.code))
    if reply.code == _LOGIN_NEEDED:
        return AccountError(Failure.REFUSED, wording.login_needed(reply.code))
    return None


def _of_rate(reply: SMTPResponse) -> SendError | None:
    if is_permanent(reply) or not _TOO_FAST.search(reply.message):
        return None
    return RateError(Failure.TRANSIENT, wording.too_fast(reply.code))


def _error(kind: type[SendError], reply: SMTPResponse, if_permanent: str) -> SendError:
    if is_permanent(reply):
        return kind(Failure.REFUSED, if_permanent)
    return kind(Failure.TRANSIENT, wording.deferred(reply.code))

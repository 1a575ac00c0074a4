"""A destination's list of mail addresses, as a `Sender`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import datetime

from bot.channels.mail import wording
from bot.channels.mail.account import MailAccount
from bot.channels.mail.encoding import compose
from bot.channels.mail.replies import RecipientError
from bot.channels.mail.submission import Submission
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message
from bot.destinations.destination import Mailing
from bot.wording.sending import marked_text


class MailSender:
    max_length = 100_000
    interval = 0.0  # the account sets the pace

    def __init__(self, mailing: Mailing, account: MailAccount) -> None:
        self._account, self.recipients = account, mailing.recipients

    async def send(self, message: Message) -> Sequence[str]:
        """Tries once and keeps nothing for later, as a drill needs."""
        text = marked_text(message)
        errors = await self.deliver(text, self._account.clock.now(), self.recipients)
        self.require_anyone(errors)
        return remarks_on(errors)

    async def deliver(
        self,
        text: str,
        written: datetime,
        places: Collection[int],
        *,
        is_retry: bool = False,
        on_sending: Callable[[Sequence[int]], None] | None = None,
    ) -> dict[int, SendError]:
        """Returns why each of the places lacks it. Raises SendError if the server fails before any may have it."""
        mail = compose(text, self._account.sender, tuple(self.recipients.values()), written)
        recipients = {place: self.recipients[place] for place in places}
        return await Submission(self._account, mail, recipients, is_retry=is_retry, on_sending=on_sending).run()

    def require_anyone(self, errors: Mapping[int, SendError]) -> None:
        """Raises SendError if the whole list can be tried again alike: nobody has the mail, or everybody may.

        Otherwise it counts as sent, or one full mailbox would keep a whole list behind the news.
        """
        failures = {error.failure for error in errors.values()} - {Failure.REFUSED}
        if errors.keys() != self.recipients.keys() or len(failures) > 1:
            return
        reasons = {error.reason for error in errors.values()}
        names_places = len(reasons) > 1 or any(isinstance(error, RecipientError) for error in errors.values())
        reason = "。".join(remarks_on(errors)) if names_places else reasons.pop()
        raise SendError(failures.pop() if failures else Failure.REFUSED, reason)


def remarks_on(
    errors: Mapping[int, SendError], word: Callable[[Sequence[int], str], str] = wording.not_reached
) -> list[str]:
    places: dict[tuple[bool, str], list[int]] = {}
    for place, error in sorted(errors.items()):
        places.setdefault((error.failure is Failure.UNANSWERED, error.reason), []).append(place)
    return [(wording.unconfirmed if doubt else word)(alike, reason) for (doubt, reason), alike in places.items()]

"""Mail that some of a list have and others lack, as after greylisting. It waits in the store, in order."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import timedelta

from bot.channels.mail import wording
from bot.channels.mail.replies import RecipientError
from bot.channels.mail.sender import MailSender, remarks_on
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message
from bot.delivery.retry import MOST_REPEATS
from bot.delivery.troubles import TELL_AFTER_SECONDS
from bot.destinations.destination import Destination
from bot.store.destinations import Destinations, QueuedMail
from bot.wording.sending import marked_text, repeat

KEPT = timedelta(hours=24)


class QueueingMailSender:
    """A sender that keeps a mail for the recipients who lack it.

    `send` and `catch_up` may run at once, so that a slow retry holds up no news. They serve different recipients.
    """

    def __init__(self, destination: Destination, sender: MailSender, store: Destinations, clock: Clock) -> None:
        self._chat, self._sender, self._store, self._clock = destination.chat, sender, store, clock
        self.max_length, self.interval = sender.max_length, sender.interval
        self._digests = {place: _digest(destination.name, address) for place, address in sender.recipients.items()}
        self._dead: dict[int, SendError] = {}

    async def send(self, message: Message) -> Sequence[str]:
        now = self._clock.now()
        behind = {place for mail in self._queue() for place in self._places(mail)}
        errors = dict.fromkeys(behind, SendError(Failure.TRANSIENT, wording.EARLIER_MAIL_WAITS))
        if ready := [place for place in self._digests if place not in behind]:
            errors |= await self._sender.deliver(marked_text(message), now, ready)
        self._sender.require_anyone(errors)
        refused = _failing(errors, Failure.REFUSED)
        if owed := tuple(self._digests[place] for place in errors if place not in refused):
            unanswered = {self._digests[place] for place in _failing(errors, Failure.UNANSWERED)}
            doubts = {digest: message.repeat + (digest in unanswered) for digest in owed}
            mail = QueuedMail(text=message.text, written=now, owed=owed, doubts=doubts)
            self._store.keep_queue(self._chat, [*self._queue(), mail])
        return self._remarks_on_refusals(ready, errors)

    async def catch_up(self) -> Sequence[str]:
        """Tries each recipient's mails, up to the first that is put off again. Returns remarks for the operators."""
        remarks: list[str] = []
        stuck: set[int] = set()
        for mail in self._queue():
            age, places = self._clock.now() - mail.written, self._places(mail)
            if age > KEPT and self._clock.is_checked:
                remarks += [wording.given_up(places, KEPT)] if places else []
                places = []
            if spent := [place for place in places if self._doubts(mail, place) > MOST_REPEATS]:
                remarks.append(wording.repeated_enough(spent))
                places = [place for place in places if place not in spent]
            left = self._update(mail, places)
            for in_doubt in (False, True):
                ready = [
                    place for place in places if place not in stuck and bool(self._doubts(mail, place)) == in_doubt
                ]
                if ready:
                    left, errors = await self._retry(left, ready, in_doubt=in_doubt)
                    remarks += self._remarks_on_refusals(ready, errors)
                    if age.total_seconds() >= TELL_AFTER_SECONDS:
                        remarks += remarks_on(_failing(errors, Failure.TRANSIENT), wording.still_trying)
                    stuck |= errors.keys() - _failing(errors, Failure.REFUSED).keys()
        return list(dict.fromkeys(remarks))

    async def _retry(
        self, mail: QueuedMail, places: Sequence[int], *, in_doubt: bool
    ) -> tuple[QueuedMail, Mapping[int, SendError]]:
        """Returns what is left of the mail, and why each of the places still lacks it."""
        stored, leaving = mail, set[int]()

        def note_doubt(taken: Sequence[int]) -> None:
            """Records that these copies are leaving, since after a crash they may have arrived."""
            nonlocal stored
            stored = self._update(stored, self._places(stored), doubted=list(set(taken) - leaving))
            leaving.update(taken)

        text = wording.late(repeat(mail.text) if in_doubt else mail.text, mail.written)
        try:
            errors = await self._sender.deliver(text, mail.written, places, is_retry=True, on_sending=note_doubt)
        except SendError as error:  # the server's own trouble says nothing against a recipient
            errors = dict.fromkeys(places, SendError(Failure.TRANSIENT, error.reason))
        done = {*places} - errors.keys() | _failing(errors, Failure.REFUSED).keys()
        owed = [place for place in self._places(mail) if place not in done]
        left = self._narrowed(mail, owed, doubted=list(_failing(errors, Failure.UNANSWERED)))
        return self._replace(stored, left), errors

    def _remarks_on_refusals(self, tried: Sequence[int], errors: Mapping[int, SendError]) -> list[str]:
        """Names all the list's dead addresses whenever it names one, so that the operators hear the same only once."""
        refused = _failing(errors, Failure.REFUSED)
        reached = set(tried) - errors.keys()
        dead = {place: error for place, error in refused.items() if isinstance(error, RecipientError)}
        self._dead = {place: error for place, error in self._dead.items() if place not in reached} | dead
        return remarks_on(self._dead | refused) if refused else []

    def _update(self, mail: QueuedMail, places: Sequence[int], doubted: Sequence[int] = ()) -> QueuedMail:
        return self._replace(mail, self._narrowed(mail, places, doubted))

    def _narrowed(self, mail: QueuedMail, places: Sequence[int], doubted: Sequence[int]) -> QueuedMail:
        """Returns the mail as owed to these places only, with one more doubt for each of the doubted."""
        doubts = {self._digests[place]: self._doubts(mail, place) + (place in doubted) for place in places}
        return mail.model_copy(update={"owed": tuple(doubts), "doubts": doubts})

    def _replace(self, old: QueuedMail, new: QueuedMail) -> QueuedMail:
        if new != old:
            queue = self._queue()
            queue[queue.index(old)] = new
            self._store.keep_queue(self._chat, [mail for mail in queue if mail.owed])
        return new

    def _queue(self) -> list[QueuedMail]:
        return self._store.queue(self._chat)

    def _places(self, mail: QueuedMail) -> list[int]:
        """Returns the places of those who are owed the mail, and are still on the list."""
        return [place for place, digest in self._digests.items() if digest in mail.owed]

    def _doubts(self, mail: QueuedMail, place: int) -> int:
        return mail.doubts.get(self._digests[place], 0)


def _failing(errors: Mapping[int, SendError], failure: Failure) -> dict[int, SendError]:
    return {place: error for place, error in errors.items() if error.failure is failure}


def _digest(name: str, address: str) -> str:
    """Stands for an address in the store, wherever it moves in the list. It is a stored format, salt and all."""
    salt = 2**62 + int.from_bytes(hashlib.sha256(name.encode()).digest()[:7])
    return hashlib.sha256(f"{salt} {address}".encode()).hexdigest()[:12]

"""Where a 気象防災速報 stands in one area, worked out from all that was said of it, in whatever order that was read."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from bot.watch.status import Bulletin, Change, NewsKind, Phenomenon, Reason, Subject
from criteria.hazards import Level

_LEVELS = {Phenomenon.RAINBAND: Level.DANGER, Phenomenon.TORNADO: Level.ADVISORY}


class BulletinItem(NamedTuple):
    """What one report says of one area."""

    phenomenon: Phenomenon
    title: str
    text: str
    office: str
    sent: datetime
    issued: datetime
    observed: datetime
    until: datetime
    amount: float = 0
    corrects: bool = False
    withdrawn: datetime | None = None  # by a cancellation, or by a correction that leaves this area out

    @property
    def edition(self) -> str:
        """Names its news. Later news sorts later, and a sighting after the advisory that was sent with it."""
        return _edition(self.sent, self.phenomenon)

    def status(self, edition: str) -> Bulletin:
        return Bulletin(
            level=_LEVELS.get(self.phenomenon, Level.WARNING),
            at=self.issued,
            phenomenon=self.phenomenon,
            title=self.title,
            text=self.text,
            office=self.office,
            until=self.until,
            edition=edition,
        )

    def as_it_held(self) -> Bulletin:
        """Returns it for the timeline, in which one that was withdrawn holds until then."""
        status = self.status(self.edition)
        if self.withdrawn and self.withdrawn < self.until:
            return status.model_copy(update={"until": self.withdrawn, "cancelled": True})
        return status


def subject_of(area: str, phenomenon: Phenomenon) -> Subject:
    key = Phenomenon.TORNADO if phenomenon is Phenomenon.TORNADO_SIGHTED else phenomenon
    return Subject(area, NewsKind.BULLETIN, key.value)


def compare(subject: Subject, mentions: Sequence[BulletinItem], held: Bulletin | None, now: datetime) -> Change | None:
    running = [item for item in _in_order(mentions) if item.until > now]
    withdrawal = _withdrawal(mentions, held, now)
    if not running:
        if held is None or not held.level:
            return None
        if withdrawal:
            cancelled = {"level": Level.NONE, "at": withdrawal, "cancelled": True, "quiet": False}
            return Change(subject, held.model_copy(update=cancelled), Reason.FELL)
        return Change(subject, held.model_copy(update={"level": Level.NONE, "quiet": True}), Reason.NOT_NEWS)

    sightings = [item for item in running if item.phenomenon is Phenomenon.TORNADO_SIGHTED]
    status = (sightings or running)[-1].status(_news(mentions)[-1].edition)
    if held is None or status.edition > held.edition:
        goes_on = held is not None and held.until > now and held.level >= status.level
        return Change(subject, status, Reason.AMENDED if goes_on else Reason.ROSE)
    if withdrawal:  # what the chats last heard is void, and an earlier report stands again
        edition = _edition(withdrawal, status.phenomenon)
        return Change(subject, status.model_copy(update={"edition": edition}), Reason.AMENDED)
    quiet = held.quiet or status.level != held.level
    renewed = status.model_copy(update={"edition": held.edition, "quiet": quiet})
    return None if renewed == held else Change(subject, renewed, Reason.NOT_NEWS)


def missed(subject: Subject, mention: BulletinItem, earlier: Sequence[BulletinItem], now: datetime) -> Change | None:
    """Returns, for the history, one that was over before it was read."""
    if mention.until > now:
        return None
    is_twin = any(item.edition == mention.edition for item in earlier)
    if is_twin or mention not in _news([*earlier, mention]):
        return None
    return Change(subject, mention.status(mention.edition).model_copy(update={"quiet": True}), Reason.MISSED)


def _withdrawal(mentions: Sequence[BulletinItem], held: Bulletin | None, now: datetime) -> datetime | None:
    """Returns when the news that is in force was taken back, if it was."""
    if held is None or not held.level or held.until <= now:
        return None
    withdrawals = [item.withdrawn for item in mentions if item.withdrawn and item.edition == held.edition]
    if not withdrawals and not _in_order(mentions):
        withdrawals = [item.withdrawn for item in mentions if item.withdrawn]
    return max(withdrawals, default=None)


def _in_order(mentions: Sequence[BulletinItem]) -> list[BulletinItem]:
    return sorted((item for item in mentions if not item.withdrawn), key=lambda item: item.edition)


def _news(mentions: Sequence[BulletinItem]) -> list[BulletinItem]:
    ordered = _in_order(mentions)
    return [item for before, item in zip([None, *ordered], ordered, strict=False) if _is_news(item, before)]


def _is_news(mention: BulletinItem, before: BulletinItem | None) -> bool:
    if before is None:
        return True
    if mention.corrects:
        return (mention.amount, mention.phenomenon) != (before.amount, before.phenomenon)
    if before.until < mention.issued < mention.until:
        return True
    if mention.phenomenon is Phenomenon.TORNADO:
        return False
    if mention.phenomenon is Phenomenon.TORNADO_SIGHTED:
        return (mention.phenomenon, mention.text) != (before.phenomenon, before.text)
    # A later report repeats an area under its old time when it only adds other areas.
    return mention.observed > before.observed or mention.amount > before.amount


def _edition(sent: datetime, phenomenon: Phenomenon) -> str:
    return f"{sent.astimezone(UTC).isoformat(timespec='microseconds')} {phenomenon}"

"""Silence must mean calm, so a chat hears when it stops meaning that, and when it does again."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.reports import RIVER_GROUP
from bot.watch.status import Change, Issued, NewsKind, Outage, Reason, Subject
from criteria.hazards import Hazard, Level

OUTAGE_AFTER = timedelta(minutes=10)

_ABOUT_TO_BEGIN = OUTAGE_AFTER - timedelta(minutes=2)


def warnings_subject(area: str) -> Subject:
    return Subject(area, NewsKind.OUTAGE, "")


def rivers_subject(area: str) -> Subject:
    return Subject(area, NewsKind.OUTAGE, "rivers")


def is_recent(confirmed: datetime | None, now: datetime) -> bool:
    return confirmed is not None and now - confirmed < OUTAGE_AFTER


def of_warnings(
    area: str, held: Outage | None, confirmed: datetime | None, watched_since: datetime, now: datetime
) -> Change | None:
    since = confirmed or watched_since
    if held is None and not is_recent(since, now):
        return Change(warnings_subject(area), Outage(level=Level.WARNING, at=now, since=since), Reason.ROSE)
    if held and is_recent(confirmed, now):
        return ended(warnings_subject(area), held, now)
    return None


def of_rivers(
    area: str, in_force: Iterable[Issued], since: datetime, warnings_confirmed: datetime | None, now: datetime
) -> Change | None:
    """Begins only where a river may be rising, and where the outage of all warnings does not say it already."""
    matters = any(status.hazard is Hazard.RAIN or status.group.startswith(RIVER_GROUP) for status in in_force)
    covered = warnings_confirmed is None or now - warnings_confirmed >= _ABOUT_TO_BEGIN
    if covered or not matters or is_recent(since, now):
        return None
    return Change(rivers_subject(area), Outage(level=Level.WARNING, at=now, since=since, rivers_only=True), Reason.ROSE)


def ended(subject: Subject, held: Outage, now: datetime) -> Change:
    return Change(subject, held.model_copy(update={"level": Level.NONE, "at": now}), Reason.FELL)

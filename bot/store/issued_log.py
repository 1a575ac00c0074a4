"""What the stored states and the log of changes show in force in one area, now or at an earlier time."""

from datetime import datetime, timedelta
from functools import cached_property

from bot.store.database import Database, moment
from bot.store.states import RIVERS_KEPT
from bot.watch.status import Bulletin, Issued, Kind, Reason

_LONGEST_BULLETIN = timedelta(days=1)


class IssuedLog:
    """The states say whether anything has changed since a time, so the log is read only as far back as it must be."""

    def __init__(self, database: Database, area: str, now: datetime) -> None:
        self._database, self._area, self._now = database, area, now

    def warnings(self, at: datetime) -> list[Issued]:
        """Each under the time at which it came to its level."""
        if at >= self._now:
            return self._in_force
        keys = self._keys if self._now - at < RIVERS_KEPT / 2 else self._keys_ever
        return [status for key in keys if (status := self._warning(key, at))]

    def missed(self, at: datetime) -> list[Issued]:
        """Those issued at just this time and learned of after they were over. Their ends are not logged."""
        rows = self._changes(Kind.ISSUED, "reason = ? AND at = ?", Reason.MISSED, at.timestamp())
        return [Issued.model_validate_json(body) for _, body in rows]

    def bulletins(self, at: datetime) -> list[Bulletin]:
        latest = self._states(Kind.BULLETIN)
        if at >= self._now:
            held = [Bulletin.model_validate_json(body) for _, level, body in latest if level]
            return [each for each in held if at < each.until]
        rows = self._changes(Kind.BULLETIN, "at BETWEEN ? AND ?", *_stamps(at - _LONGEST_BULLETIN, at))
        # A renewal is not logged, and running out is not a cancellation: the state has the last end.
        rows += [(key, body) for key, _, body in latest]
        said = [(key, Bulletin.model_validate_json(body)) for key, body in rows]
        running: dict[str, Bulletin] = {}
        for key, status in sorted(said, key=lambda pair: (pair[1].at, pair[1].cancelled)):
            if status.at <= at and status.cancelled:
                running.pop(key, None)
            elif status.at <= at < status.until:
                running[key] = status
        return list(running.values())

    def times(self, start: datetime, end: datetime) -> list[datetime]:
        sql = "SELECT DISTINCT at FROM changes WHERE area = ? AND kind IN ('issued', 'bulletin') AND at BETWEEN ? AND ?"
        return [moment(at) for (at,) in self._database.query(sql, self._area, *_stamps(start, end))]

    @cached_property
    def _in_force(self) -> list[Issued]:
        return [
            self._from_its_start(key, Issued.model_validate_json(body))
            for key, level, body in self._states(Kind.ISSUED)
            if level
        ]

    @cached_property
    def _latest(self) -> dict[str, Issued]:
        return {key: Issued.model_validate_json(body) for key, _, body in self._states(Kind.ISSUED)}

    @property
    def _keys(self) -> list[str]:
        return list(self._latest)

    @cached_property
    def _keys_ever(self) -> list[str]:
        """A river's state is dropped some time after its last report."""
        rows = self._database.query("SELECT DISTINCT key FROM changes WHERE area = ? AND kind = 'issued'", self._area)
        return sorted({key for (key,) in rows}.union(self._latest))

    def _warning(self, key: str, at: datetime) -> Issued | None:
        status = self._latest.get(key)
        if status is None or status.at > at:
            status = self._last_change(key, at, "reason != 'missed'")
        if status is None or not status.level or (key not in self._latest and at - status.at > RIVERS_KEPT):
            return None
        return self._from_its_start(key, status)

    def _from_its_start(self, key: str, status: Issued) -> Issued:
        """A change of zones restamps a warning."""
        first = self._last_change(key, status.at, "reason IN ('rose', 'fell')")
        if first is None or first.level != status.level:
            return status.model_copy(update={"continued": True})
        return status.model_copy(update={"at": first.at, "continued": first.continued})

    def _last_change(self, key: str, at: datetime, condition: str) -> Issued | None:
        body = self._database.value(
            "SELECT status FROM changes WHERE area = ? AND kind = 'issued' AND key = ? AND at <= ?"
            f" AND {condition} ORDER BY id DESC LIMIT 1",
            self._area,
            key,
            at.timestamp(),
        )
        return None if body is None else Issued.model_validate_json(body)

    def _states(self, kind: Kind) -> list[tuple[str, int, str]]:
        return self._database.query(
            "SELECT key, level, status FROM states WHERE area = ? AND kind = ?", self._area, kind
        )

    def _changes(self, kind: Kind, condition: str, *values: str | float) -> list[tuple[str, str]]:
        sql = f"SELECT key, status FROM changes WHERE area = ? AND kind = ? AND {condition} ORDER BY id"
        return self._database.query(sql, self._area, kind, *values)


def _stamps(start: datetime, end: datetime) -> tuple[float, float]:
    return start.timestamp(), end.timestamp()

"""When what was in force is not known, worked out from the times at which each source was not seen.

A stop, an outage and a suspension need no record of their own. Each source is unseen from its last look until for
ever, and the next look takes away only as much of that as it can vouch for.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from bot.places.area import Area

LONG_AGO, FOREVER = datetime.fromtimestamp(0, UTC), datetime(9000, 1, 1, tzinfo=UTC)

# How long a telegram that was never read may go on saying what is in force.
TELEGRAM_BEARS = timedelta(days=1)
BULLETIN_BEARS = timedelta(hours=3)


class UnseenKind(StrEnum):
    """What was not seen. Each kind has scopes, of which "" is all Japan."""

    MAP = "map"  # the JSON of warnings; also by area, for a part that was unreadable or left out
    AREA = "area"  # by area: JMA did not list it at all
    FEED = "feed"  # which telegrams the XML feed listed
    OFFICE = "office"  # by office: its warnings' telegrams
    RIVERS = "rivers"  # the river forecasts' telegrams
    BULLETINS = "bulletins"  # the telegrams of 気象防災速報; also by prefecture


class Unseen(NamedTuple):
    start: datetime
    end: datetime = FOREVER
    next_look: datetime | None = None  # until then, it is only the wait between two polls

    @property
    def is_open(self) -> bool:
        return self.end == FOREVER

    def holds(self, at: datetime) -> bool:
        return self.start < at < self.end

    def is_only_a_wait(self, now: datetime) -> bool:
        return self.next_look is not None and now <= self.next_look


class Confirmation(NamedTuple):
    """How far the present is known."""

    at: datetime | None  # when it last was; None if it never has been
    sure: bool  # no look has failed or been missed since, and nothing that was listed is unread


class Unknown(NamedTuple):
    """The times at which one thing is not known, oldest first."""

    strictly: Sequence[Unseen]
    times: Sequence[Unseen]  # without the wait for the next poll
    present: Confirmation


_Stored = Callable[[UnseenKind, str], Sequence[Unseen]]


class Sight:
    """What the stored rows mean for each thing that is asked about. Make another when the store has changed."""

    def __init__(self, stored: _Stored, now: datetime, slept: timedelta) -> None:
        self._stored, self._now, self._latest = stored, now, now + slept
        self._known: dict[Hashable, Unknown] = {}

    def warnings(self, area: Area) -> Unknown:
        """Returns when neither the map nor the telegrams told. The feed cannot show that an area still exists."""

        def times(of: _Stored) -> Iterator[Unseen]:
            yield from of(UnseenKind.AREA, area.code)
            for lost in joined([*of(UnseenKind.MAP, ""), *of(UnseenKind.MAP, area.code)]):
                holes = _prolonged((hole for hole in of(UnseenKind.FEED, "") if hole.end > lost.start), TELEGRAM_BEARS)
                yield from within([*holes, *of(UnseenKind.OFFICE, area.office)], lost.start, lost.end)

        differs = self._stored(UnseenKind.AREA, area.code) or self._stored(UnseenKind.MAP, area.code)
        return self._unknown((UnseenKind.OFFICE, area.office, area.code if differs else ""), times)

    def rivers(self) -> Unknown:
        """Returns the same for every area, since only a telegram's text says which towns it is for."""

        def times(of: _Stored) -> list[Unseen]:
            return [*_prolonged(of(UnseenKind.FEED, ""), TELEGRAM_BEARS), *of(UnseenKind.RIVERS, "")]

        return self._unknown(UnseenKind.RIVERS, times)

    def bulletins(self, area: Area) -> Unknown:
        def times(of: _Stored) -> list[Unseen]:
            unread = [*of(UnseenKind.BULLETINS, ""), *of(UnseenKind.BULLETINS, area.code[:2])]
            return [*_prolonged(of(UnseenKind.FEED, ""), BULLETIN_BEARS), *unread]

        return self._unknown((UnseenKind.BULLETINS, area.code[:2]), times)

    def looks(self, kind: UnseenKind) -> Unknown:
        """Returns when the map or the feed itself was not seen."""
        return self._unknown(kind, lambda of: of(kind, ""))

    def _unknown(self, key: Hashable, times: Callable[[_Stored], Iterable[Unseen]]) -> Unknown:
        if key not in self._known:
            strictly, leniently = joined(times(self._stored)), joined(times(self._without_waits))
            last = self._holding_now(strictly)
            at = self._now if last is None else None if last.start == LONG_AGO else min(last.start, self._now)
            self._known[key] = Unknown(strictly, leniently, Confirmation(at, self._holding_now(leniently) is None))
        return self._known[key]

    def _without_waits(self, kind: UnseenKind, scope: str) -> list[Unseen]:
        return [unseen for unseen in self._stored(kind, scope) if not unseen.is_only_a_wait(self._latest)]

    def _holding_now(self, times: Iterable[Unseen]) -> Unseen | None:
        """Returns what is unseen now. A clock that has stepped back does not end what is open."""
        return next((unseen for unseen in times if unseen.is_open or unseen.start <= self._now < unseen.end), None)


def joined(times: Iterable[Unseen]) -> list[Unseen]:
    """Returns them in order, with those that overlap made one."""
    result: list[Unseen] = []
    for start, end in sorted((unseen.start, unseen.end) for unseen in times):
        if result and start < result[-1].end:
            result[-1] = Unseen(result[-1].start, max(end, result[-1].end))
        else:
            result.append(Unseen(start, end))
    return result


def within(times: Iterable[Unseen], start: datetime, end: datetime) -> list[Unseen]:
    """Returns the part of each that lies between two times."""
    cut = (unseen._replace(start=max(unseen.start, start), end=min(unseen.end, end)) for unseen in times)
    return [unseen for unseen in cut if unseen.start < unseen.end]


def _prolonged(holes: Iterable[Unseen], by: timedelta) -> list[Unseen]:
    return [hole if hole.is_open else Unseen(hole.start, hole.end + by) for hole in holes]

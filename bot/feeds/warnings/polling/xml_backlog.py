"""Which of the XML feed's telegrams are still to be fetched, in which order, and what is unseen until they are."""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from itertools import islice

from bot.feeds.backoff import wait_after
from bot.feeds.warnings.parsing.bulletins import BULLETIN_TYPES
from bot.jma.atom import FeedEntry
from bot.jma.codes import RIVER_TYPES, WARNING_GROUPS
from bot.reports import Report
from bot.store import Store
from bot.store.telegrams import REMEMBERED, UnreadTelegram
from bot.watch.sight import BULLETIN_BEARS, FOREVER, TELEGRAM_BEARS, Unseen, UnseenKind, joined

LONG_FEED_REACH = timedelta(days=6)  # it lists about a week
BULLETINS_REACH = timedelta(days=2)  # older ones would only fill the history, at hundreds of requests a day
# A river's towns are known only from inside its telegram, and 十勝's and 奄美's 速報 come under a neighbour's code.
_FOR_ALL_JAPAN = RIVER_TYPES | frozenset(BULLETIN_TYPES)
_ISSUED_BEFORE = timedelta(minutes=1)  # a telegram's time of issue is that of its listing, cut to the minute
_MOST_POLLS_IF_CURRENT, _MOST_POLLS_IF_REPLACED = 5, 60  # between two tries of a download


class XmlBacklog:
    def __init__(self, store: Store, interval: float) -> None:
        self._store, self._interval = store, interval
        self._offices: Mapping[str, datetime] = {}  # those that are watched, and since when
        self._unread: dict[str, UnreadTelegram] = {}  # by address: all that bear on a time that is followed
        self._due: list[UnreadTelegram] = []  # the most urgent first
        self._fetching: set[str] = set()

    @property
    def has_more(self) -> bool:
        return bool(self._due)

    def add(self, entries: Iterable[FeedEntry], now: datetime) -> None:
        """Keeps every office's, since any may be watched next."""
        used = (entry for entry in entries if entry.type in _FOR_ALL_JAPAN or entry.type in WARNING_GROUPS)
        recent = (entry for entry in used if now - entry.updated < REMEMBERED)
        self._store.telegrams.add(
            UnreadTelegram(new.url, new.type, new.office, new.updated, new.dated) for new in recent
        )

    def plan(self, offices: Mapping[str, datetime], now: datetime) -> None:
        """Lines up what is due: what may be in force before what has been replaced, and watched towns' first."""
        self._offices, floor = offices, self._floor(now)
        self._unread = {
            telegram.url: telegram
            for telegram in self._store.telegrams.unread(_FOR_ALL_JAPAN, offices)
            if _bears_until(telegram)
            > (floor if telegram.type in _FOR_ALL_JAPAN else max(floor, offices[telegram.office]))
        }
        prefectures = {office[:2] for office in offices}

        def rank(telegram: UnreadTelegram) -> tuple[bool, bool, bool, float]:
            is_elsewhere, is_river = telegram.office[:2] not in prefectures, telegram.type in RIVER_TYPES
            return not _is_current(telegram, now), is_elsewhere, not is_river, -telegram.listed.timestamp()

        self._due = sorted((telegram for telegram in self._unread.values() if self._is_due(telegram, now)), key=rank)

    def take(self, most: int, *, only_near: bool = False) -> list[UnreadTelegram]:
        """Hands out the most urgent, which are not due again until they are released.

        `only_near` passes over the 速報 of prefectures that nobody watches.
        """
        prefectures = {office[:2] for office in self._offices}
        near = (due for due in self._due if due.type not in BULLETIN_TYPES or due.office[:2] in prefectures)
        taken = list(islice(near if only_near else self._due, most))
        self._fetching.update(telegram.url for telegram in taken)
        self._due = [telegram for telegram in self._due if telegram.url not in self._fetching]
        return taken

    def arrived(self, telegram: UnreadTelegram, report: Report | None, fault: str) -> None:
        self._store.telegrams.note_arrival(telegram.url, report, fault)
        self._unread.pop(telegram.url, None)
        if fault:
            self._unread[telegram.url] = telegram._replace(fault=fault, damaged=True)

    def failed(self, telegram: UnreadTelegram, fault: str, now: datetime) -> None:
        self._store.telegrams.note_failure(telegram.url, fault, now)
        self._unread[telegram.url] = telegram._replace(fault=fault, failures=telegram.failures + 1, tried=now)

    def release(self, telegrams: Iterable[UnreadTelegram]) -> None:
        """Notes that these are no longer being fetched, however that ended."""
        self._fetching.difference_update(telegram.url for telegram in telegrams)

    def fault(self, now: datetime) -> str:
        """Returns what is wrong with a telegram of the last day, unless it is both past mending and past mattering."""
        for telegram in self._unread.values():
            matters = not telegram.damaged or _is_current(telegram, now)
            if telegram.fault and matters and now - telegram.listed < TELEGRAM_BEARS:
                return f"{telegram.type}の電文: {telegram.fault}"
        return ""

    def note_unseen(self, now: datetime, *, can_stand_in: bool) -> None:
        """Writes into the timeline what the unread telegrams leave unknown.

        Unless the feed `can_stand_in` for the map, it vouches for no office's warnings from now on.
        """
        unseen, floor = self._store.unseen, self._floor(now)
        scopes = [(UnseenKind.RIVERS, ""), (UnseenKind.BULLETINS, "")]
        scopes += [(UnseenKind.BULLETINS, prefecture) for prefecture in unseen.scopes(UnseenKind.BULLETINS)]
        times: dict[tuple[UnseenKind, str], list[Unseen]] = {scope: [] for scope in scopes}
        offices = self._offices if can_stand_in else {}
        times |= {(UnseenKind.OFFICE, office): [] for office in offices}
        for telegram in self._unread.values():
            if telegram.type in _FOR_ALL_JAPAN or telegram.office in offices:
                times.setdefault(_scope(telegram), []).append(
                    Unseen(telegram.listed - _ISSUED_BEFORE, _unknown_until(telegram))
                )
        last_look = min(unseen.last_look(UnseenKind.FEED).start, now)
        with self._store.transaction():
            for (kind, scope), own in times.items():
                since = max(floor, offices[scope]) if kind is UnseenKind.OFFICE else floor
                unseen.rewrite(kind, scope, since, FOREVER, joined(own))
            for office in unseen.scopes(UnseenKind.OFFICE) - unseen.open_scopes(UnseenKind.OFFICE) - offices.keys():
                unseen.rewrite(UnseenKind.OFFICE, office, last_look, FOREVER, [Unseen(last_look)])

    def _floor(self, now: datetime) -> datetime:
        return max(self._store.telegrams.followed_from(now), now - LONG_FEED_REACH)

    def _is_due(self, telegram: UnreadTelegram, now: datetime) -> bool:
        is_too_old = telegram.type in BULLETIN_TYPES and now - telegram.listed > BULLETINS_REACH
        if telegram.damaged or is_too_old or telegram.url in self._fetching:
            return False
        if telegram.tried is None:
            return True
        most_polls = _MOST_POLLS_IF_CURRENT if _is_current(telegram, now) else _MOST_POLLS_IF_REPLACED
        return abs(now - telegram.tried) >= wait_after(telegram.failures, self._interval, most_polls)


def _scope(telegram: UnreadTelegram) -> tuple[UnseenKind, str]:
    if telegram.type in BULLETIN_TYPES:
        return UnseenKind.BULLETINS, telegram.office[:2]
    return (UnseenKind.RIVERS, "") if telegram.type in RIVER_TYPES else (UnseenKind.OFFICE, telegram.office)


def _is_current(telegram: UnreadTelegram, now: datetime) -> bool:
    """Returns whether it may say what is in force. A 速報 replaces none, and ends by itself."""
    return now < telegram.listed + BULLETIN_BEARS if telegram.type in BULLETIN_TYPES else telegram.replaced is None


def _bears_until(telegram: UnreadTelegram) -> datetime:
    """Returns until when it may say what is in force.

    Two rivers of one office may share a type, so the next of its kind may not have replaced it.
    """
    if telegram.type in BULLETIN_TYPES:
        return telegram.listed + BULLETIN_BEARS
    replaced = telegram.replaced or FOREVER
    return max(replaced, telegram.listed + TELEGRAM_BEARS) if telegram.type in RIVER_TYPES else replaced


def _unknown_until(telegram: UnreadTelegram) -> datetime:
    """Returns until when it leaves things unknown.

    One river's telegram that cannot be had must not leave all Japan's rivers unknown for longer than need be.
    """
    if telegram.type in RIVER_TYPES and telegram.fault:
        return min(telegram.replaced or FOREVER, telegram.listed + TELEGRAM_BEARS)
    return _bears_until(telegram)

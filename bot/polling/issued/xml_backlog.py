"""Which of the XML feed's reports are still to be fetched."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime, timedelta

from bot.jma.bulletins import BULLETIN_TYPES
from bot.jma.codes import RIVER_TYPES, WARNING_GROUPS
from bot.jma.xml_reports import Entry
from bot.store import Store
from bot.store.coverage.continuity import BULLETINS, Continuity
from bot.store.documents import Document

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
BULLETINS_REACH = timedelta(days=2)  # older ones would only fill the history, at hundreds of requests a day

# A river's towns are known only from inside its report, and may be under another office than the one that sent it.
# The same goes for 速報, which are kept under BULLETINS: 十勝 and 奄美 come under a neighbour's code.
_RIVERS = "rivers"
_CURSORS = Document("feed_cursors", dict[str, datetime])  # by office, rivers and bulletins: nothing earlier is wanted
_OVERLAP = timedelta(hours=1)  # a report can be listed after later ones, and reading one twice does no harm
_RETRIED_FOR = timedelta(days=1)
_LONG_FEED_REACH = timedelta(days=6)  # it lists about a week
_REMEMBERED = timedelta(days=8)  # longer than the long feed lists anything


class XmlBacklog:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._floors: dict[str, datetime] = {}
        self._lost_until: dict[str, datetime] = {}  # something up to then will never be read
        self._done: dict[str, datetime] = {}
        self._newest_read: dict[tuple[str, str], datetime] = {}  # by type and office
        self.pending: dict[Entry, datetime] = {}  # and when each was first wanted

    def follow(self, offices: Collection[str], newest: datetime) -> bool:
        """Whether any of them is new to this run."""
        keys, stored = {_RIVERS, BULLETINS, *offices}, self._store.documents.get(_CURSORS) or {}
        fresh = {key: stored[key] - _OVERLAP if key in stored else newest for key in keys - set(self._floors)}
        if _RIVERS in fresh and _RIVERS not in stored:
            fresh[_RIVERS] -= timedelta(days=1)  # two rivers of one office may share a type
        if BULLETINS in fresh and BULLETINS not in stored:
            fresh[BULLETINS] -= timedelta(days=1)  # several may be in force at once
        self._floors = {key: floor for key, floor in (self._floors | fresh).items() if key in keys}
        return bool(fresh)

    def add(self, entries: Sequence[Entry], now: datetime) -> None:
        """The latest of each kind gives the state. Earlier ones matter only if they came while nobody was looking."""
        relevant = sorted((each for each in entries if _key(each) in self._floors), key=lambda each: each.updated)
        latest = set({(entry.type, entry.office): entry for entry in relevant if entry.dated}.values())
        for entry in relevant:
            matters = entry in latest or not entry.dated or entry.updated > self._floors[_key(entry)]
            if entry.type in BULLETIN_TYPES:  # none gives a whole state, and each ends by itself
                matters = entry.updated > max(self._floors[BULLETINS], now - BULLETINS_REACH)
            if matters and entry.url not in self._done:
                self.pending.setdefault(entry, now)

    def fetched(self, entry: Entry) -> None:
        self._done[entry.url] = self.pending.pop(entry)
        if entry.dated:
            kind = entry.type, entry.office
            self._newest_read[kind] = max(entry.updated, self._newest_read.get(kind, LONG_AGO))

    def failed(self, entry: Entry, now: datetime, *, missing: bool = False) -> None:
        """An entry with neither a time nor a report stands for nothing."""
        if now - self.pending[entry] >= _RETRIED_FOR or (missing and not entry.dated):
            self._done[entry.url] = self.pending.pop(entry)
            if entry.dated:
                self.give_up(entry.updated, [_key(entry)])

    def give_up(self, until: datetime, keys: Collection[str] = ()) -> None:
        """On reports up to a time, of the parts of the feed that are named or else of all."""
        for key in keys or self._floors:
            self._lost_until[key] = max(until, self._lost_until.get(key, LONG_AGO))

    def note_caught_up(self, listed_until: datetime, now: datetime) -> None:
        """Records how far back nothing is missing, so that a time when kijun was not looking can be judged."""
        since = {}
        for key in self._floors.keys() - {_RIVERS} - {_key(entry) for entry in self.pending}:
            reach = BULLETINS_REACH if key == BULLETINS else _LONG_FEED_REACH
            since[key] = max(self._floors[key], now - reach, self._lost_until.get(key, LONG_AGO))
        Continuity(self._store.database).have_read(since, listed_until)

    def unread_offices(self) -> set[str]:
        """Those whose warnings may be out of date."""
        return {entry.office for entry in self.pending if entry.type not in BULLETIN_TYPES}

    def unread_rivers(self) -> list[Entry]:
        """The river reports still to be read that no later one of their kind has replaced."""
        rivers = (entry for entry in self.pending if entry.type in RIVER_TYPES)
        return [each for each in rivers if each.updated >= self._newest_read.get((each.type, each.office), LONG_AGO)]

    def keep_cursors(self, read_until: datetime, now: datetime) -> None:
        self._done = {url: at for url, at in self._done.items() if now - at < _REMEMBERED}
        cursors = {key: max(floor, read_until) for key, floor in self._floors.items()}
        for entry in (entry for entry in self.pending if _key(entry) in cursors):
            cursors[_key(entry)] = min(cursors[_key(entry)], entry.updated - timedelta(seconds=1))
        if cursors != self._store.documents.get(_CURSORS):
            self._store.documents.put(_CURSORS, cursors)


def _key(entry: Entry) -> str:
    if entry.type in BULLETIN_TYPES:
        return BULLETINS
    return _RIVERS if entry.type in RIVER_TYPES else entry.office if entry.type in WARNING_GROUPS else "unused"

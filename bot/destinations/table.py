"""One entry's keys and values, with each slip noted and taken in the way that sends more."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches

from rapidfuzz.distance import OSA

from bot.destinations.faults import Cause, ListingFault
from bot.destinations.sections import Assignment, Garbled, TomlSection

_TEXTS = ("name", "kind", "url", "minimum", "quiet_hours")
_LISTS = ("to", "places", "rules", "kinds_off", "hazards_off", "stations_on", "stations_off")
_SWITCHES = ("operator", "advisory_outlooks", "medium_chances", "undated_frost")
KEYS = (*_TEXTS, *_LISTS, *_SWITCHES)

# A guess at one of these could hold a warning back.
_FILTERS = ("minimum", "quiet_hours", "kinds_off", "hazards_off", "stations_off")
_MEANT = {key: key for key in KEYS} | {"webhook": "url", "webhook_url": "url", "mail": "to", "email": "to"}
_MEANT |= {"type": "kind", "level": "minimum", "mute": "quiet_hours", "areas": "places", "admin": "operator"}
_OFF = ("false", "no", "off", "0", "", "いいえ", "なし")
_LONGEST_KEY = 24  # a longer one may be a piece of an address
_SHORT_WORD = 5

_LIKE_AN_ADDRESS = re.compile(r"://|[\w.]@[\w-]+\.\w|[a-z]\.[a-z]{2,}/", re.ASCII | re.IGNORECASE)
_QUOTES = "\"'“”‘’＂＇"
_COMMENT = re.compile(rf"(?:^|(?<=[\s,\]{_QUOTES}]))[#＃].*", re.MULTILINE)
_BETWEEN_ITEMS = re.compile(r"""["“”‘’＂＇「」,，、\[\]［］\n]|(?<!\w)'|'(?!\w)""")
_QUOTED = re.compile(rf"[{_QUOTES}]([^{_QUOTES}]+)[{_QUOTES}]")
_ONLY_QUOTED = re.compile(rf"[\s\[［]*(?:{_QUOTED.pattern}[\s,，、\]］]*)+")


class Table:
    def __init__(self, section: TomlSection) -> None:
        self.faults: list[ListingFault] = []
        self.doubtful: set[str] = set()  # keys of which a slip may have hidden all or part
        self._texts: dict[str, list[str]] = {}
        self._lines: dict[str, int] = {}
        self._first_line = section.line

        spelt_right = {assignment.key for assignment in section.assignments} & set(KEYS)
        key, has_stray_line = "", False
        for assignment in section.assignments:
            if isinstance(assignment.value, Garbled):
                self.faults.append(assignment.value.fault)
                self.doubtful |= {key for key in KEYS if re.search(rf"\b{key}\b", assignment.value.text)}
            if not assignment.key:
                self.doubtful.add(key)  # it may be the rest of the value above
            key = self._take(assignment, spelt_right) if assignment.key else ""
            has_stray_line = has_stray_line or not key
        if has_stray_line:
            self.doubtful |= set(KEYS) - self._lines.keys()

    def texts(self, key: str) -> list[str]:
        """Returns the key's items. One that cannot be used is left empty, so that the others keep their positions."""
        return self._texts.get(key, [])

    def text(self, key: str) -> str:
        return "".join(self.texts(key))

    def is_on(self, key: str) -> bool:
        return plain(self.text(key)).lower() not in _OFF

    def line_of(self, key: str) -> int:
        return self._lines.get(key, self._first_line)

    def note(self, cause: Cause, key: str = "", words: str = "", hints: tuple[str, ...] = ()) -> None:
        self.faults.append(ListingFault(cause=cause, line=self.line_of(key), key=key, words=words, hints=hints))

    def _take(self, assignment: Assignment, spelt_right: set[str]) -> str:
        """Returns the key that was meant, or nothing if that cannot be told."""
        line, written, value = assignment
        key = written if written in KEYS else word_meant(written, _MEANT)
        if key != written:
            shown = "…" if has_address(written) or len(written) > _LONGEST_KEY else written
            if not key or key in _FILTERS or key in spelt_right or key in self._lines:
                hints = (key,) if key else _keys_like(written)
                self.faults.append(ListingFault(cause=Cause.UNKNOWN_KEY, line=line, key=shown, hints=hints))
                self.doubtful |= {key} - {"name", "url"}
                return key
            self.faults.append(ListingFault(cause=Cause.MISSPELT_KEY, line=line, key=shown, hints=(key,)))
        if key in self._lines:
            self.faults.append(ListingFault(cause=Cause.REPEATED_KEY, line=line, key=key))
            self.doubtful.add(key)
            if key in _FILTERS:
                self._texts[key] = []
            return key
        self._lines[key] = line
        if isinstance(value, Garbled):
            self.doubtful.add(key)
            texts = _legible(key, value.text)
        else:
            texts = self._typed(key, value)
        if key not in ("url", "to") and any(map(has_address, texts)):
            self.note(Cause.STRAY_ADDRESS, key)
            self.doubtful.add(key)
            texts = [text for text in texts if not has_address(text)]
        self._texts[key] = texts
        return key

    def _typed(self, key: str, value: object) -> list[str]:
        items = value if isinstance(value, list) else [value]
        if key in _LISTS:
            if key != "to" and not all(isinstance(item, str) for item in items):
                self.note(Cause.NOT_A_LIST, key)
                self.doubtful.add(key)
            return [item if isinstance(item, str) else "" for item in items]
        if isinstance(value, bool if key in _SWITCHES else str):
            return [str(value)]
        self.note(Cause.NOT_A_SWITCH if key in _SWITCHES else Cause.NOT_TEXT, key)
        if key not in _FILTERS and len(items) == 1 and isinstance(items[0], str | int):
            return [str(items[0])]
        self.doubtful.add(key)
        return []


def plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def has_address(text: str) -> bool:
    return _LIKE_AN_ADDRESS.search(plain(text)) is not None


def word_meant(written: str, meanings: Mapping[str, str]) -> str:
    """Gives the one meaning that is nearest, if that is within a letter or two."""
    word = plain(written).lower()
    distances = {known: OSA.distance(word, known) for known in meanings}
    least = min(*distances.values(), 1 if len(word) < _SHORT_WORD else 2)
    nearest = {meanings[known] for known, distance in distances.items() if distance == least}
    return nearest.pop() if len(nearest) == 1 else ""


def _keys_like(written: str) -> tuple[str, ...]:
    """Gives all of them if none is near."""
    return tuple(_MEANT[key] for key in get_close_matches(written.lower(), _MEANT, n=1)) or KEYS


def _legible(key: str, written: str) -> list[str]:
    """Gives what can be made out of a value whose quotes, commas or brackets are wrong."""
    text = _COMMENT.sub("", written).strip()
    if key in _FILTERS:
        return []
    if key == "rules":  # half a rule would be another rule
        return [rule for line in text.splitlines() if _ONLY_QUOTED.fullmatch(line) for rule in _QUOTED.findall(line)]
    if key in _LISTS:
        return [item.strip() for item in _BETWEEN_ITEMS.split(text) if item.strip()]
    return [text.partition("\n")[0].strip(f"{_QUOTES}「」,、 \t\u3000")]

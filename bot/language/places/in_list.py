"""Reads a list of places entry by entry. In a list every entry is meant, so none is taken for an aside."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bot.language.places.mentions import Mention
from bot.language.places.ordinary_words import SUFFIXES, is_ordinary
from bot.language.words.lexicon import JOINTS, Role, fold, short_prefectures
from bot.language.words.segments import KANJI, Segment, roles_in
from bot.places.area import Place
from bot.places.names import Form, Meaning
from bot.places.prefectures import PREFECTURES

_LONGEST_NAME = 32
_MARK = r"(?:[^\w々〆]|_)"
_JOINT = "|".join(sorted((*JOINTS, "ならびに", "並びに", "それと", "それから", "あと", "も"), key=len, reverse=True))
_MARKS = re.compile(rf"(?:{_MARK}|\d{{1,3}}[.)])*")  # with the numbers of a numbered list
_EDGE = re.compile(rf"{_MARK}|$")
_JOINING = re.compile(rf"(?:{_JOINT}){_MARK}*")
_PARTICLE = re.compile("[のではをにが]")
_COUNTY = re.compile(rf"[{KANJI}]{{1,4}}?郡[ の]?")
_UNKNOWN_TOWN = re.compile(rf"[{KANJI}ァ-ヴー]{{1,8}}?[市町村区](?![市町村区])")
_CODES = {name: code for code, (name, _) in PREFECTURES.items()}
_PREFECTURE = re.compile("|".join(_CODES))
_NAMING = (Role.UNKNOWN, Role.PLACE, Role.PREFECTURE)


@dataclass(frozen=True)
class _ListedName:
    start: int
    end: int
    name_start: int  # after any prefecture and 郡
    meaning: Meaning | None = None
    prefecture: str = ""  # its code
    name_end: int = 0  # before a prefecture that follows

    @property
    def is_prefecture(self) -> bool:
        return self.name_start == self.end

    def places_in(self, prefecture: str) -> tuple[Place, ...]:
        places = self.meaning.places if self.meaning else ()
        return tuple(place for place in places if place.areas[0].code.startswith(prefecture))


def listed_places(text: str, names: Mapping[str, Meaning]) -> tuple[Mention, ...]:
    """Every entry of a text that is nothing but a list."""
    return tuple(_mention(text, entry) for entry in _ListReader(text, names).entries())


def with_listed(
    read: Sequence[Mention], found: Sequence[Segment], text: str, names: Mapping[str, Meaning], *, only_places: bool
) -> list[Mention]:
    """The places that were `read` in a sentence, put right wherever it holds a list.

    `only_places` is for the argument of a command that takes nothing else.
    """
    if Role.REJECTED in roles_in(found):  # 旭川じゃなくて稚内 lists nothing
        return list(read)
    entries = _ListReader(text, names).entries()
    if not any(entry.meaning for entry in entries):  # with no town in it, Latin text is no list of towns
        entries = [entry for entry in entries if not text[entry.start : entry.end].isascii()]
    runs = [entries] if only_places else _runs(entries, text, found, names)
    kept = list(read)
    for run in runs:
        if len(run) < 2 or _is_one_place(run, text, only_places=only_places):
            continue
        for entry in run:
            overlapping = [each for each in kept if each.start < entry.end and entry.start < each.end]
            mention = _mention(text, entry)
            if entry.meaning is None and not entry.is_prefecture and not _is_name_like(entry, text, found):
                continue
            if entry.meaning is None and any(each.places for each in overlapping):
                continue  # an address, or a slip for which there are candidates
            kept = [each for each in kept if each not in overlapping] + [mention]
    return sorted(kept)


class _ListReader:
    def __init__(self, text: str, names: Mapping[str, Meaning]) -> None:
        self._text, self._folded, self._names = text, fold(text), names

    def entries(self) -> list[_ListedName]:
        entries: list[_ListedName] = []
        at = self._past_marks(0)
        while at < len(self._text):
            entry = self._known(at) or self._prefecture(at) or self._unknown(at)
            entries.append(entry)
            at = self._past_marks(entry.end)
            joint = _JOINING.match(self._text, at)
            if joint and not self._known(at) and self._may_follow_a_joint(joint.end()):
                at = joint.end()
        return _with_prefectures_attached(entries)

    def _past_marks(self, at: int) -> int:
        marks = _MARKS.match(self._text, at)
        return marks.end() if marks else at

    def _may_follow_a_joint(self, at: int) -> bool:
        """The と of 稚内とっても joins nothing."""
        return not re.match("[ぁ-ん]", self._text[at : at + 1]) or self._known(at) is not None

    def _known(self, start: int) -> _ListedName | None:
        """The longest way to read [prefecture][郡]name here."""
        readings = []
        for prefecture, after in self._prefixes(start):
            county = _COUNTY.match(self._text, after)
            for at in (after, county.end()) if county else (after,):
                if name := self._name(at):
                    entry = _ListedName(start, name[0], at, name[1], prefecture, name[0])
                    if entry.places_in(prefecture) or not prefecture or _PREFECTURE.match(self._text, start):
                        readings.append(entry)
        return max(readings, key=lambda entry: entry.end, default=None)

    def _prefixes(self, start: int) -> Iterator[tuple[str, int]]:
        if full := _PREFECTURE.match(self._text, start):
            yield _CODES[full[0]], full.end() + self._text.startswith("の", full.end())
            yield _CODES[full[0]], full.end()
            return
        yield "", start
        for end in (start + 2, start + 3):
            if code := short_prefectures().get(self._folded[start:end]):
                yield code, end + self._text.startswith("の", end)

    def _name(self, start: int) -> tuple[int, Meaning] | None:
        for end in range(min(start + _LONGEST_NAME, len(self._text)), start, -1):
            key = self._folded[start:end].replace("市 ", "市", 1)  # 神戸市 中央区 is one place
            meaning = None if key.endswith("市") and self._text[end - 1] == " " else self._names.get(key)
            if meaning and self._ends_a_name(end, meaning):
                return end, meaning
        return None

    def _ends_a_name(self, end: int, meaning: Meaning) -> bool:
        if any(each.match(self._text, end) for each in (_EDGE, _JOINING, _PARTICLE, _PREFECTURE)):
            return True
        following = (self._names.get(self._folded[end:stop]) for stop in range(end + 2, end + 10))
        return meaning.form is Form.FULL and any(each and each.form is Form.FULL for each in following)

    def _prefecture(self, start: int) -> _ListedName | None:
        if full := _PREFECTURE.match(self._text, start):
            code, end = _CODES[full[0]], full.end()
        else:
            end = self._edge_after(start)
            code = short_prefectures().get(self._folded[start:end], "")
        ends = _EDGE.match(self._text, end) or _JOINING.match(self._text, end)
        return _ListedName(start, end, end, prefecture=code) if code and ends else None

    def _unknown(self, start: int) -> _ListedName:
        """It runs to the next mark, or to a joint before a name that is known."""
        end = self._edge_after(start)
        for at in range(start + 1, min(end, start + _LONGEST_NAME)):
            joint = _JOINING.match(self._text, at)
            if joint and (self._known(joint.end()) or _UNKNOWN_TOWN.fullmatch(self._text, start, at)):
                return _ListedName(start, at, start)
        town = _UNKNOWN_TOWN.match(self._text, start)
        return _ListedName(start, town.end() if town and _PARTICLE.match(self._text, town.end()) else end, start)

    def _edge_after(self, start: int) -> int:
        edge = _EDGE.search(self._text, start + 1)
        return edge.start() if edge else len(self._text)


def _with_prefectures_attached(entries: Sequence[_ListedName]) -> list[_ListedName]:
    """A prefecture written apart belongs to the name after it or before it, whichever lies in it."""
    attached: list[_ListedName] = []
    waiting = list(entries)
    while waiting:
        entry = waiting.pop(0)
        code = entry.prefecture if entry.is_prefecture else ""
        fits_before = bool(code and attached and not attached[-1].prefecture and attached[-1].places_in(code))
        fits_after = bool(code and waiting and waiting[0].places_in(code) and not waiting[0].prefecture)
        if fits_after and not (fits_before and len(attached[-1].places_in("")) > 1):
            attached.append(replace(waiting.pop(0), start=entry.start, prefecture=code))
        elif fits_before:
            attached[-1] = replace(attached[-1], end=entry.end, prefecture=code)
        else:
            attached.append(entry)
    return attached


def _runs(
    entries: Sequence[_ListedName], text: str, found: Sequence[Segment], names: Mapping[str, Meaning]
) -> list[list[_ListedName]]:
    """The stretches of a sentence in which one name follows another."""
    runs: list[list[_ListedName]] = [[]]
    for index, entry in enumerate(entries):
        if runs[-1] and re.search("[。!?]", text[runs[-1][-1].end : entry.start]):
            runs.append([])
        written = text[entry.start : entry.end]
        among_names = bool(runs[-1]) and any(each.meaning for each in entries[index + 1 :])
        may_be_a_name = among_names and len(written) <= 12 and not _PARTICLE.search(written)
        if entry.meaning or (
            (may_be_a_name or written.endswith(SUFFIXES))
            and _is_name_like(entry, text, found)
            and not is_ordinary(text, entry.start, entry.end, names)
        ):
            runs[-1].append(entry)
        else:
            runs.append([])
    return [run for run in runs if any(entry.meaning for entry in run)]


def _is_one_place(run: Sequence[_ListedName], text: str, *, only_places: bool) -> bool:
    """広島 府中 is one town. In a sentence so may be 静岡 湖西, or a town and its station."""
    if len(run) != 2 or (run[0].meaning and run[0].meaning.form is Form.FULL and only_places):
        return False
    first, second = run
    if first.is_prefecture and second.meaning and not second.prefecture:
        return True  # 福井県 金沢市 is a slip to ask about
    if text[first.end : second.start] != " " or first.prefecture:
        return False
    if not only_places:
        return not all(each.meaning and each.meaning.form is Form.FULL for each in run)
    code = short_prefectures().get(fold(text[first.start : first.end]))
    return bool(code and not second.prefecture and 0 < len(second.places_in(code)) < len(second.places_in("")))


def _is_name_like(entry: _ListedName, text: str, found: Sequence[Segment]) -> bool:
    """Not 強風, nor お願いします."""
    if _UNKNOWN_TOWN.fullmatch(text, entry.start, entry.end):
        return True
    words = [each for each in found if each.start < entry.end and entry.start < each.end]
    roles = roles_in(words)
    worded = roles & {Role.LEVEL, Role.CRITERIA, Role.FIGURE, Role.ASKING}
    crumbs = len(words) > 2 and all(len(each.text) == 1 for each in words)  # わ・っ・か・に
    stands_apart = entry.start == 0 or _EDGE.match(text, entry.start - 1) is not None
    ends_a_phrase = _PARTICLE.match(text, entry.start) is not None and not stands_apart
    return not worded and not ends_a_phrase and (crumbs or not roles.isdisjoint(_NAMING))


def _mention(text: str, entry: _ListedName) -> Mention:
    if entry.meaning is None:
        return Mention(entry.start, entry.end, text[entry.start : entry.end], ())
    inside = entry.places_in(entry.prefecture)
    return Mention(
        entry.name_start,
        entry.name_end,
        text[entry.name_start : entry.name_end],
        inside or entry.meaning.places,
        doubtful=not inside,
        station=entry.meaning.station,
    )

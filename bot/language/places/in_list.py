"""Reads a list of places entry by entry. In a list every entry is meant, so none is taken for an aside."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bot.language.places.mentions import Mention
from bot.language.places.ordinary_words import is_ordinary
from bot.language.places.spotting import LONGEST_NAME, PlaceNames, WrittenPlace, place_at
from bot.language.words.lexicon import JOINTS, Role
from bot.language.words.segments import KANJI, Words, roles_in, text_of
from bot.places.names import SUFFIXES, Form

_MARK = r"(?:[^\w々〆]|_)"
_JOINT = "|".join(sorted((*JOINTS, "ならびに", "並びに", "それと", "それから", "あと", "も"), key=len, reverse=True))
_MARKS = re.compile(rf"(?:{_MARK}|\d{{1,3}}[.)])*")  # with the numbers of a numbered list
_EDGE = re.compile(rf"{_MARK}|$")
_JOINING = re.compile(rf"(?:{_JOINT}){_MARK}*")
_PARTICLE = re.compile("[のではをにが]")
_UNKNOWN_TOWN = re.compile(rf"[{KANJI}ァ-ヴー]{{1,8}}?[市町村区](?![市町村区])")
_NAMING = (Role.UNKNOWN, Role.PLACE, Role.PREFECTURE)


def listed_places(text: str, names: PlaceNames) -> tuple[Mention, ...]:
    """Returns every entry of a text that is nothing but a list."""
    return tuple(map(_mention, _ListReader(text, names).entries()))


def with_listed(read: Sequence[Mention], words: Words, names: PlaceNames, *, only_places: bool) -> list[Mention]:
    """Returns the places that were `read` in a sentence, put right wherever it holds a list.

    `only_places` is for the argument of a command that takes nothing else.
    """
    kept = list(read)
    if Role.REJECTED in roles_in(words):  # 旭川じゃなくて稚内 lists nothing
        return kept
    for entry in _entries_of_lists(words, names, only_places=only_places):
        overlapping = [mention for mention in kept if mention.overlaps(entry.start, entry.end)]
        is_an_address_or_a_slip = not entry.is_town and any(mention.places for mention in overlapping)
        if not is_an_address_or_a_slip and (entry.is_town or entry.prefecture or _is_name_like(entry, words)):
            kept = [mention for mention in kept if mention not in overlapping] + [_mention(entry)]
    return sorted(kept)


def _entries_of_lists(words: Words, names: PlaceNames, *, only_places: bool) -> list[WrittenPlace]:
    text = text_of(words)
    entries = _ListReader(text, names).entries()
    if not any(entry.is_town for entry in entries):  # with no town in it, Latin text is no list of towns
        entries = [entry for entry in entries if not entry.name.isascii()]
    runs = [entries] if only_places else _runs(entries, words, names)
    return [entry for run in runs if _is_a_list(run, text, only_places=only_places) for entry in run]


class _ListReader:
    """Cuts a text into towns, prefectures, and entries that name neither and so have no places."""

    def __init__(self, text: str, names: PlaceNames) -> None:
        self._text, self._names = text, names

    def entries(self) -> list[WrittenPlace]:
        entries: list[WrittenPlace] = []
        at = self._past_marks(0)
        while at < len(self._text):
            entry = self._town(at) or self._prefecture(at) or self._unknown(at)
            entries.append(entry)
            at = self._past_marks(entry.end)
            joint = _JOINING.match(self._text, at)
            if joint and not self._town(at) and self._may_follow_a_joint(joint.end()):
                at = joint.end()
        return entries

    def _past_marks(self, at: int) -> int:
        marks = _MARKS.match(self._text, at)
        return marks.end() if marks else at

    def _may_follow_a_joint(self, at: int) -> bool:
        """Tells whether an entry may begin here. The と of 稚内とっても joins nothing."""
        return not re.match("[ぁ-ん]", self._text[at : at + 1]) or self._town(at) is not None

    def _town(self, start: int) -> WrittenPlace | None:
        return place_at(self._text, start, self._names, self._is_a_whole_town)

    def _is_a_whole_town(self, written: WrittenPlace) -> bool:
        if not written.is_town or written.may_be_two:
            return False
        if self._ends_an_entry(written) or _PARTICLE.match(self._text, written.end):
            return True

        def may_follow(following: WrittenPlace) -> bool:  # 稚内市旭川市, 福井福井県大野
            is_addressed = not following.is_town and bool(following.prefecture)
            return is_addressed or written.form is following.form is Form.FULL

        return place_at(self._text, written.end, self._names, may_follow) is not None

    def _prefecture(self, start: int) -> WrittenPlace | None:
        return place_at(
            self._text, start, self._names, lambda name: bool(name.prefecture) and self._ends_an_entry(name)
        )

    def _ends_an_entry(self, written: WrittenPlace) -> bool:
        is_closed = self._text.endswith(")", 0, written.end)
        return is_closed or any(edge.match(self._text, written.end) for edge in (_EDGE, _JOINING))

    def _unknown(self, start: int) -> WrittenPlace:
        end = self._end_of_unknown(start)
        return WrittenPlace(start, end, start, self._text[start:end], ())

    def _end_of_unknown(self, start: int) -> int:
        """Returns the place of the next mark, or of a joint before a name that is known."""
        edge = _EDGE.search(self._text, start + 1)
        end = edge.start() if edge else len(self._text)
        for at in range(start + 1, min(end, start + LONGEST_NAME)):
            joint = _JOINING.match(self._text, at)
            if joint and (self._town(joint.end()) or _UNKNOWN_TOWN.fullmatch(self._text, start, at)):
                return at
        town = _UNKNOWN_TOWN.match(self._text, start)
        return town.end() if town and _PARTICLE.match(self._text, town.end()) else end


def _runs(entries: Sequence[WrittenPlace], words: Words, names: PlaceNames) -> list[list[WrittenPlace]]:
    """Returns the stretches of a sentence in which one name follows another."""
    text = text_of(words)
    runs: list[list[WrittenPlace]] = [[]]
    for index, entry in enumerate(entries):
        if runs[-1] and re.search("[。!?]", text[runs[-1][-1].end : entry.start]):
            runs.append([])
        among_names = bool(runs[-1]) and any(later.is_town for later in entries[index + 1 :])
        may_be_a_name = among_names and len(entry.name) <= 12 and not _PARTICLE.search(entry.name)
        if entry.is_town or (
            (may_be_a_name or entry.name.endswith(SUFFIXES))
            and _is_name_like(entry, words)
            and not is_ordinary(text, entry.start, entry.end, names.towns)
        ):
            runs[-1].append(entry)
        else:
            runs.append([])
    return [run for run in runs if any(entry.is_town for entry in run)]


def _is_a_list(run: Sequence[WrittenPlace], text: str, *, only_places: bool) -> bool:
    """Tells whether all are meant. In a sentence, a second word after a space may be anything: 稚内 みなと."""
    if len(run) != 2:
        return len(run) > 2
    first, second = run
    if first.prefecture and not first.is_town and second.is_town and not second.is_qualified:
        return False  # 福井県 金沢市 is a slip to ask about
    if only_places or first.is_qualified or text[first.end : second.start] != " ":
        return True
    return first.form is second.form is Form.FULL


def _is_name_like(entry: WrittenPlace, words: Words) -> bool:
    """Tells an unknown name from other words, such as 強風 and お願いします."""
    if _UNKNOWN_TOWN.fullmatch(entry.name):
        return True
    text = text_of(words)
    own = [word for word in words if word.start < entry.end and entry.start < word.end]
    roles = roles_in(own)
    worded = roles & {Role.LEVEL, Role.CRITERIA, Role.FIGURE, Role.ASKING}
    crumbs = len(own) > 2 and all(len(word.text) == 1 for word in own)  # わ・っ・か・に
    stands_apart = entry.start == 0 or _EDGE.match(text, entry.start - 1) is not None
    ends_a_phrase = _PARTICLE.match(text, entry.start) is not None and not stands_apart
    return not worded and not ends_a_phrase and (crumbs or not roles.isdisjoint(_NAMING))


def _mention(entry: WrittenPlace) -> Mention:
    return Mention.of(entry if entry.is_town else replace(entry, places=()))

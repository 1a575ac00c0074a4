"""The towns and stations among a question's words, and how surely each is meant as one."""

import re
from collections.abc import Iterator
from functools import partial

from bot.language.data_files import Wordings, beside
from bot.language.places.mentions import Mention
from bot.language.places.spotting import PlaceNames, WrittenPlace, in_prefecture, place_at
from bot.language.words.lexicon import JOINTS, Role, fold, short_prefectures
from bot.language.words.segments import KANJI, Segment, Words, text_of
from bot.places.names import SUFFIXES, Form

WORDS = Wordings(beside(__file__, "in_sentence.tsv"))
_MOST_WORDS_BETWEEN = 3
_SAYING_NOTHING = (Role.GAP, Role.FILLER, Role.UNKNOWN)


def known_names(words: Words, names: PlaceNames) -> tuple[list[Mention], str]:
    """Returns them in order, and the code of a prefecture that was named but qualifies none of them."""
    towns = list(_towns(words, names))
    taken = {at for town in towns for at in range(town.start, town.end)}
    prefectures = {word: code for word in words if word.start not in taken and (code := _prefecture_of(word))}
    unused, mentions = dict(prefectures), []
    for town in towns:
        if not town.is_qualified and (word := _prefecture_near(town, words, prefectures)):
            unused.pop(word, None)
            town = in_prefecture(town, prefectures[word])
        if mention := _mention(town, words):
            mentions.append(mention)
    return mentions, next(iter(unused.values()), "")


def _towns(words: Words, names: PlaceNames) -> Iterator[WrittenPlace]:
    text, done = text_of(words), 0
    ends = {word.start: word.end for word in words if word.meaning and not _prefecture_of(word)}
    for word in words:
        may_begin = done <= word.start and word.role not in (Role.REJECTED, Role.GAP)
        if may_begin and (town := place_at(text, word.start, names, partial(_is_a_town, words, ends))):
            yield town
            done = town.end


def _is_a_town(words: Words, ends: dict[int, int], written: WrittenPlace) -> bool:
    text = text_of(words)
    if not written.is_town or (written.may_be_two and WORDS.compares.search(text)):
        return False
    may_be_a_person = written.form is not Form.FULL and WORDS.person.match(text, written.end)
    if written.is_contradicted and (may_be_a_person or _may_be_a_word(written)):  # 静岡の上田さん
        return False
    runs_on = text.startswith("川", written.end) or _stray_letters_after(written, words) not in ("", *SUFFIXES)
    if written.form is Form.STATION and written.is_qualified and runs_on:  # 稚内の声問川 names only the town
        return False
    return _is_cut_as_a_name(written, ends) or _is_unmistakable(written)


def _is_cut_as_a_name(written: WrittenPlace, ends: dict[int, int]) -> bool:
    """Tells whether the name is one of the words, or the full form of one: 新富・町内, 神戸市・中央区."""
    end = ends.get(written.name_start)
    if end is None:
        return False
    ends_in_kanji = re.match(f"[{KANJI}]", written.name[-1]) is not None
    return written.name_end == end or (written.name_end > end and written.form is Form.FULL and ends_in_kanji)


def _is_unmistakable(written: WrittenPlace) -> bool:
    """Tells whether what is written around it makes a town of what was cut as other words: 港区内, 青森つがる."""
    if written.is_contradicted or not any(place.name.startswith(written.name) for place in written.places):
        return False
    is_kana = re.fullmatch("[ぁ-ん]{3,}", written.name) is not None
    return (written.is_qualified and is_kana) or (written.form is Form.FULL and bool(written.ending))


def _prefecture_of(word: Segment) -> str:
    """Returns its code, if the word is a prefecture. 東京 is one before it is a station in 千代田区."""
    if word.meaning and word.meaning.form is Form.STATION:
        return short_prefectures().get(fold(word.text), "")
    return word.word.label if word.role is Role.PREFECTURE else ""


def _prefecture_near(town: WrittenPlace, words: Words, prefectures: dict[Segment, str]) -> Segment | None:
    """Returns one that only idle words part from the town: 広島県のほうの府中市, 稚内 北海道."""
    before = [word for word in words if word.end <= town.start]
    for word in reversed(before[-_MOST_WORDS_BETWEEN - 1 :]):
        if word in prefectures:
            return word
        if word.role not in _SAYING_NOTHING or word.text in JOINTS:
            break
    after = [word for word in words if word.start >= town.end][:4]
    follows = len(after) > 1 and after[0].text in ("(", " ") and after[1] in prefectures
    return after[1] if follows and not any(word.meaning for word in after[2:]) else None


def _mention(town: WrittenPlace, words: Words) -> Mention | None:
    """Returns None for what is only a part of another word."""
    text, mention = text_of(words), _with_stray_letters(town, words)
    is_bare = town.form is not Form.FULL and not text.startswith(SUFFIXES, town.end, mention.end)
    is_a_surname = is_bare and WORDS.person.match(text, mention.end) is not None
    weak = is_a_surname or (is_bare and _may_be_a_word(town))
    is_a_river = is_bare and text.startswith("川", town.end)  # 石狩川 is not in 石狩市 alone
    if (mention.doubtful and weak) or (is_a_river and not mention.doubtful):
        return None
    return mention._replace(weak=weak, everyday=is_a_surname or (weak and town.form is not Form.STATION))


def _may_be_a_word(town: WrittenPlace) -> bool:
    """Tells whether it is a station or a very short name, which no prefecture or town vouches for."""
    if town.form is Form.FULL or (town.is_qualified and not town.is_contradicted):
        return False
    is_short = len(town.name) == 1 or (len(town.name) <= 3 and not re.search(f"[{KANJI}]", town.name))
    return is_short or town.form is Form.STATION


def _with_stray_letters(town: WrittenPlace, words: Words) -> Mention:
    before, after = _stray_letters_before(town, words), _stray_letters_after(town, words)
    # A station may bear the name of a town that was merged away: 静内町.
    fitting = tuple(place for place in town.places if after in SUFFIXES and place.name.endswith(after))
    return Mention.of(town)._replace(
        start=town.start - len(before),
        end=town.end + len(after),
        text=before + town.name + after,
        places=fitting or town.places,
        doubtful=town.is_contradicted or bool(before) or bool(after and not fitting),
    )


def _stray_letters_before(town: WrittenPlace, words: Words) -> str:
    """Returns what makes the name another: the 東 of 東旭川."""
    before = next((word for word in words if word.end == town.start == town.name_start), None)
    if before is None or before.text.endswith(("郡", "県")):
        return ""
    is_stray = before.role is Role.UNKNOWN or before.text in tuple("新旧中山海東西南北上下")
    run = re.search(rf"[{KANJI}]+$", before.text) if is_stray else None
    return run[0] if run and 1 in (len(run[0]), len(town.name)) else ""


def _stray_letters_after(town: WrittenPlace, words: Words) -> str:
    """Returns what makes the name another: the 町 of 旭川町."""
    after = [word for word in words if word.start >= town.end][:2]
    if not after or town.form is Form.FULL or town.end != town.name_end:
        return ""
    if after[0].text in SUFFIXES:
        return after[0].text
    run = re.match(rf"[{KANJI}]+", after[0].text) if after[0].role is Role.UNKNOWN else None
    if run is None:
        return ""
    suffix = after[-1].text if after[-1].text in SUFFIXES else ""
    if suffix and run[0] == after[0].text:
        return run[0] + suffix
    return run[0] if suffix or 1 in (len(run[0]), len(town.name)) or run[0].endswith(SUFFIXES) else ""

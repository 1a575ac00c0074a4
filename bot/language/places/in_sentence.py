"""Which places a question names. A name that is shared, misspelt or not known is never guessed."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from bot.language.data_files import Wordings, beside
from bot.language.places.mentions import Mention
from bot.language.places.ordinary_words import SUFFIXES
from bot.language.places.unknown_names import opening_name, towns_in_kana, unknown_names
from bot.language.words.lexicon import JOINTS, Role, fold, short_prefectures
from bot.language.words.segments import KANJI, Segment, text_of
from bot.places.names import Form, Meaning

_WORDS = Wordings(beside(__file__, "in_sentence.tsv"))
_NOT_THE_TOWN = ("のアメダス", "の気象台", "中部", "東部", "西部")
_AS_WELL = ("も", "のほうも", "の方も", "から", "まで", "へ", "~", "〜", "→")
_ON_THE_SUBJECT = (Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL, Role.CRITERIA, Role.FIGURE)


def places_in_sentence(found: Sequence[Segment], names: Mapping[str, Meaning]) -> tuple[list[Mention], str]:
    """The places in order, and the code of a prefecture that was named but qualifies none of them."""
    every, prefecture = _named(found)
    towns = _towns(found, [each for each in every if not _is_not_asked_about(found, each)])
    strong = [each for each in towns if not each.weak]
    known = _without_asides(found, _without_stray_words(found, towns, strong), strong)
    unknown = [
        each
        for each in unknown_names(found, names)
        if not _is_part_of_a_name(found, each, every, strong) and _may_be_a_town(found, each, known)
    ]
    if known or unknown or prefecture:
        return _without_repeats(sorted([*known, *unknown])), prefecture
    if in_kana := list(towns_in_kana(found)):
        return in_kana, prefecture
    opening = opening_name(found, names)
    return [each for each in opening if not _in_an_aside(found, each) and not _is_river(found, each)], prefecture


def _towns(found: Sequence[Segment], named: list[Mention]) -> list[Mention]:
    """Not the names that stand for a region, a station or an office beside the town."""
    text = text_of(found)
    named = [each for each, after in zip_longest(named, named[1:]) if not _is_region_of(each, after, found)]
    if len({each.places for each in named}) == 1:
        return named
    towns = []
    for each in named:
        has_the_last_word = each is named[-1] and each.settled and not text.startswith("の気象台", each.end)
        if has_the_last_word or not text.startswith(_NOT_THE_TOWN, each.end):
            towns.append(each)
    return towns


def _without_stray_words(found: Sequence[Segment], named: list[Mention], strong: list[Mention]) -> list[Mention]:
    """Beside a sure name, a weak one must be joined to a place, or be that town's station."""
    if not strong:
        return named
    towns = {place for each in strong for place in each.places}
    own_stations = [each for each in named if each.station and towns.issuperset(each.places)]
    return [each for each in named if not each.weak or each in own_stations or _is_joined(found, each)]


def _without_asides(found: Sequence[Segment], named: list[Mention], strong: list[Mention]) -> list[Mention]:
    """A town left out in silence is worse than one too many, so it takes more to make a sure name an aside."""
    text, kept = text_of(found), []
    for each in named:
        meant = not each.weak and (each is named[-1] or _WORDS.both.search(text) or text.startswith(_AS_WELL, each.end))
        if meant or _is_joined(found, each, to=strong) or not _in_an_aside(found, each):
            kept.append(each)
    return kept or named


def _is_part_of_a_name(found: Sequence[Segment], name: Mention, every: list[Mention], strong: list[Mention]) -> bool:
    overlaps = any(name.start < each.end and each.start < name.end for each in every)
    district = any(town.end == name.start and town.settled for town in strong)  # 湖西市新居町
    region = any(text_of(found)[name.end : town.start] == "の" for town in strong)  # 九州の新富
    return overlaps or district or region


def _may_be_a_town(found: Sequence[Segment], name: Mention, known: list[Mention]) -> bool:
    if _is_not_asked_about(found, name) or _is_river(found, name):
        return False
    return not name.weak or (not _in_an_aside(found, name) and (not known or _is_joined(found, name, to=known)))


def _is_not_asked_about(found: Sequence[Segment], mention: Mention) -> bool:
    """札幌から来ました, 総務課の山田です, 古希市じゃなくて."""
    text = text_of(found)
    works_at = _WORDS.workplace.search(text[: mention.start])
    introduced = _WORDS.surname.match(text, mention.end) or (works_at and _WORDS.person.match(text, mention.end))
    person = introduced and not (mention.places and mention.text.endswith(SUFFIXES))
    withdrawn = not mention.places and re.match("(?:では|じゃ)なく", text[mention.end :])
    return bool(person or withdrawn or _WORDS.came_from.match(text, mention.end))


def _is_river(found: Sequence[Segment], mention: Mention) -> bool:
    return mention.text.endswith("川") and _WORDS.of_a_river.search(text_of(found)) is not None


def _is_region_of(mention: Mention, after: Mention | None, found: Sequence[Segment]) -> bool:
    """The 上川 of 上川地方の旭川市 is not 上川町."""
    if after is None or not after.settled or after.weak or mention.text.endswith(SUFFIXES):
        return False
    between = text_of(found)[mention.end : after.start]
    same = any(place.areas[0].prefecture == after.places[0].areas[0].prefecture for place in mention.places)
    return same and between.removesuffix("の") in ("", "地方", "管内")


def _named(found: Sequence[Segment]) -> tuple[list[Mention], str]:
    named: list[Mention] = []
    qualifiers = {index: code for index in range(len(found)) if (code := _qualifier(found, index))}
    unused, text = dict(qualifiers), text_of(found)
    for index, segment in enumerate(found):
        meaning = segment.meaning
        if meaning is None or index in qualifiers:
            continue
        places = meaning.places
        start, end = _stray_edges(found, index)
        suffix = text[segment.end : end] if text[segment.end : end] in SUFFIXES else ""
        fitting = tuple(place for place in places if suffix and place.name.endswith(suffix))  # コサイ市
        places, doubtful = fitting or places, start != segment.start or (end != segment.end and not fitting)
        if (at := _qualified_by(found, index, qualifiers)) is not None:
            unused.pop(at, None)
            inside = tuple(place for place in places if place.areas[0].code.startswith(qualifiers[at]))
            places, doubtful = inside or places, doubtful or not inside
        short = len(segment.text) == 1 or (len(segment.text) <= 3 and not re.search(f"[{KANJI}]", segment.text))
        station = meaning.form is Form.STATION
        bare = meaning.form is not Form.FULL and not suffix
        surname = bare and _WORDS.person.match(text, end) is not None
        weak = bare and (station or short or surname)
        river = bare and text.startswith("川", segment.end)  # 石狩川 is not in 石狩市 alone
        if not (doubtful and weak) and not (river and not doubtful):
            everyday = surname or (weak and not station)
            named.append(Mention(start, end, text[start:end], places, doubtful, weak, meaning.station, everyday))
    return named, next(iter(unused.values()), "")


def _qualifier(found: Sequence[Segment], index: int) -> str | None:
    """静岡 is the prefecture in 静岡の湖西, and the city in 静岡と湖西."""
    segment = found[index]
    if segment.role is Role.PREFECTURE:
        return segment.word.label
    code = short_prefectures().get(fold(segment.text)) if segment.meaning else None
    if segment.meaning and segment.meaning.form is Form.STATION:
        return code  # 東京 is a prefecture before it is a station in 千代田区
    following = [each for each in found[index + 1 : index + 3] if each.text not in ("の", "ん", " ")][:1]
    meaning = following[0].meaning if code and following else None
    if meaning and any(place.areas[0].code[:2] == code for place in meaning.places):
        listing = sum(1 for each in found if each.meaning) > 2 or _WORDS.compares.search(text_of(found))
        return code if len(meaning.places) > 1 or found[index + 1].text != " " or not listing else None
    return None


def _qualified_by(found: Sequence[Segment], index: int, qualifiers: dict[int, str]) -> int | None:
    """The prefecture just before a name, perhaps with a 郡 between, or in brackets just after it."""
    for before in range(index - 1, max(index - 5, -1), -1):
        if before in qualifiers:
            return before
        if found[before].role not in (Role.GAP, Role.FILLER, Role.UNKNOWN) or found[before].text in JOINTS:
            break
    after = index + 2
    bracketed = after in qualifiers and found[index + 1].text in ("(", " ")
    return after if bracketed and not any(each.meaning for each in found[after + 1 : after + 3]) else None


def _stray_edges(found: Sequence[Segment], index: int) -> tuple[int, int]:
    """Widens a name over what makes it another: the 東 of 東旭川, the 町 of 旭川町."""
    segment = found[index]
    start, end = segment.start, segment.end
    full = segment.meaning is not None and segment.meaning.form is Form.FULL
    if index and found[index - 1].role is not Role.GAP:
        before = found[index - 1]
        stray = before.role is Role.UNKNOWN or before.text in tuple("新旧中山海東西南北上下")
        run = re.search(rf"[{KANJI}]+$", before.text) if stray and not before.text.endswith(("郡", "県")) else None
        if run and (len(run[0]) == 1 or len(segment.text) == 1):
            start -= len(run[0])
    if index + 1 < len(found) and not full:
        after = found[index + 1]
        run = re.match(rf"[{KANJI}]+", after.text) if after.role is Role.UNKNOWN else None
        suffixed = index + 2 < len(found) and found[index + 2].text in SUFFIXES
        if after.text in SUFFIXES:
            end = after.end
        elif run and (len(run[0]) == 1 or len(segment.text) == 1 or suffixed or run[0].endswith(SUFFIXES)):
            end = found[index + 2].end if suffixed and run[0] == after.text else end + len(run[0])
    return start, end


def _in_an_aside(found: Sequence[Segment], mention: Mention) -> bool:
    """In 「部活をどうするか決めたいので、…」 and 「教頭です。…」, a word that is not known is no place."""
    text = text_of(found)
    ends = [match.end() for match in _WORDS.clause_end.finditer(text)]
    start = max((at for at in ends if at <= mention.start), default=0)
    end = min((at for at in ends if at > mention.start), default=len(text))
    phrase = [each for each in found if start <= each.start < end]
    others = [each for each in phrase if not mention.start <= each.start < mention.end]
    in_a_list = any(each.meaning and each.start != mention.start for each in phrase) and _is_joined(found, mention)
    on_the_subject = any(each.role in _ON_THE_SUBJECT for each in others)
    rest = text[start : mention.start] + text[mention.end : end]
    return not (in_a_list or on_the_subject or rest.endswith("?") or _WORDS.nothing_else.fullmatch(rest))


def _is_joined(found: Sequence[Segment], mention: Mention, to: Sequence[Mention] | None = None) -> bool:
    """Whether と, や or a comma ties it to another place."""
    others = [(each.start, each.end) for each in (to if to is not None else [s for s in found if s.meaning])]
    text = text_of(found)
    between = [text[end : mention.start] for _, end in others] + [text[mention.end : start] for start, _ in others]
    return any(gap.strip() in JOINTS or (gap == " " and to is None) for gap in between)


def _without_repeats(found: list[Mention]) -> list[Mention]:
    """札幌の中央区 is not a question about every 中央区. A station stays beside its town, since a figure may be its."""
    settled = [set(each.places[0].areas) for each in found if each.settled]
    kept: list[Mention] = []
    for mention in found:
        areas = [set(place.areas) for place in mention.places]
        if mention.settled:
            redundant = any(other < areas[0] for other in settled) or any(
                each.places == mention.places and mention.station == each.station for each in kept
            )
        else:
            redundant = not mention.doubtful and any(other & each for other in settled for each in areas)
        if not redundant:
            kept.append(mention)
    return kept

"""Which places a question names. A name that is shared, misspelt or not known is never guessed."""

import re
from collections.abc import Sequence

from bot.language.places.known_names import WORDS, known_names
from bot.language.places.mentions import Mention
from bot.language.places.spotting import PlaceNames
from bot.language.places.unknown_names import opening_name, towns_in_kana, unknown_names
from bot.language.words.lexicon import JOINTS, Role
from bot.language.words.segments import Words, text_of
from bot.places.names import SUFFIXES

_NOT_THE_TOWN = ("のアメダス", "の気象台", "中部", "東部", "西部")
_AS_WELL = ("も", "のほうも", "の方も", "から", "まで", "へ", "~", "〜", "→")
_ON_THE_SUBJECT = (Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL, Role.CRITERIA, Role.FIGURE)


def places_in_sentence(words: Words, names: PlaceNames, *, only_places: bool) -> tuple[list[Mention], str]:
    """Returns the places in order, and the code of a prefecture that was named but qualifies none of them."""
    text = text_of(words)
    every, prefecture = known_names(words, names)
    towns = _towns(text, [name for name in every if not _is_not_asked_about(text, name)])
    strong = [town for town in towns if not town.weak]
    known = _without_asides(words, _without_stray_words(words, towns, strong), strong, only_places=only_places)
    unknown = [
        name
        for name in unknown_names(words, names.towns)
        if not _is_part_of_a_name(text, name, every, strong) and _may_be_a_town(words, name, known)
    ]
    if known or unknown or prefecture:
        return _without_repeats(sorted([*known, *unknown])), prefecture
    if in_kana := list(towns_in_kana(words)):
        return in_kana, prefecture
    opening = opening_name(words, names.towns)
    return [name for name in opening if not _in_an_aside(words, name) and not _is_river(text, name)], prefecture


def _towns(text: str, named: list[Mention]) -> list[Mention]:
    """Leaves out the names that stand for a region, a station or an office beside the town."""
    if len({name.places for name in named}) == 1:
        return named
    towns = []
    for name in named:
        has_the_last_word = name is named[-1] and name.settled and not text.startswith("の気象台", name.end)
        if has_the_last_word or not text.startswith(_NOT_THE_TOWN, name.end):
            towns.append(name)
    return towns


def _without_stray_words(words: Words, named: list[Mention], strong: list[Mention]) -> list[Mention]:
    """Leaves out a weak name beside a sure one, unless it is joined to a place or is that town's station."""
    if not strong:
        return named
    towns = {place for town in strong for place in town.places}
    own_stations = [name for name in named if name.station and towns.issuperset(name.places)]
    return [name for name in named if not name.weak or name in own_stations or _is_joined(words, name)]


def _without_asides(words: Words, named: list[Mention], strong: list[Mention], *, only_places: bool) -> list[Mention]:
    """Leaves out what is said in passing. A town lost in silence is worse than one too many, so few sure names are."""
    text, kept = text_of(words), []
    all_are_meant = only_places or WORDS.both.search(text)
    for name in named:
        is_meant = not name.weak and (all_are_meant or name is named[-1] or text.startswith(_AS_WELL, name.end))
        if is_meant or _is_joined(words, name, to=strong) or not _in_an_aside(words, name):
            kept.append(name)
    return kept or named


def _is_part_of_a_name(text: str, name: Mention, every: list[Mention], strong: list[Mention]) -> bool:
    overlaps = any(known.overlaps(name.start, name.end) for known in every)
    district = any(town.end == name.start and town.settled for town in strong)  # 湖西市新居町
    region = any(text[name.end : town.start] == "の" for town in strong)  # 九州の新富
    return overlaps or district or region


def _may_be_a_town(words: Words, name: Mention, known: list[Mention]) -> bool:
    text = text_of(words)
    if _is_not_asked_about(text, name) or _is_river(text, name):
        return False
    return not name.weak or (not _in_an_aside(words, name) and (not known or _is_joined(words, name, to=known)))


def _is_not_asked_about(text: str, mention: Mention) -> bool:
    """Tells whether it is where the asker is from (札幌から来ました), a person (山田です) or taken back."""
    works_at = WORDS.workplace.search(text[: mention.start])
    introduced = WORDS.surname.match(text, mention.end) or (works_at and WORDS.person.match(text, mention.end))
    person = introduced and not (mention.places and mention.text.endswith(SUFFIXES))
    withdrawn = not mention.places and re.match("(?:では|じゃ)なく", text[mention.end :])
    return bool(person or withdrawn or WORDS.came_from.match(text, mention.end))


def _is_river(text: str, mention: Mention) -> bool:
    return mention.text.endswith("川") and WORDS.of_a_river.search(text) is not None


def _in_an_aside(words: Words, mention: Mention) -> bool:
    """Tells whether its clause asks nothing, as 「部活をどうするか決めたいので、」 and 「教頭です。」 do."""
    text = text_of(words)
    ends = [match.end() for match in WORDS.clause_end.finditer(text)]
    start = max((at for at in ends if at <= mention.start), default=0)
    end = min((at for at in ends if at > mention.start), default=len(text))
    others = [word for word in words if start <= word.start < end and not mention.start <= word.start < mention.end]
    in_a_list = any(word.meaning for word in others) and _is_joined(words, mention)
    on_the_subject = any(word.role in _ON_THE_SUBJECT for word in others)
    rest = text[start : mention.start] + text[mention.end : end]
    return not (in_a_list or on_the_subject or rest.endswith("?") or WORDS.nothing_else.fullmatch(rest))


def _is_joined(words: Words, mention: Mention, to: Sequence[Mention] | None = None) -> bool:
    """Tells whether と, や or a comma ties it to another place."""
    text = text_of(words)
    others = to if to is not None else [word for word in words if word.meaning]
    gaps = [gap for name in others for gap in (text[name.end : mention.start], text[mention.end : name.start])]
    return any(gap.strip() in JOINTS or (gap == " " and to is None) for gap in gaps)


def _without_repeats(mentions: list[Mention]) -> list[Mention]:
    """Leaves out a name that another makes exact. A station stays beside its town, since a figure may be its."""
    settled = [set(mention.places[0].areas) for mention in mentions if mention.settled]
    kept: list[Mention] = []
    for mention in mentions:
        meant = [set(place.areas) for place in mention.places]
        if mention.settled:
            is_repeat = any((earlier.places, earlier.station) == (mention.places, mention.station) for earlier in kept)
            redundant = is_repeat or any(areas < meant[0] for areas in settled)
        else:
            redundant = not mention.doubtful and any(areas & candidate for areas in settled for candidate in meant)
        if not redundant:
            kept.append(mention)
    return kept

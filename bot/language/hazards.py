"""Which hazards a question asks about, and at which levels."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from bot.language.data_files import Wordings, beside
from bot.language.request import Want
from bot.language.words.lexicon import JOINTS, Role, is_measure, is_retired
from bot.language.words.segments import Segment, roles_in, text_of
from criteria.hazards import SHEET_HAZARDS, SNOW_HAZARDS, WIND_HAZARDS, Hazard, Level

_WIND_NAMES = {hazard.term(level): hazard.term(level) for hazard in WIND_HAZARDS for level in hazard.levels}
_WIND_NAMES |= {"きょうふう": "強風", "ぼうふう": "暴風", "ふうせつ": "風雪", "ぼうふうせつ": "暴風雪"}
_WORDS = Wordings(beside(__file__, "hazards.tsv"))
_LISTED = (Role.HAZARD, Role.LEVEL)
_PLAIN_WEATHER = ("風", "雪", "雨", "かぜ", "ゆき", "あめ")
_LETTERS = {Role.UNKNOWN: "U", Role.LEVEL: "L"}


class Misnomer(NamedTuple):
    """A name that JMA does not use, and what is answered in its place."""

    name: str
    retired: bool
    instead: tuple[Want, ...]
    numbered: bool = False  # a level number was given to a hazard that has none


@dataclass
class _Group:
    """Hazards that share their levels, as in 大雪と暴風の警報."""

    hazards: list[Segment] = field(default_factory=list)
    levels: list[Segment] = field(default_factory=list)


class NamedWant(NamedTuple):
    """A want, and where the question has finished naming it."""

    end: int
    want: Want
    implied: bool = False  # by a measure or a level alone: 気温3度だと注意報?


def namings(found: Sequence[Segment]) -> tuple[list[NamedWant], list[Misnomer]]:
    """Returns the wants that the words name, and those of the names that JMA does not use."""
    groups = _groups(found)
    named: list[NamedWant] = []
    misnomers: list[Misnomer] = []
    for group in [group for group in groups if group.hazards] or groups:
        levels = _levels(group)
        span = _span(found, levels)
        if not group.hazards:
            named += _every_hazard(found, levels, span)
        for hazard in group.hazards:
            for level in (None,) if hazard.word.level or not levels else levels:
                wants = _wants_within(hazard, span) or _wants_of(hazard, level)
                if not span and (misnomer := _misnomer(hazard, level, wants, alone=hazard is group.hazards[-1])):
                    misnomers.append(misnomer)
                end = max(hazard.end, level.end if level else 0)
                named += [NamedWant(end, want, _is_implied(hazard, level)) for want in wants]
    return named, misnomers


def _wants_within(word: Segment, span: Sequence[Level]) -> tuple[Want, ...]:
    return tuple(Want(hazard, level) for hazard in word.word.hazards for level in hazard.levels if level in span)


def _is_implied(hazard: Segment, level: Segment | None) -> bool:
    """Says whether the word only hints at a hazard, as a measure does unless a level follows it at once."""
    is_attached = level is not None and level.start - hazard.end in (0, 1)
    is_loose = is_measure(hazard.text) or hazard.word.label == "台風"
    return hazard.role is not Role.HAZARD or (is_loose and not is_attached)


def wants_of(named: Iterable[NamedWant]) -> tuple[Want, ...]:
    """Returns each want once. A hazard mentioned in passing (風速何メートルで強風注意報) adds none."""
    every = [naming.want for naming in named]
    levelled = {want.hazard for want in every if want.level}
    return tuple(dict.fromkeys(want for want in every if want.level or want.hazard not in levelled))


def unknown_hazard(found: Sequence[Segment]) -> str:
    """Returns the 紫外線 of 紫外線の注意報, which is not a question about every 注意報."""
    if any(word.word.hazards or word.role is Role.OUTSIDE for word in found):
        return ""
    letters = "".join(_LETTERS.get(word.role, "の" if word.text == "の" else ".") for word in found)
    match = re.search(r"U(?=の?L)", letters)
    return found[match.start()].text if match and re.search("[^ぁ-ん]{2}", found[match.start()].text) else ""


def _span(found: Sequence[Segment], levels: Sequence[Segment]) -> list[Level]:
    """Returns the levels of 注意報から特別警報まで, 警報以上 and 警報の上, or none where each level is named."""
    text, offset = text_of(found), found[0].start if found else 0
    said = [word.word.level or Level.NONE for word in levels]
    if len(levels) == 2 and _WORDS.up_to.fullmatch(text, levels[0].end - offset, levels[1].start - offset):
        return [level for level in Level if min(said) <= level <= max(said)]
    if len(levels) == 1 and _WORDS.and_up.match(text, levels[0].end - offset):
        return [level for level in Level if level >= said[0]]
    beside = len(levels) == 1 and (_WORDS.beside.match(text, levels[0].end - offset) or _WORDS.by_level.search(text))
    return list(Level) if beside else []


def _groups(found: Sequence[Segment]) -> list[_Group]:
    groups, named = [_Group()], _hazards(found)
    for index, segment in enumerate(found):
        group = groups[-1]
        if segment in named:
            if group.hazards and group.levels and group.levels[-1].start > group.hazards[-1].start:
                groups.append(_Group())
            groups[-1].hazards.append(segment)
        elif segment.role in (Role.LEVEL, Role.NUMBERED_LEVEL) and segment.word.level:
            leads = segment.role is Role.NUMBERED_LEVEL and any(word in named for word in found[index + 1 : index + 2])
            if leads and group.hazards:
                groups.append(_Group())
            groups[-1].levels.append(segment)
    return groups


def _hazards(found: Sequence[Segment]) -> list[Segment]:
    """Returns the words that name the hazards asked about: the surest kind of which there is any."""
    hazards = [word for word in found if word.role is Role.HAZARD]
    but_typhoons = [word for word in hazards if word.word.label != "台風"]
    proper = [word for word in but_typhoons if not is_measure(word.text) or _stands_as_a_hazard(found, word)]
    # 津波は何センチから? does not hint at snow, nor 待機の目安に警報を全部 at wind.
    if roles_in(found) & {Role.OUTSIDE, Role.WHOLE}:
        return proper or hazards
    hints = [word for word in found if word.word.hazards and word.role not in (Role.REJECTED, Role.EXCLUDED)]
    return proper or but_typhoons or hazards or hints[:1]


def _stands_as_a_hazard(found: Sequence[Segment], measure: Segment) -> bool:
    """Says whether a measure's name is a hazard here: 風 in 「風と大雪」, but not 気温 in 「気温が何度で霜注意報」."""
    index = found.index(measure)
    following, preceding = found[index + 1 : index + 3], found[max(index - 2, 0) : index][::-1]
    after = next((word for word in following if word.text not in ("の", "は")), measure)
    partners = [side[1] for side in (following, preceding) if len(side) == 2 and side[0].text in (*JOINTS, " ")]
    listed = [word for word in partners if word.role in _LISTED]
    if measure.text in _PLAIN_WEATHER:
        return bool(listed) or after.role is Role.LEVEL or after.text in JOINTS[:2] or _asks_alone(found, index)
    is_levelled = after.role is Role.LEVEL and following[0].text != "は"
    return is_levelled or not all(is_measure(word.text) for word in listed)


def _asks_alone(found: Sequence[Segment], index: int) -> bool:
    """Says whether a word has a sentence and a level to itself: the 雪 of 「雪はどのくらいで警報?あわせて波も」."""
    sentence = [*takewhile(_goes_on, reversed(found[:index])), *takewhile(_goes_on, found[index + 1 :])]
    return roles_in(sentence) & set(_LISTED) == {Role.LEVEL}


def _goes_on(segment: Segment) -> bool:
    return segment.text not in ("。", "?")


def _levels(group: _Group) -> list[Segment]:
    """Returns the words that give its levels. In レベル4大雨警報 the number says more than the word."""
    numbers = [word for word in group.levels if word.role is Role.NUMBERED_LEVEL]
    said = {word.word.level for word in numbers}
    if numbers and group.hazards and not any(hazard.numbered for word in group.hazards for hazard in word.word.hazards):
        return [word for word in group.levels if word.role is Role.LEVEL] or numbers
    words = [word for word in group.levels if word.role is Role.LEVEL and word.word.level not in said]
    return numbers + [word for word in words if not numbers or word.word.level is not Level.WARNING]


def _every_hazard(found: Sequence[Segment], levels: Sequence[Segment], span: Sequence[Level]) -> list[NamedWant]:
    excluded: set[Hazard] = set()
    for word in found:
        if word.role is Role.EXCLUDED:
            excluded.update(SNOW_HAZARDS if word.text == "雪" else word.word.hazards)
    hazards = [hazard for hazard in SHEET_HAZARDS if hazard not in excluded]
    if excluded and not levels:
        return [NamedWant(0, Want(hazard), implied=True) for hazard in hazards]
    return [
        NamedWant(word.end, Want(hazard, level), implied=True)
        for word in levels
        for hazard in hazards
        for level in hazard.levels
        if (level in span if span else level is word.word.level) and (hazard.numbered or word.role is Role.LEVEL)
    ]


def _wants_of(hazard: Segment, level: Segment | None) -> tuple[Want, ...]:
    asked = hazard.word.level or (level.word.level if level else None)
    # Of the many hazards that a hint or a description may mean, a level picks out those that have it.
    vague = hazard.role is not Role.HAZARD or hazard.word.described
    meant = [named for named in hazard.word.hazards if vague and asked in named.levels] or hazard.word.hazards
    return tuple(Want(named, asked if asked in named.levels else None) for named in meant)


def _misnomer(hazard: Segment, level: Segment | None, instead: tuple[Want, ...], *, alone: bool) -> Misnomer | None:
    word, first = hazard.word, hazard.word.hazards[0]
    asked = level.word.level if level else None
    if hazard.role is not Role.HAZARD or word.described:
        return None
    if is_retired(word):
        suffix = asked.term if asked and level and level.role is Role.LEVEL else ""
        return Misnomer(word.label + suffix, word.label != "台風", instead)
    if level is None or asked is None or not alone:
        return None
    if level.role is Role.NUMBERED_LEVEL and not first.numbered:
        return Misnomer(_term(hazard, first, asked), False, instead, numbered=True)
    if asked not in first.levels and not is_measure(hazard.text):
        return Misnomer(_term(hazard, first, asked) + asked.term, False, instead)
    if hazard.end == level.start and (name := _term(hazard, first, asked)) != first.term(asked):
        return Misnomer(name + asked.term, False, instead)
    return None


def _term(segment: Segment, hazard: Hazard, level: Level) -> str:
    return _WIND_NAMES.get(segment.text, hazard.term(level))

"""Which hazards a question asks about, and at which levels."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from bot.language.data_files import Wordings, beside
from bot.language.request import Want
from bot.language.words.lexicon import JOINTS, Role, is_measure, is_retired
from bot.language.words.segments import Segment, text_of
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
    groups = _groups(found)
    if any(group.hazards for group in groups):
        groups = [group for group in groups if group.hazards]
    result: list[NamedWant] = []
    misnomers: list[Misnomer] = []
    for group in groups:
        levels = _levels(group)
        span = _span(found, levels)
        if not group.hazards:
            result += _every_hazard(found, levels, span)
        for hazard in group.hazards:
            for level in (None,) if hazard.word.level or not levels else levels:
                own = _wants_of(hazard, level)
                if span:
                    own = tuple(Want(h, each) for h in hazard.word.hazards for each in h.levels if each in span) or own
                elif misnomer := _misnomer(hazard, level, own, alone=hazard is group.hazards[-1]):
                    misnomers.append(misnomer)
                attached = level is not None and level.start - hazard.end in (0, 1)
                loose = is_measure(hazard.text) or hazard.word.label == "台風"
                implied = hazard.role is not Role.HAZARD or (loose and not attached)
                result += [NamedWant(max(hazard.end, level.end if level else 0), want, implied) for want in own]
    return result, misnomers


def wants_of(named: Iterable[NamedWant]) -> tuple[Want, ...]:
    """A hazard that is only mentioned in passing (風速何メートルで強風注意報) does not widen the question."""
    every = [each.want for each in named]
    levelled = {want.hazard for want in every if want.level}
    return tuple(dict.fromkeys(want for want in every if want.level or want.hazard not in levelled))


def unknown_hazard(found: Sequence[Segment]) -> str:
    """The 紫外線 of 紫外線の注意報, which is not a question about every 注意報."""
    if any(each.word.hazards or each.role is Role.OUTSIDE for each in found):
        return ""
    match = re.search(r"U(?=の?L)", "".join(_LETTERS.get(e.role, e.text if e.text == "の" else ".") for e in found))
    return found[match.start()].text if match and re.search("[^ぁ-ん]{2}", found[match.start()].text) else ""


def _span(found: Sequence[Segment], levels: Sequence[Segment]) -> list[Level]:
    """The levels of 注意報から特別警報まで, 警報以上 and 警報の上. Empty where each level is named."""
    text, offset = text_of(found), found[0].start if found else 0
    said = [each.word.level or Level.NONE for each in levels]
    if len(levels) == 2 and _WORDS.up_to.fullmatch(text, levels[0].end - offset, levels[1].start - offset):
        return [each for each in Level if min(said) <= each <= max(said)]
    if len(levels) == 1 and _WORDS.and_up.match(text, levels[0].end - offset):
        return [each for each in Level if each >= said[0]]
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
            leads = segment.role is Role.NUMBERED_LEVEL and any(each in named for each in found[index + 1 : index + 2])
            if leads and group.hazards:
                groups.append(_Group())
            groups[-1].levels.append(segment)
    return groups


def _hazards(found: Sequence[Segment]) -> list[Segment]:
    """In 「気温が何度で霜注意報」, 気温 is a measure and not a second hazard. In 「風と大雪」, 風 is one."""
    hazards = [each for each in found if each.role is Role.HAZARD]
    proper = []
    for index, each in ((index, each) for index, each in enumerate(found) if each in hazards):
        after = next((word for word in found[index + 1 : index + 3] if word.text not in ("の", "は")), each)
        sides = (found[index + 1 : index + 3], found[max(index - 2, 0) : index][::-1])
        partners = [side[1] for side in sides if len(side) == 2 and side[0].text in (*JOINTS, " ")]
        plain = each.text in _PLAIN_WEATHER
        listed = any(other.role in _LISTED and (plain or not is_measure(other.text)) for other in partners)
        levelled = after.role is Role.LEVEL and (plain or found[index + 1].text != "は")
        stands = listed or levelled or (plain and (after.text in JOINTS[:2] or _asks_alone(found, each)))
        if each.word.label != "台風" and (stands or not is_measure(each.text)):
            proper.append(each)
    # 津波は何センチから? does not hint at snow, nor 待機の目安に警報を全部 at wind.
    if any(each.role in (Role.OUTSIDE, Role.WHOLE) for each in found):
        return proper or hazards
    measures = [each for each in hazards if each.word.label != "台風"]
    hints = [each for each in found if each.word.hazards and each.role not in (Role.REJECTED, Role.EXCLUDED)]
    return proper or measures or hazards or hints[:1]


def _asks_alone(found: Sequence[Segment], word: Segment) -> bool:
    """The 雪 of 「雪はどのくらいで警報?あわせて波も」 has a sentence and a level to itself."""
    before, after = ([each for each in found if (each.start < word.start) is side] for side in (True, False))
    own = [*takewhile(_goes_on, reversed(before)), *takewhile(_goes_on, after)]
    return {each.role for each in own if each is not word} & set(_LISTED) == {Role.LEVEL}


def _goes_on(segment: Segment) -> bool:
    return segment.text not in ("。", "?")


def _levels(group: _Group) -> list[Segment]:
    """In レベル4大雨警報 the number says more than the word."""
    numbers = [each for each in group.levels if each.role is Role.NUMBERED_LEVEL]
    said = {each.word.level for each in numbers}
    if numbers and group.hazards and not any(h.numbered for each in group.hazards for h in each.word.hazards):
        return [each for each in group.levels if each.role is Role.LEVEL] or numbers
    words = [each for each in group.levels if each.role is Role.LEVEL and each.word.level not in said]
    return numbers + [each for each in words if not numbers or each.word.level is not Level.WARNING]


def _every_hazard(found: Sequence[Segment], levels: Sequence[Segment], span: Sequence[Level]) -> list[NamedWant]:
    excluded: set[Hazard] = set()
    for word in found:
        if word.role is Role.EXCLUDED:
            excluded.update(SNOW_HAZARDS if word.text == "雪" else word.word.hazards)
    hazards = [each for each in SHEET_HAZARDS if each not in excluded]
    if excluded and not levels:
        return [NamedWant(0, Want(hazard), implied=True) for hazard in hazards]
    return [
        NamedWant(each.end, Want(hazard, level), implied=True)
        for each in levels
        for hazard in hazards
        for level in hazard.levels
        if (level in span if span else level is each.word.level) and (hazard.numbered or each.role is Role.LEVEL)
    ]


def _wants_of(hazard: Segment, level: Segment | None) -> tuple[Want, ...]:
    asked = hazard.word.level or (level.word.level if level else None)
    # Of the many hazards that a hint or a description may mean, a level picks out those that have it.
    vague = hazard.role is not Role.HAZARD or hazard.word.described
    meant = [each for each in hazard.word.hazards if vague and asked in each.levels] or hazard.word.hazards
    return tuple(Want(each, asked if asked in each.levels else None) for each in meant)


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

"""Which hazards a question asks about, and at which levels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.chat.questions.lexicon import JOINTS, Role, is_retired
from bot.chat.questions.segments import Segment
from bot.chat.request import Want
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard, Level

_WIND_NAMES = {hazard.term(level) for hazard in WIND_HAZARDS for level in hazard.levels}
_LISTED = (Role.HAZARD, Role.LEVEL)
_MEASURE = re.compile(".*(?:気温|湿度|風速|の深さ)|積雪.?|降雪.?|雨量|水位|視程|視界|温度|[風雪雨]|かぜ")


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


def wants(found: Sequence[Segment]) -> tuple[tuple[Want, ...], list[Misnomer]]:
    groups = _groups(found)
    if any(group.hazards for group in groups):
        groups = [group for group in groups if group.hazards]
    result: list[Want] = []
    misnomers: list[Misnomer] = []
    for group in groups:
        levels = _levels(group)
        if not group.hazards:
            result += _every_hazard(levels)
        for hazard in group.hazards:
            for level in (None,) if hazard.word.level or not levels else levels:
                own = _wants_of(hazard, level)
                result += own
                if misnomer := _misnomer(hazard, level, own, alone=hazard is group.hazards[-1]):
                    misnomers.append(misnomer)
    # A hazard that is only mentioned in passing (風速何メートルで強風注意報) does not widen the question.
    levelled = {want.hazard for want in result if want.level}
    return tuple(dict.fromkeys(w for w in result if w.level or w.hazard not in levelled)), misnomers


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
        after = next((word for word in found[index + 1 : index + 3] if word.text != "の"), each)
        sides = (found[index + 1 : index + 3], found[max(index - 2, 0) : index][::-1])
        listed = any(len(side) == 2 and side[0].text in (*JOINTS, " ") and side[1].role in _LISTED for side in sides)
        stands = listed or after.text in JOINTS[:2] or after.role is Role.LEVEL
        if each.word.topic != "台風" and (stands or not _MEASURE.fullmatch(each.text)):
            proper.append(each)
    if any(each.role is Role.OUTSIDE for each in found):  # 津波は何センチから? does not hint at snow
        return proper or hazards
    return (
        proper
        or [each for each in hazards if each.word.topic != "台風"]
        or hazards
        or [each for each in found if each.word.hazards][:1]
    )


def _levels(group: _Group) -> list[Segment]:
    """In レベル4大雨警報 the number says more than the word."""
    numbers = [each for each in group.levels if each.role is Role.NUMBERED_LEVEL]
    said = {each.word.level for each in numbers}
    if numbers and group.hazards and not any(h.numbered for each in group.hazards for h in each.word.hazards):
        return [each for each in group.levels if each.role is Role.LEVEL] or numbers
    words = [each for each in group.levels if each.role is Role.LEVEL and each.word.level not in said]
    return numbers + [each for each in words if not numbers or each.word.level is not Level.WARNING]


def _every_hazard(levels: list[Segment]) -> list[Want]:
    return [
        Want(hazard, each.word.level)
        for each in levels
        for hazard in SHEET_HAZARDS
        if each.word.level in hazard.levels and (hazard.numbered or each.role is Role.LEVEL)
    ]


def _wants_of(hazard: Segment, level: Segment | None) -> tuple[Want, ...]:
    asked = hazard.word.level or (level.word.level if level else None)
    return tuple(Want(each, asked if asked in each.levels else None) for each in hazard.word.hazards)


def _misnomer(hazard: Segment, level: Segment | None, instead: tuple[Want, ...], *, alone: bool) -> Misnomer | None:
    word, first = hazard.word, hazard.word.hazards[0]
    asked = level.word.level if level else None
    if hazard.role is not Role.HAZARD:
        return None
    if is_retired(word):
        suffix = asked.term if asked and level and level.role is Role.LEVEL else ""
        return Misnomer(word.topic + suffix, word.topic != "台風", instead)
    if level is None or asked is None or not alone:
        return None
    if level.role is Role.NUMBERED_LEVEL and not first.numbered:
        return Misnomer(first.term(), False, instead, numbered=True)
    if asked not in first.levels:
        return Misnomer(_term(hazard, first, asked) + asked.term, False, instead)
    if hazard.end == level.start and hazard.text in _WIND_NAMES and hazard.text != first.term(asked):
        return Misnomer(hazard.text + asked.term, False, instead)
    return None


def _term(segment: Segment, hazard: Hazard, level: Level) -> str:
    return segment.text if segment.text in _WIND_NAMES else hazard.term(level)

"""What a question tells, or says that it already knows."""

import re
from collections.abc import Sequence

from bot.language.data_files import Wordings, beside
from bot.language.focus.corrections import SUBJECTS
from bot.language.words.lexicon import LEVEL_ROLES, Role, is_measure
from bot.language.words.segments import Segment, roles_in, text_of

_WORDS = Wordings(beside(__file__, "background.tsv"))
_ASKING = {*LEVEL_ROLES, Role.CRITERIA}
_SCENERY = (Role.HAZARD, Role.NOW, Role.TODAY, Role.OUTSIDE, *LEVEL_ROLES)


def without_settled(found: list[Segment]) -> list[Segment]:
    """Sets aside the 波 of 「波は分かったので風を」, as long as something is left to ask about."""
    for match in _WORDS.done_with.finditer(text_of(found)):
        part = next(part for part in _parts(found) if part[-1].end > match.start())
        comma = max((word.end for word in part if word.text == "、" and word.end <= match.start()), default=0)
        settled = [word for word in part if comma <= word.start < match.start() and word.role in SUBJECTS]
        left = {word.role for word in found if word not in settled}
        if left & {Role.HAZARD, Role.PLACE, *LEVEL_ROLES}:
            gone = [word for word in settled if word.role in (*left, Role.FIGURE)]
            if Role.HAZARD in roles_in(gone):
                gone += [word for word in settled if word.role in LEVEL_ROLES]
            found = [word.as_role(Role.REJECTED) if word in gone else word for word in found]
    return found


def without_background(found: list[Segment]) -> list[Segment]:
    """Sets aside the parts that ask nothing, such as the first of 「今朝は強風で大変でした。波浪警報の基準は?」."""
    parts = _parts(found)
    asking = [part for part in parts if _asks_about_a_hazard(part)]
    if not asking:
        return found
    kept = []
    for part in parts:
        roles = roles_in(part)
        reports = Role.NOW in roles and Role.CRITERIA not in roles and part[0].start < asking[-1][0].start
        idle = not roles & {Role.FIGURE, Role.ASKING} and (reports or not roles & _ASKING)
        kept += [word.as_filler() if idle and word.role in _SCENERY else word for word in part]
    return kept


def _asks_about_a_hazard(part: Sequence[Segment]) -> bool:
    hazards = (word for word in part if word.role is Role.HAZARD)
    return bool(roles_in(part) & _ASKING) and not all(_only_measures(word, part) for word in hazards)


def _parts(found: Sequence[Segment]) -> list[list[Segment]]:
    """Returns the sentences, and the clauses that give a reason or a preamble."""
    ends = [match.end() for match in _WORDS.part_ends.finditer(text_of(found))]
    parts: dict[int, list[Segment]] = {}
    for segment in found:
        parts.setdefault(sum(end <= segment.start for end in ends), []).append(segment)
    return list(parts.values())


def _only_measures(segment: Segment, part: Sequence[Segment]) -> bool:
    follows = text_of([word for word in part if word.start >= segment.end])
    return is_measure(segment.text) and not re.match("の?(?:基準|注意報|警報)", follows)

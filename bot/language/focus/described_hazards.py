"""Hazards that are described and not named: 斜面の雪が崩れるやつ, 海関係の基準."""

import re
from collections.abc import Sequence
from itertools import pairwise

from bot.language.data_files import Meanings, beside
from bot.language.words.lexicon import Role, Word, fold
from bot.language.words.segments import Segment
from criteria.hazards import Hazard

_DESCRIPTIONS = Meanings(
    beside(__file__, "described_hazards.tsv"), lambda names: tuple(Hazard[name] for name in names.split())
)
_REPLACEABLE = (Role.HAZARD, Role.CRITERIA, Role.UNKNOWN, Role.FILLER, Role.NOW, Role.HIGH)


def with_descriptions(found: Sequence[Segment]) -> list[Segment]:
    """Makes one hazard word of each description, unless the question also names a warning outright."""
    text = "".join("#" * len(word.text) if word.meaning else fold(word.text) for word in found)
    named = [word for word, after in pairwise(found) if word.role is Role.HAZARD and after.role is Role.LEVEL]
    in_a_snowstorm = any(Hazard.SNOWSTORM in word.word.hazards for word in found)
    kept = list(found)
    for match, hazards in _DESCRIPTIONS.found_in(text):
        inside = [at for at, word in enumerate(found) if word.start < match.end() and match.start() < word.end]
        if not _is_a_description([found[at] for at in inside], match, named):
            continue
        for at in inside:
            kept[at] = found[at].as_filler()
        if not named and not (in_a_snowstorm and hazards == (Hazard.FOG,)):
            kept[inside[-1]] = found[inside[-1]]._replace(word=Word(Role.HAZARD, hazards, described=True))
    return kept


def _is_a_description(words: Sequence[Segment], match: re.Match[str], named: Sequence[Segment]) -> bool:
    """Says whether the words that a match touches may give way to it. A hazard's own name does not: 暴風雪関係."""
    first = words[0]
    if first.role is Role.HAZARD and (first.start < match.start() or len(words) == 1):
        return False
    return all(word.role in _REPLACEABLE and word not in named for word in words)

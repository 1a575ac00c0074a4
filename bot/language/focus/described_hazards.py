"""Hazards that are described and not named: 斜面の雪が崩れるやつ, 海関係の基準."""

from collections.abc import Sequence
from itertools import pairwise

from bot.language.data_files import Meanings, beside
from bot.language.words.lexicon import Role, Word, fold
from bot.language.words.segments import Segment
from criteria.hazards import Hazard

_DESCRIPTIONS = Meanings(
    beside(__file__, "described_hazards.tsv"), lambda names: tuple(Hazard[each] for each in names.split())
)
_REPLACEABLE = (Role.HAZARD, Role.CRITERIA, Role.UNKNOWN, Role.FILLER, Role.NOW, Role.HIGH)


def with_descriptions(found: Sequence[Segment]) -> list[Segment]:
    """A description becomes one hazard word, unless the question also names a warning outright."""
    text = "".join("#" * len(each.text) if each.meaning else fold(each.text) for each in found)
    named = [each for each, after in pairwise(found) if each.role is Role.HAZARD and after.role is Role.LEVEL]
    kept = list(found)
    for match, hazards in _DESCRIPTIONS.found_in(text):
        inside = [at for at, each in enumerate(found) if each.start < match.end() and match.start() < each.end]
        whole = [found[at] for at in inside if found[at].start <= match.start() and match.end() <= found[at].end]
        compound = found[inside[0]].role is Role.HAZARD and found[inside[0]].start < match.start()  # 暴風雪関係
        if compound or any(found[at] in named or found[at].role not in _REPLACEABLE for at in inside):
            continue
        if any(each.role is Role.HAZARD for each in whole):
            continue
        for at in inside:
            kept[at] = found[at].as_filler()
        in_snow = hazards == (Hazard.FOG,) and any(Hazard.SNOWSTORM in each.word.hazards for each in found)
        if not named and not in_snow:
            kept[inside[-1]] = found[inside[-1]]._replace(word=Word(Role.HAZARD, hazards, described=True))
    return kept

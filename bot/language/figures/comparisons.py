"""The words that say which side of a figure is meant: 以上, を切る, より高い."""

from bot.language.data_files import Meanings, beside
from bot.language.words.lexicon import fold
from criteria.conditions import Comparison

_COMPARISONS = Meanings(beside(__file__, "comparisons.tsv"), lambda name: Comparison[name])


def comparison_at(text: str, at: int) -> tuple[Comparison, int] | None:
    """Returns the comparison whose words begin at this offset, and the offset at which they end."""
    found = _COMPARISONS.at(fold(text), at)
    return (found[1], found[0].end()) if found else None

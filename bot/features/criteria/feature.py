"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind
from bot.chat.incoming import StormLine
from bot.chat.questions import asking
from bot.features.criteria.handlers import criteria, originals, rankings
from bot.language.request import RANKINGS, Intent

_OF_A_SHEET = (Intent.CRITERIA, Intent.WHOLE_SHEET, Intent.DIFFERENCES, Intent.CELL, Intent.SOURCE)

FEATURE = Feature(
    commands=(Command("kijun", "警報・注意報の基準を調べる", asking(None), ("基準", "きじゅん")),),
    requests=(
        RequestKind(_OF_A_SHEET, criteria.criteria, StormLine.IF_HELD, in_words=criteria.criteria_in_words),
        RequestKind((Intent.ORIGINAL,), originals.original, StormLine.IF_HELD),
        RequestKind(RANKINGS, rankings.ranking, StormLine.IF_HELD),
        RequestKind((Intent.GLOSSARY,), criteria.glossary, StormLine.IF_HELD),
    ),
)

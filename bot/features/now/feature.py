"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind
from bot.chat.incoming import StormLine
from bot.chat.questions import asking
from bot.features.now import handlers
from bot.language.request import Intent

FEATURE = Feature(
    commands=(Command("now", "いまの状況とグラフ", asking(Intent.NOW), ("いま", "今", "状況")),),
    requests=(
        RequestKind(
            (Intent.NOW,), handlers.now, StormLine.LISTED, for_regions=handlers.region, in_words=handlers.now_in_words
        ),
        RequestKind((Intent.DETAILS,), handlers.details, StormLine.LISTED),
    ),
)

"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind
from bot.chat.questions import asking
from bot.features.history import handlers
from bot.language.request import Intent

FEATURE = Feature(
    commands=(Command("history", "最近の変化", asking(Intent.HISTORY), ("履歴",)),),
    requests=(RequestKind((Intent.HISTORY,), handlers.history, for_regions=handlers.region_history),),
)

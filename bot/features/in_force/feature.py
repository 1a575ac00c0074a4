"""What this feature adds to the chat."""

from bot.chat.feature import Feature, RequestKind
from bot.chat.incoming import StormLine
from bot.features.in_force import handlers
from bot.language.request import Intent

FEATURE = Feature(
    requests=(
        RequestKind((Intent.IN_FORCE,), handlers.in_force, StormLine.LISTED),
        RequestKind((Intent.SINCE, Intent.TIMES, Intent.COURSE), handlers.looking_back, StormLine.IF_HELD),
        RequestKind((Intent.NEARBY,), handlers.nearby),
    ),
)

"""What this feature adds to the chat."""

from bot.chat.feature import Feature, RequestKind
from bot.features.rivers import handlers
from bot.language.request import Intent

FEATURE = Feature(requests=(RequestKind((Intent.RIVER,), handlers.river),))

"""What this feature adds to the chat."""

from bot.chat.feature import Feature, RequestKind
from bot.features.readings import handlers
from bot.language.request import Intent

FEATURE = Feature(requests=(RequestKind((Intent.READING, Intent.MARGIN), handlers.reading),))

"""What this feature adds to the chat."""

from bot.chat.feature import Feature, RequestKind
from bot.features.outlook import handlers
from bot.language.request import AHEAD

FEATURE = Feature(requests=(RequestKind(AHEAD, handlers.outlook),))

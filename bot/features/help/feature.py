"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind
from bot.chat.incoming import StormLine
from bot.features.help import handlers
from bot.language.request import Intent

FEATURE = Feature(
    commands=(
        Command("help", "使い方", handlers.show_help, ("使い方", "ヘルプ"), storm_line=StormLine.UNRELATED),
        Command("start", "はじめに", handlers.start, storm_line=StormLine.UNRELATED),
    ),
    requests=(
        RequestKind((Intent.HELP,), handlers.show_help, StormLine.UNRELATED),
        RequestKind((Intent.THANKS,), handlers.thanks, StormLine.UNRELATED),
        RequestKind((Intent.ALIVE,), handlers.alive, StormLine.IF_HELD),
        RequestKind((Intent.NOT_HELD,), handlers.say_not_held),
        RequestKind((Intent.UNSURE,), handlers.unsure),
    ),
)

"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind
from bot.chat.incoming import StormLine
from bot.features.report import handlers
from bot.language.request import Intent

FEATURE = Feature(
    commands=(
        Command("report", "経過表(直近の荒天や期間)", handlers.command, ("経過表",), storm_line=StormLine.IF_HELD),
    ),
    requests=(RequestKind((Intent.REPORT,), handlers.report, StormLine.IF_HELD),),
    first_reader=handlers.answers,
)

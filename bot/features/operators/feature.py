"""What this feature adds to the chat."""

from bot.chat.feature import ButtonKind, Command, Feature, Right
from bot.chat.incoming import StormLine
from bot.features.operators.handlers import commands, uploads

FEATURE = Feature(
    commands=(
        Command(
            "reload",
            "基準表を読み直す(運用者)",
            commands.reload,
            right=Right.OPERATOR,
            changes=True,
            storm_line=StormLine.UNRELATED,
        ),
        Command(
            "status", "取得と配信の状態(運用者)", commands.status, right=Right.OPERATOR, storm_line=StormLine.UNRELATED
        ),
    ),
    buttons=(ButtonKind(uploads.PREFIX, uploads.press, Right.OPERATOR, StormLine.UNRELATED),),
    uploads=uploads.preview,
)

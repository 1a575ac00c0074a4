"""What this feature adds to the chat."""

from bot.chat.feature import ButtonKind, Command, Feature, RequestKind, Right
from bot.chat.incoming import StormLine
from bot.features.settings.handlers import menu, muting, wishes
from bot.language.request import Intent

FEATURE = Feature(
    commands=(
        Command("settings", "通知の設定", menu.show, ("設定",), Right.ADMIN, storm_line=StormLine.UNRELATED),
        # Obeyed late, it counts from when it was written.
        Command(
            "mute",
            "通知を止める(3h、6時まで、22:00-6:00)",
            muting.mute,
            ("ミュート",),
            Right.ADMIN,
            changes=True,
            counts_late=True,
            storm_line=StormLine.UNRELATED,
        ),
    ),
    requests=(RequestKind((Intent.WISH,), wishes.offer, StormLine.UNRELATED),),
    buttons=(
        ButtonKind(menu.PREFIX, menu.press, Right.ADMIN, StormLine.UNRELATED),
        ButtonKind(muting.PREFIX, muting.press, Right.ADMIN, StormLine.UNRELATED),
        ButtonKind(wishes.PREFIX, wishes.press, Right.ADMIN, StormLine.UNRELATED),
    ),
)

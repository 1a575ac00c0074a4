"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, RequestKind, Right
from bot.chat.incoming import StormLine
from bot.chat.questions import asking
from bot.features.subscriptions import handlers
from bot.language.request import Intent

FEATURE = Feature(
    commands=(
        # Obeyed late, it only adds warnings.
        Command(
            "subscribe",
            "市町村や地域の通知を始める",
            asking(Intent.SUBSCRIBE),
            ("購読",),
            Right.ADMIN,
            changes=True,
            counts_late=True,
            storm_line=StormLine.UNRELATED,
        ),
        Command(
            "unsubscribe",
            "通知をやめる",
            handlers.leave,
            ("購読解除",),
            Right.ADMIN,
            changes=True,
            storm_line=StormLine.UNRELATED,
        ),
        Command("subscriptions", "通知中の市町村", handlers.show, ("購読一覧",), storm_line=StormLine.UNRELATED),
    ),
    requests=(
        RequestKind(
            (Intent.SUBSCRIBE,),
            handlers.subscribe,
            StormLine.UNRELATED,
            in_words=handlers.offer,
            changes=True,
            counts_late=True,
        ),
        RequestKind(
            (Intent.UNSUBSCRIBE,),
            handlers.unsubscribe,
            StormLine.UNRELATED,
            in_words=handlers.offer,
            changes=True,
        ),
    ),
)

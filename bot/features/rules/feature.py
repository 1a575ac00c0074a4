"""What this feature adds to the chat."""

from bot.chat.feature import ButtonKind, Command, Feature, RequestKind, Right
from bot.chat.incoming import StormLine
from bot.features.rules.handlers import controls, drafting, listing, rule_buttons
from bot.language.request import Intent

FEATURE = Feature(
    commands=(
        # Only the button that /rule offers changes anything.
        Command(
            "rule",
            "休校や除雪など、独自の基準を作る",
            drafting.command,
            ("ルール",),
            Right.ADMIN,
            storm_line=StormLine.WITH_RULES,
        ),
        Command(
            "rules", "独自基準の一覧と、いま該当するか", listing.show, ("独自基準",), storm_line=StormLine.WITH_RULES
        ),
    ),
    requests=(RequestKind((Intent.RULE,), drafting.wish, StormLine.WITH_RULES),),
    buttons=(
        ButtonKind(drafting.SET_PREFIX, drafting.confirm, Right.ADMIN, StormLine.WITH_RULES),
        ButtonKind(drafting.CHOICE_PREFIX, drafting.choose, Right.ANYONE, StormLine.WITH_RULES),
        ButtonKind(rule_buttons.DETAILS_PREFIX, listing.details, Right.ANYONE, StormLine.WITH_RULES),
        ButtonKind(rule_buttons.DELETE_PREFIX, listing.delete, Right.ADMIN, StormLine.UNRELATED),
        ButtonKind(rule_buttons.PAUSE_PREFIX, controls.pause, Right.ADMIN, StormLine.WITH_RULES),
        ButtonKind(rule_buttons.RESUME_PREFIX, controls.resume, Right.ADMIN, StormLine.WITH_RULES),
        ButtonKind(rule_buttons.RESTART_PREFIX, controls.restart, Right.ADMIN, StormLine.WITH_RULES),
    ),
    first_reader=listing.answers,
)

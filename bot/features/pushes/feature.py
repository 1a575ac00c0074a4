"""What this feature adds to the chat."""

from bot.chat.feature import Command, Feature, Right
from bot.chat.incoming import StormLine
from bot.features.pushes.handlers import forms
from bot.features.pushes.handlers.drill import drill

FEATURE = Feature(
    commands=(
        Command(
            "drill", "訓練の通知を送る", drill, ("訓練",), Right.ADMIN, changes=True, storm_line=StormLine.UNRELATED
        ),
    ),
    news=(
        forms.IssuedForm(),
        forms.ObservedForm(),
        forms.ExpectedForm(),
        forms.BulletinForm(),
        forms.EarlyWarningForm(),
        forms.OutageForm(),
    ),
)

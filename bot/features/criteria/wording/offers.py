"""What is offered where a question about criteria lacks something, or may lead to another."""

from bot.wording.phrases import ladder_name, lines
from criteria.hazards import Hazard, Level, warning_name

ORIGINAL = "原本"
NAME_A_TOWN = "基準値は、市町村名を添えて聞いてください。"
RANK_OF_WHAT = lines(
    "どの警報・注意報の基準を比べるかが分かりませんでした。", "例: 強風注意報の基準がいちばん低いのは?"
)


def which_hazard(title: str) -> str:
    return lines(
        f"警報・注意報の種類が分かりませんでした。{title}のどの基準を知りたいですか?",
        f"例: {title}の強風注意報の基準は?",
    )


def criterion(hazard: Hazard, level: Level) -> str:
    return f"{warning_name(hazard, level)}の基準"


def ladder(hazard: Hazard) -> str:
    return f"{ladder_name(hazard)}の基準"

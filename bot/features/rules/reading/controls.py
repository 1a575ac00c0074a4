"""What a message wants done to rules that the chat has: 登校判断を1月7日まで止めて, 除雪した."""

from enum import Enum, auto

from bot.features.rules.reading.mentions import RulesMentioned
from bot.language.data_files import Rules, beside

_CONTROLS = Rules(beside(__file__, "controls.tsv"))


class Control(Enum):
    PAUSE = auto()
    RESUME = auto()
    DELETE = auto()
    RESTART = auto()


def control_in(mentioned: RulesMentioned, text: str, *, addressed: bool, wants_quiet: bool = False) -> Control | None:
    """Reads the wish. `wants_quiet` says that it would otherwise be taken for a mute."""
    holds = {
        "addressed": addressed,
        "quiet": wants_quiet,
        "doubtful": mentioned.is_doubtful,
        "judgement": bool(mentioned.names) and ("判断" in text or "判定" in text),
    }
    name = _CONTROLS.decide(mentioned.masked.lower(), [fact for fact, is_so in holds.items() if is_so])
    return Control.__members__.get(name)

"""One stretch of made-up weather, and what is typed during it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from bot.demo.jma import MadeUpJma


@dataclass(frozen=True)
class Press:
    label: str  # of a button under the last message that had any


@dataclass(frozen=True)
class Scene:
    opening: str
    start: datetime
    end: datetime
    prepare: Callable[[], MadeUpJma]
    advance: Callable[[MadeUpJma, datetime], None]
    typed: Mapping[datetime, Sequence[str | Press]]

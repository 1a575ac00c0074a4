"""Pushes. The first line must do as a lock-screen notification, and is the reason why the phone rang.

Each kind of news has a module with a `section`, and a line in `_SECTIONS`.
"""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from bot.features.pushes.facts.events import Event, Section
from bot.features.pushes.facts.greeting import Greeting
from bot.features.pushes.wording import bulletins, early_warnings, issued, observed, outage, outlook
from bot.features.pushes.wording.drills import drill
from bot.features.pushes.wording.greeting import greeting_text, in_force
from bot.watch.status import Kind
from bot.wording.phrases import paragraphs

__all__ = ["drill", "in_force", "push"]

_SECTIONS: dict[Kind, Callable[[Sequence[Event[Any]], datetime], str]] = {
    Kind.ISSUED: issued.section,
    Kind.OBSERVED: observed.section,
    Kind.OUTLOOK: outlook.section,
    Kind.BULLETIN: bulletins.section,
    Kind.EARLY_WARNING: early_warnings.section,
    Kind.OUTAGE: outage.section,
}


def push(sections: Sequence[Section], greeting: Greeting | None, now: datetime, *, can_answer: bool = True) -> str:
    blocks = [_SECTIONS[section.kind](section.events, now) for section in sections]
    if greeting:
        text = greeting_text(greeting, now, can_answer=can_answer)
        blocks.insert(sum(_precedes(section, greeting) for section in sections), text)
    return paragraphs(*blocks)


def _precedes(section: Section, greeting: Greeting) -> bool:
    return section.rank.rings and (section.rank.issued or not greeting.rings)

"""A push about the weather: a section for each kind of news, and the greeting in its place among them."""

from collections.abc import Sequence
from datetime import datetime

from bot.features.pushes.facts.events import Section
from bot.features.pushes.facts.greeting import Greeting
from bot.features.pushes.wording.greeting import greeting_text
from bot.wording.phrases import paragraphs


def weather_push(sections: Sequence[Section], greeting: Greeting | None, now: datetime, *, can_answer: bool) -> str:
    blocks = [section.form.section(section.events, now) for section in sections]
    if greeting:
        text = greeting_text(greeting, now, can_answer=can_answer)
        blocks.insert(sum(_precedes(section, greeting) for section in sections), text)
    return paragraphs(*blocks)


def _precedes(section: Section, greeting: Greeting) -> bool:
    return section.prominence.rings and (section.prominence.issued or not greeting.rings)

"""An outcome that is written before its condition, moved to where the reader expects it."""

from bot.features.rules.reading.actions import MARKED
from bot.features.rules.reading.outcomes import Vocabulary
from bot.features.rules.reading.steps import sentence_of
from bot.features.rules.reading.tokens import FREE_WORDS, WORDS, TokenKind, tokens_of
from bot.language.words.normal_form import without_width


def announced_last(text: str) -> str:
    """Writes 次の場合は休校: A as A対応「休校」, or before a list as that list's heading."""
    narrow = without_width(text)
    announced = WORDS.as_follows.search(narrow)
    if announced is None or not announced["deed"].strip("はに、 "):
        return text
    lead, rest = narrow[: announced.start()], narrow[announced.end() :]
    deed = WORDS.closing.sub("", announced["deed"].strip())
    if len(WORDS.item_mark.findall(f" {rest}")) > 1:
        return f"{lead}次の{announced['which'] or 'いずれかの'}とき{MARKED.format(deed)} {rest}"
    return text if announced["which"] else f"{lead}{rest.strip('。 ')}{MARKED.format(deed)}"


def headings_last(text: str, vocabulary: Vocabulary, *, least: int = 1) -> str:
    """Writes 第1配備はA、第2配備はB as A対応「第1配備」、B対応「第2配備」, if it has `least` such headings.

    They may stand in brackets, but one such heading alone is the rule's name.
    """
    form, least = (WORDS.bracketed_heading, 2) if WORDS.bracketed_heading.match(text) else (WORDS.heading, least)
    headings = [found for found in form.finditer(text) if _is_a_deed(found["deed"], vocabulary)]
    if len(headings) < least or headings[0].start() > 0:
        return text
    ends = [*(heading.start() for heading in headings[1:]), len(text)]
    bodies = [text[heading.end() : end].strip("、。/ ") for heading, end in zip(headings, ends, strict=True)]
    conditions = [WORDS.closing.sub("", body) for body in bodies]
    for condition in conditions:
        steps = sentence_of(tokens_of(condition, vocabulary)).steps
        if len(steps) != 1 or steps[0].action:
            return text
    return "、".join(own + MARKED.format(heading["deed"]) for own, heading in zip(conditions, headings, strict=True))


def time_first(text: str) -> str:
    """Writes Aの場合(6時判断)、休校 as 6時にAの場合、休校, if that is the first condition.

    6時に判断します。Aの場合、休校 comes to the same.
    """
    if announced := WORDS.time_announced.match(text):
        return f"{announced['when']}に{text[announced.end() :]}"
    timed = WORDS.time_after.search(text)
    if timed is None or len(WORDS.conditional.findall(text[: timed.start()])) > 1 or "。" in text[: timed.start()]:
        return text
    return f"{timed['when']}に{text[: timed.start()]}{text[timed.end() :]}"


def _is_a_deed(words: str, vocabulary: Vocabulary) -> bool:
    tokens = [token for token in tokens_of(words, vocabulary) if token.text not in ("の", "を")]
    named = [token for token in tokens if not token.text.isdigit()]
    return bool(named) and named[-1].kind is TokenKind.ACTION and all(token.kind in FREE_WORDS for token in named)

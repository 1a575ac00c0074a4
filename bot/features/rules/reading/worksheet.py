"""What is gathered while one sentence is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.features.rules.reading.outcomes import (
    Ambiguity,
    Assumed,
    AssumedReading,
    Choice,
    Declined,
    Lack,
    Lacking,
    Objection,
    Option,
    Vocabulary,
    Why,
)
from bot.features.rules.reading.tokens import Token
from bot.features.rules.reading.typed import printable, typed_form

KEPT_ASIDE = "〔補足 {}〕"  # as `words.tsv` reads it: an option carries what was left out, for the draft to note


class UnreadableError(Exception):
    def __init__(self, outcome: Declined | Lacking) -> None:
        self.outcome = outcome


def declined(why: Why, words: str = "") -> UnreadableError:
    return UnreadableError(Declined((Objection(why, words),)))


def lacking(what: Lack, words: str = "") -> UnreadableError:
    return UnreadableError(Lacking(what, words))


class Edit(NamedTuple):
    start: int
    end: int
    text: str

    @classmethod
    def of(cls, token: Token, text: str) -> "Edit":
        return cls(token.start, token.end, text)


@dataclass
class Worksheet:
    name: str  # as it was given, if it was
    text: str  # the rest, in the form in which it is read
    vocabulary: Vocabulary
    typed: str = ""  # all of it, as it was
    assumptions: list[AssumedReading] = field(default_factory=list)
    choice: Choice | None = None
    _typed_words: list[Edit] = field(default_factory=list)

    def words(self, tokens: Sequence[Token]) -> str:
        """Returns the text from the first of the tokens to the last."""
        if not tokens:
            return ""
        return self.text[min(token.start for token in tokens) : max(token.end for token in tokens)]

    def as_typed(self, words: str, start: int) -> str:
        """Returns words of the text as they were typed, and keeps them so in the options of a question."""
        typed = printable(typed_form(words, self.typed))
        self._typed_words.append(Edit(start, start + len(words), typed))
        return typed

    def assume(self, what: Assumed, words: str = "", taken: str = "") -> None:
        if (assumption := AssumedReading(what, words, taken)) not in self.assumptions:
            self.assumptions.append(assumption)

    def ask(self, asked: Ambiguity, words: str, options: Iterable[tuple[str, Sequence[Edit]]]) -> None:
        """Keeps the first question only. Reading goes on, so that nobody is asked about a rule that is declined."""
        if self.choice is None:
            self.choice = Choice(asked, words, tuple(Option(label, self._rewritten(edits)) for label, edits in options))

    def _rewritten(self, edits: Sequence[Edit]) -> str:
        kept = (own for own in self._typed_words if all(own.end <= new.start or new.end <= own.start for new in edits))
        text = edited(self.text, [*edits, *kept])
        text += "".join(KEPT_ASIDE.format(own.words) for own in self.assumptions if own.what is Assumed.ASIDE)
        return f"{self.name}: {text}" if self.name else text


def edited(text: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    parts = []
    for edit in sorted(set(edits)):
        parts += [text[start : edit.start], edit.text]
        start = edit.end
    return "".join([*parts, text[start:end]])

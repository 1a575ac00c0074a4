"""The hazards that a warning leaves out: 警報(波浪・高潮を除く)."""

from collections.abc import Sequence

from bot.features.rules.reading.outcomes import Assumed, Why
from bot.features.rules.reading.terms import OF_A_WARNING, Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.warning_names import WarningName, hazard_called
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.own_rules.meaning import Warned
from criteria.hazards import Hazard, Level


class Exceptions:
    """One that touches a warning's name is of that warning. Any other is of every warning that names no hazard."""

    def __init__(self, notes: Sequence[Token], draft: Worksheet) -> None:
        self._notes, self._draft = notes, draft
        self._used: dict[Token, set[Level]] = {}

    def of(self, term: Term, terms: Sequence[Term]) -> list[Token]:
        following = terms[terms.index(term) + 1 :][:1]
        # In 警報か特別警報(波浪を除く) it would have no effect on the last alone.
        sharing = [later for later in following if _is_listed_below(term, later)]
        return [
            note
            for note in self._notes
            if any(self._touches(note, named) for named in (term, *sharing))
            or (not self._is_beside_a_name(note) and _names_no_hazard(term) and _is_of_its_level(note, term))
        ]

    def applied(self, notes: Sequence[Token], test: Warned, name: WarningName) -> Warned:
        for note in notes:
            words = WORDS.hazard.findall(note.text)
            but = tuple(dict.fromkeys((*test.but, *map(hazard_called, words))))
            levels = set(WORDS.level.findall(note.text))
            is_only_snowless = test.hazards == Hazard.WIND.kin and but == (Hazard.SNOWSTORM,)
            if (name.hazard and not is_only_snowless) or (levels and test.level.term not in levels):
                raise declined(Why.NEGATION, note.text.strip("、。 ()"))
            if test.hazards:
                kept = tuple(hazard for hazard in test.hazards if hazard not in but)
                if not kept:
                    raise declined(Why.IMPOSSIBLE, note.text.strip("、。 ()"))
                test = test.model_copy(update={"hazards": kept})
            else:
                test = test.model_copy(update={"but": but})
            go_higher = test.level < Level.EMERGENCY and any(Level.EMERGENCY in hazard.levels for hazard in but)
            if go_higher and not is_only_snowless:
                self._draft.assume(Assumed.LEFT_OUT, "・".join(words))
            self._used.setdefault(note, set()).add(test.level)
        return test

    def finish(self) -> None:
        """Declines one that was of nothing, or that stands amid several warnings of which it may be."""
        text = self._draft.text.rstrip("。 ")
        for note in self._notes:
            is_amid = not self._is_beside_a_name(note) and note.start > 0 and note.end < len(text)
            if note not in self._used or (is_amid and len(self._used[note]) > 1):
                raise declined(Why.NEGATION, note.text.strip("、。 ()"))

    def _is_beside_a_name(self, note: Token) -> bool:
        before = self._draft.text[: note.start].removesuffix("以上")
        follows_one = note.text.startswith("(") and (before.endswith(("報", "相当")) or before[-1:].isdigit())
        return (
            follows_one
            or note.text.endswith(("以外", "以外の"))
            or bool(WORDS.led_to.match(self._draft.text, note.end))
        )

    def _touches(self, note: Token, term: Term) -> bool:
        names = term.all(*OF_A_WARNING)
        after = WORDS.led_to.match(self._draft.text, note.end)
        if after and not note.text.startswith("("):
            return any(name.start == after.end() for name in names)
        return any(self._draft.text[name.end : note.start] in ("", "以上") for name in names if name.end <= note.start)


def _names_no_hazard(term: Term) -> bool:
    return not term.all(TokenKind.HAZARD, TokenKind.RETIRED)


def _is_listed_below(term: Term, later: Term) -> bool:
    levels = [Level[level.label.split()[0]] for named in (term, later) for level in named.all(TokenKind.LEVEL)]
    is_listed = not term.is_a_clause and not of_kind(later.joint, TokenKind.AND, TokenKind.AT, TokenKind.IF)
    return (
        is_listed and _names_no_hazard(term) and _names_no_hazard(later) and len(levels) == 2 and levels[0] < levels[1]
    )


def _is_of_its_level(note: Token, term: Term) -> bool:
    """Says whether ただし波浪警報は除く is of this term: it is of 警報, and not of a 特別警報 beside that."""
    levels = WORDS.level.findall(note.text)
    return not levels or any(Level[word.label.split()[0]].term in levels for word in term.all(TokenKind.LEVEL))

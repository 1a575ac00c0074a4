"""The limit of a threshold, and on which side of it a rule is met. A figure that is not exact sets no limit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.subjects import ThresholdSubject, subject_of
from bot.features.rules.reading.terms import OF_A_THRESHOLD, Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.figures.spotting import Figure, figures_in
from bot.own_rules.meaning import Reset
from criteria.conditions import Comparison
from criteria.quantities import Method, Quantity, Severe, Statistic

_MOST_RESET_HOURS = 48


class StatedThreshold(NamedTuple):
    """A threshold as a rule states it, before its stations are known."""

    subject: ThresholdSubject
    comparison: Comparison
    limit: float

    @property
    def is_go_ahead(self) -> bool:
        """Tells whether it is met in a lull: little wind, or a clear view. A figure of a whole day knows no lull."""
        other_side = Severe.LOW if self.comparison.upward else Severe.HIGH
        return self.subject.severe is other_side and not self.subject.quantity.is_daily


def thresholds_in(
    terms: Sequence[Term], earlier: StatedThreshold | None, draft: Worksheet
) -> dict[Term, StatedThreshold]:
    """Returns the threshold of each term that has one. `earlier` is the last of the step before."""
    found = {}
    for at, term in enumerate(terms):
        if term.all(*OF_A_THRESHOLD):
            earlier = found[term] = _threshold(term, terms[at + 1 :], earlier, draft)
    return found


def _threshold(term: Term, later: Sequence[Term], earlier: StatedThreshold | None, draft: Worksheet) -> StatedThreshold:
    words, figure = draft.words(term.core), _only_figure(term, draft)
    subject = subject_of(term, figure, earlier.subject if earlier else None, draft)
    quantity, limit = subject.quantity, _value_of(figure, subject.quantity)
    if limit is None:
        raise declined(Why.IMPOSSIBLE, words)
    if not figure.is_in(quantity.unit) and limit != round(limit, 1):
        rounded = f"{round(limit, 1):g}{quantity.unit}"
        draft.ask(Ambiguity.ROUNDING, _written(figure, draft), [(rounded, [Edit(figure.start, figure.end, rounded)])])
    comparison = _comparison(term, figure, later, draft) or _unsaid_comparison(figure, subject, earlier, draft)
    if subject.peak and comparison.upward != (subject.peak is Statistic.HIGHEST):
        raise declined(Why.SPAN, words)
    for what, applies in (
        (Assumed.MEAN_WIND, quantity is Quantity.WIND),
        (Assumed.SNOW_DEPTH, quantity is Quantity.SNOW_DEPTH),
        (Assumed.DAYS_END_YESTERDAY, quantity.method is Method.WHOLE_DAYS),
    ):
        if applies:
            draft.assume(what)
    return StatedThreshold(subject, comparison, limit)


def _only_figure(term: Term, draft: Worksheet) -> Figure:
    """Returns the term's figure, and stops the reading unless there is just one and it is exact."""
    if term.all(TokenKind.STILL) or len(term.all(TokenKind.SPAN)) > 1 or term.all(TokenKind.SPAN) == term.subject:
        raise declined(Why.DURATION, draft.words(term.tokens))
    if not term.figures or term.all(TokenKind.INEXACT):
        raise lacking(Lack.FIGURE, draft.words(term.core))
    if term.all(TokenKind.LEVEL, TokenKind.NUMBERED) or len(term.figures) > 1:
        raise declined(Why.UNREAD, draft.words(term.core))
    return term.figures[0]


def _value_of(figure: Figure, quantity: Quantity) -> float | None:
    """Returns the figure in the quantity's unit, or None if it cannot surely be of that quantity."""
    values = figure.converted_to(quantity.unit)
    may_be_water = (figure.unit, quantity.unit) == ("mm", "cm")  # snow is also measured melted
    if not values or figure.is_loose or may_be_water:
        return None
    least, most = quantity.bounds
    return values[0] if least <= values[0] <= most else None


def _written(figure: Figure, draft: Worksheet) -> str:
    return draft.text[figure.start : figure.end]


def _comparison(term: Term, figure: Figure, later: Sequence[Term], draft: Worksheet) -> Comparison | None:
    said = term.all(TokenKind.COMPARISON)
    if len({Comparison[word.label].upward for word in said}) > 1 or (said and said[0].start < figure.start):
        raise declined(Why.UNREAD, draft.words(term.core))
    if not said:
        return Comparison.BELOW if term.all(TokenKind.FREEZING) else _shared(term, figure, later)
    if figure.values[0] < 0 and re.search("[超越こ]", said[0].text):  # people say so of a harder frost, too
        ways = [(way, [Edit(figure.end, said[0].end, f"{way}なっ")]) for way in ("より低く", "より高く")]
        draft.ask(Ambiguity.COMPARISON, draft.text[figure.start : said[0].end], ways)
    return Comparison[said[0].label]


def _shared(term: Term, figure: Figure, later: Sequence[Term]) -> Comparison | None:
    """Returns the comparison of a later figure that covers this one too: 連続160ミリかつ時間40ミリを超えたら."""
    for following in later:
        is_apart = term.is_a_clause or of_kind(following.joint, TokenKind.THEN, TokenKind.AT, TokenKind.IF)
        if is_apart or not following.figures or not _go_the_same_way(figure, following.figures[0]):
            break
        if _is_of_visibility(term) != _is_of_visibility(following):  # 風速15mかつ視程200m以下
            break
        if said := following.first(TokenKind.COMPARISON):
            return Comparison[said.label]
        term = following
    return None


def _go_the_same_way(first: Figure, second: Figure) -> bool:
    """Says whether they have one unit, and so one side that matters. Two temperatures need not."""
    units = {first.unit, second.unit}
    return units == {"m", "m/s"} or (len(units) == 1 and "℃" not in units)


def _is_of_visibility(term: Term) -> bool:
    return any(token.label in ("VISIBILITY", "FOG") for token in term.all(TokenKind.ELEMENT, TokenKind.HAZARD))


def _unsaid_comparison(
    figure: Figure, subject: ThresholdSubject, earlier: StatedThreshold | None, draft: Worksheet
) -> Comparison:
    written = _written(figure, draft)
    if earlier and earlier.subject == subject:
        upward = earlier.comparison.upward
    elif subject.severe is Severe.LOW:
        upward = False
    else:
        upward = True
        if subject.severe is Severe.EITHER or figure.values[0] == 0:
            ways = [(written + way, [Edit(figure.end, figure.end, way)]) for way in ("以下", "以上")]
            draft.ask(Ambiguity.COMPARISON, written, ways)
    return Comparison.AT_LEAST if upward else Comparison.AT_MOST


def reset_of(what: Quantity, word: Token, notes: Sequence[Token], draft: Worksheet) -> Reset | None:
    """Returns when a total since it began to fall starts again, by the last note before the word or else the first."""
    if what.method is not Method.SPELL:
        return None
    stated = of_kind(notes, TokenKind.RESET)
    if not stated:
        draft.assume(Assumed.RESET)
        return Reset()
    text = [stated[0], *(note for note in stated if note.start < word.start)][-1].text
    hours = int(re.findall(r"(\d+)時間", WORDS.little.sub("", text))[0])
    little = WORDS.little.search(text)
    at_most = _little_amount(little[0], what) if little else 0
    if at_most is None or not 1 <= hours <= _MOST_RESET_HOURS:
        raise declined(Why.IMPOSSIBLE, text.strip("、。 ()"))
    return Reset(hours=hours, at_most=at_most)


def _little_amount(words: str, what: Quantity) -> float | None:
    """Returns the 2 of 1時間に2ミリ以下, or None unless that is a whole figure of the quantity."""
    figures = [figure for figure in figures_in(words) if words.startswith("以下", figure.end)]
    return _value_of(figures[0], what) if figures else None

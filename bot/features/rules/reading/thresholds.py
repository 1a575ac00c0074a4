"""What a figure is of, and on which side of it a rule is met."""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.terms import OF_A_THRESHOLD, Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.own_rules.meaning import Reset
from criteria.conditions import Comparison
from criteria.history import HOUR, STEP
from criteria.quantities import Form, Quantity, Severe, Statistic

_MOST_RESET_HOURS = 48
_LONGEST_SPAN = 10**6  # in any unit; a timedelta cannot hold every number
_UNITS = {"mm": "mm|ミリ", "cm": "cm|センチ", "m/s": ".*(?:/s|秒)", "m": "m|メ", "℃": "度|°", "%": "%|パ"}
_ELEMENT_OF_UNIT = {"mm": "RAIN", "cm": "SNOW", "m/s": "WIND", "℃": "TEMPERATURE", "%": "HUMIDITY"}
_ELEMENT_OF_HAZARD = {"WIND": "WIND", "RAIN": "RAIN", "SNOW": "SNOW", "FOG": "VISIBILITY"}
_TO_CHOOSE_FROM = {"RAIN": ("1時間雨量", "3時間雨量", "24時間雨量", "連続雨量"), "SNOW": ("積雪", "降り始めからの降雪")}
# A peak passes a limit when any reading does, so the rule is set on the readings.
_PEAKS = {
    "HIGHEST_WIND": (Quantity.WIND, Statistic.HIGHEST),
    "MAX_TEMPERATURE": (Quantity.TEMPERATURE, Statistic.HIGHEST),
    "MIN_TEMPERATURE": (Quantity.TEMPERATURE, Statistic.LOWEST),
}


class Subject(NamedTuple):
    """What a threshold is on."""

    quantity: Quantity
    peak: Statistic | None = None

    @property
    def severe(self) -> Severe:
        if self.peak:
            return Severe.HIGH if self.peak is Statistic.HIGHEST else Severe.LOW
        return self.quantity.severe


class _Summing(NamedTuple):
    """How a figure is said to be summed. 72時間 is a window, and so is not 3日間."""

    form: Form
    length: timedelta = timedelta()

    def of(self, fall: Quantity) -> Quantity | None:
        """Returns that sum of rain or snow, if the catalogue has it."""
        sums = (quantity for quantity in Quantity if quantity.base is fall)
        return next((quantity for quantity in sums if (quantity.form, quantity.span) == self), None)


class Threshold(NamedTuple):
    subject: Subject
    comparison: Comparison
    limit: float

    @property
    def is_go_ahead(self) -> bool:
        """Tells whether it is met in a lull: little wind, or a clear view. A figure of a whole day knows no lull."""
        other_side = Severe.LOW if self.comparison.upward else Severe.HIGH
        return self.subject.severe is other_side and not self.subject.quantity.is_daily


def thresholds_in(terms: Sequence[Term], earlier: Threshold | None, draft: Worksheet) -> dict[Term, Threshold]:
    """A bare figure is of the same thing as the one before it, which may be in the `earlier` step."""
    found = {}
    for at, term in enumerate(terms):
        if term.all(*OF_A_THRESHOLD):
            earlier = found[term] = _threshold(term, terms[at + 1 :], earlier, draft)
    return found


def _threshold(term: Term, later: Sequence[Term], earlier: Threshold | None, draft: Worksheet) -> Threshold:
    words = draft.words(term.core)
    figure = term.first(TokenKind.FIGURE, TokenKind.FREEZING)
    if term.all(TokenKind.STILL) or len(term.all(TokenKind.SPAN)) > 1 or term.all(TokenKind.SPAN) == term.subject:
        raise declined(Why.DURATION, draft.words(term.tokens))
    if figure is None or term.all(TokenKind.RANGE):
        raise lacking(Lack.FIGURE, words)
    if term.all(TokenKind.LEVEL, TokenKind.NUMBERED) or len(term.all(TokenKind.FIGURE, TokenKind.FREEZING)) > 1:
        raise declined(Why.UNREAD, words)
    subject = _subject(term, figure, earlier, draft)
    quantity, limit = subject.quantity, _limit(figure, subject.quantity)
    if limit is None or not quantity.bounds[0] <= limit <= quantity.bounds[1]:
        raise declined(Why.IMPOSSIBLE, words)
    comparison = _comparison(term, figure, later, draft) or _unsaid_comparison(figure, subject, earlier, draft)
    if subject.peak and comparison.upward != (subject.peak is Statistic.HIGHEST):
        raise declined(Why.SPAN, words)
    for what, applies in (
        (Assumed.MEAN_WIND, quantity is Quantity.WIND),
        (Assumed.SNOW_DEPTH, quantity is Quantity.SNOW_DEPTH),
        (Assumed.DAYS_END_YESTERDAY, quantity.form is Form.WHOLE_DAYS),
    ):
        if applies:
            draft.assume(what)
    return Threshold(subject, comparison, limit)


def _limit(figure: Token, quantity: Quantity) -> float | None:
    """Returns the figure in the quantity's unit, or None if it cannot be of that quantity."""
    value, unit = _amount(figure)
    if (unit, quantity.unit) == ("m", "cm"):
        return round(value * 100, 1)
    return value if _fits(unit, quantity) else None


def _fits(unit: str, quantity: Quantity) -> bool:
    return unit in ("", quantity.unit) or (unit, quantity.unit) == ("m", "m/s")


def _amount(figure: Token) -> tuple[float, str]:
    number = WORDS.n.search(figure.text)
    if number is None:
        return 0, "℃"
    rest = figure.text[number.end() :].strip().lower()
    unit = next((unit for unit, pattern in _UNITS.items() if re.match(pattern, rest)), "")
    return float(number[0]) * (-1 if number.start() else 1) + 0.0, unit


def _span(term: Term, figure: Token) -> _Summing | None:
    span = term.first(TokenKind.SPAN)
    if span is None:
        return _Summing(Form.WINDOW, HOUR) if figure.text.lower().endswith("/h") else None
    if span.label == "SPELL":
        return _Summing(Form.SPELL)
    number = WORDS.n.search(span.text)
    length = timedelta(**{span.label.lower(): min(float(number[0]), _LONGEST_SPAN) if number else 1})
    return _Summing(Form.WHOLE_DAYS if span.label == "DAYS" else Form.WINDOW, length)


def _element(term: Term, draft: Worksheet) -> str:
    said = {each.label for each in term.all(TokenKind.ELEMENT)}
    said |= {_ELEMENT_OF_HAZARD.get(each.label, "") for each in term.all(TokenKind.HAZARD)}  # 10m以上の強風
    if len(said) > 1 and said <= {"SNOW", "SNOWFALL", "SNOW_DEPTH"}:
        said.discard("SNOW")
    if len(said) > 1 or "" in said:
        raise declined(Why.UNREAD, draft.words(term.core))
    return next(iter(said), "")


def _subject(term: Term, figure: Token, earlier: Threshold | None, draft: Worksheet) -> Subject:
    element, span, (_, unit) = _element(term, draft), _span(term, figure), _amount(figure)
    if not element and span is None and earlier and _fits(unit, earlier.subject.quantity):
        return earlier.subject
    element = element or _ELEMENT_OF_UNIT.get(unit, "")
    if not element:
        raise lacking(Lack.MEASURE, draft.words(term.core))
    if element == "SNOWFALL" and span is None:
        draft.assume(Assumed.SNOW_SPELL, draft.words(term.core))
        span = _Summing(Form.SPELL)
    if span is not None and (element, span) != ("WIND", _Summing(Form.WINDOW, STEP)):
        return Subject(_summed(element, span, term, figure, draft))
    if element in _TO_CHOOSE_FROM:
        return Subject(_asked_for(element, term, figure, draft))
    return Subject(*_PEAKS[element]) if element in _PEAKS else Subject(Quantity[element])


def _summed(element: str, span: _Summing, term: Term, figure: Token, draft: Worksheet) -> Quantity:
    fall = Quantity.RAIN if element == "RAIN" else Quantity.SNOWFALL
    summed = span.of(fall) if element in ("RAIN", "SNOW", "SNOWFALL", "SNOW_DEPTH") else None
    if summed is None:
        raise declined(Why.SPAN, draft.words(term.core))
    return _asked_for(element, term, figure, draft) if element == "SNOW_DEPTH" else summed  # 12時間の積雪


def _asked_for(element: str, term: Term, figure: Token, draft: Worksheet) -> Quantity:
    """Asks which quantity is meant, and returns one to read the rest of the sentence with."""
    said = term.first(TokenKind.ELEMENT, TokenKind.HAZARD)
    place = Edit.of(said, "") if said else Edit(figure.start, figure.start, "")
    names = _TO_CHOOSE_FROM.get(element, ("降雪",))
    draft.ask(Ambiguity.MEASURE, draft.words(term.core), [(name, [place._replace(text=name)]) for name in names])
    return Quantity.RAIN_SPELL if element == "RAIN" else Quantity.SNOW_SPELL


def _comparison(term: Term, figure: Token, later: Sequence[Term], draft: Worksheet) -> Comparison | None:
    said = term.all(TokenKind.COMPARISON)
    if len({Comparison[each.label].upward for each in said}) > 1 or (said and said[0].start < figure.start):
        raise declined(Why.UNREAD, draft.words(term.core))
    if not said:
        return Comparison.BELOW if figure.kind is TokenKind.FREEZING else _shared(term, figure, later)
    if _amount(figure)[0] < 0 and re.search("[超越こ]", said[0].text):  # people say so of a harder frost, too
        ways = [(way, [Edit(figure.end, said[0].end, f"{way}なっ")]) for way in ("より低く", "より高く")]
        draft.ask(Ambiguity.COMPARISON, draft.words([figure, said[0]]), ways)
    return Comparison[said[0].label]


def _shared(term: Term, figure: Token, later: Sequence[Term]) -> Comparison | None:
    """連続160ミリかつ時間40ミリを超えたら."""
    for following in later:
        other = following.first(TokenKind.FIGURE)
        is_apart = term.is_a_clause or of_kind(following.joint, TokenKind.THEN, TokenKind.AT, TokenKind.IF)
        if is_apart or other is None or _amount(other)[1] != _amount(figure)[1] or _amount(figure)[1] == "℃":
            break
        if _is_of_visibility(term) != _is_of_visibility(following):  # 風速15mかつ視程200m以下
            break
        if said := following.first(TokenKind.COMPARISON):
            return Comparison[said.label]
        term = following
    return None


def _is_of_visibility(term: Term) -> bool:
    return any(token.label in ("VISIBILITY", "FOG") for token in term.all(TokenKind.ELEMENT, TokenKind.HAZARD))


def _unsaid_comparison(figure: Token, subject: Subject, earlier: Threshold | None, draft: Worksheet) -> Comparison:
    if earlier and earlier.subject == subject:
        upward = earlier.comparison.upward
    elif subject.severe is Severe.LOW:
        upward = False
    else:
        upward = True
        if subject.severe is Severe.EITHER or _amount(figure)[0] == 0:
            ways = [(figure.text + way, [Edit.of(figure, figure.text + way)]) for way in ("以下", "以上")]
            draft.ask(Ambiguity.COMPARISON, figure.text, ways)
    draft.assume(Assumed.AT_LEAST if upward else Assumed.AT_MOST, figure.text.strip())
    return Comparison.AT_LEAST if upward else Comparison.AT_MOST


def reset_of(what: Quantity, notes: Sequence[Token], draft: Worksheet) -> Reset | None:
    if what.form is not Form.SPELL:
        return None
    stated = of_kind(notes, TokenKind.RESET)
    if not stated:
        draft.assume(Assumed.RESET)
        return Reset()
    text = stated[0].text
    hours = int(re.findall(r"(\d+)時間", WORDS.little.sub("", text))[0])
    little = re.search(r"([\d.]+)\D+以下", text)
    if not 1 <= hours <= _MOST_RESET_HOURS:
        raise declined(Why.IMPOSSIBLE, text.strip("、。 ()"))
    return Reset(hours=hours, at_most=float(little[1]) if little else 0)

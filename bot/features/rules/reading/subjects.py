"""What the figure of a threshold is of."""

import re
from datetime import time, timedelta
from typing import NamedTuple

from bot.features.rules.reading.directions import directions_of
from bot.features.rules.reading.outcomes import Ambiguity, Lack, Why
from bot.features.rules.reading.starts import STARTS, as_at_of, start_of
from bot.features.rules.reading.terms import Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.figures.spotting import Figure
from bot.language.times.lengths import whole_length
from bot.own_rules.meaning import DailyStart, ManualStart
from criteria.history import HOUR, STEP
from criteria.quantities import Method, Quantity, Severe, Statistic

_ELEMENT_OF_UNIT = {"mm": "RAIN", "cm": "SNOW", "m/s": "WIND", "℃": "TEMPERATURE", "%": "HUMIDITY"}
_ELEMENT_OF_HAZARD = {"WIND": "WIND", "RAIN": "RAIN", "SNOW": "SNOW", "FOG": "VISIBILITY"}
_TO_CHOOSE_FROM = {
    "RAIN": ("1時間雨量", "3時間雨量", "24時間雨量", "連続雨量"),
    "SNOW": ("積雪", "降り始めからの降雪"),
    "NEW_SNOW": ("降り始めからの降雪", "前回の除雪からの降雪"),
}
# A peak passes a limit when any reading does, so the rule is set on the readings.
_PEAKS = {
    "HIGHEST_WIND": (Quantity.WIND, Statistic.HIGHEST),
    "MAX_TEMPERATURE": (Quantity.TEMPERATURE, Statistic.HIGHEST),
    "MIN_TEMPERATURE": (Quantity.TEMPERATURE, Statistic.LOWEST),
}


class ThresholdSubject(NamedTuple):
    """What a threshold is on."""

    quantity: Quantity
    peak: Statistic | None = None
    start: DailyStart | ManualStart | None = None
    directions: tuple[int, ...] = ()
    as_at: time | None = None

    @property
    def severe(self) -> Severe:
        if self.peak:
            return Severe.HIGH if self.peak is Statistic.HIGHEST else Severe.LOW
        return self.quantity.severe


class _Summing(NamedTuple):
    """How a figure is said to be summed. 72時間 is a window, and so is not 3日間."""

    method: Method
    length: timedelta = timedelta()

    def of(self, fall: Quantity) -> Quantity | None:
        """Returns that sum of rain or snow, if the catalogue has it."""
        sums = (quantity for quantity in Quantity if quantity.base is fall)
        return next((quantity for quantity in sums if (quantity.method, quantity.span) == self), None)


def subject_of(term: Term, figure: Figure, earlier: ThresholdSubject | None, draft: Worksheet) -> ThresholdSubject:
    """Returns what the figure is of. A bare figure is of the same thing as the `earlier` one."""
    element, span = _element(term, draft), _span(term, figure, draft)
    if not element and span is None and earlier and figure.is_in(earlier.quantity.unit):
        if term.all(TokenKind.AS_AT):
            return earlier._replace(as_at=as_at_of(term, earlier.quantity, draft))
        return earlier
    subject = _measured(element, span, term, figure, draft)
    return subject._replace(
        start=start_of(term, draft),
        directions=directions_of(term, draft),
        as_at=as_at_of(term, subject.quantity, draft),
    )


def _measured(element: str, span: _Summing | None, term: Term, figure: Figure, draft: Worksheet) -> ThresholdSubject:
    element = element or _ELEMENT_OF_UNIT.get(figure.unit, "")
    if not element:
        raise lacking(Lack.MEASURE, draft.words(term.core))
    if element == "SNOWFALL" and span is None:
        span = _Summing(Method.SPELL)
    if span is not None and (element, span) != ("WIND", _Summing(Method.WINDOW, STEP)):
        return ThresholdSubject(_summed(element, span, term, figure, draft))
    if element in _TO_CHOOSE_FROM:
        return ThresholdSubject(_asked_for(element, term, figure, draft))
    return ThresholdSubject(*_PEAKS[element]) if element in _PEAKS else ThresholdSubject(Quantity[element])


def _span(term: Term, figure: Figure, draft: Worksheet) -> _Summing | None:
    span = term.first(TokenKind.SPAN)
    if span is None:
        return _Summing(Method.WINDOW, HOUR) if figure.is_per_hour else None
    summing = _summing(span)
    if figure.is_per_hour and summing != _Summing(Method.WINDOW, HOUR):  # 3時間雨量30mm/h
        raise declined(Why.SPAN, draft.words(term.core))
    return summing


def _summing(span: Token) -> _Summing:
    if span.label in ("SPELL", *STARTS):
        return _Summing(Method.SPELL)
    if span.label == "DAYS":
        return _Summing(Method.WHOLE_DAYS, whole_length(re.sub(r"^\D+", "", span.text)) or timedelta.max)
    written = WORDS.length.search(span.text.lower())
    return _Summing(Method.WINDOW, (whole_length(written[0]) or timedelta.max) if written else HOUR)


def _element(term: Term, draft: Worksheet) -> str:
    said = {token.label for token in term.all(TokenKind.ELEMENT)}
    said |= {_ELEMENT_OF_HAZARD.get(token.label, "") for token in term.all(TokenKind.HAZARD)}  # 10m以上の強風
    if term.all(TokenKind.DIRECTION) and "HIGHEST_WIND" not in said:
        said.add("WIND")
    if "HIGHEST_WIND" in said:  # 最大風速10m以上の風
        said.discard("WIND")
    if len(said) > 1 and said <= {"SNOW", "SNOWFALL", "SNOW_DEPTH", "NEW_SNOW"}:
        said -= {"SNOW", "SNOW_DEPTH"} if "NEW_SNOW" in said else {"SNOW"}
        said -= {"NEW_SNOW"} if "SNOWFALL" in said else set()
    if len(said) > 1 or "" in said:
        raise declined(Why.UNREAD, draft.words(term.core))
    return next(iter(said), "")


def _summed(element: str, span: _Summing, term: Term, figure: Figure, draft: Worksheet) -> Quantity:
    fall = Quantity.RAIN if element == "RAIN" else Quantity.SNOWFALL
    summed = span.of(fall) if element in ("RAIN", "SNOW", "SNOWFALL", "SNOW_DEPTH", "NEW_SNOW") else None
    if summed is None:
        raise declined(Why.SPAN, draft.words(term.core))
    return _asked_for(element, term, figure, draft) if element == "SNOW_DEPTH" else summed  # 12時間の積雪


def _asked_for(element: str, term: Term, figure: Figure, draft: Worksheet) -> Quantity:
    """Asks which quantity is meant, and returns one to read the rest of the sentence with."""
    said = term.first(TokenKind.ELEMENT, TokenKind.HAZARD)
    place = Edit.of(said, "") if said else Edit(figure.start, figure.start, "")
    names = _TO_CHOOSE_FROM.get(element, ("降雪",))
    depth = [Edit.of(word, "降雪") for word in term.all(TokenKind.ELEMENT)[1:] if word.label == "SNOW_DEPTH"]
    ways = [(name, [place._replace(text=name), *depth]) for name in names]
    draft.ask(Ambiguity.MEASURE, draft.words(term.core), ways)
    return Quantity.RAIN_SPELL if element == "RAIN" else Quantity.SNOW_SPELL

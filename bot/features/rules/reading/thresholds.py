"""What a figure is of, and on which side of it a rule is met."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.terms import OF_A_THRESHOLD, Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.data_files import beside, table
from bot.own_rules.meaning import Reset
from criteria.conditions import Comparison
from criteria.quantities import Quantity

SPELLS = (Quantity.RAIN_SPELL, Quantity.SNOW_SPELL)
_MOST_RESET_HOURS = 48
_UNITS = {"mm": "mm|ミリ", "cm": "cm|センチ", "m": "m|メ", "degree": "度|°", "%": "%|パ"}
_ELEMENT_OF_UNIT = {"mm": "RAIN", "cm": "SNOW", "degree": "TEMPERATURE", "%": "HUMIDITY"}
_ELEMENT_OF_HAZARD = {"WIND": "WIND", "RAIN": "RAIN", "SNOW": "SNOW"}
_TO_CHOOSE_FROM = {"RAIN": ("1時間雨量", "3時間雨量", "24時間雨量", "連続雨量"), "SNOW": ("積雪", "降り始めからの降雪")}
_WHOLE_DAYS = (Quantity.RAIN_3_DAYS, Quantity.RAIN_30_DAYS)


class Measure(NamedTuple):
    element: str
    span: str
    unit: str
    least: float
    most: float
    what: Quantity


class Threshold(NamedTuple):
    measure: Measure
    comparison: Comparison
    limit: float

    @property
    def is_a_peak(self) -> bool:
        return self.measure.element.startswith(("HIGHEST", "LOWEST"))

    @property
    def is_go_ahead(self) -> bool:
        """Little wind, rain or snow lets work go on. But whole days of little rain are a danger, of fire."""
        is_rough_weather = self.measure.element in ("WIND", "RAIN", "DEPTH", "SNOWFALL")
        return is_rough_weather and not self.comparison.upward and self.measure.what not in _WHOLE_DAYS


@cache
def _measures() -> dict[tuple[str, str], Measure]:
    return {
        (element, span): Measure(element, span, unit, float(least), float(most), Quantity[what])
        for element, span, unit, least, most, what in table(beside(__file__, "measures.tsv"))
    }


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
    limit, unit = _amount(figure)
    measure = _measure(term, figure, earlier, draft)
    if (unit, measure.unit) == ("m", "cm") and "/" not in figure.text:
        limit, unit = round(limit * 100, 1), "cm"
    if unit not in ("", measure.unit) or not measure.least <= limit <= measure.most:
        raise declined(Why.IMPOSSIBLE, words)
    comparison = _comparison(term, figure, later, draft) or _unsaid_comparison(figure, measure, earlier, draft)
    threshold = Threshold(measure, comparison, limit)
    if threshold.is_a_peak and comparison.upward != measure.element.startswith("HIGHEST"):
        raise declined(Why.SPAN, words)
    for what, applies in (
        (Assumed.MEAN_WIND, measure.what is Quantity.WIND),
        (Assumed.SNOW_DEPTH, measure.what is Quantity.SNOW_DEPTH),
        (Assumed.DAYS_END_YESTERDAY, measure.what in _WHOLE_DAYS),
    ):
        if applies:
            draft.assume(what)
    return threshold


def _amount(figure: Token) -> tuple[float, str]:
    number = WORDS.n.search(figure.text)
    if number is None:
        return 0, "degree"
    rest = figure.text[number.end() :].strip().lower()
    unit = next((unit for unit, pattern in _UNITS.items() if re.match(pattern, rest)), "")
    return float(number[0]) * (-1 if number.start() else 1) + 0.0, unit


def _span(term: Term, figure: Token) -> str:
    span = term.first(TokenKind.SPAN)
    if span is None:
        return "1h" if figure.text.lower().endswith("/h") else ""
    if span.label == "SPELL":
        return "spell"
    number = WORDS.n.search(span.text)
    written = f"{number[0] if number else 1}{span.label[0].lower()}"
    return "1h" if written == "60m" else written


def _element(term: Term, draft: Worksheet) -> str:
    said = {each.label for each in term.all(TokenKind.ELEMENT)}
    said |= {_ELEMENT_OF_HAZARD.get(each.label, "") for each in term.all(TokenKind.HAZARD)}  # 10m以上の強風
    if len(said) > 1 and said <= {"SNOW", "SNOWFALL", "DEPTH"}:
        said.discard("SNOW")
    if len(said) > 1 or "" in said:
        raise declined(Why.UNREAD, draft.words(term.core))
    return next(iter(said), "")


def _measure(term: Term, figure: Token, earlier: Threshold | None, draft: Worksheet) -> Measure:
    words = draft.words(term.core)
    element, span, (_, unit) = _element(term, draft), _span(term, figure), _amount(figure)
    if not element and not span and earlier and unit in ("", earlier.measure.unit):
        return earlier.measure
    element = element or _ELEMENT_OF_UNIT.get(unit, "WIND" if re.search("/s|秒", figure.text) else "")
    if not element:
        raise lacking(Lack.MEASURE, words)
    if element == "SNOWFALL" and not span:
        draft.assume(Assumed.SNOW_SPELL, words)
        span = "spell"
    if (element, span) == ("WIND", "10m"):
        span = ""
    if element == "SNOW" and span:
        element = "SNOWFALL"
    if measure := _measures().get((element, span)):
        return measure
    if span and (element != "DEPTH" or ("SNOWFALL", span) not in _measures()):
        raise declined(Why.SPAN, words)
    said = term.first(TokenKind.ELEMENT, TokenKind.HAZARD)
    place = Edit.of(said, "") if said else Edit(figure.start, figure.start, "")
    names = _TO_CHOOSE_FROM.get(element, ("降雪",))  # 12時間の積雪
    draft.ask(Ambiguity.MEASURE, words, [(name, [place._replace(text=name)]) for name in names])
    return _measures()["RAIN" if element == "RAIN" else "SNOWFALL", "spell"]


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
        if is_apart or other is None or _amount(other)[1] != _amount(figure)[1] or _amount(figure)[1] == "degree":
            break
        if said := following.first(TokenKind.COMPARISON):
            return Comparison[said.label]
        term = following
    return None


def _unsaid_comparison(figure: Token, measure: Measure, earlier: Threshold | None, draft: Worksheet) -> Comparison:
    if earlier and earlier.measure == measure:
        upward = earlier.comparison.upward
    elif measure.element.startswith(("LOWEST", "MIN", "EFFECTIVE")):
        upward = False
    else:
        upward = True
        goes_either_way = measure.element in ("TEMPERATURE", "HUMIDITY") or measure.what in _WHOLE_DAYS
        if goes_either_way or _amount(figure)[0] == 0:
            ways = [(figure.text + way, [Edit.of(figure, figure.text + way)]) for way in ("以下", "以上")]
            draft.ask(Ambiguity.COMPARISON, figure.text, ways)
    draft.assume(Assumed.AT_LEAST if upward else Assumed.AT_MOST, figure.text.strip())
    return Comparison.AT_LEAST if upward else Comparison.AT_MOST


def reset_of(what: Quantity, notes: Sequence[Token], draft: Worksheet) -> Reset | None:
    if what not in SPELLS:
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

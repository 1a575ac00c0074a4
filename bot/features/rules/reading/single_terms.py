"""The test of each term by itself, with whatever it takes from the terms and the steps before it."""

from collections.abc import Sequence

from bot.features.rules.reading.conjunctions import combined
from bot.features.rules.reading.exceptions import Exceptions
from bot.features.rules.reading.expectations import foreseen
from bot.features.rules.reading.outcomes import Assumed, Lack, Why
from bot.features.rules.reading.parts import in_parts, is_of_a_river, parts_by_term
from bot.features.rules.reading.places import Sites, gauges, sites_by_term, towns
from bot.features.rules.reading.scopes import lasted
from bot.features.rules.reading.starts import fit_to_hours
from bot.features.rules.reading.subjects import ThresholdSubject
from bot.features.rules.reading.terms import PARTS, Term
from bot.features.rules.reading.thresholds import StatedThreshold, reset_of, thresholds_in
from bot.features.rules.reading.times import RuleHours
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.warning_names import WarningName, bulletined, propose_successors, warned, warnings_in
from bot.features.rules.reading.worksheet import Worksheet, declined, lacking
from bot.own_rules.meaning import AsAt, Either, Foreseen, Lifted, Named, Reached, Test
from bot.own_rules.naming import as_named
from criteria.conditions import Comparison
from criteria.hazards import Hazard, warning_name
from criteria.quantities import Quantity

_NO_RAIN = StatedThreshold(ThresholdSubject(Quantity.RAIN_1H), Comparison.AT_MOST, 0)
_RAINING = StatedThreshold(ThresholdSubject(Quantity.RAIN_10M), Comparison.ABOVE, 0)


class TermsReader:
    def __init__(self, notes: Sequence[Token], draft: Worksheet) -> None:
        self._notes, self._draft = notes, draft
        self._exceptions = Exceptions(of_kind(notes, TokenKind.EXCEPT), draft)
        self._named: list[list[WarningName]] = []
        # What the step before leaves to the next.
        self._sites: Sites = ()
        self._parts: list[Token] = []
        self._threshold: StatedThreshold | None = None
        self._warnings: list[WarningName] = []
        self._foreseen: Foreseen | None = None

    def tests(self, terms: Sequence[Term], hours: RuleHours) -> dict[Term, Test]:
        """Returns the test of each term of one step."""
        draft = self._draft
        sites, parts = sites_by_term(terms, self._sites, draft), parts_by_term(terms, self._parts)
        thresholds = thresholds_in(terms, self._threshold, draft)
        warnings = warnings_in(terms, self._warnings, draft)
        tests: dict[Term, Test] = {}
        for term in terms:
            if term in warnings:
                tests[term] = self._warned(term, terms, warnings[term], sites[term], parts[term])
            elif term.all(*PARTS):
                raise declined(Why.UNREAD, draft.words(term.tokens))
            elif threshold := thresholds.get(term):
                if threshold.subject.peak and hours.times:
                    raise declined(Why.SPAN, draft.words(term.core))
                fit_to_hours(term, threshold.subject.quantity, threshold.subject.start, hours, draft)
                tests[term] = self._reached(threshold, term.core[-1], sites[term])
            else:
                tests[term] = self._of_one_word(term.subject[0], sites[term])
        self._sites, self._parts = sites[terms[0]], parts[terms[0]]
        self._threshold = thresholds.get(terms[-1])
        self._warnings = [warning for named in warnings.values() for warning in named]
        self._foreseen = next((test for test in tests.values() if isinstance(test, Foreseen)), None)
        return tests

    def finish(self) -> None:
        self._exceptions.finish()
        propose_successors(self._named, self._draft)

    def _warned(
        self, term: Term, terms: Sequence[Term], names: list[WarningName], sites: Sites, parts: Sequence[Token]
    ) -> Test:
        draft, places = self._draft, towns(sites, self._draft)
        tests = []
        for name in names:
            of_a_river = is_of_a_river(name, term, parts)
            exceptions = self._exceptions.of(term, terms)
            test = warned(name, places, draft)
            test = self._exceptions.applied(exceptions, test, name)
            tests += in_parts(test, name, term, parts, draft)
            if of_a_river and name.is_old and test.hazards == (Hazard.FLOOD,):
                draft.assume(Assumed.RENAMED, name.as_written, warning_name(Hazard.FLOOD, test.level))
                names = [other for other in names if other != name]
        self._named.append(names)
        return combined(Either, tests)

    def _of_one_word(self, word: Token, sites: Sites) -> Test:
        draft = self._draft
        match word.kind:
            case TokenKind.RULE:
                return _named(word, draft)
            case TokenKind.LULL if word.label == "FALLING":
                draft.assume(Assumed.NEAREST, "降雨中", "10分間雨量が0mm超")
                return self._reached(_RAINING, word, sites)
            case TokenKind.LULL:
                return lasted(self._reached(_NO_RAIN, word, sites), word)
            case TokenKind.FORESEEN:
                if hours := WORDS.hours_ahead.search(word.text):
                    draft.assume(Assumed.NEAREST, hours[0], "今日か明日")
                return foreseen(word, towns(sites, draft), self._foreseen)
        return bulletined(word, towns(sites, draft))

    def _reached(self, threshold: StatedThreshold, word: Token, sites: Sites) -> Test:
        subject = threshold.subject
        measuring, town = gauges(sites, subject.quantity, self._draft)
        test = Reached(
            what=subject.quantity,
            comparison=threshold.comparison,
            limit=threshold.limit,
            gauges=measuring,
            town=town,
            reset=None if subject.start else reset_of(subject.quantity, word, self._notes, self._draft),
            start=subject.start,
            directions=subject.directions,
            is_go_ahead=threshold.is_go_ahead,
        )
        return test if subject.as_at is None else AsAt(test=test, at=subject.as_at)


def _named(token: Token, draft: Worksheet) -> Named:
    name = token.label or token.text
    rule = draft.vocabulary.rules.get(name)
    if name == draft.name:
        raise declined(Why.CYCLE, name)
    if rule is None or rule.test is None:
        raise lacking(Lack.RULE, name)
    named = as_named(rule)
    if named is None:
        raise declined(Why.LIFTING if isinstance(rule.test, Lifted) else Why.TIMED_RULE, name)
    return named

"""Reads the steps of a sentence one after another, each to a test and when it is judged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.features.rules.reading.actions import outcome_of
from bot.features.rules.reading.days import RuleDays, days_of
from bot.features.rules.reading.lifting import as_of_its_check, lifting_of, refuse_doubtful, says_in_force
from bot.features.rules.reading.outcomes import Assumed, Lack, Why
from bot.features.rules.reading.places import sites_by_term, towns
from bot.features.rules.reading.scopes import is_spread, refuse_absence, scoped
from bot.features.rules.reading.single_terms import TermsReader
from bot.features.rules.reading.steps import RuleStep, Sentence
from bot.features.rules.reading.terms import ANNOUNCEMENTS, OF_A_WARNING, Term, terms_of
from bot.features.rules.reading.times import HoursReader, RuleHours
from bot.features.rules.reading.tokens import (
    DAYS,
    FILLERS,
    JOINTS,
    PLACES,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
)
from bot.features.rules.reading.worksheet import Worksheet, declined, lacking
from bot.own_rules.meaning import AtLeast, Either, Every, Lasted, Lifted, Not, Reached, Test, Warned, Where, tests_in
from criteria.hazards import Level

_GOING_ON = {
    *TIMES_OF_DAY,
    *DAYS,
    *FILLERS,
    *JOINTS,
    TokenKind.LEVEL,
    TokenKind.LIFTED,
    TokenKind.STILL,
    TokenKind.HOLDS,
    TokenKind.ALL,
}
_NEVER_LIFTED = (TokenKind.FIGURE, TokenKind.RULE, TokenKind.FORESEEN, TokenKind.NOT)
_SAYING_WHAT = (
    TokenKind.ELEMENT,
    TokenKind.SPAN,
    TokenKind.HAZARD,
    TokenKind.RULE,
    TokenKind.LULL,
    TokenKind.DIRECTION,
    *ANNOUNCEMENTS,
)


@dataclass(frozen=True)
class Condition:
    step: RuleStep
    test: Test | None
    hours: RuleHours
    days: RuleDays
    outcome: str = ""
    places: tuple[Where, ...] = ()  # of a daily report
    lifted: bool = False  # it waits for the warnings of its test to be lifted
    is_otherwise: bool = False  # its outcome is for when its test, and any other of that time, is not met


def conditions_of(sentence: Sentence, draft: Worksheet) -> list[Condition]:
    outcomes = [outcome_of(step.action, draft) for step in sentence.steps]  # first, for the options of any question
    reader = _StepReader(sentence.notes, draft)
    for step, outcome in zip(sentence.steps, outcomes, strict=True):
        if reader.conditions and not step.action:
            raise declined(Why.UNREAD, draft.words(step.condition))
        reader.read(step, outcome)
    reader.finish()
    return reader.conditions


class _StepReader:
    def __init__(self, notes: list[Token], draft: Worksheet) -> None:
        self._notes, self._draft = notes, draft
        self._hours_reader = HoursReader(of_kind(notes, TokenKind.DEFINITION), draft)
        self.conditions: list[Condition] = []
        self._terms_reader = TermsReader(notes, draft)
        self._is_compound = self._is_spread = False  # of the step before

    def read(self, step: RuleStep, outcome: str) -> None:
        draft, words = self._draft, self._draft.words(step.condition)
        before = self._before(step)
        if before:
            step = as_of_its_check(step, [at for earlier in self.conditions for at in earlier.hours.times])
        if before and (otherwise := of_kind(step.condition, TokenKind.OTHERWISE)):
            self.conditions.append(replace(self._otherwise(step, otherwise[0], before), outcome=outcome))
            return
        terms = terms_of(step.condition, draft)
        _refuse_partial_times(terms, draft)
        has_a_subject = any(term.subject for term in terms) and not (before and _refers_back(terms, before))
        condition = self._with_its_times(step, before, is_elliptical=not has_a_subject)
        if has_a_subject:
            condition = replace(condition, test=self._test(terms, condition))
        elif before:
            condition = self._going_on(before, condition)
        else:
            condition = self._report(terms[0], condition)
        if condition.lifted and condition.test:
            draft.assume(Assumed.LIFTING)
            condition = replace(condition, test=lifting_of(condition.test, words))
        self.conditions.append(replace(condition, outcome=outcome))

    def _before(self, step: RuleStep) -> Condition | None:
        """Returns the step that this one goes on from. A later time follows up 待機 rather than the 休校 beside it."""
        if not self.conditions:
            return None
        last = self.conditions[-1]
        waiting = [own for own in self.conditions if own.hours == last.hours and WORDS.for_now.search(own.outcome)]
        return waiting[-1] if waiting and last.hours.times and of_kind(step.condition, *TIMES_OF_DAY) else last

    def _otherwise(self, step: RuleStep, word: Token, before: Condition) -> Condition:
        """Reads それ以外は. After a lifting or a negation it means that the warning stands, so that it rings."""
        timed = of_kind(step.condition, *TIMES_OF_DAY)
        hours = self._hours_reader.hours(timed, lifted=True) if timed else before.hours
        is_in_force = before.lifted and word.label != "ABSENT"
        needs_a_deadline = before.lifted or word.label == "LATER"
        if before.test is None or not word.label or (needs_a_deadline and not (before.lifted and hours.times)):
            raise declined(Why.UNREAD, word.text)
        if any(isinstance(part, Not) for part in tests_in(before.test)) and word.label == "ABSENT":
            raise declined(Why.UNREAD, word.text)
        is_alone = all(own is before for own in self.conditions if own.hours == before.hours)
        is_in_force |= isinstance(before.test, Not) and is_alone  # beside other rungs it is what none of them meets
        test = before.test.test if isinstance(before.test, Lifted | Not) else before.test
        return Condition(step, test, hours, before.days, is_otherwise=not is_in_force)

    def _with_its_times(self, step: RuleStep, before: Condition | None, *, is_elliptical: bool) -> Condition:
        """Returns the step's condition without a test. Times and days that it does not say are those of `before`."""
        draft, tokens = self._draft, [*step.condition, *self._notes]
        lifted = self._is_a_lifting(tokens, is_elliptical=is_elliptical)
        timed = of_kind(tokens, *TIMES_OF_DAY)
        is_checked = lifted or bool(of_kind(tokens, TokenKind.STILL) and of_kind(timed, TokenKind.DEADLINE))
        hours = self._hours_reader.hours(timed, lifted=is_checked) if timed or not before else before.hours
        if before and not of_kind(step.condition, *DAYS):
            days = before.days  # which have had the notes' days already
        else:
            days = days_of(of_kind(tokens, *DAYS), before.days if before else None, draft)
        if lifted and before and not timed and hours != RuleHours() and not _has_a_deadline(before):
            raise declined(Why.LIFTING_TIME, draft.words(step.condition))
        return Condition(step, None, hours, days, lifted=lifted)

    def _is_a_lifting(self, tokens: list[Token], *, is_elliptical: bool) -> bool:
        """Says whether the step waits for a lifting. After one, 9時までなら does, and 大雪警報なら is unclear."""
        follows_one = bool(self.conditions) and self.conditions[-1].lifted
        is_said = bool(of_kind(tokens, TokenKind.LIFTED))
        if not is_said and (not follows_one or says_in_force(tokens) or of_kind(tokens, *_NEVER_LIFTED)):
            return False
        if not is_said and not is_elliptical:
            raise declined(Why.LIFTING, self._draft.words(tokens))
        refuse_doubtful(tokens, self._draft)
        return True

    def finish(self) -> None:
        tests = [test for condition in self.conditions for test in tests_in(condition.test)]
        spells = {test.what for test in tests if isinstance(test, Reached) and test.reset}
        resets = of_kind(self._notes, TokenKind.RESET)
        are_placed = all(self._draft.text.startswith(")が", note.end - 1) for note in resets)  # 連続雨量(…)が
        are_clear = 0 < len(spells) <= len(resets) and (len(resets) == 1 or are_placed)
        if idle := self._hours_reader.unused or ([] if are_clear else resets):
            raise declined(Why.UNREAD, self._draft.words(idle).strip("、。 ()"))
        self._terms_reader.finish()

    def _going_on(self, before: Condition, condition: Condition) -> Condition:
        """Gives a step with no subject the test of the one before: …なら待機、10時でも続けば休校."""
        tokens = condition.step.condition
        test = before.test.test if isinstance(before.test, Lifted | Not) else before.test
        is_turned = condition.lifted != before.lifted or before.is_otherwise or isinstance(before.test, Not)
        is_unclear = is_turned and not condition.lifted and not says_in_force(tokens)
        is_said = (of_kind(tokens, *TIMES_OF_DAY) or is_turned) and all(token.kind in _GOING_ON for token in tokens)
        if not is_said or is_unclear or test is None or any(isinstance(part, Not) for part in tests_in(test)):
            raise declined(Why.UNREAD, self._draft.words(tokens))
        return replace(condition, test=test)

    def _report(self, term: Term, condition: Condition) -> Condition:
        asks_for_more = (
            term.all(TokenKind.COMPARISON, TokenKind.STILL, TokenKind.LIFTED, TokenKind.ALL) or condition.hours.window
        )
        if asks_for_more or of_kind(condition.step.condition, TokenKind.IF):
            raise lacking(Lack.CONDITION)
        if not condition.hours.times:
            report = term.first(TokenKind.REPORT)
            raise lacking(Lack.HOUR, report.text) if report else lacking(Lack.CONDITION)
        return replace(condition, places=towns(sites_by_term([term], (), self._draft)[term], self._draft))

    def _test(self, terms: list[Term], condition: Condition) -> Test:
        draft = self._draft
        if not terms[-1].subject:
            *terms, rest = terms
            if not rest.all(*DAYS, *TIMES_OF_DAY, TokenKind.STILL, TokenKind.HOLDS) or rest.all(*PLACES):
                raise declined(Why.UNREAD, draft.words(rest.tokens))
        is_the_gravest = any(word.label == Level.EMERGENCY.name for word in terms[0].all(TokenKind.LEVEL))
        if self._is_compound and not (is_the_gravest or terms[0].is_of_every_kind or terms[0].all(*_SAYING_WHAT)):
            raise declined(Why.UNREAD, draft.words(terms[0].core))  # how much of the step before does it keep?
        if self._is_spread and not terms[0].all(*PLACES, TokenKind.SPREAD, TokenKind.RULE):
            raise declined(Why.COUNT, draft.words(terms[0].tokens))  # in as many towns as the step before, or in any?
        for term in terms:
            _refuse_misfits(term, condition, draft)
        for word in condition.step.condition:
            if word.label == "ROUGHLY":
                draft.assume(Assumed.ROUGHLY, word.text)
        tests = self._terms_reader.tests(terms, condition.hours)
        test = scoped(tests, draft, lifted=condition.lifted)
        if condition.hours.window:
            refuse_absence(test, terms, draft)
        is_a_list = len(terms) == 1 or all(term.all(*OF_A_WARNING) and term.is_a_warning for term in terms)
        self._is_compound = not is_a_list or any(
            isinstance(part, Every | AtLeast | Not | Lasted) for part in tests_in(test)
        )
        self._is_spread = any(map(is_spread, terms))
        return test


def _refers_back(terms: Sequence[Term], before: Condition) -> bool:
    """Says whether a bare 警報 is the warnings of the step before: …なら待機、10時までに警報が解除されたら."""
    tokens = [token for term in terms for token in term.tokens]
    test = before.test.test if isinstance(before.test, Lifted) else before.test
    are_warnings = all(
        isinstance(part, Either) or (isinstance(part, Warned) and part.level >= Level.WARNING)
        for part in tests_in(test)
    )
    goes_on = of_kind(tokens, TokenKind.LIFTED, TokenKind.STILL) or (
        before.hours.times and of_kind(tokens, TokenKind.CLOCK)
    )
    is_bare = [token.text for term in terms for token in term.subject] == ["警報"]
    return is_bare and are_warnings and bool(goes_on) and all(token.kind in _GOING_ON for token in tokens)


def _has_a_deadline(condition: Condition) -> bool:
    """Says whether a lifting that follows shares its time: 10時までに解除されなければ休校、解除されたら登校."""
    return bool(condition.hours.times) and (
        condition.lifted or bool(of_kind(condition.step.condition, TokenKind.STILL))
    )


def _refuse_misfits(term: Term, condition: Condition, draft: Worksheet) -> None:
    words = draft.words(term.tokens)
    if condition.lifted and not term.is_a_warning:
        raise declined(Why.LIFTING, words)
    takes_no_figure = term.is_a_warning or term.all(TokenKind.RULE, TokenKind.LULL)
    if term.all(TokenKind.REPORT) or (
        takes_no_figure and any(word.text != "以上" for word in term.all(TokenKind.COMPARISON))
    ):
        raise declined(Why.UNREAD, words)
    holds = of_kind([*term.tokens, *condition.step.action], TokenKind.HOLDS)
    if holds and condition.hours == RuleHours():
        raise declined(Why.LIFTING, holds[0].text)


def _refuse_partial_times(terms: Sequence[Term], draft: Worksheet) -> None:
    """Declines a time or a day unless it stands where it can only hold for the whole condition."""
    for kinds in (TIMES_OF_DAY, {TokenKind.SEASON}, {TokenKind.WEEKDAYS}, {TokenKind.DAYS_OFF}):
        timed = [term for term in terms if term.all(*kinds)]
        if not timed:
            continue
        term, at = timed[0], terms.index(timed[0])
        follows_its_subject = bool(term.subject) and term.all(*kinds)[0].start > term.subject[0].start
        leads = at == 0 and not follows_its_subject
        ends_a_list = (
            term is terms[-1] and follows_its_subject and not any(earlier.is_a_clause for earlier in terms[:-1])
        )
        are_all_needed = all(of_kind(later.joint, TokenKind.AND, TokenKind.THEN, TokenKind.AT) for later in terms[1:])
        is_added = not term.subject and of_kind(term.joint, TokenKind.AND, TokenKind.THEN, TokenKind.AT)
        is_whole = leads or ends_a_list or is_added or (are_all_needed and kinds is not TIMES_OF_DAY)
        if len(timed) > 1 or not is_whole:
            raise declined(Why.MIXED_TIMES, draft.words([token for part in timed for token in part.tokens]))

"""Reads a sentence into the rules that it states."""

from collections.abc import Sequence

from bot.features.rules.reading.actions import refuse_hidden_conditions
from bot.features.rules.reading.asides import leave_out_asides
from bot.features.rules.reading.conditions import conditions_of
from bot.features.rules.reading.days import with_days_apart
from bot.features.rules.reading.leftovers import refuse_leftovers
from bot.features.rules.reading.naming import names_for, split_name
from bot.features.rules.reading.outcomes import (
    Ambiguity,
    Assumed,
    Choice,
    Declined,
    Lack,
    Lacking,
    Objection,
    Outcome,
    Understood,
    Vocabulary,
    Why,
)
from bot.features.rules.reading.rewrites import rewritten
from bot.features.rules.reading.salvage import is_safe, remainder_of
from bot.features.rules.reading.shapes import Shape, shapes_of
from bot.features.rules.reading.steps import Sentence, sentence_of
from bot.features.rules.reading.tokens import WORDS, tokens_of
from bot.features.rules.reading.typed import printable
from bot.features.rules.reading.worksheet import Edit, UnreadableError, Worksheet, declined, edited, lacking
from bot.own_rules.meaning import (
    MOST_DEPTH,
    MOST_NAME_LENGTH,
    MOST_RULES,
    MOST_RUNGS,
    MOST_TESTS,
    MOST_TEXT_LENGTH,
    Named,
    OwnRule,
    depth_of,
    size_of,
    tests_of,
)


def read_rule(text: str, vocabulary: Vocabulary) -> Outcome:
    """Reads 「名前: 条件」, or a bare condition or wish."""
    text = text.strip()
    if len(text) > MOST_TEXT_LENGTH:
        return Declined((Objection(Why.TEXT_TOO_LONG),))
    draft = Worksheet(*split_name(WORDS.kept_aside.sub("", text), vocabulary), vocabulary, text)
    for kept in WORDS.kept_aside.finditer(text):
        draft.assume(Assumed.ASIDE, printable(kept["words"]))
    leave_out_asides(draft)
    outcome = _read(draft)
    if not isinstance(outcome, Declined):
        return outcome
    again = rewritten(draft)
    if again.text != draft.text and isinstance(reread := _read(again), Understood | Choice):
        return reread
    return _as_an_absence(outcome, draft) or _with_what_is_left(outcome, draft)


def _read(draft: Worksheet) -> Outcome:
    try:
        rules = _rules(draft)
    except UnreadableError as error:
        # What is lacking may be so only by the option that reading went on with.
        return draft.choice if draft.choice and isinstance(error.outcome, Lacking) else error.outcome
    return draft.choice or Understood(rules, tuple(draft.assumptions))


def _as_an_absence(refusal: Declined, draft: Worksheet) -> Choice | None:
    """Offers 出ていない for a 解除 beside another condition. That is also met where none was out, so it is asked."""
    lifting = WORDS.lifted_and.search(draft.text)
    if lifting is None or any(reason.why is not Why.LIFTING for reason in refusal.reasons):
        return None
    absence = Edit(*lifting.span(), "発表されていない" if lifting["last"] else "発表されておらず、")
    if isinstance(_read(Worksheet(draft.name, edited(draft.text, [absence]), draft.vocabulary)), Declined | Lacking):
        return None
    draft.choice = None
    draft.ask(Ambiguity.ABSENCE, lifting[0].rstrip("、"), [("「出ていない」とする", [absence])])
    return draft.choice


def _with_what_is_left(refusal: Declined, draft: Worksheet) -> Declined:
    """Adds the part that can be read. It is only offered to be edited, so an old name takes its widest successor."""
    left = remainder_of(draft)
    if left is None:
        return refusal
    outcome = _read(Worksheet(draft.name, left.text, draft.vocabulary, draft.typed))
    if isinstance(outcome, Choice) and outcome.asked is Ambiguity.SUCCESSOR:
        outcome = read_rule(outcome.options[0].text, draft.vocabulary)
    if not isinstance(outcome, Understood) or not is_safe(outcome.rules, left.omission):
        return refusal
    return refusal._replace(understood=outcome.rules, omission=left.omission)


def _rules(draft: Worksheet) -> tuple[OwnRule, ...]:
    if len(draft.name) > MOST_NAME_LENGTH:
        raise declined(Why.NAME_TOO_LONG)
    readings = with_days_apart(tokens_of(draft.text, draft.vocabulary))
    shapes = [shape for tokens in readings for shape in _shapes(sentence_of(tokens), draft)]
    rules = tuple(shape.rule(name, draft.typed) for shape, name in zip(shapes, names_for(shapes, draft), strict=True))
    _keep_to_limits(rules, draft.vocabulary)
    return rules


def _shapes(sentence: Sentence, draft: Worksheet) -> list[Shape]:
    if not sentence.steps:
        raise lacking(Lack.CONDITION)
    refuse_leftovers(sentence.steps, draft)
    conditions = conditions_of(sentence, draft)
    for step in sentence.steps:
        refuse_hidden_conditions(step.condition, step.action, draft)
    return shapes_of(conditions, draft)


def _keep_to_limits(rules: Sequence[OwnRule], vocabulary: Vocabulary) -> None:
    if len({*vocabulary.rules, *(rule.name for rule in rules)}) > MOST_RULES:
        raise declined(Why.TOO_MANY_RULES)
    for rule in rules:
        if any(isinstance(test, Named) and test.name == rule.name for test in tests_of(rule)):
            raise declined(Why.CYCLE, rule.name)
        if len(rule.all_rungs) > MOST_RUNGS:
            raise declined(Why.TOO_MANY_RUNGS)
        if any(depth_of(rung.test) > MOST_DEPTH for rung in rule.all_rungs):
            raise declined(Why.TOO_DEEP)
        if any(size_of(rung.test) > MOST_TESTS for rung in rule.all_rungs):
            raise declined(Why.TOO_MANY_TESTS)

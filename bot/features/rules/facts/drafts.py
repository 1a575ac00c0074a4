"""What setting some rules would do to those that the chat has, and whether that passes a limit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from bot.chats import Chat
from bot.facts.records import Records
from bot.features.rules.facts.vocabulary import rules_of
from bot.features.rules.reading.outcomes import Why
from bot.own_rules.meaning import MOST_DEPTH, MOST_RULES, MOST_TESTS, Named, OwnRule, depth_of, size_of, tests_of
from bot.own_rules.naming import as_named, renewed


class Changes(NamedTuple):
    """What setting some rules does to those that the chat has."""

    replaced: tuple[OwnRule, ...]
    named: tuple[OwnRule, ...]  # those that the new ones rest on
    renewed: list[str]  # they name a new one, and take its condition


def are_set(records: Records, chat: Chat, thread: int | None, rules: Iterable[OwnRule]) -> bool:
    """Tells whether the chat has these rules in this topic. The same rule, sent in another, moves there."""
    return set(rules) <= {held.rule for held in records.store.own_rules.of_chat(chat) if held.thread == thread}


def names_in(rule: OwnRule) -> set[str]:
    """Returns the names of the other rules that it rests on."""
    return {test.name for test in tests_of(rule) if isinstance(test, Named)}


def resting_on(names: Iterable[str], rules: Iterable[OwnRule]) -> list[str]:
    named = set(names)
    return [rule.name for rule in rules if rule.name not in named and named & names_in(rule)]


def changes_by(rules: Sequence[OwnRule], held: Mapping[str, OwnRule]) -> Changes:
    replaced = tuple(held[rule.name] for rule in rules if held.get(rule.name, rule) != rule)
    named = {name for rule in rules for name in names_in(rule)} - {rule.name for rule in rules}
    after = _after(rules, held)
    resting = resting_on((rule.name for rule in rules if held.get(rule.name) != rule), held.values())
    return Changes(
        replaced=replaced,
        named=tuple(held[name] for name in sorted(named) if name in held),
        renewed=[name for name in resting if after[name] != held[name]],
    )


def limit_passed(records: Records, chat: Chat, rules: Sequence[OwnRule]) -> Why | None:
    return limit_passed_among(rules, rules_of(records, chat), records.store.own_rules.unreadable(chat).values())


def limit_passed_among(
    rules: Sequence[OwnRule], held: Mapping[str, OwnRule], unreadable: Iterable[str] = ()
) -> Why | None:
    """Returns the limit that setting these would pass. It also makes the rules that name them grow."""
    after = _after(rules, held)
    if len({*after, *unreadable}) > MOST_RULES:
        return Why.TOO_MANY_RULES
    if resting_on((rule.name for rule in rules if as_named(rule) is None), after.values()):
        return Why.NAMED_BY_ANOTHER
    tests = [rung.test for rule in after.values() for rung in rule.all_rungs]
    if any(depth_of(test) > MOST_DEPTH for test in tests):
        return Why.TOO_DEEP
    return Why.TOO_MANY_TESTS if any(size_of(test) > MOST_TESTS for test in tests) else None


def _after(rules: Sequence[OwnRule], held: Mapping[str, OwnRule]) -> dict[str, OwnRule]:
    after = dict(held)
    for rule in rules:
        after = {name: renewed(other, rule) for name, other in after.items()} | {rule.name: rule}
    return after

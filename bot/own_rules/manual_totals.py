"""Totals that an admin starts again. All of a rule's own count from one time, and a copy from its original's."""

from collections.abc import Iterator, Mapping
from datetime import datetime

from bot.own_rules.meaning import Joining, ManualStart, Named, OwnRule, Reached, Test, Wrapping


def manual_totals(rule: OwnRule) -> list[Reached]:
    """Returns the rule's own, without those of the rules that it names."""
    return [total for rung in rule.all_rungs for total in _own_totals(rung.test)]


def counted_since(rule: OwnRule) -> datetime | None:
    return next((total.start.since for total in manual_totals(rule) if isinstance(total.start, ManualStart)), None)


def carried_on(rule: OwnRule, held: Mapping[str, OwnRule], now: datetime | None = None) -> OwnRule:
    """Lets its totals go on from those of the chat's rules of the same names. Any not yet started start `now`."""
    starts = {name: since for name, other in held.items() if (since := counted_since(other))}
    return rule.with_tests(lambda test: _started(test, rule.name, starts, now))


def restarted(rule: OwnRule, since: datetime) -> OwnRule:
    return rule.with_tests(lambda test: _started(test, rule.name, {rule.name: since}, None))


def _own_totals(test: Test) -> Iterator[Reached]:
    if isinstance(test, Reached) and isinstance(test.start, ManualStart):
        yield test
    elif isinstance(test, Wrapping) and not isinstance(test, Named):
        yield from _own_totals(test.test)
    elif isinstance(test, Joining):
        for part in test.tests:
            yield from _own_totals(part)


def _started(test: Test, owner: str, starts: Mapping[str, datetime], now: datetime | None) -> Test:
    if isinstance(test, Reached) and isinstance(test.start, ManualStart):
        return test.model_copy(update={"start": ManualStart(since=starts.get(owner) or test.start.since or now)})
    if isinstance(test, Wrapping):
        inner = _started(test.test, test.name if isinstance(test, Named) else owner, starts, now)
        return test.model_copy(update={"test": inner})
    if isinstance(test, Joining):
        return test.model_copy(update={"tests": tuple(_started(part, owner, starts, now) for part in test.tests)})
    return test

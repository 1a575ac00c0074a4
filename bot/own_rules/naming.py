"""One rule within another, by name."""

from bot.own_rules.meaning import (
    Every,
    Holidays,
    InSeason,
    Joining,
    Lifted,
    Named,
    Not,
    OnWeekdays,
    OwnRule,
    Test,
    Wrapping,
)


def is_always_judged(rule: OwnRule) -> bool:
    """Says whether it is met or not at every moment. A lifting is something that happens."""
    return rule.test is not None and not isinstance(rule.test, Lifted) and not rule.times and not rule.window


def as_named(rule: OwnRule) -> Named | None:
    """Returns the rule as a part of another, or None if it has times or a window or is a lifting."""
    test = rule.any_rung
    return Named(name=rule.name, test=on_its_days(rule, test)) if test and is_always_judged(rule) else None


def on_its_days(rule: OwnRule, test: Test) -> Test:
    """Joins the test with the rule's days."""
    tests: list[Test] = [test]
    if rule.season:
        tests.append(InSeason(season=rule.season))
    if rule.weekdays or rule.holidays is not Holidays.AS_ANY_DAY:
        tests.append(OnWeekdays(days=rule.weekdays, holidays=rule.holidays))
    if rule.breaks:
        tests.append(Not(test=InSeason(season=rule.breaks)))
    return Every(tests=tuple(tests)) if len(tests) > 1 else test


def renewed(rule: OwnRule, replaced: OwnRule) -> OwnRule:
    """Puts a fresh copy of the replaced rule wherever it is named. The old copy stays if there can be none."""
    fresh = as_named(replaced)
    return rule.with_tests(lambda test: _renewed(test, fresh)) if fresh else rule


def _renewed(test: Test, fresh: Named) -> Test:
    if isinstance(test, Named) and test.name == fresh.name:
        return fresh
    if isinstance(test, Wrapping):
        return test.model_copy(update={"test": _renewed(test.test, fresh)})
    if isinstance(test, Joining):
        return test.model_copy(update={"tests": tuple(_renewed(part, fresh) for part in test.tests)})
    return test

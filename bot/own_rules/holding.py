"""Calm counts only once it has held, be it a figure's fall or a go-ahead. A lifted warning does not wait."""

from collections.abc import Iterator, Mapping
from datetime import datetime

from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding, evidence_in
from bot.own_rules.judging import judge, truth_if
from bot.own_rules.meaning import Joining, Lasted, Named, Not, Reached, Test, has_go_ahead
from bot.watch.hold import HOLD, Hold, hold_after
from criteria.history import STEP
from criteria.quantities import Method
from criteria.truth import Truth, all_of

_ONCE_A_DAY = (Method.WHOLE_DAYS, Method.MEAN_YESTERDAY)  # they cannot waver, so nothing is waited for


def holds_after(test: Test, old: Mapping[str, Hold], facts: Facts, now: datetime) -> dict[str, Hold]:
    """Returns the holds of the test's figures that are met, or whose fall has not yet held."""
    holds = {}
    for part, is_negated in _figures_in(test, is_negated=False):
        if (figure := _figure_of(part)) and (key := _key(part, is_negated)):
            is_calm = figure.is_go_ahead != is_negated and has_go_ahead(test)
            ends_at_once = is_calm or figure.start or figure.what.method in _ONCE_A_DAY
            before = None if ends_at_once else old.get(key)
            # After a dip too short to count, what has lasted need not last all over again.
            judged = figure if before and not is_negated else part
            finding = judge(Not(test=judged) if is_negated else judged, facts, now)
            holds[key] = hold_after(before, finding.truth, _measured_at(finding), daily=figure.what.is_daily)
    return {key: hold for key, hold in holds.items() if hold}


def is_held_up(test: Test, holds: Mapping[str, Hold], facts: Facts, now: datetime) -> bool:
    """Says whether a test that is not met may owe that to a fall which has not yet held.

    A go-ahead is not kept up by what is unknown, since people act on it.
    """
    truth = truth_if(test, lambda part, is_negated: Truth.MET if _key(part, is_negated) in holds else None, facts, now)
    return truth is Truth.MET or (truth is Truth.UNKNOWN and not has_go_ahead(test))


def is_held_back(test: Test, facts: Facts, now: datetime) -> bool:
    """Says whether a test that is met owes that to a lull which is not yet known to have lasted."""
    return truth_if(test, lambda part, is_negated: _lull(part, is_negated, facts, now), facts, now) is not Truth.MET


def _lull(figure: Reached | Lasted, is_negated: bool, facts: Facts, now: datetime) -> Truth | None:
    """Says whether a figure has been on the calm side at every reading of the last `HOLD`, if it has to be."""
    if isinstance(figure, Lasted) or figure.start or figure.is_go_ahead == is_negated:
        return None
    calm = Not(test=figure) if is_negated else figure
    present = judge(calm, facts, now)
    measured_at = _measured_at(present)
    earlier = (judge(calm, facts, measured_at - steps * STEP) for steps in range(1, HOLD // STEP + 1))
    truth, _ = all_of([present, *earlier])
    return truth


def _figures_in(test: Test, *, is_negated: bool) -> Iterator[tuple[Reached | Lasted, bool]]:
    """Yields the figures of the present, each with whether it stands under a negation."""
    if isinstance(test, Reached | Lasted):
        yield test, is_negated
    elif isinstance(test, Named | Not):
        yield from _figures_in(test.test, is_negated=is_negated != (test.kind == "not"))
    elif isinstance(test, Joining):
        for part in test.tests:
            yield from _figures_in(part, is_negated=is_negated)


def _figure_of(part: Reached | Lasted) -> Reached | None:
    inner = part.test if part.kind == "lasted" else part
    return inner if inner.kind == "reached" else None


def _measured_at(finding: Finding) -> datetime:
    times = (found.at for found in evidence_in(finding.evidence) if found.kind == "figure" and found.at)
    return max(times, default=finding.at)


def _key(part: Reached | Lasted, is_negated: bool) -> str | None:
    """Returns the name under which a hold is stored, or None for what has none."""
    figure = _figure_of(part)
    if figure is None:
        return None
    key = f"{figure.what}{figure.comparison}{figure.limit:g}@{','.join(gauge.id for gauge in figure.gauges)}"
    if figure.directions or figure.start:
        key += figure.model_dump_json(include={"directions", "start"})
    if part.kind == "lasted":
        key += f" for {part.minutes}{f' {figure.reset}' if figure.reset else ''}"
    return f"not {key}" if is_negated else key

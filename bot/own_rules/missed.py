"""Finds out whether a rule was met, and over again, since it was last judged.

A stop, an outage and a suspension all leave the same thing: a stretch that is unknown until JMA's backlog fills it in.
"""

from collections.abc import Iterator
from datetime import datetime
from itertools import dropwhile
from typing import NamedTuple

from bot.own_rules.appointments import LOOK_BACK
from bot.own_rules.facts import Facts
from bot.own_rules.figures import last_showing
from bot.own_rules.findings import Finding
from bot.own_rules.judging import judge, truths_within
from bot.own_rules.meaning import DailyStart, Test, has_go_ahead, tests_in
from bot.own_rules.standing import Standing
from bot.watch.assessment import STALE_AFTER
from criteria.history import HOUR
from criteria.truth import Truth, any_of

FILLED_WITHIN = 2 * HOUR  # JMA's long feed is renewed hourly


class LookBack(NamedTuple):
    standing: Standing
    missed: Finding | None = None  # as it stood when first met


def look_back(test: Test, standing: Standing, present: Finding, facts: Facts) -> LookBack:
    """Looks from the first moment that is not accounted for up to the present."""
    now, judged, unwatched = present.at, standing.judged, standing.unwatched
    last_word = standing.finding.truth if standing.finding else None
    if has_go_ahead(test):  # a lull that is over is of no use to anyone
        return LookBack(_noting(standing, None, heard_met=False))
    if Truth.MET in (present.truth, last_word):
        return LookBack(_noting(standing, None, heard_met=True))
    if judged is None:
        return LookBack(standing)
    start = min(max(unwatched[0] if unwatched else judged, now - LOOK_BACK), now)
    if present.truth is Truth.UNKNOWN:
        return LookBack(_noting(standing, (start, now), heard_met=standing.heard_met))

    course = truths_within(test, facts, start, now)
    unheard = course
    if standing.heard_met:
        unheard = list(dropwhile(lambda moment: moment.truth is not Truth.NOT_MET, course))
    truth, deciding = any_of(unheard)
    if truth is Truth.MET:
        return LookBack(_noting(standing, None, heard_met=True), judge(test, facts, deciding[0].at))

    unknown = sorted([*(moment.at for moment in course if moment.truth is Truth.UNKNOWN), *_closings(test, start, now)])
    if not unknown:
        return LookBack(_noting(standing, None, heard_met=False))
    was_unknown = standing.unknown_since is not None or last_word is Truth.UNKNOWN
    known_again = now if unwatched is None or was_unknown or unknown[-1] > judged else unwatched[1]
    if now - known_again > FILLED_WITHIN:
        return LookBack(_noting(standing, None, heard_met=False))
    may_be_the_same = standing.heard_met and unknown[0] < unheard[0].at
    return LookBack(_noting(standing, (unknown[0], known_again), heard_met=may_be_the_same))


def _closings(test: Test, start: datetime, now: datetime) -> Iterator[datetime]:
    """Yields when a daily total ended, while the last of its readings may yet come."""
    for part in tests_in(test):
        if part.kind == "reached" and isinstance(part.start, DailyStart):
            closed = last_showing(part.start.at, now)
            if closed >= max(start, now - STALE_AFTER):
                yield closed


def _noting(standing: Standing, unwatched: tuple[datetime, datetime] | None, *, heard_met: bool) -> Standing:
    if (standing.unwatched, standing.heard_met) == (unwatched, heard_met):
        return standing
    return standing.model_copy(update={"unwatched": unwatched, "heard_met": heard_met})

"""What a station's new reading changes. A rise counts at once, and a fall only once it has held."""

from bot.feeds.amedas.values import Observed
from bot.watch.assessment import Assessment
from bot.watch.hold import HOLD
from bot.watch.status import Change, Kind, Reason, Subject
from criteria.conditions import SNOWFALL_HOURS
from criteria.evaluation import Truth
from criteria.hazards import Hazard, Level
from criteria.history import DAY, HOUR, STEP, day_of, on_the_hour, start_of


def subject_of(area: str, assessment: Assessment) -> Subject:
    return Subject(area, Kind.OBSERVED, assessment.hazard.value, assessment.post.station.id)


def compare(area: str, old: Observed | None, new: Assessment) -> Change | None:
    subject, held = subject_of(area, new), old.level if old else Level.NONE
    if new.level > held:
        return Change(subject, _status(new, new.level), Reason.ROSE)
    if old is None or not held:
        return None
    if new.level == held:
        status, reason = _still_met(old, new)
    elif all(
        verdict.truth is not Truth.UNKNOWN for level, verdict in new.verdicts.items() if new.level < level <= held
    ):
        status, reason = _below(old, new)
    else:
        status, reason = _unknown(old, new)
    return None if status == old else Change(subject, status, reason)


def after_filling_in(area: str, old: Observed | None, new: Assessment) -> Change | None:
    """History that arrives late can show that a daily criterion was met hours ago, which is not news."""
    if not new.daily or new.level <= (old.level if old else Level.NONE):
        return None
    if all(check.measured and new.at - check.measured.at < HOUR for check in new.verdicts[new.level].checks):
        return compare(area, old, new)
    return Change(subject_of(area, new), _status(new, new.level).model_copy(update={"quiet": True}), Reason.NOT_NEWS)


def _still_met(old: Observed, new: Assessment) -> tuple[Observed, Reason]:
    fresh = _status(new, old.level)
    if old.silent:
        return fresh, Reason.AMENDED
    if old.quiet and day_of(new.at) > day_of(old.at):
        return fresh, Reason.ROSE
    return fresh.model_copy(update={"quiet": old.quiet}), Reason.NOT_NEWS


def _below(old: Observed, new: Assessment) -> tuple[Observed, Reason]:
    hourly = new.hazard is Hazard.SNOW and any(
        c.quantity in SNOWFALL_HOURS for v in new.verdicts.values() for c in v.checks
    )
    measured_at = on_the_hour(new.at) if hourly else new.at
    since = old.below_since or measured_at
    if new.daily:
        # A day's minimum starts afresh at midnight, so only a whole day without meeting it is a fall.
        has_held = new.at >= start_of(day_of(old.last_met or old.at)) + 2 * DAY - STEP
    else:
        has_held = measured_at - since >= HOLD
    level = max(new.level, old.highest_while_below)
    if has_held:
        return _status(new, level, shown=min(each for each in (*new.verdicts, old.level) if each > level)), Reason.FELL
    waiting = {"below_since": since, "highest_while_below": level, "missing_since": None}
    return old.model_copy(update=waiting), Reason.NOT_NEWS


def _unknown(old: Observed, new: Assessment) -> tuple[Observed, Reason]:
    """The level stays. An unknown reading also breaks any fall that was being timed."""
    since = (old.missing_since or new.at) if new.unmeasured else None
    status = old.model_copy(update={"below_since": None, "highest_while_below": Level.NONE, "missing_since": since})
    if new.at - (old.last_met or old.at) >= 3 * DAY:
        # Left standing, it would swallow the next storm's rise.
        return status.model_copy(update={"level": Level.NONE, "quiet": True, "silent": False}), Reason.NOT_NEWS
    if since and new.at - since >= HOLD - STEP and not (old.silent or old.quiet or new.daily):
        return status.model_copy(update={"silent": True}), Reason.WENT_SILENT
    return status, Reason.NOT_NEWS


def _status(new: Assessment, level: Level, shown: Level | None = None) -> Observed:
    """`shown` is the level whose figures explain the change, when that is not the new level."""
    compared = shown or level
    if compared not in new.verdicts:
        compared = next(iter(new.verdicts))
    verdict = new.verdicts[compared]
    return Observed(
        level=level,
        at=new.at,
        hazard=new.hazard,
        station=new.post.station.name,
        kilometres=new.post.kilometres,
        checks=verdict.checks,
        compared=compared,
        direction=new.direction,
        assumptions=tuple(sorted(verdict.assumptions)),
        undated_frost=new.undated_frost,
        last_met=new.at if level else None,
    )

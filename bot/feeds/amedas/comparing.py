"""What a station's new reading changes. A rise counts at once, and a fall only once it has held."""

from bot.feeds.amedas.values import Observed
from bot.watch.assessment import Assessment
from bot.watch.hold import HOLD, Hold, hold_after
from bot.watch.status import Change, NewsKind, Reason, Subject
from criteria.hazards import Level
from criteria.history import DAY, HOUR, STEP, day_of
from criteria.truth import Truth, any_of


def subject_of(area: str, assessment: Assessment) -> Subject:
    return Subject(area, NewsKind.OBSERVED, assessment.hazard.value, assessment.post.station.id)


def compare(area: str, old: Observed | None, new: Assessment) -> Change | None:
    subject, held = subject_of(area, new), old.level if old else Level.NONE
    if new.level > held:
        return Change(subject, _status(new, new.level), Reason.ROSE)
    if old is None or not held:
        return None
    truth = _still_at(held, new)
    old_hold = Hold(last_met=old.last_met or old.at, below_since=old.below_since)
    hold = hold_after(old_hold, truth, new.measured_at, daily=new.daily)
    if hold is None:
        status, reason = _fallen(old, new), Reason.FELL
    elif truth is Truth.NOT_MET:
        status, reason = _falling(old, new, hold), Reason.NOT_NEWS
    elif truth is Truth.MET:
        status, reason = _still_met(old, new)
    else:
        status, reason = _unknown(old, new, hold)
    return None if status == old else Change(subject, status, reason)


def after_filling_in(area: str, old: Observed | None, new: Assessment) -> Change | None:
    """Compares a daily criterion once late history has come. That it was met hours ago is not news."""
    if not new.daily or new.level <= (old.level if old else Level.NONE):
        return None
    if all(check.measured and new.at - check.measured.at < HOUR for check in new.verdicts[new.level].checks):
        return compare(area, old, new)
    return Change(subject_of(area, new), _status(new, new.level).model_copy(update={"quiet": True}), Reason.NOT_NEWS)


def _still_at(held: Level, new: Assessment) -> Truth:
    """Says whether the station is still at its level. It has not fallen while a level on the way down is unknown."""
    if new.level == held:
        return Truth.MET
    passed = [verdict for level, verdict in new.verdicts.items() if new.level < level <= held]
    truth, _ = any_of(passed)
    return truth if passed else Truth.NOT_MET  # the sheet no longer has a criterion for the level


def _still_met(old: Observed, new: Assessment) -> tuple[Observed, Reason]:
    fresh = _status(new, old.level)
    if old.silent:
        return fresh, Reason.AMENDED
    if old.quiet and day_of(new.at) > day_of(old.at):
        return fresh, Reason.ROSE
    return fresh.model_copy(update={"quiet": old.quiet}), Reason.NOT_NEWS


def _falling(old: Observed, new: Assessment, hold: Hold) -> Observed:
    highest = max(new.level, old.highest_while_below)
    waiting = {"below_since": hold.below_since, "highest_while_below": highest, "missing_since": None}
    return old.model_copy(update=waiting)


def _fallen(old: Observed, new: Assessment) -> Observed:
    """Lowers it to the highest level that was met while its fall was timed."""
    level = max(new.level, old.highest_while_below)
    return _status(new, level, shown=min(higher for higher in (*new.verdicts, old.level) if higher > level))


def _unknown(old: Observed, new: Assessment, hold: Hold) -> tuple[Observed, Reason]:
    """Keeps the level, and notes since when the station has been silent."""
    since = (old.missing_since or new.at) if new.unmeasured else None
    waiting = {"below_since": hold.below_since, "highest_while_below": Level.NONE, "missing_since": since}
    status = old.model_copy(update=waiting)
    if new.at - hold.last_met >= 3 * DAY:
        # Left standing, it would swallow the next storm's rise.
        return status.model_copy(update={"level": Level.NONE, "quiet": True, "silent": False}), Reason.NOT_NEWS
    if since and new.at - since >= HOLD - STEP and not (old.silent or old.quiet or new.daily):
        return status.model_copy(update={"silent": True}), Reason.WENT_SILENT
    return status, Reason.NOT_NEWS


def _status(new: Assessment, level: Level, shown: Level | None = None) -> Observed:
    """Makes the status at a level. `shown` is the level whose figures explain the change, if that is another."""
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

"""What 早期注意情報 changes. Each 高, or with none ahead each 中, is news once, and ends without a word."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta

from bot.feeds.early_warning.values import Chance, EarlyWarning, Likelihood, Parts, Possibilities, RankedStep
from bot.watch.status import Change, NewsKind, Reason, Subject
from criteria.hazards import Hazard, Level

SHORT_STALE_AFTER = timedelta(hours=13)  # it is issued at 5, 11 and 17時
WEEKLY_STALE_AFTER = timedelta(hours=19)  # and this one at 11 and 17時

_MOST_AHEAD = timedelta(hours=1)  # a report that is dated later must not lock out those that follow
_NEWS_IF_LONGER_BY = timedelta(days=1)


def latest(held: Possibilities | None, new: Possibilities | None, now: datetime) -> Possibilities | None:
    """Returns the newer of two reports.

    A hazard that the newer report lacks, as when it was damaged, is not withdrawn.
    """
    if held is None or new is None:
        return held or new
    if new.sent < held.sent <= now + _MOST_AHEAD:
        return held
    return new.model_copy(update={"steps": held.steps | new.steps})


def compare(area: str, old: Mapping[Hazard, EarlyWarning], before: Parts, parts: Parts, now: datetime) -> list[Change]:
    """Returns the changes. `before` is what was held when the `old` statuses were made."""
    changes: list[Change] = []
    for hazard in Hazard:
        was = old.get(hazard)
        new = _status(parts, hazard, now)
        if new is None or not (new.level or (was and was.level)):
            continue
        known = list(was.chances) if was else []
        if hazard is Hazard.LANDSLIDE and Hazard.RAIN in old:  # the weekly 雨 spoke for it too
            known += _chances(_weekly_steps(before, Hazard.RAIN), now)
        if fresh := _first_new(new, known):
            reason = Reason.AMENDED if was and was.level >= new.level else Reason.ROSE
            new = new.model_copy(update={"edition": f"{now.isoformat()} {fresh.start.isoformat()}"})
        else:
            reason = Reason.NOT_NEWS
            quiet = was is None or was.quiet or was.level != new.level
            new = new.model_copy(update={"edition": was.edition if was else "", "quiet": quiet})
        if new != was:
            changes.append(Change(Subject(area, NewsKind.EARLY_WARNING, hazard.value), new, reason))
    return changes


def _status(parts: Parts, hazard: Hazard, now: datetime) -> EarlyWarning | None:
    short = _steps(parts.short, hazard)
    chances = _chances([*short, *_weekly_steps(parts, hazard)], now)
    leading = [chance for chance in chances if chance.high] or chances
    is_in_short = bool(short) and (not leading or leading[0].start < short[-1].end)
    part = parts.short if is_in_short else parts.weekly
    if part is None:
        return None
    level = Level.NONE
    if leading:
        level = Level.WARNING if leading[0].high else Level.ADVISORY
    return EarlyWarning(
        level=level, at=part.issued, hazard=hazard, office=part.office, region=part.region, chances=tuple(chances)
    )


def _steps(part: Possibilities | None, hazard: Hazard) -> tuple[RankedStep, ...]:
    return part.steps.get(hazard, ()) if part else ()


def _weekly_steps(parts: Parts, hazard: Hazard) -> list[RankedStep]:
    """Returns those beyond the short part, which is finer and wins where the two overlap."""
    short, weekly = _steps(parts.short, hazard), _steps(parts.weekly, hazard)
    if not short:
        return list(weekly)
    horizon = short[-1].end
    return [step._replace(start=max(step.start, horizon)) for step in weekly if step.end > horizon]


def _chances(steps: Iterable[RankedStep], now: datetime) -> list[Chance]:
    """Returns the unbroken stretches of 高 and of 中 that are still ahead."""
    chances: list[Chance] = []
    for step in steps:
        if step.rank is Likelihood.LOW or step.end <= now:
            continue
        high = step.rank is Likelihood.HIGH
        if chances and chances[-1].high == high and chances[-1].end >= step.start:
            chances[-1] = chances[-1]._replace(end=step.end)
        else:
            chances.append(Chance(step.start, step.end, high))
    return chances


def _first_new(status: EarlyWarning, known: Sequence[Chance]) -> Chance | None:
    high = status.level is Level.WARNING
    as_grave = [earlier for earlier in known if earlier.high or not high]
    return next((chance for chance in status.chances if chance.high == high and _is_new(chance, as_grave)), None)


def _is_new(chance: Chance, known: Sequence[Chance]) -> bool:
    """Returns whether it is news. One that has only shifted or grown a little is the same weather."""
    touching = [earlier for earlier in known if earlier.start <= chance.end and chance.start <= earlier.end]
    if not touching:
        return True
    sooner = min(earlier.start for earlier in touching) - chance.start
    later = chance.end - max(earlier.end for earlier in touching)
    return max(sooner, later) >= _NEWS_IF_LONGER_BY

"""What a report changes. Only the difference from the stored state counts, never JMA's status word."""

from collections.abc import Mapping
from datetime import datetime

from bot.reports import RIVER_GROUP, Issuance, Report, Source
from bot.watch.rivers import has_worsened, is_continued
from bot.watch.status import Change, Issued, NewsKind, Reason, Subject, movement
from criteria.hazards import Level


def supersedes(report: Report, held: tuple[datetime, Source] | None) -> bool:
    """Returns whether a report replaces the one held, of which it is given the time of sending and the source."""
    if held is None:
        return True
    return report.sent > held[0] or (report.sent == held[0] and report.source is held[1])


def compare(report: Report, area: str, held: Mapping[str, Issued]) -> list[Change]:
    """Returns what a report changes in one area.

    `held` is what the area has in force in the report's group, by subject key.
    """
    state = report.areas[area]
    current = {
        _key(report, issuance): issuance for issuance in sorted(state.in_force, key=lambda issuance: issuance.level)
    }
    changes: list[Change] = []
    for key, issuance in current.items():
        old, new = held.get(key), _first_seen(report, area, issuance)
        subject = Subject(area, NewsKind.ISSUED, key)
        if old and old.level == new.level:
            worsened = report.sent if has_worsened(old.issuance, issuance) else old.worsened
            new = new.model_copy(update={"worsened": worsened, "continued": False})
        if old is None or (old.level, old.gist) != (new.level, new.gist):
            changes.append(Change(subject, new, movement(old.level if old else Level.NONE, new.level)))
        elif (old.issuance, old.headline) != (issuance, new.headline):
            refreshed = old.model_copy(update={"issuance": issuance, "headline": new.headline})
            changes.append(Change(subject, refreshed, Reason.NOT_NEWS))
    # A known code that vanishes beside an unknown one may have been raised to it, so it is not called lifted.
    doubtful = state.partial or any(issuance.hazard is None for issuance in state.in_force)
    for key, old in held.items():
        if key not in current and (not doubtful or old.issuance.code in state.lifted):
            changes.append(
                Change(Subject(area, NewsKind.ISSUED, key), _status(report, old.issuance, Level.NONE), Reason.FELL)
            )
    return changes


def add_figures(report: Report, area: str, held: Mapping[str, Issued]) -> list[Change]:
    """Takes from the twin of a report already taken only the figures or the headline that the first lacked."""
    changes: list[Change] = []
    for issuance in report.areas[area].in_force:
        key = _key(report, issuance)
        old = held.get(key)
        if old is None or old.level != issuance.level:
            continue
        tides = max(old.issuance.tides, issuance.tides, key=len)
        filled = old.issuance._replace(figures=issuance.figures or old.issuance.figures, tides=tides)
        new = old.model_copy(update={"issuance": filled, "headline": old.headline or _headline(report, old.level)})
        if new != old:
            changes.append(Change(Subject(area, NewsKind.ISSUED, key), new, Reason.NOT_NEWS))
    return changes


def rises(report: Report, area: str, held: Mapping[str, Issued]) -> list[Change]:
    """Returns what a twin has that the first copy lacked, as when a part of that could not be read."""
    return [change for change in compare(report, area, held) if change.reason is Reason.ROSE]


def missed(report: Report, area: str, highest_since: Mapping[str, Level]) -> list[Change]:
    """Warnings in a late report that are graver than anything recorded from its time on."""
    return [
        Change(Subject(area, NewsKind.ISSUED, key), _first_seen(report, area, issuance), Reason.MISSED)
        for issuance in report.areas[area].in_force
        if issuance.level >= Level.WARNING and issuance.level > highest_since.get(key := _key(report, issuance), 0)
    ]


def _key(report: Report, issuance: Issuance) -> str:
    if issuance.hazard is None:
        return f"{report.group}:{issuance.code}"
    return report.group if report.group.startswith(RIVER_GROUP) else issuance.hazard.value


def _first_seen(report: Report, area: str, issuance: Issuance) -> Issued:
    continued = issuance.code in report.areas[area].continued or is_continued(issuance)
    return _status(report, issuance, issuance.level, continued=continued)


def _status(report: Report, issuance: Issuance, level: Level, *, continued: bool = False) -> Issued:
    return Issued(
        level=level,
        at=report.issued,
        group=report.group,
        office=report.office,
        issuance=issuance,
        cancelled=report.cancelled,
        headline=_headline(report, level),
        continued=continued,
    )


def _headline(report: Report, level: Level) -> str:
    """Returns the report's headline, for a grave level.

    It speaks of the gravest places in the office, so it would mislead beside a lower level.
    """
    return report.headline if level >= Level.DANGER else ""

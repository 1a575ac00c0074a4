"""The 気象防災速報 and 早期注意情報 that hold for an area now. The clock decides, since polls may have stopped."""

from datetime import datetime

from bot.facts.records import Records
from bot.feeds.early_warning.comparing import SHORT_STALE_AFTER
from bot.feeds.early_warning.held import held_possibilities
from bot.feeds.early_warning.values import Chance, EarlyWarning
from bot.places.area import Area
from bot.watch.runs import runs
from bot.watch.status import precedence


def early_warnings_of(records: Records, area: Area) -> list[EarlyWarning]:
    """Returns the area's 早期注意情報, each with only the stretches that are not yet over."""
    statuses, now = records.store.states.of_area(area.code).values(), records.clock.now()
    trimmed = [still_ahead(status, now) for status in statuses if isinstance(status, EarlyWarning) and status.level]
    return sorted((status for status in trimmed if status.chances), key=precedence)


def early_warnings_known(records: Records, area: Area) -> bool:
    """Says whether the lack of a 高 or a 中 means that JMA sees none."""
    report = held_possibilities(records.store, area.code).short
    return report is not None and records.clock.now() - report.issued <= SHORT_STALE_AFTER


def still_ahead(status: EarlyWarning, now: datetime) -> EarlyWarning:
    return status.model_copy(update={"chances": tuple(chance for chance in status.chances if now < chance.end)})


def stretches(status: EarlyWarning, *, high: bool) -> list[Chance]:
    """Returns the unbroken hours of 高, or else of 中."""
    return [
        Chance(run.start, run.end, high) for run in runs(chance for chance in status.chances if chance.high == high)
    ]

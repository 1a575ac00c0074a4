"""Polls the JSON of issued warnings for all Japan."""

from collections.abc import Awaitable, Callable, Collection

from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.jma.warning_json import MAP_URL, WarningMap, read_map
from bot.polling.monitor import Monitor, Outcome
from bot.polling.reports import take_reports
from bot.reports import Report, Source
from bot.store import Store
from bot.store.sources import Confirmations

_Key = tuple[str, str]


class WarningMapPoll:
    def __init__(self, store: Store, clock: Clock, client: JmaClient, monitor: Monitor) -> None:
        self._store, self._clock, self._client, self._monitor = store, clock, client, monitor
        self._last: tuple[bytes, WarningMap] | None = None
        self._taken: dict[_Key, Report] = {}

    async def poll(self, head_start: Callable[[Collection[str]], Awaitable[None]] | None = None) -> Outcome:
        """The gravest office is taken first. `head_start` is then told which areas are still to come."""
        body = await self._client.poll(MAP_URL)
        if self._last is None or self._last[0] != body:
            warnings = read_map(body)
            await self._take(warnings.reports, head_start)
            self._last = body, warnings
        warnings = self._last[1]
        newest = max(report.sent for report in warnings.reports)
        frozen = self._monitor.is_frozen(Source.JSON, newest)
        if not frozen:
            self._confirm(warnings.reports)
        return Outcome(newest, next(iter(warnings.faults), ""), frozen)

    async def _take(
        self, reports: list[Report], head_start: Callable[[Collection[str]], Awaitable[None]] | None
    ) -> None:
        latest = {_key(each): each for each in sorted(reports, key=lambda each: each.sent) if each.areas}
        changed = [report for key, report in latest.items() if self._taken.get(key) != report]
        if changed and head_start:
            gravest = max(changed, key=_gravity).office
            take_reports(self._store, [each for each in changed if each.office == gravest], self._clock.now())
            changed = [each for each in changed if each.office != gravest]
            if changed:
                await head_start({area for report in changed for area in report.areas})
        take_reports(self._store, changed, self._clock.now())
        self._taken = latest

    def _confirm(self, reports: list[Report]) -> None:
        """An area is not confirmed if it is absent, or if the group of something in force there is."""
        listed = {(area, report.group) for report in reports for area in report.areas}
        absent = self._store.states.reported_areas() - {area for area, _ in listed}
        absent |= {area for area, _ in self._store.states.needing_json() - listed}
        before = self._store.sources.confirmations()
        exceptions = {area: before.of(area) for area in absent}
        self._store.sources.keep_confirmations(Confirmations(everywhere=self._clock.now(), exceptions=exceptions))


def _key(report: Report) -> _Key:
    """A report names no office code, so its areas stand for the office."""
    return report.group, min(report.areas)


def _gravity(report: Report) -> int:
    return max((each.level for state in report.areas.values() for each in state.in_force), default=0)

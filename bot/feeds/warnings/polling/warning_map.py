"""Polls the JSON of issued warnings for all Japan."""

from bot.feeds.feed import Outlet, Poll, PollContext
from bot.feeds.monitor import PollResult
from bot.feeds.warnings.parsing.map_changes import MapReader
from bot.feeds.warnings.parsing.warning_json import MAP_URL, WarningMap
from bot.feeds.warnings.polling.confirming import confirm_by_json
from bot.feeds.warnings.polling.recording import take_reports
from bot.reports import Report, Source

_Key = tuple[str, str]


class WarningMapPoll(Poll):
    source = Source.JSON

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        super().__init__(context, outlet)
        self._monitor, self._interval = context.monitor, context.poll_seconds
        self._last: tuple[bytes, WarningMap] | None = None
        self._reader = MapReader()
        self._taken: dict[_Key, Report] = {}

    async def poll(self) -> PollResult:
        async with self._client.polling(MAP_URL) as (body, faults):
            if self._last is None or self._last[0] != body:
                warnings = self._reader.read(body)
                self._clock.hear_stamp(Source.JSON, max(report.sent for report in warnings.reports))
                await self._take(warnings.reports)
                self._last = body, warnings
            warnings = self._last[1]
            faults += warnings.faults
        stamps = {report.sent for report in warnings.reports}
        newest = max(self._monitor.credible(stamp) for stamp in stamps)
        frozen = self._monitor.is_frozen(Source.JSON, newest)
        if not frozen:
            now = self._clock.now()
            confirm_by_json(
                self._store, warnings.reports, now, self._interval, complete=not faults, unread=warnings.unread
            )
        well_dated = [stamp for stamp in stamps if not self._monitor.is_misdated(stamp)]
        return PollResult(max(well_dated, default=None), next(iter(faults), ""), frozen)

    async def _take(self, reports: list[Report]) -> None:
        latest = {_key(report): report for report in sorted(reports, key=lambda report: report.sent) if report.areas}
        if changed := [report for key, report in latest.items() if not _is_same(self._taken.get(key), report)]:
            gravest = max(changed, key=_highest_level).office
            self._record([report for report in changed if report.office == gravest])
            if rest := [report for report in changed if report.office != gravest]:
                await self._outlet.release_gravest({area for report in rest for area in report.areas})
                self._record(rest)
        self._taken = latest

    def _record(self, reports: list[Report]) -> None:
        take_reports(self._store, reports, self._clock.now(), sure_of_time=self._clock.is_checked)


def _key(report: Report) -> _Key:
    """Identifies a report by its group and areas, since it names no office code."""
    return report.group, min(report.areas)


def _is_same(taken: Report | None, report: Report) -> bool:
    return taken is report or taken == report


def _highest_level(report: Report) -> int:
    return max((issuance.level for state in report.areas.values() for issuance in state.in_force), default=0)

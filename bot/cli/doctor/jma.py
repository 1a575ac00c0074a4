"""Each of JMA's endpoints, read with the code that the bot uses."""

import asyncio
import io
from collections.abc import Awaitable, Callable, Collection
from datetime import datetime, timedelta
from functools import partial
from typing import TypeVar

from bot.clock import Clock
from bot.features.operators.wording.commands import changes
from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.early_warning import parsing as early_warning
from bot.feeds.monitor import FROZEN_AFTER
from bot.feeds.outlook import comparing as outlook
from bot.feeds.outlook.parsing import outlook_url, read_outlooks
from bot.feeds.warnings.parsing import xml_reports
from bot.feeds.warnings.parsing.bulletins import BULLETIN_TYPES, read_bulletin
from bot.feeds.warnings.parsing.warning_json import MAP_URL, read_map
from bot.jma import sheet_pages, tables
from bot.jma.client import JmaClient
from bot.jma.clock import SLACK, JmaClock
from bot.jma.codes import WARNING_GROUPS
from bot.jma.errors import JmaError
from bot.library.annex_downloads import MAX_ANNEX_BYTES
from bot.places import bundled
from bot.places.area import outline_holds
from bot.watch import assessment
from criteria.annex import UnknownAnnexError, read_annex
from criteria.bundled import bundled_sheets
from criteria.hazards import warning_name
from criteria.quantities import Quantity
from criteria.reading import read_row_by_row
from criteria.sheet import Criterion, Sheet

_AREA = next(area for area in bundled.AREAS if area.name == "稚内市")
_STATION = next(station for station in bundled.STATIONS if station.name == "稚内")
_NORMALS_SECONDS = 45
_FEEDS = (xml_reports.FEED_URL, xml_reports.LONG_FEED_URL)
_REGULAR_FEEDS = (early_warning.REGULAR_FEED_URL, early_warning.LONG_REGULAR_FEED_URL)

T = TypeVar("T")
Check = Callable[[], Awaitable[str]]  # says what it found, or raises


def jma_checks(client: JmaClient) -> dict[str, Check]:
    probes = _Probes(client)
    checks: dict[str, Check] = {
        "warnings (JSON)": probes.warnings,
        "XML feed": lambda: probes.feed(xml_reports.FEED_URL),
        "XML long feed": lambda: probes.feed(xml_reports.LONG_FEED_URL),
        "XML telegram": probes.telegram,
        "bulletins (気象防災速報, 竜巻)": probes.bulletins,
        "early warnings (早期注意情報)": probes.early_warnings,
        "AMeDAS map": probes.observations,
        "AMeDAS point file": probes.point,
        "outlook": probes.outlook,
        "area table": lambda: probes.table(tables.AREAS_URL, _area_codes),
        "area boxes": lambda: probes.table(tables.BOXES_URL, tables.read_boxes),
        "station table": lambda: probes.table(tables.STATIONS_URL, _station_ids),
        "station addresses": lambda: probes.table(tables.ADDRESSES_URL, tables.read_addresses),
        "area outline": probes.outline,
        "tide levels": lambda: probes.table(sheet_pages.TIDES_URL, sheet_pages.read_tides),
        "criteria PDF": probes.sheet,
        "annexes": probes.annexes,
        "daily normals": probes.normals,
        "host clock": probes.clock,
    }

    async def in_turn(check: Check) -> str:
        await client.wait_turn()
        return await check()

    return {name: partial(in_turn, check) for name, check in checks.items()}


class _Probes:
    def __init__(self, client: JmaClient) -> None:
        self._client = client
        self._clock = JmaClock(Clock())
        client.observers.append(self._clock.hear_response)

    async def warnings(self) -> str:
        found = read_map(await self._client.fetch(MAP_URL))
        areas = {area for report in found.reports for area in report.areas}
        _expect(not found.faults, ", ".join(found.faults[:1]))
        _expect(_AREA.code in areas, f"{_AREA.name} is in no report")
        return f"{len(areas)} areas, {self._fresh(max(report.sent for report in found.reports), FROZEN_AFTER)}"

    async def feed(self, url: str) -> str:
        entries = (await self._read_whole(url, xml_reports.read_feed)).entries
        _expect(bool(entries), "no entries")
        return f"{len(entries)} entries, {self._fresh(entries[-1].updated, FROZEN_AFTER)}"

    async def telegram(self) -> str:
        entries = await self._latest_of(WARNING_GROUPS, _FEEDS)
        _expect(bool(entries), "the feeds list no warning telegram")
        latest = max(entries, key=lambda entry: entry.updated)
        await self._read_whole(latest.url, lambda body, faults: xml_reports.read_xml_report(body, latest.type, faults))
        return f"read the latest {latest.type}"

    async def bulletins(self) -> str:
        entries = await self._latest_of(BULLETIN_TYPES, _FEEDS)
        for entry in entries:
            read_bulletin(await self._client.fetch(entry.url), entry.type, entry.office)
        return _types_read(entries)

    async def early_warnings(self) -> str:
        entries = await self._latest_of((early_warning.SHORT, early_warning.WEEKLY), _REGULAR_FEEDS)
        for entry in entries:
            await self._read_whole(entry.url, early_warning.read_early_warning)
        return _types_read(entries)

    async def observations(self) -> str:
        latest = await self._latest_time()
        readings = amedas.read_map(await self._client.fetch(amedas.map_url(latest)), latest)
        _expect(any(Quantity.WIND in each.values for each in readings.values()), "no station has a wind reading")
        return f"{len(readings)} stations, {self._fresh(latest, assessment.STALE_AFTER)}"

    async def point(self) -> str:
        url = amedas.point_url(_STATION.id, amedas.block_of(await self._latest_time()))
        return f"{len(await self._read_whole(url, amedas.read_point))} readings of {_STATION.name}"

    async def outlook(self) -> str:
        found = await self._read_whole(outlook_url(_AREA.office), read_outlooks)
        _expect(_AREA.code in found, f"{_AREA.name} is not in it")
        return f"{len(found[_AREA.code].series)} series, {self._fresh(found[_AREA.code].issued, outlook.STALE_AFTER)}"

    async def table(self, url: str, keys: Callable[[bytes, list[str]], Collection[str]]) -> str:
        found = await self._read_whole(url, keys)
        _expect(_AREA.code in found or _STATION.id in found, f"{_STATION.name} is not in it")
        return f"{len(found)} rows"

    async def outline(self) -> str:
        rings = tables.read_outline(await self._client.fetch(tables.outline_url(_AREA.code)))
        _expect(outline_holds(rings, _AREA.centre or _STATION.point), f"it does not hold the middle of {_AREA.name}")
        return f"{len(rings)} rings"

    async def sheet(self) -> str:
        url = (await self._page()).sheets.get(_AREA.code)
        _expect(url is not None, f"{sheet_pages.page_url(_AREA)} has no link to the sheet of {_AREA.name}")
        sheet, *_ = await asyncio.to_thread(read_row_by_row, await self._client.fetch(url or ""), url or "")
        ours = bundled_sheets()[_AREA.code]
        _expect(sheet.name == ours.name, f"it is the sheet of {sheet.name}")
        unread = [_why_unread(each) for each in sheet.criteria if each.unread]
        _expect(not unread, "\n     ".join([f"these rows of {url} cannot be read", *unread]))
        different = changes(ours, sheet)
        heading = f"{_AREA.name} of {sheet.as_of} differs from the bundled sheet of {ours.as_of} (bundled → JMA)"
        # Other words for what is never evaluated are worth a look, but no figure is at stake.
        _expect(_figures(sheet) == _figures(ours), "\n     ".join([heading, *different]))
        return "\n     ".join([f"{_AREA.name} has the same figures as the bundled sheet", *different])

    async def annexes(self) -> str:
        numbers, unused, links = [], [], (await self._page()).annexes
        _expect(bool(links), f"{sheet_pages.page_url(_AREA)} links no CSV file")
        for url in links:
            await self._client.wait_turn()
            body, name = io.BytesIO(), url.rpartition("/")[2]
            await self._client.save_if_changed(url, body, None, limit=MAX_ANNEX_BYTES)
            try:
                annex = await asyncio.to_thread(read_annex, body.getvalue(), name)
            except UnknownAnnexError:
                unused.append(name)
                continue
            _expect(not annex.faults, f"{name}: {'; '.join(annex.faults[:3])}")
            numbers.append(annex.number)
        _expect(bool(numbers), f"none of these is an annex that kijun reads: {', '.join(unused)}")
        return f"read {', '.join(numbers)}" + (f"; not used: {', '.join(unused)}" if unused else "")

    async def normals(self) -> str:
        archive = io.BytesIO()
        await self._client.save(
            normals.NORMALS_URL, archive, limit=normals.MAX_NORMALS_BYTES, deadline=_NORMALS_SECONDS
        )
        found = normals.read_normals(archive, [_STATION.id])[_STATION.id]
        _expect(bool(found), f"none for {_STATION.name}")
        return f"{len(found)} values for {_STATION.name}"

    async def clock(self) -> str:
        await self._client.fetch(amedas.LATEST_TIME_URL)
        if not self._clock.is_checked:
            return "not checked, since the responses carry no time"
        error = Clock().now() - self._clock.now()
        direction = "ahead of" if error > timedelta() else "behind"
        _expect(abs(error) <= SLACK, f"it is {abs(error) / timedelta(minutes=1):.0f} minutes {direction} JMA's")
        return "agrees with JMA's"

    async def _latest_of(self, types: Collection[str], feeds: Collection[str]) -> list[xml_reports.FeedEntry]:
        """One of each type, from the first feed that lists any."""
        for url in feeds:
            entries = xml_reports.read_feed(await self._client.fetch(url)).entries
            if latest := {entry.type: entry for entry in entries if entry.type in types}:
                return list(latest.values())
        return []

    async def _read_whole(self, url: str, read: Callable[[bytes, list[str]], T]) -> T:
        """The bot skips a part that it cannot read. Here that fails the check."""
        faults: list[str] = []
        found = read(await self._client.fetch(url), faults)
        _expect(not faults, ", ".join(faults[:1]))
        return found

    def _fresh(self, newest: datetime, limit: timedelta) -> str:
        minutes = (self._clock.now() - newest) // timedelta(minutes=1)
        _expect(timedelta(minutes=minutes) <= limit, f"it answers, but its newest data is {minutes} minutes old")
        return f"newest {minutes} min old"

    async def _latest_time(self) -> datetime:
        return amedas.read_latest_time(await self._client.fetch(amedas.LATEST_TIME_URL))

    async def _page(self) -> sheet_pages.OfficePage:
        url = sheet_pages.page_url(_AREA)
        return sheet_pages.read_page(await self._client.poll(url), url, self._client)


def _types_read(entries: list[xml_reports.FeedEntry]) -> str:
    types = ", ".join(sorted(entry.type for entry in entries))
    return f"read the latest {types}" if types else "the feeds list none, so none was read"


def _why_unread(criterion: Criterion) -> str:
    faults = dict.fromkeys(cell.fault for cell in criterion.cells if cell.fault)
    return f"{warning_name(criterion.hazard, criterion.level)}: {'、'.join(faults) or 'no such row'}"


def _figures(sheet: Sheet) -> object:
    rules = {(each.hazard, each.level): each.rules for each in sheet.criteria}
    return rules, {guide for footnote in sheet.footnotes for guide in footnote.guides}


def _expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise JmaError(otherwise)


def _area_codes(body: bytes, faults: list[str]) -> set[str]:
    return {area.code for area in tables.read_areas(body, faults)}


def _station_ids(body: bytes, faults: list[str]) -> set[str]:
    return {station.id for station in tables.read_stations(body, faults)}

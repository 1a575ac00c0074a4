"""Each feed's checks, and those of JMA's tables and sheets, all with the code that the bot uses."""

import asyncio
import io
from collections.abc import Awaitable, Callable, Collection, Sequence
from datetime import timedelta
from functools import partial

from bot.clock import Clock
from bot.features.operators.wording.differences import changes
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.feed import Feed
from bot.jma import sheet_pages, tables
from bot.jma.client import JmaClient
from bot.jma.clock import SLACK
from bot.jma.probe import AREA, STATION, Probe, expect
from bot.library.annex_downloads import MAX_ANNEX_BYTES
from bot.places.area import outline_holds
from criteria.annex import UnknownAnnexError, read_annex
from criteria.bundled import bundled_sheets
from criteria.hazards import warning_name
from criteria.reading import read_row_by_row
from criteria.sheet import Criterion, Sheet

Trial = Callable[[], Awaitable[str]]  # says what it found, or raises


def jma_checks(client: JmaClient, feeds: Sequence[Feed]) -> dict[str, Trial]:
    probe = Probe(client)
    checks = {name: check for feed in feeds for name, check in feed.checks.items()}
    checks |= {
        "area table": partial(_table, url=tables.AREAS_URL, keys=_area_codes),
        "area boxes": partial(_table, url=tables.BOXES_URL, keys=tables.read_boxes),
        "station table": partial(_table, url=tables.STATIONS_URL, keys=_station_ids),
        "station addresses": partial(_table, url=tables.ADDRESSES_URL, keys=tables.read_addresses),
        "area outline": _outline,
        "tide levels": partial(_table, url=sheet_pages.TIDES_URL, keys=sheet_pages.read_tides),
        "criteria PDF": _sheet,
        "annexes": _annexes,
        "host clock": _clock,
    }

    async def in_turn(check: Callable[[Probe], Awaitable[str]]) -> str:
        await client.wait_turn()
        return await check(probe)

    return {name: partial(in_turn, check) for name, check in checks.items()}


async def _table(probe: Probe, url: str, keys: Callable[[bytes, list[str]], Collection[str]]) -> str:
    found = await probe.read_whole(url, keys)
    expect(AREA.code in found or STATION.id in found, f"{STATION.name} is not in it")
    return f"{len(found)} rows"


async def _outline(probe: Probe) -> str:
    rings = tables.read_outline(await probe.client.fetch(tables.outline_url(AREA.code)))
    expect(outline_holds(rings, AREA.centre or STATION.point), f"it does not hold the middle of {AREA.name}")
    return f"{len(rings)} rings"


async def _sheet(probe: Probe) -> str:
    url = (await _page(probe)).sheets.get(AREA.code)
    expect(url is not None, f"{sheet_pages.page_url(AREA)} has no link to the sheet of {AREA.name}")
    sheet, *_ = await asyncio.to_thread(read_row_by_row, await probe.client.fetch(url or ""), url or "")
    ours = bundled_sheets()[AREA.code]
    expect(sheet.name == ours.name, f"it is the sheet of {sheet.name}")
    unread = [_why_unread(criterion) for criterion in sheet.criteria if criterion.unread]
    expect(not unread, "\n     ".join([f"these rows of {url} cannot be read", *unread]))
    different = changes(ours, sheet)
    heading = f"{AREA.name} of {sheet.as_of} differs from the bundled sheet of {ours.as_of} (bundled → JMA)"
    # Other words for what is never evaluated are worth a look, but no figure is at stake.
    expect(_figures(sheet) == _figures(ours), "\n     ".join([heading, *different]))
    return "\n     ".join([f"{AREA.name} has the same figures as the bundled sheet", *different])


async def _annexes(probe: Probe) -> str:
    numbers, unused, links = [], [], (await _page(probe)).annexes
    expect(bool(links), f"{sheet_pages.page_url(AREA)} links no CSV file")
    for url in links:
        await probe.client.wait_turn()
        body, name = io.BytesIO(), url.rpartition("/")[2]
        await probe.client.save_if_changed(url, body, None, limit=MAX_ANNEX_BYTES)
        try:
            annex = await asyncio.to_thread(read_annex, body.getvalue(), name)
        except UnknownAnnexError:
            unused.append(name)
            continue
        expect(not annex.faults, f"{name}: {'; '.join(annex.faults[:3])}")
        numbers.append(annex.number)
    expect(bool(numbers), f"none of these is an annex that kijun reads: {', '.join(unused)}")
    return f"read {', '.join(numbers)}" + (f"; not used: {', '.join(unused)}" if unused else "")


async def _clock(probe: Probe) -> str:
    await probe.client.fetch(amedas.LATEST_TIME_URL)
    if not probe.clock.is_checked:
        return "not checked, since the responses carry no time"
    error = Clock().now() - probe.clock.now()
    direction = "ahead of" if error > timedelta() else "behind"
    expect(abs(error) <= SLACK, f"it is {abs(error) / timedelta(minutes=1):.0f} minutes {direction} JMA's")
    return "agrees with JMA's"


async def _page(probe: Probe) -> sheet_pages.OfficePage:
    url = sheet_pages.page_url(AREA)
    return sheet_pages.read_page(await probe.client.poll(url), url, probe.client)


def _why_unread(criterion: Criterion) -> str:
    faults = dict.fromkeys(cell.fault for cell in criterion.cells if cell.fault)
    return f"{warning_name(criterion.hazard, criterion.level)}: {'、'.join(faults) or 'no such row'}"


def _figures(sheet: Sheet) -> object:
    rules = {(criterion.hazard, criterion.level): criterion.rules for criterion in sheet.criteria}
    return rules, {guide for footnote in sheet.footnotes for guide in footnote.guides}


def _area_codes(body: bytes, faults: list[str]) -> set[str]:
    return {area.code for area in tables.read_areas(body, faults)}


def _station_ids(body: bytes, faults: list[str]) -> set[str]:
    return {station.id for station in tables.read_stations(body, faults)}

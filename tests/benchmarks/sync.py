"""`kijun sync` for all Japan, with a PDF for each area. One in ten lacks a row, and one in a hundred is no sheet."""

import asyncio
import re
import resource
import time
from pathlib import Path

from bot.clock import Clock
from bot.jma import sheet_pages
from criteria.bundled import bundled_sheets
from tests.benchmarks import japan
from tests.fakes import sheets
from tests.fakes.jma import FakeJma
from tests.process import in_new_interpreter


def pdf_of(number, area):
    table = sheets.rows(code=list(bundled_sheets())[number % 5], name=area.name, district=area.district)
    if number % 100 == 99:
        return sheets.pdf([["お知らせ"], ["準備中", "です"]])
    return sheets.pdf([row for row in table if number % 10 or "融雪" not in row])


def peak_megabytes(pid):
    """Of the process and of its largest child, so far. Linux only."""

    def peak(process_id):
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())
        return int(found[1]) * 1024 / 1e6 if found else 0

    try:
        children = [pid for file in Path(f"/proc/{pid}/task").glob("*/children") for pid in file.read_text().split()]
        return peak(pid), max(map(peak, children), default=0)
    except OSError:
        return 0, 0


async def run(folder):
    pages = {}
    for number, area in enumerate(japan.AREAS):
        _, files = pages.setdefault(sheet_pages.page_url(area), (area, {}))
        files[f"kijun_{area.code}.pdf"] = pdf_of(number, area)
    async with FakeJma(Clock()) as jma:
        jma.tables(japan.AREAS, japan.STATIONS)
        for area, files in pages.values():
            jma.office_page(area, files)
        started, peaks = time.perf_counter(), (0, 0)
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        async with in_new_interpreter(folder, "sync", jma=jma) as process:
            output = asyncio.create_task(process.communicate())
            while not output.done():
                peaks = tuple(map(max, peaks, peak_megabytes(process.pid)))
                await asyncio.wait([output], timeout=1)
        worked = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    print(*output.result()[0].decode().splitlines()[-12:], sep="\n")
    print(f"{time.perf_counter() - started:.0f} s ({worked:.0f} s of CPU) for {len(jma.requests):,} requests")
    print(f"peak memory {peaks[0]:.0f} MB, and {peaks[1]:.0f} MB in the worker")

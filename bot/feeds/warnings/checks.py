"""How `kijun doctor` tries this feed, with the code that the bot uses."""

from bot.feeds.monitor import FROZEN_AFTER
from bot.feeds.warnings.parsing import xml_reports
from bot.feeds.warnings.parsing.bulletins import BULLETIN_TYPES, read_bulletin
from bot.feeds.warnings.parsing.warning_json import MAP_URL, read_map
from bot.jma.atom import read_feed
from bot.jma.codes import WARNING_GROUPS
from bot.jma.probe import AREA, Probe, expect, types_read

_FEEDS = (xml_reports.FEED_URL, xml_reports.LONG_FEED_URL)


async def warnings(probe: Probe) -> str:
    found = read_map(await probe.client.fetch(MAP_URL))
    areas = {area for report in found.reports for area in report.areas}
    expect(not found.faults, ", ".join(found.faults[:1]))
    expect(AREA.code in areas, f"{AREA.name} is in no report")
    return f"{len(areas)} areas, {probe.fresh(max(report.sent for report in found.reports), FROZEN_AFTER)}"


async def feed(probe: Probe, url: str) -> str:
    entries = (await probe.read_whole(url, read_feed)).entries
    expect(bool(entries), "no entries")
    return f"{len(entries)} entries, {probe.fresh(entries[-1].updated, FROZEN_AFTER)}"


async def telegram(probe: Probe) -> str:
    entries = await probe.latest_of(WARNING_GROUPS, _FEEDS)
    expect(bool(entries), "the feeds list no warning telegram")
    latest = max(entries, key=lambda entry: entry.updated)
    await probe.read_whole(latest.url, lambda body, faults: xml_reports.read_xml_report(body, latest.type, faults))
    return f"read the latest {latest.type}"


async def bulletins(probe: Probe) -> str:
    entries = await probe.latest_of(BULLETIN_TYPES, _FEEDS)
    for entry in entries:
        read_bulletin(await probe.client.fetch(entry.url), entry.type, entry.office)
    return types_read(entries)

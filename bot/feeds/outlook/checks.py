"""How `kijun doctor` tries this feed, with the code that the bot uses."""

from bot.feeds.outlook.comparing import STALE_AFTER
from bot.feeds.outlook.parsing import outlook_url, read_outlooks
from bot.jma.probe import AREA, Probe, expect


async def outlook(probe: Probe) -> str:
    found = await probe.read_whole(outlook_url(AREA.office), read_outlooks)
    expect(AREA.code in found, f"{AREA.name} is not in it")
    return f"{len(found[AREA.code].series)} series, {probe.fresh(found[AREA.code].issued, STALE_AFTER)}"

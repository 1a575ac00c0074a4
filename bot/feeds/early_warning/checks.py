"""How `kijun doctor` tries this feed, with the code that the bot uses."""

from bot.feeds.early_warning import parsing as early_warning
from bot.jma.probe import Probe, types_read

_REGULAR_FEEDS = (early_warning.REGULAR_FEED_URL, early_warning.LONG_REGULAR_FEED_URL)


async def early_warnings(probe: Probe) -> str:
    entries = await probe.latest_of((early_warning.SHORT, early_warning.WEEKLY), _REGULAR_FEEDS)
    for entry in entries:
        await probe.read_whole(entry.url, early_warning.read_early_warning)
    return types_read(entries)

"""From a warning's being fetchable to its first send: the whole bot on simulated time, behind a 60 s cache."""

import asyncio
import random
import statistics
from functools import partial

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from tests.fakes.cdn import CachedJma, watching
from tests.fakes.jma import WAKKANAI, path_of, warning_xml
from tests.simulated_time import simulate

PHASES = 12
WARNINGS = 8
CACHES = {  # whether the headers are left out, and whether the cache has a phase of its own
    "own phase, fixed interval": (True, True),
    "own phase, JMA's headers": (False, True),
    "refilled by us, fixed interval": (True, False),
    "refilled by us, JMA's headers": (False, False),
}


async def measure(folder, bare, phases, seed, clock):
    """Returns the delays by address, the waits since the issue, and the requests for the two a minute."""
    jma, chance = CachedJma(clock, phases, bare=bare), random.Random(seed)
    delays, waits = {MAP_URL: [], FEED_URL: []}, []
    async with watching(folder, jma) as heard:
        for turn in range(WARNINGS):
            await asyncio.sleep(chance.uniform(70, 190))
            url, codes = (MAP_URL, FEED_URL)[turn // 2 % 2], {WAKKANAI: [("03", "43")[turn % 2]]}
            if url == MAP_URL:
                jma.issue("VPWW55", codes)
            else:
                jma.publish("VPWW55", "011000", warning_xml(clock.now(), codes))
            issued, fetchable = clock.seconds(), jma.next_renewal(url)
            sent, text = await asyncio.wait_for(heard.get(), 300)
            assert "大雨" in text and sent >= fetchable
            delays[url].append(sent - fetchable)
            waits.append(sent - issued)
    return delays, waits, sum(len(jma.asked_for(path_of(url))) for url in delays) / (clock.seconds() / 60)


def compare(folder):
    for number, (title, (bare, own_phase)) in enumerate(CACHES.items()):
        by_map, by_feed, since_issue, rates = [], [], [], []
        for step in range(PHASES):
            phases = [(phase + 0.45) * 60 / PHASES for phase in (step, step * 5 % PHASES)] if own_phase else None
            delays, waits, rate = simulate(partial(measure, folder / f"{number}-{step}", bare, phases, step))
            by_map += delays[MAP_URL]
            by_feed += delays[FEED_URL]
            since_issue += waits
            rates.append(rate)
        print(
            f"{title}: map {statistics.mean(by_map):.1f} s, feed {statistics.mean(by_feed):.1f} s, "
            f"worst {max(by_map + by_feed):.1f} s, since the issue {statistics.mean(since_issue):.1f} s, "
            f"{statistics.mean(rates):.2f} requests a minute",
            flush=True,
        )


async def run(folder):
    await asyncio.to_thread(compare, folder)  # simulated time needs an event loop of its own

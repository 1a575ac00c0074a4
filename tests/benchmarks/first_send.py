"""From the last byte of a changed nationwide map to the first call of the channel's `send`."""

import asyncio
import json
import statistics
import time
import timeit
from datetime import timedelta
from functools import partial

from bot.app import App
from bot.channels.telegram.pace import TelegramPace
from bot.clock import Clock
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.jma.client import JmaClient
from bot.reports import Source
from bot.settings import Settings
from tests.benchmarks import japan
from tests.fakes.channel import LikeTelegram
from tests.fakes.jma import FakeJma, path_of
from tests.world import until

ROUNDS = 9
SCENES = {"3 offices change": 3, "every office changes": len(japan.OFFICES)}


class Stopwatch(JmaClient, LikeTelegram):
    """JMA's client and the channel in one, noting when each is first used."""

    received = sent = None

    async def poll(self, url):
        body = await super().poll(url)
        if url == MAP_URL:
            self.received, self.sent = time.perf_counter(), None
        return body

    async def send(self, chat, thread, message):
        self.sent = self.sent or time.perf_counter()
        await asyncio.sleep(0.05)


async def measure(folder, subscriptions, offices):
    clock, took, parsed = Clock(), [], []
    jma, base = FakeJma(clock), clock.now() - timedelta(hours=1)
    jma.tables(japan.AREAS, ())
    watch = Stopwatch(transport=jma.in_memory())
    calm = dict.fromkeys(list(japan.OFFICES)[::3], (base, {"VPWW61": "14"}))
    jma.put(MAP_URL, japan.warning_map(base, calm))
    for round_ in range(ROUNDS + 1):
        watch.pace = TelegramPace()
        app = App(Settings(folder, folder / "criteria"), watch, clock, watch)
        await app.poller.cycle()
        pairs = ((-1 - n, japan.AREAS[n % len(japan.AREAS)].code) for n in range(0 if round_ else subscriptions))
        japan.subscribe(app.store, clock, pairs)
        await app.tasks.cancel()
        storm = base + timedelta(minutes=round_ + 1), {"VPWW58": ("05", "15")[round_ % 2], "VPWW61": "14"}
        jma.put(
            MAP_URL,
            json.dumps(
                japan.warning_map(base, calm | dict.fromkeys(list(japan.OFFICES)[-offices:], storm)),
                ensure_ascii=False,
                separators=(",", ":"),
            ),
        )
        await app.poller.start(Source.JSON)
        app.tasks.start(app.courier.run())
        await until(lambda: watch.sent)
        took.append(watch.sent - watch.received)
        body = jma.files[path_of(MAP_URL)]
        parsed.append(min(timeit.repeat(partial(json.loads, body), number=1, repeat=5)))  # with no garbage collection
        app.store.database.query("UPDATE subscriptions SET cursor = ?", app.store.states.last_change())
        await app.tasks.cancel()
        app.store.database.close()
    return statistics.median(took[1:]), statistics.median(parsed), len(body)


async def run(folder):
    for scene, offices in SCENES.items():
        for subscriptions in (10_000, 100_000):
            took, parsed, size = await measure(folder / f"{offices}-{subscriptions}", subscriptions, offices)
            print(
                f"{scene}, {subscriptions:,} subscriptions: {took * 1e3:.1f} ms, "
                f"{took / parsed:.1f}x json.loads ({parsed * 1e3:.1f} ms for {size / 1e6:.2f} MB)",
                flush=True,
            )

"""What 10,000 rules add to a changed map's first send. Two bots, one with rules and one without, take turns."""

import asyncio
import json
import statistics
import time
from datetime import time as time_of_day
from datetime import timedelta

from bot.app import App
from bot.channels.telegram.pace import TelegramPace
from bot.clock import Clock
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.own_rules.meaning import Every
from bot.reports import Source
from bot.settings import Settings
from criteria.hazards import Hazard
from criteria.quantities import Quantity
from tests.benchmarks import japan
from tests.benchmarks.first_send import SCENES, Stopwatch
from tests.fakes.channel import on_telegram
from tests.fakes.jma import FakeJma
from tests.own_rules.builders import put_rule, reached, warned
from tests.world import until

CHATS = 10_000
ROUNDS = 21


def set_rules(app):
    """One for each chat, on its own town: six in ten on a warning, two on a warning and the wind, two at a time."""
    with app.store.transaction():
        for number in range(CHATS):
            area = number % len(japan.AREAS)
            storm = warned(japan.AREAS[area].code, Hazard.WIND)
            wind = reached(japan.STATIONS[area % len(japan.STATIONS)].id, Quantity.WIND, 10)
            test = Every(tests=(storm, wind)) if number % 10 in (6, 7) else storm
            times = (time_of_day(6),) if number % 10 in (8, 9) else ()
            put_rule(app, on_telegram(-1 - number), test, times=times)


class Bot:
    def __init__(self, folder, jma, clock):
        self.watch = Stopwatch(transport=jma.in_memory())
        self.watch.pace = TelegramPace()
        self.app = App(Settings(folder, folder / "criteria"), self.watch, clock, self.watch)
        self.first_send, self.all_judged = [], []

    def subscribe(self):
        pairs = ((-1 - n, japan.AREAS[n % len(japan.AREAS)].code) for n in range(CHATS))
        japan.subscribe(self.app.store, self.app.clock, pairs)

    async def start(self, *, with_rules):
        app = self.app
        await app.poller.cycle()
        await app.tasks.settle()
        self.subscribe()
        if with_rules:
            set_rules(app)
        app.on_demand.rules_changed()
        await app.tasks.settle()

    async def measure(self):
        app, watch = self.app, self.watch
        await app.poller.start(Source.JSON)
        sending = app.tasks.start(app.courier.run())
        await until(lambda: watch.sent)
        self.first_send.append(watch.sent - watch.received)
        await app.tasks.finish("rules")
        self.all_judged.append(time.perf_counter() - watch.received)
        sending.cancel()
        await self.skip_the_rest()

    async def skip_the_rest(self):
        """Empties the courier's queue without sending it, and waits until the pace allows a send at once."""
        store = self.app.store
        await self.app.tasks.settle()
        store.database.query("DELETE FROM subscriptions")
        store.database.query("UPDATE rule_events SET untold = 0 WHERE untold")
        await self.app.courier.drain()
        self.subscribe()
        await asyncio.sleep(1)


async def measure(folder, offices):
    clock = Clock()
    jma, base = FakeJma(clock), clock.now() - timedelta(hours=1)
    jma.tables(japan.AREAS, ())
    calm = dict.fromkeys(list(japan.OFFICES)[::3], (base, {"VPWW61": "14"}))
    jma.put(MAP_URL, japan.warning_map(base, calm))
    bare, ruled = Bot(folder / "bare", jma, clock), Bot(folder / "ruled", jma, clock)
    for bot in (bare, ruled):
        await bot.start(with_rules=bot is ruled)
    for round_ in range(ROUNDS + 1):
        turns = (bare, ruled) if round_ // 2 % 2 else (ruled, bare)
        storm = base + timedelta(minutes=round_ + 1), {"VPWW58": ("05", "15")[round_ % 2], "VPWW61": "14"}
        changed = japan.warning_map(base, calm | dict.fromkeys(list(japan.OFFICES)[-offices:], storm))
        jma.put(MAP_URL, json.dumps(changed, ensure_ascii=False, separators=(",", ":")))
        for bot in turns:
            await bot.measure()
    for bot in (bare, ruled):
        await bot.app.close()
    return bare, ruled


async def run(folder):
    for scene, offices in SCENES.items():
        bare, ruled = await measure(folder / str(offices), offices)
        without, with_rules = bare.first_send[1:], ruled.first_send[1:]
        ratio = statistics.median(one / other for one, other in zip(with_rules, without, strict=True))
        print(
            f"{scene}: {statistics.median(without) * 1e3:.1f} ms without rules, "
            f"{statistics.median(with_rules) * 1e3:.1f} ms with {CHATS:,}; round by round {ratio:.2f}x; "
            f"best {min(without) * 1e3:.1f} and {min(with_rules) * 1e3:.1f} ms; "
            f"every rule judged after {statistics.median(ruled.all_judged[1:]):.2f} s",
            flush=True,
        )

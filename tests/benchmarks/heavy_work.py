"""A warning for 60 groups from a real `kijun run`, idle and beside each kind of heavy work."""

import asyncio
import re
import statistics
import time
from contextlib import closing
from pathlib import Path

from bot.clock import Clock
from bot.store import Store
from tests.benchmarks import japan
from tests.fakes import sheets
from tests.fakes.jma import SARUFUTSU, WAKKANAI, FakeJma
from tests.fakes.telegram import OPERATOR, FakeTelegram
from tests.library.heavy import large_annex, long_pdf
from tests.process import in_new_interpreter
from tests.world import until

ROUNDS = 3
GROUPS = range(-1060, -1000)
LONG_QUESTION = "/kijun " + "稚内で風速15m/s、旭川で12時間に30cmの雪が降ったら注意報の基準を超えますか。" * 20
ANNEX_AREAS = [SARUFUTSU.code, *(f"01{number}00" for number in range(600, 659))]
PATIENCE_SECONDS = 300


class Scene:
    """Nothing but the warning. A subclass has its work under way when `begin` returns."""

    title = "idle"

    def __init__(self, folder, jma, telegram):
        self.folder, self.jma, self.telegram = folder, jma, telegram

    async def begin(self):
        pass

    def is_over(self):
        return True


class Questions(Scene):
    title = "500 long questions"

    async def begin(self):
        for number in range(500):
            user = 1000 + number % 5
            self.last = self.telegram.write(user, LONG_QUESTION, user=user)

    def is_over(self):
        return self.telegram.confirmed >= self.last


class Annex(Scene):
    title = "a 20 MB annex"

    async def begin(self):
        files = {"kijun_0151100.pdf": sheets.text(name="猿払村"), "large.csv": large_annex(ANNEX_AREAS, 12_000)}
        assert len(files["large.csv"]) >= 20_000_000
        self.jma.office_page(SARUFUTSU, files)
        self.telegram.write(OPERATOR, "/subscribe 猿払村", user=OPERATOR)
        await until(lambda: any("通知を始めました" in message.text for message in self.telegram.to(OPERATOR)))
        self.telegram.write(OPERATOR, "/reload", user=OPERATOR)  # its office was tried at the start, for 稚内
        await until(lambda: self.jma.asked_for("large.csv"), PATIENCE_SECONDS)

    def is_over(self):
        store = Store(self.folder / "data")
        with closing(store.database):
            return bool(store.sheets.annex_dates(ANNEX_AREAS[-1]))


class Pdf(Scene):
    title = "a 200-page PDF"

    async def begin(self):
        (self.folder / "data/criteria/long.pdf").write_bytes(long_pdf())
        update = self.telegram.write(OPERATOR, "/reload", user=OPERATOR)
        await until(lambda: self.telegram.confirmed >= update)

    def is_over(self):
        store = Store(self.folder / "data")
        with closing(store.database):
            kept = any(holding.source == "long.pdf" for holding in store.sheets.holdings())
        return kept or any("long.pdf" in message.text for message in self.telegram.to(OPERATOR))


def peak_megabytes(pid):
    """Of that process alone. Linux only."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024 / 1e6


async def measure(folder, kind, to_the_end):
    """The seconds from JMA's issuing the warning to its last arrival, and the bot's peak memory."""
    clock, store = Clock(), Store(folder / "data")
    with closing(store.database):
        japan.subscribe(store, clock, ((chat, WAKKANAI) for chat in GROUPS))
    async with FakeJma(clock) as jma, FakeTelegram(clock, latency=0.05) as telegram:
        jma.tables()
        jma.issue("VPWW58", {WAKKANAI: []})
        scene = kind(folder, jma, telegram)
        async with in_new_interpreter(folder, "run", jma=jma, telegram=telegram) as process:
            log = asyncio.create_task(process.stderr.read())  # a full pipe would stop the bot
            try:
                took = await time_warning(scene)
                async with asyncio.timeout(PATIENCE_SECONDS):
                    while to_the_end and not scene.is_over():
                        await asyncio.sleep(0.5)
                peak = peak_megabytes(process.pid)
            finally:
                process.terminate()
                await asyncio.gather(log, process.wait())
    return took, peak


async def time_warning(scene):
    await until(lambda: scene.telegram.menu)
    await asyncio.sleep(3)  # past the first polls, and the pause that follows a start
    await scene.begin()
    started = time.perf_counter()
    scene.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await until(lambda: warned(scene.telegram) >= set(GROUPS), PATIENCE_SECONDS)
    return time.perf_counter() - started


def warned(telegram):
    return {message.chat for message in telegram.sent if "暴風警報" in message.headline}


async def run(folder):
    idle = None
    for kind in (Scene, Questions, Annex, Pdf):
        rounds = [await measure(folder / f"{kind.__name__}-{n}", kind, to_the_end=n == 0) for n in range(ROUNDS)]
        took = statistics.median(seconds for seconds, _ in rounds)
        peak = max(megabytes for _, megabytes in rounds)
        idle = idle or took
        print(f"{kind.title}: {took:.2f} s, {took / idle:.2f}x idle (aim 1.2x), {peak:.0f} MB (aim 250)", flush=True)

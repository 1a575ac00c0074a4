"""1,805 sheets in the operator's folder."""

import asyncio
import random
import re
import time
from pathlib import Path

from bot.clock import Clock
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from criteria.bundled import bundled_sheets
from tests.benchmarks import japan
from tests.counter import Counter
from tests.fakes import sheets
from tests.fakes.jma import FakeJma
from tests.fakes.telegram import GROUP, OPERATOR, FakeTelegram
from tests.process import in_new_interpreter
from tests.world import until

FORMS = ("{}の強風注意報の基準は?", "{}の大雪は何センチで警報?", "{}で風速14m/sだと?", "{} 土砂災害", "{}の基準を全部")
QUESTIONS = 5000


async def run(folder):
    data = folder / "data"
    (data / "criteria").mkdir(parents=True)
    for number, area in enumerate(japan.AREAS):
        text = sheets.text(code=list(bundled_sheets())[number % 5], name=area.name, district=area.district)
        (data / f"criteria/{area.code}.txt").write_text(text, encoding="utf-8")
    await questions(data)
    await process(folder)


async def questions(data):
    counter, dice = Counter(data), random.Random(1)
    counter.jma.tables(japan.AREAS, japan.STATIONS)
    await counter.app.on_demand.ensure_tables()
    started = time.perf_counter()
    await counter.app.on_demand.reload()
    print(f"first reading of {len(japan.AREAS):,} sheets: {time.perf_counter() - started:.1f} s")
    took = []
    for _ in range(QUESTIONS):
        area = dice.choice(japan.AREAS)
        question = dice.choice(FORMS).format(dice.choice((area.name, area.kana)))
        started = time.perf_counter()
        await counter.say(counter.app.conversation, question)
        took.append(time.perf_counter() - started)
        assert (await counter.read()).startswith(area.name)
    took.sort()
    print(f"a question: median {took[QUESTIONS // 2] * 1e3:.2f} ms, p99 {took[QUESTIONS * 99 // 100] * 1e3:.2f} ms")

    reloading, stalls = asyncio.create_task(counter.app.on_demand.reload()), []
    started = time.perf_counter()
    while not reloading.done():
        before = time.perf_counter()
        await asyncio.sleep(0.001)
        stalls.append(time.perf_counter() - before)
    whole, stall = time.perf_counter() - started, max(stalls) * 1e3
    print(f"/reload, nothing changed: {whole:.2f} s, holding a push up for at most {stall:.0f} ms")
    await counter.app.close()


async def process(folder):
    async with FakeJma(Clock()) as jma, FakeTelegram(Clock()) as telegram:
        jma.put(MAP_URL, japan.warning_map(Clock().now(), {}))
        jma.observe({station.id: {"wind": 5, "temp": 5} for station in japan.STATIONS})
        telegram.write(GROUP, f"/kijun {japan.AREAS[0].name} 強風")
        started = time.perf_counter()
        async with in_new_interpreter(folder, "run", jma=jma, telegram=telegram) as bot:
            await until(lambda: telegram.to(GROUP))
            print(f"from starting `kijun run` to its first answer on Telegram: {time.perf_counter() - started:.2f} s")
            for chat, area in enumerate(japan.AREAS[::6], 1000):
                telegram.write(chat, f"/subscribe {area.name}")
                telegram.write(chat, f"{area.name}の強風注意報")
            telegram.write(OPERATOR, "/reload", user=OPERATOR)
            telegram.write(GROUP, "/kijun 大雪注意報の基準がいちばん低いのは?")
            await until(lambda: len(telegram.sent) > 2 * len(japan.AREAS[::6]) + 2, 120)
            status = Path(f"/proc/{bot.pid}/status")
            if status.exists():
                peak = int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 1024
                print(f"peak memory after {len(japan.AREAS[::6])} towns subscribed and asked about: {peak:.0f} MB")

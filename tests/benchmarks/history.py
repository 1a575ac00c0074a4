"""A real `kijun run` on 400 days of all Japan and behind a backlog of telegrams, beside one on an empty store."""

import asyncio
import os
import random
import shutil
import statistics
import time
from contextlib import closing
from datetime import timedelta

from bot.clock import Clock
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.jma.codes import KINDS
from bot.places import bundled
from bot.reports import Issuance
from bot.store import FILE_NAME, Store
from bot.store.database import Database
from bot.store.migrations import MIGRATIONS, build_timeline
from bot.watch.status import Issued, movement
from criteria.hazards import Level
from tests.benchmarks import japan
from tests.benchmarks.heavy_work import peak_megabytes
from tests.fakes.bulletins import tornado_xml
from tests.fakes.jma import FakeJma, _report_url, report, river_xml, warning_xml
from tests.fakes.telegram import FakeTelegram
from tests.process import in_new_interpreter
from tests.world import until

CHANGES, DAYS, TELEGRAMS, BULLETINS, ROUNDS = 2_000_000, 400, 2400, 400, 5
LADDERS = {
    "VPWW55": ("10", "10", "10", "03"),
    "VPWW58": ("15", "15", "13", "05"),
    "VPWW59": ("16", "16", "16", "07"),
    "VPWW61": ("14",),
}
TOWN, CHAT = japan.AREAS[0], 5000
QUESTIONS = [
    *("北海道で強風注意報は今月何回出た?", "北海道で注意報は何回出た?", "北海道の警報はいつ解除された?"),
    *("北海道のこれまでの経過は?", "北海道で竜巻注意情報は何回出た?", "北海道に警報出てる?", "/now 北海道"),
    *(
        "/history 北海道",
        "/report 北海道",
        "/report 北海道 昨日",
        "/report 北海道 30日間",
        "/report 北海道 50日間",
        "/report 北海道 300日間",
    ),
    *(f"{TOWN.name}で注意報は何回出た?", f"/history {TOWN.name}"),
]


def changes(now):
    """Each report moves one hazard in a random part of one office's areas, and the last ones lift everything."""
    dice, standing, offices = random.Random(0), {}, list(japan.OFFICES.values())
    count = 0
    while count < CHANGES or standing:
        at = (now - timedelta(days=DAYS - 1) * max(0, 1 - count / CHANGES) - timedelta(hours=8)).replace(second=0)
        group = dice.choice(list(LADDERS))
        code = dice.choice([None, *LADDERS[group][: dice.choice([1, 4])]]) if count < CHANGES else None
        areas = dice.choice(offices)
        for area in dice.sample(areas, dice.randint(1, len(areas))) if code else areas:
            old, new = standing.pop((area.code, group), None), code and Issuance(code, *KINDS[code])
            steps = [(old, old.level, Level.NONE)] if old and (not new or old.hazard != new.hazard) else []
            if new:
                standing[area.code, group] = new
                steps += [(new, old.level if old and not steps else Level.NONE, new.level)] if new != old else []
            for issuance, before, level in steps:
                status = Issued(level=level, at=at, group=group, office="合成地方気象台", issuance=issuance)
                reason, count = movement(before, level), count + 1
                yield area.code, issuance.hazard, level, status.model_dump_json(), reason, at.timestamp()


def with_history(folder, now):
    """Writes the log as the release before the timeline did, and times the migration."""
    with closing(Database(folder / FILE_NAME, MIGRATIONS[: MIGRATIONS.index(build_timeline)])) as old:
        old.write_many("INSERT INTO changes VALUES (NULL, ?, 'issued', ?, '', ?, ?, ?, ?)", changes(now))
        confirmed = f'{{"everywhere": "{(now - timedelta(hours=7)).isoformat()}"}}'
        reports = ((area.code, group) for area in japan.AREAS for group in japan.GROUPS)
        old.write_many("INSERT INTO reports VALUES (?, ?, 0, 'json', '')", reports)
        old.query("INSERT INTO documents VALUES ('confirmations', '', ?)", confirmed)
    started = time.perf_counter()
    Store(folder).database.close()
    size = (folder / FILE_NAME).stat().st_size / 1e6
    print(f"upgrading {CHANGES:,} changes: {time.perf_counter() - started:.0f} s, {size:.0f} MB", flush=True)
    for copy in folder.glob("kijun-format-*.db"):
        copy.unlink()


def list_backlog(jma, now):
    """Of the last six hours: 北海道's warnings, rivers from all over, and 竜巻 elsewhere."""
    dice, own = random.Random(0), [office for office in japan.OFFICES if office.startswith("01")]
    for number in range(TELEGRAMS + BULLETINS):
        at = (now - timedelta(hours=6) * dice.random() - timedelta(minutes=2)).replace(microsecond=0)
        office = dice.choice(own if number < TELEGRAMS / 2 else list(japan.OFFICES)[len(own) :])
        towns = [area.code for area in japan.OFFICES[office]]
        if number >= TELEGRAMS:
            type_, xml = "VPHW51", tornado_xml(at, towns)
        elif office in own:
            type_, xml = "VPWW61", warning_xml(at, {town: dice.choice([[], ["14"]]) for town in towns})
        else:
            type_, xml = "VXKO50", river_xml(at, dice.choice(["10", "20"]), towns[:3]).replace("800000", office)
        jma.put(url := _report_url(at, number, type_, office), xml)
        jma.entries.append((url, at))
    jma.entries.sort(key=lambda entry: entry[1])
    jma.list_entries(short=jma.entries[-40:])


class Scene:
    def __init__(self, folder):
        self.folder, self.clock = folder, Clock()

    async def __aenter__(self):
        self.jma, self.telegram = await FakeJma(self.clock).start(), await FakeTelegram(self.clock).start()
        self.jma.tables([area._replace(district=f"第{area.office}地方") for area in japan.AREAS], ())
        self.base = self.clock.now() - timedelta(minutes=1)
        self.put_map({})
        return self

    async def __aexit__(self, *_):
        await self.jma.stop()
        await self.telegram.stop()

    def put_map(self, storms):
        """The bundled towns are always among the areas."""
        calm = report("VPWW58", self.base, {area.code: [] for area in bundled.AREAS})
        self.jma.put(MAP_URL, [*japan.warning_map(self.base, storms), calm])

    async def run(self, story):
        """Returns what the story does, and the bot's peak memory."""
        self.started, self.telegram.menu = time.perf_counter(), []
        async with in_new_interpreter(
            self.folder, "run", jma=self.jma, telegram=self.telegram, KIJUN_POLL_SECONDS="5"
        ) as process:
            log = asyncio.create_task(process.stderr.read())  # a full pipe would stop the bot
            try:
                return await story(), peak_megabytes(process.pid)
            finally:
                process.terminate()
                await asyncio.gather(log, process.wait())

    async def subscribe(self):
        await self.ask("/subscribe 北海道", CHAT)
        await asyncio.sleep(2)

    async def ask(self, text, chat):
        started, before = time.perf_counter(), len(self.telegram.to(chat))
        self.telegram.write(chat, text, user=chat)
        await until(lambda: len(self.telegram.to(chat)) > before, 120)
        return time.perf_counter() - started

    async def first_send(self):
        """Returns the seconds to Telegram's first call, and to the arrival of level 5."""
        await until(lambda: self.telegram.menu)
        listening = time.perf_counter() - self.started
        await until(lambda: any("レベル5" in sent.headline for sent in self.telegram.to(CHAT)))
        return listening, time.perf_counter() - self.started

    async def work_off(self):
        await until(lambda: len(self.jma.asked_for("/xml/data/")) >= TELEGRAMS + BULLETINS, 600)
        return time.perf_counter() - self.started

    async def questions(self):
        await until(lambda: self.telegram.menu)
        await asyncio.sleep(3)
        for chat, text in enumerate(QUESTIONS, CHAT + 1):
            took = await self.ask(text, chat)
            print(f"  {took:.2f} s {text} → {' / '.join(self.telegram.to(chat)[0].text.splitlines()[:2])}", flush=True)
        for text in (QUESTIONS[1], QUESTIONS[10]):
            took = await asyncio.gather(*(self.ask(text, CHAT + 100 + number) for number in range(4)))
            print(f"  {max(took):.2f} s for the last of four who ask {text}", flush=True)
            await asyncio.sleep(3)


async def restart(template, folder, *, backlog):
    """The bot was stopped seven hours ago, and level 5 has just been issued."""
    shutil.copytree(template, folder)
    os.sync()  # or the bot's first commit would wait for the copy
    async with Scene(folder) as scene:
        now = scene.clock.now()
        scene.put_map({TOWN.office: (now, {"VPWW55": "33"})})
        if backlog:
            list_backlog(scene.jma, now)

        async def story():
            return (*await scene.first_send(), await scene.work_off() if backlog else 0)

        times, peak = await scene.run(story)
    shutil.rmtree(folder)
    return *times, peak


async def prepared(folder):
    async with Scene(folder) as scene:
        await scene.run(scene.subscribe)
    with closing((store := Store(folder / "data")).database):
        stopped = (Clock().now() - timedelta(hours=7)).timestamp()
        store.database.query("UPDATE unseen SET start = ?, next_look = NULL WHERE until > 4e9 AND scope = ''", stopped)
        store.database.query("DELETE FROM unseen WHERE until < 4e9 AND start > ?", stopped)
        store.database.query("UPDATE OR REPLACE unseen SET until = ?1 WHERE until < 4e9 AND until > ?1", stopped)
        store.database.query("UPDATE subscriptions SET since = ?", stopped)
        store.telegrams.followed_from(Clock().now() - timedelta(hours=7))
    return folder


async def run(folder):
    for name in ("empty", "long"):
        (folder / name / "data").mkdir(parents=True)
    with_history(folder / "long/data", Clock().now())
    empty, long = await prepared(folder / "empty"), await prepared(folder / "long")
    scenes = {"empty store": (empty, False), "400 days": (long, False), "400 days and the backlog": (long, True)}
    rounds = {name: [] for name in scenes}
    for _ in range(ROUNDS):
        for name, (template, backlog) in scenes.items():
            rounds[name].append(await restart(template, folder / "run", backlog=backlog))
    usual = [statistics.median(column) for column in zip(*rounds["empty store"], strict=True)]
    for name, own in rounds.items():
        start, send, worked_off, peak = (statistics.median(column) for column in zip(*own, strict=True))
        print(
            f"{name}: start {start:.2f} s ({start / usual[0]:.2f}x), first send {send:.2f} s ({send / usual[1]:.2f}x),"
            f" {peak:.0f} MB" + (f"; all fetched after {worked_off:.0f} s" if worked_off else ""),
            flush=True,
        )
    async with Scene(long) as scene:
        _, peak = await scene.run(scene.questions)
    print(f"after the questions: {peak:.0f} MB")

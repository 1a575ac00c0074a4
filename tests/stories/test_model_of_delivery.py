"""Seeded storms through `kijun run`'s own loop, with webhooks in every mood, reloads, crashes and a full disk."""

import asyncio
import contextlib
import json
import logging
import random
import sqlite3
from functools import partial
from itertools import groupby

import httpx
import pytest

from bot import service
from bot.app import App
from bot.channels.telegram.pace import TelegramPace
from bot.delivery.retry import MOST_REPEATS
from bot.jma.client import JmaClient
from bot.service.destinations import ServedDestinations
from bot.settings import Settings
from bot.store.errors import StoreError
from bot.wording.sending import repeat
from tests.fakes.jma import FakeJma
from tests.listed import entry, write_list
from tests.simulated_time import simulate
from tests.stories.test_model import Model, Wire, assert_all_was_heard

NAMES = ("防災係", "消防", "学校")
MOODS = ("well", "well", "well", "down", "gone", "busy", "mute")
ASKED_SECONDS = 200
MARK = repeat("")


class Disk:
    """Takes so many more commits. Then it is full, until it is given room."""

    def __init__(self):
        self.room = float("inf")
        disk = self

        class Connection(sqlite3.Connection):
            def commit(self):
                disk.room -= 1
                if disk.room < 0:
                    error = sqlite3.OperationalError("database or disk is full")
                    error.sqlite_errorcode = sqlite3.SQLITE_FULL
                    raise error
                super().commit()

        self.connect = partial(sqlite3.connect, factory=Connection)


class Front:
    is_service = False

    def __init__(self, app):
        self.app, self.destinations = app, ServedDestinations(app)

    async def listen(self):
        await asyncio.Event().wait()

    async def stop_listening(self):
        """Nobody talks."""


class Town(Model):
    def __init__(self, folder, seed, clock, disk):
        self.folder, self.dice, self.clock, self.disk = folder, random.Random(seed), clock, disk
        self.jma, self.wire = FakeJma(clock), Wire(self.dice)
        self.truth, self.grave, self.delayed, self.old_maps = {}, [], [], []
        self.moods, self.listed = dict.fromkeys(NAMES, "well"), dict.fromkeys(NAMES, "sound")
        self.asked_until, self.too_soon, self.starts = {}, [], 0
        self.jma.tables()
        self.write_list()

    def write_list(self):
        url = "https://hooks.example/{}".format
        slips = {"sound": {}, "slip": {"colour": "red"}}
        entries = (
            entry(name, kind="slack", url=url(NAMES.index(name)), **slips[how])
            for name, how in self.listed.items()
            if how != "removed"
        )
        write_list(self.folder, *entries)

    async def answer(self, request):
        name, now = NAMES[int(request.url.path[1:])], self.clock.seconds()
        if now < self.asked_until.get(name, 0):
            self.too_soon.append((name, now))
        await request.extensions["trace"]("http11.send_request_headers.started", {"request": request})
        await asyncio.sleep(0.3)
        mood = self.moods[name]
        if mood == "busy":
            if self.disk.room == float("inf"):  # or the wait could not be written down
                self.asked_until[name] = now + ASKED_SECONDS
            return httpx.Response(429, headers={"Retry-After": str(ASKED_SECONDS)})
        if mood in ("down", "gone"):
            return httpx.Response(503 if mood == "down" else 404)
        self.wire.arrived.append((name, json.loads(request.content)["text"]))
        await asyncio.sleep(600 if mood == "mute" else 0.3)
        return httpx.Response(200, text="ok")

    async def keep_running(self):
        """As under `Restart=always`."""
        while True:
            self.wire.pace, self.starts = TelegramPace(), self.starts + 1
            settings = Settings(self.folder, self.folder / "criteria", "token")
            self.app = App(settings, self.wire, self.clock, JmaClient(transport=self.jma.in_memory(), polite_gap=0))
            self.front = Front(self.app)
            self.running = asyncio.create_task(service._run(self.front))
            try:
                await asyncio.wait([self.running])
            finally:
                self.running.cancel()
                await self.app.close()
                await self.front.destinations.close()
            failure = None if self.running.cancelled() else self.running.exception()
            assert all(error is None or isinstance(error, StoreError) for error in (failure, self.app.tasks.fatal))
            await asyncio.sleep(10)

    def reload(self):
        self.write_list()
        if not self.running.done():
            self.app.tasks.start(self.front.destinations.load())

    def disturb(self):
        super().disturb()
        dice, name = self.dice, self.dice.choice(NAMES)
        if dice.random() < 0.5:
            self.moods[name] = dice.choice(MOODS)
        if dice.random() < 0.25:
            self.listed[name] = dice.choice(["sound", "sound", "slip", "removed"])
            self.reload()
        self.disk.room = dice.randrange(12) if dice.random() < 0.1 else float("inf")

    async def live(self):
        for _ in range(40):
            for _ in range(self.dice.choice([0, 1, 1, 2])):
                await asyncio.sleep(5)
                self.issue()
            self.disturb()
            before, crashes = len(self.wire.arrived), self.dice.random() < 0.2
            for _ in range(300):
                await asyncio.sleep(0.2)
                if crashes and len(self.wire.arrived) > before:
                    crashes = not self.running.cancel()

    async def calm_down(self):
        self.jma.mend()
        for telegram in self.delayed:
            self.jma.publish(*telegram)
        self.wire.trouble, self.disk.room = 0, float("inf")
        self.moods, self.listed = dict.fromkeys(NAMES, "well"), dict.fromkeys(NAMES, "sound")
        self.reload()
        await asyncio.sleep(35 * 60)


@pytest.mark.parametrize("seed", range(8))
def test_every_destination_ends_up_knowing_and_a_repeat_is_marked_and_bounded(tmp_path, monkeypatch, caplog, seed):
    disk = Disk()
    monkeypatch.setattr("sqlite3.connect", disk.connect)

    async def story(clock):
        town = Town(tmp_path, seed, clock, disk)
        transport = httpx.MockTransport(town.answer)
        monkeypatch.setattr("bot.channels.senders.http_client", partial(httpx.AsyncClient, transport=transport))
        bot = asyncio.create_task(town.keep_running())
        await asyncio.sleep(0)
        town.subscribe()
        await asyncio.sleep(90)
        await town.live()
        await town.calm_down()
        assert not bot.done(), bot.exception()
        bot.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await bot
        return town

    town = simulate(story)
    assert [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR] == []
    assert town.starts > 1
    assert town.too_soon == []
    assert_all_was_heard(town)
    in_force = {(place, name) for (place, _), name in town.truth.items() if name and place == "稚内市"}
    for name in NAMES:
        assert town.heard(name) == in_force
        texts = [text for to, text in town.wire.arrived if to == name]
        for _, run in groupby(texts, key=lambda text: text.replace(MARK, "")):
            _, *repeats = run
            assert len(repeats) <= MOST_REPEATS
            assert all(MARK in text for text in repeats)

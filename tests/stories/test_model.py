"""Seeded storms, with outages, reordering and crashes at any step. The chats' view is read from the words they got."""

import asyncio
import contextlib
import json
import random
import re
from datetime import time, timedelta
from typing import NamedTuple

import pytest

from bot.app import App
from bot.channels.telegram.channel import TelegramChannel
from bot.channels.telegram.pace import TelegramPace
from bot.chats import id_in_channel
from bot.clock import ManualClock
from bot.delivery.channel import Failure, SendError
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.jma.client import JmaClient
from bot.preferences import Preferences
from bot.settings import Settings
from bot.store import Store
from criteria.hazards import Hazard, Level
from tests.empty_database import provide_database
from tests.fakes.channel import LikeTelegram, on_telegram
from tests.fakes.http import Response
from tests.fakes.jma import ASAHIKAWA, WAKKANAI, FakeJma, path_of, warning_xml
from tests.fakes.telegram import OPERATOR, TOKEN, FakeTelegram, refusal
from tests.own_rules.builders import put_rule, warned
from tests.simulated_time import in_turn
from tests.world import MINUTE, START

TOWNS = {WAKKANAI: ("稚内市", "011000"), ASAHIKAWA: ("旭川市", "012000")}
LADDERS = {
    "VPWW55": {
        "10": "レベル2大雨注意報",
        "03": "レベル3大雨警報",
        "43": "レベル4大雨危険警報",
        "33": "レベル5大雨特別警報",
    },
    "VPWW58": {"15": "強風注意報", "05": "暴風警報", "35": "暴風特別警報", "13": "風雪注意報", "02": "暴風雪警報"},
}
GROUP_OF = {name: group for group, ladder in LADDERS.items() for name in ladder.values()}
NAME = "|".join(sorted(GROUP_OF, key=len, reverse=True))
EVERYTHING, FILTERED = {-1: [WAKKANAI], -2: [WAKKANAI, ASAHIKAWA]}, -3
PATIENCE = timedelta(minutes=25)


@pytest.fixture(autouse=True)
def without_threads(monkeypatch):
    """A thread's timing would move the crashes, and a seed would no longer give the same storm."""
    monkeypatch.setattr(asyncio, "to_thread", in_turn)


def gravity(name):
    return 5 if "特別" in name else 4 if "危険" in name else 2 if "注意報" in name else 3


def ladder_of(name):
    return GROUP_OF[name], "雪" in name


class Word(NamedTuple):
    """What a push says of one warning in one town."""

    standing: str | None
    ended: str | None
    over: str | None  # it came and went untold
    former: str | None
    peak: str | None


def words_in(text):
    """Reads a push as a person would: a heading names its towns, and the lines under it speak of those."""
    titles = [title for title, _ in TOWNS.values()]
    for block in (block for block in text.split("\n\n") if "【気象庁発表】" in block.partition("\n")[0]):
        for event in re.split(r"\n(?=[⬜🟨🟥🟪⬛])", block):
            heading, *details = event.splitlines()
            ended, over = first(rf"({NAME}) 解除", heading), first(rf"終了済み\)({NAME})", heading)
            standing = None if over else first(rf"→({NAME})" if ended else rf"({NAME})", heading)
            assert not (ended and standing) or gravity(standing) == 2, heading
            for town in (title for title in titles if title in heading):
                own = "\n".join(line for line in details if town in line or not any(title in line for title in titles))
                yield town, Word(standing, ended, over, first(rf"({NAME})から", own), first(rf"最高: ({NAME})", own))


def first(pattern, text):
    match = re.search(pattern, text)
    return match and match[1]


class Wire(LikeTelegram):
    """Fails before or after a message arrives, and notes what did arrive."""

    def __init__(self, dice):
        self.dice, self.trouble, self.arrived = dice, 0, []
        self.pace = TelegramPace()

    async def send(self, chat, thread, message):
        await asyncio.sleep(0)
        if self.dice.random() < self.trouble:
            raise SendError(self.dice.choice([Failure.TRANSIENT, Failure.TOO_FAST, Failure.REFUSED]), retry_after=90)
        self.arrived.append((int(id_in_channel(chat)), message.text))
        await asyncio.sleep(0)
        if self.dice.random() < self.trouble / 2:
            raise SendError(Failure.TRANSIENT)


class Model:
    def __init__(self, folder, seed):
        provide_database(folder)
        self.folder, self.dice, self.clock = folder, random.Random(seed), ManualClock(START)
        self.jma, self.wire = FakeJma(self.clock), Wire(self.dice)
        self.truth, self.grave, self.delayed, self.old_maps = {}, [], [], []
        self.start()

    def start(self):
        self.wire.pace = TelegramPace()
        client = JmaClient(transport=self.jma.in_memory(), polite_gap=0)
        self.app = App(Settings(self.folder, self.folder / "criteria"), self.wire, self.clock, client)

    def subscribe(self):
        chats = self.app.store.chats
        for chat, areas in (EVERYTHING | {FILTERED: [WAKKANAI]}).items():
            for area in areas:
                chats.subscribe(on_telegram(chat), area, None, START)
        chats.prefer(on_telegram(FILTERED), Preferences(minimum=Level.DANGER, muted_until=START + timedelta(days=1)))

    def issue(self):
        area, group = self.dice.choice(list(TOWNS)), self.dice.choice(list(LADDERS))
        code, at = self.dice.choice([None, None, *LADDERS[group]]), self.clock.now()
        name = self.truth[TOWNS[area][0], group] = LADDERS[group].get(code)
        if name and gravity(name) >= 4:
            self.grave.append((area, group, gravity(name), len(self.wire.arrived)))
        areas = {area: [code] if code else []}
        self.old_maps.append(self.jma.files[path_of(MAP_URL)])
        self.jma.issue(group, areas)
        self.delayed.append((group, TOWNS[area][1], warning_xml(at, areas), at))

    def disturb(self):
        dice = self.dice
        dice.shuffle(self.delayed)
        while self.delayed and dice.random() < 0.7:
            self.jma.publish(*self.delayed.pop())
        if dice.random() < 0.25:
            self.jma.mend()
        if dice.random() < 0.3:
            stale = Response(200, dice.choice(self.old_maps)) if self.old_maps else None
            url, how = dice.choice(
                [
                    ("", None),
                    (MAP_URL, Response(200, b"[]")),
                    (MAP_URL, stale),
                    (FEED_URL, None),
                    (dice.choice([(FEED_URL,), *self.jma.entries])[0], None),
                ]
            )
            self.jma.fail(url, how)
        if dice.random() < 0.2:
            self.wire.trouble = dice.choice([0, 0, 0.4, 1])

    async def poll(self):
        await self.app.poller.cycle()
        await self.app.tasks.settle()
        await self.app.courier.drain(20)

    async def close(self):
        await self.app.close()

    async def step(self, minutes=1):
        for _ in range(self.dice.choice([0, 1, 1, 3])):
            self.clock.advance(timedelta(seconds=10))
            self.issue()
        self.disturb()
        self.clock.advance(minutes * MINUTE)
        await (self.crash_in_a_poll() if self.dice.random() < 0.2 else self.poll())

    async def calm_down(self, polls=6):
        self.jma.mend()
        self.wire.trouble = 0
        for telegram in self.delayed:
            self.jma.publish(*telegram)
        for _ in range(polls):
            self.clock.advance(MINUTE)
            await self.poll()
        await self.close()

    async def crash_in_a_poll(self):
        poll = asyncio.create_task(self.poll())
        for _ in range(self.dice.randrange(60)):
            await asyncio.sleep(0)
        poll.cancel()
        await self.close()
        with contextlib.suppress(asyncio.CancelledError):
            await poll
        self.start()

    def heard(self, chat, until=None):
        """What the chat believes is in force, by town. Fails on a lift of something that it never heard of."""
        believed, ever = set(), set()
        for text in (text for to, text in self.wire.arrived[:until] if to == chat):
            for town, word in words_in(text):
                assert not word.ended or (town, word.ended) in ever, text
                replaced = {ladder_of(name) for name in (word.ended, word.standing, word.former, word.over) if name}
                believed = {belief for belief in believed if belief[0] != town or ladder_of(belief[1]) not in replaced}
                if word.standing:
                    believed.add((town, word.standing))
                    ever.add((town, word.standing))
        return believed


class Gateway(FakeTelegram):
    """Telegram behind something that answers for it. One chat at a time is the victim of one lie."""

    LIES = (
        Response(403, b'{"message":"Forbidden"}'),
        Response(404, b"<html>Not Found</html>"),
        Response(200, b"<html>Please sign in</html>"),
        Response(502),
        Response(504),
        refusal(400, "Bad Request: chat not found"),
        refusal(403, "Forbidden: bot was kicked from the supergroup chat"),
        refusal(429, "Too Many Requests", retry_after=200),
    )

    def __init__(self, clock, dice):
        super().__init__(clock)
        self.dice, self.trouble, self.victim, self.lie = dice, 0, None, None

    @property
    def arrived(self):
        return [(message.chat, message.text) for message in self.sent]

    def _send(self, method, fields):
        chat = int(fields["chat_id"])
        if chat == self.victim:
            return self.lie
        if chat != OPERATOR and self.dice.random() < self.trouble / 4:
            self.faults[chat].append(self.dice.choice([None, *self.LIES]))
        return super()._send(method, fields)


class HostileModel(Model):
    """Also lying gateways before the real Telegram library, a wrong host clock, and damaged entries."""

    def __init__(self, folder, seed):
        provide_database(folder)
        self.folder, self.dice, self.clock = folder, random.Random(seed), ManualClock(START)
        self.jma, self.wire = FakeJma(self.clock), Gateway(self.clock, self.dice)
        self.truth, self.grave, self.delayed, self.old_maps = {}, [], [], []
        self.owed_since = {}

    def start(self):
        settings = Settings(self.folder, self.folder / "none", TOKEN, frozenset({OPERATOR}), telegram_url=self.wire.url)
        self.channel = TelegramChannel(settings)
        self.app = App(settings, self.channel, self.clock, JmaClient(transport=self.jma.in_memory(), polite_gap=0))

    async def close(self):
        await super().close()
        await self.channel.bot.request.shutdown()

    def disturb(self):
        super().disturb()
        dice = self.dice
        if dice.random() < 0.12:
            self.wire.victim, self.wire.lie = dice.choice([None, *EVERYTHING]), dice.choice(Gateway.LIES)
        if dice.random() < 0.15:
            self.clock.skew = timedelta(hours=dice.choice([0, -48, 9, 24 * 800]))
        if dice.random() < 0.3:
            self.damage_an_entry()

    def damage_an_entry(self):
        """Of another office, so that all that is owed can still be read."""
        entry = b"<entry><id>https://www.data.jma.go.jp/x_0_VPWW55_470000.xml</id><updated></updated></entry></feed>"
        self.jma.put(FEED_URL, self.jma.files[path_of(FEED_URL)].replace(b"</feed>", entry))
        self.jma.put(MAP_URL, [{"dataTypeCode": 55}, *json.loads(self.jma.files[path_of(MAP_URL)])])

    def unexplained(self):
        """The warnings that a chat has been owed for long, with nobody told why."""
        now, owed = self.clock.now(), set()
        for chat, areas in EVERYTHING.items():
            towns, heard = {TOWNS[area][0] for area in areas}, self.heard(chat)
            in_force = {(town, name) for (town, _), name in self.truth.items() if name and town in towns}
            if any(gravity(name) >= 3 for _, name in in_force - heard):
                owed.add(chat)
        self.owed_since = {chat: self.owed_since.get(chat, now) for chat in owed}
        return [chat for chat, since in self.owed_since.items() if now - since > PATIENCE and not self.explained(chat)]

    def explained(self, chat):
        def last_word(to, pattern):
            blocks = [block for message in self.wire.to(to) for block in message.text.split("\n\n")]
            return next((block for block in reversed(blocks) if re.search(pattern, block)), "")

        words = last_word(chat, "確認できません|復旧"), last_word(OPERATOR, f"チャット {chat}")
        return any(word.startswith("⚠️") for word in words)


@pytest.mark.parametrize("seed", range(30))
async def test_every_chats_last_word_is_jmas_state_and_nothing_grave_goes_untold(tmp_path, seed):
    model = Model(tmp_path, seed)
    model.subscribe()
    await model.poll()
    for _ in range(40):
        await model.step()
    await model.calm_down()
    assert_all_was_heard(model)


@pytest.mark.parametrize("seed", range(8))
async def test_a_chat_that_is_owed_a_warning_hears_it_or_somebody_is_told_why_not(tmp_path, seed):
    model = HostileModel(tmp_path, seed)
    async with model.wire:
        model.start()
        model.subscribe()
        await model.poll()
        for _ in range(30):
            await model.step(minutes=2)
            assert model.unexplained() == []
        model.wire.victim = None
        await model.calm_down(polls=20)
    assert_all_was_heard(model)


@pytest.mark.parametrize("seed", range(12))
async def test_a_chats_last_word_on_a_rule_is_true_and_each_of_its_times_is_answered_once(tmp_path, seed):
    model, chat, times = Model(tmp_path, seed), -9, (time(4, 10), time(4, 25), time(4, 40))
    rain = warned(WAKKANAI, Hazard.RAIN)
    put_rule(model.app, on_telegram(chat), rain, "参集")
    put_rule(model.app, on_telegram(chat), rain, "休校", times=times)
    await model.poll()
    for _ in range(40):
        await model.step()
    await model.calm_down(polls=15)

    with contextlib.closing((store := Store(tmp_path)).database):
        log = store.own_rules.events(on_telegram(chat), START, model.clock.now())
        assert store.own_rules.untold(on_telegram(chat)) == []
    assert tuple(event.finding.at.time() for event in log if event.name == "休校" and not event.corrects) == times
    words = [
        word for _, text in model.wire.arrived for word in re.findall(r"参集 (に該当しま..?|.*判定できません)", text)
    ]
    in_force = model.truth.get(("稚内市", "VPWW55"))
    expected = "に該当します" if in_force and gravity(in_force) >= 3 else "に該当しません"
    assert ["に該当しません", *words][-1].startswith(expected)


@pytest.mark.parametrize("snowy", ["13", "02"])
@pytest.mark.parametrize("plain", ["15", "05"])
async def test_a_wind_warning_whose_send_went_unanswered_is_closed_when_the_other_takes_over(tmp_path, snowy, plain):
    model = Model(tmp_path, 0)
    model.subscribe()
    await model.poll()
    working = model.wire.send

    async def unanswered(chat, thread, message):
        await working(chat, thread, message)
        raise SendError(Failure.UNANSWERED)

    for code, send in ((snowy, unanswered), (plain, working)):
        model.clock.advance(MINUTE)
        model.wire.send = send
        model.jma.issue("VPWW58", {WAKKANAI: [code]})
        await model.poll()
    await model.calm_down()
    assert model.heard(-1) == {("稚内市", LADDERS["VPWW58"][plain])}


def assert_all_was_heard(model):
    for chat, areas in EVERYTHING.items():
        towns = {TOWNS[area][0] for area in areas}
        assert model.heard(chat) == {(town, name) for (town, _), name in model.truth.items() if name and town in towns}
    for chat, areas in (EVERYTHING | {FILTERED: [WAKKANAI]}).items():
        for area, group, level, position in (warning for warning in model.grave if warning[0] in areas):
            assert was_told(model, chat, area, group, level, position)


def was_told(model, chat, area, group, level, position):
    """It was said afterwards, or the chat's last word at the time was already as grave."""
    town = TOWNS[area][0]
    texts = [text for to, text in model.wire.arrived[position:] if to == chat]
    words = [word for text in texts for where, word in words_in(text) if where == town]
    said = [name for word in words for name in (word.standing, word.ended, word.over, word.peak, word.former) if name]
    standing = [name for where, name in model.heard(chat, until=position) if where == town]
    return any(GROUP_OF[name] == group and gravity(name) >= level for name in (*said, *standing))

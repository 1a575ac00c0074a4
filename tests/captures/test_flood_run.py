"""The real flood of 子吉川, through a real `kijun run` that is stopped while it is at its worst.

Each telegram's times are moved together, so that it is sent just now.
"""

import asyncio
import contextlib
import re
from datetime import datetime, timedelta

from bot.clock import Clock
from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from tests.captures import tables
from tests.fakes.jma import FakeJma
from tests.fakes.telegram import FakeTelegram
from tests.process import running
from tests.shared import SHARED, needs_captures
from tests.world import until

pytestmark = needs_captures
YURIHONJO = "0521000"
CHAT = 4242  # private, since a group is paced more slowly
TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:]{8}(?:Z|\+09:00)")


class Flood:
    def __init__(self, folder, jma, telegram):
        self.folder, self.jma, self.telegram = folder, jma, telegram
        self.bodies = [path.read_bytes() for path in sorted(SHARED.glob("jma/sequences/koyoshi_20261021/*.xml"))]
        self.last_sent = jma.clock.now().replace(microsecond=0)

    def issue(self, *numbers):
        for body in (self.bodies[number] for number in numbers):
            self.last_sent = max(self.jma.clock.now().replace(microsecond=0), self.last_sent + timedelta(seconds=1))
            shift = self.last_sent - read_xml_report(body, "VXKO55").report.sent
            moved = TIME.sub(lambda time, by=shift: (datetime.fromisoformat(time[0]) + by).isoformat(), body.decode())
            self.jma.publish("VXKO55", "050000", moved, self.last_sent)

    async def hear(self, words):
        def news():
            return [sent for sent in self.telegram.to(CHAT)[before:] if words in sent.text]

        before = len(self.telegram.to(CHAT))
        await until(news)
        return news()[0]

    async def ask(self, text, words):
        self.telegram.write(CHAT, text, user=CHAT)
        return (await self.hear(words)).text

    @contextlib.asynccontextmanager
    async def bot(self):
        async with running(self.folder, "run", jma=self.jma, telegram=self.telegram) as process:
            yield
            await asyncio.sleep(0.3)  # for the last send to be answered
            process.terminate()
            status, _, log = await process.ended()
        assert (status, "ERROR" in log) == (0, False), log


async def test_it_is_told_whole_across_a_restart_and_can_be_asked_about(tmp_path):
    async with FakeJma(Clock()) as jma, FakeTelegram(Clock()) as telegram:
        tables.serve(jma)
        jma.issue("VPWW55", {YURIHONJO: []})
        flood = Flood(tmp_path, jma, telegram)
        async with flood.bot():
            await flood.ask("/subscribe 由利本荘市", "通知を始めました")
            for number, level in enumerate(("レベル2氾濫注意報", "レベル3氾濫警報", "レベル4氾濫危険警報")):
                flood.issue(number)
                await flood.hear(level)
        flood.issue(3, 4)
        async with flood.bot():
            worst = await flood.hear("氾濫発生")
            answers = [await flood.ask(text, "二十六木橋") for text in ("子吉川の水位は?", "氾濫してる?")]
            elsewhere = await flood.ask("土砂のほうは大丈夫?", "【見通し】")
            flood.issue(5, 6, 7, 8)
            lifted = await flood.hear("解除")
    assert (worst.loud, "レベル5" in worst.headline, "森子 地先(左岸)" in worst.text) == (True, True, True)
    for answer in answers:
        assert ("レベル5" in answer, "森子 地先(左岸)" in answer, "確認できて" in answer) == (True, True, False)
    assert "レベル5" in elsewhere.partition("\n")[0]
    assert "ほかに発表中の警報・注意報はありません" in lifted.text
    urls = [request.path for request in jma.asked_for("VXKO55")]
    assert (len(urls), len(set(urls)), telegram.violations) == (9, 9, [])

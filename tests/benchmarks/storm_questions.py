"""Asks questions at the height of the demo's synthetic blizzard, and prints the replies for a reader to judge.

    python -m tests.benchmarks.storm_questions QUESTIONS.txt

The chat follows 稚内市, in a synthetic table of the towns round it.
Each line is asked in private, and then again as if overheard in a group.
"""

import asyncio
import logging
import sys
import tempfile
from pathlib import Path

import httpx

from bot.app import App
from bot.channels.terminal import Terminal
from bot.chat.incoming import Heard
from bot.clock import ManualClock
from bot.demo.blizzard import BLIZZARD, PEAK
from bot.feeds.outlook.polling import POLLS_BETWEEN
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.jma.client import JmaClient
from bot.jma.tables import AREAS_URL, BOXES_URL
from bot.settings import Settings
from criteria.history import STEP
from tests.screen import screen_lines

WAKKANAI = "0121400"
# Each town's name, its reading, its group of towns, a rough position, and whether it shares 稚内's warnings.
TOWNS = {
    WAKKANAI: ("稚内市", "わっかないし", "011011", (45.35, 141.8), True),
    "0151100": ("猿払村", "さるふつむら", "011011", (45.27, 142.1), True),
    "0151600": ("豊富町", "とよとみちょう", "011011", (45.15, 141.8), False),
    "0152000": ("幌延町", "ほろのべちょう", "011011", (45.0, 141.95), False),
    "0151200": ("浜頓別町", "はまとんべつちょう", "011012", (45.08, 142.3), False),
    "0151300": ("中頓別町", "なかとんべつちょう", "011012", (44.92, 142.27), False),
    "0151400": ("枝幸町", "えさしちょう", "011012", (44.8, 142.55), False),
    "0151700": ("礼文町", "れぶんちょう", "011013", (45.36, 141.02), True),
    "0151800": ("利尻町", "りしりちょう", "011013", (45.17, 141.18), True),
    "0151900": ("利尻富士町", "りしりふじちょう", "011013", (45.19, 141.27), True),
}
GROUPS = {"011011": "宗谷北部", "011012": "宗谷南部", "011013": "利尻・礼文"}
TABLES = {
    AREAS_URL: {
        "offices": {"011000": {"name": "宗谷地方"}},
        "class10s": {"011000": {"name": "宗谷地方", "parent": "011000"}},
        "class15s": {code: {"name": name, "parent": "011000"} for code, name in GROUPS.items()},
        "class20s": {code: {"name": town[0], "kana": town[1], "parent": town[2]} for code, town in TOWNS.items()},
    },
    BOXES_URL: {
        code: {"sw": [degrees - 0.1 for degrees in town[3]], "ne": [degrees + 0.1 for degrees in town[3]]}
        for code, town in TOWNS.items()
        if code != WAKKANAI  # it keeps its bundled box
    },
}


def with_the_neighbours(jma):
    def answer(request):
        url = str(request.url)
        if url in TABLES:
            return httpx.Response(200, json=TABLES[url])
        response = jma.transport.handle_request(request)
        if url != MAP_URL or response.is_error:
            return response
        reports = response.json()
        for report in reports:
            (own,) = report["warning"]["class20Items"]
            calm = [{"status": "発表警報・注意報はなし"}]
            report["warning"]["class20Items"] = [
                {"areaCode": code, "kinds": own["kinds"] if town[4] else calm} for code, town in TOWNS.items()
            ]
        return httpx.Response(200, json=reports)

    return httpx.MockTransport(answer)


async def play_until_the_peak(app, terminal, clock, jma):
    while True:
        BLIZZARD.advance(jma, clock.now())
        for _ in range(POLLS_BETWEEN if clock.now().minute == 0 else 1):
            await app.poller.cycle()
            await app.tasks.settle()
        if clock.now() == BLIZZARD.start:
            await terminal.say(app.conversation, "/subscribe 稚内")
        await app.courier.drain(0)
        if clock.now() == PEAK:
            return
        clock.advance(STEP)


async def no_picture(chart):
    return None


async def ask_all(folder, questions):
    clock, jma, shown = ManualClock(BLIZZARD.start), BLIZZARD.prepare(), []
    terminal = Terminal(folder, interactive=False, write=shown.append)
    client = JmaClient(transport=with_the_neighbours(jma), polite_gap=0)
    app = App(Settings(folder, folder / "criteria"), terminal, clock, client)
    await app.on_demand.ensure_tables()
    await play_until_the_peak(app, terminal, clock, jma)

    async def reply_to(heard):
        shown.clear()
        await app.conversation.hear(terminal.asker, heard)
        return "\n\n".join(shown)

    print(await reply_to(Heard("/now")), await reply_to(Heard("/history")), sep="\n\n")
    for number, question in enumerate(questions, 1):
        reply, overheard = await reply_to(Heard(question)), await reply_to(Heard(question, addressed=False))
        in_group = "answered" if overheard else "silent"
        print(f"\n#{number} > {question}  [{screen_lines(reply)} lines; in a group: {in_group}]\n{reply}")
    await app.close()


if __name__ == "__main__":
    from bot.features.now.wording.chart import Painter

    Painter.paint = lambda self, chart: no_picture(chart)
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(ask_all(Path(scratch), Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()))

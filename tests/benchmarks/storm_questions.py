"""Asks questions at the height of the demo's synthetic blizzard, and prints the replies for a reader to judge.

    python -m tests.benchmarks.storm_questions QUESTIONS.txt

The chat follows 稚内市. Each line is asked in private, and then again as if overheard in a group.
"""

import asyncio
import logging
import sys
import tempfile
from pathlib import Path

from bot.app import App
from bot.channels.terminal import Terminal
from bot.chat.incoming import Heard
from bot.clock import ManualClock
from bot.demo.blizzard import BLIZZARD, PEAK
from bot.jma.client import JmaClient
from bot.polling.outlooks import POLLS_BETWEEN
from bot.settings import Settings
from criteria.history import STEP
from tests.screen import screen_lines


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
    app = App(Settings(folder, folder / "criteria"), terminal, clock, JmaClient(transport=jma.transport, polite_gap=0))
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
    from bot.wording.chart import Painter

    Painter.paint = lambda self, chart: no_picture(chart)
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(ask_all(Path(scratch), Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()))

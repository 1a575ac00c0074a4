"""Where a scene is played: the real bot on the manual clock, with everything that it says written down."""

from dataclasses import replace
from datetime import timedelta

from bot.wording.phrases import stamp
from criteria.history import STEP
from tests.counter import Counter
from tests.world import MINUTE, START


class Stage(Counter):
    def __init__(self, folder):
        super().__init__(folder)
        self.transcript = []
        self.reachable = True

    def show(self, message):
        if not self.reachable:
            raise OSError("unreachable")
        marks = [stamp(self.clock.now())]
        marks += [] if message.loud else ["silent"]
        marks += ["picture"] if message.photo else []
        marks += [f"file {message.document.name}"] if message.document else []
        keyboard = [" ".join(f"[{button.label}]" for button in row) for row in message.buttons]
        self.transcript.append("\n".join([f"--- {', '.join(marks)}", message.text, *keyboard]))
        if message.document:
            self.transcript.append(message.document.content.decode("utf-8-sig").replace("\r\n", "\n").strip())
        if message.buttons:
            self._buttons = [button for row in message.buttons for button in row]

    def worded(self, *texts):
        """For what no story can bring about at a fair price: the wording is called directly."""
        self.transcript += [f"--- worded directly\n{text}" for text in texts]

    async def type(self, *texts):
        for text in texts:
            self.transcript.append(f"> {text}")
            await self.ask(text)

    async def tap(self, label):
        self.transcript.append(f"> [{label}]")
        await self.press(label)

    async def hear(self, what, heard, **asker):
        """For what cannot be typed at a terminal, or comes from someone with fewer rights."""
        self.transcript.append(f"> ({what}) {heard.text}".strip())
        await self.app.conversation.hear(replace(self.asker, **asker), heard)
        await self.read()

    async def issue(self, group, areas, **extra):
        self.clock.advance(MINUTE)
        self.jma.issue(group, areas, **extra)
        await self.poll()

    async def observe(self, *steps):
        """One map of stations every ten minutes."""
        for stations in steps:
            self.clock.advance(STEP - (self.clock.now() - START) % STEP)
            self.jma.issue("VPWW61", {"4740000": []})  # or the warnings would seem to have stopped
            self.jma.observe(stations)
            await self.poll()

    async def wait(self, minutes):
        for _ in range(minutes):
            self.clock.advance(timedelta(minutes=1))
            await self.poll()

"""`kijun demo`: made-up storms through the same code as production. Only JMA and the clock are stood in for."""

import tempfile
from dataclasses import replace
from pathlib import Path

from bot.app import App
from bot.channels.terminal import Terminal
from bot.chat.conversation import Conversation
from bot.clock import ManualClock
from bot.delivery.message import Message
from bot.demo.blizzard import BLIZZARD
from bot.demo.downpour import DOWNPOUR
from bot.demo.scene import Press, Scene
from bot.feeds.outlook.polling import POLLS_BETWEEN
from bot.jma.client import JmaClient
from bot.settings import Settings
from bot.wording.phrases import stamp
from criteria.history import STEP

_CLOSING = "【デモ】おわり。ここまでの警報・観測値・見通しはすべて架空です。"


class _DemoTerminal(Terminal):
    """A terminal that shows the storm's time."""

    def __init__(self, clock: ManualClock, picture: Path | None) -> None:
        super().__init__(Path(), interactive=False)
        self._clock, self._picture = clock, picture

    async def act(self, conversation: Conversation, step: str | Press) -> None:
        if isinstance(step, Press):
            print(f"\n> [{step.label}]")
            data = {button.label: button.data for button in self._buttons}[step.label]
            await conversation.press(self.asker, data, None)
        else:
            print(f"\n> {step}")
            await self.say(conversation, step)

    def show(self, message: Message) -> None:
        if message.photo:
            if self._picture:
                self._picture.write_bytes(message.photo)
            where = f"。{self._picture}" if self._picture else ""
            message = replace(message, photo=None, text=f"(画像: {message.text}{where})")
        if message.document:
            message = replace(message, document=None, text=f"(ファイル: {message.document.name})")
        print(f"\n── {stamp(self._clock.now())} kijun{'' if message.loud else '(通知音なし)'} ──")
        super().show(message)


async def play(picture: Path | None = None) -> None:
    """Plays the winter and then the summer, and saves the winter's picture."""
    await _play(BLIZZARD, picture)
    print()
    await _play(DOWNPOUR, None)
    print(f"\n{_CLOSING}")
    if picture is None:
        print("--picture FILE を付けると、冬の画像を保存できます。")


async def _play(scene: Scene, picture: Path | None) -> None:
    clock, jma = ManualClock(scene.start), scene.prepare()
    stage = _DemoTerminal(clock, picture)
    print(scene.opening)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(Path(folder), Path(folder, "criteria"))
        app = App(settings, stage, clock, JmaClient(transport=jma.transport, polite_gap=0))
        app.store.database.query("PRAGMA synchronous = OFF")  # nothing here is kept
        try:
            while (now := clock.now()) <= scene.end:
                scene.advance(jma, now)
                await _poll(app, POLLS_BETWEEN if now.minute == 0 else 1)
                for step in scene.typed.get(now, ()):
                    await stage.act(app.conversation, step)
                    await app.courier.drain(0)
                clock.advance(STEP)
        finally:
            await app.close()


async def _poll(app: App, times: int) -> None:
    for _ in range(times):
        await app.poller.cycle()
        await app.tasks.settle()
        await app.courier.drain(0)

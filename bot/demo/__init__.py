"""`kijun demo`: a made-up storm through the same code as production. Only JMA and the clock are stood in for."""

import tempfile
from dataclasses import replace
from pathlib import Path

from bot.app import App
from bot.channels.terminal import Terminal
from bot.clock import ManualClock
from bot.delivery.message import Message
from bot.demo import storm
from bot.demo.jma import MadeUpJma
from bot.jma.client import JmaClient
from bot.places.bundled import AREAS
from bot.polling.outlooks import POLLS_BETWEEN
from bot.settings import Settings
from bot.wording.phrases import stamp
from criteria.history import STEP

_OPENING = "【デモ】稚内を通る冬の低気圧を再生します。基準は本物ですが、警報・観測値・見通しはすべて架空です。"
_CLOSING = "【デモ】おわり。ここまでの警報・観測値・見通しはすべて架空です。"
_TYPED = {storm.START: ("稚内の強風注意報の基準は?", "/subscribe 稚内"), storm.PEAK: ("稚内いまどう?",)}


class _Stage(Terminal):
    """A terminal that shows the storm's time."""

    def __init__(self, clock: ManualClock, picture: Path | None) -> None:
        super().__init__(Path(), interactive=False)
        self._clock, self._picture = clock, picture

    def show(self, message: Message) -> None:
        if message.photo:
            if self._picture:
                self._picture.write_bytes(message.photo)
            where = self._picture or "--picture FILE で保存できます"
            message = replace(message, photo=None, text=f"(画像: {message.text}。{where})")
        print(f"\n── {stamp(self._clock.now())} kijun{'' if message.loud else '(通知音なし)'} ──")
        super().show(message)


async def play(picture: Path | None = None) -> None:
    clock, jma = ManualClock(storm.START), MadeUpJma(next(area for area in AREAS if area.name == "稚内市"))
    stage = _Stage(clock, picture)
    storm.prepare(jma)
    print(_OPENING)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(Path(folder), Path(folder, "criteria"))
        app = App(settings, stage, clock, JmaClient(transport=jma.transport, polite_gap=0))
        app.store.database.query("PRAGMA synchronous = OFF")  # nothing here is kept
        try:
            while (now := clock.now()) <= storm.END:
                storm.advance(jma, now)
                await _poll(app, POLLS_BETWEEN if now.minute == 0 else 1)
                for line in _TYPED.get(now, ()):
                    print(f"\n> {line}")
                    await stage.say(app.conversation, line)
                    await app.courier.drain(0)
                clock.advance(STEP)
        finally:
            await app.close()
    print(f"\n{_CLOSING}")


async def _poll(app: App, times: int) -> None:
    for _ in range(times):
        await app.poller.cycle()
        await app.tasks.settle()
        await app.courier.drain(0)

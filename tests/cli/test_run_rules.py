"""A rule's time comes in a real `kijun run`. JMA's dates put that a few seconds after the start."""

from datetime import timedelta

from bot.clock import Clock
from tests.fakes.jma import WAKKANAI, FakeJma
from tests.fakes.webhooks import FakeWebhook
from tests.listed import entry, write_list
from tests.process import running
from tests.world import START, until

SIX = START.replace(hour=6)


class HeldClock(Clock):
    """Runs from shortly before six once it is first asked by the bot, however long that takes to start."""

    def __init__(self):
        self.has_started, self._began = lambda: False, None

    def now(self):
        if self._began is None and self.has_started():
            self._began = self.seconds()
        run = self.seconds() - self._began if self._began else 0
        return SIX + timedelta(seconds=run - 10)


async def test_a_rules_time_comes_between_two_polls_and_is_answered_on_fresh_warnings(tmp_path):
    clock = HeldClock()
    async with FakeJma(clock) as jma, FakeWebhook("slack") as slack:
        clock.has_started = lambda: bool(jma.requests)
        rules = ["休校: 朝6時に暴風警報が出ていたら", "除雪: 朝6時に大雪警報が出ていたら"]
        write_list(tmp_path / "data", entry("学校", slack, rules=rules, kinds_off=["気象庁発表"]))
        async with running(tmp_path, "run", jma=jma, KIJUN_POLL_SECONDS="60"):
            await until(lambda: slack.texts)
            jma.issue("VPWW58", {WAKKANAI: ["05"]}, at=SIX - timedelta(seconds=5))
            await until(lambda: "独自基準" in slack.texts[-1])
    assert "休校 に該当します(6:00現在)" in slack.texts[-1]
    assert "除雪 に該当しません(6:00現在)" in slack.texts[-1]

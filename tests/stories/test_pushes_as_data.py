"""What a town's own system is sent, and what a reader who cannot answer is told."""

import inspect
import json
import re
from dataclasses import replace
from datetime import time, timedelta
from pathlib import Path
from unittest.mock import ANY

import pytest

from bot.channels.terminal import TERMINAL_CHAT
from bot.channels.webhooks.sender import WebhookSender
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Abilities, Message
from bot.destinations.destination import Dialect
from bot.features.now.facts import situation
from bot.network import http_client
from bot.notices import AreaChanged, HostClock, RuleBroken, SourcesChanged
from bot.own_rules.meaning import Rung, Where
from bot.reports import Source
from criteria.hazards import Level
from criteria.quantities import Quantity
from tests.fakes.jma import WAKKANAI
from tests.fakes.webhooks import FakeWebhook
from tests.own_rules.builders import put_rule, reached
from tests.samples import alarms, rule_pushes, water, weather
from tests.samples.rule_pushes import GALE
from tests.samples.stage import Stage
from tests.world import MINUTE

VERSION_1 = Path(__file__).parents[1] / "fixtures/webhook/version-1.json"
ASKS_FOR_AN_ANSWER = re.compile(r"(?<![!-~])/[a-z]{3,}|「詳しく」|ボタン|押して|送ってください|質問")
SCENES = [
    scene
    for module in (alarms, rule_pushes, water, weather)
    for scene in vars(module).values()
    if inspect.iscoroutinefunction(scene) and scene.__module__ == module.__name__
]


class Town(Stage):
    """The terminal's chat as a destination: it is set up by typing, and its pushes go to a webhook."""

    sender = None
    answers_are_lost = False

    def max_length(self, chat):
        return self.sender.max_length

    async def send(self, chat, thread, message):
        if message.facts and self.reachable:
            assert not message.buttons
            await self.sender.send(message)
            if self.answers_are_lost:
                raise SendError(Failure.UNANSWERED)
        await super().send(chat, thread, message)

    async def crash(self):
        await self.app.close()
        self.clock.advance(MINUTE)
        self.open()


@pytest.fixture
async def system():
    async with FakeWebhook(Dialect.JSON) as system:
        yield system


@pytest.fixture
async def town(tmp_path, system, monkeypatch):
    monkeypatch.setattr(Town, "abilities", Abilities())
    async with http_client(timeout=30) as client:
        town = Town(tmp_path)
        town.sender = WebhookSender("防災係", system.webhook, client, clock=town.clock)
        yield town
        await town.app.close()


def changes(system, kind):
    return [change for body in system.bodies for change in body["changes"] if change["kind"] == kind]


def post(town, notice):
    town.app.store.notices.post(TERMINAL_CHAT, None, notice, town.clock.now())


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.__name__)
async def test_every_sample_push_fits_the_schema_has_ids_of_its_own_and_asks_for_no_answer(town, system, scene):
    await scene(town)
    ids = [change["id"] for body in system.bodies for change in body["changes"]]
    assert len(set(ids)) == len(ids)
    assert all(body["changes"] for body in system.bodies)
    assert [text for text in system.texts if ASKS_FOR_AN_ANSWER.search(text)] == []


async def test_notices_ask_for_no_answer_and_two_alike_have_two_ids(town, system):
    faulty = SourcesChanged(faults={Source.JSON: "応答がありません"}, recovered=())
    for notice in (AreaChanged(old="合成町", successors=()), RuleBroken(name="休校"), faulty, faulty):
        post(town, notice)
        await town.wait(1)
    assert len({body["id"] for body in system.bodies}) == 4
    assert not ASKS_FOR_AN_ANSWER.search("\n".join(system.texts))


async def test_version_1_is_as_it_was_promised(town, system):
    """The stored bodies are synthetic. A field may be added to them; only their wording and ids may change."""
    await town.issue("VPWW58", {WAKKANAI: ["15"]})
    await town.type("/subscribe 稚内")
    put_rule(town.app, TERMINAL_CHAT, GALE, "警戒体制")
    put_rule(town.app, TERMINAL_CHAT, reached("11121", Quantity.WIND, 10, "沼川"), "出漁停止")
    await town.issue("VPWW58", {WAKKANAI: ["05"]})
    await town.observe({"11121": {"wind": 21.5}})
    await town.issue("VPWW58", {WAKKANAI: []})
    post(town, HostClock(ahead_by=None))
    town.jma.fail("")
    await town.wait(12)
    stored = json.loads(VERSION_1.read_text(encoding="utf-8"))
    assert system.bodies == [
        body | {"text": ANY, "id": ANY, "changes": [change | {"id": ANY} for change in body["changes"]]}
        for body in stored
    ]


async def test_the_same_news_has_the_same_id_after_a_timeout_and_after_a_crash(town, system):
    await town.type("/subscribe 稚内")
    put_rule(town.app, TERMINAL_CHAT, GALE)
    await town.issue("VPWW58", {WAKKANAI: []})
    system.bodies.clear()
    town.answers_are_lost = True
    await town.issue("VPWW58", {WAKKANAI: ["05"]})
    await town.crash()
    town.answers_are_lost = False
    await town.wait(1)
    assert len(system.bodies) > 2
    assert len({(body["id"], body["loud"], len(body["changes"])) for body in system.bodies}) == 1


async def test_a_retry_that_carries_more_keeps_the_ids_of_what_it_repeats(town, system):
    await town.type("/subscribe 稚内")
    await town.observe({"11121": {"wind": 3}})
    system.bodies.clear()
    town.answers_are_lost = True
    await town.observe({"11121": {"wind": 21}}, {"11121": {"wind": 23}})
    await town.issue("VPWW58", {WAKKANAI: ["05"]})
    observed = [change for change in changes(system, "observed") if change["hazard"] == "wind"]
    assert {change["readings"][0]["value"] for change in observed} == {21, 23}
    assert len({change["id"] for change in observed}) == 1
    assert system.bodies[0]["id"] != system.bodies[-1]["id"]


@pytest.mark.parametrize("answers_are_lost", [False, True])
async def test_a_warning_issued_again_is_other_news(town, system, answers_are_lost):
    await town.type("/subscribe 稚内")
    await town.issue("VPWW58", {WAKKANAI: []})
    town.answers_are_lost = answers_are_lost
    for codes in (["05"], [], ["05"]):
        await town.issue("VPWW58", {WAKKANAI: codes})
    assert len({change["id"] for change in changes(system, "issued") if change["level"] == 3}) == 2


@pytest.mark.parametrize(("test", "truth"), [(GALE, "not_met"), (None, None)], ids=["answer", "report"])
async def test_another_days_answer_or_report_is_other_news(town, system, test, truth):
    places = () if test else (Where(name="稚内市", areas=(WAKKANAI,)),)
    put_rule(town.app, TERMINAL_CHAT, test, times=(time(4, 2),), places=places)
    for _ in range(2):
        await town.issue("VPWW58", {WAKKANAI: []})
        await town.wait(2)
        town.clock.advance(timedelta(days=1, minutes=-3))
    first, second = changes(system, "rule")
    assert first["truth"] == second["truth"] == truth
    assert first["id"] != second["id"]


async def test_a_daily_report_gives_jmas_announcement_itself(town, system, monkeypatch):
    announcement, gather = "基準を引き下げて運用しています。" * 30, situation.gather
    monkeypatch.setattr(situation, "gather", lambda *asked: replace(gather(*asked), announcements=[announcement]))
    put_rule(town.app, TERMINAL_CHAT, None, times=(time(4, 1),), places=(Where(name="稚内市", areas=(WAKKANAI,)),))
    await town.issue("VPWW58", {WAKKANAI: []})
    (text,) = system.texts
    assert announcement in text and text.endswith("出典: 気象庁のデータを加工")
    assert not ASKS_FOR_AN_ANSWER.search(text)


async def test_a_drill_says_so(town, system):
    await town.sender.send(Message("【訓練】", drill=True))
    assert [(body["drill"], body["changes"]) for body in system.bodies] == [(True, [])]


async def test_the_data_is_not_worked_out_for_telegram(subscribed, monkeypatch):
    monkeypatch.delattr("bot.features.pushes.handlers.composing.changes_of")
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    (sent,) = await subscribed.poll()
    assert "暴風警報" in sent.headline


async def test_a_rules_outcome_is_data_too(town, system):
    higher = (Rung(test=GALE, outcome="第2配備"),)
    advisory = GALE.model_copy(update={"level": Level.ADVISORY})
    put_rule(town.app, TERMINAL_CHAT, advisory, "配備", outcome="第1配備", higher=higher)
    for code in ("15", "05"):
        await town.issue("VPWW58", {WAKKANAI: [code]})
    rules = [change for body in system.bodies for change in body["changes"] if change["kind"] == "rule"]
    assert [(rule["truth"], rule["outcome"], rule["outcome_before"]) for rule in rules] == [
        ("met", "第1配備", None),
        ("met", "第2配備", "第1配備"),
    ]

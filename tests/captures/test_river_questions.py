"""Questions at the height of a real flood."""

import pytest

from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from tests.counter import Counter
from tests.shared import SHARED, needs_captures
from tests.world import MINUTE

pytestmark = needs_captures
QUESTIONS = (
    "子吉川の水位は?",
    "氾濫してる?",
    "川は大丈夫?",
    "二十六木橋の水位は?",
    "どこが浸水しそう?",
    "秋田県の川は?",
    "こよしがわ だいじょうぶ?",
    "子吉川の基準は?",
    "由利本荘の雨と川の状況は?",
)


@pytest.mark.parametrize("subscribes", [True, False])
async def test_every_question_gets_the_level_the_gauges_the_overflow_and_the_districts(tmp_path, subscribes):
    bodies = [path.read_bytes() for path in sorted(SHARED.glob("jma/sequences/koyoshi_20261021/*.xml"))][:5]
    times = [read_xml_report(body, "VXKO55").report.sent for body in bodies]
    counter = Counter(tmp_path, times[0] - MINUTE)
    await counter.learn_all_japan()
    if subscribes:
        await counter.ask("/subscribe 由利本荘市")
    for body, sent in zip(bodies, times, strict=True):
        counter.clock.advance(sent - counter.clock.now() + MINUTE)
        counter.jma.issue("VPWW61", {"0521000": []})
        counter.jma.publish("VXKO55", "050000", body)
        await counter.poll()
    replies = [await counter.ask(question) for question in QUESTIONS]
    await counter.app.close()
    for reply in replies:
        for fact in ("子吉川 レベル5", "⬛ 子吉川 19:45から", "・二十六木橋の水位 ", "森子 地先(左岸)", "鮎瀬地区"):
            assert fact in reply

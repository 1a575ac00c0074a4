"""A reply to one of the bot's messages goes on from what that was about."""

from dataclasses import replace

from criteria.history import DAY
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import WAKKANAI
from tests.world import MINUTE


async def test_a_reply_to_an_answer_carries_its_town_and_hazard(world):
    world.telegram.privacy = True
    answer = await world.ask("/kijun 稚内 強風注意報")
    assert (await world.ask("警報は?", reply_to=answer)).headline == "稚内市 暴風警報の基準"
    assert (await world.ask("旭川は?", reply_to=answer)).headline == "旭川市 強風注意報の基準"
    assert (await world.ask("大雪警報は?", reply_to=answer)).headline == "稚内市 大雪警報の基準"


async def test_a_reply_goes_on_from_its_own_message_also_after_other_questions_and_a_restart(world):
    answer = await world.ask("/kijun 稚内 大雪注意報")
    await world.ask("/kijun 札幌 強風注意報")
    await world.restart(after=DAY)
    assert (await world.ask("旭川は?", reply_to=answer)).headline == "旭川市 大雪注意報の基準"


async def test_the_words_of_the_message_play_no_part(world):
    answer = await world.ask("/kijun 稚内 大雪注意報")
    reworded = replace(answer, text="札幌市 強風注意報の基準")
    assert (await world.ask("警報は?", reply_to=reworded)).headline == "稚内市 大雪警報の基準"


async def test_a_reply_to_a_push_is_about_its_town_and_warning(world):
    await world.say("/subscribe 稚内 旭川")
    world.clock.advance(MINUTE)
    world.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    (push,) = await world.poll()
    answer = await world.ask("警報の基準は?", reply_to=push)
    assert answer.text.splitlines()[:2] == ["🟥 稚内市に暴風雪警報が発表中", "稚内市 暴風雪警報の基準"]
    again = await world.ask("旭川は?", reply_to=answer)
    assert again.headline == "旭川市 暴風雪警報の基準"


async def test_each_of_several_towns_answers_is_about_its_own(world):
    _, second = await world.say("/kijun 稚内と旭川の警報はいつまで?")
    assert (await world.ask("大雪警報の基準は?", reply_to=second)).headline == "旭川市 大雪警報の基準"


async def test_a_message_is_forgotten_after_thirty_days(world):
    answer = await world.ask("/kijun 稚内 大雪注意報")
    assert world.app.store.sent_messages.about(GROUP_CHAT, answer.id)
    await world.poll(after=31 * DAY, times=2)
    assert world.app.store.sent_messages.about(GROUP_CHAT, answer.id) == ""

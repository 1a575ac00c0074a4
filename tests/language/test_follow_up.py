from datetime import timedelta

from bot.language.follow_up import in_context
from bot.language.question import understand
from bot.language.request import Intent, Request, Want
from criteria.hazards import Hazard, Level
from tests.language.test_kinds import NAMES


async def test_a_town_alone_asks_the_last_question_again(counter):
    await counter.ask("稚内のいまの風速は?")
    assert await counter.ask("じゃあ旭川は?") == await counter.ask("旭川のいまの風速は?")


async def test_the_last_question_is_soon_forgotten(counter):
    unprompted = await counter.ask("旭川は?")
    await counter.ask("稚内の大雪警報の基準は?")
    counter.clock.advance(timedelta(minutes=11))
    assert await counter.ask("旭川は?") == unprompted


def test_a_level_alone_asks_what_is_in_force_unless_it_replies_to_criteria():
    question = understand("警報は?", NAMES)
    (reply,) = in_context(question, Request(Intent.CRITERIA, wants=(Want(Hazard.SNOW, Level.ADVISORY),)))
    assert question.clauses[0].request.intent is Intent.IN_FORCE
    assert (reply.request.intent, reply.request.wants) == (Intent.CRITERIA, (Want(Hazard.SNOW, Level.WARNING),))

"""The kind of a message. The sentences are model-written and model-labelled."""

import pytest

from bot.language.follow_up import in_context
from bot.language.intent.kinds import CHATTER, intent_of_label
from bot.language.intent.model import WEIGHTS
from bot.language.question import understand
from bot.language.request import Intent, Request
from bot.language.times.periods import Anchor, Period
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from criteria.hazards import Hazard
from training.examples import KINDS, digest

NAMES = Gazetteer(bundled.AREAS, bundled.STATIONS).names


def clause(text):
    return understand(text, NAMES).clauses[0]


def test_the_shipped_model_was_trained_on_these_examples():
    assert WEIGHTS.read_text(encoding="utf-8").splitlines()[1] == digest(), "run ./run train"


def test_every_file_of_examples_names_an_intent():
    assert len({intent_of_label(kind) for kind in KINDS if kind != CHATTER}) == len(KINDS) - 3


@pytest.mark.parametrize(
    ("text", "intent"),
    [
        ("いま風何メートル?", Intent.READING),
        ("積雪何センチ?", Intent.READING),
        ("いつ解除されそう?", Intent.UNTIL),
        ("今警報出てる?", Intent.IN_FORCE),
        ("暴風雪警報は何時に出た?", Intent.SINCE),
        ("雷は要らない", Intent.WISH),
        ("風速12m超えたら教えて", Intent.RULE),
        ("津波警報出てる?", Intent.NOT_HELD),
        ("熱中症警戒アラートはまだ出てる?", Intent.NOT_HELD),
    ],
)
def test_a_storm_question_is_not_taken_for_one_about_criteria(text, intent):
    assert clause(text).request.intent is intent


def test_a_figure_in_a_rule_is_no_what_if():
    request = clause("積雪が80センチを超えたら知らせて").request
    assert (request.intent, request.suppositions, request.text) == (Intent.RULE, (), "積雪が80センチを超えたら知らせて")


@pytest.mark.parametrize("text", ["ゆうべの最大風速は?", "この前の警報はいつ出た?", "もうすぐやむかな", "まわりはどう"])
def test_a_word_of_time_or_a_phrase_is_no_town(text):
    assert clause(text).mentions == ()


def test_a_question_about_what_is_coming_looks_ahead():
    assert clause("今夜の見通しは?").request.period == Period(Anchor.WAKING_DAY, 18, 30)


def test_a_question_about_lifting_gets_no_lecture_on_criteria():
    assert understand("警報はいつ解除されそう?", NAMES).outside == ()


def test_a_reply_keeps_the_town_of_the_answer():
    answered = Request(Intent.CRITERIA, NAMES["旭川市"].places)
    (reply,) = in_context(understand("いつまで続く?", NAMES), answered)
    assert reply.request.intent is Intent.UNTIL
    assert [mention.places[0].name for mention in reply.mentions] == ["旭川市"]


@pytest.mark.parametrize(
    "text", ["ちょうしし いまのかぜ", "いまのかぜ ちょうしし", "いまのしゃりちょうのかぜは?", "銚子 いまの風"]
)
def test_a_town_that_is_in_no_table_held_is_still_noticed(text):
    assert [mention.places for mention in clause(text).mentions] == [()]


@pytest.mark.parametrize("text", ["かぜ すこし よわまった?", "こんばんのみとおし", "いつまでつづくの", "積説何センチ"])
def test_plain_kana_and_a_wrong_conversion_are_no_town(text):
    assert clause(text).mentions == ()


@pytest.mark.parametrize("text", ["ふうそく", "宗谷岬 風", "積説", "風速と積雪を教えて", "わっかないゆきなんせんち"])
def test_a_measure_by_itself_asks_for_a_reading(text):
    assert clause(text).request.intent is Intent.READING


@pytest.mark.parametrize(
    ("text", "hazards"),
    [("警報だけにして", []), ("注意報も含めて全部教えて", []), ("雪以外はいらない", [Hazard.SNOW])],
)
def test_a_wish_or_a_level_as_well_wants_only_the_hazards_that_it_names(text, hazards):
    assert [want.hazard for want in clause(text).request.wants] == hazards

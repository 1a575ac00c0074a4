"""Whatever is stored is said back in words that the reader takes again, with the same meaning and no question."""

import shutil
from contextlib import closing
from datetime import time
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bot.features.rules.reading.outcomes import Understood
from bot.features.rules.reading.sentence import read_rule
from bot.features.rules.wording.meaning import said_back, to_copy
from bot.own_rules.meaning import MOST_TEXT_LENGTH, Every, Named, OwnRule
from bot.store import FILE_NAME, Store
from tests.features.rules import stored_rules
from tests.features.rules.stored_rules import HELD, SPELLING, essence, spelling_of

FIXTURES = Path(__file__).parents[2] / "fixtures"


def read(text, spelling=SPELLING):
    outcome = read_rule(text, spelling.vocabulary)
    assert isinstance(outcome, Understood), (text, outcome)
    (rule,) = outcome.rules
    return rule


def comes_back(rule, spelling=SPELLING):
    return essence(read(to_copy(rule, spelling), spelling)) == essence(rule)


@settings(max_examples=150)
@given(stored_rules.rules, st.booleans())
def test_a_rule_comes_back_on_one_line_or_on_several(rule, on_one_line):
    text = to_copy(rule, SPELLING) if on_one_line else f"{rule.name}: {said_back(rule, SPELLING)}"
    assume(len(text) <= MOST_TEXT_LENGTH)
    assert essence(read(text)) == essence(rule), text


@settings(max_examples=150)
@given(stored_rules.conditions)
def test_a_condition_comes_back(test):
    rule = OwnRule(name="基準", text="", test=test)
    assume(len(text := to_copy(rule, SPELLING)) <= MOST_TEXT_LENGTH)
    assert comes_back(rule), text


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        (
            "平日6時に稚内に暴風警報なら自宅待機、10時までに解除なら午後から登校、10時にも出ていたら臨時休業",
            "平日(祝日を除く)、6:00に稚内市に暴風警報か暴風雪警報が出ていたら「自宅待機」。\n"
            "10:00までに解除されたら「午後から登校」、\n10:00にも出ていたら「臨時休業」",
        ),
        (
            "稚内に大雪注意報なら「待機」、稚内に各種警報なら「参集」",
            "稚内市に大雪注意報が出ていたら「待機」、\n稚内市に各種警報が出ていたら「参集」",
        ),
        (
            "稚内で積雪10cmなら「体制①」、30cmなら「体制②」",
            "稚内市の積雪が10cm以上なら「体制1」、\n稚内市の積雪が30cm以上なら「体制2」",
        ),
        ("旭川市の瑞穂で時間雨量30ミリ超", "アメダス瑞穂(旭川市)の1時間雨量が30mmを超えていたら通知"),
    ],
)
def test_it_is_worded_from_the_meaning(typed, said):
    assert said_back(read(f"基準: {typed}"), SPELLING) == said


def test_what_is_done_otherwise_is_not_given_to_the_last_of_several_negations():
    rule = read(
        "出漁: 稚内市に波浪警報が出ていなければ「沿岸」、稚内市に雷注意報が出ていなければ「沖」、それ以外は「休み」"
    )
    assert [rung.outcome for rung in rule.rungs] == ["沿岸", "沖"] and rule.otherwise == "休み"


def test_what_jma_expects_is_not_tied_to_the_first_warning_of_a_list():
    test = read("待機: 稚内市の早期注意情報で大雨が[高]、かつ稚内市に雷注意報か大雪警報").test
    assert (test.kind, [part.kind for part in test.tests]) == ("every", ["foreseen", "either"])


def test_a_rule_that_was_named_and_is_gone_is_written_out():
    gone = Named(name="前の基準", test=HELD[1].test)
    rule = OwnRule(name="本部", text="", test=Every(tests=(gone, HELD[0].test)), times=(time(6),))
    assert essence(read(to_copy(rule, SPELLING)).test) == essence(Every(tests=(gone.test, HELD[0].test)))


def test_a_town_whose_stations_have_changed_since_is_said_as_the_stations_that_are_judged():
    rule = read("風: 稚内市で風速15m以上")
    fewer = rule.test.model_copy(update={"gauges": rule.test.gauges[:2]})
    assert read(to_copy(rule.model_copy(update={"test": fewer}), SPELLING)).test.gauges == fewer.gauges


@pytest.mark.parametrize("folder", sorted(FIXTURES.glob("format-2*")), ids=lambda folder: folder.name)
def test_the_rules_that_release_1_1_stored_come_back(folder, tmp_path):
    shutil.copy(folder / FILE_NAME, tmp_path)
    store = Store(tmp_path)
    with closing(store.database):
        chats = [chat for (chat,) in store.database.query("SELECT DISTINCT chat FROM own_rules")]
        by_chat = [[held.rule for held in store.own_rules.of_chat(chat)] for chat in chats]
    assert any(by_chat)
    for rules in by_chat:
        assert [to_copy(rule, spelling_of(rules)) for rule in rules if not comes_back(rule, spelling_of(rules))] == []

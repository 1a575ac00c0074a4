"""The sentences are model-written, and so is what each is taken to mean."""

import random
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from bot.features.rules.reading.outcomes import Assumed, AssumedReading, Choice, Understood
from bot.features.rules.reading.sentence import read_rule
from bot.features.rules.reading.tokens import plain, tokens_of
from bot.own_rules.meaning import (
    MOST_DEPTH,
    MOST_NAME_LENGTH,
    MOST_OUTCOME_LENGTH,
    MOST_RULES,
    MOST_RUNGS,
    MOST_TESTS,
    MOST_TEXT_LENGTH,
)
from bot.places import bundled
from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from tests.features.rules.reading.notation import vocabulary_of, written

HOME = "稚内市"
TOWNS = (
    Area("0151600", "豊富町", "とよとみちょう", "011000", "宗谷地方", (45.0, 141.6, 45.3, 142.0)),
    Area("0151100", "猿払村", "さるふつむら", "011000", "宗谷地方"),
    Area("1320600", "府中市", "ふちゅうし", "130000", "東京都"),
    Area("3420800", "府中市", "ふちゅうし", "340000", "広島県"),
)
LINES = Path(__file__).with_name("sentences.tsv").read_text(encoding="utf-8").splitlines()
SENTENCES = [line.split("\t") for line in LINES if not line.startswith("#")]


@cache
def gazetteer():
    return Gazetteer((*bundled.AREAS, *TOWNS), bundled.STATIONS)


def chat(*texts, towns=(HOME,)):
    rules = []
    for text in texts:
        rules += read_rule(text, vocabulary_of(gazetteer(), *towns, rules=rules)).rules
    return vocabulary_of(gazetteer(), *towns, rules=rules)


@cache
def usual():
    return chat("林野火災注意報: 前3日の雨が1ミリ以下かつ前30日の雨が30ミリ以下")


def outcomes(text, vocabulary):
    """With what each option leads to."""
    outcome = read_rule(text, vocabulary)
    if not isinstance(outcome, Choice):
        return written(outcome, HOME)
    return f"{written(outcome)} {{{' OR '.join(outcomes(option.text, vocabulary) for option in outcome.options)}}}"


def names(text, vocabulary):
    return [rule.name for rule in read_rule(text, vocabulary).rules]


@pytest.mark.parametrize(("text", "meaning"), SENTENCES)
def test_a_sentence_is_read_as_it_is_meant(text, meaning):
    assert outcomes(text, usual()) == meaning


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("休校：６時に暴風警報", ["休校"]),
        ("休校 6時に暴風警報", ["休校"]),
        ("【休校】6:30に暴風警報", ["休校"]),
        ("配備1:6時に暴風警報", ["配備1"]),
        ("=SUM(1)\x00: 暴風警報", ["=SUM(1)"]),
        ("暴風警報が出たら自宅待機", ["自宅待機"]),
        ("警報が出たら教えて", ["警報"]),
        ("暴風警報が10時までに解除なら登校", ["登校"]),
        ("暴風警報が7時までに解除なら通常、9時までなら10時登校", ["登校判断"]),
        ("除雪: 積雪10cmで1次、30cmで2次", ["除雪"]),
        ("レベル3で第1配備、レベル4で第2配備", ["配備"]),
        ("風速10mで注意、20mで撤収", ["風速の対応"]),
        ("冬: 積雪10cmで除雪、気温0度以下で散布", ["冬 除雪", "冬 散布"]),
    ],
)
def test_a_rule_has_the_name_that_was_given_or_one_from_its_words(text, expected):
    assert names(text, usual()) == expected


def test_a_name_that_is_made_replaces_no_other_rule():
    vocabulary = chat("暴風警報で休校")
    assert names("大雪警報で休校", vocabulary) == ["休校(2)"]
    assert names("暴風警報で休校", vocabulary) == ["休校"]


def test_only_what_the_rule_said_back_does_not_show_is_an_assumption():
    assert set(read_rule("平日に暴風警報か降雪10cmで待機", usual()).assumptions) == {
        AssumedReading(Assumed.RESET),
    }
    assert read_rule("休校: 稚内市に大雪特別警報", usual()).assumptions == ()


@pytest.mark.parametrize(
    ("text", "assumption"),
    [
        ("船の都合あるから風速10m超えたら一声かけて", AssumedReading(Assumed.ASIDE, "船の都合あるから")),
        ("登校日の6時に暴風警報", AssumedReading(Assumed.SCHOOL_DAYS, "登校日")),
        ("暴風警報で休校、大雪警報で自宅待機", AssumedReading(Assumed.ORDER, taken="休校")),
    ],
)
def test_what_a_shape_or_a_calendar_takes_for_granted_is_said(text, assumption):
    assert assumption in read_rule(text, usual()).assumptions


def test_an_outcome_keeps_its_letters_through_a_question():
    question = read_rule("大雨警報が出たら第１配備（三十分以内）", usual())
    assert {read_rule(option.text, usual()).rules[0].outcome for option in question.options} == {
        "第１配備（三十分以内）"
    }


def test_the_limits_hold_for_outcomes_and_for_every_rung():
    def ladder(count):
        return "、".join(f"風速{number + 1}mで{number + 1}次" for number in range(count))

    assert len(read_rule(ladder(MOST_RUNGS), usual()).rules[0].rungs) == MOST_RUNGS
    assert outcomes(ladder(MOST_RUNGS + 1), usual()) == "no TOO_MANY_RUNGS[]"
    longest = "あ" * MOST_OUTCOME_LENGTH
    assert read_rule(f"暴風警報なら「{longest}」", usual()).rules[0].outcome == longest
    assert outcomes(f"暴風警報なら「{longest}あ」", usual()) == f"no OUTCOME_TOO_LONG[{longest}あ]"
    many = "か".join(f"風速{number + 1}m" for number in range(MOST_TESTS + 1))
    assert outcomes(f"雷注意報で1次、{many}で2次", usual()) == "no TOO_MANY_TESTS[]"


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        ("警報(波浪を除く)", [(Assumed.LEFT_OUT, "波浪")]),
        ("暴風警報(暴風雪を除く)", []),
        (
            "天塩川に氾濫警戒情報",
            [(Assumed.UNSEEN_RIVER, "天塩川"), (Assumed.RENAMED, "氾濫警戒情報", "レベル3氾濫警報")],
        ),
        ("声問川にレベル3氾濫警報", []),
        ("宗谷海峡に波浪警報", [(Assumed.UNSEEN_ZONE, "宗谷海峡")]),
        ("山地に大雪警報", []),
        ("気温がおおむね0度以下", [(Assumed.ROUGHLY, "おおむね")]),
        ("日雨量50mm以上", [(Assumed.DAILY_START, "日雨量", "0:00")]),
        ("21時からの降雪が10cm以上", []),
        ("除雪後の降雪が10cm以上", [(Assumed.MANUAL_START, "除雪後の降雪")]),
    ],
)
def test_a_condition_has_a_note_only_where_something_is_assumed(text, assumed):
    vocabulary = replace(usual(), knows_river=lambda name, _: name == "声問川")
    found = list(read_rule(f"基準: 稚内市で{text}", vocabulary).assumptions)
    assert found == [AssumedReading(*own) for own in assumed]


def test_a_town_without_a_gauge_is_never_dropped_in_silence():
    vocabulary = chat(towns=(HOME, "猿払村"))
    assert AssumedReading(Assumed.NO_GAUGE, "猿払村") in read_rule("風速10m以上", vocabulary).assumptions
    assert outcomes("稚内市か猿払村で風速10m以上", vocabulary) == "lacks GAUGE[猿払村]"
    assert outcomes("宗谷岬の積雪10cm以上", vocabulary) == "lacks GAUGE[宗谷岬]"


def test_a_chat_without_towns_must_name_one():
    assert outcomes("暴風警報", chat(towns=())) == "lacks PLACE[]"
    assert outcomes("県内に暴風警報", chat(towns=(HOME, "湖西市"))) == "lacks PLACE[県内]"


def test_a_rule_may_rest_on_another_but_not_on_itself_or_one_with_times():
    vocabulary = chat(
        "待機: 1月から3月に大雪注意報", "参集: 待機の条件で風速10m以上", "休校: 6時に暴風警報", "雷注意報"
    )
    assert outcomes("本部: 参集かつ波浪警報", vocabulary) == "(参集=(待機=(snow:2 & season) & wind>=10) & wave:3)"
    assert outcomes("待機: 参集の条件で波浪警報", vocabulary) == "no CYCLE[待機]"
    assert outcomes("本部: 休校の条件で波浪警報", vocabulary) == "no TIMED_RULE[休校]"
    assert outcomes("本部: 雷注意報", vocabulary) == "thunder:2"


def test_each_limit_can_be_reached_and_not_passed():
    def nested(depth):
        return "".join(f"風速{n}m以上{'かつ' if n % 2 else 'か'}(" for n in range(depth)) + "雷注意報" + ")" * depth

    full = chat(*(f"基準{n}: 雷注意報" for n in range(MOST_RULES)))
    for text_of, most, why in [
        (lambda n: "あ" * n + ": 雷注意報", MOST_NAME_LENGTH, "NAME_TOO_LONG"),
        (lambda n: "雷注意報".ljust(n, "!"), MOST_TEXT_LENGTH, "TEXT_TOO_LONG"),
        (lambda n: "か".join(f"風速{number + 1}m" for number in range(n)), MOST_TESTS, "TOO_MANY_TESTS"),
        (nested, MOST_DEPTH, "TOO_DEEP"),
    ]:
        assert isinstance(read_rule(text_of(most), usual()), Understood)
        assert outcomes(text_of(most + 1), usual()) == f"no {why}[]"
    assert names("基準0: 霜注意報", full) == ["基準0"]
    assert outcomes("ほか: 霜注意報", full) == "no TOO_MANY_RULES[]"


@pytest.mark.parametrize("word", ["ぬぺ", "ない", "そう", "水位"])
def test_a_word_that_cannot_be_judged_stops_the_rule_wherever_it_stands(word):
    text = "平日の6時に豊富町で暴風警報か大雪警報が出ていて、風速10m以上"
    assert isinstance(read_rule(text, usual()), Understood)
    for token in tokens_of(text, usual()):
        for at in (token.start, token.end):
            assert outcomes(text[:at] + word + text[at:], usual()).startswith(("no ", "lacks ")), at


def test_any_jumble_of_words_gets_an_answer_and_the_questions_end():
    chance = random.Random(1)
    cut = [[token.text for token in tokens_of(plain(text), usual())] for text, _ in SENTENCES]
    for _ in range(300):
        one, other = chance.choice(cut), chance.choice(cut)
        outcome = read_rule(
            "".join(one[: chance.randint(0, len(one))] + other[chance.randrange(len(other)) :]), usual()
        )
        for _ in range(8):
            if isinstance(outcome, Choice):
                outcome = read_rule(chance.choice(outcome.options).text, usual())
        assert not isinstance(outcome, Choice)


def test_a_long_run_of_words_with_two_readings_gets_an_answer():
    assert outcomes("早期注意情報" + "風雪" * 100 + "ぬぺ", usual()).startswith(("no ", "lacks "))


def test_what_is_left_out_is_still_noted_after_a_question():
    asked = read_rule("畑が心配なので、大雨警報が出たら教えて。急ぎません。", usual())
    made = read_rule(asked.options[0].text, usual()).assumptions
    assert {own.words for own in made if own.what is Assumed.ASIDE} == {"畑が心配なので", "急ぎません"}


def test_an_outcome_that_is_shortened_says_so():
    long = "暴風警報が出たら全職員は直ちに所定の場所に参集し、あらかじめ定められた分担に従って応急対策活動に従事する"
    assert AssumedReading(Assumed.SHORTENED) in read_rule(long, usual()).assumptions


def test_a_courtesy_is_no_part_of_a_name():
    assert names("すみません、配達があるので、警報が出たら教えてもらえますか。", usual()) == ["警報"]

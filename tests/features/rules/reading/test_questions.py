import pytest

from bot.features.rules.reading.mentions import rules_mentioned
from bot.features.rules.reading.questions import rules_asked_about
from bot.own_rules.meaning import Rung
from criteria.quantities import Quantity
from tests.own_rules.builders import own_rule, reached, warned

RULES = [own_rule(None, name) for name in ("休校", "休校(午後)", "除雪", "大雪警報", "稚内")]
GALE = warned("0121400")
WITH_OUTCOMES = [
    own_rule(GALE, "登校判断", outcome="自宅待機", otherwise="通常登校"),
    own_rule(GALE, "非常配備", outcome="第1配備", higher=(Rung(test=GALE, outcome="第2配備"),)),
    own_rule(GALE, "大雪警戒", outcome="除雪出動"),
    own_rule(reached("11001", Quantity.WIND, 10, "宗谷岬"), "宗谷岬の風", outcome="出漁停止"),
]


def asked(text, *, addressed, rules=RULES):
    return rules_asked_about(rules_mentioned(text, rules, [{"稚内"}]), addressed=addressed)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("休校の基準に該当してる?", ["休校"]),
        ("いま除雪の基準に達していますか", ["除雪"]),
        ("休校(午後)の条件は満たしてる?", ["休校(午後)"]),
        ("今日は休校と除雪に該当する?", ["休校", "除雪"]),
        ("除雪基準どうなってる?", ["除雪"]),
        ("大雪警報に該当してる?", ["大雪警報"]),
        ("独自基準はどうなってる?", []),
    ],
)
def test_a_plain_question_about_a_rule_is_answered_even_if_overheard(text, names):
    assert asked(text, addressed=False) == names


@pytest.mark.parametrize("text", ["今日休校?", "休校になる?", "休校はどう?", "休校"])
def test_a_loose_one_is_answered_only_if_put_to_kijun(text):
    assert (asked(text, addressed=True), asked(text, addressed=False)) == (["休校"], None)


@pytest.mark.parametrize(
    "text",
    [
        "大雪警報の基準は?",
        "大雪警報の基準に達してる?",
        "稚内はどう?",
        "休校の連絡お願いします",
        "除雪: 積雪10cmで",
    ],
)
def test_other_messages_are_left_alone(text):
    assert asked(text, addressed=True) is None


def test_a_statement_between_people_is_no_question():
    assert asked("休校の基準に該当しました", addressed=False) is None


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("いま何配備?", "非常配備"),
        ("いまの体制は?", "非常配備"),
        ("今の配備体制を教えて", "非常配備"),
        ("第2配備になった?", "非常配備"),
        ("今日は休校?", "登校判断"),
        ("自宅待機になる?", "登校判断"),
        ("暴風雪だけど今日学校ある?", "登校判断"),
        ("登校判断はいつ再開?", "登校判断"),
        ("除雪出したほうがいい?", "大雪警戒"),
        ("今日出漁できますか", "宗谷岬の風"),
    ],
)
def test_an_outcome_or_a_distinctive_part_means_its_rule(text, name):
    assert asked(text, addressed=True, rules=WITH_OUTCOMES) == [name]
    assert asked(text, addressed=True, rules=[]) is None


@pytest.mark.parametrize(
    "text",
    [
        "除雪お疲れさま",
        "大雪は?",
        "大雪警報は出てる?",
        "宗谷岬は?",
        "宗谷岬の風速は?",
        "学校のあたり雨降ってる?",
        "暴風警報が出たら自宅待機と教えてくれる?",
        "昨日は休校だった?",
    ],
)
def test_the_weather_and_small_talk_are_not_taken_for_a_part_of_a_rule(text):
    assert asked(text, addressed=True, rules=WITH_OUTCOMES) is None

import pytest

from bot.features.rules.reading.questions import rules_asked_about

RULES = ("休校", "休校(午後)", "除雪", "大雪警報", "稚内")


def asked(text, *, addressed):
    return rules_asked_about(text, RULES, {"稚内"}, addressed=addressed)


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

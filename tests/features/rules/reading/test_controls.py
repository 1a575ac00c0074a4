"""Wishes to pause, resume, delete or restart a rule, written on Monday 2026-12-21 at 4:00."""

import pytest

from bot.features.rules.reading.controls import Control, control_in
from bot.features.rules.reading.mentions import rules_mentioned
from bot.features.rules.reading.pause_times import pause_in
from tests.own_rules.builders import own_rule, warned
from tests.world import START

GALE = warned("0121400")
RULES = [
    own_rule(GALE, "登校判断", outcome="授業中止"),
    *(own_rule(GALE, name) for name in ("除雪", "大雪", "6時の巡回")),
]


def read(text, *, addressed=True):
    return control_in(rules_mentioned(text, RULES, []), text, addressed=addressed)


@pytest.mark.parametrize(
    ("text", "control"),
    [
        ("登校判断を12/20から1/7まで止めて", Control.PAUSE),
        ("登校判断、12月26日〜1月7日はお休み", Control.PAUSE),
        ("除雪の通知うるさい", Control.PAUSE),
        ("大雪のルールを止めて", Control.PAUSE),
        ("独自基準の通知を止めてもらえますか?", Control.PAUSE),
        ("冬休みなので休校ルールは1/8から再開", Control.RESUME),
        ("登校判断の休止を解除して", Control.RESUME),
        ("除雪のルールを削除して", Control.DELETE),
        ("除雪した", Control.RESTART),
        ("除雪完了、リセットして", Control.RESTART),
    ],
)
def test_a_wish_about_a_rule_is_read_even_if_overheard(text, control):
    assert (read(text), read(text, addressed=False)) == (control, control)


@pytest.mark.parametrize(
    "text",
    [
        "通知止めて",
        "大雪の通知止めて",
        "除雪以外の通知を止めて",
        "登校判断は止めないで",
        "登校判断は止めてある?",
        "授業中止になる?",
        "除雪した?",
        "除雪していない",
        "前回のリセットからの降雪が10cm以上なら除雪と教えて",
        "暴風警報で除雪中止と知らせて",
        "積雪が10cmを超えたら除雪、作業は中止と教えて",
    ],
)
def test_other_messages_are_no_such_wish(text):
    assert read(text) is None


@pytest.mark.parametrize(
    "text", ["除雪止めて", "除雪を再開します", "学校のルールやめよう", "除雪お疲れさま", "リセットして"]
)
def test_a_groups_own_talk_is_left_alone(text):
    assert read(text, addressed=False) is None


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("登校判断を1月7日まで止めて", "- 27/01/08 00:00"),
        ("登校判断を1月7日(木)まで止めて", "- 27/01/08 00:00"),
        ("休校ルールは1/8から再開", "- 27/01/08 00:00"),
        ("除雪の通知、来週の月曜まで休止", "- 26/12/29 00:00"),
        ("除雪を金曜まで止めて", "- 26/12/26 00:00"),
        ("除雪を今週いっぱい止めて", "- 26/12/28 00:00"),
        ("除雪は来週から再開", "- 26/12/28 00:00"),
        ("除雪は週明けに再開", "- 26/12/28 00:00"),
        ("除雪を年内止めて", "- 27/01/01 00:00"),
        ("除雪を来月末まで止めて", "- 27/02/01 00:00"),
        ("除雪を来月10日まで止めて", "- 27/01/11 00:00"),
        ("除雪を3日止めて", "- 26/12/24 00:00"),
        ("除雪を3時間止めて", "- 26/12/21 07:00"),
        ("6時の巡回を明日の朝8時半まで止めて", "- 26/12/22 08:30"),
        ("登校判断を12/20から1/7まで止めて", "- 27/01/08 00:00"),
        ("登校判断を12/25〜1/7止めて", "26/12/25 00:00 - 27/01/08 00:00"),
        ("登校判断を12/25から止めて1/8に再開", "26/12/25 00:00 - 27/01/08 00:00"),
        ("登校判断は明日だけ止めて", "26/12/22 00:00 - 26/12/23 00:00"),
        ("登校判断は来週止めて", "26/12/28 00:00 - 27/01/04 00:00"),
        ("除雪は4月から11月まで休止", "27/04/01 00:00 - 27/12/01 00:00"),
        ("除雪を明日から止めて", "26/12/22 00:00 -"),
        ("学校は1/8からなので、それまで登校判断を止めて", "- 27/01/08 00:00"),
        ("登校判断、年末年始は止めて", "26/12/29 00:00 - 27/01/04 00:00"),
        ("除雪を冬休みの間止めて", "-"),
        ("除雪を2/30まで止めて", None),
        ("除雪を2029年1月1日まで止めて", None),
    ],
)
def test_a_pause_runs_from_when_to_when(text, period):
    asked = pause_in(rules_mentioned(text, RULES, []).masked, START)
    written = " - ".join(f"{moment:%y/%m/%d %H:%M}" if moment else "" for moment in asked[:2]).strip()
    assert (None if asked.is_impossible else written) == period

"""What several untold events of one rule come to."""

import pytest

from bot.delivery.rule_news import rule_news
from bot.own_rules.findings import Finding, Occasion, RuleEvent
from criteria.truth import Truth
from tests.world import MINUTE, START

NO, UNKNOWN, YES = Truth.NOT_MET, Truth.UNKNOWN, Truth.MET
CHANGED, TIMED, CLOSED = Occasion.CHANGED, Occasion.AT_ITS_TIME, Occasion.WINDOW_CLOSED


def event(occasion, before, truth, minute=0, name="休校", **more):
    finding = Finding(truth=truth, at=START + minute * MINUTE)
    return RuleEvent(name=name, occasion=occasion, before=before, finding=finding, **more)


@pytest.mark.parametrize(
    ("events", "loud", "missed_minutes"),
    [
        ([event(CHANGED, YES, UNKNOWN)], False, []),
        ([event(CHANGED, NO, YES), event(CHANGED, YES, NO, 1)], False, [0]),
        ([event(CHANGED, NO, YES), event(CHANGED, YES, UNKNOWN, 1)], True, [0]),
        ([event(CHANGED, YES, NO), event(CHANGED, NO, YES, 1)], True, []),
        ([event(TIMED, None, YES), event(TIMED, None, NO, 1)], False, [0]),
        ([event(CHANGED, YES, NO, is_go_ahead=True)], True, []),
        ([event(CHANGED, YES, UNKNOWN, is_go_ahead=True)], True, []),
        ([event(CHANGED, UNKNOWN, NO, is_go_ahead=True)], True, []),
        ([event(CHANGED, NO, UNKNOWN, is_go_ahead=True)], False, []),
        ([event(CHANGED, NO, YES, is_go_ahead=True), event(CHANGED, YES, NO, 1, is_go_ahead=True)], False, [0]),
        ([event(CLOSED, YES, YES)], False, []),
        ([event(CHANGED, NO, YES), event(CLOSED, YES, YES, 1)], True, []),
        ([event(CHANGED, NO, YES), event(CLOSED, YES, YES, 1), event(CLOSED, NO, NO, 2)], False, [0]),
        ([event(TIMED, YES, NO, corrects=True)], True, []),
        ([event(TIMED, UNKNOWN, NO, corrects=True)], False, []),
        ([event(TIMED, None, YES), event(TIMED, YES, NO, corrects=True)], True, []),
    ],
)
def test_one_rule_is_one_piece_of_news(events, loud, missed_minutes):
    (news,) = rule_news(events, START)
    assert news.event == events[-1]
    assert (news.loud, [(missed.at - START) // MINUTE for missed in news.missed]) == (loud, missed_minutes)


def test_what_rings_is_read_first_and_a_daily_report_last():
    events = [
        event(Occasion.DAILY_REPORT, None, NO, name="report"),
        event(CHANGED, YES, NO, name="fall"),
        event(TIMED, None, NO, name="no"),
        event(TIMED, None, UNKNOWN, name="unknown"),
        event(CHANGED, NO, YES, name="met"),
    ]
    assert [item.event.name for item in rule_news(events, START)] == ["met", "unknown", "no", "fall", "report"]

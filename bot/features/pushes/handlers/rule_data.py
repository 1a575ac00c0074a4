"""A rule's news as data. docs/webhook.schema.json is a promise to towns' own systems: add to it, and change nothing."""

from bot.delivery.message import Datum, timestamp
from bot.delivery.rule_news import RuleNews
from bot.features.pushes.handlers.forms import TRUTHS
from bot.own_rules.findings import Evidence, FigureFound, Lifting, NoWarning, Occasion, OutOfSeason, WarningFound


def rule_data(news: RuleNews) -> Datum:
    event = news.event
    is_verdict = event.occasion is not Occasion.DAILY_REPORT
    return {
        "kind": "rule",
        "time": timestamp(event.finding.at),
        "loud": news.loud,
        "name": event.name,
        "occasion": Occasion.CHANGED if event.occasion is Occasion.LIFTING else event.occasion,
        "truth": TRUTHS[news.truth if is_verdict else None],
        "truth_before": TRUTHS[news.before if is_verdict else None],
        "outcome": event.finding.outcome or None,
        "outcome_before": news.outcome_before or None,
        "outcome_may_be": event.finding.may_be or None,
        "next_check": event.next_check.isoformat("minutes") if event.next_check else None,
        "delayed": news.delayed,
        "corrects": event.corrects,
        "missed": [timestamp(finding.at) for finding in news.missed],
        "evidence": [_evidence(found) for found in event.finding.evidence],
        "more_evidence": event.finding.more,
        **({"lifting": _lifting(event.finding.lifting)} if event.finding.lifting else {}),
    }


def _lifting(lifting: Lifting) -> Datum:
    return {
        "state": lifting.state,
        "time": timestamp(lifting.at) if lifting.at else None,
        "exact": lifting.exact,
        "lifted": [{"place": warning.town, "name": warning.name} for warning in lifting.warnings],
    }


def _evidence(found: Evidence) -> Datum:
    match found:
        case WarningFound():
            return {"kind": "warning", "place": found.town, "name": found.name, "since": timestamp(found.since)}
        case NoWarning():
            return {"kind": "no_warning", "place": found.place, "confirmed": found.confirmed}
        case FigureFound():
            return {
                "kind": "reading",
                "station": found.station,
                "quantity": found.what,
                "value": found.value,
                "unit": found.what.unit,
                "time": timestamp(found.at) if found.at else None,
                "at_least": found.at_least,
                "at_most": found.at_most,
                "comparison": found.comparison,
                "limit": found.limit,
                "truth": TRUTHS[found.truth],
            }
        case OutOfSeason():
            return {"kind": "out_of_season"}

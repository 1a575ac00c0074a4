"""A rule's news as data. docs/webhook.schema.json is a promise to towns' own systems: add to it, and change nothing."""

from bot.delivery.message import Datum, timestamp
from bot.delivery.rule_news import RuleNews
from bot.features.pushes.handlers.forms import TRUTHS
from bot.feeds.early_warning.values import Likelihood
from bot.own_rules.findings import (
    CountFound,
    EarlierFound,
    Evidence,
    ExpectationFound,
    FigureFound,
    LastedFound,
    Lifting,
    NoWarning,
    Occasion,
    OutOfSeason,
    WarningFound,
)
from bot.own_rules.meaning import Foresight
from bot.watch.status import NewsKind
from criteria.hazards import Level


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
            return {
                "kind": "warning",
                "place": found.town,
                "name": found.name,
                "since": timestamp(found.since),
                **({"zone": found.zone} if found.zone else {}),
            }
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
                **({"since": timestamp(found.began)} if found.start and found.began else {}),
                **({"direction": found.direction, "directions": list(found.directions)} if found.directions else {}),
            }
        case ExpectationFound():
            return _expectation(found)
        case CountFound():
            return {
                "kind": "count",
                "met": found.met,
                "unknown": found.unknown,
                "of": found.among,
                "needed": found.needed,
            }
        case LastedFound():
            return {
                "kind": "lasted",
                "minutes": found.minutes,
                "truth": TRUTHS[found.truth],
                "since": timestamp(found.since) if found.since else None,
                "evidence": [_evidence(inner) for inner in found.evidence],
            }
        case EarlierFound():
            return {
                "kind": "as_at",
                "time": timestamp(found.at),
                "evidence": [_evidence(inner) for inner in found.evidence],
            }
        case OutOfSeason():
            return {"kind": "out_of_season"}


def _expectation(found: ExpectationFound) -> Datum:
    is_outlook = found.by is Foresight.OUTLOOK
    return {
        "kind": "expectation",
        "place": found.place,
        "source": NewsKind.OUTLOOK if is_outlook else NewsKind.EARLY_WARNING,
        "truth": TRUTHS[found.truth],
        "hazards": list(found.hazards),
        "level": found.level if is_outlook else Level.WARNING,
        "chance": None if is_outlook else Likelihood.HIGH if found.level >= Level.WARNING else Likelihood.MEDIUM,
        "hours": [{"start": timestamp(start), "end": timestamp(end)} for start, end in found.hours],
        "issued": timestamp(found.issued) if found.issued else None,
    }

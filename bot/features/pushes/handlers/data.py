"""A push as data. docs/webhook.schema.json is a promise to towns' own systems: add to it, and change nothing."""

from collections.abc import Sequence

from bot.chats import Chat
from bot.delivery.basis import PushBasis, id_of_event
from bot.delivery.message import Datum, timestamp
from bot.delivery.news import News
from bot.delivery.rule_news import RuleNews
from bot.facts.records import Records
from bot.own_rules.findings import Evidence, FigureFound, Lifting, NoWarning, Occasion, OutOfSeason, WarningFound
from bot.store.chats import Told
from bot.store.own_rules.events import LoggedEvent
from bot.watch.status import Bulletin, EarlyWarning, Expected, Issued, Observed, Outage
from bot.wording.phrases import issuance_name
from criteria.evaluation import Check, Truth
from criteria.hazards import Level, warning_name

_TRUTHS = {Truth.MET: "met", Truth.NOT_MET: "not_met", Truth.UNKNOWN: "unknown", None: None}


def changes_of(
    records: Records, chat: Chat, grounds: Sequence[PushBasis], of_rules: Sequence[tuple[RuleNews, LoggedEvent]]
) -> list[Datum]:
    weather = [change for each in grounds for change in _of_area(records, each)]
    return weather + [{"id": id_of_event(chat, logged), **_rule(news)} for news, logged in of_rules]


def _of_area(records: Records, grounds: PushBasis) -> list[Datum]:
    briefing = grounds.briefing
    town = records.town(records.catalogue.gazetteer.area(briefing.subscription.area))
    changes = [{"id": grounds.id_of_news(news), **_news(news)} for news in briefing.news]
    if briefing.greeting:
        start = {"kind": "started", "time": timestamp(briefing.subscription.since), "loud": False}
        changes.append({"id": grounds.id_of_start(confirmed=town.sure), **start, "confirmed": town.sure})
        changes += [
            {"id": grounds.id_of_standing(status), **_news(News(status, Told(Level.NONE))), "level_before": None}
            for status in grounds.in_force
        ]
    return [{**change, "area": {"code": town.area.code, "name": town.title}} for change in changes]


def _news(news: News) -> Datum:
    status = news.status
    common = {"kind": status.kind.value, "time": timestamp(status.at), "loud": news.loud}
    match status:
        case Issued():
            return common | _levels(news) | _issued(news, status)
        case Observed():
            return common | _levels(news) | _observed(news, status)
        case Expected():
            span = {"start": timestamp(status.start), "end": timestamp(status.end)}
            return common | _levels(news) | {"name": warning_name(status.hazard, _named_level(news)), **span}
        case Bulletin():
            what = {"hazard": status.hazard, "name": status.title, "phenomenon": status.phenomenon}
            return common | what | {"text": status.text, "cancelled": status.cancelled}
        case EarlyWarning():
            chances = [
                {
                    "start": timestamp(each.start),
                    "end": timestamp(each.end),
                    "chance": "high" if each.high else "medium",
                }
                for each in status.chances
            ]
            return common | {"hazard": status.hazard, "chances": chances}
        case Outage():
            since = timestamp(status.since)
            return common | {"ended": not status.level, "since": since, "rivers_only": status.rivers_only}


def _levels(news: News) -> Datum:
    peak = {"level": news.peak.level, "time": timestamp(news.peak.at)} if news.peak else None
    return {"hazard": news.status.hazard, "level": news.status.level, "level_before": news.before.level, "peak": peak}


def _named_level(news: News) -> Level:
    """What has ended goes by the name that it had."""
    return news.status.level or news.before.level or news.highest


def _issued(news: News, status: Issued) -> Datum:
    issuance = status.issuance
    return {
        "name": issuance_name(issuance),
        "code": issuance.code,
        "river": issuance.river or None,
        "zones": [{"name": zone, "level": level} for zone, level in issuance.zones if status.level],
        "cancelled": status.cancelled,
        "replaces": news.replaces,
    }


def _observed(news: News, status: Observed) -> Datum:
    return {
        "name": warning_name(status.hazard, _named_level(news)),
        **_station(status),
        "silent": status.silent,
        "other_stations": [_station(each) for each in news.also],
    }


def _station(status: Observed) -> Datum:
    return {"station": status.station, "readings": [_reading(check) for check in status.checks]}


def _reading(check: Check) -> Datum:
    measured = check.measured
    return {
        "quantity": check.quantity.value,
        "value": measured.value if measured else None,
        "unit": check.quantity.unit,
        "time": timestamp(measured.at) if measured else None,
        "at_least": bool(measured and measured.maybe_higher),
        "at_most": bool(measured and measured.maybe_lower),
        "comparison": check.comparison,
        "limit": check.limit,
        "truth": _TRUTHS[check.truth],
    }


def _rule(news: RuleNews) -> Datum:
    event = news.event
    is_verdict = event.occasion is not Occasion.DAILY_REPORT
    return {
        "kind": "rule",
        "time": timestamp(event.finding.at),
        "loud": news.loud,
        "name": event.name,
        "occasion": Occasion.CHANGED if event.occasion is Occasion.LIFTING else event.occasion,
        "truth": _TRUTHS[news.truth if is_verdict else None],
        "truth_before": _TRUTHS[news.before if is_verdict else None],
        "delayed": news.delayed,
        "corrects": event.corrects,
        "missed": [timestamp(each.at) for each in news.missed],
        "evidence": [_evidence(each) for each in event.finding.evidence],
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
                "truth": _TRUTHS[found.truth],
            }
        case OutOfSeason():
            return {"kind": "out_of_season"}

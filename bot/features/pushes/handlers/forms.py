"""The forms of the kinds of news about the weather.

docs/webhook.schema.json is a promise to towns' own systems: add to their data, and change nothing.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import datetime

from bot.delivery.message import Datum, timestamp
from bot.delivery.news import Movement, News
from bot.facts.alarms import still_ahead
from bot.facts.history import PastChange
from bot.facts.news_form import FEW_TOWNS, Event, NewsForm, TownNews
from bot.facts.rainfall import latest_rainfall
from bot.facts.records import Records
from bot.features.pushes.wording import bulletins, early_warnings, issued, observed, outage, outlook
from bot.feeds.amedas.values import Observed
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.comparing import lasting
from bot.feeds.outlook.held import held_outlook
from bot.feeds.outlook.values import Expected
from bot.preferences import Preferences
from bot.watch.status import Bulletin, Issued, NewsKind, Outage
from bot.wording.alarms import bulletin_line, early_change
from bot.wording.past_changes import issued_line
from bot.wording.phrases import LABELS, issuance_name
from criteria.hazards import Hazard, Level, warning_name
from criteria.truth import Truth
from criteria.verdicts import Check

TRUTHS = {Truth.MET: "met", Truth.NOT_MET: "not_met", Truth.UNKNOWN: "unknown", None: None}

_RAIN_HAZARDS = (Hazard.RAIN, Hazard.LANDSLIDE)


class IssuedForm(NewsForm[Issued]):
    kind = NewsKind.ISSUED
    is_issued = True

    def heading(self, item: TownNews[Issued]) -> Hashable:
        status, issuance = item.status, item.status.issuance
        code = issuance.code if issuance.river or issuance.hazard is None else ""
        warning = issuance.hazard, issuance.river, code
        return warning, status.level, status.cancelled, _what_was_left(item.news), item.news.rings_for_peak

    def explained(self, records: Records, item: TownNews[Issued], chosen: Preferences) -> TownNews[Issued]:
        status, area = item.status, item.town.area
        if status.hazard is None:
            return item
        held = held_outlook(records.store, area.code)
        return replace(
            item,
            lasting=lasting(held, status.hazard, status.level, records.clock.now()) if held else None,
            rainfall=latest_rainfall(records, area, chosen) if status.hazard in _RAIN_HAZARDS else None,
        )

    def section(self, events: Sequence[Event[Issued]], now: datetime) -> str:
        return issued.section(events, now)

    def history_line(self, past: PastChange[Issued]) -> str:
        return issued_line(past) + LABELS[NewsKind.ISSUED]

    def data(self, news: News[Issued]) -> Datum:
        status, issuance = news.status, news.status.issuance
        return _levels(news) | {
            "name": issuance_name(issuance),
            "code": issuance.code,
            "river": issuance.river or None,
            "zones": [{"name": zone, "level": level} for zone, level in issuance.zones if status.level],
            "cancelled": status.cancelled,
            "replaces": news.replaces,
        }


class ObservedForm(NewsForm[Observed]):
    kind = NewsKind.OBSERVED

    def heading(self, item: TownNews[Observed]) -> Hashable:
        return item.status.hazard.kin, item.status.station, item.status.at

    def section(self, events: Sequence[Event[Observed]], now: datetime) -> str:
        return observed.section(events, now)

    def history_line(self, past: PastChange[Observed]) -> str:
        return observed.history_line(past.change.status, past.change.reason) + LABELS[NewsKind.OBSERVED]

    def data(self, news: News[Observed]) -> Datum:
        return _levels(news) | {
            "name": warning_name(news.status.hazard, _named_level(news)),
            **_station(news.status),
            "silent": news.status.silent,
            "other_stations": [_station(status) for status in news.also],
        }


class ExpectedForm(NewsForm[Expected]):
    kind = NewsKind.OUTLOOK

    def heading(self, item: TownNews[Expected]) -> Hashable:
        return item.status.hazard, item.status.with_snow, item.status.level, _what_was_left(item.news)

    def section(self, events: Sequence[Event[Expected]], now: datetime) -> str:
        return outlook.section(events, now)

    def history_line(self, past: PastChange[Expected]) -> str:
        return outlook.history_line(past.change.status) + LABELS[NewsKind.OUTLOOK]

    def data(self, news: News[Expected]) -> Datum:
        status = news.status
        span = {"start": timestamp(status.start), "end": timestamp(status.end)}
        return _levels(news) | {"name": warning_name(status.hazard, _named_level(news)), **span}


class BulletinForm(NewsForm[Bulletin]):
    kind = NewsKind.BULLETIN
    is_issued = True
    most_towns_named = FEW_TOWNS

    def heading(self, item: TownNews[Bulletin]) -> Hashable:
        return item.status.phenomenon, item.status.office, item.status.text

    def section(self, events: Sequence[Event[Bulletin]], now: datetime) -> str:
        return bulletins.section(events, now)

    def history_line(self, past: PastChange[Bulletin]) -> str:
        return bulletin_line(past.change.status) + LABELS[NewsKind.ISSUED]

    def data(self, news: News[Bulletin]) -> Datum:
        status = news.status
        what: Datum = {"hazard": status.hazard, "name": status.title, "phenomenon": status.phenomenon}
        return what | {"text": status.text, "cancelled": status.cancelled}


class EarlyWarningForm(NewsForm[EarlyWarning]):
    kind = NewsKind.EARLY_WARNING
    most_towns_named = FEW_TOWNS

    def shown(self, news: News[EarlyWarning], now: datetime) -> EarlyWarning:
        return still_ahead(news.status, now)

    def heading(self, item: TownNews[EarlyWarning]) -> Hashable:
        return item.status.hazard, item.status.region, item.status.chances

    def section(self, events: Sequence[Event[EarlyWarning]], now: datetime) -> str:
        return early_warnings.section(events, now)

    def history_line(self, past: PastChange[EarlyWarning]) -> str:
        return early_change(past.change.status) + LABELS[NewsKind.OUTLOOK]

    def data(self, news: News[EarlyWarning]) -> Datum:
        chances = [
            {"start": timestamp(start), "end": timestamp(end), "chance": "high" if high else "medium"}
            for start, end, high in news.status.chances
        ]
        return {"hazard": news.status.hazard, "chances": chances}


class OutageForm(NewsForm[Outage]):
    kind = NewsKind.OUTAGE
    most_towns_named = 0  # it mostly strikes all that a chat follows

    def shown(self, news: News[Outage], now: datetime) -> Outage:
        return news.status

    def heading(self, item: TownNews[Outage]) -> Hashable:
        return item.status.rivers_only

    def section(self, events: Sequence[Event[Outage]], now: datetime) -> str:
        return outage.section(events, now)

    def history_line(self, past: PastChange[Outage]) -> str:
        return outage.history_line(past.change.status)

    def data(self, news: News[Outage]) -> Datum:
        status = news.status
        return {"ended": not status.level, "since": timestamp(status.since), "rivers_only": status.rivers_only}


def _what_was_left(news: News) -> Hashable:
    return None if news.movement is Movement.ROSE else (news.before.level, news.replaces)


def _levels(news: News) -> Datum:
    peak = {"level": news.peak.level, "time": timestamp(news.peak.at)} if news.peak else None
    return {"hazard": news.status.hazard, "level": news.status.level, "level_before": news.before.level, "peak": peak}


def _named_level(news: News) -> Level:
    """Returns the level that it is named by, which for what has ended is the one that it had."""
    return news.status.level or news.before.level or news.highest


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
        "truth": TRUTHS[check.truth],
    }

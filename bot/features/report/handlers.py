"""Handles /report, and the same asked in words."""

import asyncio
import io
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bot.chat import asking_back
from bot.chat.buttons import button, fits, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard, StormLine
from bot.chats import Chat
from bot.delivery.message import Attachment, Buttons, Message
from bot.facts.places.settling import settle
from bot.facts.records import Records
from bot.facts.span import Span, span_of
from bot.features.report.facts import table
from bot.features.report.facts.happenings import unseen_in
from bot.features.report.reading import (
    PeriodFault,
    Unreadable,
    WantedReport,
    is_a_request,
    last_days,
    names_the_report,
    unread_in,
    wanted_in,
)
from bot.features.report.wording import csv_file
from bot.features.report.wording import summary as wording
from bot.language.clauses import Clause
from bot.language.places.mentions import Mention
from bot.language.question import MAX_QUESTION_LENGTH, understand
from bot.language.request import Intent, Request
from bot.language.times.periods import Anchor, Period
from bot.language.words.normal_form import normal_form
from bot.places.area import Station
from bot.reports import Unfetched
from bot.store.readings import pruned_until
from bot.wording import clarifying
from criteria.history import HOUR, STEP, on_the_hour
from criteria.spans import round_down

_MOST_STATIONS_FETCHED = 8  # a region's readings are only those that are held already
_YESTERDAY = Period(Anchor.MIDNIGHT, -24, 0)
_DAYS_OFFERED = (3, 7)
_Fetched = dict[Station, Unfetched | None]


async def answers(context: ChatContext, asker: Asker, heard: Heard) -> bool:
    """Returns whether the message names the 経過表, and has then been dealt with."""
    if not names_the_report(heard.text):
        return False
    asker.topic.storm_line = StormLine.IF_HELD
    await _asked(context, asker, heard)
    return True


async def _asked(context: ChatContext, asker: Asker, heard: Heard) -> None:
    """Replies to a request, but to one that is only overheard only if every word of it is understood."""
    if not heard.addressed and (heard.borrowed or not is_a_request(heard.text)):
        return
    if len(heard.text) > MAX_QUESTION_LENGTH:
        asker.say(Message(clarifying.TOO_LONG))
        return
    records = context.records
    read = await _read(context, heard.text)
    if isinstance(read, Unreadable):
        if heard.addressed:
            asker.say(Message(wording.unreadable(read)))
        return
    wanted, mentions = read
    request = Request(Intent.REPORT, period=wanted.period)
    if not mentions and (own := table.own_places(records, asker.chat)):
        await report(context, asker, replace(request, places=tuple(own)), wanted.or_days)
        return
    settlement = settle(records, asker.chat, Clause(request, tuple(mentions)), comparing=False)
    if settlement.answerable:
        await report(context, asker, settlement.request, wanted.or_days)
    for query in settlement.queries:
        asker.say(asking_back.about_place(records, settlement.request, query))


async def command(context: ChatContext, asker: Asker, heard: Heard) -> None:
    await _asked(context, asker, replace(heard, addressed=True))


async def report(context: ChatContext, asker: Asker, request: Request, or_days: int = 0) -> None:
    records, areas = context.records, request.areas
    name = wording.places_name([records.catalogue.gazetteer.name_of(place) for place in request.places])
    await context.on_demand.ensure_warnings(areas[0])
    off_loop = records.store.off_loop
    scope = await off_loop(partial(table.scope_of, records, asker.chat, name, areas, request.period))
    if scope is None:
        asker.say(await off_loop(partial(_no_storm, context, request, name)))
        return
    stations = await off_loop(partial(table.stations_of, records, asker.chat, areas))
    fetched = await _fetch_readings(context, stations, scope.span)
    try:
        async with context.kept(_one_at_a_time):
            summary, file = await off_loop(partial(_written, records, asker.chat, scope, fetched))
    except table.TooManyHappeningsError:
        asker.say(Message(wording.too_many(name)))
        return
    other_reading = {wording.last_days(or_days): last_days(or_days)} if or_days else {}
    asker.say(Message(summary, _offers(request, other_reading)))
    asker.say(Message(wording.caption(), document=file, loud=False, if_unsent=wording.FILE_UNSENT))


async def _read(context: ChatContext, text: str) -> tuple[WantedReport, Sequence[Mention]] | Unreadable:
    if text:
        await context.on_demand.ensure_tables()
    gazetteer = context.records.catalogue.gazetteer
    wanted = wanted_in(normal_form(text, gazetteer.names), gazetteer.names, context.records.clock.now())
    if isinstance(wanted, Unreadable):
        return wanted
    if not wanted.rest:
        return wanted, ()
    mentions = understand(wanted.rest, gazetteer.names, Intent.HISTORY, gazetteer.region_names).mentions
    unread = unread_in(wanted.rest, mentions)
    return Unreadable(PeriodFault.UNREAD, unread) if unread else (wanted, mentions)


async def _fetch_readings(context: ChatContext, stations: Sequence[Station], span: Span) -> _Fetched:
    """Returns the stations, each with the reason why it may still lack readings."""
    now = context.records.clock.now()
    start, end = max(on_the_hour(span.start), pruned_until(now)), round_down(min(span.end + HOUR, now - STEP), STEP)
    if len(stations) > _MOST_STATIONS_FETCHED:
        return dict.fromkeys(stations, Unfetched.TOO_OLD)
    lacking = await context.on_demand.fill((station.id, start, end) for station in stations) if start < end else {}
    return {station: lacking.get(station.id) for station in stations}


def _written(records: Records, chat: Chat, scope: table.ReportScope, stations: _Fetched) -> tuple[str, Attachment]:
    facts = table.gather(records, chat, scope, stations)
    summary, file = wording.summary(facts), io.BytesIO()
    file.writelines(csv_file.file_lines(facts))
    return summary, Attachment(csv_file.file_name(facts), file.getvalue())


def _no_storm(context: ChatContext, request: Request, name: str) -> Message:
    unseen, now = context.records.store.unseen, context.records.clock.now()
    began = unseen.began(now)
    sight = unseen.sight([area.code for area in request.areas], now, began)
    is_whole = not any(lost for area in request.areas for lost in unseen_in(sight, area, span_of(None, now), began))
    periods = {wording.yesterday(): _YESTERDAY} | {wording.last_days(days): last_days(days) for days in _DAYS_OFFERED}
    return Message(wording.no_storm(name, began, is_whole=is_whole), _offers(request, periods))


def _offers(request: Request, periods: dict[str, Period]) -> Buttons:
    """Returns a button for each period that fits: one that had to drop its period or places would ask for another."""
    requests = {label: replace(request, period=period) for label, period in periods.items()}
    return rows(button(label, offer) for label, offer in requests.items() if fits(offer))


def _one_at_a_time(_context: ChatContext) -> asyncio.Lock:
    """Returns the lock under which a 経過表 is written, since a large one takes tens of megabytes."""
    return asyncio.Lock()

"""Makes each destination a chat in the store, with the subscriptions, preferences and rules that its entry gives."""

import asyncio
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.chat.feature import ChatContext
from bot.chats import Chat
from bot.destinations.destination import Destination
from bot.destinations.faults import Cause, ListingFault
from bot.destinations.listing import Listing
from bot.facts.records import Records
from bot.features.destinations.handlers.entries import Plan, StoredDestination, plan_for
from bot.features.rules.facts.vocabulary import rules_of
from bot.library.tables import has_tables
from bot.own_rules.meaning import MOST_RULES
from bot.places.gazetteer import Gazetteer
from bot.store import Store
from bot.store.destinations import Enrolment
from bot.watch.status import NewsKind
from criteria.history import JST

REMOVED_KEPT = timedelta(days=7)  # the file may have been emptied by accident, or read while half saved

_MAY_NEED_TABLES = (Cause.NO_TABLES, Cause.UNKNOWN_PLACE, Cause.BAD_RULE)


class Enrolled(NamedTuple):
    served: tuple[Destination, ...] = ()
    faults: tuple[ListingFault, ...] = ()
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    waiting: bool = False  # for JMA's tables, with which the listing is to be enrolled again


def plans(gazetteer: Gazetteer, listing: Listing) -> list[Plan]:
    """Returns what a first enrolment would make of each of the destinations. Nothing is written."""
    now = datetime.now(JST)
    return [
        plan_for(destination, gazetteer, StoredDestination(Enrolment(name=destination.name)), now)
        for destination in listing.destinations
    ]


async def enrol(context: ChatContext, listing: Listing, before: Sequence[Destination] = ()) -> Enrolled:
    """Makes the store match the listing. `before` are those being served, whose addresses only memory holds."""
    records, store = context.records, context.records.store
    served, faults = listing.to_serve(before), list(listing.faults)
    if before and not listing.has_file and not faults:
        faults.append(ListingFault(cause=Cause.NO_FILE))
    if any(destination.places or destination.rules for destination in served):
        await context.on_demand.ensure_tables()
        await context.on_demand.ensure_warnings(next(iter(records.catalogue.gazetteer.areas.values())))

    removed = _set_aside(records, listing)
    enrolments, added = store.destinations.all(), []
    for destination in served:
        chat, now = destination.chat, records.clock.now()
        known = enrolments.get(chat)
        held = _held(records, chat, known or Enrolment(name=destination.name))
        plan = plan_for(destination, records.catalogue.gazetteer, held, now)
        with store.transaction():
            _carry_out(store, chat, held, plan, now)
            if plan.enrolment != known:
                enrolments[chat] = plan.enrolment
                store.destinations.keep(enrolments)
        faults += plan.faults
        if known is None or known.removed:
            added.append(destination.name)
        await asyncio.sleep(0)  # a long list takes seconds, which no warning should wait for
    if served:
        context.tasks.start(_fetch_sheets(context, served))
    waiting = not has_tables(store) and any(fault.cause in _MAY_NEED_TABLES for fault in faults)
    return Enrolled(served, tuple(faults), tuple(added), removed, waiting)


def _set_aside(records: Records, listing: Listing) -> tuple[str, ...]:
    """Stops those that the listing lacks, and forgets those long stopped. Returns the names of the newly stopped."""
    store, now = records.store, records.clock.now()
    known = store.destinations.all()
    enrolments, names = dict(known), []
    with store.transaction():
        for chat, enrolment in known.items():
            if enrolment.removed and now - enrolment.removed > REMOVED_KEPT and records.clock.is_checked:
                store.chats.forget(chat)
                del enrolments[chat]
            elif enrolment.removed or listing.lacks(enrolment.name):
                store.chats.mark_gone(chat, now)
                if not enrolment.removed:
                    enrolments[chat] = enrolment.model_copy(update={"removed": now})
                    names.append(enrolment.name)
        if enrolments != known:
            store.destinations.keep(enrolments)
    return tuple(names)


def _held(records: Records, chat: Chat, enrolment: Enrolment) -> StoredDestination:
    chats = records.store.chats
    areas = {subscription.area: subscription.by_region for subscription in chats.subscriptions(chat)}
    return StoredDestination(enrolment, areas, chats.preferences(chat), rules_of(records, chat))


def _carry_out(store: Store, chat: Chat, held: StoredDestination, plan: Plan, now: datetime) -> None:
    if held.enrolment.removed:
        store.chats.unmark_gone(chat)
    for code, by_region in held.areas.items():
        left_to_its_region = plan.areas.get(code) and not by_region
        if code not in plan.areas or left_to_its_region:
            store.chats.unsubscribe(chat, code)
    for code, by_region in plan.areas.items():
        if held.areas.get(code) != by_region:
            store.chats.subscribe(chat, code, None, now, by_region=by_region)

    old, new = held.preferences, plan.preferences
    if (old.stations_added, old.stations_dropped) != (new.stations_added, new.stations_dropped):
        store.chats.forget_told(chat, NewsKind.OBSERVED)  # or dropping a station would read as a fall
    store.chats.prefer(chat, new)
    _set_rules(store, chat, plan, now)


def _set_rules(store: Store, chat: Chat, plan: Plan, now: datetime) -> None:
    """Stores the plan's rules. Where there is no room for all, those kept only for a bad line give way."""
    lines, good_lines = plan.enrolment.rules, plan.enrolment.scopes
    wanted = {name for names in lines.values() for name in names}
    if len(wanted) > MOST_RULES:
        wanted = {name for text in good_lines for name in lines[text]}
    stored = {held.id: held.rule.name for held in store.own_rules.of_chat(chat)} | store.own_rules.unreadable(chat)
    for rule_id, name in stored.items():
        if name not in wanted:
            store.own_rules.remove(chat, rule_id, now)
    for rule in plan.new_rules:
        store.own_rules.put(chat, None, rule, now)


async def _fetch_sheets(context: ChatContext, served: Sequence[Destination]) -> None:
    subscriptions = (
        subscription for destination in served for subscription in context.chats.subscriptions(destination.chat)
    )
    for code in dict.fromkeys(subscription.area for subscription in subscriptions if not subscription.by_region):
        await context.downloads.ensure_sheet(context.records.catalogue.gazetteer.area(code))

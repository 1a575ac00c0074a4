"""Handles /subscribe, /unsubscribe and /subscriptions."""

from collections.abc import Collection, Mapping, Sequence, Set

from bot.chat.buttons import button, fits, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.chat.questions import asking
from bot.delivery.message import Message
from bot.facts.regions import subscribed
from bot.features.criteria.wording.missing_sheets import reason_line
from bot.features.criteria.wording.sections import no_sheet
from bot.features.pushes.wording.greeting import in_force
from bot.features.rules.facts.spelling import spelling_for
from bot.features.rules.wording.replies import erased
from bot.features.settings.wording.menu import erased_settings, rule_count
from bot.features.subscriptions import wording
from bot.language.request import Intent, Request
from bot.library.downloads import page_url
from bot.places.area import Area, Place
from bot.preferences import Preferences
from bot.wording.phrases import listed, paragraphs

MAX_SUBSCRIPTIONS = 200  # by name: each costs a sheet and its stations' past readings
MAX_WITH_REGIONS = 700  # 北海道 and 東北 together have about 450 areas
_EVERYTHING = ("all", "全部", "ぜんぶ", "すべて", "全て")


async def subscribe(context: ChatContext, asker: Asker, request: Request) -> None:
    """Subscribes the chat to the places.

    The reply is a push like any other, so what it says is in force is recorded as told.
    """
    named = list(dict.fromkeys(area for place in request.places if not place.region for area in place.areas))
    await context.on_demand.ensure_warnings(request.areas[0])
    held = context.chats.subscriptions(asker.chat)
    held_by_name = {subscription.area for subscription in held if not subscription.by_region}
    by_name = held_by_name | {area.code for area in named}
    if most := limit_of_areas_passed(
        by_name, {subscription.area for subscription in held} | {area.code for area in request.areas}
    ):
        asker.say(Message(wording.too_many_subscriptions(most)))
        return
    with context.records.store.transaction():
        remarks = _subscribe_towns(context, asker, named, held_by_name)
        remarks += _subscribe_regions(context, asker, [place for place in request.places if place.region])
    context.courier.visit(asker.chat)
    failed = {area: reason for area in named if (reason := await context.downloads.ensure_sheet(area))}
    if failed:
        remarks.append(_without_sheets(context, failed))
    if remarks:
        asker.say(Message(paragraphs(*remarks), loud=False))


def limit_of_areas_passed(by_name: Collection[str], in_all: Collection[str]) -> int | None:
    if len(by_name) > MAX_SUBSCRIPTIONS:
        return MAX_SUBSCRIPTIONS
    return MAX_WITH_REGIONS if len(in_all) > MAX_WITH_REGIONS else None


def _subscribe_towns(context: ChatContext, asker: Asker, areas: Sequence[Area], held_by_name: Set[str]) -> list[str]:
    """Returns what the greeting will not say."""
    now, remarks, promoted = context.records.clock.now(), [], []
    for area in areas:
        if area.provisional:
            remarks.append(wording.cannot_subscribe(area.name))
        elif context.chats.subscribe(asker.chat, area.code, asker.thread, now):
            continue
        elif area.code in held_by_name:
            town = context.records.town(area)
            remarks.append(wording.already_subscribed(town.title, in_force(town, now)))
        else:
            promoted.append(context.records.title(area))
    return [*remarks, wording.now_by_name(promoted)] if promoted else remarks


def _subscribe_regions(context: ChatContext, asker: Asker, places: Sequence[Place]) -> list[str]:
    now, already = context.records.clock.now(), []
    for place in places:
        added = [
            context.chats.subscribe(asker.chat, area.code, asker.thread, now, by_region=True) for area in place.areas
        ]
        if not any(added):
            already.append(place.name)
    return [wording.regions_already_subscribed(already)] if already else []


async def unsubscribe(context: ChatContext, asker: Asker, request: Request) -> None:
    left: list[str] = []
    never = []
    for place in request.places:
        with context.records.store.transaction():
            own = [area for area in place.areas if context.chats.unsubscribe(asker.chat, area.code)]
        left += context.records.catalogue.gazetteer.summarise(own) if place.region else map(context.records.title, own)
        never += [] if own else [place.name]
    asker.say(Message(wording.unsubscribed(left, never)))


async def offer(context: ChatContext, asker: Asker, request: Request, _words: str) -> None:
    """Offers the command and its button. Words alone change nothing: 「稚内の登録は?」 may only be a question."""
    joining = request.intent is Intent.SUBSCRIBE
    command, label = ("subscribe", wording.SUBSCRIBE) if joining else ("unsubscribe", wording.UNSUBSCRIBE)
    names = _typed_names(context, request.places)
    whole = Request(request.intent, request.places)
    choices = [button(label, whole)] if fits(whole) else []
    asker.say(Message(wording.offer(command, names, has_button=bool(choices)), rows(choices)))


def _typed_names(context: ChatContext, places: Sequence[Place]) -> list[str]:
    """Returns the places' names as a command can take them.

    Towns go first: after a prefecture, a town in it would be read as an address.
    """
    towns = [area for place in places if not place.region for area in place.areas]
    return [*context.records.catalogue.gazetteer.exact_names(towns), *(place.name for place in places if place.region)]


async def leave(context: ChatContext, asker: Asker, heard: Heard) -> None:
    """Handles /unsubscribe: with a word for everything, with places, or alone."""
    if heard.text.lower() in _EVERYTHING:
        forget(context, asker)
    elif heard.text:
        await asking(Intent.UNSUBSCRIBE)(context, asker, heard)
    else:
        offer_to_leave(context, asker)


def offer_to_leave(context: ChatContext, asker: Asker) -> None:
    choices = [
        button(context.records.catalogue.gazetteer.name_of(place), Request(Intent.UNSUBSCRIBE, (place,)))
        for place in subscribed(context.records, asker.chat).places
    ]
    asker.say(Message(wording.WHICH_TO_LEAVE if choices else wording.NO_SUBSCRIPTIONS, rows(choices[:60])))


def forget(context: ChatContext, asker: Asker) -> None:
    """Says what it removed, so that a slip can be put right."""
    gazetteer, chosen = context.records.catalogue.gazetteer, context.chats.preferences(asker.chat)
    names = _typed_names(context, subscribed(context.records, asker.chat).places)
    added, dropped = (
        [gazetteer.stations[station].name for station in sorted(ids) if station in gazetteer.stations]
        for ids in (chosen.stations_added, chosen.stations_dropped)
    )
    settings = erased_settings(chosen, added, dropped, context.records.clock.now())
    rules = [held.rule for held in context.records.store.own_rules.of_chat(asker.chat)]
    spelling = spelling_for(context.records, asker.chat)
    with context.records.store.transaction():
        context.chats.forget(asker.chat)
        context.records.store.rule_drafts.forget(asker.chat)
    text = wording.forgotten(names, None if chosen == Preferences() else settings)
    asker.say(Message(paragraphs(text, erased(rules, spelling) if rules else None)))


async def show(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    own, gazetteer = subscribed(context.records, asker.chat), context.records.catalogue.gazetteer
    titles = [wording.warnings_only(gazetteer.name_of(place)) for place in own.by_region]
    titles += map(gazetteer.title, own.by_name)
    text = wording.subscriptions(titles, context.chats.preferences(asker.chat), context.records.clock.now())
    rules = rule_count(len(context.chats.rule_names(asker.chat)))
    asker.say(Message(paragraphs(text if titles else wording.NO_SUBSCRIPTIONS, rules)))


def _without_sheets(context: ChatContext, failures: Mapping[Area, str]) -> str:
    """Says why these areas have no sheet, and what the chat goes without. Like causes are said once."""
    by_cause: dict[tuple[bool, str], list[Area]] = {}
    for area, reason in failures.items():
        by_cause.setdefault((context.downloads.is_unreadable(area), reason_line(reason)), []).append(area)
    explanations = []
    for (unreadable, _), areas in by_cause.items():
        titles = listed(map(context.records.title, areas))
        explanations.append(no_sheet(titles, failures[areas[0]], page_url(areas[0]), unreadable=unreadable))
    return wording.without_sheet(paragraphs(*explanations))

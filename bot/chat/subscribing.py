"""/subscribe, /unsubscribe, /subscriptions and /drill."""

from bot.chat.buttons import button, fits, rows
from bot.chat.context import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.delivery.message import Message
from bot.language.request import Intent, Request
from bot.library.downloads import page_url
from bot.places.area import Place
from bot.store.chats import Preferences
from bot.wording import chat_commands, criteria, labels, pushes
from bot.wording.phrases import listed, paragraphs

MAX_SUBSCRIPTIONS = 200  # more than any one prefecture has areas
EVERYTHING = ("all", "全部", "ぜんぶ", "すべて", "全て")


async def subscribe(context: ChatContext, asker: Asker, request: Request) -> None:
    """The reply is a push like any other, so what it says is in force is recorded as told."""
    areas = request.areas
    await context.on_demand.ensure_warnings(areas[0])
    now, held = context.records.clock.now(), {each.area for each in context.chats.subscriptions(asker.chat)}
    if len(held | {area.code for area in areas}) > MAX_SUBSCRIPTIONS:
        asker.say(Message(chat_commands.too_many_subscriptions(MAX_SUBSCRIPTIONS)))
        return
    remarks = []
    with context.records.store.transaction():
        for area in areas:
            if area.provisional:
                remarks.append(chat_commands.cannot_subscribe(area.name))
            elif not context.chats.subscribe(asker.chat, area.code, asker.thread, now):
                town = context.records.town(area)
                remarks.append(chat_commands.already_subscribed(town.title, pushes.in_force(town, now)))
    context.courier.visit(asker.chat)
    failed = {area: reason for area in areas if (reason := await context.downloads.ensure_sheet(area))}
    if failed:
        first, titles = next(iter(failed)), listed(map(context.records.title, failed))
        remarks.append(chat_commands.without_sheet(criteria.no_sheet(titles, failed[first], page_url(first))))
    if remarks:
        asker.say(Message(paragraphs(*remarks), loud=False))


async def unsubscribe(context: ChatContext, asker: Asker, request: Request) -> None:
    left, never = [], []
    for place in request.places:
        own = [context.records.title(area) for area in place.areas if context.chats.unsubscribe(asker.chat, area.code)]
        left += own
        never += [] if own else [place.name]
    asker.say(Message(chat_commands.unsubscribed(left, never)))


def offer(context: ChatContext, request: Request) -> Message:
    """Words alone never change a subscription: 「稚内の登録は?」 may only be a question."""
    joining = request.intent is Intent.SUBSCRIBE
    command, label = ("subscribe", labels.SUBSCRIBE) if joining else ("unsubscribe", labels.UNSUBSCRIBE)
    names = context.records.catalogue.gazetteer.exact_names(request.areas)
    whole = Request(request.intent, request.places)
    choices = [button(label, whole)] if fits(whole) else []
    return Message(chat_commands.offer(command, names, has_button=bool(choices)), rows(choices))


def offer_to_leave(context: ChatContext, asker: Asker) -> None:
    choices = [
        button(context.records.title(area), Request(Intent.UNSUBSCRIBE, (Place.of(area),)))
        for area in context.records.subscribed(asker.chat)
    ]
    asker.say(Message(chat_commands.WHICH_TO_LEAVE if choices else chat_commands.NO_SUBSCRIPTIONS, rows(choices[:60])))


def forget(context: ChatContext, asker: Asker) -> None:
    """Says what it removed, so that a slip can be put right."""
    gazetteer, chosen = context.records.catalogue.gazetteer, context.chats.preferences(asker.chat)
    names = gazetteer.exact_names(context.records.subscribed(asker.chat))
    added, dropped = (
        [gazetteer.stations[each].name for each in sorted(ids) if each in gazetteer.stations]
        for ids in (chosen.stations_added, chosen.stations_dropped)
    )
    settings = chat_commands.erased_settings(chosen, added, dropped, context.records.clock.now())
    context.chats.forget(asker.chat)
    asker.say(Message(chat_commands.forgotten(names, None if chosen == Preferences() else settings)))


async def show(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    titles = [context.records.title(area) for area in context.records.subscribed(asker.chat)]
    text = chat_commands.subscriptions(titles, context.chats.preferences(asker.chat), context.records.clock.now())
    asker.say(Message(text if titles else chat_commands.NO_SUBSCRIPTIONS))


async def drill(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    """It goes where real pushes go, which in a group with topics may not be where it was asked for."""
    by_thread = {each.thread: each.area for each in reversed(context.chats.subscriptions(asker.chat))}
    for thread, code in by_thread.items():
        title = context.records.title(context.records.catalogue.gazetteer.area(code))
        context.courier.reply(asker.chat, thread, Message(pushes.drill(title, context.records.clock.now())))
    if not by_thread:
        asker.say(Message(pushes.drill("", context.records.clock.now())))

"""/subscribe, /unsubscribe, /subscriptions and /drill."""

from bot.answers.records import Records
from bot.chat.buttons import button, fits, rows
from bot.chat.incoming import Asker
from bot.delivery.courier import Courier
from bot.delivery.message import Message
from bot.language.request import Intent, Request
from bot.library.downloads import Downloads, page_url
from bot.places.area import Place
from bot.polling.on_demand import OnDemand
from bot.store.chats import Preferences
from bot.wording import chat_commands, criteria, labels, pushes
from bot.wording.phrases import listed, paragraphs

MAX_SUBSCRIPTIONS = 200  # more than any one prefecture has areas


class Subscribing:
    def __init__(self, records: Records, downloads: Downloads, on_demand: OnDemand, courier: Courier) -> None:
        self._records, self._downloads, self._on_demand, self._courier = records, downloads, on_demand, courier
        self._chats = records.store.chats

    async def subscribe(self, asker: Asker, request: Request) -> None:
        """The reply is a push like any other, so what it says is in force is recorded as told."""
        areas = request.areas
        await self._on_demand.ensure_warnings(areas[0])
        now, held = self._records.clock.now(), {each.area for each in self._chats.subscriptions(asker.chat)}
        if len(held | {area.code for area in areas}) > MAX_SUBSCRIPTIONS:
            asker.say(Message(chat_commands.too_many_subscriptions(MAX_SUBSCRIPTIONS)))
            return
        remarks = []
        with self._records.store.transaction():
            for area in areas:
                if area.provisional:
                    remarks.append(chat_commands.cannot_subscribe(area.name))
                elif not self._chats.subscribe(asker.chat, area.code, asker.thread, now):
                    town = self._records.town(area)
                    remarks.append(chat_commands.already_subscribed(town.title, pushes.in_force(town, now)))
        self._courier.visit(asker.chat)
        failed = {area: reason for area in areas if (reason := await self._downloads.ensure_sheet(area))}
        if failed:
            first, titles = next(iter(failed)), listed(map(self._records.title, failed))
            remarks.append(chat_commands.without_sheet(criteria.no_sheet(titles, failed[first], page_url(first))))
        if remarks:
            asker.say(Message(paragraphs(*remarks), loud=False))

    async def unsubscribe(self, asker: Asker, request: Request) -> None:
        left, never = [], []
        for place in request.places:
            own = [self._records.title(area) for area in place.areas if self._chats.unsubscribe(asker.chat, area.code)]
            left += own
            never += [] if own else [place.name]
        asker.say(Message(chat_commands.unsubscribed(left, never)))

    def offer(self, request: Request) -> Message:
        """Words alone never change a subscription: 「稚内の登録は?」 may only be a question."""
        joining = request.intent is Intent.SUBSCRIBE
        command, label = ("subscribe", labels.SUBSCRIBE) if joining else ("unsubscribe", labels.UNSUBSCRIBE)
        names = self._records.catalogue.gazetteer.exact_names(request.areas)
        whole = Request(request.intent, request.places)
        choices = [button(label, whole)] if fits(whole) else []
        return Message(chat_commands.offer(command, names, has_button=bool(choices)), rows(choices))

    def offer_to_leave(self, asker: Asker) -> None:
        choices = [
            button(self._records.title(area), Request(Intent.UNSUBSCRIBE, (Place.of(area),)))
            for area in self._records.subscribed(asker.chat)
        ]
        asker.say(
            Message(chat_commands.WHICH_TO_LEAVE if choices else chat_commands.NO_SUBSCRIPTIONS, rows(choices[:60]))
        )

    def forget(self, asker: Asker) -> None:
        """Says what it removed, so that a slip can be put right."""
        gazetteer, chosen = self._records.catalogue.gazetteer, self._chats.preferences(asker.chat)
        names = gazetteer.exact_names(self._records.subscribed(asker.chat))
        added, dropped = (
            [gazetteer.stations[each].name for each in sorted(ids) if each in gazetteer.stations]
            for ids in (chosen.stations_added, chosen.stations_dropped)
        )
        settings = chat_commands.erased_settings(chosen, added, dropped, self._records.clock.now())
        self._chats.forget(asker.chat)
        asker.say(Message(chat_commands.forgotten(names, None if chosen == Preferences() else settings)))

    def show(self, asker: Asker) -> None:
        titles = [self._records.title(area) for area in self._records.subscribed(asker.chat)]
        text = chat_commands.subscriptions(titles, self._chats.preferences(asker.chat), self._records.clock.now())
        asker.say(Message(text if titles else chat_commands.NO_SUBSCRIPTIONS))

    def drill(self, asker: Asker) -> None:
        """It goes where real pushes go, which in a group with topics may not be where it was asked for."""
        by_thread = {each.thread: each.area for each in reversed(self._chats.subscriptions(asker.chat))}
        for thread, code in by_thread.items():
            title = self._records.title(self._records.catalogue.gazetteer.area(code))
            self._courier.reply(asker.chat, thread, Message(pushes.drill(title, self._records.clock.now())))
        if not by_thread:
            asker.say(Message(pushes.drill("", self._records.clock.now())))

"""Chooses the town that a reply's examples name."""

from dataclasses import replace

from bot.chat import buttons
from bot.chat.incoming import Asker
from bot.chats import Chat
from bot.delivery.message import Message
from bot.facts.places import choices
from bot.facts.records import Records
from bot.places.area import Area
from bot.wording import examples


class ExampleTowns:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._last_asked_about: dict[Chat, Area] = {}  # by chat

    def filling_in(self, asker: Asker) -> Asker:
        """An asker whose replies have a town in their examples."""
        return replace(asker, say=lambda message: asker.say(self._filled_in(asker.chat, message)))

    def _filled_in(self, chat: Chat, message: Message) -> Message:
        on_buttons = self._areas_on_buttons(message)
        if examples.TOWN in message.text:
            return replace(message, text=examples.filled_in(message.text, self._town(chat, on_buttons)))
        if len(on_buttons) == 1:  # an answer's buttons all lead on from its town
            self._last_asked_about[chat] = on_buttons[0]
        return message

    def _town(self, chat: Chat, offered: list[Area]) -> str | None:
        """One that is offered for the name or prefecture just given, or the chat's own, or the last asked about."""
        offered_to_anyone = [place.areas[0] for place in choices.examples(self._records)]
        likely = [] if offered == offered_to_anyone else offered
        area = next(iter(likely or self._records.subscribed(chat)), self._last_asked_about.get(chat))
        return self._records.catalogue.gazetteer.exact_names([area])[0] if area else None

    def _areas_on_buttons(self, message: Message) -> list[Area]:
        gazetteer = self._records.catalogue.gazetteer
        requests = [buttons.decode(button.data, gazetteer) for row in message.buttons for button in row]
        return list(dict.fromkeys(request.areas[0] for request in requests if request and request.areas))

"""What a question goes on from: the message that it replies to, or else what was last asked."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from bot.chat import buttons
from bot.chat.incoming import LATELY, Asker, Heard
from bot.chats import Chat
from bot.delivery.message import Message
from bot.facts.records import Records
from bot.language.request import Request
from bot.places.area import Area


class FollowUps:
    """What a message was about is stored with its id. What was last asked is forgotten by a restart."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._asked: dict[tuple[Chat, int | None, int | None], tuple[datetime, Request]] = {}
        self.last_areas: dict[Chat, Sequence[Area]] = {}  # that anyone in the chat asked about

    def note(self, asker: Asker, request: Request) -> None:
        now = self._records.clock.now()
        self._asked = {who: (at, asked) for who, (at, asked) in self._asked.items() if now - at <= LATELY}
        self._asked[asker.chat, asker.thread, asker.user] = now, request

    def last_asked(self, asker: Asker) -> Request | None:
        now = self._records.clock.now()
        at, request = self._asked.get((asker.chat, asker.thread, asker.user), (now, None))
        return request if now - at <= LATELY else None

    def replied_to(self, asker: Asker, heard: Heard) -> Request | None:
        if heard.replying_to is None:
            return None
        about = self._records.store.sent_messages.about(asker.chat, heard.replying_to)
        return buttons.decode(about, self._records.catalogue.gazetteer)

    def marking(self, asker: Asker) -> Asker:
        """Returns an asker whose replies each say which request they answer."""
        return replace(asker, say=lambda message: asker.say(self._marked(message, asker.topic.request)))

    def _marked(self, message: Message, request: Request | None) -> Message:
        """Goes by the message's buttons where each of several towns gets a message of its own."""
        if request is None:
            return message
        on_buttons = buttons.places_on(message.buttons, self._records.catalogue.gazetteer)
        own = tuple(place for place in on_buttons if set(place.areas) <= set(request.areas))
        return replace(message, about=buttons.encode(replace(request, places=own or request.places)))

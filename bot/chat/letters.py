"""Messages that are not about the weather but must still arrive. They wait in the store until they have."""

from collections.abc import Collection, Sequence

from bot.chat.desk import Desk
from bot.chat.wording import delivery, operating
from bot.delivery.message import TERMINAL_CHAT
from bot.delivery.troubles import Tidings
from bot.library.shelf import Revision
from bot.places.area import Area
from bot.reports import Source
from bot.store.chats import Subscription


class Letters:
    def __init__(self, desk: Desk, operators: Collection[int]) -> None:
        self._desk, self._operators = desk, sorted(operators)
        self.audience = ",".join(map(str, self._operators))
        self.to_terminal = TERMINAL_CHAT in operators

    def sheet_revised(self, revision: Revision) -> None:
        subscribers = self._desk.store.chats.subscribers(revision.area.code)
        if subscribers and (text := operating.revision(revision)):
            for each in subscribers:
                self._post(each.chat, each.thread, text)

    def area_changed(self, subscription: Subscription, old: Area, successors: Sequence[Area]) -> None:
        text = operating.area_changed(old.name, [self._desk.title(area) for area in successors])
        self._post(subscription.chat, subscription.thread, text, loud=not successors)

    def sources_changed(self, wrong: Sequence[Source], recovered: Sequence[Source]) -> None:
        healths = {each: self._desk.store.sources.health(each) for each in wrong}
        self.to_operators(operating.alarms(healths, recovered), loud=bool(wrong))

    def undeliverable(self, tidings: Tidings) -> None:
        self.to_operators(delivery.tidings(tidings), loud=tidings.alarming)

    def to_operators(self, text: str | None, *, loud: bool = True) -> None:
        if text:
            for operator in self._operators:
                self._post(operator, None, text, loud=loud)

    def _post(self, chat: int, thread: int | None, text: str, *, loud: bool = False) -> None:
        self._desk.store.chats.post(chat, thread, text, self._desk.clock.now(), loud=loud)

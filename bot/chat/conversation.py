"""Takes what was said or pressed to whatever deals with it, if the asker has the right."""

from dataclasses import replace

from bot.chat import buttons, questions
from bot.chat.commands import TypedCommand, command_in
from bot.chat.downtime import LateReplies
from bot.chat.example_towns import with_example_towns
from bot.chat.feature import ChatContext, Right
from bot.chat.incoming import Asker, Heard, StormLine, Topic, Upload
from bot.chat.requests import carry_out
from bot.chat.storm import look_first, with_storm_line
from bot.chats import Chat
from bot.delivery.message import Message
from bot.language.request import Request
from bot.language.words.normal_form import without_width
from bot.wording import clarifying
from bot.wording import conversation as wording


class Conversation:
    def __init__(self, context: ChatContext) -> None:
        self._context = context
        self.clock, self.store = context.records.clock, context.records.store
        self._late = LateReplies(self.clock)

    @property
    def menu(self) -> dict[str, str]:
        return self._context.features.menu

    def command_in(self, text: str) -> TypedCommand | None:
        return command_in(text, self._context.features)

    async def hear(self, asker: Asker, heard: Heard) -> None:
        self.welcome_back(asker.chat)
        typed = self.command_in(heard.text)
        asker = self._for_one_reply(asker, _topic_of(asker, heard, typed))
        if typed and typed.command.changes:
            await self._change(asker, typed, heard)
        elif heard.upload and asker.private:
            await self._take_upload(asker, heard, heard.upload)
        else:
            await self._answer(self._rationed(asker, heard), typed, heard)

    def changes(self, data: str) -> bool:
        """Returns whether pressing this button can change anything."""
        if request := self._request_in(data):
            return self._context.features.requests[request.intent].changes
        kind = self._context.features.button_kind(data)
        return kind is not None and kind.right is not Right.ANYONE

    async def refusal(self, asker: Asker, data: str, *, borrowed: bool = False) -> str | None:
        """Returns why this button cannot be pressed, for the eyes of whoever tried. Anyone in a chat can try."""
        kind = self._context.features.button_kind(data)
        if not self.changes(data):
            return None if self._request_in(data) or kind else clarifying.STALE_BUTTON
        if borrowed:
            return wording.BORROWED_BUTTON
        return await _refusal(asker, kind.right if kind else Right.ADMIN)

    async def press(self, asker: Asker, data: str, message: int | None, *, late: bool = False) -> None:
        """Carries out a press that `refusal` has let through."""
        self.welcome_back(asker.chat)
        features = self._context.features
        request, kind = self._request_in(data), features.button_kind(data)
        asker = self._for_one_reply(asker, Topic(kind.storm_line) if kind else Topic())
        if late and not self.changes(data):
            asker = self._late.rationed(asker, None)
        elif late and not (request and features.requests[request.intent].counts_late):
            asker.topic.turn_to(StormLine.UNRELATED)
            self._late.say_once(asker, wording.OLD_PRESS)
            return
        if kind:
            await self._look_for_rules(asker)
            await kind.handler(self._context, asker, data.removeprefix(kind.prefix), message)
        elif request:
            await carry_out(self._context, asker, request)

    def welcome_back(self, chat: Chat) -> None:
        if self.store.chats.is_gone(chat):
            self.store.chats.mark_back(chat, self.clock.now())
            self._context.courier.visit(chat)

    def removed_from(self, chat: Chat) -> None:
        self.store.chats.mark_gone(chat, self.clock.now())

    def _for_one_reply(self, asker: Asker, topic: Topic) -> Asker:
        marking = self._context.follow_ups.marking(replace(asker, topic=topic))
        return with_example_towns(self._context, with_storm_line(self._context, marking))

    def _rationed(self, asker: Asker, heard: Heard) -> Asker:
        return self._late.rationed(asker, heard.age) if heard.late else asker

    async def _answer(self, asker: Asker, typed: TypedCommand | None, heard: Heard) -> None:
        text = without_width(heard.text).strip()
        if heard.location and heard.addressed:
            await questions.answer_location(self._context, asker, heard.location)
        elif typed:
            if await _may(asker, typed.command.right):
                await self._obey(asker, typed, heard)
        elif text or (heard.addressed and not heard.upload):
            await questions.answer(self._context, asker, replace(heard, text=text))

    async def _take_upload(self, asker: Asker, heard: Heard, upload: Upload) -> None:
        if asker.operator and heard.late:
            self._late.say_once(asker, wording.OLD_UPLOAD)
        elif await _may(self._rationed(asker, heard), Right.OPERATOR):
            for handler in self._context.features.upload_handlers:
                await handler(self._context, asker, upload)

    async def _change(self, asker: Asker, typed: TypedCommand, heard: Heard) -> None:
        """Obeys a command that changes something, if its sender wrote it, here and lately."""
        command, rationed = typed.command, self._rationed(asker, heard)
        if heard.borrowed:
            rationed.say(Message(wording.borrowed_command(command.name), loud=False))
        elif not await _may(rationed, command.right):
            return
        elif heard.late and not command.counts_late:
            self._late.say_once(asker, wording.old_command(command.name))
        else:
            await self._obey(asker, typed, heard)

    async def _obey(self, asker: Asker, typed: TypedCommand, heard: Heard) -> None:
        await self._look_for_rules(asker)
        await typed.command.handler(self._context, asker, replace(heard, text=typed.argument))

    async def _look_for_rules(self, asker: Asker) -> None:
        """Waits for a look at the warnings.

        A rule on readings alone is judged without the warnings, which its reply must still name.
        """
        if asker.topic.storm_line is StormLine.WITH_RULES:
            await look_first(self._context, asker)

    def _request_in(self, data: str) -> Request | None:
        return buttons.decode(data, self._context.records.catalogue.gazetteer)


def _topic_of(asker: Asker, heard: Heard, typed: TypedCommand | None) -> Topic:
    if heard.upload and asker.private:
        return Topic(StormLine.UNRELATED)
    if typed:
        return Topic(typed.command.storm_line, text=typed.argument)
    return Topic(text=heard.text)


async def _may(asker: Asker, right: Right) -> bool:
    """Returns whether the asker has the right, and tells whoever has not why."""
    refusal = await _refusal(asker, right)
    if refusal:
        asker.topic.turn_to(StormLine.UNRELATED)
        asker.say(Message(refusal))
    return refusal is None


async def _refusal(asker: Asker, right: Right) -> str | None:
    if right is Right.ANYONE:
        return None
    if right is Right.OPERATOR:
        return None if asker.operator else wording.operators_only(asker.user)
    is_admin = await asker.is_admin()
    if is_admin is None:
        return wording.ADMINS_UNKNOWN
    return None if is_admin else wording.ADMINS_ONLY

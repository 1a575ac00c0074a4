"""Updates in: who said what, and with which rights."""

import asyncio
import contextlib
import logging
import time
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import telegram
from telegram import ChatMember, Update, error
from telegram.ext import TypeHandler

from bot.channels.telegram import wording
from bot.channels.telegram.arrivals import Arrivals, Obeyed
from bot.channels.telegram.channel import TelegramChannel
from bot.channels.telegram.messages import heard_in, is_passed_on
from bot.chat.budget import Allowance, Budgets, Turns, cost_of_command, cost_of_question
from bot.chat.conversation import Conversation
from bot.chat.feature import Right
from bot.chat.incoming import Asker, Heard
from bot.chats import TELEGRAM, chat_on
from bot.delivery.couriers import Couriers
from bot.delivery.message import Message
from bot.settings import Settings
from bot.tasks import Tasks

logger = logging.getLogger(__name__)


_ADMINS = (ChatMember.OWNER, ChatMember.ADMINISTRATOR)
_ABSENT = (ChatMember.LEFT, ChatMember.BANNED)
_TOO_OLD = "query is too old"
_PROMPTLY_SECONDS = 5  # Telegram takes an answer to a press for some 15 seconds

_Work = Callable[[], Awaitable[None]]


class TelegramListener:
    def __init__(
        self, settings: Settings, channel: TelegramChannel, conversation: Conversation, courier: Couriers, tasks: Tasks
    ) -> None:
        self._settings, self._channel, self._bot = settings, channel, channel.bot
        self._conversation, self._courier, self._tasks = conversation, courier, tasks
        self._waiting: dict[int, deque[_Work]] = {}
        self._clock = conversation.clock
        self._arrivals, self._obeyed = Arrivals(self._clock), Obeyed(conversation.store.documents)
        self._budgets, self._turns = Budgets(), Turns()
        channel.application.add_handler(TypeHandler(Update, self._receive))

    def polled(self, updates: Sequence[int]) -> None:
        """Takes the ids that each getUpdates gave, before the updates themselves."""
        self._arrivals.polled(updates, time.monotonic())

    def poll_failed(self) -> None:
        self._arrivals.poll_failed()

    @property
    def menu(self) -> dict[str, str]:
        return self._conversation.menu

    async def finish(self) -> None:
        """Waits a moment for the updates in hand to be dealt with, since Telegram will not send them again."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(2):
                while self._waiting:
                    await asyncio.sleep(0.02)

    async def _receive(self, update: Update, _: object) -> None:
        """Queues an update behind its own chat's, so that no chat waits for another's reply."""
        if update.effective_chat is None or (work := self._work_for(update)) is None:
            return
        chat = update.effective_chat.id
        if chat not in self._waiting:
            self._waiting[chat] = deque()
            self._tasks.start(self._work_through(chat))
        self._waiting[chat].append(work)
        self._turns.expect()

    async def _work_through(self, chat: int) -> None:
        while self._waiting[chat]:
            await self._turns.take()
            try:
                await self._waiting[chat].popleft()()
            except Exception as fault:
                self._tasks.report(fault)
        del self._waiting[chat]

    def _work_for(self, update: Update) -> _Work | None:
        if update.my_chat_member:
            return partial(self._membership_changed, update.my_chat_member)
        if update.callback_query:
            return self._work_for_press(update, update.callback_query)
        message = update.message or update.channel_post
        if message is None:
            return None
        if message.migrate_to_chat_id or message.migrate_from_chat_id:
            return partial(self._migrated, message)
        return self._work_for_message(update, message)

    def _work_for_message(self, update: Update, message: telegram.Message) -> _Work | None:
        heard = heard_in(message, self._bot)
        if heard is None:
            return None
        asker = self._asker(message, None if message.sender_chat else message.from_user)
        typed = self._conversation.command_in(heard.text)
        awaits_reply = heard.addressed or typed is not None
        controlling = typed is not None and typed.command.right is not Right.ANYONE
        if not self._affords(asker, heard.text, controlling=controlling, awaits_reply=awaits_reply):
            return None
        work = partial(self._hear, asker, heard, update.update_id, message.date)
        return partial(self._once, update, work) if typed and typed.command.changes else work

    def _work_for_press(self, update: Update, query: telegram.CallbackQuery) -> _Work | None:
        if query.message is None:
            return None
        asker, changes = self._asker(query.message, query.from_user), self._conversation.changes(query.data or "")
        if not self._affords(asker, query.data or "", controlling=changes, awaits_reply=True):
            return None
        live = self._arrivals.is_live(update.update_id)
        work = partial(self._pressed, asker, query, query.message, time.monotonic(), live=live)
        return partial(self._once, update, work) if changes else work

    def _affords(self, asker: Asker, text: str, *, controlling: bool, awaits_reply: bool) -> bool:
        """Charges a message to its sender's budget, and says whether it is within it.

        Controls have a budget of their own, so an admin who has asked too much can still use them.
        """
        if controlling:
            cost = cost_of_command(text)
        else:
            cost = cost_of_question(text, answered_in_group=awaits_reply and not asker.private)
        sender = (asker.chat, asker.user, controlling)
        verdict = self._budgets.spend(sender, cost, self._clock.seconds(), awaits_reply=awaits_reply)
        if verdict is Allowance.JUST_OVER:
            asker.say(Message(wording.TOO_MUCH, loud=False))
        return verdict is Allowance.WITHIN

    async def _once(self, update: Update, work: _Work) -> None:
        if update not in self._obeyed:
            await work()
            self._obeyed.add(update)

    async def _hear(self, asker: Asker, heard: Heard, update: int, written: datetime) -> None:
        heard = replace(heard, age=await self._arrivals.age(update, written))
        try:
            await self._conversation.hear(asker, heard)
        except Exception:
            if heard.addressed or heard.text.startswith("/"):
                asker.say(Message(wording.BROKE))
            raise

    async def _migrated(self, message: telegram.Message) -> None:
        old, new = message.migrate_from_chat_id, message.migrate_to_chat_id
        self._courier.move(chat_on(TELEGRAM, old or message.chat_id), chat_on(TELEGRAM, new or message.chat_id))

    async def _membership_changed(self, change: telegram.ChatMemberUpdated) -> None:
        chat, status = chat_on(TELEGRAM, change.chat.id), change.new_chat_member.status
        if status in _ABSENT or getattr(change.new_chat_member, "is_member", True) is False:
            self._conversation.removed_from(chat)
            return
        if change.old_chat_member.status in _ABSENT and change.chat.type != change.chat.PRIVATE:
            hears = status in _ADMINS or bool(self._bot.can_read_all_group_messages)
            self._courier.reply(chat, None, Message(wording.joined(self._bot.username, hears_everything=hears)))
        self._conversation.welcome_back(chat)

    async def _pressed(
        self,
        asker: Asker,
        query: telegram.CallbackQuery,
        message: telegram.MaybeInaccessibleMessage,
        received: float,
        *,
        live: bool,
    ) -> None:
        """Acknowledges a press, and has it carried out unless it is refused.

        A press has no date. That it is old shows only in Telegram's refusal to take an answer to it.
        """
        data = query.data or ""
        refusal = await self._conversation.refusal(asker, data, borrowed=is_passed_on(message))
        late = False
        try:
            await query.answer(refusal, show_alert=refusal is not None)
        except error.TelegramError as fault:
            kept_waiting_here = time.monotonic() - received > _PROMPTLY_SECONDS
            late = not live or (_TOO_OLD in fault.message.lower() and not kept_waiting_here)
        if refusal is None:
            await self._conversation.press(asker, data, message.message_id, late=late)

    def _asker(self, message: telegram.MaybeInaccessibleMessage, user: telegram.User | None) -> Asker:
        chat = message.chat
        full = message if isinstance(message, telegram.Message) else None
        thread = full.message_thread_id if full and full.is_topic_message else None

        async def is_admin() -> bool | None:
            if user is None:  # only an admin can write as the chat itself
                return chat.type == chat.CHANNEL or bool(full and full.sender_chat and full.sender_chat.id == chat.id)
            try:
                return (
                    chat.type == chat.PRIVATE or (await self._bot.get_chat_member(chat.id, user.id)).status in _ADMINS
                )
            except error.TelegramError:
                return None

        own_chat = chat_on(TELEGRAM, chat.id)
        return Asker(
            own_chat,
            thread,
            user.id if user else None,
            private=chat.type == chat.PRIVATE,
            operator=user is not None and user.id in self._settings.admin_ids,
            is_admin=is_admin,
            say=partial(self._courier.reply, own_chat, thread),
        )

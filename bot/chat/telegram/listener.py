"""Updates in: who said what, and with which rights."""

import asyncio
import contextlib
import logging
import re
from collections import deque
from collections.abc import Awaitable, Callable
from functools import partial

import telegram
from telegram import ChatMember, Update, error
from telegram.ext import TypeHandler

from bot.chat.conversation import Conversation
from bot.chat.events import Asker, Heard, Upload
from bot.chat.telegram.channel import TelegramChannel
from bot.chat.wording import clarifying, controls
from bot.delivery.courier import Courier
from bot.delivery.message import Message
from bot.settings import Settings
from bot.tasks import Tasks

logger = logging.getLogger(__name__)


_ADMINS = (ChatMember.OWNER, ChatMember.ADMINISTRATOR)
_ABSENT = (ChatMember.LEFT, ChatMember.BANNED)
_MOST_WAITING = 100  # updates of one chat

_Work = Callable[[], Awaitable[None]]


class TelegramListener:
    def __init__(
        self, settings: Settings, channel: TelegramChannel, conversation: Conversation, courier: Courier, tasks: Tasks
    ) -> None:
        self._settings, self._channel, self._bot = settings, channel, channel.bot
        self._conversation, self._courier, self._tasks = conversation, courier, tasks
        self._waiting: dict[int, deque[_Work]] = {}
        channel.application.add_handler(TypeHandler(Update, self._receive))

    async def finish(self) -> None:
        """Telegram will not send again what has been received."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(2):
                while self._waiting:
                    await asyncio.sleep(0.02)

    async def _receive(self, update: Update, _: object) -> None:
        """Each chat's updates are dealt with in order, and no chat waits for another."""
        if update.effective_chat is None:
            return
        chat = update.effective_chat.id
        if chat not in self._waiting:
            self._waiting[chat] = deque()
            self._tasks.start(self._work_through(chat))
        if len(self._waiting[chat]) < _MOST_WAITING or update.my_chat_member:
            self._waiting[chat].append(partial(self._handle, update))

    async def _work_through(self, chat: int) -> None:
        while self._waiting[chat]:
            try:
                await self._waiting[chat].popleft()()
            except Exception as fault:
                self._tasks.report(fault)
        del self._waiting[chat]

    async def _handle(self, update: Update) -> None:
        if update.my_chat_member:
            self._membership_changed(update.my_chat_member)
        elif update.callback_query:
            await self._pressed(update.callback_query)
        elif message := update.message or update.channel_post:
            if message.migrate_to_chat_id or message.migrate_from_chat_id:
                self._courier.move(
                    message.migrate_from_chat_id or message.chat_id, message.migrate_to_chat_id or message.chat_id
                )
            elif (heard := self._heard(message)) and not message.is_automatic_forward:
                asker = self._asker(message, None if message.sender_chat else message.from_user)
                try:
                    await self._conversation.hear(asker, heard)
                except Exception:
                    if heard.addressed or heard.text.startswith("/"):
                        asker.say(Message(clarifying.BROKE))
                    raise

    def _membership_changed(self, change: telegram.ChatMemberUpdated) -> None:
        chat, status = change.chat, change.new_chat_member.status
        if status in _ABSENT or getattr(change.new_chat_member, "is_member", True) is False:
            self._conversation.removed_from(chat.id)
            return
        if change.old_chat_member.status in _ABSENT and chat.type != chat.PRIVATE:
            hears = status in _ADMINS or bool(self._bot.can_read_all_group_messages)
            self._courier.reply(chat.id, None, Message(controls.joined(self._bot.username, hears_everything=hears)))
        self._conversation.welcome_back(chat.id)

    async def _pressed(self, query: telegram.CallbackQuery) -> None:
        message, data = query.message, query.data or ""
        asker = self._asker(message, query.from_user) if message else None
        refusal = await self._conversation.refusal(asker, data) if asker else clarifying.STALE_BUTTON
        with contextlib.suppress(error.TelegramError):  # too old to answer, which harms nothing
            await query.answer(refusal, show_alert=refusal is not None)
        if message and asker and refusal is None:
            await self._conversation.press(asker, data, message.message_id)

    def _heard(self, message: telegram.Message) -> Heard | None:
        text, mention = message.text or "", re.compile(rf"@{self._bot.username}(?![A-Za-z0-9_])", re.IGNORECASE)
        if re.match(r"/\w+@[A-Za-z0-9_]", text) and not mention.search(text):
            return None  # for another bot
        # In a topic, every message is a reply to the one that opened it.
        replied = message.reply_to_message
        to_bot = (
            replied
            if replied
            and replied.from_user
            and replied.from_user.id == self._bot.id
            and not replied.forum_topic_created
            else None
        )
        document, location = message.document, message.location
        if not (text or document or location):
            return None
        return Heard(
            text=mention.sub(" ", text),
            addressed=message.chat.type == message.chat.PRIVATE or to_bot is not None or bool(mention.search(text)),
            replying_to=(to_bot.text or "") if to_bot else "",
            location=(location.latitude, location.longitude) if location else None,
            upload=Upload(document.file_name or "", document.file_size or 0, partial(_download, document))
            if document
            else None,
        )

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

        return Asker(
            chat.id,
            thread,
            user.id if user else None,
            private=chat.type == chat.PRIVATE,
            operator=user is not None and user.id in self._settings.admin_ids,
            is_admin=is_admin,
            say=partial(self._courier.reply, chat.id, thread),
        )


async def _download(document: telegram.Document) -> bytes | None:
    try:
        return bytes(await (await document.get_file()).download_as_bytearray(read_timeout=60))
    except (error.TelegramError, OSError):
        return None

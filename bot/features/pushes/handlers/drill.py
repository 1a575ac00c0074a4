"""Handles /drill."""

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.delivery.message import Message
from bot.features.pushes.wording.drills import drill as drill_text


async def drill(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    """Sends a 訓練 where real pushes go, which in a group with topics may not be where it was asked for."""
    by_thread = {
        subscription.thread: subscription.area for subscription in reversed(context.chats.subscriptions(asker.chat))
    }
    for thread, code in by_thread.items():
        title = context.records.title(context.records.catalogue.gazetteer.area(code))
        context.courier.reply(asker.chat, thread, Message(drill_text(title, context.records.clock.now())))
    if not by_thread:
        asker.say(Message(drill_text("", context.records.clock.now())))

"""Replies to messages that waited out a downtime. They say which message they are for, and do not flood the chat."""

from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cache

from bot.chat.incoming import LATELY, Asker
from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.message import Message
from bot.wording import conversation as wording
from bot.wording.phrases import lines

_MOST_ANSWERED = 3


@dataclass
class _LateMessages:
    since: float
    questions: int = 0
    said: set[str] = field(default_factory=set)


class LateReplies:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._backlogs: dict[Chat, _LateMessages] = {}

    def say_once(self, asker: Asker, text: str) -> None:
        said = self._backlog(asker.chat).said
        if text not in said:
            said.add(text)
            asker.say(Message(text))

    def rationed(self, asker: Asker, age: timedelta | None) -> Asker:
        """Returns an asker whose replies count against the chat's few late answers.

        A message counts only once it gets a reply, so a group's own talk uses up nothing.
        """
        unsaid = [wording.late_reply(self._clock.now() - age if age else None)]

        @cache
        def is_answered() -> bool:
            backlog = self._backlog(asker.chat)
            backlog.questions += 1
            return backlog.questions <= _MOST_ANSWERED

        def say(message: Message) -> None:
            if is_answered():
                asker.say(replace(message, text=lines(message.text, unsaid.pop() if unsaid else None), loud=False))
            else:
                self.say_once(asker, wording.OLD_QUESTIONS)

        return replace(asker, say=say)

    def _backlog(self, chat: Chat) -> _LateMessages:
        now = self._clock.seconds()
        if chat not in self._backlogs or now - self._backlogs[chat].since > LATELY.total_seconds():
            self._backlogs[chat] = _LateMessages(now)
        return self._backlogs[chat]

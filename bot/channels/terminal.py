"""The terminal as the chat. Its user is an admin and an operator, and presses a button by its number or [label]."""

import asyncio
import sys
import threading
import unicodedata
from collections.abc import Callable
from pathlib import Path

from bot.chat.conversation import Conversation
from bot.chat.incoming import Asker, Heard
from bot.chats import TERMINAL, Chat, chat_on
from bot.delivery.channel import Failure, SendError, Unpaced
from bot.delivery.message import Abilities, Attachment, Button, Message
from bot.wording.sending import not_saved

TERMINAL_USER = 0
TERMINAL_CHAT = chat_on(TERMINAL, TERMINAL_USER)


class Terminal:
    name, pace = TERMINAL, Unpaced()
    longest_rest, repeats_in_silence = 0, True
    abilities = Abilities(answers=True, buttons=True, pictures=True, files=True)

    def __init__(self, folder: Path, *, interactive: bool = True, write: Callable[[str], None] | None = None) -> None:
        self._folder, self._interactive = folder, interactive
        self._write = write or (lambda text: print(text, end="\n\n" if interactive else "\n", flush=True))
        self._buttons: list[Button] = []
        self._pictures_in_reply = 0
        self.asker = Asker(TERMINAL_CHAT, None, None, private=True, operator=True, is_admin=_yes, say=self.show)

    def serves(self, chat: Chat) -> bool:
        return chat == TERMINAL_CHAT

    def max_length(self, chat: Chat) -> int:
        return sys.maxsize

    async def send(self, chat: Chat, thread: int | None, message: Message) -> None:
        try:
            self.show(message)
        except OSError as error:
            raise SendError(Failure.REFUSED, str(error)) from error

    def show(self, message: Message) -> None:
        text = message.text
        if message.photo:
            self._pictures_in_reply += 1
            name = "now.png" if self._pictures_in_reply == 1 else f"now-{self._pictures_in_reply}.png"
            text = self._saved(text, Attachment(name, message.photo))
        if message.document:
            text = self._saved(text, message.document)
        if message.buttons:
            self._buttons = [button for row in message.buttons for button in row]
            numbers = (f"{number} " if self._interactive else "" for number in range(1, len(self._buttons) + 1))
            text += "\n" + " ".join(
                f"[{number}{button.label}]" for number, button in zip(numbers, self._buttons, strict=True)
            )
        self._write(text)

    def _saved(self, caption: str, file: Attachment) -> str:
        """Saves a file, and returns its caption with the path, or why it failed: Excel locks one that is open."""
        path = self._folder / file.name
        headline, newline, rest = caption.partition("\n")
        try:
            path.write_bytes(file.content)
        except OSError as error:
            return not_saved(str(path), error.strerror or str(error))
        return f"{headline}: {path}{newline}{rest}"

    async def say(self, conversation: Conversation, line: str) -> None:
        self._pictures_in_reply = 0
        if button := self._button_meant(line):
            await conversation.press(self.asker, button.data, None)
        elif line:
            await conversation.hear(self.asker, Heard(line))

    def _button_meant(self, line: str) -> Button | None:
        """Returns the button that a line names by number or label, unless several share that label."""
        typed = unicodedata.normalize("NFKC", line)
        meant = []
        for number, button in enumerate(self._buttons, 1):
            label = unicodedata.normalize("NFKC", button.label)
            if typed in (str(number), f"[{label}]", f"[{number} {label}]"):
                meant.append(button)
        return meant[0] if len(meant) == 1 else None


def typed_lines() -> asyncio.Queue[str | None]:
    """Returns a queue of the lines that are typed, in which None marks the end.

    The reader is a daemon on the bare descriptor, so it cannot hold up an exit.
    """
    queue: asyncio.Queue[str | None] = asyncio.Queue()
    loop = asyncio.get_running_loop()

    def read() -> None:
        try:
            with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as keyboard:
                for line in keyboard:
                    loop.call_soon_threadsafe(queue.put_nowait, line.decode("utf-8", "replace").strip())
        except (OSError, AttributeError, RuntimeError):
            pass  # there is no input, or the loop has closed
        if not loop.is_closed():
            loop.call_soon_threadsafe(queue.put_nowait, None)

    threading.Thread(target=read, daemon=True).start()
    return queue


async def _yes() -> bool:
    return True

"""What any channel may have to add to a message."""

from bot.delivery.message import Message


def repeat(text: str) -> str:
    first, newline, rest = text.partition("\n")
    return f"{first}(再送){newline}{rest}"


def marked_text(message: Message) -> str:
    """Returns the message's text, with the mark of a repeat if it is one."""
    return repeat(message.text) if message.repeat else message.text


def not_saved(path: str, cause: str) -> str:
    return f"⚠️ ファイルを保存できませんでした: {path}({cause})"

"""Logging that cannot leak the token or another secret."""

import logging
import re
from functools import cache

_PIECE = 8  # this many characters of the token in a row are no coincidence
_SHORTEST_SECRET = 4  # to blank every "1" would ruin the log, and give the password away
_NAMED_ENTITIES = {":": "colon", "_": "lowbar", "/": "sol", "@": "commat", "&": "amp", "<": "lt", ">": "gt"}

_tokens: set[str] = set()
_secrets: set[str] = set()


def start_logging(level: int, token: str | None) -> None:
    if token:
        _tokens.add(token)
    handler = logging.StreamHandler()
    handler.setFormatter(_RedactingFormatter("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
    logging.basicConfig(level=logging.ERROR, handlers=[handler], force=True)
    # The library logs a traceback for faults that kijun reports in a line.
    logging.getLogger("telegram").setLevel(logging.CRITICAL)
    logging.getLogger("bot").setLevel(level)


def keep_secret(secret: str | None) -> None:
    """Has `redact`, and so the log, hide it from now on, however it is escaped."""
    if secret and len(secret) >= _SHORTEST_SECRET:
        _secrets.add(secret)


def redact(text: str) -> str:
    for secret in sorted(_secrets, key=len, reverse=True):
        text = _pattern_of(secret).sub("<secret>", text)
    text = re.sub(r"(?<=://)[^\s/@:]+:(?!password@)[^\s/]+@", "<secret>@", text)
    text = re.sub(rf"(?<!\d)\d{{5,}}{_in_any_escaping(':')}[A-Za-z0-9_-]{{20,}}", "<token>", text)  # any bot's
    for token in _tokens:
        text = _blank(_pieces_of(token), text)
    return text


class _RedactingFormatter(logging.Formatter):
    """Works on the finished line, so tracebacks are covered too."""

    def format(self, record: logging.LogRecord) -> str:
        return redact(super().format(record))


def _blank(pieces: re.Pattern[str], text: str) -> str:
    """Replaces each run of overlapping pieces by one <token>."""
    kept: list[str] = []
    end = 0
    for match in pieces.finditer(text):
        if match.start() > end or not kept:
            kept += [text[end : match.start()], "<token>"]
        end = max(end, match.end(1))
    return "".join(kept) + text[end:]


@cache
def _pattern_of(secret: str) -> re.Pattern[str]:
    return re.compile(_in_any_escaping(secret))


@cache
def _pieces_of(token: str) -> re.Pattern[str]:
    """Returns a pattern for any piece of the token.

    An error page may quote it cut short, wrapped over lines, or without the bot's id.
    """
    bot_id, _, secret = token.partition(":")
    starts = range(max(len(secret) - _PIECE, 0) + 1)
    pieces = [_in_any_escaping(secret[start : start + _PIECE]) for start in starts if secret]
    head = rf"(?<!\d){_in_any_escaping(f'{bot_id}:')}[A-Za-z0-9_-]+"
    return re.compile(f"(?=({'|'.join([head, *pieces])}))", re.IGNORECASE)


def _in_any_escaping(text: str) -> str:
    """Returns a pattern for the text as a URL, HTML or JSON would write it, once or several times over."""
    pattern = ""
    for character in text:
        if character.isascii() and character.isalnum():
            pattern += character
            continue
        code = ord(character)
        in_url = "".join(f"%(?:25)*{byte:02x}" for byte in character.encode(errors="replace"))
        entities = [f"#0*{code}", f"#x0*{code:x}"]
        if character in _NAMED_ENTITIES:
            entities.append(_NAMED_ENTITIES[character])
        in_html = f"&(?:amp;)*(?:{'|'.join(entities)});"
        in_json = rf"\\+(?:u{code:04x}|x{code:02x}|{re.escape(character)})"
        pattern += f"(?i:{in_url}|{in_html}|{in_json}|{re.escape(character)})"
    return pattern

"""One spelling for a sheet's text, whatever converted it."""

import html
import re
import unicodedata
from functools import lru_cache

# Every character that kijun changes in JMA's wording: what conversion misread, and what JMA printed.
CORRECTIONS = (
    ("声間", "声問"),
    ("以上とまって", "以上まとまって"),
    ("關係", "関係"),
)

UNREADABLE = "\ufffd"  # stands for a glyph that a PDF does not map to a character
CELLS_REMEMBERED = 1024  # a cell is looked at a dozen times, and most cells are the same in every town's sheet

# NFKC would turn ①24時間 into 124時間 and ℃ into °C.
_FOLDABLE = re.compile("[^①-⑳℃]+")
_LOOKALIKES = str.maketrans("˜゜º", "~°°")  # NFKC would take these apart
_SUPERSCRIPT = re.compile(r"<sup>(.*?)</sup>|\$?\^\{(.*?)\}\$?|[*＊※]?([⁰¹²³⁴-⁹]+)")
_MARK = re.compile(r" ?[*※](\d{1,2})(?![\d.]*(?:m|cm|℃|%|時間|月|割))")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?i)<br\s*/?>", " "),
        (r"\\([*~_|.-])", r"\1"),
        (r"^\*\*(.+)\*\*$", r"\1"),
        (r"[\x00\u200b-\u200f\u2060\ufeff]", ""),
        (r"[〜∼]", "~"),
        (r"[−‐‑–—―]|(?<![ァ-ヶ])ー(?=\d)", "-"),
        (r"∗", "*"),
        (r"°C", "℃"),
        (r"∕", "/"),
        (r"\s+", " "),
    )
]


@lru_cache(maxsize=CELLS_REMEMBERED)
def fold(text: str) -> str:
    """Makes digits and letters half-width, kana full-width, spaces single, and every footnote mark like `*2`."""
    text = _SUPERSCRIPT.sub(lambda match: "*" + (match[match.lastindex or 0]).strip("\\*＊※ ") + " ", text)
    text = _FOLDABLE.sub(
        lambda match: unicodedata.normalize("NFKC", match[0]), html.unescape(text).translate(_LOOKALIKES)
    ).strip()
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text.strip()


def correct(text: str) -> str:
    for misread, printed in CORRECTIONS:
        text = text.replace(misread, printed)
    return text


@lru_cache(maxsize=CELLS_REMEMBERED)
def split_marks(text: str) -> tuple[str, tuple[int, ...]]:
    """Returns the text without its footnote marks, and their numbers."""
    return _MARK.sub("", text).strip(), tuple(int(mark) for mark in _MARK.findall(text))


def squeeze(text: str) -> str:
    """Removes spaces, except between digits, where closing one up would make a new number."""
    return re.sub(r"(?<!\d) | (?!\d)", "", text)


def circle_item_numbers(wording: str) -> str:
    """Rewrites items numbered `1.`, `1 ` or `(1)` as ①, if they count up from one."""
    starts = list(
        re.finditer(r"(?:^|(?<=[ :]))(?:\(([1-9])\) ?|([1-9])(?:\.(?=\D|\d+ ?時間) ?| (?![月日時cm℃%])))", wording)
    )
    if len(starts) < 2 or [int(start[1] or start[2]) for start in starts] != list(range(1, len(starts) + 1)):
        return wording
    for index, start in reversed(list(enumerate(starts))):
        wording = wording[: start.start()] + chr(ord("①") + index) + wording[start.end() :]
    return wording

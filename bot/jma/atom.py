"""JMA's Atom feeds, which list its XML telegrams."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import NamedTuple

from bot.jma.errors import Faults, JmaError, misshapen, note
from bot.jma.xml import parse, text_at, time_at

_ENTRY_ID = re.compile(r"_([A-Z]{4}\d\d)_(\d+)\.xml$")
_ABOUT_THE_FEED = frozenset(
    [
        "author",
        "category",
        "contributor",
        "generator",
        "icon",
        "id",
        "link",
        "logo",
        "rights",
        "subtitle",
        "title",
        "updated",
    ]
)


@dataclass(frozen=True)
class FeedEntry:
    url: str  # its identity
    type: str = field(compare=False)
    office: str = field(compare=False)
    updated: datetime = field(compare=False)
    dated: bool = field(default=True, compare=False)  # if not, `updated` is borrowed from the newest that is


class FeedPage(NamedTuple):
    entries: list[FeedEntry]  # of any type, oldest first
    written: datetime | None = None  # the feed's own time, if it is believable
    is_whole: bool = True  # no entry had to be left out


def read_feed(body: bytes, faults: Faults | None = None, not_after: datetime | None = None) -> FeedPage:
    """Reads a feed. An entry with no believable time is kept, since its report has its own."""
    root = parse(body)
    if not root.tag.endswith("}feed"):
        raise JmaError("応答がAtomフィードではありません")
    written = None
    with suppress(ValueError, OverflowError):
        written = time_at(root, "updated")
    if written and not_after and written > not_after:
        written = None
    listed = [child for child in root if child.tag.rpartition("}")[2] not in _ABOUT_THE_FEED]
    dated, undated = [], []
    for element in listed:
        url = text_at(element, "id")
        match = _ENTRY_ID.search(url)
        if match is None:
            note(faults, misshapen("フィードの一部の項目"))
            continue
        try:
            dated.append(FeedEntry(url, match[1], match[2], time_at(element, "updated")))
        except (ValueError, OverflowError):
            undated.append(FeedEntry(url, match[1], match[2], datetime.fromtimestamp(0, UTC), dated=False))
    if not dated:
        if listed:
            raise JmaError("フィードに読み取れる項目がありません")
        return FeedPage([], written)
    dated.sort(key=lambda entry: entry.updated)
    if not_after and dated[0].updated <= not_after:  # if all are ahead, it is the clock that is wrong
        undated += [entry for entry in dated if entry.updated > not_after]
        dated = [entry for entry in dated if entry.updated <= not_after]
    if undated:
        note(faults, misshapen("フィードの一部の時刻"))
    entries = dated + [replace(entry, updated=dated[-1].updated, dated=False) for entry in undated]
    return FeedPage(entries, written, is_whole=len(entries) == len(listed))

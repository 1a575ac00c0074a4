"""The latest 早期注意情報 that is held for each area."""

from bot.feeds.early_warning.values import Parts
from bot.store import Store
from bot.store.documents import Document

_POSSIBILITIES = Document("early_warning", Parts)


def held_possibilities(store: Store, area: str) -> Parts:
    return store.documents.get(_POSSIBILITIES, area) or Parts()


def keep_possibilities(store: Store, area: str, parts: Parts) -> None:
    store.documents.put(_POSSIBILITIES, parts, area)
    store.own_rules.judge_again([area], "foreseen")

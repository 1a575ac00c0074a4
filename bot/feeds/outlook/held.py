"""The latest 時系列情報 that is held for each area."""

from bot.feeds.outlook.values import Outlook
from bot.store import Store
from bot.store.documents import Document

_OUTLOOK = Document("outlook", Outlook)
_REPLACED = Document("replaced_outlook", Outlook)


def held_outlook(store: Store, area: str) -> Outlook | None:
    return store.documents.get(_OUTLOOK, area)


def replaced_outlook(store: Store, area: str) -> Outlook | None:
    """Returns the issue before the one that is held."""
    return store.documents.get(_REPLACED, area)


def keep_outlook(store: Store, area: str, outlook: Outlook) -> None:
    old = held_outlook(store, area)
    if outlook == old:
        return
    with store.transaction():
        if old and old.issued < outlook.issued:
            store.documents.put(_REPLACED, old, area)
        store.documents.put(_OUTLOOK, outlook, area)
        store.own_rules.judge_again([area], "foreseen")

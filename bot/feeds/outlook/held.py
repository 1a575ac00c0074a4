"""The latest 時系列情報 that is held for each area."""

from bot.feeds.outlook.values import Outlook
from bot.store import Store
from bot.store.documents import Document

_OUTLOOK = Document("outlook", Outlook)


def held_outlook(store: Store, area: str) -> Outlook | None:
    return store.documents.get(_OUTLOOK, area)


def keep_outlook(store: Store, area: str, outlook: Outlook) -> None:
    store.documents.put(_OUTLOOK, outlook, area)

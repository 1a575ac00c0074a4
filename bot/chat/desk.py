"""What the chat layer works with, and what it can ask of the polling layer above it."""

import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol

from bot.chat.wording.annexes import AnnexValues
from bot.chat.wording.criteria import Dossier
from bot.chat.wording.pushes import Town
from bot.clock import Clock
from bot.library.downloads import page_url
from bot.library.shelf import Revision, Shelf
from bot.places.area import Area
from bot.places.names import spelling
from bot.places.stations import posts_for
from bot.store import Store, outages
from bot.store.chats import Preferences
from bot.store.sheets import Holding, Origin
from bot.watch.outage import is_recent
from bot.watch.status import precedence
from criteria.annex import ANNEXES_OF, spans
from criteria.hazards import Hazard


class Reload(NamedTuple):
    sheets: int
    revisions: Sequence[Revision]
    added: Sequence[Area]
    failures: Sequence[str]
    outranked: Sequence[Holding]


class Recheck(NamedTuple):
    revisions: Sequence[Revision]
    failures: Sequence[str]


class Fetcher(Protocol):
    async def reload(self) -> Reload: ...
    async def recheck(self) -> Recheck: ...
    async def ensure_tables(self) -> bool: ...
    async def ensure_warnings(self, area: Area) -> None: ...
    async def refresh(self, area: Area, stations: Collection[str]) -> None: ...
    async def fill_last_day(self, stations: Collection[str]) -> None: ...


@dataclass(frozen=True)
class Desk:
    """Gathers what is held about an area. Never touches the network."""

    store: Store
    clock: Clock
    shelf: Shelf

    def title(self, area: Area) -> str:
        return self.shelf.gazetteer.title(area)

    def subscribed(self, chat: int) -> list[Area]:
        return [self.shelf.gazetteer.area(each.area) for each in self.store.chats.subscriptions(chat)]

    def dossier(self, area: Area) -> Dossier | None:
        held = self.shelf.held(area)
        if held is None:
            return None
        pdf = held.holding.source if held.holding.origin is Origin.DOWNLOADED else ""
        annex = cache(lambda hazard: self.annex(area, hazard))
        return Dossier(self.title(area), held.sheet, annex, page_url(area), pdf, self.notices(area))

    def annex(self, area: Area, hazard: Hazard, mesh: str | None = None) -> AnnexValues:
        sheets = self.store.sheets
        numbers = frozenset(sheets.annex_dates(area.code)).intersection(ANNEXES_OF[hazard])
        if hazard is Hazard.FLOOD:
            return AnnexValues(numbers, rivers=sheets.annex_rows(area.code, numbers).get("3", ()))
        found = spans(sheets.annex_rows(area.code, numbers), mesh) if mesh else sheets.spans(area.code, hazard)
        return AnnexValues(numbers, found)

    def town(self, area: Area) -> Town:
        in_force = sorted(
            self.store.states.in_force([area.code]).values(), key=lambda each: (-each.level, precedence(each))
        )
        confirmed = self.store.sources.confirmed(area.code)
        now = self.clock.now()
        sure, rivers_known = is_recent(confirmed, now), is_recent(outages.rivers_confirmed(self.store), now)
        return Town(area, self.title(area), self.dossier(area), in_force, confirmed, sure, rivers_known)

    def stations_for(self, code: str, hazard: Hazard, chosen: Preferences) -> list[str]:
        gazetteer = self.shelf.gazetteer
        posts = posts_for(gazetteer, gazetteer.area(code), hazard, chosen.stations_added, chosen.stations_dropped)
        return [post.station.id for post in posts]

    def notices(self, area: Area) -> list[str]:
        """A notice goes to a whole office but names its towns. 川内市 must not be found in 薩摩川内市."""
        city = spelling(self.shelf.gazetteer.city_of(area).name)
        texts = (unicodedata.normalize("NFKC", notice) for notice in self.store.states.notices(area.code))
        return list(dict.fromkeys(text for text in texts if _names(spelling(text), city)))


def _names(text: str, city: str) -> bool:
    return any(
        not before or before[-1] in "都道府県郡" or not "一" <= before[-1] <= "龥" for before in text.split(city)[:-1]
    )

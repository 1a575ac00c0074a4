"""What is held about an area, gathered for an answer or a push."""

import unicodedata
from dataclasses import dataclass
from functools import cache

from bot.answers.town import AnnexValues, Dossier, Town
from bot.clock import Clock
from bot.library.catalogue import Catalogue
from bot.library.downloads import page_url
from bot.places.area import Area
from bot.places.names import spelling
from bot.places.stations import posts_for
from bot.preferences import Preferences
from bot.store import Store
from bot.store.coverage import outages
from bot.store.sheets import Origin
from bot.watch.outage import is_recent
from bot.watch.status import precedence
from criteria.annex import ANNEXES_OF
from criteria.hazards import Hazard


@dataclass(frozen=True)
class Records:
    """Gathers what is held about an area. Never touches the network."""

    store: Store
    clock: Clock
    catalogue: Catalogue

    def title(self, area: Area) -> str:
        return self.catalogue.gazetteer.title(area)

    def subscribed(self, chat: int) -> list[Area]:
        return [self.catalogue.gazetteer.area(each.area) for each in self.store.chats.subscriptions(chat)]

    def dossier(self, area: Area) -> Dossier | None:
        held = self.catalogue.held(area)
        if held is None:
            return None
        pdf = held.holding.source if held.holding.origin is Origin.DOWNLOADED else ""
        annex = cache(lambda hazard: self.annex(area, hazard))
        return Dossier(self.title(area), held.sheet, annex, page_url(area), pdf, self.announcements(area))

    def annex(self, area: Area, hazard: Hazard, mesh: str | None = None) -> AnnexValues:
        sheets = self.store.sheets
        numbers = frozenset(sheets.annex_dates(area.code)).intersection(ANNEXES_OF[hazard])
        if hazard is Hazard.FLOOD:
            return AnnexValues(numbers, rivers=sheets.annex_rows(area.code, numbers).get("3", ()))
        found = sheets.cell_spans(area.code, hazard, mesh) if mesh else sheets.spans(area.code, hazard)
        return AnnexValues(numbers, found)

    def town(self, area: Area) -> Town:
        in_force = sorted(
            self.store.states.in_force([area.code]).values(), key=lambda each: (-each.level, precedence(each))
        )
        confirmed = self.store.sources.confirmed(area.code)
        now = self.clock.now()
        sure, rivers_known = is_recent(confirmed, now), is_recent(outages.rivers_confirmed(self.store), now)
        bulletins = self.store.states.current_bulletins(area.code, now)
        return Town(area, self.title(area), self.dossier(area), in_force, confirmed, sure, rivers_known, bulletins)

    def stations_for(self, code: str, hazard: Hazard, chosen: Preferences) -> list[str]:
        gazetteer = self.catalogue.gazetteer
        posts = posts_for(gazetteer, gazetteer.area(code), hazard, chosen.stations_added, chosen.stations_dropped)
        return [post.station.id for post in posts]

    def announcements(self, area: Area) -> list[str]:
        """An announcement goes to a whole office but names its towns. 川内市 must not be found in 薩摩川内市."""
        city = spelling(self.catalogue.gazetteer.city_of(area).name)
        texts = (
            unicodedata.normalize("NFKC", announcement) for announcement in self.store.states.announcements(area.code)
        )
        return list(dict.fromkeys(text for text in texts if _names(spelling(text), city)))


def _names(text: str, city: str) -> bool:
    return any(
        not before or before[-1] in "都道府県郡" or not "一" <= before[-1] <= "龥" for before in text.split(city)[:-1]
    )

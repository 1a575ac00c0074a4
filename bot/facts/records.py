"""What is held about an area, gathered for an answer or a push."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from bot.chats import Chat
from bot.clock import Clock
from bot.facts.town import AnnexValues, Confirmations, Town, TownCriteria
from bot.feeds.outlook.comparing import STALE_AFTER
from bot.feeds.outlook.held import held_outlook
from bot.feeds.outlook.values import Outlook
from bot.library.catalogue import Catalogue
from bot.library.downloads import page_url
from bot.places.area import Area
from bot.places.names import spelling
from bot.places.stations import Post, all_posts, posts_for
from bot.preferences import Preferences
from bot.store import Store
from bot.store.sheets import Origin
from bot.watch.sight import Sight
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

    def subscribed(self, chat: Chat) -> list[Area]:
        return [
            self.catalogue.gazetteer.area(subscription.area) for subscription in self.store.chats.subscriptions(chat)
        ]

    def town_criteria(self, area: Area) -> TownCriteria | None:
        held = self.catalogue.held(area)
        if held is None:
            return None
        pdf = held.holding.source if held.holding.origin is Origin.DOWNLOADED else ""
        annex = cache(lambda hazard: self.annex(area, hazard))
        return TownCriteria(self.title(area), held.sheet, annex, page_url(area), pdf, self.announcements(area))

    def annex(self, area: Area, hazard: Hazard, mesh: str | None = None) -> AnnexValues:
        sheets = self.store.sheets
        numbers = frozenset(sheets.annex_dates(area.code)).intersection(ANNEXES_OF[hazard])
        if hazard is Hazard.FLOOD:
            return AnnexValues(numbers, rivers=sheets.annex_rows(area.code, numbers).get("3", ()))
        found = sheets.cell_spans(area.code, hazard, mesh) if mesh else sheets.spans(area.code, hazard)
        return AnnexValues(numbers, found)

    def town(self, area: Area) -> Town:
        in_force = sorted(
            self.store.states.in_force([area.code]).values(), key=lambda status: (-status.level, precedence(status))
        )
        now = self.clock.now()
        sight = self.sight([area])
        return Town(
            area,
            self.title(area),
            self.town_criteria(area),
            in_force,
            *sight.warnings(area).present,
            rivers_known=sight.rivers().present.sure,
            bulletins_known=sight.bulletins(area).present.sure,
            bulletins=self.store.states.current_bulletins(area.code, now),
        )

    def sight(self, areas: Sequence[Area]) -> Sight:
        """Returns what is known of the present in these areas."""
        return self.store.unseen.sight([area.code for area in areas], self.clock.now(), slept=self.clock.slept)

    def confirmations(self, areas: Sequence[Area]) -> Confirmations:
        sight = self.sight(areas)
        present = {area.code: sight.warnings(area).present for area in areas}
        return Confirmations(
            {code: at for code, (at, sure) in present.items() if at and sure},
            rivers_known=sight.rivers().present.sure,
            bulletins_known=all(sight.bulletins(area).present.sure for area in areas),
        )

    def rivers_known(self) -> bool:
        return self.sight(()).rivers().present.sure

    def outlook(self, area: Area) -> Outlook | None:
        """Returns the area's outlook, unless it is too old to go by."""
        outlook = held_outlook(self.store, area.code)
        return outlook if outlook and self.clock.now() - outlook.issued <= STALE_AFTER else None

    def posts(self, area: Area, chosen: Preferences) -> Sequence[Post]:
        """Returns the stations that a chat uses in an area, for any hazard."""
        return all_posts(self.catalogue.gazetteer, area, chosen.stations_added, chosen.stations_dropped)

    def stations_of(self, area: Area, chosen: Preferences) -> list[str]:
        return [post.station.id for post in self.posts(area, chosen)]

    def stations_for(self, code: str, hazard: Hazard, chosen: Preferences) -> list[str]:
        gazetteer = self.catalogue.gazetteer
        posts = posts_for(gazetteer, gazetteer.area(code), hazard, chosen.stations_added, chosen.stations_dropped)
        return [post.station.id for post in posts]

    def announcements(self, area: Area) -> list[str]:
        """Returns the announcements that name the area's municipality.

        An announcement goes to a whole office but names its towns. 川内市 must not be found in 薩摩川内市.
        """
        city = spelling(self.catalogue.gazetteer.city_of(area).name)
        texts = (
            unicodedata.normalize("NFKC", announcement) for announcement in self.store.states.announcements(area.code)
        )
        return list(dict.fromkeys(text for text in texts if _names(spelling(text), city)))


def _names(text: str, city: str) -> bool:
    return any(
        not before or before[-1] in "都道府県郡" or not "一" <= before[-1] <= "龥" for before in text.split(city)[:-1]
    )

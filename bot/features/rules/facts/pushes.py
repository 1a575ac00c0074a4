"""The facts of a push about a chat's own rules: where each one looks, and the situation for a daily report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bot.chats import Chat
from bot.delivery.rule_news import RuleNews
from bot.facts.records import Records
from bot.facts.regions import RegionNow, region_now
from bot.facts.rule_towns import codes_of_rule
from bot.features.now.facts import situation
from bot.features.now.facts.situation import Situation
from bot.own_rules.findings import Occasion
from bot.places.area import Place
from bot.store.own_rules.rules import HeldRule

_MOST_IN_FULL = 3  # with more towns than this, a daily report goes by warning, as a region's does


@dataclass(frozen=True)
class RuleItem:
    news: RuleNews
    places: Sequence[Place]
    situations: Sequence[Situation | RegionNow] = ()  # of a daily report, as they are at the moment of sending
    held: HeldRule | None = None


def rule_items(records: Records, chat: Chat, news: Sequence[RuleNews]) -> list[RuleItem]:
    if not news:
        return []
    rules = {held.rule.name: held for held in records.store.own_rules.of_chat(chat)}
    items = []
    for piece in news:
        event = piece.event
        if event.occasion is Occasion.DAILY_REPORT:
            places = _places(records, event.areas)
            items.append(RuleItem(piece, places, _situations(records, chat, places)))
        else:
            held = rules.get(event.name)
            codes = codes_of_rule(records, held.rule) if held else ()
            items.append(RuleItem(piece, _places(records, sorted(codes)), held=held))
    return items


def _places(records: Records, codes: Iterable[str]) -> list[Place]:
    gazetteer = records.catalogue.gazetteer
    return [place._replace(name=gazetteer.name_of(place)) for place in gazetteer.cover(map(gazetteer.area, codes))]


def _situations(records: Records, chat: Chat, places: Sequence[Place]) -> list[Situation | RegionNow]:
    regions = [place for place in places if place.region]
    towns = [place for place in places if not place.region]
    areas = tuple(area for town in towns for area in town.areas)
    if len(areas) > _MOST_IN_FULL:
        regions.append(Place("・".join(town.name for town in towns), areas))
        areas = ()
    chosen = records.store.chats.preferences(chat)
    in_full = [situation.gather(records, area, chosen) for area in areas]
    return [*in_full, *(region_now(records, region) for region in regions)]

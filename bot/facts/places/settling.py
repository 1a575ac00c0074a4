"""Settles the places of a question from its names and the chat's own towns. A place is never guessed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.chats import Chat
from bot.facts import regions
from bot.facts.places import queries
from bot.facts.places.choices import examples, perhaps_meant
from bot.facts.places.queries import Query
from bot.facts.records import Records
from bot.language.clauses import Clause
from bot.language.places.mentions import Mention
from bot.language.request import RANKINGS, TAKES_REGIONS, Intent, Request
from bot.library.tables import has_tables
from bot.places.area import Place
from bot.places.names import near_misses, spelling
from bot.places.prefectures import PREFECTURES

_PLACELESS = (
    *RANKINGS,
    Intent.ALIVE,
    Intent.NOT_HELD,
    Intent.RIVER,
    Intent.UNSURE,
    Intent.GLOSSARY,
    Intent.HELP,
    Intent.THANKS,
    Intent.WISH,
)
_MOST_ASSUMED = 3
_MOST_QUERIES = 3
_PREFECTURE_CODES = {name: code for code, (name, _) in PREFECTURES.items()}


@dataclass(frozen=True)
class Settlement:
    request: Request  # with the places that are settled
    answerable: bool
    queries: Sequence[Query] = ()  # about the rest


def settle(records: Records, chat: Chat, clause: Clause, *, comparing: bool) -> Settlement:
    request, mentions = clause.request, list(clause.mentions)
    own = _own_places(records, chat, request.intent)
    if doubt := _about_a_region(records, request, mentions):
        return _asking(request, doubt)
    if request.intent is Intent.UNSUBSCRIBE:
        mentions = [_narrowed(mention, own) for mention in mentions]
    if request.intent is Intent.GLOSSARY and request.wants and 0 < len(own) <= _MOST_ASSUMED:
        request = replace(request, intent=Intent.CRITERIA)
    if request.intent in (Intent.RANKS, Intent.RANKS_FROM_TOP) and not any(mention.places for mention in mentions):
        return _answering(request, own[:1])

    coast = [Place.of(area) for area in records.catalogue.areas_with_zone(clause.waters)] if clause.waters else []
    if coast and not mentions:
        own_coast = [place for place in own if place in coast]
        if len(coast) > 1 and not own_coast:
            return _asking(request, queries.SharedWaters(clause.waters, coast))
        own = own_coast or coast

    settled = _named_places(mentions, coast, compared_with=own[:1] if comparing else [])
    return _settle_named(records, request, mentions, settled, own)


def _settle_named(
    records: Records, request: Request, mentions: Sequence[Mention], settled: Sequence[Place], own: Sequence[Place]
) -> Settlement:
    """Answers for the `settled` places and asks about the other names, unless they are likelier to be mere words."""
    if request.intent in _PLACELESS:
        mentions = _without_mere_words(mentions)
    if request.intent is not Intent.SUBSCRIBE and _may_mean_own(mentions, own):
        return _asking(request, queries.EverydayWord([*own[:_MOST_ASSUMED], *mentions[0].places]))
    if asks_nothing(request) and (mentions or not own) and all(_is_no_name(records, name) for name in mentions):
        return _asking(request, queries.NotUnderstood(tuple(own[:_MOST_ASSUMED]), examples(records)))

    doubts = _queries(records, mentions, own)
    if settled:
        return _answering(request, settled, doubts)
    if doubts:
        return _asking(request, *doubts)
    if request.intent in _PLACELESS:
        return _answering(request, [])
    return _settle_unnamed(records, request, own)


def asks_nothing(request: Request) -> bool:
    """Tells whether it is about criteria, but gives neither a hazard nor a figure."""
    return request.intent is Intent.CRITERIA and not request.wants and not request.suppositions


def _own_places(records: Records, chat: Chat, intent: Intent) -> list[Place]:
    subscribed = regions.subscribed(records, chat)
    if intent in TAKES_REGIONS:
        return subscribed.places
    return [Place.of(area) for area in subscribed.by_name or records.subscribed(chat)]


def _about_a_region(records: Records, request: Request, mentions: Sequence[Mention]) -> Query | None:
    gazetteer = records.catalogue.gazetteer
    mention = next((mention for mention in mentions if any(place.region for place in mention.places)), None)
    if mention is None:
        return None
    if request.intent not in TAKES_REGIONS:
        return queries.OnlyARegion(mention.text, gazetteer.cover(mention.places[0].areas, regions=False))
    if not gazetteer.whole:
        return queries.RegionUnlisted(mention.text, gazetteer.cover(mention.places[0].areas, regions=False))
    return None


def _answering(request: Request, places: Sequence[Place], doubts: Sequence[Query] = ()) -> Settlement:
    return Settlement(replace(request, places=tuple(places)), answerable=True, queries=doubts)


def _asking(request: Request, *doubts: Query) -> Settlement:
    return Settlement(request, answerable=False, queries=doubts)


def _settle_unnamed(records: Records, request: Request, own: Sequence[Place]) -> Settlement:
    """Takes a question without a place to be about the chat's own towns if they are few, and otherwise asks."""
    subscribing = request.intent is Intent.SUBSCRIBE
    candidates = [] if subscribing else [place for place in own if place.areas[0].code.startswith(request.prefecture)]
    if 0 < len(candidates) <= _MOST_ASSUMED and not request.prefecture:
        return _answering(request, candidates)
    prefecture = PREFECTURES[request.prefecture][0] if request.prefecture else ""
    if prefecture and request.intent in TAKES_REGIONS and not records.catalogue.gazetteer.whole:
        return _asking(request, queries.RegionUnlisted(prefecture, candidates))
    nearby = request.prefecture or (own[0].areas[0].code[:2] if own else "")
    return _asking(request, queries.NoPlace(prefecture, candidates or examples(records, nearby)))


def _named_places(mentions: Sequence[Mention], coast: Sequence[Place], compared_with: Sequence[Place]) -> list[Place]:
    named = [mention.places[0] for mention in mentions if mention.settled]
    if not named:
        return []
    if len(coast) == 1 and not any(coast[0].areas[0] in place.areas for place in named):
        named.append(coast[0])  # 新ひだかの海と宗谷海峡
    return list(dict.fromkeys([*compared_with, *named]))


def _narrowed(mention: Mention, own: Sequence[Place]) -> Mention:
    own_areas = {area for place in own for area in place.areas}
    subscribed = tuple(place for place in mention.places if own_areas & set(place.areas))
    return mention._replace(places=subscribed or mention.places)


def _without_mere_words(mentions: Sequence[Mention]) -> list[Mention]:
    return [mention for mention in mentions if mention.places or not mention.weak]


def _may_mean_own(mentions: Sequence[Mention], own: Sequence[Place]) -> bool:
    if not own or len(mentions) != 1:
        return False
    return mentions[0].everyday and set(mentions[0].places).isdisjoint(own)


def _is_no_name(records: Records, mention: Mention) -> bool:
    return mention.weak and not mention.places and not near_misses(records.catalogue.gazetteer.names, mention.text)


def _queries(records: Records, mentions: Sequence[Mention], own: Sequence[Place]) -> list[Query]:
    """Returns a query for each of the first few unsettled names, and one that names the rest."""
    unsettled = [mention for mention in mentions if not mention.settled]
    unsettled = _without_mere_words(unsettled) or unsettled
    distinct = list({(mention.text, mention.places): mention for mention in unsettled}.values())
    found = [_query(records, mention, own) for mention in distinct[:_MOST_QUERIES]]
    if rest := distinct[_MOST_QUERIES:]:
        shared = [mention.text for mention in rest if mention.places and not mention.doubtful]
        unknown = [mention.text for mention in rest if mention.doubtful or not mention.places]
        found.append(queries.LeftOut(shared, unknown))
    return found


def _query(records: Records, mention: Mention, own: Sequence[Place]) -> Query:
    name = mention.text
    if name in _PREFECTURE_CODES and not mention.places:
        return queries.OnlyAPrefecture(name, examples(records, _PREFECTURE_CODES[name]))
    if mention.places and not mention.doubtful:
        return queries.SharedName(name, mention.places)
    if mention.places and spelling(name) in records.catalogue.gazetteer.names:
        return queries.OtherPrefecture(name, mention.places)
    close = perhaps_meant(records, mention, own)
    offered = [*close, *own[:_MOST_ASSUMED]] or examples(records)
    return queries.UnknownPlace(name, offered, has_near_misses=bool(close), has_tables=has_tables(records.store))

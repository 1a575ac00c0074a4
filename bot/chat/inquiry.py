"""Settles the places of a question, or asks about them."""

from collections.abc import Sequence
from dataclasses import replace

from bot.answers.records import Records
from bot.chat.buttons import button, fits, rows
from bot.delivery.message import Button, Message
from bot.language.places.mentions import Mention
from bot.language.question import Clause
from bot.language.request import RANKINGS, Intent, Request, Want
from bot.language.words.morphemes import readings_of
from bot.library.tables import has_tables
from bot.places import bundled
from bot.places.area import Area, Place
from bot.places.names import near_misses, spelling
from bot.places.prefectures import PREFECTURES
from bot.wording import clarifying, labels
from criteria.hazards import SHEET_HAZARDS

_PLACELESS = (*RANKINGS, Intent.GLOSSARY, Intent.HELP, Intent.THANKS)
_MOST_ASSUMED, _MOST_CHOICES, _MOST_QUERIES, _MOST_EXAMPLES = 3, 24, 3, 9


def settle(records: Records, chat: int, clause: Clause, *, comparing: bool) -> tuple[Request | None, list[Message]]:
    """The request as far as it can be carried out, and the questions back about the rest of it."""
    request, own = clause.request, _places(records.subscribed(chat))
    mentions = [_narrowed(each, own) if request.intent is Intent.UNSUBSCRIBE else each for each in clause.mentions]
    if request.intent is Intent.GLOSSARY and request.wants and 0 < len(own) <= _MOST_ASSUMED:
        request = replace(request, intent=Intent.CRITERIA)
    if request.intent in (Intent.RANKS, Intent.RANKS_FROM_TOP) and not any(each.places for each in mentions):
        return replace(request, places=tuple(own[:1])), []
    coast = _places(records.catalogue.areas_with_zone(clause.waters)) if clause.waters else []
    if coast and not mentions:
        if len(coast) > 1 and not set(coast) & set(own):
            return None, [Message(clarifying.shared_waters(clause.waters), rows(choices(records, request, coast)))]
        own = [each for each in own if each in coast] or coast or own
    if request.intent in _PLACELESS:
        mentions = [each for each in mentions if each.places or not each.weak]
    if (
        own
        and len(mentions) == 1
        and mentions[0].everyday
        and request.intent is not Intent.SUBSCRIBE
        and not set(mentions[0].places) & set(own)
    ):
        either = choices(records, request, [*own[:_MOST_ASSUMED], *mentions[0].places], in_full=True)
        return None, [Message(clarifying.which_place(request.intent, ""), rows(either, 2))]
    settled = tuple(dict.fromkeys(each.places[0] for each in mentions if each.settled))
    if settled and len(coast) == 1 and not any(coast[0].areas[0] in each.areas for each in settled):
        settled += (coast[0],)  # 新ひだかの海と宗谷海峡
    settled = tuple(dict.fromkeys((*own[:1], *settled))) if comparing and settled else settled
    unsettled = [each for each in mentions if not each.settled]
    unsettled = [each for each in unsettled if each.places or not each.weak] or unsettled
    empty = request.intent is Intent.CRITERIA and not request.wants and not request.suppositions
    if (
        empty
        and (mentions or not own)
        and all(
            each.weak and not each.places and not near_misses(records.catalogue.gazetteer.names, each.text)
            for each in mentions
        )
    ):
        return None, [Message(clarifying.NOT_UNDERSTOOD, _starters(records, own))]
    queries = _queries(records, request, unsettled, own)
    if settled or (request.intent in _PLACELESS and not queries):
        return replace(request, places=settled), queries
    if queries:
        return None, queries
    within = [place for place in own if place.areas[0].code.startswith(request.prefecture)]
    if 0 < len(within) <= _MOST_ASSUMED and not request.prefecture and request.intent is not Intent.SUBSCRIBE:
        return replace(request, places=tuple(within)), []
    prefecture = PREFECTURES[request.prefecture][0] if request.prefecture else ""
    offered = within if within and request.intent is not Intent.SUBSCRIBE else _examples(records, request.prefecture)
    return None, [Message(clarifying.which_place(request.intent, prefecture), rows(choices(records, request, offered)))]


def choices(records: Records, request: Request, places: Sequence[Place], *, in_full: bool = False) -> list[Button]:
    return [
        button(_label(records, place, in_full), replace(request, places=(place,))) for place in places[:_MOST_CHOICES]
    ]


def which_hazard(records: Records, request: Request) -> Message:
    """For several places. There are buttons only if they can carry them all."""
    asked = {hazard.term(): Request(Intent.CRITERIA, request.places, (Want(hazard),)) for hazard in SHEET_HAZARDS}
    asked[labels.now()] = Request(Intent.NOW, request.places)
    asked[labels.WHOLE_SHEET] = Request(Intent.WHOLE_SHEET, request.places)
    offered = [button(label, each) for label, each in asked.items()] if all(map(fits, asked.values())) else []
    return Message(clarifying.which_hazard("、".join(place.name for place in request.places)), rows(offered, 4))


def _queries(records: Records, request: Request, unsettled: Sequence[Mention], own: Sequence[Place]) -> list[Message]:
    """The first few get buttons, and the rest are named."""
    distinct = list({(each.text, each.places): each for each in unsettled}.values())
    queries = [_query(records, request, each, own) for each in distinct[:_MOST_QUERIES]]
    if rest := distinct[_MOST_QUERIES:]:
        shared = [each.text for each in rest if each.places and not each.doubtful]
        unknown = [each.text for each in rest if each.doubtful or not each.places]
        queries.append(Message(clarifying.left_out(shared, unknown)))
    return queries


def _query(records: Records, request: Request, mention: Mention, own: Sequence[Place]) -> Message:
    if code := next((code for code, (name, _) in PREFECTURES.items() if name == mention.text), None):
        examples = choices(records, request, _examples(records, code))
        return Message(clarifying.only_a_prefecture(mention.text), rows(examples))
    if mention.places and not mention.doubtful:
        return Message(
            clarifying.shared_name(mention.text), rows(choices(records, request, mention.places, in_full=True), 2)
        )
    if mention.places and spelling(mention.text) in records.catalogue.gazetteer.names:
        return Message(
            clarifying.other_prefecture(mention.text), rows(choices(records, request, mention.places, in_full=True), 2)
        )
    close = _meant(records, mention, own)
    offered = [*close, *own[:_MOST_ASSUMED]] or _examples(records, "")
    text = clarifying.unknown_place(
        mention.text, request.intent, suggestions=bool(close), tables=has_tables(records.store)
    )
    return Message(text, rows(choices(records, request, offered, in_full=True), 2))


def _meant(records: Records, mention: Mention, own: Sequence[Place]) -> list[Place]:
    """What a name that is not known may mean, likeliest first. 新日高 sounds as 新ひだか does."""
    names, likely = records.catalogue.gazetteer.names, {place.areas[0] for place in (*own, *_examples(records, ""))}
    familiar = {name: each for name, each in names.items() if each.places[0].areas[0] in likely}
    sounds = sorted(each for each in readings_of(mention.text.rstrip("市町村")[:8] or "市") if len(each) > 2)
    alike = next((names[each].places for each in sounds if each in names), ())
    misses = [*near_misses(familiar, mention.text, 1, 40), *near_misses(names, mention.text)]
    return list(dict.fromkeys([*alike, *mention.places, *misses]))


def _narrowed(mention: Mention, own: Sequence[Place]) -> Mention:
    areas = {place.areas[0] for place in own}
    return mention._replace(places=tuple(each for each in mention.places if areas & set(each.areas)) or mention.places)


def _label(records: Records, place: Place, in_full: bool) -> str:
    area = place.areas[0]
    name = place.name if len(place.areas) > 1 else records.title(area).removeprefix(area.prefecture) or area.name
    if not in_full:
        return name
    twins = records.catalogue.gazetteer.names.get(name)
    same_prefecture = twins and sum(each.areas[0].prefecture == area.prefecture for each in twins.places) > 1
    return f"{area.prefecture} {name}" + (f"({area.district})" if same_prefecture else "")


def _starters(records: Records, own: Sequence[Place]) -> tuple[tuple[Button, ...], ...]:
    here = tuple(own[:_MOST_ASSUMED])
    local = [
        button(labels.now(), Request(Intent.NOW, here)),
        button(labels.WHOLE_SHEET, Request(Intent.WHOLE_SHEET, here)),
    ]
    towns = choices(records, Request(Intent.CRITERIA), _examples(records, ""))
    return rows([*(local if here else towns), button(labels.HELP, Request(Intent.HELP))])


def _examples(records: Records, prefecture: str) -> list[Place]:
    known = records.catalogue.gazetteer.areas
    if prefecture:
        cities = (city for city in records.catalogue.gazetteer.cities if city.areas[0].code.startswith(prefecture))
        held_first = sorted(cities, key=lambda city: city.areas[0].code not in records.catalogue.holdings)
        return [Place(city.name, city.areas) for city in held_first[:_MOST_EXAMPLES]]
    return _places([known[area.code] for area in bundled.AREAS if area.code in known])


def _places(areas: Sequence[Area]) -> list[Place]:
    return [Place.of(area) for area in areas]

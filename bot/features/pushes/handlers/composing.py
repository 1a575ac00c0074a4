"""Turns what a chat is owed into one message."""

from collections.abc import Sequence
from itertools import chain

from bot.chat.buttons import button, encode, fits, rows
from bot.chat.feature import NewsForms
from bot.chats import Chat
from bot.delivery.message import Button, Message, PushData
from bot.delivery.owed import Briefing
from bot.delivery.rule_news import RuleNews
from bot.facts.news_form import FEW_TOWNS
from bot.facts.records import Records
from bot.facts.town import Town
from bot.features.pushes.facts.causes import caused_by
from bot.features.pushes.facts.events import Section, sections_of
from bot.features.pushes.facts.greeting import greeting_of
from bot.features.pushes.handlers.data import changes_of
from bot.features.pushes.handlers.storm_lines import Block, with_storm_lines
from bot.features.pushes.wording.weather import weather_push
from bot.features.rules.facts.pushes import RuleItem, rule_items
from bot.features.rules.handlers.rule_buttons import restart_buttons
from bot.features.rules.wording.pushes import rule_push, with_outcomes
from bot.language.request import Intent, Request, Want
from bot.places.area import Place
from bot.store.own_rules.events import LoggedEvent
from bot.wording import labels
from bot.wording.phrases import paragraphs
from criteria.hazards import SHEET_HAZARDS
from criteria.truth import Truth

_MOST_BUTTONS = 4


def compose(
    records: Records,
    forms: NewsForms,
    chat: Chat,
    briefings: Sequence[Briefing],
    logged: Sequence[tuple[RuleNews, LoggedEvent]],
    can_answer: bool,
) -> Message:
    """Makes the message.

    What rings goes first, JMA's before a rule's. A rule's answer at its hour goes before silent weather too.
    """
    of_rules = [news for news, _ in logged]
    weather, names_a_rule = _weather(records, forms, chat, briefings, of_rules, can_answer)
    items, now = rule_items(records, chat, of_rules), records.clock.now()
    blocks: list[Block] = [(rule_push(item, now, can_answer=can_answer), item) for item in items]
    blocks.insert(
        0 if weather.loud or names_a_rule else sum(news.pressing for news in of_rules), (weather.text, briefings)
    )
    text = paragraphs(*with_storm_lines(records, chat, blocks)) if items else weather.text
    buttons = list(chain.from_iterable(weather.buttons))
    buttons += _rule_buttons(items, besides=buttons)
    buttons += restart_buttons([item.held for item in items if item.held and item.news.truth is Truth.MET])
    loud = weather.loud or any(news.loud for news in of_rules)

    def data() -> PushData:
        return PushData(now, loud, changes_of(records, forms, chat, briefings, logged))

    return Message(
        text, rows(buttons, 2), loud=loud, about=weather.about or _about(items[0].places if items else ()), facts=data
    )


def _weather(
    records: Records,
    forms: NewsForms,
    chat: Chat,
    briefings: Sequence[Briefing],
    of_rules: Sequence[RuleNews],
    can_answer: bool,
) -> tuple[Message, bool]:
    """Returns the part about the weather, and whether its first line also says what a rule calls for."""
    if not briefings:
        return Message("", loud=False), False
    gazetteer = records.catalogue.gazetteer
    by_town = [(briefing, records.town(gazetteer.area(briefing.subscription.area))) for briefing in briefings]
    sections = sections_of(records, forms, by_town, records.store.chats.preferences(chat), can_answer=can_answer)
    text = weather_push(sections, greeting_of(records, by_town), records.clock.now(), can_answer=can_answer)
    events = [event for section in sections for event in section.events]
    if caused := caused_by(events, of_rules) if of_rules else []:
        by_the_first = caused_by(events[:1], caused)
        text = with_outcomes(text, by_the_first or caused, by_its_first_line=bool(by_the_first))
    towns = [town for _, town in by_town]
    buttons = _buttons(records, sections, towns)
    loud = any(briefing.loud for briefing in briefings)
    return Message(text, rows(buttons, 2), loud=loud, about=_about_the_weather(sections, towns)), bool(caused)


def _about_the_weather(sections: Sequence[Section], towns: Sequence[Town]) -> str:
    """Takes a push to be about its first line."""
    if not sections:
        return _about([Place.of(town.area) for town in towns])
    event = sections[0].events[0]
    hazard, level = event.lead.status.hazard, event.lead.status.level
    wants = [Want(hazard, level if level in hazard.levels else None)] if hazard and hazard in SHEET_HAZARDS else []
    return _about(list(dict.fromkeys(Place.of(item.town.area) for item in event.items)), wants)


def _about(places: Sequence[Place], wants: Sequence[Want] = ()) -> str:
    return encode(Request(Intent.IN_FORCE, tuple(places), tuple(wants))) if 0 < len(places) <= FEW_TOWNS else ""


def _rule_buttons(items: Sequence[RuleItem], besides: Sequence[Button]) -> list[Button]:
    places = list(dict.fromkeys(place for item in items for place in item.places))
    alone = len(places) == 1 and not besides
    offered = [button(labels.now("" if alone else place.name), Request(Intent.NOW, (place,))) for place in places]
    taken = {offer.data for offer in besides}
    return [offer for offer in offered if offer.data not in taken][:_MOST_BUTTONS]


def _buttons(records: Records, sections: Sequence[Section], towns: Sequence[Town]) -> list[Button]:
    """Offers the towns named first and, where there are too many for a button each, their whole region."""
    named = [item.town for section in sections for event in section.events for item in event.items]
    places = list(dict.fromkeys(Place(town.title, (town.area,)) for town in (*named, *towns)))
    if len(places) == 1:
        return [button(labels.now(), Request(Intent.NOW, (places[0],)))]
    if len(places) > _MOST_BUTTONS:
        areas = {town.area for town in towns}
        around = [region.place for region in records.catalogue.gazetteer.regions_of(towns[0].area).values()]
        whole = [place for place in around if areas <= set(place.areas) and fits(Request(Intent.NOW, (place,)))]
        places = sorted(whole, key=lambda place: len(place.areas))[:1] + (places if named or not whole else [])
    return [button(labels.now(place.name), Request(Intent.NOW, (place,))) for place in places[:_MOST_BUTTONS]]

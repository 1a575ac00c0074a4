"""Questions back about a place, with the likely answers as buttons."""

from collections.abc import Sequence
from dataclasses import replace

from bot.chat.buttons import button, rows
from bot.delivery.message import Button, Buttons, Message
from bot.facts.places import queries
from bot.facts.places.choices import choice_of
from bot.facts.records import Records
from bot.language.request import Intent, Request
from bot.places.area import Place
from bot.wording import clarifying, labels, regions

_MOST_CHOICES = 30  # over twenty prefectures have a 南部


def about_place(records: Records, request: Request, query: queries.Query) -> Message:
    def short(places: Sequence[Place]) -> Buttons:
        return rows(place_buttons(records, request, places))

    def in_full(places: Sequence[Place]) -> Buttons:
        return rows(place_buttons(records, request, places, in_full=True), 2)

    match query:
        case queries.NoPlace(prefecture, offered):
            return Message(clarifying.which_place(request.intent, prefecture), short(offered))
        case queries.EverydayWord(offered):
            return Message(clarifying.which_place(request.intent, ""), in_full(offered))
        case queries.SharedWaters(name, offered):
            return Message(clarifying.shared_waters(name, request.intent), short(offered))
        case queries.OnlyAPrefecture(name, offered):
            return Message(clarifying.only_a_prefecture(name), short(offered))
        case queries.OnlyARegion(name, offered):
            return Message(clarifying.which_town_in(name, request.intent), short(offered))
        case queries.RegionUnlisted(name, offered):
            return Message(regions.no_tables(name), short(offered))
        case queries.SharedName(name, offered):
            return Message(clarifying.shared_name(name), in_full(offered))
        case queries.OtherPrefecture(name, offered):
            return Message(clarifying.other_prefecture(name), in_full(offered))
        case queries.UnknownPlace(name, offered, has_near_misses, has_tables):
            text = clarifying.unknown_place(name, request.intent, suggestions=has_near_misses, tables=has_tables)
            return Message(text, in_full(offered))
        case queries.LeftOut(shared, unknown):
            return Message(clarifying.left_out(shared, unknown))
        case queries.NotUnderstood():
            return Message(clarifying.NOT_UNDERSTOOD, _starters(records, query))


def place_buttons(
    records: Records, request: Request, places: Sequence[Place], *, in_full: bool = False
) -> list[Button]:
    """Returns buttons that each ask the same again, of one place."""
    buttons = []
    for place in places[:_MOST_CHOICES]:
        label = place.name if place.region else labels.place(choice_of(records, place), in_full=in_full)
        buttons.append(button(label, replace(request, places=(place,))))
    return buttons


def _starters(records: Records, query: queries.NotUnderstood) -> Buttons:
    if query.own:
        starters = [
            button(labels.now(), Request(Intent.NOW, query.own)),
            button(labels.WHOLE_SHEET, Request(Intent.WHOLE_SHEET, query.own)),
        ]
    else:
        starters = place_buttons(records, Request(Intent.CRITERIA), query.examples)
    return rows([*starters, button(labels.HELP, Request(Intent.HELP))])

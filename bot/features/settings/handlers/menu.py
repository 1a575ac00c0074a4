"""The pages of /settings, and their buttons."""

from bot.chat.buttons import rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.chats import Chat
from bot.delivery.message import Button, Message
from bot.features.settings.wording import menu as wording
from bot.places.stations import Post, candidates
from bot.preferences import Preferences
from bot.watch.status import NewsKind
from bot.wording.phrases import lines
from bot.wording.station_figures import station_name
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard

PREFIX = "set|"
_MOST_STATIONS = 40


async def show(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    asker.say(main_page(context, asker.chat, None))


async def press(context: ChatContext, asker: Asker, data: str, message: int | None) -> None:
    """Obeys a button. It says what a setting is to become, so two people who press it do no harm."""
    page, name, value = [*data.split("|"), "", ""][:3]
    _change(context, asker, page, name, on=value == "1")
    chosen = context.chats.preferences(asker.chat)
    if page == "hazards":
        asker.say(_hazards_page(context, chosen, message))
    elif page == "stations":
        asker.say(_stations_page(context, asker.chat, chosen, message))
    else:
        asker.say(main_page(context, asker.chat, message))


def _change(context: ChatContext, asker: Asker, page: str, name: str, *, on: bool) -> None:
    chosen = context.chats.preferences(asker.chat)
    if page == "minimum" and (level := {str(minimum.value): minimum for minimum in wording.MINIMUMS}.get(name)):
        keep(context, asker, minimum=level)
    elif page == "kinds" and name in wording.KINDS:
        keep(
            context, asker, kinds_off=chosen.kinds_off - {NewsKind(name)} if on else chosen.kinds_off | {NewsKind(name)}
        )
    elif page == "extras" and name in ("advisory_outlooks", "medium_chances", "undated_frost"):
        keep(context, asker, **{name: on})
    elif page == "hazards" and name in SHEET_HAZARDS:
        group = set(Hazard(name).kin)
        keep(context, asker, hazards_off=chosen.hazards_off - group if on else chosen.hazards_off | group)
    elif page == "stations" and name in context.records.catalogue.gazetteer.stations:
        usual = name in _in_use(context, asker.chat, Preferences())
        with context.records.store.transaction():
            context.chats.forget_told(asker.chat, NewsKind.OBSERVED)  # or dropping a station would read as a fall
            keep(
                context,
                asker,
                stations_added=chosen.stations_added | {name} if on and not usual else chosen.stations_added - {name},
                stations_dropped=chosen.stations_dropped | {name}
                if usual and not on
                else chosen.stations_dropped - {name},
            )


def keep(context: ChatContext, asker: Asker, **changes: object) -> None:
    context.chats.prefer(asker.chat, context.chats.preferences(asker.chat).model_copy(update=changes))
    context.courier.visit(asker.chat)


def main_page(context: ChatContext, chat: Chat, edits: int | None) -> Message:
    chosen = context.chats.preferences(chat)
    buttons = (
        tuple(
            setting_button(wording.switch(name, on=level is chosen.minimum), "minimum", str(level.value))
            for level, name in wording.MINIMUMS.items()
        ),
        tuple(_switch(name, "kinds", kind, on=kind not in chosen.kinds_off) for kind, name in wording.KINDS.items()),
        (
            _switch(wording.ADVISORY_OUTLOOKS, "extras", "advisory_outlooks", on=chosen.advisory_outlooks),
            _switch(wording.UNDATED_FROST, "extras", "undated_frost", on=chosen.undated_frost),
        ),
        (_switch(wording.MEDIUM_CHANCES, "extras", "medium_chances", on=chosen.medium_chances),),
        (setting_button(wording.HAZARDS, "hazards"), setting_button(wording.STATIONS, "stations")),
    )
    rules = wording.rule_count(len(context.chats.rule_names(chat)))
    return Message(lines(wording.settings(chosen, context.records.clock.now()), rules), buttons, edits=edits)


def _hazards_page(context: ChatContext, chosen: Preferences, edits: int | None) -> Message:
    switches = (
        _switch(
            "・".join(wind.term() for wind in WIND_HAZARDS) if hazard is Hazard.WIND else hazard.term(),
            "hazards",
            hazard,
            on=hazard not in chosen.hazards_off,
        )
        for hazard in SHEET_HAZARDS
        if hazard is not Hazard.SNOWSTORM
    )
    return Message(wording.WHICH_HAZARDS, (*rows(switches), (setting_button(wording.BACK, "main"),)), edits=edits)


def _stations_page(context: ChatContext, chat: Chat, chosen: Preferences, edits: int | None) -> Message:
    posts: dict[str, Post] = {}
    nearby = [
        post
        for area in context.records.subscribed(chat)
        for post in candidates(context.records.catalogue.gazetteer, area)
    ]
    for post in sorted(nearby, key=lambda post: post.kilometres or 0):
        posts.setdefault(post.station.id, post)
    used = _in_use(context, chat, chosen)
    switches = [
        _switch(station_name(post.station.name, post.kilometres), "stations", id_, on=id_ in used)
        for id_, post in posts.items()
    ]
    text = wording.WHICH_STATIONS if switches else wording.NO_STATIONS
    return Message(text, (*rows(switches[:_MOST_STATIONS], 2), (setting_button(wording.BACK, "main"),)), edits=edits)


def _in_use(context: ChatContext, chat: Chat, chosen: Preferences) -> set[str]:
    return {
        station for area in context.records.subscribed(chat) for station in context.records.stations_of(area, chosen)
    }


def setting_button(label: str, *fields: str) -> Button:
    return Button(label, PREFIX + "|".join(fields))


def _switch(label: str, page: str, name: str, *, on: bool) -> Button:
    return setting_button(wording.switch(label, on=on), page, name, "0" if on else "1")

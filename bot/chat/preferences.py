"""/settings and /mute."""

import re
from datetime import timedelta

from bot.answers.records import Records
from bot.answers.situation import stations_of
from bot.chat.buttons import rows
from bot.chat.incoming import Asker
from bot.delivery.courier import Courier
from bot.delivery.message import Button, Message
from bot.places.stations import Post, candidates
from bot.store.chats import Preferences
from bot.watch.status import Kind
from bot.wording import chat_commands, labels
from bot.wording.station_figures import station_name
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard

PREFIX = "set|"
LONGEST_MUTE = timedelta(days=7)

_MOST_STATIONS = 40
_UNITS = {"m|min|分間?": "minutes", "h|hr|時間": "hours", "d|日間?": "days"}
_OFF = ("off", "0", "解除", "再開", "オフ", "やめる")


class Preferring:
    """A button says what a setting is to become, not that it flips, so two people pressing it do no harm."""

    def __init__(self, records: Records, courier: Courier) -> None:
        self._records, self._courier, self._chats = records, courier, records.store.chats

    def show(self, asker: Asker) -> None:
        asker.say(self._main_page(self._chats.preferences(asker.chat), None))

    def mute(self, asker: Asker, text: str, age: timedelta = timedelta()) -> None:
        """The time counts from when the command was written."""
        if text.lower() in _OFF:
            self._keep(asker, muted_until=None)
            asker.say(Message(chat_commands.UNMUTED))
        elif length := _duration(text.lower()):
            until = self._records.clock.now() - age + length
            if age < length:
                self._keep(asker, muted_until=until)
                asker.say(Message(chat_commands.muted(until)))
            else:
                asker.say(Message(chat_commands.mute_over(until), loud=False))
        else:
            choices = [_button(labels.hours(count), "mute", f"{count}h") for count in (1, 3, 8)]
            asker.say(Message(chat_commands.HOW_LONG, rows([*choices, _button(labels.UNMUTE, "mute", "off")], 4)))

    def press(self, asker: Asker, data: str, message: int | None) -> None:
        page, name, value = [*data.removeprefix(PREFIX).split("|"), "", ""][:3]
        if page == "mute":
            self.mute(asker, name)
            return
        self._change(asker, page, name, on=value == "1")
        chosen = self._chats.preferences(asker.chat)
        if page == "hazards":
            asker.say(self._hazards_page(chosen, message))
        elif page == "stations":
            asker.say(self._stations_page(asker.chat, chosen, message))
        else:
            asker.say(self._main_page(chosen, message))

    def _change(self, asker: Asker, page: str, name: str, *, on: bool) -> None:
        chosen = self._chats.preferences(asker.chat)
        if page == "minimum" and (
            level := next((each for each in chat_commands.MINIMUMS if str(each.value) == name), None)
        ):
            self._keep(asker, minimum=level)
        elif page == "kinds" and name in chat_commands.KINDS:
            self._keep(asker, kinds_off=chosen.kinds_off - {Kind(name)} if on else chosen.kinds_off | {Kind(name)})
        elif page == "extras" and name in ("advisory_outlooks", "undated_frost"):
            self._keep(asker, **{name: on})
        elif page == "hazards" and name in SHEET_HAZARDS:
            group = set(Hazard(name).kin)
            self._keep(asker, hazards_off=chosen.hazards_off - group if on else chosen.hazards_off | group)
        elif page == "stations" and name in self._records.catalogue.gazetteer.stations:
            usual = name in self._in_use(asker.chat, Preferences())
            with self._records.store.transaction():
                self._chats.forget_told(asker.chat, Kind.OBSERVED)  # or dropping a station would read as a fall
                self._keep(
                    asker,
                    stations_added=chosen.stations_added | {name}
                    if on and not usual
                    else chosen.stations_added - {name},
                    stations_dropped=chosen.stations_dropped | {name}
                    if usual and not on
                    else chosen.stations_dropped - {name},
                )

    def _keep(self, asker: Asker, **changes: object) -> None:
        self._chats.prefer(asker.chat, self._chats.preferences(asker.chat).model_copy(update=changes))
        self._courier.visit(asker.chat)

    def _main_page(self, chosen: Preferences, edits: int | None) -> Message:
        buttons = (
            tuple(
                _button(labels.switch(name, on=level is chosen.minimum), "minimum", str(level.value))
                for level, name in chat_commands.MINIMUMS.items()
            ),
            tuple(
                _switch(name, "kinds", kind, on=kind not in chosen.kinds_off)
                for kind, name in chat_commands.KINDS.items()
            ),
            (
                _switch(labels.ADVISORY_OUTLOOKS, "extras", "advisory_outlooks", on=chosen.advisory_outlooks),
                _switch(labels.UNDATED_FROST, "extras", "undated_frost", on=chosen.undated_frost),
            ),
            (_button(labels.HAZARDS, "hazards"), _button(labels.STATIONS, "stations")),
        )
        return Message(chat_commands.settings(chosen, self._records.clock.now()), buttons, edits=edits)

    def _hazards_page(self, chosen: Preferences, edits: int | None) -> Message:
        switches = (
            _switch(
                "・".join(h.term() for h in WIND_HAZARDS) if each is Hazard.WIND else each.term(),
                "hazards",
                each,
                on=each not in chosen.hazards_off,
            )
            for each in SHEET_HAZARDS
            if each is not Hazard.SNOWSTORM
        )
        return Message(chat_commands.WHICH_HAZARDS, (*rows(switches), (_button(labels.BACK, "main"),)), edits=edits)

    def _stations_page(self, chat: int, chosen: Preferences, edits: int | None) -> Message:
        posts: dict[str, Post] = {}
        nearby = [
            post
            for area in self._records.subscribed(chat)
            for post in candidates(self._records.catalogue.gazetteer, area)
        ]
        for post in sorted(nearby, key=lambda post: post.kilometres or 0):
            posts.setdefault(post.station.id, post)
        used = self._in_use(chat, chosen)
        switches = [
            _switch(station_name(post.station.name, post.kilometres), "stations", id_, on=id_ in used)
            for id_, post in posts.items()
        ]
        text = chat_commands.WHICH_STATIONS if switches else chat_commands.NO_STATIONS
        return Message(text, (*rows(switches[:_MOST_STATIONS], 2), (_button(labels.BACK, "main"),)), edits=edits)

    def _in_use(self, chat: int, chosen: Preferences) -> set[str]:
        return {
            station for area in self._records.subscribed(chat) for station in stations_of(self._records, area, chosen)
        }


def _button(label: str, *fields: str) -> Button:
    return Button(label, PREFIX + "|".join(fields))


def _switch(label: str, page: str, name: str, *, on: bool) -> Button:
    return _button(labels.switch(label, on=on), page, name, "0" if on else "1")


def _duration(text: str) -> timedelta | None:
    total = timedelta()
    parts = re.findall(r"(\d{1,5}(?:\.\d{1,2})?) ?([^\d ]*) ?|(.)", text.replace("時間半", "時間30分"))
    for count, unit, _ in parts:
        name = next((name for pattern, name in _UNITS.items() if re.fullmatch(pattern, unit)), None)
        if not count or name is None:
            return None
        total += timedelta(**{name: float(count)})
    return total if timedelta() < total <= LONGEST_MUTE else None

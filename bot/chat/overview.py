"""/now and /history."""

import asyncio
from collections.abc import Callable

from bot.chat import situation
from bot.chat.buttons import button, rows
from bot.chat.chart import Painter, chart_of
from bot.chat.desk import Desk, Fetcher
from bot.chat.events import Asker
from bot.chat.request import Intent, Request
from bot.chat.wording import clarifying, labels
from bot.chat.wording import situation as wording
from bot.chat.wording.terms import paragraphs
from bot.delivery.message import Message
from bot.library.downloads import Downloads
from bot.places.area import Area, Place
from bot.watch.status import Kind
from criteria.hazards import Hazard

MAX_AREAS = 6
_MOST_CHANGES = 20


class Overview:
    def __init__(self, desk: Desk, downloads: Downloads, fetcher: Callable[[], Fetcher]) -> None:
        self._desk, self._downloads, self._fetcher = desk, downloads, fetcher
        self._painter = Painter()

    async def now(self, asker: Asker, request: Request) -> None:
        """The words go first; the picture follows when it is ready."""
        desk, chosen = self._desk, self._desk.store.chats.preferences(asker.chat)
        drawn: dict[Area, list[str]] = {}
        for area in self._areas(asker, request):
            stations = situation.stations_of(desk, area, chosen)
            await asyncio.gather(
                self._downloads.ensure_sheet(area),
                self._fetcher().ensure_warnings(area),
                self._fetcher().refresh(area, stations),
            )
            here = (Place.of(area),)
            onward = (
                button(labels.HISTORY, Request(Intent.HISTORY, here)),
                button(labels.WHOLE_SHEET, Request(Intent.WHOLE_SHEET, here)),
            )
            it = situation.gather(desk, area, chosen)
            asker.say(Message(wording.situation(it), rows(onward)))
            drawn[area] = list(dict.fromkeys(own[0].post.station.id for own in it.standings))
        for area, stations in drawn.items():
            await self._fetcher().fill_last_day(stations)
            it = situation.gather(desk, area, chosen)
            if (chart := chart_of(it)) and (picture := await self._painter.paint(chart)):
                asker.say(Message(wording.caption(it, chart), photo=picture, loud=False))

    async def history(self, asker: Asker, request: Request) -> None:
        desk, chosen, sections = self._desk, self._desk.store.chats.preferences(asker.chat), []
        for area in self._areas(asker, request):
            changes = [
                change
                for change in desk.store.states.recent_changes(area.code, 5 * _MOST_CHANGES)
                if change.topic.kind is not Kind.OBSERVED
                or change.topic.station in desk.stations_for(area.code, Hazard(change.topic.key), chosen)
                if chosen.undated_frost or not getattr(change.status, "undated_frost", False)
            ]
            sections.append(wording.history(desk.title(area), changes[:_MOST_CHANGES]))
        asker.say(Message(paragraphs(*sections)))

    def _areas(self, asker: Asker, request: Request) -> list[Area]:
        areas = request.areas
        if len(areas) > MAX_AREAS:
            rest = (button(area.name, Request(request.intent, (Place.of(area),))) for area in areas[MAX_AREAS:30])
            text = clarifying.too_many_places(MAX_AREAS, map(self._desk.title, areas[MAX_AREAS:]))
            asker.say(Message(text, rows(rest)))
        return areas[:MAX_AREAS]

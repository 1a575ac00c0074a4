"""/now and /history."""

import asyncio

from bot.answers import situation
from bot.answers.records import Records
from bot.chat.buttons import button, rows
from bot.chat.incoming import Asker
from bot.delivery.message import Message
from bot.language.request import Intent, Request
from bot.library.downloads import Downloads
from bot.places.area import Area, Place
from bot.polling.on_demand import OnDemand
from bot.watch.status import Kind
from bot.wording import clarifying, labels
from bot.wording import now as wording
from bot.wording.chart import Painter, chart_of
from bot.wording.phrases import paragraphs
from criteria.hazards import Hazard

MAX_AREAS = 6
_MOST_CHANGES = 20


class Overview:
    def __init__(self, records: Records, downloads: Downloads, on_demand: OnDemand) -> None:
        self._records, self._downloads, self._on_demand = records, downloads, on_demand
        self._painter = Painter()

    async def now(self, asker: Asker, request: Request) -> None:
        """The words go first; the picture follows when it is ready."""
        records, chosen = self._records, self._records.store.chats.preferences(asker.chat)
        drawn: dict[Area, list[str]] = {}
        for area in self._areas(asker, request):
            stations = situation.stations_of(records, area, chosen)
            await asyncio.gather(
                self._downloads.ensure_sheet(area),
                self._on_demand.ensure_warnings(area),
                self._on_demand.refresh(area, stations),
            )
            here = (Place.of(area),)
            onward = (
                button(labels.HISTORY, Request(Intent.HISTORY, here)),
                button(labels.WHOLE_SHEET, Request(Intent.WHOLE_SHEET, here)),
            )
            it = situation.gather(records, area, chosen)
            asker.say(Message(wording.situation(it), rows(onward)))
            drawn[area] = list(dict.fromkeys(own[0].post.station.id for own in it.standings))
        for area, stations in drawn.items():
            await self._on_demand.fill_last_day(stations)
            it = situation.gather(records, area, chosen)
            if (chart := chart_of(it)) and (picture := await self._painter.paint(chart)):
                asker.say(Message(wording.caption(it, chart), photo=picture, loud=False))

    async def history(self, asker: Asker, request: Request) -> None:
        records, chosen, sections = self._records, self._records.store.chats.preferences(asker.chat), []
        for area in self._areas(asker, request):
            changes = [
                change
                for change in records.store.states.recent_changes(area.code, 5 * _MOST_CHANGES)
                if change.subject.kind is not Kind.OBSERVED
                or change.subject.station in records.stations_for(area.code, Hazard(change.subject.key), chosen)
                if chosen.undated_frost or not getattr(change.status, "undated_frost", False)
            ]
            sections.append(wording.history(records.title(area), changes[:_MOST_CHANGES]))
        asker.say(Message(paragraphs(*sections)))

    def _areas(self, asker: Asker, request: Request) -> list[Area]:
        areas = request.areas
        if len(areas) > MAX_AREAS:
            rest = (button(area.name, Request(request.intent, (Place.of(area),))) for area in areas[MAX_AREAS:30])
            text = clarifying.too_many_places(MAX_AREAS, map(self._records.title, areas[MAX_AREAS:]))
            asker.say(Message(text, rows(rest)))
        return areas[:MAX_AREAS]

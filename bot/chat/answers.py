"""Answers requests about criteria, once their places are settled."""

import asyncio
from collections.abc import Iterable, Sequence
from dataclasses import replace

from bot.chat import what_if
from bot.chat.buttons import button, rows
from bot.chat.desk import Desk
from bot.chat.request import Intent, Request, Want
from bot.chat.wording import clarifying, criteria, labels, rankings
from bot.chat.wording import what_if as what_if_wording
from bot.chat.wording.terms import lines, listed, paragraphs
from bot.delivery.message import Button, Message
from bot.library.downloads import Downloads, page_url
from bot.places.area import Area, Place
from bot.places.prefectures import PREFECTURES
from criteria.conditions import Quantity
from criteria.figures import COMPARABLE
from criteria.hazards import Hazard, Level

MAX_AREAS = 12
_COMMON_HAZARDS = (Hazard.RAIN, Hazard.LANDSLIDE, Hazard.WIND, Hazard.SNOW, Hazard.SNOWSTORM, Hazard.WAVE)
_ANNEX_WAIT_SECONDS = 15


class Answers:
    def __init__(self, desk: Desk, downloads: Downloads) -> None:
        self._desk, self._downloads = desk, downloads

    async def criteria(self, request: Request) -> Message:
        place = request.places[0]
        if request.intent is Intent.CRITERIA and not request.wants and not request.suppositions:
            choices = (
                button(hazard.term(), Request(Intent.CRITERIA, request.places, (Want(hazard),)))
                for hazard in _COMMON_HAZARDS
            )
            return Message(clarifying.which_hazard(place.name), rows([*choices, *self._onward(request)]))
        areas = list(dict.fromkeys(area for each in request.places for area in each.areas))
        fetched = [area for area in areas[:MAX_AREAS] if area.code not in self._desk.shelf.holdings]
        failures = {area: await self._downloads.ensure_sheet(area) for area in fetched}
        if request.intent is Intent.CELL or any(want.hazard.numbered for want in request.wants):
            await self._fetch_annexes(
                areas if request.intent is Intent.CELL else [a for a in fetched if not failures[a]]
            )
        sections = [self._section(area, request, failures.get(area) or "") for area in areas[:MAX_AREAS]]
        compared = len(request.places) > 1 and not request.suppositions and len(request.wants) <= 4
        comparison = rankings.comparison(self._table(areas, request.wants)) if compared else ""
        text = paragraphs(
            *dict.fromkeys(sections),
            lines("比較", comparison) if comparison else None,
            clarifying.too_many_places(MAX_AREAS) if len(areas) > MAX_AREAS else None,
        )
        answered = any(area.code in self._desk.shelf.holdings for area in areas)
        return Message(text, rows(self._onward(request)) if answered else ())

    async def ranking(self, request: Request) -> Message:
        wants = [want for want in request.wants if want.hazard in COMPARABLE and want.level is not Level.EMERGENCY]
        if not request.wants:
            return Message(clarifying.RANK_OF_WHAT)
        if not wants:
            return Message(rankings.NOT_COMPARABLE.format(listed(want.hazard.term() for want in request.wants)))
        named = [area for place in request.places for area in place.areas]
        for area in named[:MAX_AREAS]:
            await self._downloads.ensure_sheet(area)
        areas = [
            a for a in self._desk.shelf.figures if (a in named or not named) and a.code.startswith(request.prefecture)
        ]
        text = rankings.ranking(
            self._table(areas, wants),
            lowest=request.intent is not Intent.HIGHEST,
            highest=request.intent is not Intent.LOWEST,
            sheets=len(areas),
            scope=f"{PREFECTURES[request.prefecture][0]}の" if request.prefecture else "",
        )
        return Message(text)

    def _section(self, area: Area, request: Request, failure: str) -> str:
        dossier = self._desk.dossier(area)
        if dossier is None:
            return criteria.no_sheet(self._desk.title(area), failure, page_url(area), self._desk.notices(area))
        if request.intent is Intent.CELL:
            return criteria.one_cell(dossier, request.mesh, lambda hazard: self._desk.annex(area, hazard, request.mesh))
        if request.intent is Intent.SOURCE:
            return criteria.source(dossier)
        if request.intent is Intent.WHOLE_SHEET:
            return criteria.whole_sheet(dossier)
        if request.suppositions:
            cases = what_if.cases(dossier.sheet, request.wants, request.suppositions)
            return what_if_wording.answer(dossier, cases, request.focus)
        return criteria.answer(dossier, request.wants)

    async def _fetch_annexes(self, areas: Sequence[Area]) -> None:
        if lacking := [area for area in areas if not self._desk.store.sheets.annex_dates(area.code).keys() - {"4"}]:
            try:
                async with asyncio.timeout(_ANNEX_WAIT_SECONDS):
                    await self._downloads.annexes(lacking)
            except TimeoutError:
                return  # the answer says that the annex is not held, and links it

    def _table(self, areas: Iterable[Area], wants: Sequence[Want]) -> rankings.Table:
        table: dict[tuple[Hazard, Level, Quantity], list[rankings.Entry]] = {}
        levels = {
            (want.hazard.value, level.value)
            for want in wants
            for level in want.hazard.levels
            if want.level in (None, level)
        }
        for area in areas:
            for each in self._desk.shelf.figures.get(area, ()):
                if (each.hazard, each.level) in levels:
                    key = Hazard(each.hazard), Level(each.level), Quantity(each.quantity)
                    table.setdefault(key, []).append(rankings.Entry(self._desk.title(area), each.label, each.value))
        return dict(sorted(table.items()))

    def _onward(self, request: Request) -> list[Button]:
        places: tuple[Place, ...] = request.places[:4]
        here = Request(Intent.CRITERIA, places)
        buttons = []
        if (
            len(request.wants) == 1
            and (level := request.wants[0].level)
            and len(levels := request.wants[0].hazard.levels) > 1
        ):
            hazard, index = request.wants[0].hazard, levels.index(level)
            other = levels[index + 1] if index + 1 < len(levels) else levels[index - 1]
            buttons.append(button(labels.criterion(hazard, other), replace(here, wants=(Want(hazard, other),))))
        buttons.append(button(labels.now(), replace(here, intent=Intent.NOW)))
        if request.intent is not Intent.WHOLE_SHEET:
            buttons.append(button(labels.WHOLE_SHEET, replace(here, intent=Intent.WHOLE_SHEET)))
        return buttons

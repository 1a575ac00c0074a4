"""Answers requests about criteria, once their places are settled."""

from collections.abc import Sequence
from dataclasses import replace

from bot.answers.records import Records
from bot.answers.what_if import cases as what_if
from bot.chat import comparing
from bot.chat.buttons import button, rows
from bot.delivery.message import Button, Message
from bot.language.request import Intent, Request, Want
from bot.library.downloads import Downloads, page_url
from bot.places.area import Area, Place
from bot.wording import claims, clarifying, criteria, glossary, labels
from bot.wording.phrases import paragraphs
from bot.wording.what_if import answer as what_if_wording
from criteria.hazards import SHEET_HAZARDS, Hazard
from criteria.history import day_of

MAX_AREAS = 12
_ANNEX_WAIT_SECONDS = 15


class Answers:
    def __init__(self, records: Records, downloads: Downloads) -> None:
        self._records, self._downloads = records, downloads

    async def criteria(self, request: Request) -> Message:
        place = request.places[0]
        if request.intent is Intent.CRITERIA and not request.wants and not request.suppositions:
            choices = (
                button(hazard.term(), Request(Intent.CRITERIA, request.places, (Want(hazard),)))
                for hazard in SHEET_HAZARDS
            )
            return Message(clarifying.which_hazard(place.name), rows(choices, 4) + rows(self._onward(request)))
        areas = request.areas
        shown = areas[:MAX_AREAS]
        left_out = [self._records.title(area) for area in areas[MAX_AREAS:]]
        too_many = clarifying.too_many_places(MAX_AREAS, left_out) if left_out else None
        fetched = [area for area in shown if area.code not in self._records.catalogue.holdings]
        failures = {area: await self._downloads.ensure_sheet(area) for area in fetched}
        if request.intent is Intent.CELL or any(want.hazard.numbered for want in request.wants):
            await self._fetch_annexes(
                areas if request.intent is Intent.CELL else [a for a in fetched if not failures[a]]
            )
        several = len(request.places) > 1 and not request.suppositions and not any(failures.values())
        if several and request.intent is Intent.DIFFERENCES:
            text = paragraphs(comparing.differences(self._records, shown), too_many)
            return Message(text, rows(self._onward(request)))
        held = {
            area: each.sheet for area in shown if request.suppositions and (each := self._records.catalogue.held(area))
        }
        cases = {area: what_if.cases(sheet, request) for area, sheet in held.items()}
        compared = [hazard for own in cases.values() for hazard in own[0].found]
        sections = [self._section(area, request, cases.get(area, ()), failures.get(area) or "") for area in shown]
        text = paragraphs(
            *dict.fromkeys(sections),
            comparing.summary(self._records, shown, request.wants) if several and len(request.wants) <= 6 else None,
            glossary.entries(request.terms),
            too_many,
        )
        answered = any(area.code in self._records.catalogue.holdings for area in areas)
        return Message(text, rows(self._onward(request, compared)) if answered else ())

    async def ranking(self, request: Request) -> Message:
        named = [area for place in request.places for area in place.areas]
        for area in named[:MAX_AREAS]:
            await self._downloads.ensure_sheet(area)
        return Message(paragraphs(comparing.ranking(self._records, request, named), glossary.entries(request.terms)))

    def _section(self, area: Area, request: Request, cases: Sequence[what_if.Case], failure: str) -> str:
        dossier = self._records.dossier(area)
        if dossier is None:
            return criteria.no_sheet(
                self._records.title(area), failure, page_url(area), self._records.announcements(area)
            )
        if request.intent is Intent.CELL:
            return criteria.one_cell(
                dossier, request.mesh, lambda hazard: self._records.annex(area, hazard, request.mesh)
            )
        if request.intent is Intent.SOURCE:
            return criteria.source(dossier)
        if request.intent in (Intent.WHOLE_SHEET, Intent.DIFFERENCES):
            return criteria.whole_sheet(dossier)
        if request.suppositions:
            return what_if_wording.answer(dossier, cases, request.wants, day_of(self._records.clock.now()))
        return paragraphs(
            claims.verdicts(dossier.title, dossier.sheet, request.claims), criteria.answer(dossier, request.wants)
        )

    async def _fetch_annexes(self, areas: Sequence[Area]) -> None:
        if lacking := [area for area in areas if not self._records.store.sheets.annex_dates(area.code).keys() - {"4"}]:
            # If they come too late, the answer says that the annex is not held, and links it.
            await self._downloads.await_annexes(lacking, _ANNEX_WAIT_SECONDS)

    def _onward(self, request: Request, compared: Sequence[Hazard] = ()) -> list[Button]:
        places: tuple[Place, ...] = request.places[:4]
        here = Request(Intent.CRITERIA, places)
        buttons = []
        if request.suppositions:
            buttons += [button(labels.ladder(each), replace(here, wants=(Want(each),))) for each in compared[:1]]
        elif (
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

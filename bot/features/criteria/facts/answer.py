"""The facts of an answer about criteria."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from bot.facts.records import Records
from bot.facts.town import AnnexValues, TownCriteria
from bot.features.criteria.facts import rankings as ranked
from bot.features.criteria.facts.rankings import Differences, SideBySide
from bot.features.criteria.facts.what_if import cases as what_if
from bot.features.criteria.facts.what_if.claims import ClaimVerdict, judge
from bot.language.request import Intent, Request, Want
from bot.library.downloads import page_url
from bot.places.area import Area
from criteria.hazards import Hazard
from criteria.history import day_of

MAX_AREAS = 12
_MOST_WANTS_COMPARED = 6


@dataclass(frozen=True)
class NoSheet:
    title: str
    reason: str
    page: str
    announcements: Sequence[str]
    unreadable: bool  # the PDF came, but nothing could be made of it


@dataclass(frozen=True)
class AreaAnswer:
    """One area's part of the answer."""

    town_criteria: TownCriteria
    cases: Sequence[what_if.Case]  # if the request supposes figures
    verdicts: Sequence[ClaimVerdict]  # on the figures that it takes to be criteria
    cell_values: Callable[[Hazard], AnnexValues]  # if it names a 1 km cell


@dataclass(frozen=True)
class CriteriaFacts:
    today: date
    left_out: Sequence[str]  # the titles of the areas past MAX_AREAS
    any_sheet_held: bool
    sections: Sequence[AreaAnswer | NoSheet] = ()
    comparison: SideBySide | None = None
    differences: Differences | None = None  # of whole sheets, in place of sections

    @property
    def supposed_hazards(self) -> list[Hazard]:
        """Returns the hazards whose criteria the supposed figures were held against."""
        first_cases = [
            section.cases[0] for section in self.sections if isinstance(section, AreaAnswer) and section.cases
        ]
        return [hazard for case in first_cases for hazard in case.found]


def gather(
    records: Records, request: Request, failures: Mapping[Area, str], unreadable: Collection[Area] = ()
) -> CriteriaFacts:
    """Gathers the facts of the answer. `failures` says why a sheet could not be fetched."""
    areas = request.areas
    shown = areas[:MAX_AREAS]
    today = day_of(records.clock.now())
    left_out = [records.title(area) for area in areas[MAX_AREAS:]]
    side_by_side = len(request.places) > 1 and not request.suppositions and not failures
    if side_by_side and request.intent is Intent.DIFFERENCES:
        return CriteriaFacts(today, left_out, any_sheet_held=True, differences=ranked.whole_sheets(records, shown))
    summed_up = side_by_side and len(request.wants) <= _MOST_WANTS_COMPARED
    return CriteriaFacts(
        today,
        left_out,
        any_sheet_held=any(area.code in records.catalogue.holdings for area in areas),
        sections=[_section(records, area, request, failures.get(area, ""), area in unreadable) for area in shown],
        comparison=ranked.compare(records, shown, request.wants) if summed_up else None,
    )


def lacking_annexes(records: Records, areas: Sequence[Area]) -> list[Area]:
    return [area for area in areas if not records.store.sheets.annex_dates(area.code).keys() - {"4"}]


def neighbouring_level(wants: Sequence[Want]) -> Want | None:
    """Returns the level above the one criterion that is wanted, or from the top the one below."""
    if len(wants) != 1:
        return None
    hazard, level = wants[0]
    if not level or len(hazard.levels) < 2:
        return None
    index = hazard.levels.index(level)
    is_top = index == len(hazard.levels) - 1
    return Want(hazard, hazard.levels[index - 1 if is_top else index + 1])


def _section(records: Records, area: Area, request: Request, failure: str, unreadable: bool) -> AreaAnswer | NoSheet:
    town_criteria = records.town_criteria(area)
    if town_criteria is None:
        return NoSheet(records.title(area), failure, page_url(area), records.announcements(area), unreadable)
    cases = what_if.cases(town_criteria.sheet, request) if request.suppositions else ()
    verdicts = [judge(town_criteria.sheet, claim) for claim in request.claims]
    return AreaAnswer(town_criteria, cases, verdicts, partial(records.annex, area, mesh=request.mesh))

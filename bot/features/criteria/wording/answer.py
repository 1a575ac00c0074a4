"""Puts a whole answer about criteria together from its sections."""

from datetime import date

from bot.features.criteria.facts.answer import MAX_AREAS, AreaAnswer, CriteriaFacts, NoSheet
from bot.features.criteria.wording import claims, glossary, rankings
from bot.features.criteria.wording import sections as criteria
from bot.features.criteria.wording.what_if import answer as what_if_wording
from bot.language.request import Intent, Request
from bot.wording import clarifying
from bot.wording.phrases import paragraphs


def criteria_answer(facts: CriteriaFacts, request: Request) -> str:
    too_many = clarifying.too_many_places(MAX_AREAS, facts.left_out) if facts.left_out else None
    if facts.differences is not None:
        return paragraphs(rankings.differences(facts.differences), too_many)
    sections = [_section(section, request, facts.today) for section in facts.sections]
    summary = rankings.summary(facts.comparison) if facts.comparison else None
    return paragraphs(*dict.fromkeys(sections), summary, glossary.entries(request.terms), too_many)


def _section(section: AreaAnswer | NoSheet, request: Request, today: date) -> str:
    if isinstance(section, NoSheet):
        return criteria.no_sheet(
            section.title, section.reason, section.page, section.announcements, unreadable=section.unreadable
        )
    town_criteria = section.town_criteria
    if request.intent is Intent.CELL:
        return criteria.one_cell(town_criteria, request.mesh, section.cell_values)
    if request.intent is Intent.SOURCE:
        return criteria.source(town_criteria)
    if request.intent in (Intent.WHOLE_SHEET, Intent.DIFFERENCES):
        return criteria.whole_sheet(town_criteria)
    if request.suppositions:
        return what_if_wording.answer(town_criteria, section.cases, request.wants, today)
    verdicts = claims.verdicts(town_criteria.title, section.verdicts)
    return paragraphs(verdicts, criteria.answer(town_criteria, request.wants))

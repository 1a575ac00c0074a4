"""Reads a question, stage by stage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from bot.language.clauses import Clause, Draft, draft_clauses
from bot.language.findings import find_subjects
from bot.language.focus import focus
from bot.language.hazards import Misnomer
from bot.language.intent import decide_intent
from bot.language.intent.overhearing import is_for_the_bot
from bot.language.places import find_places
from bot.language.places.in_list import listed_places
from bot.language.places.mentions import Mention
from bot.language.places.regions import named_regions, without
from bot.language.request import Intent, Request
from bot.language.words.lexicon import Role
from bot.language.words.normal_form import normal_form
from bot.language.words.segments import cut_into_words, roles_in
from bot.places.names import Meaning
from bot.places.region_names import RegionNames
from bot.places.regions import is_prefecture

MAX_QUESTION_LENGTH = 500
PLACES_ONLY = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE, Intent.NOW, Intent.HISTORY)  # as commands


@dataclass(frozen=True)
class Question:
    clauses: tuple[Clause, ...]
    misnomers: tuple[Misnomer, ...] = ()
    outside: tuple[str, ...] = ()  # subjects that the sheets do not cover
    unknown_hazard: str = ""
    names_hazard: bool = False
    comparing: bool = False  # with what the chat already has in mind: 旭川と比べてどう?
    _overheard: Callable[[], bool] = lambda: True  # put off, since few questions are overheard

    @property
    def for_the_bot(self) -> bool:
        """Overheard in a group, it is plainly a question for kijun."""
        return self._overheard()

    @property
    def mentions(self) -> list[Mention]:
        return [mention for clause in self.clauses for mention in clause.mentions]


def understand(
    text: str, names: Mapping[str, Meaning], intent: Intent | None = None, regions: RegionNames | None = None
) -> Question:
    """`intent` is given where a command has already said it."""
    text = normal_form(text, names)
    if regions and (named := named_regions(text, regions, names)):
        question = _read(without(text, named), names, intent, named)
        if _is_about(question, named):
            return question
    return _read(text, names, intent, [])


def _is_about(question: Question, regions: list[Mention]) -> bool:
    """Elsewhere a region only narrows a ranking, or says where the town is that is asked about."""
    intent = question.clauses[0].request.intent
    if intent in PLACES_ONLY:
        return True
    only_regions = all(each.weak or each in regions for each in question.mentions)
    is_plainly_a_region = all(each.settled and not is_prefecture(each.places[0]) for each in regions)
    return intent in (Intent.CRITERIA, Intent.WHOLE_SHEET) and only_regions and is_plainly_a_region


def _read(text: str, names: Mapping[str, Meaning], intent: Intent | None, regions: list[Mention]) -> Question:
    only_places = intent in PLACES_ONLY
    if only_places and intent and len(text) > MAX_QUESTION_LENGTH:  # too long to read as a sentence
        return Question((Clause(Request(intent), tuple(sorted([*listed_places(text, names), *regions]))),))
    words = cut_into_words(text, names)
    focused = focus(words)
    placed = find_places(focused, names, only_places=only_places, regions=regions)
    findings = find_subjects(placed)
    draft = draft_clauses(findings)
    decided = decide_intent(draft, intent)
    return _as_question(decided)


def _as_question(draft: Draft) -> Question:
    findings, first = draft.findings, draft.clauses[0].request
    asks_nothing_known = first.intent is Intent.CRITERIA and not first.wants and not first.suppositions
    return Question(
        draft.clauses,
        draft.misnomers,
        outside=() if first.intent is Intent.GLOSSARY else findings.outside,
        unknown_hazard=findings.unknown_hazard if asks_nothing_known else "",
        names_hazard=Role.HAZARD in roles_in(findings.words),
        comparing=findings.comparing,
        _overheard=partial(is_for_the_bot, draft),
    )

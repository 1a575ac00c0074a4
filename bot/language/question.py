"""Reads a question, stage by stage."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from bot.language.asked_period import period_in
from bot.language.clauses import Clause, DraftQuestion, draft_clauses
from bot.language.details import with_details
from bot.language.findings import Findings, find_subjects
from bot.language.focus import focus
from bot.language.hazards import Misnomer
from bot.language.intent.glossary_terms import with_terms
from bot.language.intent.kinds import MessageKind, kind_of
from bot.language.intent.sheets import part_asked_for
from bot.language.looking_back import looking_back
from bot.language.places import Placed, find_places
from bot.language.places.in_list import listed_places
from bot.language.places.leftovers import qualifier_in
from bot.language.places.mentions import Mention
from bot.language.places.ordinary_words import KANA_SUFFIXES
from bot.language.places.regions import named_regions, without
from bot.language.places.spotting import PlaceNames
from bot.language.request import AHEAD, OF_CRITERIA, OF_THE_WEATHER, OF_WARNINGS, TAKES_REGIONS, Intent, Request, Want
from bot.language.rivers import about_rivers, is_a_plain_question, is_of_water, parted_from_weather
from bot.language.times.periods import Period
from bot.language.unheld import with_unheld
from bot.language.words.lexicon import Role
from bot.language.words.normal_form import normal_form
from bot.language.words.segments import Words, cut_into_words, roles_in
from bot.places.names import Meaning
from bot.places.region_names import RegionNames
from bot.places.regions import is_prefecture

MAX_QUESTION_LENGTH = 500
_ELLIPSIS = re.compile(
    r"(?:じゃあ?|では|なら|あと|ちなみに)?[、 ]?(?:#[#と、 ]*|(?:特別)?警報|注意報)(?:の(?:ほう|方))?"
    r"(?:(?:は|も|だと|なら|では)(?:どう|いかが)?(?:ですか|かな)?\??|\?)"
)


@dataclass(frozen=True)
class Question:
    clauses: tuple[Clause, ...]
    misnomers: tuple[Misnomer, ...] = ()
    outside: tuple[str, ...] = ()  # subjects that the sheets do not cover
    unknown_hazard: str = ""
    names_hazard: bool = False
    comparing: bool = False  # with what the chat already has in mind: 旭川と比べてどう?
    for_the_bot: bool = True  # even if it is only overheard in a group
    elliptical: bool = False  # it names only what differs from the question before: 旭川は?
    qualifier: str | None = None  # of a subscription's places, which cannot be obeyed: を除く

    @property
    def mentions(self) -> list[Mention]:
        return [mention for clause in self.clauses for mention in clause.mentions]


def understand(
    text: str, names: Mapping[str, Meaning], intent: Intent | None = None, regions: RegionNames | None = None
) -> Question:
    """Reads a message. `intent` is given where a command has already said it."""
    text = normal_form(text, names)
    if intent is None and (parts := parted_from_weather(text, names)):
        river, weather = (_understand(part, names, None, regions) for part in (f"{parts[0]}はどう?", parts[1]))
        if both := _together(river, weather):
            return both
    question = _understand(text, names, intent, regions)
    if intent in (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE):
        return replace(question, qualifier=qualifier_in(text, question.mentions))
    return question


def _together(river: Question, weather: Question) -> Question | None:
    """Makes one question of the two. The river comes first, and is that of the weather's towns unless it is named."""
    first, clauses = river.clauses[0], weather.clauses
    if clauses[0].request.intent in (Intent.CRITERIA, Intent.UNSURE):  # 雨は? is as terse as a question about criteria
        clauses = (Clause(Request(Intent.NOW), clauses[0].mentions),)
    request = clauses[0].request
    if (
        first.request.intent is not Intent.RIVER
        or request.intent not in (*OF_THE_WEATHER, Intent.NOW)
        or request.unheld
    ):
        return None
    if not first.request.rivers:
        first = first._replace(mentions=clauses[0].mentions)
    return replace(weather, clauses=(first, *clauses), elliptical=False)


def _understand(
    text: str, names: Mapping[str, Meaning], intent: Intent | None, regions: RegionNames | None
) -> Question:
    known = PlaceNames(names, regions or {})
    named = named_regions(text, known) if regions else []
    only_places = intent not in (None, Intent.CRITERIA)  # the argument of any other command is a list of places
    if intent and only_places and len(text) > MAX_QUESTION_LENGTH:  # too long to read as a sentence
        mentions = sorted([*listed_places(without(text, named), known), *named])
        return Question((Clause(Request(intent), tuple(mentions)),))
    placed = find_places(focus(cut_into_words(text, names)), known, only_places=only_places)
    kind = MessageKind(intent) if intent else kind_of(placed)
    if named:
        words = focus(cut_into_words(without(text, named), names))
        with_regions = find_places(words, known, only_places=only_places, regions=named)
        question = _read(text, with_regions, kind, commanded=intent is not None)
        if _is_about(question, named):
            return question
    return _read(text, placed, kind, commanded=intent is not None)


def _is_about(question: Question, regions: list[Mention]) -> bool:
    """Says whether the regions are its subject. They may only narrow a ranking, or say where its town is."""
    intent = question.clauses[0].request.intent
    if intent in TAKES_REGIONS:
        return True
    only_regions = all(mention.weak or mention in regions for mention in question.mentions)
    is_plainly_a_region = all(region.settled and not is_prefecture(region.places[0]) for region in regions)
    return intent in (*OF_CRITERIA, *OF_THE_WEATHER) and only_regions and is_plainly_a_region


def _read(text: str, placed: Placed, kind: MessageKind, *, commanded: bool) -> Question:
    of_the_sheets = commanded or kind.intent is Intent.CRITERIA
    draft = draft_clauses(find_subjects(placed, of_the_sheets=of_the_sheets))
    if not commanded and (back := looking_back(kind.intent, draft.findings.text)):
        draft = draft_clauses(find_subjects(placed, of_the_sheets=False))
        question = _about_the_rest(text, draft, kind._replace(intent=back.intent), back.period)
    elif of_the_sheets:
        question = _about_the_sheets(draft, kind, commanded)
    else:
        period = None if kind.intent is Intent.NEARBY else period_in(draft.findings.text, ahead=kind.intent in AHEAD)
        question = _about_the_rest(text, draft, kind, period)
    if not commanded:
        question = _with_its_real_subject(question, draft.findings)
    names_hazard = Role.HAZARD in roles_in(draft.findings.words)
    return replace(question, names_hazard=names_hazard, elliptical=bool(_ELLIPSIS.fullmatch(draft.findings.text)))


def _with_its_real_subject(question: Question, findings: Findings) -> Question:
    """Turns the question into one about a river or what is not held, if its kind was only the nearest to that."""
    first, *later = question.clauses
    request = first.request
    names_a_criterion = request.wants or request.suppositions or question.outside or "基準" in findings.text
    is_of_the_sheets = request.intent is Intent.WHOLE_SHEET or (
        request.intent is Intent.CRITERIA and (names_a_criterion or question.unknown_hazard)
    )
    may_be_misread = request.intent in (*OF_THE_WEATHER, Intent.NOW, Intent.NOT_HELD, Intent.UNSURE, *OF_CRITERIA)
    if not may_be_misread and not (request.intent is Intent.ALIVE and is_of_water(findings.text)):
        return question
    real = first if is_of_the_sheets else with_unheld(first, findings)
    if river := about_rivers(first, findings, real.request.unheld):
        return Question((river,), for_the_bot=question.for_the_bot or is_a_plain_question(findings.text))
    if not real.request.unheld:
        return question
    if real.request.intent is Intent.NOT_HELD:
        return Question((real,), for_the_bot=False)
    return Question((real, *later), question.misnomers, for_the_bot=question.for_the_bot)


def _about_the_sheets(draft: DraftQuestion, kind: MessageKind, commanded: bool) -> Question:
    findings, clauses = draft.findings, []
    for clause in draft.clauses:
        request = replace(clause.request, intent=kind.intent if commanded else part_asked_for(clause.request, findings))
        if not commanded and clause is draft.clauses[0]:
            request = with_terms(request, findings)
        clauses.append(clause._replace(request=request))
    first = clauses[0].request
    asks_nothing_known = first.intent is Intent.CRITERIA and not first.wants and not first.suppositions
    return Question(
        tuple(clauses),
        draft.misnomers,
        outside=() if first.intent is Intent.GLOSSARY else findings.outside,
        unknown_hazard=findings.unknown_hazard if asks_nothing_known else "",
        comparing=findings.comparing,
        for_the_bot=kind.for_the_bot and not asks_nothing_known,
    )


def _about_the_rest(text: str, draft: DraftQuestion, kind: MessageKind, period: Period | None) -> Question:
    findings = draft.findings
    clauses = []
    for clause in draft.clauses:
        request = replace(clause.request, intent=kind.intent, text=text, period=period, candidates=kind.candidates)
        request = replace(request, wants=_wants(request, findings.words))
        mentions = clause.mentions if kind.intent in OF_THE_WEATHER else findings.places
        towns = tuple(mention for mention in mentions if not _is_a_phrase(mention, text))
        clauses.append(Clause(with_details(request, findings), towns, clause.waters))
    if kind.intent not in OF_THE_WEATHER:
        del clauses[1:]
    misnomers = [misnomer for misnomer in draft.misnomers if kind.intent in OF_WARNINGS and "台風" not in misnomer.name]
    return Question(tuple(clauses), tuple(misnomers), for_the_bot=kind.for_the_bot)


def _wants(request: Request, words: Words) -> tuple[Want, ...]:
    """Returns the wants. A level alone stands for every hazard, but not in 警報だけにして or 注意報も含めて全部."""
    named = [word for word in words if word.role in (Role.HAZARD, Role.EXCLUDED)]
    if request.intent is Intent.WISH:
        return tuple(Want(hazard) for word in named for hazard in word.word.hazards)
    as_well = any(word.role is Role.LEVEL and after.text == "も" for word, after in pairwise(words))
    return () if as_well and not named else request.wants


def _is_a_phrase(mention: Mention, text: str) -> bool:
    """Says whether it is only unknown kana, which lead on to nothing as a name would: もうすぐやむかな."""
    is_kana = re.fullmatch("[ぁ-んー]+", mention.text) is not None
    leads_on = text.startswith(("の", "で", "は", " "), mention.end) or mention.text.endswith(KANA_SUFFIXES)
    return is_kana and mention.weak and not mention.places and not leads_on

"""Which entries of the glossary a question asks for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from bot.language.data_files import Wordings, beside, table
from bot.language.findings import Findings
from bot.language.request import RANKINGS, Intent, Request, Want
from bot.language.words.lexicon import Role, is_retired
from bot.language.words.segments import Segment, roles_in, text_of
from bot.places.area import Place
from criteria.hazards import WIND_HAZARDS, Hazard

_WORDS = Wordings(beside(__file__, "general_terms.tsv"))
_BETWEEN = (Role.PLACE, Role.CRITERIA, Role.FIGURE)
_MOST_ASKED = 6
GENERAL = {term: re.compile(pattern) for term, pattern in table(beside(__file__, "general_terms.tsv"))}
_LOOSELY = {"積雪": "積雪の深さ", "降雪": "降雪の深さ", "突風": "瞬間風速"}


def with_terms(request: Request, findings: Findings) -> Request:
    """A question with terms and no town is the glossary's. It keeps its wants if figures would add to the answer."""
    found, text = findings.words, findings.text
    placed = any(each.places for each in findings.places)
    terms, roles = _asked_terms(found, text, placed=placed), roles_in(found)
    hazards = [each for each in found if each.role is Role.HAZARD]
    if request.suppositions:
        return replace(request, terms=tuple(each for each in terms if each not in ("警戒レベル", "平均風速")))
    if "目安" in terms and not request.wants:
        return replace(request, intent=Intent.GLOSSARY, terms=terms)
    if "陸上と海上" in terms and placed and not request.wants:
        request = replace(request, wants=tuple(map(Want, (*WIND_HAZARDS, Hazard.FOG))))
    if placed and not request.wants and any(each.word.label == "別紙" for each in found):
        return replace(request, intent=Intent.SOURCE, terms=("別紙",))
    if request.claims or (request.intent in (Intent.SOURCE, Intent.DIFFERENCES) and (placed or "この基準" in text)):
        return replace(request, terms=terms)
    if request.intent in RANKINGS and (set(terms) <= set(GENERAL) or Role.CRITERIA in roles):
        return replace(request, terms=tuple(each for each in terms if each in GENERAL))
    if not terms:
        bare = not placed and ("強度並" in text or not roles & {Role.CRITERIA, Role.NOW, Role.TODAY})
        terms = _bare_terms(found) if bare else ()
        return replace(request, intent=Intent.GLOSSARY, wants=(), terms=terms) if terms else request
    general = set(terms) & set(GENERAL)
    explains_a_sheet = not general or general & {"目安", "陸上と海上"} or set(terms) == {"警戒レベル"}
    if placed and request.wants and (hazards or explains_a_sheet):
        return replace(request, intent=Intent.CRITERIA, terms=terms)
    figures = Role.CRITERIA in roles or "の値" in text or not all(each.word.label for each in hazards)
    wants = request.wants if (hazards or "風向" in text) and figures and request.intent not in RANKINGS else ()
    return replace(request, intent=Intent.GLOSSARY, wants=wants, terms=terms)


def _asked_terms(found: Sequence[Segment], text: str, *, placed: bool) -> tuple[str, ...]:
    """Beside a town, 「AとBの違い」 is about its criteria, unless A and B are technical terms."""
    terms = [term for term, pattern in GENERAL.items() if pattern.search(text)]
    plain = not any(each.role in (Role.LEVEL, Role.CRITERIA, Role.FIGURE) for each in found)
    if plain and not placed and not _WORDS.differ.search(text):
        terms += [term for each in found if text.startswith("って", each.end) and (term := _term_of(each))]
    if "基準の決め方" in terms and any(each.meaning and each.meaning.station for each in found):
        terms.append("目安")
    if "目安" in terms or "基準なし" in terms:  # these say why
        terms = [each for each in terms if each != "基準の決め方"]
    for pattern in (_WORDS.define, _WORDS.differ):
        for match in islice(pattern.finditer(text), _MOST_ASKED):
            run = _run_before(found, match.start())
            technical = [term for each in run if (term := _term_of(each))]
            hazards = [each for each in run if each.role is Role.HAZARD and not is_retired(each.word)]
            if Role.HAZARD in roles_in(found):  # 高潮のレベルごとの違い
                technical = [each for each in technical if each != "警戒レベル"]
            technical += [e.word.label for e in found if e.word.label == "基準なし"]
            defines = pattern is _WORDS.define
            of_warnings = not placed and (defines or len(hazards) > 1 or Role.LEVEL in roles_in(run))
            within_a_town = len({each.word.hazards for each in hazards}) > 1 and len(_towns(found)) == 1
            if technical and (defines or not placed or len(technical) > 1):
                terms += technical
            elif hazards and (of_warnings or within_a_town):
                terms += [each.word.hazards[0].term() for each in hazards]
            elif Role.HAZARD not in roles_in(found) and (defines or not placed):
                run = run if placed or defines else list(found)
                terms += [each.word.level.term for each in run if each.role is Role.LEVEL and each.word.level]
                terms += ["警戒レベル" for each in run if each.role is Role.NUMBERED_LEVEL]
    return tuple(dict.fromkeys(terms))


def _bare_terms(found: Sequence[Segment]) -> tuple[str, ...]:
    """A technical term with nothing else to go on is a request to explain it."""
    if any(each.word.label == "強度並" for each in found):  # no sheet has a figure for it
        return ("強度並",)
    if any(each.role is Role.LEVEL or (each.role is Role.HAZARD and not each.word.label) for each in found):
        return ()
    if "の目安" in text_of(found):
        return ()
    return tuple(dict.fromkeys(term for each in found if each.word.label and (term := _term_of(each))))


def _towns(found: Sequence[Segment]) -> set[tuple[Place, ...]]:
    return {each.meaning.places for each in found if each.meaning}


def _term_of(segment: Segment) -> str:
    if segment.role not in (Role.TERM, Role.HAZARD) or is_retired(segment.word):
        return ""
    return segment.word.label or _LOOSELY.get(segment.text, "")


def _run_before(found: Sequence[Segment], end: int) -> list[Segment]:
    """The words that a marker such as とは can refer to."""
    run: list[Segment] = []
    for segment in reversed([each for each in found if each.start < end]):
        follows_a_term = any(each.word.label and 0 <= segment.start - each.end <= 2 for each in found)
        belongs_to_a_term = follows_a_term and len(run) <= 5  # 目安と基準, 有義波高6m
        if (segment.role in _BETWEEN and not belongs_to_a_term) or segment.text in ("。", "?"):
            break
        run.append(segment)
    return run[::-1]

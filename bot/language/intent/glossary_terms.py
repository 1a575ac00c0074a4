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
from criteria.hazards import WIND_HAZARDS, Hazard

_WORDS = Wordings(beside(__file__, "general_terms.tsv"))
_BETWEEN = (Role.PLACE, Role.CRITERIA, Role.FIGURE)
_MOST_ASKED = 6
GENERAL = {term: re.compile(pattern) for term, pattern in table(beside(__file__, "general_terms.tsv"))}
_LOOSELY = {"積雪": "積雪の深さ", "降雪": "降雪の深さ", "突風": "瞬間風速"}

_Terms = tuple[str, ...]


def with_terms(request: Request, findings: Findings) -> Request:
    """Adds the terms that are asked about. A question with terms and no town becomes the glossary's."""
    placed = any(mention.places for mention in findings.places)
    terms = _asked_terms(findings.words, findings.text, placed=placed)
    if request.suppositions:
        return replace(request, terms=tuple(term for term in terms if term not in ("警戒レベル", "平均風速")))
    if not request.wants:
        if "目安" in terms:
            return replace(request, intent=Intent.GLOSSARY, terms=terms)
        if placed and "陸上と海上" in terms:
            request = replace(request, wants=tuple(map(Want, (*WIND_HAZARDS, Hazard.FOG))))
        elif placed and _has_label(findings.words, "別紙"):
            return replace(request, intent=Intent.SOURCE, terms=("別紙",))
    if beside_its_answer := _with_terms_beside(request, terms, findings, placed=placed):
        return beside_its_answer
    if terms:
        return _explaining(request, terms, findings, placed=placed)
    terms = () if placed else _bare_terms(findings)
    return replace(request, intent=Intent.GLOSSARY, wants=(), terms=terms) if terms else request


def _with_terms_beside(request: Request, terms: _Terms, findings: Findings, *, placed: bool) -> Request | None:
    """Returns the request with its terms if it has an answer of its own, to which they only add."""
    of_a_sheet = request.intent in (Intent.SOURCE, Intent.DIFFERENCES) and (placed or "この基準" in findings.text)
    if request.claims or of_a_sheet:
        return replace(request, terms=terms)
    if request.intent in RANKINGS and (set(terms) <= set(GENERAL) or Role.CRITERIA in roles_in(findings.words)):
        return replace(request, terms=tuple(term for term in terms if term in GENERAL))
    return None


def _explaining(request: Request, terms: _Terms, findings: Findings, *, placed: bool) -> Request:
    """Returns a request for a town's criteria or for the glossary, which keeps its wants if figures would add to it."""
    text = findings.text
    hazards = [word for word in findings.words if word.role is Role.HAZARD]
    general = set(terms) & set(GENERAL)
    explains_a_sheet = not general or general & {"目安", "陸上と海上"} or set(terms) == {"警戒レベル"}
    if placed and request.wants and (hazards or explains_a_sheet):
        return replace(request, intent=Intent.CRITERIA, terms=terms)
    are_all_terms = all(hazard.word.label for hazard in hazards)
    asks_for_figures = Role.CRITERIA in roles_in(findings.words) or "の値" in text or not are_all_terms
    keeps_wants = (hazards or "風向" in text) and asks_for_figures and request.intent not in RANKINGS
    return replace(request, intent=Intent.GLOSSARY, wants=request.wants if keeps_wants else (), terms=terms)


def _asked_terms(found: Sequence[Segment], text: str, *, placed: bool) -> _Terms:
    terms = [term for term, pattern in GENERAL.items() if pattern.search(text)]
    is_plain = not roles_in(found) & {Role.LEVEL, Role.CRITERIA, Role.FIGURE}
    if is_plain and not placed and not _WORDS.differ.search(text):
        terms += _technical_terms([word for word in found if text.startswith("って", word.end)])
    if "基準の決め方" in terms and any(word.meaning and word.meaning.station for word in found):
        terms.append("目安")
    if "目安" in terms or "基準なし" in terms:  # these say why
        terms = [term for term in terms if term != "基準の決め方"]
    for marker, terms_before in ((_WORDS.define, _terms_to_define), (_WORDS.differ, _terms_to_tell_apart)):
        for match in islice(marker.finditer(text), _MOST_ASKED):
            terms += terms_before(_run_before(found, match.start()), found, placed=placed)
    return tuple(dict.fromkeys(terms))


def _terms_to_define(run: Sequence[Segment], found: Sequence[Segment], *, placed: bool) -> list[str]:
    """Returns the terms of 「Aとは」, where `run` is A."""
    if technical := _technical_terms_of(run, found):
        return technical
    hazards = _hazards_in(run)
    if hazards and (not placed or _are_within_a_town(hazards, found)):
        return _hazard_terms(hazards)
    return [] if Role.HAZARD in roles_in(found) else _level_terms(run)


def _terms_to_tell_apart(run: Sequence[Segment], found: Sequence[Segment], *, placed: bool) -> list[str]:
    """Returns the terms of 「AとBの違い」. Beside a town it is about its criteria, unless both are technical."""
    technical = _technical_terms_of(run, found)
    if technical and (not placed or len(technical) > 1):
        return technical
    hazards = _hazards_in(run)
    of_warnings = not placed and (len(hazards) > 1 or Role.LEVEL in roles_in(run))
    if hazards and (of_warnings or _are_within_a_town(hazards, found)):
        return _hazard_terms(hazards)
    return [] if placed or Role.HAZARD in roles_in(found) else _level_terms(found)


def _technical_terms_of(run: Sequence[Segment], found: Sequence[Segment]) -> list[str]:
    terms = _technical_terms(run)
    if Role.HAZARD in roles_in(found):  # 高潮のレベルごとの違い
        terms = [term for term in terms if term != "警戒レベル"]
    return terms + [word.word.label for word in found if word.word.label == "基準なし"]


def _technical_terms(words: Sequence[Segment]) -> list[str]:
    return [term for word in words if (term := _term_of(word))]


def _hazards_in(words: Sequence[Segment]) -> list[Segment]:
    return [word for word in words if word.role is Role.HAZARD and not is_retired(word.word)]


def _hazard_terms(hazards: Sequence[Segment]) -> list[str]:
    return [hazard.word.hazards[0].term() for hazard in hazards]


def _level_terms(words: Sequence[Segment]) -> list[str]:
    named = [word.word.level.term for word in words if word.role is Role.LEVEL and word.word.level]
    return named + ["警戒レベル" for word in words if word.role is Role.NUMBERED_LEVEL]


def _are_within_a_town(hazards: Sequence[Segment], found: Sequence[Segment]) -> bool:
    """Says whether several hazards of one town are set side by side."""
    towns = {word.meaning.places for word in found if word.meaning}
    return len({hazard.word.hazards for hazard in hazards}) > 1 and len(towns) == 1


def _has_label(words: Sequence[Segment], label: str) -> bool:
    return any(word.word.label == label for word in words)


def _bare_terms(findings: Findings) -> _Terms:
    """Returns the technical terms of a question that has nothing else to go on, and so asks what they mean."""
    found = findings.words
    if "強度並" not in findings.text and roles_in(found) & {Role.CRITERIA, Role.NOW, Role.TODAY}:
        return ()
    if _has_label(found, "強度並"):  # no sheet has a figure for it
        return ("強度並",)
    names_a_warning = any(
        word.role is Role.LEVEL or (word.role is Role.HAZARD and not word.word.label) for word in found
    )
    if names_a_warning or "の目安" in text_of(found):
        return ()
    return tuple(dict.fromkeys(_technical_terms([word for word in found if word.word.label])))


def _term_of(segment: Segment) -> str:
    if segment.role not in (Role.TERM, Role.HAZARD) or is_retired(segment.word):
        return ""
    return segment.word.label or _LOOSELY.get(segment.text, "")


def _run_before(found: Sequence[Segment], end: int) -> list[Segment]:
    """Returns the words that a marker such as とは can refer to."""
    run: list[Segment] = []
    for segment in reversed([word for word in found if word.start < end]):
        follows_a_term = any(word.word.label and 0 <= segment.start - word.end <= 2 for word in found)
        belongs_to_a_term = follows_a_term and len(run) <= 5  # 目安と基準, 有義波高6m
        if (segment.role in _BETWEEN and not belongs_to_a_term) or segment.text in ("。", "?"):
            break
        run.append(segment)
    return run[::-1]

"""Puts places, hazards and figures together, and decides what is being asked."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bot.chat.questions.figures import suppositions
from bot.chat.questions.lexicon import Role, fold, is_retired
from bot.chat.questions.mentions import Mention, mentions
from bot.chat.questions.overhearing import is_for_the_bot
from bot.chat.questions.segments import Segment, segments
from bot.chat.questions.wants import Misnomer, wants
from bot.chat.request import Intent, Request
from bot.places.names import Meaning
from criteria.hazards import Level

MAX_QUESTION_LENGTH = 500


class Clause(NamedTuple):
    """A request that is whole but for its places."""

    request: Request
    mentions: tuple[Mention, ...]


@dataclass(frozen=True)
class Question:
    clauses: tuple[Clause, ...]
    misnomers: tuple[Misnomer, ...]
    outside: tuple[str, ...]
    names_hazard: bool
    for_the_bot: bool  # overheard in a group, it is plainly a question for kijun

    @property
    def mentions(self) -> list[Mention]:
        return [mention for clause in self.clauses for mention in clause.mentions]


def understand(text: str, names: Mapping[str, Meaning], intent: Intent | None = None) -> Question:
    """`intent` is given where a command has already said it."""
    text = unicodedata.normalize("NFKC", text)
    text = " ".join("".join(each for each in text if unicodedata.category(each) not in ("Cf", "Cs", "Mn")).split())
    found = segments(text, names)
    places, prefecture = mentions(found)
    if not any(each.places for each in places):  # the 霧 of an unknown 霧島 is no hazard
        found = [each for each in found if not any(m.start <= each.start < m.end for m in places)]
    folded = fold(text)
    for mention in places:
        folded = folded[: mention.start] + "#" * (mention.end - mention.start) + folded[mention.end :]
    roles = {each.role for each in found}
    outside = [each.word.topic for each in found if each.role is Role.OUTSIDE]
    outside += ["警戒レベル1" for each in found if each.role is Role.NUMBERED_LEVEL and each.word.level is Level.NONE]
    found = _without_outside(found)
    clauses, misnomers = [], []
    for start, end in _clause_spans(found, places, len(text)):
        own = [each for each in found if start <= each.start < end]
        wanted, wrong = wants(own)
        supposed = suppositions(folded[start:end], [want.hazard for want in wanted])
        if supposed and Role.HAZARD not in {each.role for each in own}:
            wanted = ()
        named = tuple(each for each in places if start <= each.start < end)
        terms = _terms(own, explicit=Role.MEANING in roles)
        chosen = intent or _intent(roles, own, named, bool(supposed), bool(terms), folded)
        clauses.append(Clause(Request(chosen, (), wanted, supposed, prefecture=prefecture, terms=terms), named))
        misnomers += wrong
    for_the_bot = is_for_the_bot(*clauses[0], found, roles, folded)
    return Question(
        tuple(clauses),
        tuple(dict.fromkeys(misnomers)),
        tuple(dict.fromkeys(outside)),
        Role.HAZARD in roles,
        for_the_bot,
    )


def _without_outside(found: Sequence[Segment]) -> list[Segment]:
    """The 警報 of 津波警報 is not a question about every other 警報."""
    if not any(each.role is Role.OUTSIDE for each in found):
        return list(found)
    kept, after_hazard = [], False
    for segment in found:
        after_hazard = segment.role is Role.HAZARD or (after_hazard and segment.role is not Role.OUTSIDE)
        numbered = segment.role is Role.NUMBERED_LEVEL and any(each.role is Role.HAZARD for each in found)
        if after_hazard or numbered or segment.role not in (Role.LEVEL, Role.NUMBERED_LEVEL, Role.FIGURE):
            kept.append(segment)
    return kept


def _clause_spans(found: Sequence[Segment], places: Sequence[Mention], length: int) -> list[tuple[int, int]]:
    """「稚内の強風と旭川の大雪」 is two questions, and 「稚内と旭川の大雪」 is one."""
    hazards = [each.start for each in found if each.role is Role.HAZARD]
    starts = [0]
    for previous, place in pairwise(places):
        if any(previous.end <= at < place.start for at in hazards) and any(at >= place.end for at in hazards):
            starts.append(place.start)
    return list(zip(starts, [*starts[1:], length + 1], strict=True))


def _terms(found: Sequence[Segment], *, explicit: bool) -> tuple[str, ...]:
    terms = [
        s.word.topic for s in found if s.role in (Role.TERM, Role.HAZARD) and s.word.topic and not is_retired(s.word)
    ]
    if explicit and not terms and not any(each.role is Role.HAZARD for each in found):
        terms += [each.word.level.term for each in found if each.role is Role.LEVEL and each.word.level]
        terms += ["警戒レベル" for each in found if each.role is Role.NUMBERED_LEVEL]
    if explicit and not terms:
        terms += [{"積雪": "積雪の深さ", "降雪": "降雪の深さ"}[s.text] for s in found if s.text in ("積雪", "降雪")]
    return tuple(dict.fromkeys(terms))


def _intent(
    roles: set[Role], found: Sequence[Segment], places: Sequence[Mention], supposed: bool, terms: bool, text: str
) -> Intent:
    topical = bool({each.role for each in found} & {Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL})
    known = [each for each in places if each.places]
    for role, intent in (
        (Role.UNSUBSCRIBE, Intent.UNSUBSCRIBE),
        (Role.SUBSCRIBE, Intent.SUBSCRIBE),
        (Role.HELP, Intent.HELP),
    ):
        if role in roles and Role.CRITERIA not in roles:
            return intent
    if supposed:
        return Intent.CRITERIA
    bare = all(each.word.topic or each.role not in (Role.HAZARD, Role.LEVEL) for each in found)
    if terms and not known and (Role.MEANING in roles or (bare and not roles & {Role.CRITERIA, Role.NOW, Role.MOST})):
        return Intent.GLOSSARY
    extreme = re.search(
        r"(?:最[低高小大]|[低高]い|大きい|小さい)(?:な)?(?:の|ところ|所|市|町|自治体|まち)?(?:は|って)?(?:どこ|[市町]は)",
        text,
    )
    if (Role.MOST in roles or extreme) and roles & {Role.LOW, Role.HIGH, Role.STRICT, Role.MOST}:
        ends = roles & {Role.LOW, Role.HIGH}
        return Intent.LOWEST if ends == {Role.LOW} else Intent.HIGHEST if ends == {Role.HIGH} else Intent.EXTREMES
    if Role.HISTORY in roles and Role.CRITERIA not in roles:
        return Intent.HISTORY
    how_is_it = re.search(r"どう(?:です|かな|なって|\?|$)", text) and not topical
    if Role.EXCEEDING in roles or (Role.CRITERIA not in roles and (Role.NOW in roles or (how_is_it and places))):
        return Intent.NOW
    if not topical and roles & {Role.WHOLE, Role.CRITERIA} and Role.OUTSIDE not in roles and not terms:
        return (
            Intent.CRITERIA
            if Role.WHOLE not in roles and _asks_for_something_unknown(found, places)
            else Intent.WHOLE_SHEET
        )
    return Intent.CRITERIA


def _asks_for_something_unknown(found: Sequence[Segment], places: Sequence[Mention]) -> bool:
    """「稚内の紫外線の基準」 should hear that it was not understood, not get the whole sheet."""
    stray = [
        each for each in found if each.role is Role.UNKNOWN and not any(m.start <= each.start < m.end for m in places)
    ]
    return any(re.search("[^ぁ-ん]{2}", each.text) for each in stray)

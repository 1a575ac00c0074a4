"""Puts places, hazards and figures together, and decides what is being asked."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from bot.language.figures.measures import Said
from bot.language.figures.reading import figures_said, request_with
from bot.language.focus.corrections import outside_topics, without_background, without_outside, without_rejected
from bot.language.focus.described_hazards import with_descriptions
from bot.language.hazards import Misnomer, namings, unknown_hazard
from bot.language.kind.glossary_terms import with_terms
from bot.language.kind.intent import intent_of
from bot.language.kind.overhearing import is_for_the_bot
from bot.language.lazy_regex import regex
from bot.language.places.lists import listed_places, with_listed
from bot.language.places.mentions import Mention, mentions
from bot.language.request import Intent, Request
from bot.language.words.lexicon import Role, fold
from bot.language.words.normal_form import normal_form
from bot.language.words.segments import WATERS, Segment, segments
from bot.places.names import Meaning

MAX_QUESTION_LENGTH = 500
PLACES_ONLY = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE, Intent.NOW, Intent.HISTORY)  # as commands

_WITH_HERE = regex("(?:の?(?:町|市|ところ|とこ|方|ほう))?(?:と|より|では|だと|は(?:何|なん|いく|どう))")
_AGAINST = regex("(?:と|に)(?:比|くらべ)|より|との(?:違い|差)|と(?:同じ|違|ちが)")


class Clause(NamedTuple):
    """A request that is whole but for its places."""

    request: Request
    mentions: tuple[Mention, ...]
    waters: str = ""  # a sea's name, which may stand in for a town's


@dataclass(frozen=True)
class Question:
    clauses: tuple[Clause, ...]
    misnomers: tuple[Misnomer, ...]
    outside: tuple[str, ...]
    unknown_hazard: str
    names_hazard: bool
    comparing: bool  # with what the chat already has in mind: 旭川と比べてどう?
    _overheard: Callable[[], bool]

    @property
    def for_the_bot(self) -> bool:
        """Overheard in a group, it is plainly a question for kijun."""
        return self._overheard()

    @property
    def mentions(self) -> list[Mention]:
        return [mention for clause in self.clauses for mention in clause.mentions]


def understand(text: str, names: Mapping[str, Meaning], intent: Intent | None = None) -> Question:
    """`intent` is given where a command has already said it."""
    text = normal_form(text, names)
    if intent in PLACES_ONLY and len(text) > MAX_QUESTION_LENGTH:  # too long to read as a sentence
        clause = Clause(Request(intent), tuple(listed_places(text, names)))
        return Question((clause,), (), (), "", names_hazard=False, comparing=False, _overheard=lambda: True)
    found = without_background(with_descriptions(without_rejected(segments(text, names))))
    places, prefecture = mentions(found, names)
    places = with_listed(places, found, text, names, only_places=intent in PLACES_ONLY)
    # The 霧 of an unknown 霧島 is no hazard.
    found = [e.as_filler() if any(m.start <= e.start < m.end and not m.places for m in places) else e for e in found]
    folded = _blanked(fold(text), [*places, *(each for each in found if each.role is Role.REJECTED)])
    outside = outside_topics(found)
    found = without_outside(found, outside)
    said, unknown = figures_said(found, places, folded), unknown_hazard(found)
    waters = next((each.text for each in found if WATERS.fullmatch(each.text)), "")
    comparing = _is_comparing(found, places, text)
    clauses: list[Clause] = []
    misnomers: list[Misnomer] = []
    for start, end in _clause_spans(found, places, said, len(text)):
        own = [each for each in found if start <= each.start < end]
        named, wrong = namings(own if any(each.role is Role.HAZARD for each in own) else found)
        here = tuple(each for each in places if start <= each.start < end)
        request = request_with(named, [each for each in said if start <= each.start < end], folded)
        if unknown and not request.suppositions:
            request = replace(request, wants=())
        if comparing or "解除の基準" in outside:  # the figure is the other town's, or of no criterion
            request = replace(request, claims=())
        chosen = intent or intent_of(found, places, folded, figures=bool(request.suppositions or request.claims))
        request = replace(request, intent=chosen, prefecture=prefecture)
        if not intent and not clauses:
            request = with_terms(request, found, folded, placed=any(each.places for each in places))
        clauses.append(Clause(request, here, waters))
        misnomers += [each for each in wrong if each.retired or "台風" not in each.name or not request.suppositions]
    first, misnamed = clauses[0].request, any("台風" not in each.name for each in misnomers)
    return Question(
        tuple(clauses),
        tuple(dict.fromkeys(misnomers)),
        () if first.intent is Intent.GLOSSARY else tuple(dict.fromkeys(outside)),
        unknown if first.intent is Intent.CRITERIA and not first.wants and not first.suppositions else "",
        any(each.role is Role.HAZARD for each in found),
        comparing,
        partial(is_for_the_bot, first, clauses[0].mentions, found, folded, misnamed=misnamed),
    )


def _blanked(text: str, spans: Sequence[Mention | Segment]) -> str:
    for each in spans:
        text = text[: each.start] + "#" * (each.end - each.start) + text[each.end :]
    return text


def _clause_spans(
    found: Sequence[Segment], places: Sequence[Mention], said: Sequence[Said], length: int
) -> list[tuple[int, int]]:
    """「稚内の強風と旭川の大雪」 is two questions, as is 「稚内で15m、旭川で12m」. 「稚内と旭川の大雪」 is one."""
    kinds = [[each.start for each in found if each.role is Role.HAZARD], [each.start for each in said]]
    starts = [0]
    for previous, place in pairwise(places):
        if (previous.places != place.places or not place.places) and any(
            any(previous.end <= at < place.start for at in kind) and any(at >= place.end for at in kind)
            for kind in kinds
        ):
            starts.append(place.start)
    return list(zip(starts, [*starts[1:], length + 1], strict=True))


def _is_comparing(found: Sequence[Segment], places: Sequence[Mention], text: str) -> bool:
    here = any(each.role is Role.HERE and _WITH_HERE.match(text, each.end) for each in found)
    after = any(each.role is Role.HERE and text[: each.start].endswith("と") for each in found)
    return bool(places) and (here or after or (len(places) == 1 and _AGAINST.match(text, places[0].end) is not None))

"""Puts places, hazards and figures together, and decides what is being asked."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bot.chat.questions.asides import outside_topics, without_background, without_outside, without_rejected
from bot.chat.questions.figures import suppositions
from bot.chat.questions.intent import intent_of, terms_of
from bot.chat.questions.lexicon import Role, fold
from bot.chat.questions.mentions import Mention, mentions
from bot.chat.questions.overhearing import is_for_the_bot
from bot.chat.questions.segments import Segment, segments
from bot.chat.questions.wants import Misnomer, wants
from bot.chat.request import HAZARDS_OF, Intent, Measure, Request, Supposition, Want
from bot.places.names import Meaning
from criteria.hazards import Hazard

MAX_QUESTION_LENGTH = 500

# 「大雪警報は50cmで合ってる?」 wants the criterion. To say that 50cm reaches it would read as a yes.
_CHECKING = re.compile(
    r"[a-z%℃度ちる](?:以上|以下|から)?(?:で[合あ]って|でいい|でよ|で正し|ですか|ですよね|だっけ|でしたっけ|だよね|だった(?!ら))"
)
_SHORT_OF = re.compile(
    r"[a-z%℃度ちる](?:未満|[にまで]+[届達満至][かしたら]な|を?[超越こ]えな|を?下回|いかな)"
)  # no figure to compare
_ZONE_WORDS = re.compile("海上|海|沖|陸上|山地|山沿い|山間部|平地|平野")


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
    comparing: bool  # with what the chat already has in mind: 旭川と比べてどう?
    for_the_bot: bool  # overheard in a group, it is plainly a question for kijun

    @property
    def mentions(self) -> list[Mention]:
        return [mention for clause in self.clauses for mention in clause.mentions]


def understand(text: str, names: Mapping[str, Meaning], intent: Intent | None = None) -> Question:
    """`intent` is given where a command has already said it."""
    text = unicodedata.normalize("NFKC", text)
    text = " ".join("".join(each for each in text if unicodedata.category(each) not in ("Cf", "Cs", "Mn")).split())
    found = without_background(without_rejected(segments(text, names)))
    places, prefecture = mentions(found)
    if not any(each.places for each in places):  # the 霧 of an unknown 霧島 is no hazard
        found = [each for each in found if not any(m.start <= each.start < m.end for m in places)]
    folded = fold(text)
    for mention in places:
        folded = folded[: mention.start] + "#" * (mention.end - mention.start) + folded[mention.end :]
    roles = {each.role for each in found}
    outside, found = outside_topics(found), without_outside(found)
    clauses, misnomers = [], []
    for start, end in _clause_spans(found, places, len(text)):
        own = [each for each in found if start <= each.start < end]
        wanted, wrong = wants(own)
        wanted, supposed = _with_figures(own, wanted, folded[start:end])
        named = tuple(each for each in places if start <= each.start < end)
        focus = [*(each.text for each in named if each.station), *_ZONE_WORDS.findall(folded[start:end]), ""][0]
        terms = terms_of(own, explicit=Role.MEANING in roles)
        chosen = intent or intent_of(roles, own, named, bool(supposed), bool(terms), folded)
        clauses.append(
            Clause(Request(chosen, (), wanted, supposed, prefecture=prefecture, terms=terms, focus=focus), named)
        )
        misnomers += wrong
    for_the_bot = is_for_the_bot(*clauses[0], found, roles, folded)
    return Question(
        tuple(clauses),
        tuple(dict.fromkeys(misnomers)),
        tuple(dict.fromkeys(outside)),
        Role.HAZARD in roles,
        len(places) == 1 and re.match("(?:と|に)(?:比|くらべ)|より|との(?:違い|差)", text[places[0].end :]) is not None,
        for_the_bot,
    )


def _clause_spans(found: Sequence[Segment], places: Sequence[Mention], length: int) -> list[tuple[int, int]]:
    """「稚内の強風と旭川の大雪」 is two questions, and 「稚内と旭川の大雪」 is one."""
    hazards = [each.start for each in found if each.role is Role.HAZARD]
    starts = [0]
    for previous, place in pairwise(places):
        if any(previous.end <= at < place.start for at in hazards) and any(at >= place.end for at in hazards):
            starts.append(place.start)
    return list(zip(starts, [*starts[1:], length + 1], strict=True))


def _with_figures(
    found: Sequence[Segment], wanted: tuple[Want, ...], text: str
) -> tuple[tuple[Want, ...], tuple[Supposition, ...]]:
    """What is wanted once the figures are taken into account, and those of them that are to be compared."""
    supposed = suppositions(text, [want.hazard for want in wanted])
    if not supposed:
        return wanted, ()
    measures = {each.measure for each in supposed}
    if not any(each.role is Role.HAZARD for each in found):
        wanted = ()
    elif measures == {Measure.WIND} and any(each.text == "雪" for each in found):  # 雪まじりで12m
        wanted = (Want(Hazard.SNOWSTORM), Want(Hazard.WIND))
    if _SHORT_OF.search(text):
        return wanted or tuple(map(Want, HAZARDS_OF[supposed[0].measure])), ()
    checking = _CHECKING.search(text) and len(supposed) == 1 and any(want.level for want in wanted)
    return wanted, () if checking else supposed

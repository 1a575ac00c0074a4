"""The fifth stage: one request for each thing that is asked."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from bot.language.figures.reading import request_with
from bot.language.findings import Findings
from bot.language.hazards import Misnomer, namings
from bot.language.outside import LIFTING
from bot.language.places.mentions import Mention
from bot.language.request import Request
from bot.language.words.lexicon import Role
from bot.language.words.segments import roles_in


class Clause(NamedTuple):
    """A request that is whole but for its places."""

    request: Request
    mentions: tuple[Mention, ...]
    waters: str = ""  # a sea's name, which may stand in for a town's


@dataclass(frozen=True)
class DraftQuestion:
    """A question whose requests all ask for criteria, since its intent is still to be decided."""

    findings: Findings
    clauses: tuple[Clause, ...]
    misnomers: tuple[Misnomer, ...]


def draft_clauses(findings: Findings) -> DraftQuestion:
    clauses, misnomers = [], []
    for span in _spans(findings):
        words = [word for word in findings.words if word.start in span]
        figures = [figure for figure in findings.figures if figure.start in span]
        places = tuple(mention for mention in findings.places if mention.start in span)
        named, misnamed = namings(words if Role.HAZARD in roles_in(words) else findings.words)
        request = replace(request_with(named, figures, findings.text), prefecture=findings.prefecture)
        if findings.unknown_hazard and not request.suppositions:
            request = replace(request, wants=())
        if findings.comparing or LIFTING in findings.outside:  # the figure is the other town's, or of no criterion
            request = replace(request, claims=())
        if request.suppositions:  # 台風で風速25mなら only sets the scene
            misnamed = [misnomer for misnomer in misnamed if misnomer.retired or "台風" not in misnomer.name]
        clauses.append(Clause(request, places, findings.waters))
        misnomers += misnamed
    return DraftQuestion(findings, tuple(clauses), tuple(dict.fromkeys(misnomers)))


def _spans(findings: Findings) -> list[range]:
    """Returns where each clause stands. 「稚内の強風と旭川の大雪」 has two, and 「稚内と旭川の大雪」 one."""
    hazards = [word.start for word in findings.words if word.role is Role.HAZARD]
    figures = [figure.start for figure in findings.figures]
    starts = [0]
    for previous, place in pairwise(findings.places):
        same_place = place.places and previous.places == place.places
        if not same_place and (_follow_both(hazards, previous, place) or _follow_both(figures, previous, place)):
            starts.append(place.start)
    return [range(start, end) for start, end in pairwise([*starts, len(findings.text) + 1])]


def _follow_both(positions: list[int], first: Mention, second: Mention) -> bool:
    return any(first.end <= at < second.start for at in positions) and any(at >= second.end for at in positions)

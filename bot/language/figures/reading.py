"""The way in: first the figures of the whole question, then what each of its clauses asks with them."""

import re
from collections.abc import Sequence

from bot.language.figures.arithmetic import departures, suppositions
from bot.language.figures.circumstances import circumstances_of
from bot.language.figures.claims import claimed, claims
from bot.language.figures.comparisons import comparison_at
from bot.language.figures.lenient import figures_of_question
from bot.language.figures.locations import Location, locations_in
from bot.language.figures.measures import Said, measured
from bot.language.hazards import NamedWant, wants_of
from bot.language.places.mentions import Mention
from bot.language.request import Intent, Request, Supposition, Want
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level

_NOT_REACHED = re.compile(
    "[にまで]+[届達満至][かしたら]な|を?[超越こ]えな|いか[なん]|[はも]?な(?:かったら|ければ)|のよう[にな]"
)
_FROM_THE_CRITERION = re.compile("(?:基準値?|報)(?:より|まで|から|を)も?(?:あと)?$")


def figures_said(found: Sequence[Segment], places: Sequence[Mention], text: str) -> list[Said]:
    """Returns each figure, with what it measures and where."""
    starts = {word.start for word in found if word.role is Role.FIGURE}
    if not starts:
        return []
    figures = [figure for figure in figures_of_question(text) if figure.start in starts]
    hazards = [hazard for word in found if word.role is Role.HAZARD for hazard in word.word.hazards]
    hazards = hazards or [word.word.hazards[0] for word in found if word.role is Role.CRITERIA and word.word.hazards]
    one_town = len({place.places for place in places}) == 1
    stations = [Location(place.start, place.station) for place in places if one_town or len(figures) > 1]
    return measured(text, figures, hazards, [*locations_in(text), *stations])


def request_with(named: Sequence[NamedWant], said: Sequence[Said], text: str) -> Request:
    """Returns a what-if where any figure is supposed, a check where figures are only claimed, or else the criteria."""
    stated = claimed(text, said, named) if said else []
    weather = [figure for figure in said if figure not in stated and _is_a_value(text, figure, said)]
    if supposed := suppositions(text, weather):
        return _what_if(named, supposed, text)
    if said:
        return _check(named, said, stated, text)
    return Request(Intent.CRITERIA, wants=wants_of(named))


def _what_if(named: Sequence[NamedWant], supposed: tuple[Supposition, ...], text: str) -> Request:
    own = _hazards_of(supposed)
    outright = [naming for naming in named if not naming.implied]
    emergencies = [naming for naming in named if naming.want.hazard in own and naming.want.level is Level.EMERGENCY]
    wants = wants_of([*outright, *emergencies])
    return Request(Intent.CRITERIA, wants=wants, suppositions=supposed, circumstances=circumstances_of(text, supposed))


def _check(named: Sequence[NamedWant], said: Sequence[Said], stated: Sequence[Said], text: str) -> Request:
    own = _hazards_of([figure.supposition for figure in said])
    outright = [naming for naming in named if not naming.implied]
    meant = outright or [naming for naming in named if naming.want.hazard in own]
    wants = wants_of(meant) or tuple(map(Want, sorted(own)))
    figures = [figure for figure in departures(text, stated) if not _falls_short(text, figure)]
    return Request(Intent.CRITERIA, wants=wants, claims=claims(text, figures, meant))


def _hazards_of(supposed: Sequence[Supposition]) -> set[Hazard]:
    return {hazard for supposition in supposed for hazard in supposition.measure.hazards}


def _is_a_value(text: str, figure: Said, said: Sequence[Said]) -> bool:
    """Says whether the weather is at the figure. It is not in 20m未満, 基準より5cm少ない or a lone あと10cm."""
    before = text[: figure.start]
    added_to_nothing = figure is said[0] and before.endswith("あと")
    if added_to_nothing or _FROM_THE_CRITERION.search(before):
        return False
    return not _falls_short(text, figure) or re.search("[平例]年を?$", before) is not None


def _falls_short(text: str, figure: Said) -> bool:
    """Says whether less than the figure is meant: 20m未満, 20mを切ったら, 20mに届かない."""
    compared = comparison_at(text, figure.end) or comparison_at(text, figure.end + text.startswith("を", figure.end))
    return (compared is not None and compared[0] is Comparison.BELOW) or bool(_NOT_REACHED.match(text, figure.end))

"""The way in: first the figures of the whole question, then what each of its clauses asks with them."""

import re
from collections.abc import Sequence

from bot.language.figures.arithmetic import departures, suppositions
from bot.language.figures.circumstances import circumstances_of
from bot.language.figures.claims import claimed, claims
from bot.language.figures.locations import Location, locations_in
from bot.language.figures.measures import Said, measured
from bot.language.figures.spotting import find_figures
from bot.language.hazards import NamedWant, wants_of
from bot.language.places.mentions import Mention
from bot.language.request import Intent, Request, Supposition, Want
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.hazards import Hazard, Level

_SHORT_OF = re.compile(
    "未満|[にまで]+[届達満至][かしたら]な|を?[超越こ]えな|を?下回|いか[なん]|[はも]?な(?:かったら|ければ)|のよう[にな]"
)
_FROM_THE_CRITERION = re.compile("(?:基準値?|報)(?:より|まで|から|を)も?(?:あと)?$")


def figures_said(found: Sequence[Segment], places: Sequence[Mention], text: str) -> list[Said]:
    """Each figure, with what it measures and where."""
    starts = {each.start for each in found if each.role is Role.FIGURE}
    if not starts:
        return []
    figures = [each for each in find_figures(text) if each.start in starts]
    hazards = [hazard for each in found if each.role is Role.HAZARD for hazard in each.word.hazards]
    hazards = hazards or [each.word.hazards[0] for each in found if each.role is Role.CRITERIA and each.word.hazards]
    one_town = len({each.places for each in places}) == 1
    stations = [Location(each.start, each.station) for each in places if one_town or len(figures) > 1]
    return measured(text, figures, hazards, [*locations_in(text), *stations])


def request_with(named: Sequence[NamedWant], said: Sequence[Said], text: str) -> Request:
    """A what-if where any figure is supposed, a check where figures are only claimed, or else the criteria alone."""
    stated = claimed(text, said, named) if said else []
    weather = [each for each in said if each not in stated and _is_a_value(text, each, said)]
    if supposed := suppositions(text, weather):
        return _what_if(named, supposed, text)
    if said:
        return _check(named, said, stated, text)
    return Request(Intent.CRITERIA, wants=wants_of(named))


def _what_if(named: Sequence[NamedWant], supposed: tuple[Supposition, ...], text: str) -> Request:
    own = _hazards_of(supposed)
    outright = [each for each in named if not each.implied]
    emergencies = [each for each in named if each.want.hazard in own and each.want.level is Level.EMERGENCY]
    wants = wants_of([*outright, *emergencies])
    return Request(Intent.CRITERIA, wants=wants, suppositions=supposed, circumstances=circumstances_of(text, supposed))


def _check(named: Sequence[NamedWant], said: Sequence[Said], stated: Sequence[Said], text: str) -> Request:
    own = _hazards_of([each.supposition for each in said])
    outright = [each for each in named if not each.implied]
    meant = outright or [each for each in named if each.want.hazard in own]
    wants = wants_of(meant) or tuple(map(Want, sorted(own)))
    figures = [each for each in departures(text, stated) if not _SHORT_OF.match(text, each.end)]
    return Request(Intent.CRITERIA, wants=wants, claims=claims(text, figures, meant))


def _hazards_of(figures: Sequence[Supposition]) -> set[Hazard]:
    return {hazard for each in figures for hazard in each.measure.hazards}


def _is_a_value(text: str, figure: Said, said: Sequence[Said]) -> bool:
    """Not so in 20m未満, 基準より5cm少ない or, with nothing to add it to, あと10cm."""
    before = text[: figure.start]
    added_to_nothing = figure is said[0] and before.endswith("あと")
    if added_to_nothing or _FROM_THE_CRITERION.search(before):
        return False
    return not _SHORT_OF.match(text, figure.end) or re.search("[平例]年を?$", before) is not None

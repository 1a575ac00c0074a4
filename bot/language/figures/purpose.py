"""What a question wants once its figures are taken into account: a what-if, a check, or the criteria alone."""

import re
from collections.abc import Sequence

from bot.language.figures.circumstances import circumstances_of
from bot.language.figures.claims import claimed, claims
from bot.language.figures.locations import Spot, spots_in
from bot.language.figures.measures import Said, measured
from bot.language.figures.spotting import find_figures
from bot.language.figures.suppositions import departures, suppositions
from bot.language.hazards import Naming, wants_of
from bot.language.lazy_regex import regex
from bot.language.places.mentions import Mention
from bot.language.request import HAZARDS_OF, Intent, Request, Want
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment
from criteria.hazards import Level

_SHORT_OF = regex(
    "未満|[にまで]+[届達満至][かしたら]な|を?[超越こ]えな|を?下回|いか[なん]|[はも]?な(?:かったら|ければ)|のよう[にな]"
)


def figures_said(found: Sequence[Segment], places: Sequence[Mention], text: str) -> list[Said]:
    starts = {each.start for each in found if each.role is Role.FIGURE}
    if not starts:
        return []
    figures = [each for each in find_figures(text) if each.start in starts]
    hazards = [hazard for each in found if each.role is Role.HAZARD for hazard in each.word.hazards]
    hazards = hazards or [each.word.hazards[0] for each in found if each.role is Role.CRITERIA and each.word.hazards]
    one_town = len({each.places for each in places}) == 1
    stations = [Spot(each.start, each.station) for each in places if one_town or len(figures) > 1]
    return measured(text, figures, hazards, [*spots_in(text), *stations])


def request_with(named: Sequence[Naming], said: Sequence[Said], text: str) -> Request:
    stated = claimed(text, said, named) if said else []
    compared = [each for each in said if each not in stated and _is_a_value(text, each, said)]
    supposed = suppositions(text, compared) if said or "風力" in text else ()
    if not supposed and not said:
        return Request(Intent.CRITERIA, wants=wants_of(named))
    outright = [each for each in named if not each.implied]
    own = {hazard for each in supposed or [each.supposition for each in said] for hazard in HAZARDS_OF[each.measure]}
    implied = [each for each in named if each.want.hazard in own]
    if supposed:
        wants = wants_of([*outright, *(each for each in implied if each.want.level is Level.EMERGENCY)])
        return Request(
            Intent.CRITERIA, wants=wants, suppositions=supposed, circumstances=circumstances_of(text, supposed)
        )
    named = outright or implied
    wants = wants_of(named) or tuple(map(Want, sorted(own)))
    stated = [each for each in departures(text, stated) if not _SHORT_OF.match(text, each.end)]
    return Request(Intent.CRITERIA, wants=wants, claims=claims(text, stated, named))


def _is_a_value(text: str, figure: Said, said: Sequence[Said]) -> bool:
    """Not so in 20m未満, 基準より5cm少ない or, with nothing to add it to, あと10cm."""
    before = text[: figure.start]
    if re.search("(?:基準値?|報)(?:より|まで|から|を)も?(?:あと)?$", before) or (
        figure is said[0] and before.endswith("あと")
    ):
        return False
    return not _SHORT_OF.match(text, figure.end) or re.search("[平例]年を?$", before) is not None

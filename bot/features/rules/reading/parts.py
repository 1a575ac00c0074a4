"""The zone of a town, or the river, for which a warning must be in force."""

from collections.abc import Sequence

from bot.features.rules.reading.outcomes import Assumed, Why
from bot.features.rules.reading.terms import PARTS, Term
from bot.features.rules.reading.tokens import PLACES, Token, TokenKind, of_kind
from bot.features.rules.reading.warning_names import WarningName
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.own_rules.meaning import Warned
from criteria.hazards import Hazard
from criteria.zones import WHOLES, is_water, terrain_of

_AT_SEA = {Hazard.WIND, Hazard.SNOWSTORM, Hazard.WAVE, Hazard.SURGE, Hazard.FOG, Hazard.ICING}


def parts_by_term(terms: Sequence[Term], earlier: Sequence[Token]) -> dict[Term, list[Token]]:
    """Gives each term its zones and rivers. They hold, also for the next step, until a place is named."""
    found: dict[Term, list[Token]] = {}
    listed: list[Term] = []
    for term in terms:
        named = term.all(*PARTS)
        earlier = found[term] = named if named or term.all(*PLACES) else list(earlier)
        is_in_brackets = bool(named) and bool(term.subject) and named[0].depth > term.subject[-1].depth
        if named and term.subject and named[0].start > term.subject[-1].start and not is_in_brackets:
            found |= dict.fromkeys(listed, named)
        listed = [] if term.is_a_clause or named else [*listed, term]
        earlier = [] if is_in_brackets else earlier
    return found


def is_of_a_river(name: WarningName, term: Term, parts: Sequence[Token]) -> bool:
    """Says whether a river is named for this warning. Of a list after a river, only those of flooding are."""
    if not of_kind(parts, TokenKind.RIVER):
        return False
    if name.hazard:
        return bool(term.all(TokenKind.RIVER)) or name.hazard.label.startswith(("FLOOD", "氾濫", "洪水"))
    return bool(term.all(TokenKind.RIVER) or name.number)


def in_parts(test: Warned, name: WarningName, term: Term, parts: Sequence[Token], draft: Worksheet) -> list[Warned]:
    """Returns the test once for each zone or river, of which any will do."""
    zones, rivers = of_kind(parts, TokenKind.ZONE), of_kind(parts, TokenKind.RIVER)
    if is_of_a_river(name, term, parts):
        if zones or test.but or (name.hazard and test.hazards != (Hazard.FLOOD,)):
            raise declined(Why.NO_SUCH_WARNING, draft.words([*term.all(*PARTS), *term.core]))
        for river in rivers:
            if not draft.vocabulary.knows_river(river.text, test.places):
                draft.assume(Assumed.UNSEEN_RIVER, river.text)
        return [test.model_copy(update={"hazards": (Hazard.FLOOD,), "river": river.text}) for river in rivers]
    if test.hazards and _AT_SEA.isdisjoint(test.hazards) and not term.all(TokenKind.ZONE):
        zones = [zone for zone in zones if not is_water(zone.text)]  # 海上に暴風警報か大雪警報
    for zone in zones:
        if zone.text not in WHOLES and not terrain_of(zone.text):
            draft.assume(Assumed.UNSEEN_ZONE, zone.text)
    return [test.model_copy(update={"zone": zone.text}) for zone in zones] or [test]

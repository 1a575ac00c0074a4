"""Where each term of a condition is judged: in which towns, and at which stations."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Vocabulary, Why
from bot.features.rules.reading.terms import Term
from bot.features.rules.reading.tokens import PLACES, Token, TokenKind, exact_place_at
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.words.lexicon import fold
from bot.own_rules.meaning import Gauge, Where
from bot.places.area import Place
from bot.places.names import Form, coded_name
from bot.places.prefectures import PREFECTURES
from criteria.quantities import Quantity


class NamedSite(NamedTuple):
    where: Where
    station: str = ""


Sites = tuple[NamedSite, ...]  # none means the chat's own


def sites_by_term(terms: Sequence[Term], earlier: Sites, draft: Worksheet) -> dict[Term, Sites]:
    """Gives each term its places. One holds until another is named, and after a list of warnings for the list."""
    found: dict[Term, Sites] = {}
    unplaced: list[Term] = []
    for term in terms:
        named = term.all(*PLACES)
        if not named:
            found[term] = earlier
            unplaced = [] if term.is_a_clause else [*unplaced, term]
            continue
        between = [token for token in term.tokens if named[0].start < token.start < named[-1].start]
        if any(token.kind not in PLACES | {TokenKind.STATION} for token in between):
            raise declined(Why.UNREAD, draft.words(named))
        are_stations = bool(term.all(TokenKind.STATION)) or _lists_a_towns_stations(named, draft)
        earlier = found[term] = tuple(
            site for token in named for site in _sites(token, draft, are_stations=are_stations)
        )
        if term.subject and named[0].start > term.subject[-1].start:
            found |= dict.fromkeys(unplaced, earlier)
        unplaced = []
    return found


def _lists_a_towns_stations(named: Sequence[Token], draft: Worksheet) -> bool:
    """Says whether all are in one town and one is a station, so that the 稚内 of 稚内か宗谷岬 is one too."""
    written = [exact_place_at(draft.text, token.start, draft.vocabulary) for token in named]
    in_one_town = len({place.places[0].areas if place else None for place in written}) == 1
    return len(named) > 1 and in_one_town and any(place and place.station for place in written)


def _sites(token: Token, draft: Worksheet, *, are_stations: bool) -> Sites:
    if token.kind is TokenKind.OWN_PLACES:
        return tuple(map(NamedSite, _own(draft)))
    if token.kind is TokenKind.OWN_PREFECTURE:
        codes = {area[:2] for place in draft.vocabulary.places for area in place.areas}
        prefecture = PREFECTURES.get(codes.pop()) if len(codes) == 1 else None
        places = draft.vocabulary.regions.get(fold(prefecture[0])) if prefecture else None
        if not places:
            raise lacking(Lack.PLACE, token.text)
        return (NamedSite(_where(places[0])),)
    return (_named_site(token, draft, are_stations=are_stations),)


def _named_site(token: Token, draft: Worksheet, *, are_stations: bool) -> NamedSite:
    start = token.start + len(f"{token.label}(") if token.label else token.start  # of a station's town
    written = exact_place_at(draft.text, start, draft.vocabulary)
    if written is None or written.is_contradicted:
        raise lacking(Lack.KNOWN_PLACE, token.text)
    if len(written.places) > 1 and token.label:
        raise lacking(Lack.KNOWN_PLACE, token.text)
    if len(written.places) > 1:
        ways = [_unshared_name(place, written.station, draft.vocabulary) for place in written.places]
        draft.ask(Ambiguity.PLACE, token.text, [(way, [Edit.of(token, way)]) for way in ways])
    place = written.places[0]
    namesakes = draft.vocabulary.names.get(fold(place.name))
    if namesakes and len(namesakes.places) > 1 and not place.region:
        place = place._replace(name=place.areas[0].prefecture + place.name)
    is_a_station_too = are_stations and written.form is Form.SHORT  # アメダス稚内
    return NamedSite(_where(place), token.label or (written.name if is_a_station_too else written.station))


def _unshared_name(place: Place, station: str, vocabulary: Vocabulary) -> str:
    """Returns a way to write the place, or its station, that means no other."""
    area = place.areas[0]
    town = area.prefecture + place.name
    ways = (f"{town}の{station}",) if station else (place.name, town) if place.region else (town,)
    for way in ways:
        read = exact_place_at(way, 0, vocabulary)
        if read and read.end == len(way) and [meant.areas for meant in read.places] == [place.areas]:
            return way
    return coded_name(area) if len(place.areas) == 1 else town


def _where(place: Place) -> Where:
    return Where(name=place.name, areas=tuple(area.code for area in place.areas))


def _own(draft: Worksheet) -> tuple[Where, ...]:
    if not draft.vocabulary.places:
        raise lacking(Lack.PLACE)
    return draft.vocabulary.places


def _names(places: Sequence[Where]) -> str:
    return "、".join(place.name for place in places)


def towns(sites: Sites, draft: Worksheet) -> tuple[Where, ...]:
    return tuple(dict.fromkeys(site.where for site in sites)) or _own(draft)


def gauges(sites: Sites, what: Quantity, draft: Worksheet) -> tuple[tuple[Gauge, ...], Where | None]:
    """Returns the stations that measure it, and the town whose they are unless all were named."""
    found = {site: _gauges_at(site, what, draft.vocabulary) for site in sites or map(NamedSite, _own(draft))}
    without = "、".join(site.station or site.where.name for site, local in found.items() if not local)
    if without and (sites or not any(found.values())):
        raise lacking(Lack.GAUGE, without)
    if without:
        draft.assume(Assumed.NO_GAUGE, without)
    measuring = tuple(dict.fromkeys(gauge for local in found.values() for gauge in local))
    places = [site.where for site, local in found.items() if local and not site.station]
    areas = tuple(dict.fromkeys(area for place in places for area in place.areas))
    return measuring, Where(name=_names(places), areas=areas) if places else None


def _gauges_at(site: NamedSite, what: Quantity, vocabulary: Vocabulary) -> Sequence[Gauge]:
    if not site.station:
        return vocabulary.gauges_of(site.where, what)
    gauge = vocabulary.station(site.station, site.where, what)
    return [gauge] if gauge else []

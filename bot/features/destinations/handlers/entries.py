"""What a destination's places, settings and rules mean. It writes nothing, and a bad line costs only itself."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import NamedTuple

from bot.destinations.destination import Destination
from bot.destinations.faults import Cause, EntryError, ListingFault
from bot.facts.regions import in_fewest_places
from bot.features.rules.facts.drafts import limit_passed_among
from bot.features.rules.facts.vocabulary import vocabulary_of
from bot.features.rules.reading.outcomes import Declined, Lack, Lacking, Objection, Understood
from bot.features.rules.reading.sentence import read_rule
from bot.features.rules.wording.controls import NO_ADMIN_TO_RESTART
from bot.features.rules.wording.reading import not_understood_in_a_file
from bot.features.settings.reading.mute_times import read_quiet
from bot.features.subscriptions.handlers import limit_of_areas_passed
from bot.language.places.leftovers import words_left_over
from bot.language.places.mentions import Mention
from bot.language.question import understand
from bot.language.request import Intent
from bot.language.words.normal_form import normal_form
from bot.own_rules.manual_totals import manual_totals
from bot.own_rules.meaning import OwnRule
from bot.places.area import Place
from bot.places.gazetteer import Gazetteer
from bot.places.names import name_key, near_misses, spelling
from bot.places.stations import candidates
from bot.preferences import Preferences, QuietHours
from bot.store.destinations import Enrolment, Meanings

_MOST_HINTS = 12


class StoredDestination(NamedTuple):
    """What the store has of a destination."""

    enrolment: Enrolment
    areas: Mapping[str, bool] = {}  # by code, whether only as part of a region
    preferences: Preferences = Preferences()
    rules: Mapping[str, OwnRule] = {}


class Plan(NamedTuple):
    """What the store should have of a destination."""

    enrolment: Enrolment
    areas: Mapping[str, bool]
    preferences: Preferences
    new_rules: Sequence[OwnRule]  # the others that the enrolment names stay as they are
    faults: Sequence[ListingFault]


def plan_for(destination: Destination, gazetteer: Gazetteer, held: StoredDestination, now: datetime) -> Plan:
    return _EntryReader(destination, gazetteer, held).plan(now)


class _EntryReader:
    def __init__(self, destination: Destination, gazetteer: Gazetteer, held: StoredDestination) -> None:
        self._destination, self._gazetteer, self._held = destination, gazetteer, held
        self._areas: dict[str, bool] = {}
        self._faults: list[ListingFault] = []

    def plan(self, now: datetime) -> Plan:
        destination, before = self._destination, self._held.enrolment
        places = self._read("places", destination.places, self._add_places, before.places)
        kept = {code: self._held.areas[code] for code in _all_of(places) if code in self._held.areas}
        self._areas = dict(sorted((kept | self._areas).items()))

        choices = destination.settings
        on = self._read("stations_on", choices.stations_on, self._station, before.stations_on)
        off = self._read("stations_off", choices.stations_off, self._station, before.stations_off)
        chosen = {key: value for key, value in asdict(choices).items() if key in Preferences.model_fields}
        chosen |= {"stations_added": _all_of(on), "stations_dropped": _all_of(off), "quiet_hours": self._hours(now)}
        chosen |= {key: True for key in destination.doubtful if getattr(self._held.preferences, key, None) is True}
        preferences = self._held.preferences.model_copy(update=chosen)

        scope = _digest(self._areas, sorted(_all_of(on)), sorted(_all_of(off)))
        rules, new_rules = self._rules(preferences, scope)
        enrolment = Enrolment(
            name=destination.name,
            places=places,
            stations_on=on,
            stations_off=off,
            rules=self._with_slips("rules", rules, destination.rules, before.rules),
            scopes=dict.fromkeys(rules, scope),
        )
        return Plan(enrolment, self._areas, preferences, new_rules, self._faults)

    def _read(
        self, key: str, texts: Sequence[str], read: Callable[[str], tuple[str, ...]], before: Meanings
    ) -> Meanings:
        meanings = {}
        for text in texts:
            try:
                meanings[text] = read(text)
            except EntryError as error:
                self._note(error, key, text)
        return self._with_slips(key, meanings, texts, before)

    def _with_slips(self, key: str, good: Meanings, texts: Sequence[str], before: Meanings) -> Meanings:
        """Lets the lines that went go on meaning what they did, where a slip may have hidden some of the key's."""
        meanings = _with_bad_lines(good, texts, before)
        if key not in self._destination.doubtful or key == "stations_off":  # a filter in doubt is no filter
            return meanings
        covered = _all_of(good)
        went = {
            text: tuple(item for item in before[text] if item not in covered) for text in before if text not in texts
        }
        return meanings | {text: meaning for text, meaning in went.items() if meaning}

    def _note(self, error: EntryError, key: str, text: str) -> None:
        where = {"entry": self._destination.name, "key": key, "words": error.fault.words or text}
        self._faults.append(error.fault.model_copy(update=where))

    def _add_places(self, text: str) -> tuple[str, ...]:
        places = _places_in(text, self._gazetteer)
        areas = dict(self._areas)
        for place in places:
            areas |= {area.code: bool(place.region) and areas.get(area.code, True) for area in place.areas}
        if most := limit_of_areas_passed([code for code, by_region in areas.items() if not by_region], areas):
            raise EntryError(Cause.TOO_MANY_PLACES, hints=(str(most),))
        self._areas = areas
        return tuple(area.code for place in places for area in place.areas)

    def _station(self, name: str) -> tuple[str, ...]:
        gazetteer = self._gazetteer
        posts = (post for code in self._areas for post in candidates(gazetteer, gazetteer.area(code)))
        nearby = {post.station.id: post.station.name for post in posts}
        wanted = name_key(name)
        if ids := tuple(id_ for id_, station_name in nearby.items() if spelling(station_name) == wanted):
            return ids
        if not gazetteer.whole:
            raise EntryError(Cause.NO_TABLES)
        raise EntryError(Cause.UNKNOWN_STATION, hints=tuple(nearby.values())[:_MOST_HINTS])

    def _hours(self, now: datetime) -> QuietHours | None:
        text = self._destination.settings.quiet_hours
        if not text:
            return None
        if isinstance(hours := read_quiet(text, now), QuietHours):
            return hours
        self._note(EntryError(Cause.BAD_HOURS), "quiet_hours", text)
        return self._held.preferences.quiet_hours

    def _rules(self, preferences: Preferences, scope: str) -> tuple[Meanings, list[OwnRule]]:
        """Reads the rules that are new, or whose places or stations have changed. One may name a rule after it."""
        before, held = self._held.enrolment, self._held.rules
        meanings = {
            text: before.rules[text]
            for text in self._destination.rules
            if before.scopes.get(text) == scope and held.keys() >= set(before.rules[text])
        }
        rules = {name: held[name] for names in meanings.values() for name in names}
        new_rules: list[OwnRule] = []
        unread = [text for text in self._destination.rules if text not in meanings]
        while True:
            errors = {}
            for text in unread:
                try:
                    made = self._rules_in(text, preferences, rules)
                except EntryError as error:
                    errors[text] = error
                    continue
                was = [held[name] for name in before.rules.get(text, ()) if name in held and held[name].text == text]
                if was and _shapes(was) != _shapes(made):
                    self._note(EntryError(Cause.REREAD_RULE), "rules", text)
                meanings[text] = tuple(rule.name for rule in made)
                rules |= {rule.name: rule for rule in made}
                new_rules += made
            if len(errors) == len(unread):
                break
            unread = list(errors)
        for text, problem in errors.items():
            self._note(problem, "rules", text)
        return meanings, new_rules

    def _rules_in(self, text: str, preferences: Preferences, others: Mapping[str, OwnRule]) -> Sequence[OwnRule]:
        own = in_fewest_places(self._gazetteer, self._areas)
        outcome = read_rule(text, vocabulary_of(self._gazetteer, own, preferences, others))
        if isinstance(outcome, Understood):
            if any(rule.name in others for rule in outcome.rules):
                raise EntryError(Cause.REPEATED_RULE)
            if any(map(manual_totals, outcome.rules)):
                raise EntryError(Cause.BAD_RULE, hints=(NO_ADMIN_TO_RESTART,))
            why = limit_passed_among(outcome.rules, others)
            if why is None:
                return outcome.rules
            outcome = Declined((Objection(why),))
        lack = outcome.what if isinstance(outcome, Lacking) else None
        lacks_place = lack in (Lack.KNOWN_PLACE, Lack.GAUGE) or (lack is Lack.PLACE and self._destination.places)
        if lacks_place and not self._gazetteer.whole:
            raise EntryError(Cause.NO_TABLES)
        raise EntryError(Cause.BAD_RULE, hints=(not_understood_in_a_file(outcome, text),))


def _shapes(rules: Sequence[OwnRule]) -> list[object]:
    """Returns what a change of places cannot alter in rules, though a newer reader can."""
    of_places = {"test", "higher", "later", "places"}
    return [
        (rule.model_dump(exclude=of_places), [rung.outcome for rung in rule.all_rungs], rule.all_times)
        for rule in rules
    ]


def _places_in(text: str, gazetteer: Gazetteer) -> list[Place]:
    mentions = understand(text, gazetteer.names, Intent.SUBSCRIBE, gazetteer.region_names).mentions
    doubt = (
        next((mention for mention in mentions if not mention.settled), None) if mentions else Mention(0, 0, text, ())
    )
    places = [place for mention in mentions for place in mention.places]
    if (doubt or any(place.region for place in places)) and not gazetteer.whole:
        raise EntryError(Cause.NO_TABLES)
    if doubt and doubt.places and not doubt.doubtful:
        raise EntryError(Cause.AMBIGUOUS_PLACE, hints=_typed(doubt.places, gazetteer))
    if doubt:
        near = [*doubt.places, *near_misses(gazetteer.names, doubt.text)]
        raise EntryError(Cause.UNKNOWN_PLACE, hints=_typed(near, gazetteer))
    if any(area.provisional for place in places for area in place.areas):
        raise EntryError(Cause.UNKNOWN_PLACE if gazetteer.whole else Cause.NO_TABLES)
    if left := words_left_over(normal_form(text, gazetteer.names), mentions):
        raise EntryError(Cause.NOT_ONLY_PLACES, hints=tuple(left))
    return places


def _typed(places: Sequence[Place], gazetteer: Gazetteer) -> tuple[str, ...]:
    names = (
        name for place in places for name in ([place.name] if place.region else gazetteer.exact_names(place.areas))
    )
    return tuple(dict.fromkeys(names))


def _with_bad_lines(good: Meanings, texts: Sequence[str], before: Meanings) -> Meanings:
    """Lets a bad line go on meaning what it did. A new one may be a slip in editing, and stands for those that went."""
    went = tuple(
        sorted(_all_of({text: meaning for text, meaning in before.items() if text not in texts}) - _all_of(good))
    )
    return {text: good[text] if text in good else before.get(text, went) for text in texts}


def _all_of(meanings: Meanings) -> frozenset[str]:
    return frozenset(code for meaning in meanings.values() for code in meaning)


def _digest(*parts: Collection[str]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]

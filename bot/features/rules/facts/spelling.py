"""How to write what a stored rule names, so that the reader takes it for the same again."""

from dataclasses import dataclass

from bot.chats import Chat
from bot.facts.records import Records
from bot.features.rules.facts.vocabulary import vocabulary_for
from bot.features.rules.reading.outcomes import Vocabulary
from bot.features.rules.reading.tokens import TokenKind, exact_place_at, tokens_of
from bot.own_rules.meaning import Gauge, Named, Reached, Where
from bot.own_rules.naming import as_named
from bot.places.gazetteer import Gazetteer
from bot.places.names import Form


@dataclass(frozen=True)
class Spelling:
    gazetteer: Gazetteer
    vocabulary: Vocabulary

    def places(self, where: Where) -> list[str]:
        """Returns its stored name if that means just its areas, or else names that do."""
        if self._areas_meant(where.name) == set(where.areas):
            return [where.name]
        if not all(code in self.gazetteer.areas for code in where.areas):
            return [where.name]
        return [name for part in self._parts(where) for name in self._names(part)]

    def sites(self, test: Reached) -> tuple[list[str], list[str]]:
        """Returns the towns, and the stations besides theirs. A town that has others by now is given as stations."""
        parts = self._parts(test.town) if test.town else []
        own = {gauge for part in parts for gauge in self.vocabulary.gauges_of(part, test.what)}
        if test.town and own and own <= set(test.gauges):
            return self.places(test.town), [self._station(gauge) for gauge in test.gauges if gauge not in own]
        return [], [self._station(gauge) for gauge in test.gauges]

    def holds(self, named: Named) -> bool:
        """Says whether the chat still has the rule of which this is a copy."""
        rule = self.vocabulary.rules.get(named.name)
        return rule is not None and as_named(rule) == named

    def _parts(self, where: Where) -> list[Where]:
        """Returns the places that were named. Those of several towns' stations are stored as one."""
        parts = [Where(name=name, areas=tuple(sorted(self._areas_meant(name)))) for name in where.name.split("、")]
        if {area for part in parts for area in part.areas} == set(where.areas) and all(part.areas for part in parts):
            return parts
        places = self.gazetteer.cover(map(self.gazetteer.area, where.areas))
        return [
            Where(name=self.gazetteer.name_of(place), areas=tuple(area.code for area in place.areas))
            for place in places
        ]

    def _names(self, where: Where) -> list[str]:
        areas = [self.gazetteer.area(code) for code in where.areas]
        for name in (where.name, areas[0].prefecture + where.name):
            if self._areas_meant(name) == set(where.areas):
                return [name]
        return self.gazetteer.exact_names(areas)

    def _areas_meant(self, name: str) -> set[str]:
        read = exact_place_at(name, 0, self.vocabulary)
        if read is None or read.end < len(name) or len(read.places) > 1 or read.is_contradicted:
            return set()
        return {area.code for area in read.places[0].areas}

    def _station(self, gauge: Gauge) -> str:
        """Returns its name, with its town if the name alone could mean something else."""
        station, read = self.gazetteer.stations.get(gauge.id), exact_place_at(gauge.name, 0, self.vocabulary)
        if station is None or not station.areas:
            return gauge.name
        is_plain = read is not None and read.form in (Form.SHORT, Form.STATION)
        is_one_word = [token.kind for token in tokens_of(gauge.name, self.vocabulary)] == [TokenKind.PLACE]  # not 本部
        if is_plain and is_one_word and not self._areas_meant(gauge.name).isdisjoint(station.areas):
            return gauge.name
        city = self.gazetteer.city_of(self.gazetteer.area(station.areas[0]))
        return f"{gauge.name}({self.gazetteer.exact_names(city.areas)[0]})"


def spelling_for(records: Records, chat: Chat) -> Spelling:
    return Spelling(records.catalogue.gazetteer, vocabulary_for(records, chat))

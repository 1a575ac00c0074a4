"""The towns that a chat's own rules are about."""

from collections.abc import Iterable

from bot.chats import Chat
from bot.facts.records import Records
from bot.own_rules.meaning import OwnRule, Reached, needs_of, tests_of
from bot.places.area import Area


def areas_of_rules(records: Records, chat: Chat) -> list[Area]:
    return areas_judged_by(records, (held.rule for held in records.store.own_rules.of_chat(chat)))


def areas_judged_by(records: Records, rules: Iterable[OwnRule]) -> list[Area]:
    codes = {code for rule in rules for code in codes_of_rule(records, rule)}
    return [records.catalogue.gazetteer.area(code) for code in sorted(codes)]


def codes_of_rule(records: Records, rule: OwnRule) -> set[str]:
    """Returns the codes of the areas that a rule is about.

    A rule on a station is about the town that it was set for, or else the station's own.
    """
    stations, codes = records.catalogue.gazetteer.stations, set(needs_of(rule).areas)
    for test in tests_of(rule):
        if isinstance(test, Reached) and test.town:
            codes.update(test.town.areas)
        elif isinstance(test, Reached):
            codes.update(code for gauge in test.gauges if gauge.id in stations for code in stations[gauge.id].areas)
    return codes

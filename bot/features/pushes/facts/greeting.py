"""The facts of the first push after subscribing: what is in force, by warning."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.delivery.owed import Briefing
from bot.facts.records import Records
from bot.facts.sharing import shared
from bot.facts.town import Town
from bot.watch.status import Issued, precedence

_MOST_TOWNS_NAMED = 10  # past this, whole regions go by their own names


@dataclass(frozen=True)
class WarningInTowns:
    """One warning, and where it is in force."""

    status: Issued
    names: tuple[str, ...]


@dataclass(frozen=True)
class Greeting:
    towns: tuple[Town, ...]
    names: tuple[str, ...]
    standing: tuple[WarningInTowns, ...]  # gravest first
    unconfirmed: tuple[str, ...]  # where what is in force is not known
    rings: bool
    by_region: bool  # some of the towns get only what JMA issues


def greeting_of(records: Records, briefings: Sequence[tuple[Briefing, Town]]) -> Greeting | None:
    greeted = [(briefing, town) for briefing, town in briefings if briefing.greeting]
    if not greeted:
        return None
    towns = sorted((town for _, town in greeted), key=lambda town: town.area.code)
    return Greeting(
        towns=tuple(towns),
        names=_summarised(records, towns),
        standing=_by_warning(records, towns),
        unconfirmed=_summarised(records, [town for town in towns if not town.sure]),
        rings=any(briefing.loud for briefing, _ in greeted),
        by_region=any(briefing.subscription.by_region for briefing, _ in greeted),
    )


def _by_warning(records: Records, towns: Sequence[Town]) -> tuple[WarningInTowns, ...]:
    groups = shared(
        ((status.issuance.code, status.issuance.river, status.gist), status, town)
        for town in towns
        for status in town.in_force
    )
    standing = []
    for status, own in groups:
        many = len(own) > _MOST_TOWNS_NAMED
        standing.append(
            WarningInTowns(status, _summarised(records, own) if many else tuple(town.title for town in own))
        )
    return tuple(sorted(standing, key=lambda warning: (-warning.status.level, precedence(warning.status))))


def _summarised(records: Records, towns: Sequence[Town]) -> tuple[str, ...]:
    return tuple(records.catalogue.gazetteer.summarise([town.area for town in towns]))

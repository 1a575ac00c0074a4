"""The line that leads a reply while a 警報 or higher is in force."""

from collections.abc import Sequence

from bot.facts.town import Town
from bot.watch.status import Issued
from bot.wording.fitting import height
from bot.wording.phrases import colour_of, issuance_name, listed
from criteria.hazards import Level

# A warning, and the towns that have it.
Warned = tuple[Issued, Sequence[str]]

_MOST_WARNINGS = 4
_MOST_TOWNS = 2
_IN_FORCE = "が発表中"
_UNCONFIRMED = "の警報は確認できていません"


def is_a_storm(status: Issued) -> bool:
    """Says whether a reply must name it. A code that kijun does not know may be anything."""
    return status.level >= Level.WARNING or status.hazard is None


def line(warnings: Sequence[Warned], unconfirmed: Sequence[str]) -> str | None:
    """Names the warnings, which come gravest first, and the towns whose warnings are not confirmed."""
    if not warnings:
        return f"⚠️ {some_towns(unconfirmed)}{_UNCONFIRMED}" if unconfirmed else None
    (gravest, where), shown = warnings[0], warnings[:_MOST_WARNINGS]
    if all(towns == where for _, towns in warnings):
        names = f"{some_towns(where)}に{listed(issuance_name(status.issuance) for status, _ in shown)}"
    else:
        names = listed(f"{issuance_name(status.issuance)}({some_towns(towns)})" for status, towns in shown)
    more = f"など{len(warnings)}件" if len(warnings) > len(shown) else ""
    warned = {town for _, towns in warnings for town in towns}
    when = "" if warned.isdisjoint(unconfirmed) else "最後の確認では"
    others = [town for town in unconfirmed if town not in warned]
    unknown = f"({some_towns(others)}は未確認)" if others else ""
    return f"{colour_of(gravest.issuance, gravest.level)} {when}{names}{more}{_IN_FORCE}{unknown}"


def named_by_line(warnings: Sequence[Warned]) -> list[Issued]:
    return [status for status, _ in warnings[:_MOST_WARNINGS]]


def height_over(town: Town) -> int:
    """Counts the lines of the screen that an answer about the town must leave free."""
    warnings = [(status, [town.title]) for status in town.in_force if is_a_storm(status)]
    return height(line(warnings, [] if town.sure else [town.title]))


def some_towns(towns: Sequence[str]) -> str:
    return "・".join(towns) if len(towns) <= _MOST_TOWNS else f"{len(towns)}市町村"

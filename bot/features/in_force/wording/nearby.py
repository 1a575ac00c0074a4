"""What is in force in many towns, by warning."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.facts.survey import Spread, Survey
from bot.features.in_force.facts.asked import AskedWarning, any_takes
from bot.features.in_force.wording.frame import absent_name, asked_name, framed
from bot.features.in_force.wording.town import bulletins_name
from bot.watch.status import Bulletin, Issued, NewsKind, Phenomenon
from bot.wording.alarms import bulletin_line
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import LABELS, coloured_name, issuance_name, lines, listed, time_of
from bot.wording.unconfirmed import feed_note
from criteria.hazards import Hazard, Level

_FEW = 3
_MOST_SPARED = 6


class _Sought(NamedTuple):
    """What a question looks for, and what the survey has of it."""

    name: str
    absent_name: str  # as far as it can be said not to be out
    found: Sequence[Spread]
    instead: Sequence[Spread]  # the same hazards at a graver level, or the other wind hazard
    is_lost: bool  # its feed is not being read


def around(title: str) -> str:
    return f"{title}の周辺"


def no_neighbours(title: str) -> str:
    return f"{title}の周辺の市町村が分かりません。県名や地域名を付けて聞いてください。"


def survey_text(
    name: str, facts: Survey, asked: Sequence[AskedWarning], phenomena: Sequence[Phenomenon], taken: int = 0
) -> str:
    """Answers whether the asked warnings, or else these kinds of 速報, are out in the surveyed towns."""
    sought = _sought_bulletins(facts, phenomena) if phenomena else _sought_warnings(facts, asked)
    others = [spread for spread in facts.spreads if spread not in sought.found]
    graver = [spread for spread in others if spread.status.level >= Level.WARNING]
    ordered = [*graver, *sought.found, *(spread for spread in others if spread not in graver)]
    items = [_part(spread, facts, wanted=spread in sought.found) for spread in ordered]
    confirmed = f"{time_of(facts.confirmed, facts.now)}確認" if facts.confirmed else ""
    tail = [_spared(facts, sought), feed_note(facts), LABELS[NewsKind.ISSUED] + confirmed]
    return framed([_doubt(facts), _verdict(name, facts, sought)], items, tail, taken=taken)


def _sought_bulletins(facts: Survey, phenomena: Sequence[Phenomenon]) -> _Sought:
    name = bulletins_name(phenomena)
    found = [
        spread
        for spread in facts.spreads
        if isinstance(spread.status, Bulletin) and spread.status.phenomenon in phenomena
    ]
    return _Sought(name, name, found, instead=(), is_lost=not facts.bulletins_known)


def _sought_warnings(facts: Survey, asked: Sequence[AskedWarning]) -> _Sought:
    found = [
        spread for spread in facts.spreads if isinstance(spread.status, Issued) and any_takes(asked, spread.status)
    ]
    return _Sought(
        name="か".join(map(asked_name, asked)),
        absent_name="か".join(absent_name(warning, facts) for warning in asked),
        found=found,
        instead=[spread for spread in facts.spreads if spread not in found and _stands_instead(spread, asked)],
        is_lost=not facts.rivers_known and any(warning.hazard is Hazard.FLOOD for warning in asked),
    )


def _verdict(name: str, facts: Survey, sought: _Sought) -> str | None:
    whole = f"{name}({len(facts.towns)}市町村)"
    if facts.unconfirmed == facts.towns:
        return None
    if sought.found:
        count = len({town for spread in sought.found for town in spread.towns})
        besides = f"、{_counted(sought.instead)}" if sought.instead else ""
        return f"{whole}では、{count}市町村に{sought.name}{besides}が出ています。"
    if sought.instead:  # a sentence that began with 出ていません would read as relief
        return f"{whole}では、{_counted(sought.instead)}が出ています。"
    if sought.is_lost:
        return f"⚠️ {name}の{sought.name}は、いま確認できていません。"
    if facts.unconfirmed:
        return None
    if facts.spreads:
        return f"{whole}に{sought.absent_name}は出ていませんが、次の発表があります。"
    return f"{whole}に{sought.absent_name}は出ていません。"


def _spared(facts: Survey, sought: _Sought) -> str | None:
    """Names the towns that are known not to have what others have."""
    if not sought.found or facts.unconfirmed or sought.is_lost:
        return None
    warned = {town for spread in (*sought.found, *sought.instead) for town in spread.towns}
    spared = [town for town in facts.towns if town not in warned]
    return f"{sought.absent_name}なし: {_some(spared, _MOST_SPARED)}" if spared else None


def _doubt(facts: Survey) -> str | None:
    if not facts.unconfirmed:
        return None
    stale = "下は最後に取得できた内容を含みます。" if facts.spreads else ""
    return f"⚠️ {_some(facts.unconfirmed)}の警報・注意報は確認できていません。{stale}"


def _stands_instead(spread: Spread, asked: Sequence[AskedWarning]) -> bool:
    status = spread.status
    return isinstance(status, Issued) and any(warning.hazard and warning.is_reached_by(status) for warning in asked)


def _counted(spreads: Sequence[Spread]) -> str:
    """Names the gravest of them, and counts the towns that have any."""
    names = [issuance_name(spread.status.issuance) for spread in spreads if isinstance(spread.status, Issued)]
    towns = {town for spread in spreads for town in spread.towns}
    return f"{len(towns)}市町村に{names[0]}{'など' if names[1:] else ''}"


def _part(spread: Spread, facts: Survey, *, wanted: bool) -> Part:
    status, towns = spread
    label = bulletin_line(status) if isinstance(status, Bulletin) else coloured_name(status)
    counted = f"{label} {len(towns)}市町村"
    if len(towns) == 1:
        return Part(f"{label} {towns[0]}")
    some, every = (Priority.URGENT, Priority.IMPORTANT) if wanted else (Priority.USEFUL, Priority.DETAIL)
    brief = f"{label} 全{len(towns)}市町村" if towns == facts.towns else lines(label, f"　{_some(towns)}")
    return Part(counted, {some: brief, every: lines(counted, f"　{listed(towns)}")})


def _some(towns: Sequence[str], most: int = _FEW) -> str:
    return listed(towns) if len(towns) <= most else f"{listed(towns[:2])}など{len(towns)}市町村"

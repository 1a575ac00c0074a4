"""What is in force in many towns, by warning."""

from collections.abc import Sequence

from bot.facts.survey import Spread, Survey
from bot.features.in_force.facts.asked import AskedWarning, any_takes
from bot.features.in_force.wording.frame import absent_name, asked_name, framed
from bot.features.in_force.wording.town import bulletins_name
from bot.watch.status import Bulletin, Issued, Kind, Phenomenon
from bot.wording.alarms import bulletin_line
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import LABELS, colour_of, issuance_name, lines, listed, time_of
from bot.wording.unconfirmed import feed_note
from criteria.hazards import Hazard, Level

_FEW = 3
_MOST_SPARED = 6


def around(title: str) -> str:
    return f"{title}の周辺"


def no_neighbours(title: str) -> str:
    return f"{title}の周辺の市町村が分かりません。県名や地域名を付けて聞いてください。"


def nearby(
    name: str, facts: Survey, asked: Sequence[AskedWarning], phenomena: Sequence[Phenomenon], taken: int = 0
) -> str:
    wanted = [each for each in facts.spreads if _is_wanted(each, asked, phenomena)]
    others = [each for each in facts.spreads if each not in wanted]
    what = bulletins_name(phenomena) if phenomena else "か".join(map(asked_name, asked))
    only_rivers = not phenomena and any(one.hazard is Hazard.FLOOD for one in asked)
    is_lost = not facts.bulletins_known if phenomena else only_rivers and not facts.rivers_known
    absent = what if phenomena else "か".join(absent_name(one, facts) for one in asked)
    whole = f"{name}({len(facts.towns)}市町村)"
    instead = [] if phenomena else [spread for spread in others if _stands_instead(spread, asked)]

    if facts.unconfirmed == facts.towns:
        verdict = None
    elif wanted:
        count = len({town for each in wanted for town in each.towns})
        besides = f"、{_counted(instead)}" if instead else ""
        verdict = f"{whole}では、{count}市町村に{what}{besides}が出ています。"
    elif instead:  # a sentence that began with 出ていません would read as relief
        verdict = f"{whole}では、{_counted(instead)}が出ています。"
    elif is_lost:
        verdict = f"⚠️ {name}の{what}は、いま確認できていません。"
    elif facts.unconfirmed:
        verdict = None
    elif others:
        verdict = f"{whole}に{absent}は出ていませんが、次の発表があります。"
    else:
        verdict = f"{whole}に{absent}は出ていません。"

    spared = [town for town in facts.towns if all(town not in spread.towns for spread in (*wanted, *instead))]
    is_known = not facts.unconfirmed and not is_lost
    without = f"{absent}なし: {_some(spared, _MOST_SPARED)}" if wanted and spared and is_known else None

    unknown = None
    if facts.unconfirmed:
        stale = "下は最後に取得できた内容を含みます。" if facts.spreads else ""
        unknown = f"⚠️ {_some(facts.unconfirmed)}の警報・注意報は確認できていません。{stale}"
    confirmed = f"{time_of(facts.confirmed, facts.now)}確認" if facts.confirmed else ""
    graver = [each for each in others if each.status.level >= Level.WARNING]
    ordered = [*graver, *wanted, *(each for each in others if each not in graver)]
    items = [_part(each, facts, wanted=each in wanted) for each in ordered]
    tail = [without, feed_note(facts), LABELS[Kind.ISSUED] + confirmed]
    return framed([unknown, verdict], items, tail, taken=taken)


def _is_wanted(spread: Spread, asked: Sequence[AskedWarning], phenomena: Sequence[Phenomenon]) -> bool:
    if isinstance(spread.status, Bulletin):
        return spread.status.phenomenon in phenomena
    return not phenomena and any_takes(asked, spread.status)


def _stands_instead(spread: Spread, asked: Sequence[AskedWarning]) -> bool:
    status = spread.status
    return isinstance(status, Issued) and any(one.hazard and one.is_reached_by(status) for one in asked)


def _counted(spreads: Sequence[Spread]) -> str:
    """Names the gravest of them, and counts the towns that have any."""
    names = [issuance_name(spread.status.issuance) for spread in spreads if isinstance(spread.status, Issued)]
    towns = {town for spread in spreads for town in spread.towns}
    return f"{len(towns)}市町村に{names[0]}{'など' if names[1:] else ''}"


def _part(spread: Spread, facts: Survey, *, wanted: bool) -> Part:
    status, towns = spread
    if isinstance(status, Bulletin):
        label = bulletin_line(status)
    else:
        label = f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}"
    counted = f"{label} {len(towns)}市町村"
    if len(towns) == 1:
        return Part(f"{label} {towns[0]}")
    some, every = (Priority.URGENT, Priority.IMPORTANT) if wanted else (Priority.USEFUL, Priority.DETAIL)
    brief = f"{label} 全{len(towns)}市町村" if towns == facts.towns else lines(label, f"　{_some(towns)}")
    return Part(counted, {some: brief, every: lines(counted, f"　{listed(towns)}")})


def _some(towns: Sequence[str], most: int = _FEW) -> str:
    return listed(towns) if len(towns) <= most else f"{listed(towns[:2])}など{len(towns)}市町村"

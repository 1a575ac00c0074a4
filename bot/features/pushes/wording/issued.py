"""【気象庁発表】: warnings and river forecasts, under JMA's own names."""

import unicodedata
from collections.abc import Sequence
from datetime import datetime
from math import inf

from bot.delivery.news import Movement
from bot.facts.news_form import Event, TownNews
from bot.facts.town import Town
from bot.features.pushes.wording import guidance
from bot.features.pushes.wording.towns import by_town, heading, if_brief, joined, some_of, time_and_office
from bot.watch.rivers import mark_reached
from bot.watch.status import Issued, NewsKind
from bot.wording.alarms import bulletin_name
from bot.wording.phrases import (
    LABELS,
    RISK_LAYERS,
    colour_of,
    expected_figures,
    issuance_name,
    lines,
    listed,
    risk_map_around,
    time_of,
    warning_page,
    zones_of,
)
from bot.wording.unconfirmed import feed_note
from bot.wording.water import flood_districts, gravest_gauges, overflow, tide_lines
from criteria.hazards import Level, warning_name

_LATE = "いまは出ていません。通知が間に合わなかったため、あとからお知らせしています"
_WHILE_MUTED = "いまは出ていません。通知を止めている間の発表です"
_TOWNS_UNNAMED = "この予報は市町村名を挙げていないため、府県内の全区域にお知らせしています"


def section(events: Sequence[Event[Issued]], now: datetime) -> str:
    """Words the warnings. A time and an office hold until others are given. JMA's headline and a map stand once."""
    one_town = len({name for event in events for name in event.names}) == 1
    blocks: list[str | None] = []
    headlines: set[str] = set()
    mapped = set()
    last_stamp, last_offices = "", set[str]()
    for event in events:
        status, what = event.lead.news.status, _what(event)
        title = f"{what} {joined(event.names)}" if blocks and not one_town else heading(what, event.names)
        label = "" if blocks else LABELS[NewsKind.ISSUED]
        blocks.append(f"{colour_of(event.lead.status.issuance, status.level)} {title}{label}")

        stamp, offices = time_and_office(event.items, now), {item.status.office for item in event.items}
        when = "" if stamp == last_stamp else stamp
        if offices == last_offices and len(offices) == 1:
            when = when.removesuffix(event.lead.status.office)
        last_stamp, last_offices = stamp, offices
        blocks.append(" ".join(filter(None, (when.strip(), _movement(event), _continued(event)))))

        for headline in _headlines(event):
            blocks.append(None if headline in headlines else headline)
            headlines.add(headline)
        blocks.append(_details(event, now))
        if status.hazard in RISK_LAYERS and status.level >= Level.WARNING and status.hazard not in mapped:
            mapped.add(status.hazard)
            blocks.append(f"キキクル: {risk_map_around((item.town.area for item in event.items), status.hazard)}")
    return lines(*blocks, _still_in_force(events, one_town=one_town))


def _what(event: Event[Issued]) -> str:
    news, status = event.lead.news, event.lead.status
    name = issuance_name(status.issuance)
    if event.movement is Movement.PASSED:
        return f"(終了済み){name}が一時出ていました"
    peak = f"(一時{_short_name(news.peak)})" if news.rings_for_peak and isinstance(news.peak, Issued) else ""
    if event.movement is not Movement.FELL:
        return name + _river_turn(event) + peak
    if status.level >= Level.WARNING:  # people take 「特別警報 解除」 for an all-clear
        return f"{name}に引き下げ{peak}"
    ended = f"{status.issuance.river} {_former_name(event.lead)} {'取消' if status.cancelled else '解除'}".strip()
    return ended + (f"→{_short_name(status)}" if status.level else "") + peak


def _river_turn(event: Event[Issued]) -> str:
    """Says how a river has got worse, since the name alone would read as a repeat."""
    status = event.lead.status
    if overflowed := overflow(status.issuance):
        return overflowed
    if not status.worsened or event.movement is not Movement.AMENDED:
        return ""
    mark = mark_reached(status.issuance)
    return f"({mark}に到達)" if mark else "(状況悪化)"


def _short_name(status: Issued) -> str:
    return issuance_name(status.issuance).removeprefix(status.issuance.river).strip()


def _former_name(item: TownNews[Issued]) -> str:
    before = item.news.before.level
    if item.news.replaces:
        return warning_name(item.news.replaces, before)
    return issuance_name(item.status.issuance._replace(river=""), before)


def _movement(event: Event[Issued]) -> str:
    """Says where it came from, if that is the same for all its towns."""
    movements = {_own_movement(item, event.movement) for item in event.items}
    return movements.pop() if len(movements) == 1 else ""


def _own_movement(item: TownNews[Issued], movement: Movement) -> str:
    level, before = item.status.level, item.news.before.level
    if movement is Movement.PASSED:
        return "" if item.status.continued else "発表"
    if movement is Movement.AMENDED and not item.news.replaces:
        return "続報" if item.status.issuance.river else "対象の区域が変わりました"
    if movement is Movement.AMENDED or (movement is Movement.FELL and level >= Level.WARNING):
        return f"{_former_name(item)}から切り替え"
    return f"{_former_name(item)}から引き上げ" if level > before > Level.NONE else ""


def _continued(event: Event[Issued]) -> str:
    """Marks what was first seen as 継続.

    The time beside it is then that of a later report, and not the time of issue.
    """
    continued = [item.status.continued for item in event.items]
    if not any(continued):
        return ""
    return "以前から継続" if all(continued) else "一部は以前から継続"


def _headlines(event: Event[Issued]) -> list[str]:
    """Returns JMA's headlines. A river forecast's is its remark, at every level."""
    if not event.lead.news.status.level:
        return []
    statuses = [item.status for item in event.items]
    if event.lead.status.issuance.river:
        texts = [remark for status in statuses for remark in status.issuance.remarks]
    else:
        texts = [status.headline for status in statuses]
    return [unicodedata.normalize("NFKC", text) for text in dict.fromkeys(texts) if text]


def _details(event: Event[Issued], now: datetime) -> str:
    if event.movement is Movement.PASSED:
        return _WHILE_MUTED if event.lead.news.was_muted else _LATE
    missed = by_town(event, lambda item: _missed(item, now))
    if not event.lead.status.level:
        return missed
    unknown = event.lead.status.hazard is None
    title_says_what_ended = event.movement is Movement.FELL and len(set(map(_former_name, event.items))) == 1
    return lines(
        None if _movement(event) or title_says_what_ended else by_town(event, _switch),
        missed,
        by_town(event, lambda item: zones_of(item.status.issuance)),
        _TOWNS_UNNAMED if any(item.status.issuance.towns_unnamed for item in event.items) else None,
        f"内容は気象庁のページで確認してください: {warning_page(event.lead.town.area)}" if unknown else None,
        if_brief(event, _additions),
        _river(event, now),
        _tides(event, now),
        _explanation(event, now) if event.explained else None,
        by_town(event, guidance.provisional),
    )


def _river(event: Event[Issued], now: datetime) -> str:
    latest = max((item.status for item in event.items), key=lambda status: status.at)
    areas = [item.town.area for item in event.items]
    return lines(
        gravest_gauges(latest.issuance.gauges, now, can_answer=event.can_answer),
        flood_districts(latest.issuance, areas, brief=event.can_answer) if latest.level >= Level.DANGER else None,
    )


def _tides(event: Event[Issued], now: datetime) -> str:
    """Gives each town's tides. Among many towns, an advisory's are left to /now and a warning has the highest."""
    if per_town := if_brief(event, lambda item: tide_lines(item.status.issuance.tides, now)):
        return per_town
    if event.lead.status.level < Level.WARNING:
        return ""
    highest = max(event.items, key=_highest_tide)
    return tide_lines(highest.status.issuance.tides, now, f"最も高い{highest.town.title}")


def _highest_tide(item: TownNews[Issued]) -> float:
    return max((float(tide.metres) for tide in item.status.issuance.tides if tide.measure == "潮位"), default=-inf)


def _explanation(event: Event[Issued], now: datetime) -> str:
    return lines(
        if_brief(event, _forecast),
        guidance.lasting_lines(event, now),
        None if event.movement is Movement.FELL else if_brief(event, guidance.criterion),
        guidance.rainfall_lines(event, now),
    )


def _switch(item: TownNews[Issued]) -> str | None:
    """Names the other wind warning, since nothing else says that it is over."""
    return f"{_former_name(item)}から切り替え" if item.news.replaces else None


def _missed(item: TownNews[Issued], now: datetime) -> str | None:
    peak = item.news.peak
    if not isinstance(peak, Issued):
        return None
    meanwhile = "通知を止めていた間" if item.news.was_muted else "通知できなかった間"
    return f"{meanwhile}の最高: {issuance_name(peak.issuance)}({time_of(peak.at, now)}{'以前から' if peak.continued else ''})"


def _additions(item: TownNews[Issued]) -> str | None:
    additions = item.status.issuance.additions
    return f"あわせて注意: {listed(additions)}" if additions else None


def _forecast(item: TownNews[Issued]) -> str | None:
    issuance = item.status.issuance
    remarks = () if issuance.river else issuance.remarks
    said = listed(filter(None, (*remarks, expected_figures(issuance.figures))))
    return f"気象庁の予想: {said}" if said else None


def _still_in_force(events: Sequence[Event[Issued]], *, one_town: bool) -> str | None:
    """Lists what goes on, so that no lift reads as an all-clear. Among several towns, advisories are left to /now."""
    items = [item for event in events for item in event.items]
    towns = list({item.town.area: item.town for item in items}.values())
    if where := _going_on(items, towns, least=Level.NONE if one_town else Level.WARNING):
        return "継続中: " + listed(name if one_town else f"{name}({some_of(own)})" for name, own in where.items())
    if not all(town.sure for town in towns):
        return None
    calm = ("" if one_town else "これらの区域で、") + "ほかに発表中の警報・注意報はありません"
    return feed_note(*towns) or (None if any(town.in_force for town in towns) else calm)


def _going_on(items: Sequence[TownNews[Issued]], towns: Sequence[Town], least: Level) -> dict[str, list[str]]:
    """Returns, by name, the towns of each 速報 and of each warning that is not itself news."""
    told = {(item.town.area, item.status.group, item.status.issuance.code) for item in items if item.news.status.level}
    where: dict[str, list[str]] = {}
    for town in towns:
        for bulletin in town.bulletins:
            where.setdefault(f"{bulletin_name(bulletin)}の速報", []).append(town.title)
    standing = [(status, town) for town in towns for status in town.in_force if status.level >= least]
    for status, town in sorted(standing, key=lambda pair: -pair[0].level):
        if (town.area, status.group, status.issuance.code) not in told:
            where.setdefault(issuance_name(status.issuance), []).append(town.title)
    return where

"""When a town's warnings were issued and lifted, how often, and what happened in a period."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from bot.facts.history import PastChange
from bot.features.in_force.facts.asked import ANYTHING, AskedWarning, any_takes, with_kin
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording.frame import asked_name, doubt, framed, reach, source
from bot.features.in_force.wording.town import bulletins_name, listing
from bot.watch.spells import Ending, Spell
from bot.watch.status import Bulletin, Issued, Phenomenon
from bot.wording.alarms import bulletin_line
from bot.wording.fitting import Part, Priority
from bot.wording.past_changes import issued_line
from bot.wording.phrases import colour_of, issuance_name, lines, listed, stamp, time_of
from bot.wording.storm import height_over

BULLETINS_UNKNOWN = "⚠️ 速報は、いま確認できていません。"
_MOST_ENDED = 3
_MOST_CARRIED = 4


def since(past: Past, asked: Sequence[AskedWarning], *, ended_first: bool) -> str:
    ongoing = [spell for spell in past.ongoing if any_takes(asked, spell.status) and past.span.touches(spell)]
    over = past.over(asked)
    if ongoing and not ended_first:
        over = over[:1]
    told = [*over[:1], *ongoing, *over[1:_MOST_ENDED]] if ended_first else [*ongoing, *over[:_MOST_ENDED]]
    head = [doubt(past)]
    if not told:
        head.append(nothing(past, asked_names(asked)))
    elif ended_first and not over:
        head.append("解除の記録はありません。")
    # So that a lift, or nothing found, does not read as an all-clear.
    near = [spell for spell in past.ongoing if any(one.is_near(spell.status) for one in asked)]
    standing = [Part(f"発表中: {part.least}") for part in listing(past, [] if ongoing else near)]
    items = [Part(spell_text(past, spell)) for spell in told]
    return framed(head, [*items, *standing], [source(past), reach(past, asked)], taken=height_over(past.town))


def times(past: Past, asked: Sequence[AskedWarning]) -> str:
    tallies = sorted(past.tallies(asked), key=lambda tally: -tally.times)
    carried = [spell for spell in past.carried(asked) if spell.ending is not Ending.CANCELLED]
    if tallies:
        head = f"{asked_names(asked)}は、{during(past)}{sum(tally.times for tally in tallies)}回です。"
    else:
        head = nothing(past, asked_names(asked))
    items = []
    for latest, count, _ in tallies:
        counted = f"{label(latest)} {count}回"
        items.append(Part(counted, {Priority.USEFUL: f"{counted}(最後は{_start(latest, past.now)})"}))
    earlier = f"ほかに、その前から続いていたものが{len(carried)}件あります。" if carried else None
    switched = any(tally.switched for tally in tallies) or any(spell.after for spell in carried)
    switches = "※切り替えも1回と数えています。" if switched else None
    return framed(
        [doubt(past), head], items, [earlier, switches, source(past), reach(past, asked)], taken=height_over(past.town)
    )


def bulletin_times(past: Past, phenomena: Sequence[Phenomenon]) -> str:
    name, (found, count) = bulletins_name(phenomena), past.bulletins(phenomena)
    head = f"{name}は、{during(past)}{count}回です。" if found else nothing(past, name)
    items = [Part(f"{time_of(status.at, past.now)} {bulletin_line(status)}") for _, status in found]
    unknown = None if past.town.bulletins_known else BULLETINS_UNKNOWN
    return framed([unknown, head], items, [source(past), reach(past)], total=count, taken=height_over(past.town))


def course(past: Past, asked: Sequence[AskedWarning]) -> str:
    """A bare 警報の経過 means advisories too."""
    named, span = hazards_named(asked), past.span
    entries, count = past.turns(with_kin(named))
    carried = sorted((spell.status for spell in past.carried(with_kin(named))), key=lambda status: -status.level)
    names = listed(issuance_name(status.issuance) for status in carried[:_MOST_CARRIED])
    names += f"など{len(carried)}件" if len(carried) > _MOST_CARRIED else ""
    head = [doubt(past)]
    if (entries or carried) and any(one.level for one in asked) and not past.count(asked):
        head.append(f"{asked_names(asked)}の発表の記録はありません。")
    if carried:
        head.append(f"{time_of(span.start, past.now)}の時点で発表中: {names}")
    count = max(count, len(entries))
    if entries:
        head.append(f"{during(past)}{count}件の変化(新しい順)")
    elif not carried:
        head.append(nothing(past, asked_names(named)))
    elif span.start < span.end:
        head.append(f"その後、{time_of(span.end, past.now)}まで変化の記録はありません。")
    items = [Part(entry_text(past, entry)) for entry in entries]
    return framed(head, items, [source(past), reach(past, asked)], total=count, taken=height_over(past.town))


def hazards_named(asked: Sequence[AskedWarning]) -> list[AskedWarning]:
    return [one._replace(level=None) for one in asked if one.hazard] or [ANYTHING]


def entry_text(past: Past, entry: PastChange[Any]) -> str:
    status = entry.change.status
    return f"{time_of(status.at, past.now)} {bulletin_line(status) if isinstance(status, Bulletin) else issued_line(entry)}"


def asked_names(asked: Sequence[AskedWarning]) -> str:
    return listed(map(asked_name, asked))


def label(status: Issued) -> str:
    return f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}"


def during(past: Past) -> str:
    span = past.span
    if span.start == span.end:
        return f"{stamp(span.start, past.now)}の時点で"
    if span.start <= past.began and span.end >= past.now:
        return "記録のある範囲で"
    return f"{stamp(span.start, past.now)}〜{time_of(span.end, span.start)}に"


def nothing(past: Past, name: str) -> str:
    if past.span.end < past.began:
        return "その頃の記録がないため、分かりません。"
    return f"{name}の発表は、{during(past)}は見つかりません。"


def _start(status: Issued, now: datetime) -> str:
    return time_of(status.at, now) + ("以前" if status.continued else "")


def spell_text(past: Past, spell: Spell) -> str:
    status = spell.status
    began = stamp(status.at, past.now) + ("以前に発表(時刻は不明)" if status.continued else "に発表")
    if spell.ongoing:
        is_sure = spell.subject.area not in past.unconfirmed
        state = f"継続中({_length(status, past.now)})" if is_sure else "いまも続いているかは不明"
        return lines(f"{label(status)} {began}", f"　{state}")
    if spell.ending is Ending.UNKNOWN:
        end = "すでに終了(時刻は不明)"
    else:
        how = "取消" if spell.ending is Ending.CANCELLED else "解除"
        how = f"{issuance_name(spell.after)}に切り替え" if spell.after else how
        end = f"{time_of(spell.end, status.at)}に{how}(発表から{_length(status, spell.end)})"
    return lines(f"⬜ {issuance_name(status.issuance)} {began}", f"　{end}")


def _length(status: Issued, until: datetime) -> str:
    hours, minutes = divmod(max(0, (until - status.at) // timedelta(minutes=1)), 60)
    length = f"{hours}時間{minutes}分" if hours and minutes else f"{hours}時間" if hours else f"{minutes}分間"
    return length + ("以上" if status.continued else "")

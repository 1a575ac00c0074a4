"""When a town's warnings were issued and lifted, how often, and what happened in a period."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.answers.in_force.asked import ANYTHING, Asked, any_takes
from bot.answers.in_force.history import Entry
from bot.answers.in_force.spells import Past, Span, Spell
from bot.language.periods import Period
from bot.watch.status import Issued, Kind, Phenomenon
from bot.wording.alarms import bulletin_line
from bot.wording.fitting import Part, Priority
from bot.wording.in_force.frame import asked_name, doubt, framed, reach, source, warnings_in_force
from bot.wording.in_force.history import event
from bot.wording.in_force.town import bulletins_name, listing
from bot.wording.phrases import LABELS, colour_of, issuance_name, lines, listed, stamp, time_of

_MOST_ENDED = 3
_MOST_CARRIED = 4


def since(past: Past, asked: Sequence[Asked], period: Period | None, *, ended_first: bool) -> str:
    span = past.span_of(period)
    ongoing = [each for each in past.ongoing if any_takes(asked, each.status) and each.touches(span)]
    over = [each for each in past.spells if not each.ongoing and any_takes(asked, each.status) and each.touches(span)]
    over.sort(key=lambda each: (each.ending or each.status).at, reverse=True)
    if ongoing and not ended_first:
        over = over[:1]
    told = [*over[:1], *ongoing, *over[1:_MOST_ENDED]] if ended_first else [*ongoing, *over[:_MOST_ENDED]]

    head = [doubt(past), _after(past, span)]
    if not told:
        head.append(nothing(past, asked_names(asked), period))
    elif ended_first and not over:
        head.append("解除の記録はありません。")
    # So that a lift, or nothing found, does not read as an all-clear.
    near = [each for each in past.ongoing if each not in ongoing and any(one.is_near(each.status) for one in asked)]
    standing = [Part(f"発表中: {each.least}") for each in listing(past, [] if ongoing else near)]
    items = [Part(spell_text(past, each)) for each in told]
    return framed(head, [*items, *standing], [source(past), reach(past, span)])


def times(past: Past, asked: Sequence[Asked], period: Period | None) -> str:
    span = past.span_of(period)
    touching = [each for each in past.spells if any_takes(asked, each.status) and each.touches(span)]
    standing = [each for each in touching if not each.cancelled]
    counted = [each.status for each in standing if span.holds(each.status.at)]
    carried = len(standing) - len(counted)
    if not counted:
        head = nothing(past, asked_names(asked), period)
    else:
        head = f"{asked_names(asked)}は、{during(past, period)}{len(counted)}回です。"

    items = []
    for name, count in Counter(map(label, counted)).most_common():
        latest = next(each for each in counted if label(each) == name)
        items.append(
            Part(f"{name} {count}回", {Priority.USEFUL: f"{name} {count}回(最後は{_start(latest, past.now)})"})
        )
    earlier = f"ほかに、その前から続いていたものが{carried}件あります。" if carried else None
    switches = "※切り替えも1回と数えています。" if any(each.ending and each.ending.level for each in standing) else None
    return framed([doubt(past), _after(past, span), head], items, [earlier, switches, source(past), reach(past, span)])


def bulletin_times(past: Past, phenomena: Sequence[Phenomenon], period: Period | None) -> str:
    span, name = past.span_of(period), bulletins_name(phenomena)
    found = [each for each in past.bulletins if each.phenomenon in phenomena and span.holds(each.at)]
    head = f"{name}は、{during(past, period)}{len(found)}回です。" if found else nothing(past, name, period)
    unknown = None if past.town.rivers_known else "⚠️ 速報は、いま確認できていません。"
    items = [Part(f"{time_of(each.at, past.now)} {bulletin_line(each)}") for each in found]
    return framed([unknown, head], items, [source(past), reach(past, span)])


def course(past: Past, asked: Sequence[Asked], period: Period | None) -> str:
    """A bare 警報の経過 means advisories too."""
    named = [each for each in asked if each.hazard] or [ANYTHING]
    span = past.span_of(period)
    entries = [each for each in past.entries_in(span) if concerns(named, each)]
    near = [each for each in past.spells if any(one.is_near(each.status) for one in named)]
    carried = [each.status for each in near if each.status.at < span.start and each.touches(span)]
    carried.sort(key=lambda each: -each.level)
    names = listed(issuance_name(each.issuance) for each in carried[:_MOST_CARRIED])
    names += f"など{len(carried)}件" if len(carried) > _MOST_CARRIED else ""

    head = [doubt(past), _after(past, span)]
    has_the_level = any(any_takes(asked, each.status) and each.touches(span) for each in past.spells)
    if (entries or carried) and not has_the_level and any(each.level for each in asked):
        head.append(f"{asked_names(asked)}の発表の記録はありません。")
    if carried:
        head.append(f"{time_of(span.start, past.now)}の時点で発表中: {names}")
    if entries:
        head.append(f"{during(past, period)}{len(entries)}件の変化(新しい順)")
    elif not carried:
        head.append(nothing(past, asked_names([each._replace(level=None) for each in named]), period))
    elif span.start < span.end:
        head.append(f"その後、{time_of(span.end, past.now)}まで変化の記録はありません。")
    items = [
        Part(f"{time_of(each.change.status.at, past.now)} {event(each).removesuffix(LABELS[Kind.ISSUED])}")
        for each in entries
    ]
    return framed(head, items, [source(past), reach(past, span)])


def _after(past: Past, span: Span) -> str | None:
    """A period that is over says nothing of the warnings that came since."""
    return warnings_in_force(past.town) if span.end < past.now else None


def concerns(named: Sequence[Asked], entry: Entry) -> bool:
    hazard = entry.change.status.hazard
    return any(each.hazard is None or hazard in each.hazard.kin for each in named)


def asked_names(asked: Sequence[Asked]) -> str:
    return listed(map(asked_name, asked))


def label(status: Issued) -> str:
    return f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}"


def during(past: Past, period: Period | None) -> str:
    span = past.span_of(period)
    if span.start == span.end and period:
        return f"{stamp(span.start, past.now)}の時点で"
    if span.start <= past.coverage.began and span.end >= past.now:
        return "記録のある範囲で"
    return f"{stamp(span.start, past.now)}〜{time_of(span.end, span.start)}に"


def nothing(past: Past, name: str, period: Period | None) -> str:
    span = past.span_of(period)
    if span.end < past.coverage.began:
        return "その頃の記録がないため、分かりません。"
    return f"{name}の発表は、{during(past, period)}は見つかりません。"


def _start(status: Issued, now: datetime) -> str:
    return time_of(status.at, now) + ("以前" if status.continued else "")


def spell_text(past: Past, spell: Spell) -> str:
    status, ending = spell.status, spell.ending
    began = stamp(status.at, past.now) + ("以前に発表(時刻は不明)" if status.continued else "に発表")
    if spell.ongoing:
        state = f"継続中({_length(status, past.now)})" if past.town.sure else "いまも続いているかは不明"
        return lines(f"{label(status)} {began}", f"　{state}")
    if ending is None:
        end = "すでに終了(時刻は不明)"
    else:
        how = f"{issuance_name(ending.issuance)}に切り替え" if ending.level else "取消" if spell.cancelled else "解除"
        end = f"{time_of(ending.at, status.at)}に{how}(発表から{_length(status, ending.at)})"
    return lines(f"⬜ {issuance_name(status.issuance)} {began}", f"　{end}")


def _length(status: Issued, until: datetime) -> str:
    hours, minutes = divmod(max(0, (until - status.at) // timedelta(minutes=1)), 60)
    length = f"{hours}時間{minutes}分" if hours and minutes else f"{hours}時間" if hours else f"{minutes}分間"
    return length + ("以上" if status.continued else "")

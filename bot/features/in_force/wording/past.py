"""The sentences that the past of a town and the past of a region share."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from bot.facts.history import PastChange
from bot.features.in_force.facts.asked import ANYTHING, AskedWarning
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording.frame import asked_name
from bot.watch.spells import Ending, Spell
from bot.watch.status import Bulletin, Issued
from bot.wording.alarms import bulletin_line
from bot.wording.past_changes import issued_line
from bot.wording.phrases import coloured_name, issuance_name, lines, listed, stamp, time_of


def hazards_named(asked: Sequence[AskedWarning]) -> list[AskedWarning]:
    """Drops the levels, since a bare 警報の経過 means advisories too."""
    return [warning._replace(level=None) for warning in asked if warning.hazard] or [ANYTHING]


def entry_text(past: Past, entry: PastChange[Any]) -> str:
    status = entry.change.status
    return f"{time_of(status.at, past.now)} {bulletin_line(status) if isinstance(status, Bulletin) else issued_line(entry)}"


def bulletin_entry(past: Past, status: Bulletin) -> str:
    return f"{time_of(status.at, past.now)} {bulletin_line(status)}"


def bulletins_doubt(past: Past) -> str | None:
    return None if past.town.bulletins_known else "⚠️ 速報は、いま確認できていません。"


def asked_names(asked: Sequence[AskedWarning]) -> str:
    return listed(map(asked_name, asked))


def how_often(past: Past, name: str, count: int) -> str:
    return f"{name}は、{_during(past)}{count}回です。"


def how_many_changes(past: Past, count: int) -> str:
    return f"{_during(past)}{count}件の変化(新しい順)"


def _during(past: Past) -> str:
    span = past.span
    if span.start == span.end:
        return f"{stamp(span.start, past.now)}の時点で"
    if span.start <= past.began and span.end >= past.now:
        return "記録のある範囲で"
    return f"{stamp(span.start, past.now)}〜{time_of(span.end, span.start)}に"


def nothing(past: Past, name: str) -> str:
    if past.span.end < past.began:
        return "その頃の記録がないため、分かりません。"
    return f"{name}の発表は、{_during(past)}は見つかりません。"


def spell_text(past: Past, spell: Spell) -> str:
    status = spell.status
    began = stamp(status.at, past.now) + ("以前に発表(時刻は不明)" if status.continued else "に発表")
    if spell.ongoing:
        is_sure = spell.subject.area not in past.unconfirmed
        state = f"継続中({_length(status, past.now)})" if is_sure else "いまも続いているかは不明"
        return lines(f"{coloured_name(status)} {began}", f"　{state}")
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

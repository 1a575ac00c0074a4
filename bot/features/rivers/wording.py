"""The answer about rivers. Only some rivers have forecasts, so to hold none is never an all-clear."""

from collections.abc import Collection, Sequence
from datetime import datetime

from bot.features.rivers.facts import River, RiversAsked
from bot.watch.status import Issued, NewsKind
from bot.wording.phrases import (
    CREDIT,
    LABELS,
    colour_of,
    first_few,
    issuance_name,
    issue_time,
    lines,
    listed,
    paragraphs,
    time_of,
)
from bot.wording.water import all_gauges, flood_districts, overflow
from criteria.hazards import Level

_MOST_IN_FULL = 3
_MOST_LISTED = 20
_MOST_TOWNS = 3
_UNCONFIRMED = "⚠️ 河川の氾濫情報は、いま確認できていません。"
_LAST_HEARD = "下は最後に取得できた内容です。"
_NO_OTHER_LEVELS = "それ以外の水位や浸水の情報はないため、安全という意味ではありません。"
_LEVELS_NOW = "いまの水位: 川の防災情報 https://www.river.go.jp/"


def answer(facts: RiversAsked, towns: str, named_above: Sequence[Issued]) -> str:
    """Answers about rivers. `towns` names those whose rivers were looked for, and is empty for all Japan.

    A warning that the storm line has `named_above` is headed by its river alone.
    """
    said = {(status.group, status.level) for status in named_above}
    in_full, rest = facts.rivers[:_MOST_IN_FULL], facts.rivers[_MOST_IN_FULL:]
    doubt = None if facts.known else _UNCONFIRMED + (_LAST_HEARD if facts.rivers else "")
    others = [_heading(river, facts.now, said) for river in rest[:_MOST_LISTED]]
    more = f"ほか{len(rest) - len(others)}河川" if len(rest) > len(others) else None
    tail = lines(*others, more, "詳しくは川の名前で聞いてください。" if rest else None)
    sections: list[str | None] = [*(_river(river, facts.now, said) for river in in_full), tail]
    # Another river's figures must not be taken for those of the one that was named.
    sections.insert(0 if facts.missing else len(sections), _absent(facts, towns))
    return lines(doubt, paragraphs(*sections), _LEVELS_NOW, CREDIT if facts.rivers else None)


def _absent(facts: RiversAsked, towns: str) -> str | None:
    subjects = [f"「{name[:20]}」" for name in facts.missing]
    if facts.towns is not None and not facts.towns_have_one:
        subjects.append(f"{towns or '全国'}の川")
    if not subjects:
        return None
    return f"{'や'.join(subjects)}について、発表中の指定河川洪水予報は持っていません。{_NO_OTHER_LEVELS}"


def _heading(river: River, now: datetime, said: Collection[tuple[str, Level]]) -> str:
    status, began = river.status, river.began
    what = status.issuance.river if (status.group, status.level) in said else issuance_name(status.issuance)
    name = f"{colour_of(status.issuance, status.level)} {what}"
    if status.level:
        return f"{name} {issue_time(began, now)}から"
    return f"{name}は{time_of(status.at, now)}に{'取消' if status.cancelled else '解除'}"


def _river(river: River, now: datetime, said: Collection[tuple[str, Level]]) -> str:
    """Gives one river's forecast in full. Its towns are always named, for many rivers have namesakes."""
    issuance, areas = river.status.issuance, river.areas
    names = first_few([area.name for area in areas], _MOST_TOWNS, "区域")
    towns = f"対象: {listed(area.prefecture for area in areas)} {names}"
    heading = _heading(river, now, said) + LABELS[NewsKind.ISSUED]
    if not river.status.level:
        return lines(heading, towns, "その後の水位は持っていません。")
    return lines(
        heading,
        towns,
        overflow(issuance),
        all_gauges(issuance.gauges, now) or "この予報に水位の値はありません。",
        flood_districts(issuance, river.asked),
    )

"""What is in force in one town. It never says はい or いいえ, since people ask both 出てる? and 解除された?"""

from collections.abc import Sequence

from bot.features.in_force.facts.asked import ANYTHING, AskedWarning
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording.frame import absent_name, asked_name, doubt, framed, source
from bot.watch.spells import Ending, Spell
from bot.watch.status import Phenomenon
from bot.wording.alarms import bulletin_line, bulletin_name
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import (
    colour_of,
    coloured_name,
    issuance_name,
    issue_time,
    lines,
    listed,
    name_with_zones,
    time_of,
)
from bot.wording.unconfirmed import feed_note
from bot.wording.water import overflow
from criteria.hazards import Hazard, Level
from criteria.history import DAY

_MOST_IN_A_SENTENCE = 3
_BULLETINS = {
    Phenomenon.TORNADO: "竜巻注意情報",
    Phenomenon.RAINBAND: "線状降水帯の速報",
    Phenomenon.RECORD_RAIN: "記録的短時間大雨の速報",
    Phenomenon.SHORT_SNOW: "短時間大雪の速報",
}


def in_force(past: Past, asked: Sequence[AskedWarning], *, asks_if_ended: bool, taken: int = 0) -> str:
    if not past.town.sure:
        return _with_listing(past, [doubt(past)], taken)
    present_first = sorted(asked, key=lambda warning: not any(map(warning.takes, past.town.in_force)))
    return _with_listing(
        past, [_verdict(past, warning, asks_if_ended=asks_if_ended) for warning in present_first], taken
    )


def in_brief(past: Past, asked: Sequence[AskedWarning]) -> str:
    return lines(*(_verdict(past, warning, asks_if_ended=False) for warning in asked), source(past))


def bulletin_in_force(past: Past, phenomena: Sequence[Phenomenon], taken: int = 0) -> str:
    name = bulletins_name(phenomena)
    if holding := [bulletin for bulletin in past.town.bulletins if bulletin.phenomenon in phenomena]:
        return _with_listing(past, [f"{listed(map(bulletin_name, holding))}の速報が出ています。", doubt(past)], taken)
    if not past.town.bulletins_known:
        return _with_listing(past, [f"⚠️ {name}は、いま確認できていません。", doubt(past)], taken)
    last = next((status for _, status in past.bulletins(phenomena)[0]), None)
    previous = f"前回は{time_of(last.at, past.now)}の発表です。" if last else None
    return _with_listing(past, [f"{name}は出ていません。", previous, doubt(past)], taken)


def bulletins_name(phenomena: Sequence[Phenomenon]) -> str:
    return "気象防災速報" if Phenomenon.OTHER in phenomena else _BULLETINS[phenomena[0]]


def listing(past: Past, spells: Sequence[Spell]) -> list[Part]:
    """Lists the 速報 that hold, and these warnings."""
    parts = [
        Part(f"{bulletin_line(bulletin)} {time_of(bulletin.at, past.now)}発表") for bulletin in past.town.bulletins
    ]
    for status in (spell.status for spell in spells):
        colour, overflowed = colour_of(status.issuance, status.level), overflow(status.issuance)
        plain, since = coloured_name(status) + overflowed, f"{issue_time(status, past.now)}から"
        zoned = f"{colour} {name_with_zones(status.issuance)}{overflowed} {since}"
        parts.append(Part(plain, {Priority.IMPORTANT: f"{plain} {since}", Priority.USEFUL: zoned}))
    return parts


def _with_listing(past: Past, verdicts: Sequence[str | None], taken: int) -> str:
    town = past.town
    stale = "最後に取得できた内容:" if past.ongoing and not town.sure else None
    rivers = feed_note(town) if town.sure else None
    return framed([*verdicts, source(past), stale], listing(past, past.ongoing), [rivers], taken=taken)


def _verdict(past: Past, asked: AskedWarning, *, asks_if_ended: bool) -> str:
    town, name = past.town, asked_name(asked)
    if taken := [spell for spell in past.ongoing if asked.takes(spell.status)]:
        above = [
            spell
            for spell in past.ongoing
            if asked.is_near(spell.status) and spell.status.level > taken[0].status.level
        ]
        if above:  # the advisories alone would read as all that there is
            return f"{_names(above)}のほか、{_names(taken)}が発表中です。"
        return _names(taken) + ("は、まだ発表中です。" if asks_if_ended else "が発表中です。")
    if asked.hazard is Hazard.FLOOD and not town.rivers_known:
        return "⚠️ 指定河川の氾濫情報は、いま確認できていません。"
    if asked.hazard and any(status.hazard is None for status in town.in_force):
        return f"⚠️ 種類の分からない発表があり、{name}かどうか確認できません。"
    return _not_out(past, asked)


def _not_out(past: Past, asked: AskedWarning) -> str:
    """Says that the asked warning is not out, with what stands in its place or when it ended."""
    town, name = past.town, asked_name(asked)
    instead = [spell for spell in past.ongoing if asked.is_near(spell.status)]
    graver = [spell for spell in instead if asked.level and spell.status.level > asked.level]
    if graver:  # a sentence that began with 出ていません would read as relief
        return f"{name}より上の、{_names(graver)}が発表中です。"
    bulletins = [bulletin for bulletin in town.bulletins if asked.hazard in (None, bulletin.hazard)]
    standing = listed(filter(None, [*(f"{bulletin_name(bulletin)}の速報" for bulletin in bulletins), _names(instead)]))
    name = absent_name(asked, town)
    absent = f"{name}は出ていませんが、{standing}が発表中です。" if standing else f"{name}は出ていません。"
    return absent + ("" if asked == ANYTHING and standing else _last_ending(past, asked))


def _last_ending(past: Past, asked: AskedWarning) -> str:
    spell = next((spell for spell in past.over([asked]) if spell.ending is not Ending.UNKNOWN), None)
    if spell is None or past.now - spell.end > 2 * DAY:
        return ""
    subject = "" if asked.hazard and asked.level else f"{issuance_name(spell.status.issuance)}は"
    how = (
        "切り替わりました"
        if spell.after
        else "取り消されました"
        if spell.ending is Ending.CANCELLED
        else "解除されました"
    )
    return f"{subject}{time_of(spell.end, past.now)}に{how}。"


def _names(spells: Sequence[Spell]) -> str:
    """Names the first few warnings, which are the gravest. The listing below has them all."""
    names = [issuance_name(spell.status.issuance) for spell in spells]
    warnings = sum(spell.status.level >= Level.WARNING for spell in spells)
    if len(names) <= _MOST_IN_A_SENTENCE:
        return listed(names)
    return f"{listed(names[: 2 if warnings > 1 else 1])}など{len(names)}件"

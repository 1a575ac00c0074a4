"""What is in force, as /now says it."""

from datetime import datetime, timedelta

from bot.features.criteria.wording.sections import announcement_line
from bot.features.now.facts.situation import Situation
from bot.watch.spells import Spell
from bot.watch.status import Bulletin, NewsKind
from bot.wording.alarms import bulletin_line, bulletin_text
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import LABELS, colour_of, issuance_name, lines, name_with_zones, stamp, time_of
from bot.wording.unconfirmed import feed_note, nothing_is_out
from bot.wording.water import overflow
from criteria.history import JST, day_of

_DAY_IS_ENOUGH = timedelta(days=20)  # within it, a day needs no month


def issued_parts(facts: Situation, *, can_answer: bool = True) -> list[Part]:
    """Lists what is in force.

    No warning and no time is ever left out; only zones and the text of an announcement give way.
    """
    parts = [Part(_heading(facts))]
    parts += [Part(_bulletin(bulletin, facts.now)) for bulletin in facts.town.bulletins]
    for spell in facts.in_force:
        parts.append(
            Part(_line(spell, facts.now, zones=False), {Priority.IMPORTANT: _line(spell, facts.now, zones=True)})
        )
    if rivers := _unknown_rivers(facts):
        parts.append(Part(rivers))
    if facts.announcements:
        whole = lines(*map(announcement_line, facts.announcements))
        least = "⚠️ 気象庁のお知らせあり(「詳しく」へ)" if can_answer else whole
        parts.append(Part(least, {Priority.USEFUL: whole}))
    return parts


def all_issued(facts: Situation) -> str:
    warnings = (_line(spell, facts.now, zones=True) for spell in facts.in_force)
    bulletins = (lines(_bulletin(bulletin, facts.now), bulletin_text(bulletin)) for bulletin in facts.town.bulletins)
    return lines(
        _heading(facts),
        *bulletins,
        *warnings,
        _unknown_rivers(facts),
        *map(announcement_line, facts.announcements),
    )


def _bulletin(status: Bulletin, now: datetime) -> str:
    return f"{bulletin_line(status)} {_since(status.at, now)}発表"


def _heading(facts: Situation) -> str:
    label, confirmed = LABELS[NewsKind.ISSUED], facts.town.confirmed
    when = time_of(confirmed, facts.now) if confirmed else ""
    if facts.town.sure:
        calm = not facts.in_force and not facts.town.bulletins  # above a 速報, it would read as an all-clear
        return lines(f"{label}{when}確認", nothing_is_out(facts.town) if calm else None)
    doubt = f"⚠️ 発表中の警報・注意報を{when and when + 'から'}確認できていません。"
    return lines(label, doubt, "最後に取得できた内容:" if facts.in_force else None)


def _unknown_rivers(facts: Situation) -> str | None:
    return feed_note(facts.town) if facts.town.sure else None


def _line(spell: Spell, now: datetime, *, zones: bool) -> str:
    issuance = spell.status.issuance
    name = name_with_zones(issuance) if zones else issuance_name(issuance)
    since = _since(spell.start, now) + ("以前" if spell.status.continued else "")
    return f"{colour_of(issuance, spell.status.level)} {name}{overflow(issuance)} {since}から"


def _since(moment: datetime, now: datetime) -> str:
    if day_of(moment) == day_of(now):
        return time_of(moment, now)
    local = moment.astimezone(JST)
    return f"{local.day}日{local:%H:%M}" if now - moment < _DAY_IS_ENOUGH else stamp(moment)

"""The past of many towns. What they went through together is said once."""

from collections.abc import Iterable, Sequence

from bot.features.in_force.facts.asked import AskedWarning, with_kin
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording.frame import framed, reach
from bot.features.in_force.wording.past import (
    asked_names,
    bulletin_entry,
    bulletins_doubt,
    entry_text,
    hazards_named,
    how_many_changes,
    how_often,
    nothing,
    spell_text,
)
from bot.features.in_force.wording.town import bulletins_name
from bot.watch.spells import Ending, Spell
from bot.watch.status import NewsKind, Phenomenon
from bot.wording.fitting import Part
from bot.wording.phrases import LABELS, coloured_name, listed
from bot.wording.storm import height_over

_MOST_NAMED = 2


class RegionPast:
    def __init__(self, name: str, past: Past) -> None:
        self._name, self._past = name, past

    def since(self, asked: Sequence[AskedWarning], *, ended_first: bool) -> str:
        def order(spell: Spell) -> tuple[bool, float, int]:
            latest = spell.start if spell.ongoing else spell.end
            return spell.ongoing == ended_first, -latest.timestamp(), -spell.status.level

        past = self._past
        spells = sorted([*past.standing(asked), *past.over(asked)], key=order)
        items = self._shared((spell.subject.area, spell_text(past, spell)) for spell in spells)
        head = None if items else nothing(past, asked_names(asked))
        return self._framed(asked, head, items, total=past.count(asked) if items else 0)

    def times(self, asked: Sequence[AskedWarning]) -> str:
        past = self._past
        tallies = past.tallies(asked)
        carried = any(spell.ending is not Ending.CANCELLED for spell in past.carried(asked))
        earlier = "その前から続いていたものは除きます。" if carried else None
        if not tallies:
            return self._framed(asked, nothing(past, asked_names(asked)), [], earlier)
        head = how_often(past, asked_names(asked), sum(tally.times for tally in tallies))
        items = [Part(f"{coloured_name(tally.latest)} {tally.times}回") for tally in tallies]
        return self._framed(
            asked, head, items, earlier, "※複数の市町村への同時の発表は1回、切り替えも1回と数えています。"
        )

    def course(self, asked: Sequence[AskedWarning]) -> str:
        past, named = self._past, hazards_named(asked)
        entries, count = past.turns(with_kin(named))
        items = self._shared((entry.change.subject.area, entry_text(past, entry)) for entry in entries)
        earlier = "その前から続いていた発表もあります。" if past.carried(named) else None
        count = max(count, len(items))
        head = how_many_changes(past, count) if items else nothing(past, asked_names(named))
        return self._framed(asked, head, items, earlier, total=count)

    def bulletins(self, phenomena: Sequence[Phenomenon]) -> str:
        past, name = self._past, bulletins_name(phenomena)
        found, count = past.bulletins(phenomena)
        items = self._shared((area, bulletin_entry(past, status)) for area, status in found)
        head = how_often(past, name, count) if items else nothing(past, name)
        return self._framed((), head, items, bulletins_doubt(past), total=count)

    def _shared(self, texts: Iterable[tuple[str, str]]) -> list[Part]:
        areas: dict[str, set[str]] = {}
        for area, text in texts:
            areas.setdefault(text, set()).add(area)
        return [Part(f"{text}\n　{self._where(own)}") for text, own in areas.items()]

    def _where(self, areas: Iterable[str]) -> str:
        towns = [self._past.titles[area] for area in sorted(areas)]
        if len(towns) == len(self._past.titles):
            return "全域"
        return listed(towns) if len(towns) <= _MOST_NAMED else f"{towns[0]}など{len(towns)}区域"

    def _framed(
        self, asked: Sequence[AskedWarning], head: str | None, items: Sequence[Part], *notes: str | None, total: int = 0
    ) -> str:
        unsure = self._past.unconfirmed
        doubt = f"⚠️ {self._where(unsure)}の警報・注意報は確認できていません。" if unsure else None
        tail = [*notes, self._name + LABELS[NewsKind.ISSUED], reach(self._past, asked)]
        return framed([doubt, head], items, tail, total=total, taken=height_over(self._past.town))

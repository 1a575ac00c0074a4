"""The past of many towns. What they went through together is said once."""

from collections import Counter
from collections.abc import Iterable, Sequence

from bot.answers.in_force.asked import ANYTHING, Asked, any_takes
from bot.answers.in_force.spells import Past, Spell
from bot.language.periods import Period
from bot.watch.status import Kind, Phenomenon
from bot.wording.alarms import bulletin_line
from bot.wording.fitting import Part
from bot.wording.in_force.frame import framed, reach, warnings_in_force
from bot.wording.in_force.history import event
from bot.wording.in_force.past import asked_names, concerns, during, label, nothing, spell_text
from bot.wording.in_force.town import bulletins_name
from bot.wording.phrases import LABELS, listed, time_of

_MOST_NAMED = 2


class RegionPast:
    def __init__(self, name: str, pasts: Sequence[Past], period: Period | None) -> None:
        self._name, self._pasts, self._period = name, pasts, period
        log = [change for past in pasts for change in past.log]
        self._whole = pasts[0]._replace(log=log)  # for the reach of the record, which is the same for all
        self._span = self._whole.span_of(period)

    def since(self, asked: Sequence[Asked], *, ended_first: bool) -> str:
        def order(spell: Spell) -> tuple[bool, float, int]:
            return spell.ongoing == ended_first, -(spell.ending or spell.status).at.timestamp(), -spell.status.level

        spells = sorted(self._spells(asked), key=lambda each: order(each[1]))
        items = self._shared((past, spell_text(past, spell)) for past, spell in spells)
        return self._framed(None if items else self._nothing(asked_names(asked)), items)

    def times(self, asked: Sequence[Asked]) -> str:
        standing = [spell.status for _, spell in self._spells(asked) if not spell.cancelled]
        issues = {(label(each), each.at) for each in standing if self._span.holds(each.at)}
        carried = any(each.at < self._span.start for each in standing)
        earlier = "その前から続いていたものは除きます。" if carried else None
        if not issues:
            return self._framed(self._nothing(asked_names(asked)), [], earlier)
        counts = Counter(name for name, _ in sorted(issues))
        head = f"{asked_names(asked)}は、{during(self._whole, self._period)}{len(issues)}回です。"
        items = [Part(f"{name} {count}回") for name, count in counts.most_common()]
        return self._framed(head, items, earlier, "※複数の市町村への同時の発表は1回、切り替えも1回と数えています。")

    def course(self, asked: Sequence[Asked]) -> str:
        named = [each._replace(level=None) for each in asked if each.hazard] or [ANYTHING]
        entries = [(past, each) for past in self._pasts for each in past.entries_in(self._span)]
        entries.sort(key=lambda each: (each[1].change.status.at, each[1].change.status.level), reverse=True)
        items = self._shared(
            (past, f"{time_of(each.change.status.at, past.now)} {event(each).removesuffix(LABELS[Kind.ISSUED])}")
            for past, each in entries
            if concerns(named, each)
        )
        carried = any(spell.status.at < self._span.start for _, spell in self._spells(named))
        earlier = "その前から続いていた発表もあります。" if carried else None
        head = f"{during(self._whole, self._period)}{len(items)}件の変化(新しい順)"
        return self._framed(head if items else self._nothing(asked_names(named)), items, earlier)

    def bulletins(self, phenomena: Sequence[Phenomenon]) -> str:
        found = [(past, each) for past in self._pasts for each in past.bulletins if each.phenomenon in phenomena]
        found.sort(key=lambda each: each[1].at, reverse=True)
        items = self._shared(
            (past, f"{time_of(each.at, past.now)} {bulletin_line(each)}")
            for past, each in found
            if self._span.holds(each.at)
        )
        name = bulletins_name(phenomena)
        head = f"{name}は、{during(self._whole, self._period)}{len(items)}回です。" if items else self._nothing(name)
        return self._framed(
            head, items, None if self._whole.town.rivers_known else "⚠️ 速報は、いま確認できていません。"
        )

    def _spells(self, asked: Sequence[Asked]) -> list[tuple[Past, Spell]]:
        spells = [(past, spell) for past in self._pasts for spell in past.spells]
        return [(past, spell) for past, spell in spells if any_takes(asked, spell.status) and spell.touches(self._span)]

    def _shared(self, texts: Iterable[tuple[Past, str]]) -> list[Part]:
        towns: dict[str, list[str]] = {}
        for past, text in texts:
            towns.setdefault(text, []).append(past.town.title)
        return [Part(f"{text}\n　{self._where(own)}") for text, own in towns.items()]

    def _where(self, towns: Sequence[str]) -> str:
        if len(towns) == len(self._pasts):
            return "全域"
        return listed(towns) if len(towns) <= _MOST_NAMED else f"{towns[0]}など{len(towns)}区域"

    def _nothing(self, name: str) -> str:
        return nothing(self._whole, name, self._period)

    def _framed(self, head: str | None, items: Sequence[Part], *notes: str | None) -> str:
        unsure = [past.town.title for past in self._pasts if not past.town.sure]
        doubt = f"⚠️ {self._where(unsure)}の警報・注意報は確認できていません。" if unsure else None
        warned = [past.town.title for past in self._pasts if past.town.sure and warnings_in_force(past.town)]
        after = f"いま{self._where(warned)}に警報が発表中" if warned and self._span.end < self._whole.now else None
        tail = [*notes, self._name + LABELS[Kind.ISSUED], reach(self._whole, self._span)]
        return framed([doubt, after, head], items, tail)

"""When a town's warnings were issued and lifted, how often, and what happened in a period."""

from collections.abc import Sequence

from bot.features.in_force.facts.asked import AskedWarning, with_kin
from bot.features.in_force.facts.past import Past
from bot.features.in_force.wording.frame import doubt, framed, reach, source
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
from bot.features.in_force.wording.town import bulletins_name, listing
from bot.watch.spells import Ending
from bot.watch.status import Phenomenon
from bot.wording.fitting import Part, Priority
from bot.wording.phrases import coloured_name, first_few, issuance_name, issue_time, time_of
from bot.wording.storm import height_over

_MOST_ENDED = 3
_MOST_CARRIED = 4


class TownPast:
    def __init__(self, past: Past) -> None:
        self._past = past

    def since(self, asked: Sequence[AskedWarning], *, ended_first: bool) -> str:
        past = self._past
        ongoing, over = past.standing(asked), past.over(asked)
        if ongoing and not ended_first:
            over = over[:1]
        told = [*over[:1], *ongoing, *over[1:_MOST_ENDED]] if ended_first else [*ongoing, *over[:_MOST_ENDED]]
        head = [doubt(past)]
        if not told:
            head.append(nothing(past, asked_names(asked)))
        elif ended_first and not over:
            head.append("解除の記録はありません。")
        # So that a lift, or nothing found, does not read as an all-clear.
        near = [spell for spell in past.ongoing if any(warning.is_near(spell.status) for warning in asked)]
        standing = [Part(f"発表中: {part.least}") for part in listing(past, [] if ongoing else near)]
        return self._framed(asked, head, [*(Part(spell_text(past, spell)) for spell in told), *standing])

    def times(self, asked: Sequence[AskedWarning]) -> str:
        past, name = self._past, asked_names(asked)
        tallies = past.tallies(asked)
        carried = [spell for spell in past.carried(asked) if spell.ending is not Ending.CANCELLED]
        head = how_often(past, name, sum(tally.times for tally in tallies)) if tallies else nothing(past, name)
        items = []
        for latest, count, _ in tallies:
            counted = f"{coloured_name(latest)} {count}回"
            items.append(Part(counted, {Priority.USEFUL: f"{counted}(最後は{issue_time(latest, past.now)})"}))
        earlier = f"ほかに、その前から続いていたものが{len(carried)}件あります。" if carried else None
        switched = any(tally.switched for tally in tallies) or any(spell.after for spell in carried)
        switches = "※切り替えも1回と数えています。" if switched else None
        return self._framed(asked, [doubt(past), head], items, earlier, switches)

    def course(self, asked: Sequence[AskedWarning]) -> str:
        past, named, span = self._past, hazards_named(asked), self._past.span
        entries, count = past.turns(with_kin(named))
        carried = sorted((spell.status for spell in past.carried(with_kin(named))), key=lambda status: -status.level)
        head = [doubt(past)]
        if (entries or carried) and any(warning.level for warning in asked) and not past.count(asked):
            head.append(f"{asked_names(asked)}の発表の記録はありません。")
        if carried:
            names = first_few([issuance_name(status.issuance) for status in carried], _MOST_CARRIED, "件")
            head.append(f"{time_of(span.start, past.now)}の時点で発表中: {names}")
        count = max(count, len(entries))
        if entries:
            head.append(how_many_changes(past, count))
        elif not carried:
            head.append(nothing(past, asked_names(named)))
        elif span.start < span.end:
            head.append(f"その後、{time_of(span.end, past.now)}まで変化の記録はありません。")
        return self._framed(asked, head, [Part(entry_text(past, entry)) for entry in entries], total=count)

    def bulletins(self, phenomena: Sequence[Phenomenon]) -> str:
        past, name = self._past, bulletins_name(phenomena)
        found, count = past.bulletins(phenomena)
        head = how_often(past, name, count) if found else nothing(past, name)
        items = [Part(bulletin_entry(past, status)) for _, status in found]
        return self._framed((), [bulletins_doubt(past), head], items, total=count)

    def _framed(
        self,
        asked: Sequence[AskedWarning],
        head: Sequence[str | None],
        items: Sequence[Part],
        *notes: str | None,
        total: int = 0,
    ) -> str:
        tail = [*notes, source(self._past), reach(self._past, asked)]
        return framed(head, items, tail, total=total, taken=height_over(self._past.town))

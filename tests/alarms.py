"""Synthetic 気象防災速報 and 早期注意情報, recorded straight into a bot's store."""

from bot.feeds.early_warning.values import Chance, EarlyWarning
from bot.watch.status import Bulletin, Change, NewsKind, Phenomenon, Reason, Subject
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from tests.fakes.jma import WAKKANAI
from tests.world import START

OFFICE = "稚内地方気象台"
TEXT = "（合成の文）宗谷地方では、災害発生の危険度が急激に高まっています。"
_LEVELS = {Phenomenon.RAINBAND: Level.DANGER, Phenomenon.TORNADO: Level.ADVISORY}


async def bulletin(counter, phenomenon, areas=(WAKKANAI,), reason=Reason.ROSE, **fields):
    now = counter.clock.now()
    usual = {"level": _LEVELS.get(phenomenon, Level.WARNING), "until": now + HOUR, "edition": "1", "text": TEXT}
    status = Bulletin(at=now, phenomenon=phenomenon, title="気象防災速報（合成）", office=OFFICE, **usual | fields)
    key = Phenomenon.TORNADO if phenomenon is Phenomenon.TORNADO_SIGHTED else phenomenon
    subjects = [Subject(area, NewsKind.BULLETIN, key) for area in areas]
    if status.level:
        counter.app.store.spells.keep_bulletins([(subject, status) for subject in subjects])
    return await _record(counter, [Change(subject, status, reason) for subject in subjects])


async def early_warning(counter, ranks, areas=(WAKKANAI,), reason=Reason.ROSE, hazard=Hazard.WIND):
    """`ranks` has a 高 or 中 for each six hours from tomorrow's 06:00."""
    first = START + 26 * HOUR
    chances = [Chance(first + 6 * n * HOUR, first + 6 * (n + 1) * HOUR, rank == "高") for n, rank in enumerate(ranks)]
    level = Level.WARNING if "高" in ranks else Level.ADVISORY if ranks else Level.NONE
    status = EarlyWarning(
        level=level,
        at=counter.clock.now(),
        hazard=hazard,
        office=OFFICE,
        region="宗谷地方",
        chances=chances,
        edition=ranks,
    )
    return await _record(
        counter, [Change(Subject(area, NewsKind.EARLY_WARNING, hazard), status, reason) for area in areas]
    )


async def _record(counter, changes):
    counter.app.store.states.record(changes)
    counter.app.courier.sweep()
    return await counter.read()

"""Synthetic 早期注意情報, in the form of JMA's VPFD61 and VPFW60."""

from datetime import timedelta

from bot.feeds.early_warning.parsing import SHORT, WEEKLY
from tests.fakes.jma import telegram

SOYA = "011000"


def early_warning_xml(at, start, hours, ranks, region=SOYA, name="宗谷地方", status="通常"):
    """`ranks` has a character for each step, by JMA's word for the hazard: {"大雨": "-中高"}. A dash is 値なし."""
    times = "".join(
        f'<TimeDefine timeId="{step + 1}"><DateTime>{(start + timedelta(hours=hours * step)).isoformat()}</DateTime>'
        f"<Duration>PT{hours}H</Duration></TimeDefine>"
        for step in range(max(map(len, ranks.values())))
    )
    kinds = "".join(
        f"<Kind><Property><Type>{hazard}の警報級の可能性</Type><PossibilityRankOfWarningPart>"
        f"{''.join(_value(step, rank) for step, rank in enumerate(values, 1))}"
        "</PossibilityRankOfWarningPart></Property></Kind>"
        for hazard, values in ranks.items()
    )
    item = f"<Item>{kinds}<Area><Name>{name}</Name><Code>{region}</Code></Area></Item>"
    series = f"<TimeSeriesInfo><TimeDefines>{times}</TimeDefines>{item}</TimeSeriesInfo>"
    return telegram(at, f"<MeteorologicalInfos>{series}</MeteorologicalInfos>", status=status)


def publish_short(jma, ranks, office=SOYA, type_=SHORT, **how):
    """Steps of six hours, from the next of 00, 06, 12 and 18."""
    now = jma.clock.now()
    start = _midnight(now) + timedelta(hours=now.hour // 6 * 6 + 6)
    return jma.publish_regular(type_, office, early_warning_xml(now, start, 6, ranks, **how))


def publish_weekly(jma, ranks, office=SOYA, **how):
    """Steps of a day, from the day after tomorrow."""
    now = jma.clock.now()
    start = _midnight(now) + timedelta(days=2)
    return jma.publish_regular(WEEKLY, office, early_warning_xml(now, start, 24, ranks, **how))


def _midnight(at):
    return at.replace(hour=0, minute=0, second=0, microsecond=0)


def _value(step, rank):
    if rank == "-":
        return f'<PossibilityRankOfWarning refID="{step}" condition="値なし"/>'
    return f'<PossibilityRankOfWarning refID="{step}">{rank}</PossibilityRankOfWarning>'

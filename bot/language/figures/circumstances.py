"""What a what-if says besides its figures: the date, the wind's direction, snow or rain, and how long it lasts."""

import re
from collections.abc import Sequence

from bot.language.data_files import Rules, Wordings, beside, table
from bot.language.figures.arithmetic import PACE, PACE_HOURS
from bot.language.figures.windows import windows_in
from bot.language.request import Circumstances, Day, Snow, Supposition
from bot.language.times.dates import WrittenDate, find_dates
from criteria.footnotes import DIRECTIONS
from criteria.quantities import Quantity

_IN_KANA = dict(table(beside(__file__, "directions.tsv")))
_KANA_DIRECTION = re.compile(f"(?<![ぁ-ん一-龥])(?:{'|'.join(_IN_KANA)})")
_WIND_FROM = re.compile(
    "([東西南北]{1,3})(?:から)?の?(?:[強暴]?風|かぜ)"
    "|(?:風向き?[がは:]?|[\\W#で]) ?([東西南北]{1,3})(?=[でだの]? ?\\d|\\W|$)"
)
_WORDS = Wordings(beside(__file__, "circumstances.tsv"))
_SNOW = Rules(beside(__file__, "circumstances.tsv"))
_LASTS = re.compile(".{0,3}(?:続|つづ|継続|連続|だけ|目|のみ)")
_FURTHER = re.compile(r"(?:あと|さらに|もう)\d+(?:日|時間)")
_MOST_DAYS = 3
_NEED_NOT_LAST = {
    *(Quantity.WIND, Quantity.WAVE, Quantity.SNOWFALL, Quantity.SNOW_DEPTH),
    *(Quantity.RAIN, Quantity.MELT, Quantity.RAIN_AND_MELT),
}


def circumstances_of(text: str, supposed: Sequence[Supposition]) -> Circumstances:
    """Reads the circumstances from text that is folded, with its places blanked out."""
    weather = _WORDS.names.sub(lambda match: "#" * len(match[0]), text)
    measures = {supposition.measure for supposition in supposed}
    windy = Quantity.WIND in measures
    rain = Quantity.RAIN in measures or _WORDS.raining.search(weather) is not None
    return Circumstances(
        days=days_in(text),
        direction=_direction(text) if windy else 0,
        snow=Snow[_SNOW.decide(weather, (measure.name for measure in measures))] if windy else Snow.UNSAID,
        raining=rain and Quantity.SNOW_DEPTH in measures,
        lasting_hours=_lasting_hours(text, measures),
        paced=_is_paced(text, supposed),
    )


def _direction(text: str) -> int:
    match = _WIND_FROM.search(_KANA_DIRECTION.sub(lambda kana: _IN_KANA[kana[0]], text))
    name = match and (match[1] or match[2])
    return DIRECTIONS.index(name) if name in DIRECTIONS else 0


def _lasting_hours(text: str, measures: set[Quantity]) -> int:
    if measures <= _NEED_NOT_LAST:
        return 0
    falls = measures & {Quantity.SNOWFALL, Quantity.RAIN}  # whose own windows are no spells
    spells = [length.hours for length in windows_in(text) if _LASTS.match(text, length.end) or not falls]
    return int(sum(spells) if _FURTHER.search(text) else max(spells, default=0))


def _is_paced(text: str, supposed: Sequence[Supposition]) -> bool:
    if not PACE.search(text) or all(supposition.hours != PACE_HOURS for supposition in supposed):
        return False
    return all(length.hours != PACE_HOURS for length in windows_in(text))


def days_in(text: str) -> tuple[Day, ...]:
    days = (_day(written) for written in find_dates(text) if written.exists and written.date.month)
    return tuple(dict.fromkeys(days))[:_MOST_DAYS]


def _day(written: WrittenDate) -> Day:
    third = min((written.days[0] + 9) // 10, 3) if written.piece else 0
    return Day(written.date.month, written.date.day, third)

"""Works out what a question supposes from the figures it gives: sums, rates and departures from the normal."""

import re
from collections.abc import Sequence

from bot.language.figures.measures import TEMPERATURES, Said
from bot.language.figures.spotting import find_windows
from bot.language.lazy_regex import regex
from bot.language.request import Measure, Supposition

PACE = regex("ぺーす|ずつ|毎時|時間[あ当]たり|の?勢い|この調子")
PACE_HOURS = 12  # the commonest window of the snow criteria

_DEPARTURES = {Measure.MIN_TEMPERATURE: Measure.MIN_BELOW_NORMAL, Measure.MEAN_TEMPERATURE: Measure.MEAN_BELOW_NORMAL}
_NORMAL = "(?:平年|例年|へいねん|いつも|普段)値?"
_FROM_NORMAL = regex(rf"{_NORMAL}(?:より|比|差|から|[とに]比べて?|を|との差)[^\d。]{{0,8}}$|{_NORMAL} ?$(?<!値)")
_THE_NORMAL = regex(rf"{_NORMAL}(?:の[^\d。]{{2,5}})?[がは:]? ?$")
_ADDED = regex(r"さらに|更に|その[あ後]|それから|あと|追加|足し|加え|ぷらす|\+|もう|続けて|午後|次の|のち")
_CHANGE = regex(
    "(?:[くぐ]らい|ほど)?(?:(下が|低く|冷え|弱ま|落ち|減)|高く|強く|強ま|上が|増え|降)"
)  # 3.8mの波があと2m高く
_TIMES = regex(r"[^\d。]{0,14}?(?:(\d(?:\.\d)?)?倍|(半分))")  # 10mだったのが倍になったら
_GROWN = regex("から|→|が|だった")
_BEAUFORT = regex(r"風力[がは]? ?(1[01]|[1-9])(?![\d.mめ])")
_FORCE_FROM = (0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7)  # m/s, for forces 1 to 12


def suppositions(text: str, said: Sequence[Said]) -> tuple[Supposition, ...]:
    found = [_multiplied(text, each) for each in _paced(text, _summed(text, departures(text, said)))]
    for force in map(int, _BEAUFORT.findall(text)):  # both ends of its range
        speeds = _FORCE_FROM[force - 1], round(_FORCE_FROM[force] - 0.1, 1)
        found += [Supposition(Measure.WIND, speed) for speed in speeds]
    return tuple(dict.fromkeys(found))


def departures(text: str, said: Sequence[Said]) -> list[Said]:
    """平年より8度低い, and 平年が-7度のところ-15度."""
    temperatures = [each for each in said if each.supposition.measure in TEMPERATURES]
    normals = [each for each in temperatures if _THE_NORMAL.search(text, 0, each.start) and len(temperatures) > 1]
    found = []
    for each in (each for each in said if each not in normals):
        measure, value = each.supposition[:2]
        colder = re.match("も?(?:以上|[くぐ]らい|ほど)?(?:(低[いくかめ]|ひく|寒|下回)|高[いくかめ])", text[each.end :])
        if _ADDED.search(text[max(each.start - 3, 0) : each.start]):  # あと2度低く
            found.append(each)
            continue
        if each in temperatures and normals:
            measure = next((m for m in (measure, normals[0].supposition.measure) if m in _DEPARTURES), measure)
            below = round(normals[0].supposition.value - value, 2)
        elif each in temperatures and (
            _FROM_NORMAL.search(text, 0, each.start) or (colder and "下回" not in colder[0])
        ):
            warmer = (colder and not colder[1]) or text[: each.start].endswith(("+", "ぷらす"))
            below = -abs(value) if warmer else abs(value)
            measure = Measure.MIN_TEMPERATURE if measure is Measure.TEMPERATURE and "朝" in text else measure
        else:
            found.append(each)
            continue
        departure = each.supposition._replace(measure=_DEPARTURES.get(measure, Measure.BELOW_NORMAL), value=below)
        found.append(each._replace(supposition=departure))
    return found


def _multiplied(text: str, said: Said) -> Supposition:
    match = _TIMES.match(text, said.end)
    factor = 1 if match is None else 0.5 if match[2] else float(match[1] or 2)
    return said.supposition._replace(value=round(said.supposition.value * factor, 2))


def _summed(text: str, said: Sequence[Said]) -> list[Said]:
    """15cm、そのあと15cm is 30cm of snowfall, and 積雪が80cmから115cm is 35cm."""
    found: list[Said] = []
    for each in said:
        last, this = found[-1].supposition if found else None, each.supposition
        between = text[found[-1].end : each.start] if found else ""
        snows = last is not None and {last.measure, this.measure} <= {Measure.SNOWFALL, Measure.SNOW_DEPTH}
        together = _ADDED.search(between) or re.match(".{0,6}(?:合わせ|あわせ|合計)", text[each.end :])
        if last and snows and last.where == this.where and together:
            if last.measure is Measure.SNOW_DEPTH:
                found[-1] = found[-1]._replace(supposition=last._replace(value=last.value + this.value))
                found.append(each._replace(supposition=this._replace(measure=Measure.SNOWFALL)))
            else:
                hours = last.hours + this.hours if last.hours and this.hours else 0
                whole = each._replace(supposition=last._replace(value=last.value + this.value, hours=hours))
                # Past the criteria's usual window, the heavier part says more than the sum.
                heavier = max(found[-1], each, key=lambda part: part.supposition.value)
                found[-1:] = [heavier, whole] if hours > PACE_HOURS else [whole]
        elif (
            last and last.measure is this.measure and _ADDED.search(between) and (way := _CHANGE.match(text, each.end))
        ):
            value = round(last.value + this.value * (-1 if way[1] else 1), 2)
            found[-1] = each._replace(supposition=last._replace(value=value))
        elif last and snows and this.value > last.value and _has_grown(text, between, each):
            fallen = Supposition(Measure.SNOWFALL, this.value - last.value, last.hours or this.hours, this.where)
            depth = Supposition(Measure.SNOW_DEPTH, this.value, 0, this.where)
            found[-1:] = [each._replace(supposition=fallen), each._replace(supposition=depth)]
        else:
            found.append(each)
    return found


def _has_grown(text: str, between: str, later: Said) -> bool:
    became = re.match("に|まで|へ", text[later.end :]) or "→" in between
    return "積雪" in text and bool(_GROWN.match(between) or "後に" in between) and bool(became)


def _paced(text: str, said: Sequence[Said]) -> list[Said]:
    """1時間5センチが10時間続いたら"""
    windows, found = list(find_windows(text)), []
    for each in said:
        rate = each.supposition
        goes_on = [
            w.hours for w in windows if w.start >= each.end and re.match(".{0,4}(?:続|つづ|降|ふ)", text[w.end :])
        ]
        own = any(window.end <= each.start for window in windows)
        hours = goes_on[0] if goes_on else PACE_HOURS if PACE.search(text) else 0
        if rate.measure is Measure.SNOWFALL and own and 0 < rate.hours < hours:
            rate = rate._replace(value=round(rate.value * hours / rate.hours, 1), hours=hours)
        found.append(each._replace(supposition=rate))
    return found

"""時系列情報: JMA's own class for each hazard over the next day, with the figures it expects."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime, timedelta

from pydantic import AwareDatetime, BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from bot.jma.codes import CANCELLED, CLASSES
from bot.jma.errors import JmaError, expecting, load_json
from bot.reports import Figure, Outlook, Series, Step
from bot.settings import JMA_URL
from criteria.hazards import Hazard

# Each class's hazard, and the figures that go with it.
_TYPES: dict[str, tuple[Hazard, tuple[str, ...]]] = {
    "大雨浸水危険度": (Hazard.RAIN, ("１時間最大雨量",)),
    "土砂災害危険度": (Hazard.LANDSLIDE, ("１時間最大雨量",)),
    "高潮危険度": (Hazard.SURGE, ("潮位",)),
    "風危険度": (Hazard.WIND, ("最大風速",)),
    "雪危険度": (Hazard.SNOW, ("６時間最大降雪量",)),
    "波危険度": (Hazard.WAVE, ("波高",)),
    "雷危険度": (Hazard.THUNDER, ()),
    "融雪危険度": (Hazard.SNOWMELT, ()),
    "濃霧危険度": (Hazard.FOG, ()),
    "乾燥危険度": (Hazard.DRY, ("最小湿度", "実効湿度")),
    "なだれ危険度": (Hazard.AVALANCHE, ()),
    "低温危険度": (Hazard.COLD, ()),
    "霜危険度": (Hazard.FROST, ()),
    "着氷危険度": (Hazard.ICING, ()),
    "着雪危険度": (Hazard.WET_SNOW, ()),
}


class _Wire(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, defer_build=True, coerce_numbers_to_str=True)


class _Value(_Wire):
    value: str | None = None
    unit: str = ""
    condition: str = ""


class _Local(_Wire):
    area_name: str = ""
    codes: list[str | None] = []
    values: list[_Value] = []


class _Part(_Wire):
    type: str
    locals: list[_Local] = []


class _Kind(_Wire):
    significancy_parts: list[_Part] = []
    forecast_parts: list[_Part] = []


class _Item(_Wire):
    area_code: str
    kinds: list[_Kind] = []


class _Time(_Wire):
    date_time: AwareDatetime
    duration: str


class _TimeSeries(_Wire):
    time_defines: list[_Time]
    class20_items: list[_Item] = []


class _Timeline(_Wire):
    report_datetime: AwareDatetime
    publishing_office: str
    info_type: str = ""
    time_series: list[_TimeSeries]


def outlook_url(office: str) -> str:
    return f"{JMA_URL}/bosai/warning_timeline/data/{office}.json"


def read_outlooks(body: bytes) -> dict[str, Outlook]:
    """One office's file, by area code."""
    found: dict[str, list[Series]] = {}
    with expecting("時系列情報"):
        wire = _Timeline.model_validate(load_json(body))
        for part in wire.time_series if wire.info_type != CANCELLED else ():
            times = [(each.date_time, each.date_time + _duration(each.duration)) for each in part.time_defines]
            for item in part.class20_items:
                found.setdefault(item.area_code, []).extend(_series(item, times))
    if not any(found.values()):
        raise JmaError("時系列情報が空です")
    return {
        code: Outlook(issued=wire.report_datetime, office=wire.publishing_office, series=tuple(series))
        for code, series in found.items()
        if series
    }


def _series(item: _Item, times: list[tuple[datetime, datetime]]) -> Iterator[Series]:
    forecasts = [part for kind in item.kinds for part in kind.forecast_parts]
    for part in (part for kind in item.kinds for part in kind.significancy_parts if part.type in _TYPES):
        hazard, labels = _TYPES[part.type]
        for local in part.locals:
            if len(local.codes) != len(times):
                continue  # there is no telling which class belongs to which time
            columns = [
                (forecast.type, each)
                for forecast in forecasts
                for each in forecast.locals
                if len(each.values) == len(times) and (not local.area_name or each.area_name in ("", local.area_name))
            ]
            steps = [
                Step(
                    start=start,
                    end=end,
                    level=CLASSES.get(local.codes[index] or ""),
                    figures=tuple(
                        Figure(unicodedata.normalize("NFKC", label), value.value, value.unit, each.area_name)
                        for label, each in columns
                        if label in labels and (value := each.values[index]).value
                    ),
                    with_snow=hazard is Hazard.WIND and any(e.values[index].condition == "風雪" for _, e in columns),
                )
                for index, (start, end) in enumerate(times)
            ]
            yield Series(hazard=hazard, zone=local.area_name, steps=tuple(steps))


def _duration(text: str) -> timedelta:
    match = re.fullmatch(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?)?", text)
    if match is None:
        raise ValueError(f"not a duration: {text}")
    days, hours, minutes = (int(part or 0) for part in match.groups())
    return timedelta(days=days, hours=hours, minutes=minutes)

"""時系列情報: JMA's own class for each hazard over the next day, with the figures it expects."""

import unicodedata
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import AwareDatetime, BaseModel, ConfigDict, ValidatorFunctionWrapHandler, WrapValidator
from pydantic.alias_generators import to_camel

from bot.feeds.outlook.values import Outlook, OutlookStep, Series, TimedFigure
from bot.jma.codes import CANCELLED, CLASSES
from bot.jma.errors import Faults, JmaError, expecting, load_json, misshapen, note
from bot.jma.xml import read_duration
from bot.reports import ExpectedFigure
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


_NO_CLASS = (None, "", "00")

T = TypeVar("T")


def _or_none(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValueError:
        return None


_IfSound = Annotated[T | None, WrapValidator(_or_none)]  # None stands for a damaged part


class _OutlookJson(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, coerce_numbers_to_str=True)


class _OutlookValue(_OutlookJson):
    value: str | None = None
    unit: str = ""
    condition: str = ""


class _OutlookLocal(_OutlookJson):
    area_name: str = ""
    codes: list[str | None] = []
    values: list[_IfSound[_OutlookValue]] = []


class _OutlookPart(_OutlookJson):
    type: str
    locals: list[_IfSound[_OutlookLocal]] = []


class _OutlookKind(_OutlookJson):
    significancy_parts: list[_IfSound[_OutlookPart]] = []
    forecast_parts: list[_IfSound[_OutlookPart]] = []


class _OutlookItem(_OutlookJson):
    area_code: str
    kinds: list[_IfSound[_OutlookKind]] = []


class _Time(_OutlookJson):
    date_time: AwareDatetime
    duration: str


class _TimeSeries(_OutlookJson):
    time_defines: list[_Time]
    class20_items: list[_IfSound[_OutlookItem]] = []


class _Timeline(_OutlookJson):
    report_datetime: AwareDatetime
    publishing_office: str
    info_type: str = ""
    time_series: list[_IfSound[_TimeSeries]]


def outlook_url(office: str) -> str:
    return f"{JMA_URL}/bosai/warning_timeline/data/{office}.json"


def read_outlooks(body: bytes, faults: Faults | None = None) -> dict[str, Outlook]:
    """One office's file, by area code. What could not be read is a series with no steps, so that it is not calm."""
    with expecting("時系列情報"):
        wire = _Timeline.model_validate(load_json(body))
    found: dict[str, list[Series]] = {}
    others: dict[str, list[TimedFigure]] = {}
    damaged: set[str] = set()  # areas that lost something, of which not even the hazard is known
    with_lost_items: list[set[str]] = []  # the areas that are left, of each table that lost some
    lost_a_table = False
    for table in wire.time_series if wire.info_type != CANCELLED else ():
        times = _times(table)
        if table is None or times is None:
            lost_a_table = True
            continue
        if None in table.class20_items:
            with_lost_items.append({item.area_code for item in table.class20_items if item})
        for item in filter(None, table.class20_items):
            own = list(_series(item, times))
            found.setdefault(item.area_code, []).extend(own)
            others.setdefault(item.area_code, []).extend(_other_figures(item, times, own))
            if any(kind is None or None in kind.significancy_parts for kind in item.kinds):
                damaged.add(item.area_code)
    if not any(each.steps for series in found.values() for each in series):
        raise JmaError("時系列情報に読み取れる内容がありません")
    for code, series in found.items():
        if lost_a_table or code in damaged or any(code not in left for left in with_lost_items):
            absent = [hazard for hazard, _ in _TYPES.values() if hazard not in _hazards(series)]
            series.extend(Series(hazard=hazard, zone="", steps=()) for hazard in absent)
    if (
        lost_a_table
        or with_lost_items
        or damaged
        or not all(each.steps for series in found.values() for each in series)
    ):
        note(faults, misshapen("時系列情報の一部"))
    return {
        code: Outlook(
            issued=wire.report_datetime,
            office=wire.publishing_office,
            series=tuple(series),
            other_figures=tuple(dict.fromkeys(others[code])),
        )
        for code, series in found.items()
        if series
    }


def _hazards(series: list[Series]) -> set[Hazard]:
    return {each.hazard for each in series}


def _times(table: _TimeSeries | None) -> list[tuple[datetime, datetime]] | None:
    if table is None:
        return None
    try:
        return [(each.date_time, each.date_time + read_duration(each.duration)) for each in table.time_defines]
    except (ValueError, OverflowError):
        return None


def _columns(item: _OutlookItem, length: int) -> list[tuple[str, _OutlookLocal]]:
    """Each figure's label with one zone's values, where these line up with the times."""
    forecasts = [part for kind in item.kinds if kind for part in kind.forecast_parts if part]
    return [(part.type, each) for part in forecasts for each in part.locals if each and len(each.values) == length]


def _other_figures(
    item: _OutlookItem, times: list[tuple[datetime, datetime]], series: list[Series]
) -> Iterator[TimedFigure]:
    classed = {(step.start, figure) for each in series for step in each.steps for figure in step.figures}
    for label, column in _columns(item, len(times)):
        for (start, end), value in zip(times, column.values, strict=True):
            if value and value.value:
                figure = ExpectedFigure(unicodedata.normalize("NFKC", label), value.value, value.unit, column.area_name)
                if (start, figure) not in classed:
                    yield TimedFigure(start, end, figure)


def _series(item: _OutlookItem, times: list[tuple[datetime, datetime]]) -> Iterator[Series]:
    kinds = list(filter(None, item.kinds))
    columns = _columns(item, len(times))
    for part in (part for kind in kinds for part in kind.significancy_parts if part and part.type in _TYPES):
        hazard, labels = _TYPES[part.type]
        for local in part.locals:
            unread = Series(hazard=hazard, zone=local.area_name if local else "", steps=())
            if local is None or len(local.codes) != len(times):
                yield unread  # there is no telling which class belongs to which time
                continue
            unknown = [code for code in local.codes if code not in CLASSES and code not in _NO_CLASS]
            if unknown:
                yield unread
            if len(unknown) == len(times):
                continue
            own = [
                (label, each)
                for label, each in columns
                if not local.area_name or each.area_name in ("", local.area_name)
            ]
            steps = []
            for index, (start, end) in enumerate(times):
                values = [(label, each.area_name, value) for label, each in own if (value := each.values[index])]
                figures = tuple(
                    ExpectedFigure(unicodedata.normalize("NFKC", label), value.value, value.unit, zone)
                    for label, zone, value in values
                    if label in labels and value.value
                )
                with_snow = hazard is Hazard.WIND and any(value.condition == "風雪" for _, _, value in values)
                level = CLASSES.get(local.codes[index] or "")
                steps.append(OutlookStep(start=start, end=end, level=level, figures=figures, with_snow=with_snow))
            yield Series(hazard=hazard, zone=local.area_name, steps=tuple(steps))

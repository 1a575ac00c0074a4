"""時系列情報: JMA's own class for each hazard over the next day, with the figures it expects."""

import unicodedata
from collections.abc import Collection, Iterator, Sequence, Set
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


_Times = list[tuple[datetime, datetime]]  # the start and end of each step
_Column = tuple[str, _OutlookLocal]  # a figure's label, and one zone's values


def outlook_url(office: str) -> str:
    return f"{JMA_URL}/bosai/warning_timeline/data/{office}.json"


def read_outlooks(body: bytes, faults: Faults | None = None) -> dict[str, Outlook]:
    """Reads one office's file, by area. What could not be read is a series with no steps, so that it is not calm."""
    with expecting("時系列情報"):
        wire = _Timeline.model_validate(load_json(body))
    tables = [(table, _times(table)) for table in wire.time_series if wire.info_type != CANCELLED]
    found, others = _by_area(tables)
    is_read = [bool(series.steps) for of_area in found.values() for series in of_area]
    if not any(is_read):
        raise JmaError("時系列情報に読み取れる内容がありません")
    losses = [_areas_with_losses(table, times, found.keys()) for table, times in tables]
    for code in set[str]().union(*filter(None, losses)):
        found[code] += _unread_series(found[code])
    if not all(is_read) or any(areas is not None for areas in losses):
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


def _by_area(
    tables: list[tuple[_TimeSeries | None, _Times | None]],
) -> tuple[dict[str, list[Series]], dict[str, list[TimedFigure]]]:
    found: dict[str, list[Series]] = {}
    others: dict[str, list[TimedFigure]] = {}
    for table, times in tables:
        if table is None or times is None:
            continue
        for item in filter(None, table.class20_items):
            own = list(_series(item, times))
            found.setdefault(item.area_code, []).extend(own)
            others.setdefault(item.area_code, []).extend(_other_figures(item, times, own))
    return found, others


def _areas_with_losses(table: _TimeSeries | None, times: _Times | None, areas: Set[str]) -> set[str] | None:
    """Returns the areas that may have lost something of which not even the hazard is known, or None if it is whole."""
    if table is None or times is None:
        return set(areas)
    items = list(filter(None, table.class20_items))
    damaged = {
        item.area_code for item in items if any(kind is None or None in kind.significancy_parts for kind in item.kinds)
    }
    if None in table.class20_items:
        return damaged.union(areas - {item.area_code for item in items})
    return damaged or None


def _unread_series(read: list[Series]) -> list[Series]:
    hazards = {series.hazard for series in read}
    return [Series(hazard=hazard, zone="", steps=()) for hazard, _ in _TYPES.values() if hazard not in hazards]


def _times(table: _TimeSeries | None) -> _Times | None:
    if table is None:
        return None
    try:
        return [(define.date_time, define.date_time + read_duration(define.duration)) for define in table.time_defines]
    except (ValueError, OverflowError):
        return None


def _columns(item: _OutlookItem, length: int) -> list[_Column]:
    """Returns each figure's label with one zone's values, where these line up with the times."""
    forecasts = [part for kind in item.kinds if kind for part in kind.forecast_parts if part]
    return [(part.type, local) for part in forecasts for local in part.locals if local and len(local.values) == length]


def _other_figures(item: _OutlookItem, times: _Times, read: list[Series]) -> Iterator[TimedFigure]:
    classed = {(step.start, figure) for series in read for step in series.steps for figure in step.figures}
    for label, column in _columns(item, len(times)):
        for (start, end), value in zip(times, column.values, strict=True):
            if value and value.value:
                figure = ExpectedFigure(unicodedata.normalize("NFKC", label), value.value, value.unit, column.area_name)
                if (start, figure) not in classed:
                    yield TimedFigure(start, end, figure)


def _series(item: _OutlookItem, times: _Times) -> Iterator[Series]:
    kinds = list(filter(None, item.kinds))
    columns = _columns(item, len(times))
    for part in (part for kind in kinds for part in kind.significancy_parts if part and part.type in _TYPES):
        hazard, labels = _TYPES[part.type]
        for local in part.locals:
            # With another number of classes, there is no telling which belongs to which time.
            codes = local.codes if local and len(local.codes) == len(times) else None
            zone = local.area_name if local else ""
            unknown = [code for code in codes or () if code not in CLASSES and code not in _NO_CLASS]
            if codes is None or unknown:
                yield Series(hazard=hazard, zone=zone, steps=())
            if codes is not None and len(unknown) < len(times):
                steps = _steps(hazard, labels, codes, times, _of_zone(columns, zone))
                yield Series(hazard=hazard, zone=zone, steps=tuple(steps))


def _of_zone(columns: list[_Column], zone: str) -> list[_Column]:
    return [(label, column) for label, column in columns if not zone or column.area_name in ("", zone)]


def _steps(
    hazard: Hazard, labels: Collection[str], codes: Sequence[str | None], times: _Times, columns: list[_Column]
) -> Iterator[OutlookStep]:
    for index, (start, end) in enumerate(times):
        values = [(label, column.area_name, value) for label, column in columns if (value := column.values[index])]
        figures = tuple(
            ExpectedFigure(unicodedata.normalize("NFKC", label), value.value, value.unit, zone)
            for label, zone, value in values
            if label in labels and value.value
        )
        with_snow = hazard is Hazard.WIND and any(value.condition == "風雪" for _, _, value in values)
        yield OutlookStep(
            start=start, end=end, level=CLASSES.get(codes[index] or ""), figures=figures, with_snow=with_snow
        )

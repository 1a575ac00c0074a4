"""指定河川洪水予報: a river's level of warning, its towns, and what its gauges read."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from xml.etree.ElementTree import Element

from bot.feeds.warnings.parsing.flood_zones import read_flood_zones
from bot.jma.codes import RIVER_LEVELS, UNKNOWN_KIND, is_number
from bot.jma.xml import folded, required, text_at, time_at
from bot.reports import Issuance, Report, RiverForecast, RiverGauge, RiverReading
from criteria.hazards import Hazard

_HEADLINE = "{*}Head/{*}Headline/{*}Information[@type='指定河川洪水予報（%s）']/{*}Item"
_SERIES = "{*}Body/{*}MeteorologicalInfos[@type='水位・流量情報']/{*}TimeSeriesInfo"
_NO_VALUE = ("欠測", "未計算", "無効")
_MEASURES = ("水位", "流量")
_OBSERVED = "現況"


def read_river(root: Element, report: Report) -> RiverForecast:
    cities = frozenset(code.text.strip() for code in root.iterfind(".//{*}CityCode") if code.text)
    offices = root.iterfind(_HEADLINE % "府県予報区等" + "/{*}Areas/{*}Area/{*}Code")
    issuance = None if report.cancelled else _issuance(root)
    return RiverForecast(report, issuance, cities, frozenset((code.text or "").strip() for code in offices))


def _issuance(root: Element) -> Issuance | None:
    item = root.find(_HEADLINE % "予報区域")
    if item is None:
        raise ValueError("no forecast area")
    code = required(item, "Kind/Code")
    hazard, level = (Hazard.FLOOD, RIVER_LEVELS[code]) if code in RIVER_LEVELS else UNKNOWN_KIND
    if not level:
        return None
    return Issuance(
        code,
        hazard,
        level,
        name=folded(text_at(item, "Kind/Name")),
        remarks=(folded(text_at(root, "Head/Headline/Text")),),
        river=required(item, "Areas/Area/Name"),
        gauges=tuple(sorted(_gauges(root), key=lambda gauge: gauge.gravity, reverse=True)),
        flood_zones=read_flood_zones(root),
    )


def _gauges(root: Element) -> Iterator[RiverGauge]:
    """Reads the gauges and never raises, since a damaged figure must not cost the warning."""
    for series in root.iterfind(_SERIES):
        observed_times, expected_times = _times(series)
        for item in series.iterfind("{*}Item"):
            name = folded(text_at(item, "Station/Name"))
            figures = [element for element in item.iter() if element.get("type") in _MEASURES]
            if not name or not figures:
                continue
            measure, unit = figures[0].get("type", ""), figures[0].get("unit", "")
            yield RiverGauge(
                name,
                measure,
                unit=unit or ("m" if measure == "水位" else "立方メートル毎秒"),  # real reports may leave it out
                observed=next(_readings(item, measure, observed_times), None),
                expected=max(
                    _readings(item, measure, expected_times), key=lambda reading: float(reading.value), default=None
                ),
                danger=_danger(root, text_at(item, "Station/Code"), measure),
            )


def _times(series: Element) -> tuple[dict[str, datetime], dict[str, datetime]]:
    """Returns, by id, the time of the observation and the times of the forecast."""
    observed: dict[str, datetime] = {}
    expected: dict[str, datetime] = {}
    for time in series.iterfind("{*}TimeDefines/{*}TimeDefine"):
        with suppress(ValueError):
            own = observed if text_at(time, "Name") == _OBSERVED else expected
            own[time.get("timeId", "")] = time_at(time, "DateTime")
    return observed, expected


def _readings(item: Element, measure: str, times: Mapping[str, datetime]) -> Iterator[RiverReading]:
    values = {(element.get("type"), element.get("refID")): _value(element) for element in item.iter()}
    for time_id, at in times.items():
        if value := values.get((measure, time_id)):
            stage = values.get(("レベル", time_id), "")
            yield RiverReading(value, at, int(stage) if stage.isdecimal() else 0)


def _danger(root: Element, station: str, measure: str) -> str:
    for part in root.iterfind(".//{*}HydrometricStationPart"):
        if text_at(part, "Area/Code") == station:
            for mark in part.iterfind("{*}Criteria/*"):
                if mark.get("type", "").endswith(f"氾濫危険{measure}"):
                    return _value(mark)
    return ""


def _value(figure: Element) -> str:
    text = (figure.text or "").strip()
    return text if is_number(text) and figure.get("condition") not in _NO_VALUE else ""

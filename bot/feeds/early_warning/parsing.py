"""早期注意情報 (警報級の可能性): its two reports, and the codes under which they speak of an area."""

from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element

from bot.feeds.early_warning.values import Likelihood, Possibilities, RankedStep
from bot.jma.codes import CANCELLED
from bot.jma.errors import Faults, expecting, skipping
from bot.jma.xml import folded, parse_telegram, read_duration, required, text_at, time_at
from bot.settings import JMA_DATA_URL
from criteria.hazards import Hazard

REGULAR_FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/regular.xml"
LONG_REGULAR_FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/regular_l.xml"
SHORT, WEEKLY = "VPFD61", "VPFW60"  # the older VPFD60 only repeats a part of VPFD61

_HAZARDS = {
    "大雨の警報級の可能性": Hazard.RAIN,
    "雨の警報級の可能性": Hazard.RAIN,
    "土砂災害の警報級の可能性": Hazard.LANDSLIDE,
    "雪の警報級の可能性": Hazard.SNOW,
    "風(風雪)の警報級の可能性": Hazard.WIND,
    "波の警報級の可能性": Hazard.WAVE,
    "潮位の警報級の可能性": Hazard.SURGE,
}
_RANKS = {"高": Likelihood.HIGH, "中": Likelihood.MEDIUM, "なし": Likelihood.LOW}
_SENT_WITH = {"014030": ("014100", "014000"), "014100": ("014000",), "460040": ("460100",)}  # 十勝, 釧路・根室, 奄美
# The weekly areas that are neither one class10 nor one office. Which are in use changes with the season.
_WEEKLY_AREAS = {
    "020100": ("020010", "020020"),
    "020200": ("020020", "020030"),
    "030100": ("030020", "030030"),
    "070100": ("070010", "070020"),
    "130100": ("130020", "130030"),
    "200100": ("200020", "200030"),
    "420100": ("420010", "420020", "420040"),
    "014000": ("014010", "014020", "014030"),
}

_Times = dict[str, tuple[datetime, datetime]]


def senders(office: str) -> tuple[str, ...]:
    """Returns the codes under which the feed may list an office's reports."""
    return (office, *_SENT_WITH.get(office, ()))


def region_codes(class10: str, office: str) -> tuple[str, ...]:
    """Returns the codes under which a report may speak of an area, narrowest first."""
    weekly = [code for code, members in _WEEKLY_AREAS.items() if class10 in members]
    return (class10, *weekly, office)


def read_early_warning(body: bytes, faults: Faults | None = None) -> dict[str, Possibilities]:
    """Reads a report.

    By region code. Empty for a drill, and for a cancellation, which says nothing of what holds instead.
    """
    root = parse_telegram(body)
    with expecting("早期注意情報"):
        status = required(root, "Control/Status")
        if status in ("訓練", "試験") or text_at(root, "Head/InfoType") == CANCELLED:
            return {}
        if status != "通常":
            raise ValueError("neither real nor a drill")
        sent, issued = time_at(root, "Control/DateTime"), time_at(root, "Head/ReportDateTime")
        office = text_at(root, "Control/PublishingOffice")
        regions: dict[str, Possibilities] = {}
        for code, name, steps in _items(root, faults):
            earlier = regions[code].steps if code in regions else {}
            regions[code] = Possibilities(sent=sent, issued=issued, office=office, region=name, steps=earlier | steps)
        if not regions:
            raise ValueError("no regions")
        return regions


def _items(root: Element, faults: Faults | None) -> Iterator[tuple[str, str, dict[Hazard, tuple[RankedStep, ...]]]]:
    for series in root.iterfind("{*}Body/{*}MeteorologicalInfos/{*}TimeSeriesInfo"):
        times: _Times = {}
        for define in series.iterfind("{*}TimeDefines/{*}TimeDefine"):
            start = time_at(define, "DateTime")
            times[define.get("timeId", "")] = start, start + read_duration(required(define, "Duration"))
        for item in series.iterfind("{*}Item"):
            steps = {}
            for property_ in item.iterfind("{*}Kind/{*}Property[{*}PossibilityRankOfWarningPart]"):
                with skipping("早期注意情報の一部", faults):
                    steps[_HAZARDS[folded(text_at(property_, "Type"))]] = _steps(property_, times)
            with skipping("早期注意情報の一部", faults):
                if not steps:
                    raise ValueError("no hazards")
                yield required(item, "Area/Code"), text_at(item, "Area/Name"), steps


def _steps(hazard: Element, times: _Times) -> tuple[RankedStep, ...]:
    values = hazard.findall("{*}PossibilityRankOfWarningPart/{*}PossibilityRankOfWarning")
    if not values:
        raise ValueError("no values")
    return tuple(sorted(RankedStep(*times[value.get("refID", "")], _rank(value)) for value in values))


def _rank(value: Element) -> Likelihood:
    text = (value.text or "").strip()
    if not text and value.get("condition") == "値なし":  # here it means low, not unknown
        return Likelihood.LOW
    return _RANKS[text]

"""JMA's XML: the Atom feed, and the warning and river telegrams that it lists."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from bot.jma.codes import (
    CANCELLED,
    KINDS,
    RIVER_LEVELS,
    RIVER_TYPES,
    UNKNOWN_KIND,
    WARNING_GROUPS,
    area_report,
    zone_levels,
)
from bot.jma.errors import JmaError, expecting
from bot.reports import RIVER_GROUP, AreaReport, Figure, Issuance, Report, RiverForecast, Source
from bot.settings import JMA_DATA_URL
from criteria.hazards import Hazard

FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/extra.xml"
LONG_FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/extra_l.xml"

_ENTRY_ID = re.compile(r"_([A-Z]{4}\d\d)_(\d+)\.xml$")
_FIGURES = ("WindSpeed", "WaveHeight", "SnowfallDepth", "Visibility", "Humidity")


@dataclass(frozen=True)
class Entry:
    url: str  # also its identity
    type: str
    office: str
    updated: datetime


def read_feed(body: bytes) -> list[Entry]:
    """Every entry of any type, oldest first."""
    root = _parse(body)
    if not root.tag.endswith("}feed"):
        raise JmaError("応答がAtomフィードではありません")
    entries = []
    with expecting("フィード"):
        for entry in root.iterfind("{*}entry"):
            url = _text(entry, "id")
            if match := _ENTRY_ID.search(url):
                entries.append(Entry(url, match[1], match[2], _time(entry, "updated")))
    return sorted(entries, key=lambda entry: entry.updated)


def read_telegram(body: bytes, type_: str) -> Report | RiverForecast | None:
    """None for what must not be relayed: drills, tests, and types that kijun does not use."""
    if type_ not in WARNING_GROUPS and type_ not in RIVER_TYPES:
        return None
    root = _parse(body)
    with expecting("電文"):
        if _required(root, "Control/Status") != "通常":
            return None
        cancelled = _text(root, "Head/InfoType") == CANCELLED
        if type_ in RIVER_TYPES:
            return _river(root, cancelled)
        # Cancelling a warning telegram says nothing of what is in force instead.
        return None if cancelled else _report(root, type_, _areas(root), notice=_text(root, "Body/Notice"))


def _report(
    root: Element, group: str, areas: dict[str, AreaReport], notice: str = "", cancelled: bool = False
) -> Report:
    sent, issued = _time(root, "Control/DateTime"), _time(root, "Head/ReportDateTime")
    return Report(group, Source.XML, sent, issued, _text(root, "Control/PublishingOffice"), areas, notice, cancelled)


def _areas(root: Element) -> dict[str, AreaReport]:
    areas = {}
    for item in root.iterfind("{*}Body/{*}Warning[@type='気象警報・注意報（市町村等）']/{*}Item"):
        if (
            state := area_report((_text(kind, "Status"), _issuance(kind)) for kind in item.iterfind("{*}Kind"))
        ) is not None:
            areas[_required(item, "Area/Code")] = state
    if not areas:
        raise ValueError("no municipalities")
    return areas


def _issuance(kind: Element) -> Issuance | None:
    code = _text(kind, "Code")
    if not code or code == "00":
        return None
    classes = kind.iterfind("{*}Property/{*}SignificancyPart/{*}Base/{*}Local")
    periods = (part for base in kind.iterfind("{*}Property/{*}CriteriaPeriod/{*}Base") for part in _zoned(base))
    return Issuance(
        code,
        *KINDS.get(code, UNKNOWN_KIND),
        name=_folded(_text(kind, "Name")),
        zones=zone_levels((_text(local, "AreaName"), _text(local, "Significancy/Code")) for local in classes),
        additions=tuple(note.text or "" for note in kind.iterfind("{*}Addition/{*}Note")),
        remarks=tuple(_folded(f"{zone} {text}").strip() for zone, part in periods if (text := _text(part, "Sentence"))),
        figures=tuple(_figures(kind)),
    )


def _figures(kind: Element) -> Iterator[Figure]:
    for name in _FIGURES:
        for base in kind.iterfind(f"{{*}}Property/{{*}}{name}Part/{{*}}Base"):
            for zone, part in _zoned(base):
                for figure in part.iterfind(f"{{*}}{name}"):
                    if value := (figure.text or "").strip():
                        bound = figure.get("condition", "")
                        unit = figure.get("unit", "") + (bound if bound in ("以下", "以上") else "")
                        yield Figure(_folded(figure.get("type", "")), value, unit, zone)


def _zoned(base: Element) -> list[tuple[str, Element]]:
    return [("", base), *((_text(local, "AreaName"), local) for local in base.iterfind("{*}Local"))]


def _river(root: Element, cancelled: bool) -> RiverForecast:
    report = _report(root, RIVER_GROUP + _required(root, "Head/EventID"), {}, cancelled=cancelled)
    headline = "{*}Head/{*}Headline/{*}Information[@type='指定河川洪水予報（%s）']/{*}Item"
    issuance = None
    if not cancelled:
        item = root.find(headline % "予報区域")
        if item is None:
            raise ValueError("no forecast area")
        code = _required(item, "Kind/Code")
        hazard, level = (Hazard.FLOOD, RIVER_LEVELS[code]) if code in RIVER_LEVELS else UNKNOWN_KIND
        if level:
            name, remark = _folded(_text(item, "Kind/Name")), _folded(_text(root, "Head/Headline/Text"))
            issuance = Issuance(code, hazard, level, name, remarks=(remark,), river=_required(item, "Areas/Area/Name"))
    cities = frozenset(code.text.strip() for code in root.iterfind(".//{*}CityCode") if code.text)
    offices = root.iterfind(headline % "府県予報区等" + "/{*}Areas/{*}Area/{*}Code")
    return RiverForecast(report, issuance, cities, frozenset(code.text or "" for code in offices))


def _parse(body: bytes) -> Element:
    try:
        root: Element = fromstring(body, forbid_dtd=True)
    except (ParseError, ValueError, LookupError) as error:  # defusedxml's refusals are ValueErrors
        raise JmaError("応答をXMLとして読めません") from error
    return root


def _text(element: Element, path: str) -> str:
    return element.findtext("/".join(f"{{*}}{name}" for name in path.split("/")), "").strip()


def _required(element: Element, path: str) -> str:
    if text := _text(element, path):
        return text
    raise ValueError(f"no {path}")


def _time(element: Element, path: str) -> datetime:
    moment = datetime.fromisoformat(_text(element, path))
    if moment.tzinfo is None:
        raise ValueError(f"{path} has no time zone")
    return moment


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text)

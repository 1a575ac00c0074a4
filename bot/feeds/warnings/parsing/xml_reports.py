"""JMA's XML: the Atom feed, and the warning and river reports that it lists."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from bot.feeds.warnings.parsing.river_xml import read_river
from bot.feeds.warnings.parsing.tides import PASSING, PEAK, read_tide
from bot.jma.codes import (
    CANCELLED,
    KINDS,
    RIVER_TYPES,
    UNKNOWN_KIND,
    WARNING_GROUPS,
    area_report,
    is_area_code,
    zone_levels,
)
from bot.jma.errors import Faults, expecting, misshapen, note, skipping
from bot.jma.xml import folded, is_drill, parse_telegram, required, text_at, time_at
from bot.reports import RIVER_GROUP, AreaReport, ExpectedFigure, Issuance, Report, RiverForecast, Source, Tide
from bot.settings import JMA_DATA_URL

FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/extra.xml"
LONG_FEED_URL = f"{JMA_DATA_URL}/developer/xml/feed/extra_l.xml"

_FIGURES = ("WindSpeed", "WaveHeight", "SnowfallDepth", "Visibility", "Humidity")


def read_xml_report(body: bytes, type_: str, faults: Faults | None = None) -> Report | RiverForecast | None:
    """Reads a telegram, or returns None for a drill, a test or a type that kijun does not use."""
    if type_ not in WARNING_GROUPS and type_ not in RIVER_TYPES:
        return None
    root = parse_telegram(body)
    with expecting("電文"):
        if is_drill(root):
            return None
        cancelled = text_at(root, "Head/InfoType") == CANCELLED
        if type_ in RIVER_TYPES:
            return read_river(root, _report(root, RIVER_GROUP + required(root, "Head/EventID"), {}, cancelled))
        # Cancelling a warning report says nothing of what is in force instead.
        if cancelled:
            return None
        report = _report(root, type_, _areas(root, faults))
        return replace(report, announcement=text_at(root, "Body/Notice"), headline=text_at(root, "Head/Headline/Text"))


def _report(root: Element, group: str, areas: dict[str, AreaReport], cancelled: bool = False) -> Report:
    sent, issued = time_at(root, "Control/DateTime"), time_at(root, "Head/ReportDateTime")
    return Report(
        group, Source.XML, sent, issued, text_at(root, "Control/PublishingOffice"), areas, cancelled=cancelled
    )


def _areas(root: Element, faults: Faults | None) -> dict[str, AreaReport]:
    areas = {}
    for item in root.iterfind("{*}Body/{*}Warning[@type='気象警報・注意報（市町村等）']/{*}Item"):
        with skipping("一部の区域", faults):
            code = text_at(item, "Area/Code")
            state = area_report((text_at(kind, "Status"), _issuance(kind)) for kind in item.iterfind("{*}Kind"))
            if state is None or not is_area_code(code):
                raise ValueError("no area, or no state")
            areas[code] = state
            if state.partial:
                note(faults, misshapen("一部の区域"))
    if not areas:
        raise ValueError("no municipalities")
    return areas


def _issuance(kind: Element) -> Issuance | None:
    code = text_at(kind, "Code")
    if not code or code == "00":
        return None
    classes = kind.iterfind("{*}Property/{*}SignificancyPart/{*}Base/{*}Local")
    periods = (part for base in kind.iterfind("{*}Property/{*}CriteriaPeriod/{*}Base") for part in _zoned(base))
    sentences = [folded(f"{zone} {text}").strip() for zone, part in periods if (text := text_at(part, "Sentence"))]
    return Issuance(
        code,
        *KINDS.get(code, UNKNOWN_KIND),
        name=folded(text_at(kind, "Name")),
        zones=zone_levels((text_at(local, "AreaName"), text_at(local, "Significancy/Code")) for local in classes),
        additions=tuple(note.text or "" for note in kind.iterfind("{*}Addition/{*}Note")),
        remarks=tuple(sentences),
        tides=tuple(filter(None, _tides(kind))),
        figures=tuple(_figures(kind)),
    )


def _tides(kind: Element) -> Iterator[Tide | None]:
    for property_ in kind.iterfind("{*}Property"):
        for name in ("TidalLevel", "WaveHeight"):  # a designated coast also has the height that its waves run up to
            for zone, part, height in _measured(property_, name):
                metres = (height.text or "").strip()
                yield read_tide(text_at(property_, "Type"), zone, height.get("type", ""), metres, text_at(part, "Time"))


def _figures(kind: Element) -> Iterator[ExpectedFigure]:
    properties = [
        property_ for property_ in kind.iterfind("{*}Property") if text_at(property_, "Type") not in (PASSING, PEAK)
    ]
    for name in _FIGURES:
        for property_ in properties:
            for zone, _, figure in _measured(property_, name):
                if value := (figure.text or "").strip():
                    bound = figure.get("condition", "")
                    unit = figure.get("unit", "") + (bound if bound in ("以下", "以上") else "")
                    yield ExpectedFigure(folded(figure.get("type", "")), value, unit, zone)


def _measured(property_: Element, name: str) -> Iterator[tuple[str, Element, Element]]:
    """Yields each figure of that name, after its zone and the part that holds it."""
    for base in property_.iterfind(f"{{*}}{name}Part/{{*}}Base"):
        for zone, part in _zoned(base):
            for figure in part.iterfind(f"{{*}}{name}"):
                yield zone, part, figure


def _zoned(base: Element) -> list[tuple[str, Element]]:
    return [("", base), *((text_at(local, "AreaName"), local) for local in base.iterfind("{*}Local"))]

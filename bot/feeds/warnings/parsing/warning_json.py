"""Issued warnings for all Japan, from the JSON behind JMA's own warning page."""

import unicodedata
from dataclasses import dataclass
from typing import Any, NotRequired

from pydantic import AwareDatetime, TypeAdapter
from typing_extensions import TypedDict

from bot.feeds.warnings.parsing.tides import read_tide
from bot.jma.codes import (
    CALM,
    CANCELLED,
    KINDS,
    LEGACY_GROUPS,
    NOTHING_ISSUED,
    UNKNOWN_KIND,
    area_report,
    is_area_code,
    zone_levels,
)
from bot.jma.errors import Faults, JmaError, load_json, misshapen, skipping
from bot.reports import AreaReport, Issuance, Report, Source, Tide
from bot.settings import JMA_URL

# Never `warning/data/warning/`: it froze on 2026-05-28 and still answers 200.
MAP_URL = f"{JMA_URL}/bosai/warning/data/r8/map.json"


class _MapTide(TypedDict, total=False):
    type: str
    value: str | None


class _MapLocal(TypedDict, total=False):
    areaName: str
    code: str
    sentence: str
    tidalLevel: _MapTide
    time: str | None


class _MapPart(TypedDict, total=False):
    locals: list[_MapLocal]


class _Property(TypedDict, total=False):
    significancyPart: _MapPart
    criteriaPeriod: _MapPart
    type: str
    tidalLevelPart: _MapPart


class _MapKind(TypedDict, total=False):
    code: str | None
    status: str
    additions: list[str]
    properties: list[_Property]


class _MapItem(TypedDict):
    areaCode: str
    kinds: NotRequired[list[_MapKind]]


class _Warning(TypedDict):
    class20Items: list[_MapItem]


class _MapReport(TypedDict):
    dataTypeCode: str
    controlDatetime: AwareDatetime
    reportDatetime: AwareDatetime
    publishingOffice: str
    warning: _Warning
    infoType: NotRequired[str]
    status: NotRequired[str]
    notice: NotRequired[str | None]
    headlineText: NotRequired[Any]  # an odd one must not cost the report


_REPORTS = TypeAdapter(list[_MapReport])
_KINDS = TypeAdapter(list[_MapKind])
_AN_AREA = "警報のデータの一部の区域"
_NOTHING: list[_MapKind] = [{"status": NOTHING_ISSUED}]


@dataclass(frozen=True)
class WarningMap:
    reports: list[Report]
    faults: Faults  # one for each part that could not be read; the others stand
    unread: frozenset[str]  # the areas that a report names without saying all that is in force there


def read_map(body: bytes) -> WarningMap:
    """Reads `map.json`, or one office's file."""
    faults: Faults = []
    unread: set[str] = set()
    try:
        wire = _REPORTS.validate_json(body)
    except ValueError:
        wire = _salvaged(load_json(body), faults, unread)
    reports = [
        _report(report, faults, unread)
        for report in wire
        if report["dataTypeCode"] not in LEGACY_GROUPS
        and report.get("infoType") != CANCELLED
        and report.get("status", "通常") == "通常"
    ]
    if not any(report.areas for report in reports):
        raise JmaError(faults[0] if faults else "警報のデータが空です")
    return WarningMap(reports, faults, frozenset(unread))


def _salvaged(root: Any, faults: Faults, unread: set[str]) -> list[_MapReport]:
    """Reads a damaged map the slow way, leaving out the smallest part that it can."""
    if not isinstance(root, list):
        raise JmaError(misshapen("警報のデータ"))
    wire = []
    for raw in root:
        items: list[_MapItem] = []
        match raw:
            case {"warning": {"class20Items": list() as listed}}:
                items = _salvaged_items(listed, faults)
                raw["warning"] = {"class20Items": []}
        try:
            (report,) = _REPORTS.validate_python([raw])
        except ValueError:
            faults.append(misshapen("警報のデータ"))
            unread.update(item["areaCode"] for item in items)
        else:
            report["warning"]["class20Items"] = items
            wire.append(report)
    return wire


def _salvaged_items(listed: list[Any], faults: Faults) -> list[_MapItem]:
    items: list[_MapItem] = []
    for item in listed:
        with skipping(_AN_AREA, faults):
            match item:
                case {"areaCode": str() as code, "kinds": list() as kinds}:
                    items.append({"areaCode": code, "kinds": [_salvaged_kind(kind, faults) for kind in kinds]})
                case {"areaCode": str() as code}:
                    items.append({"areaCode": code})
                case _:
                    raise ValueError("no area code")
    return items


def _salvaged_kind(kind: Any, faults: Faults) -> _MapKind:
    """Keeps what it can of a damaged kind.

    A warning whose details are damaged is still a warning. An empty kind is one that says nothing.
    """
    with skipping(_AN_AREA, faults):
        return _KINDS.validate_python([kind])[0]
    match kind:
        case {"code": str() as code, "status": str() as status}:
            return {"code": code, "status": status}
    return {}


def _report(wire: _MapReport, faults: Faults, unread: set[str]) -> Report:
    areas: dict[str, AreaReport] = {}
    # Neighbouring areas mostly say the same, and comparing is far cheaper than reading.
    last: list[_MapKind] = _NOTHING
    state: AreaReport | None = CALM
    for item in wire["warning"]["class20Items"]:
        code, kinds = item["areaCode"], item.get("kinds", [])
        if kinds != last:
            last, state = kinds, area_report((kind.get("status", ""), _issuance(kind)) for kind in kinds)
        if state is not None and is_area_code(code):
            areas[code] = state
        if state is None or state.partial or code not in areas:
            faults.append(misshapen(_AN_AREA))
            unread.add(code)
    headline = wire.get("headlineText")
    return Report(
        group=wire["dataTypeCode"],
        source=Source.JSON,
        sent=wire["controlDatetime"],
        issued=wire["reportDatetime"],
        office=wire["publishingOffice"],
        areas=areas,
        announcement=wire.get("notice") or "",
        headline=headline.strip() if isinstance(headline, str) else "",
    )


def _issuance(kind: _MapKind) -> Issuance | None:
    code = kind.get("code")
    if not code or code == "00":
        return None
    properties = kind.get("properties", [])
    classes = [local for property_ in properties for local in property_.get("significancyPart", {}).get("locals", [])]
    periods = [local for property_ in properties for local in property_.get("criteriaPeriod", {}).get("locals", [])]
    return Issuance(
        code,
        *KINDS.get(code, UNKNOWN_KIND),
        zones=zone_levels((local.get("areaName"), local.get("code")) for local in classes),
        additions=tuple(kind.get("additions", ())),
        remarks=tuple(
            unicodedata.normalize("NFKC", f"{local.get('areaName', '')} {local['sentence']}").strip()
            for local in periods
            if "sentence" in local
        ),
        tides=_tides(properties),
    )


def _tides(properties: list[_Property]) -> tuple[Tide, ...]:
    tides = []
    for property_ in properties:
        for local in property_.get("tidalLevelPart", {}).get("locals", []):
            tide, zone, time = local.get("tidalLevel", {}), local.get("areaName", ""), local.get("time") or ""
            tides.append(
                read_tide(property_.get("type", ""), zone, tide.get("type", ""), tide.get("value") or "", time)
            )
    return tuple(filter(None, tides))

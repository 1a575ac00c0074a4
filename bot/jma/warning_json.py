"""Issued warnings for all Japan, from the JSON behind JMA's own warning page."""

import unicodedata
from dataclasses import dataclass
from typing import Any, NotRequired

from pydantic import AwareDatetime, ConfigDict, TypeAdapter
from typing_extensions import TypedDict

from bot.jma.codes import CALM, CANCELLED, KINDS, LEGACY_GROUPS, NOTHING_ISSUED, UNKNOWN_KIND, area_report, zone_levels
from bot.jma.errors import JmaError, expecting, load_json
from bot.reports import AreaReport, Issuance, Report, Source
from bot.settings import JMA_URL

# Never `warning/data/warning/`: it froze on 2026-05-28 and still answers 200.
MAP_URL = f"{JMA_URL}/bosai/warning/data/r8/map.json"


class _Local(TypedDict, total=False):
    areaName: str
    code: str
    sentence: str


class _Part(TypedDict, total=False):
    locals: list[_Local]


class _Property(TypedDict, total=False):
    significancyPart: _Part
    criteriaPeriod: _Part


class _Kind(TypedDict, total=False):
    code: str | None
    status: str
    additions: list[str]
    properties: list[_Property]


class _Item(TypedDict):
    areaCode: str
    kinds: NotRequired[list[_Kind]]


class _Warning(TypedDict):
    class20Items: list[_Item]


class _Report(TypedDict):
    dataTypeCode: str
    controlDatetime: AwareDatetime
    reportDatetime: AwareDatetime
    publishingOffice: str
    warning: _Warning
    infoType: NotRequired[str]
    status: NotRequired[str]
    notice: NotRequired[str | None]


_REPORTS = TypeAdapter(list[_Report], config=ConfigDict(defer_build=True))
_NOTHING: list[_Kind] = [{"status": NOTHING_ISSUED}]


@dataclass(frozen=True)
class WarningMap:
    reports: list[Report]
    faults: list[str]  # one for each report that could not be read; the others stand


def read_map(body: bytes) -> WarningMap:
    """Reads `map.json`, or one office's file."""
    faults: list[str] = []
    try:
        wire = _REPORTS.validate_json(body)
    except ValueError:
        wire, faults = _one_by_one(load_json(body))
    reports = [
        _report(each)
        for each in wire
        if each["dataTypeCode"] not in LEGACY_GROUPS
        and each.get("infoType") != CANCELLED
        and each.get("status", "通常") == "通常"
    ]
    if not any(report.areas for report in reports):
        raise JmaError(faults[0] if faults else "警報のデータが空です")
    return WarningMap(reports, faults)


def _one_by_one(root: Any) -> tuple[list[_Report], list[str]]:
    if not isinstance(root, list):
        raise JmaError("警報のデータの形式が想定と違います")
    wire, faults = [], []
    for each in root:
        try:
            with expecting("警報のデータ"):
                wire += _REPORTS.validate_python([each])
        except JmaError as error:
            faults.append(str(error))
    return wire, faults


def _report(wire: _Report) -> Report:
    areas: dict[str, AreaReport] = {}
    # Neighbouring areas mostly say the same, and comparing is far cheaper than reading.
    last: list[_Kind] = _NOTHING
    state: AreaReport | None = CALM
    for item in wire["warning"]["class20Items"]:
        kinds = item.get("kinds", [])
        if kinds != last:
            last, state = kinds, area_report((kind.get("status", ""), _issuance(kind)) for kind in kinds)
        if state is not None:
            areas[item["areaCode"]] = state
    return Report(
        group=wire["dataTypeCode"],
        source=Source.JSON,
        sent=wire["controlDatetime"],
        issued=wire["reportDatetime"],
        office=wire["publishingOffice"],
        areas=areas,
        notice=wire.get("notice") or "",
    )


def _issuance(kind: _Kind) -> Issuance | None:
    code = kind.get("code")
    if not code or code == "00":
        return None
    properties = kind.get("properties", [])
    classes = [local for each in properties for local in each.get("significancyPart", {}).get("locals", [])]
    periods = [local for each in properties for local in each.get("criteriaPeriod", {}).get("locals", [])]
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
    )

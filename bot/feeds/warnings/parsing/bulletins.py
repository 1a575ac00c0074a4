"""気象防災速報: VPBS50 for rain and snow, and VPHW50 and VPHW51 for tornadoes."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element

from pydantic import Field

from bot.jma.codes import CANCELLED
from bot.jma.errors import expecting
from bot.jma.xml import folded, is_drill, parse_telegram, required, text_at, time_at
from criteria.conditions import Frozen

TORNADO_TYPES = frozenset({"VPHW50", "VPHW51"})
BULLETIN_TYPES = TORNADO_TYPES | {"VPBS50"}  # VPOA50 and VPFJ50 only repeat these
TORNADO_TAG = "竜巻"  # JMA's tornado reports have no 情報タグ

_INFORMATION = "{*}Head/{*}Headline/{*}Information[@type='%s']/{*}Item"
_SIGHTING = re.compile(r"【目撃情報あり】([^。]*?)(?:で竜巻|。|$)")


class Sighting(Frozen):
    """What was seen in one region or town, or at one station."""

    area: str = ""
    station: str = ""
    name: str = ""
    at: datetime | None = None
    amount: float = 0


class BulletinReport(Frozen):
    """These are stored for a few days, so a change to them needs a migration."""

    event: str  # shared with its correction or cancellation
    districts: frozenset[str] = frozenset()  # 発表細分: 東京地方 and the islands have tornado reports of their own
    sent: datetime
    issued: datetime
    office: str
    title: str
    text: str
    corrects: bool = False
    cancels: bool = False
    valid_until: datetime | None = None
    regions: dict[str, tuple[str, ...]] = Field(default_factory=dict)  # by 情報タグ
    findings: tuple[Sighting, ...] = ()
    sighted: tuple[str, ...] = ()  # the regions in which a tornado was seen


def read_bulletin(body: bytes, type_: str, office_code: str) -> BulletinReport | None:
    """Reads a telegram, or returns None for a drill or a test."""
    root = parse_telegram(body)
    with expecting("電文"):
        if is_drill(root):
            return None
        is_tornado = type_ in TORNADO_TYPES
        report = BulletinReport(
            event=TORNADO_TAG + office_code if is_tornado else required(root, "Head/EventID"),
            districts=frozenset(_districts(root)),
            sent=time_at(root, "Control/DateTime"),
            issued=time_at(root, "Head/ReportDateTime"),
            office=text_at(root, "Control/PublishingOffice"),
            title=folded(text_at(root, "Head/Title")),
            text=folded(text_at(root, "Head/Headline/Text")),
            corrects=text_at(root, "Head/InfoType") == "訂正",
            cancels=text_at(root, "Head/InfoType") == CANCELLED,
            valid_until=_time_if_any(root, "Head/ValidDateTime"),
        )
        if report.cancels:
            return report
        return _with_tornado(report, root) if is_tornado else _with_tags(report, root)


def _with_tags(report: BulletinReport, root: Element) -> BulletinReport:
    regions: dict[str, tuple[str, ...]] = {}
    for item in root.iterfind(_INFORMATION % "情報タグ"):
        for kind in item.iterfind("{*}Kind"):
            tag = text_at(kind, "Condition")
            regions[tag] = (*regions.get(tag, ()), *_names_by_code(item))
    if not any(regions.values()):
        raise ValueError("no region")
    items = root.iterfind("{*}Body/{*}MeteorologicalInfos/{*}MeteorologicalInfo/{*}Item")
    return report.model_copy(update={"regions": regions, "findings": tuple(_finding(item) for item in items)})


def _finding(item: Element) -> Sighting:
    figure = item.findtext(".//{*}Precipitation") or item.findtext(".//{*}SnowfallDepth") or ""
    number = re.search(r"\d{1,4}(\.\d+)?", figure)
    timed = item.find(".//{*}Time/..")
    return Sighting(
        area=text_at(item, "Area/Code"),
        station=text_at(item, "Station/Code"),
        name=text_at(item, "Area/Name") or text_at(item, "Station/Name"),
        at=None if timed is None else _time_if_any(timed, "Time"),
        amount=float(number[0]) if number else 0,
    )


def _with_tornado(report: BulletinReport, root: Element) -> BulletinReport:
    regions, towns = _under_advisory(root, "一次細分区域等"), _under_advisory(root, "市町村等")
    if not regions and not towns:
        raise ValueError("no area")
    sighted = tuple(_under_advisory(root, "目撃情報あり")) or _sighted_by_text(report.text, regions)
    findings = tuple(Sighting(area=code, name=name) for code, name in towns.items())
    return report.model_copy(
        update={"regions": {TORNADO_TAG: tuple(regions)}, "findings": findings, "sighted": sighted}
    )


def _sighted_by_text(text: str, regions: dict[str, str]) -> tuple[str, ...]:
    """Finds a sighting in the text.

    VPHW50 gives a sighting only in words. Reading them makes it agree with its twin, whichever comes first.
    """
    sighting = _SIGHTING.search(text)
    if sighting is None:
        return ()
    longest_first = sorted(regions, key=lambda code: len(regions[code]), reverse=True)  # 北西部 is not 西部
    named = []
    for place in sighting[1].split("、"):
        named += [code for code in longest_first if place.endswith(regions[code])][:1]
    return tuple(named or regions)


def _districts(root: Element) -> list[str]:
    items = root.iterfind(_INFORMATION % "竜巻注意情報（発表細分）")
    return [code for item in items for code in _names_by_code(item)]


def _under_advisory(root: Element, tier: str) -> dict[str, str]:
    areas: dict[str, str] = {}
    for item in root.iterfind(_INFORMATION % f"竜巻注意情報（{tier}）"):
        if text_at(item, "Kind/Code") != "0":
            areas |= _names_by_code(item)
    return areas


def _names_by_code(item: Element) -> dict[str, str]:
    return {required(area, "Code"): text_at(area, "Name") for area in item.iterfind("{*}Areas/{*}Area")}


def _time_if_any(element: Element, path: str) -> datetime | None:
    """Reads a lesser time if it can, since an alarm is worth relaying without it."""
    try:
        return time_at(element, path)
    except ValueError:
        return None

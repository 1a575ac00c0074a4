"""浸水想定地区: the districts that a river forecast says may flood."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from bot.jma.xml import folded, text_at
from bot.reports import FloodZone

_BY_OVERFLOW = "氾濫発生"
_OVERFLOW_PLACE = re.compile(r"(.+?)(?:地点)?からの氾濫")
_NAME = re.compile(r"(?:（[^）]*）|\([^)]*\)|[^ \t\r\n、，,])+")  # a full-width space is a part of a name
_NO_NAME = "-‐―−ー "
# The towns that are spelt out are all those whose names would otherwise be cut in the wrong place.
_ADDRESS = re.compile(
    r"(?P<prefecture>北海道|東京都|京都府|大阪府|..県|神奈川県|和歌山県|鹿児島県)"
    r"(?:(?P<city>(?:蒲郡|小郡|大和郡山|四日市|廿日市|野々市)市|(?![余高]市郡).[^郡]*?[市区])"
    r"|.+?郡(?P<town>玉村町|大町町|.+?[町村]))"
    r"(?P<district>.*)"
)


def read_flood_zones(root: Element) -> tuple[FloodZone, ...]:
    """Reads the districts and never raises, since a damaged list must not cost the warning."""
    zones = list(_listed(root))
    # Once a river has overflowed, its gauges' districts are given only as addresses, in the appendix.
    gauges = {zone.gauge for zone in zones}
    codes = {(zone.prefecture, zone.town): zone.town_code for zone in zones}
    for area in root.iterfind(".//{*}HydrometricStationPart/{*}Area"):
        if (gauge := folded(text_at(area, "Name"))) and gauge not in gauges:
            for town, districts in _by_town(_names(area)).items():
                zones.append(FloodZone(gauge, "", *town, codes.get(town, ""), _districts(districts)))
    return tuple(zones)


def _listed(root: Element) -> Iterator[FloodZone]:
    for item in root.iterfind("{*}Body/{*}Warning/{*}Item"):
        by_overflow = _BY_OVERFLOW in text_at(item, "Kind/Property/Type")
        said = _OVERFLOW_PLACE.match(folded(text_at(item, "Kind/Property/Text")))
        for area in item.iterfind("{*}Areas/{*}Area[{*}City]"):
            yield FloodZone(
                gauge="" if by_overflow else folded(text_at(area, "Name")),
                overflow=said[1] if by_overflow and said else "",
                prefecture=text_at(area, "Prefecture"),
                town=folded(text_at(area, "City")),
                town_code=text_at(area, "CityCode"),
                districts=_districts(_names(area)),
            )


def _names(area: Element) -> list[str]:
    return [folded(name).strip() for name in _NAME.findall(text_at(area, "SubCityList"))]


def _districts(names: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for name in names if name.strip(_NO_NAME)))


def _by_town(addresses: list[str]) -> dict[tuple[str, str], list[str]]:
    """Groups districts by prefecture and town. A bare name belongs to the town before it."""
    towns: dict[tuple[str, str], list[str]] = {}
    districts: list[str] = []
    for address in addresses:
        if parts := _ADDRESS.fullmatch(address):
            districts = towns.setdefault((parts["prefecture"], parts["city"] or parts["town"]), [])
        districts.append(parts["district"] if parts else address)
    return towns

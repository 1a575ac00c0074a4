"""Which areas a 気象防災速報 is for, and what it says of each."""

from collections.abc import Iterable
from datetime import timedelta

from bot.feeds.warnings.parsing.bulletins import TORNADO_TAG, BulletinReport, Sighting
from bot.places.gazetteer import Gazetteer
from bot.places.regions import Tier
from bot.watch.bulletins import BulletinItem, subject_of
from bot.watch.status import Phenomenon, Subject

_PHENOMENA = {
    "線状降水帯発生": Phenomenon.RAINBAND,
    "線状降水帯直前": Phenomenon.RAINBAND_IMMINENT,
    "記録雨": Phenomenon.RECORD_RAIN,
    "短時間大雪": Phenomenon.SHORT_SNOW,
    TORNADO_TAG: Phenomenon.TORNADO,
}
_BY_TOWN = (Phenomenon.RECORD_RAIN, Phenomenon.TORNADO)  # the others are for whole regions
_LASTS = timedelta(hours=3)  # how long JMA's own page shows a rainband; VPBS50 itself names no end
_TORNADO_LASTS = timedelta(minutes=70)
_TOWN_CODE_LENGTH = 7


def mentions_in(report: BulletinReport, gazetteer: Gazetteer) -> dict[Subject, BulletinItem]:
    sighted = _areas_of(report.sighted, gazetteer)
    mentions = {}
    for tag, regions in report.regions.items():
        phenomenon = _PHENOMENA.get(tag, Phenomenon.OTHER)
        for area, findings in _findings_by_area(report, phenomenon, regions, gazetteer).items():
            local = Phenomenon.TORNADO_SIGHTED if area in sighted else phenomenon
            mentions[subject_of(area, local)] = _mention(report, local, findings)
    return mentions


def _mention(report: BulletinReport, phenomenon: Phenomenon, findings: list[Sighting]) -> BulletinItem:
    observed = min(max((sighting.at for sighting in findings if sighting.at), default=report.issued), report.issued)
    lasts = _TORNADO_LASTS if TORNADO_TAG in report.regions else _LASTS
    return BulletinItem(
        phenomenon,
        report.title,
        report.text,
        report.office,
        sent=report.sent,
        issued=report.issued,
        observed=observed,
        until=report.valid_until or observed + lasts,
        amount=max((sighting.amount for sighting in findings), default=0),
        corrects=report.corrects,
    )


def _findings_by_area(
    report: BulletinReport, phenomenon: Phenomenon, regions: Iterable[str], gazetteer: Gazetteer
) -> dict[str, list[Sighting]]:
    in_regions = _areas_of(regions, gazetteer)
    by_town = phenomenon in _BY_TOWN and bool(report.findings)
    found: dict[str, list[Sighting]] = {} if by_town else {area: [] for area in sorted(in_regions)}
    for finding in report.findings:
        if finding.area:
            areas = _areas_of([finding.area], gazetteer)
        else:
            areas = (_station_areas(finding, in_regions, gazetteer) if by_town else set()) or in_regions
        for area in sorted(areas if by_town else areas & in_regions):
            found.setdefault(area, []).append(finding)
    return found


def _station_areas(finding: Sighting, in_regions: set[str], gazetteer: Gazetteer) -> set[str]:
    """Finds the areas of a station by its name.

    Other bodies' gauges are in no table, but their names usually begin with their town's.
    """
    station = gazetteer.stations.get(finding.station)
    if station and station.areas:
        return set(station.areas)
    towns = {area: gazetteer.city_of(gazetteer.area(area)).name for area in in_regions}
    return {area for area, town in towns.items() if finding.name.startswith(town) or finding.name == town[:-1]}


def _areas_of(codes: Iterable[str], gazetteer: Gazetteer) -> set[str]:
    areas: set[str] = set()
    for code in codes:
        if len(code) == _TOWN_CODE_LENGTH:
            areas |= {area.code for area in gazetteer.areas_of_city(code)} or {code}
            continue
        regions = (gazetteer.region(tier, code) for tier in (Tier.CLASS10, Tier.CLASS15, Tier.OFFICE))
        if region := next(filter(None, regions), None):
            areas |= {area.code for area in region.areas}
    return areas

"""Every way of writing a region's name, and what each may mean."""

from collections.abc import Iterable, Iterator, Mapping

from bot.places.area import Place
from bot.places.names import Form, Meaning, name_key
from bot.places.prefectures import PREFECTURES
from bot.places.regions import REGION_KINDS, Region, Tier, is_only_a_direction

RegionNames = Mapping[str, tuple[Place, ...]]  # several where the name is shared


def region_index(regions: Iterable[Region], towns: Mapping[str, Meaning]) -> RegionNames:
    """Returns what each name may mean. A town's name stays the town's, but a class10's such as 能登 may be either."""
    regions = list(regions)
    titles = {region.title for region in regions}
    # 嶺北 is half of 福井県, as forecasts call it, before it is four towns of 高知県. Its title says which was taken.
    forecast_names = {
        region.name for region in regions if region.tier is Tier.CLASS10 and not is_only_a_direction(region.name)
    }
    meanings = [(region.title, region.place) for region in regions]
    for region in regions:
        is_outranked = region.tier is Tier.CLASS15 and region.name in forecast_names
        for name in _names(region):
            if name in (region.name, region.title) or name not in titles:  # 宮古島地方 is not also its 宮古島
                meanings += _meanings(name, region, towns, needs_its_prefecture=is_outranked)

    index: dict[str, list[Place]] = {}
    for name, place in meanings:
        places = index.setdefault(name_key(name), [])
        if all(known.areas != place.areas for known in places):
            places.append(place)
    return {name: tuple(places) for name, places in index.items()}


def _meanings(
    name: str, region: Region, towns: Mapping[str, Meaning], *, needs_its_prefecture: bool
) -> Iterator[tuple[str, Place]]:
    """Yields the name, alone and after the region's prefecture, with each place that it then may mean."""
    namesakes = _towns_called(name, towns)
    if namesakes and (region.tier is not Tier.CLASS10 or name != region.name):
        return
    if not needs_its_prefecture:
        yield from ((name, place) for place in (region.place, *namesakes))
    local = [town for town in namesakes if town.areas[0].prefecture == region.prefecture]
    for prefix in _prefixes(region):
        if not _towns_called(prefix + name, towns):
            yield from ((prefix + name, place) for place in (region.place, *local))


def _names(region: Region) -> Iterator[str]:
    yield region.name
    if region.tier is Tier.PREFECTURE:
        yield PREFECTURES[region.code][1]
        yield _short(region.name)
    elif region.name != region.prefecture and not region.name.endswith(tuple("市町村")):
        stem = region.name[:-2] if region.name.endswith(REGION_KINDS) else region.name
        yield stem
        if not is_only_a_direction(stem):
            yield from (stem + kind for kind in REGION_KINDS)
        if region.name.endswith("地方"):
            yield f"{stem}管内"  # 釧路管内 is more than 釧路市


def _prefixes(region: Region) -> tuple[str, ...]:
    return () if region.name == region.prefecture else (region.prefecture, _short(region.prefecture))


def _short(prefecture: str) -> str:
    return prefecture if prefecture == "北海道" else prefecture[:-1]


def _towns_called(name: str, towns: Mapping[str, Meaning]) -> tuple[Place, ...]:
    meaning = towns.get(name_key(name))
    return meaning.places if meaning and meaning.form is not Form.STATION else ()

"""Every way of writing a region's name, and what each may mean."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from bot.places.area import Place
from bot.places.names import Form, Meaning, spelling
from bot.places.prefectures import PREFECTURES
from bot.places.regions import Region, Tier, is_only_a_direction

RegionNames = Mapping[str, tuple[Place, ...]]  # several where the name is shared
_KINDS = ("地方", "地域", "地区")


def region_index(regions: Iterable[Region], towns: Mapping[str, Meaning]) -> RegionNames:
    """A name that is a town's stays the town's, but for a class10's such as 能登, which may be either."""
    index: dict[str, list[Place]] = {}

    def add(name: str, place: Place) -> None:
        places = index.setdefault(_key(name), [])
        if all(each.areas != place.areas for each in places):
            places.append(place)

    regions = list(regions)
    for region in regions:
        add(region.title, region.place)
    titles = {region.title for region in regions}
    # 嶺北 is half of 福井県, as forecasts call it, before it is four towns of 高知県. Its title says which was taken.
    forecast_names = {each.name for each in regions if each.tier is Tier.CLASS10 and not is_only_a_direction(each.name)}
    for region in regions:
        is_outranked = region.tier is Tier.CLASS15 and region.name in forecast_names
        for name in _names(region):
            if name not in (region.name, region.title) and name in titles:  # 宮古島地方 is not also its 宮古島
                continue
            namesakes = _towns_called(name, towns)
            if namesakes and (region.tier is not Tier.CLASS10 or name != region.name):
                continue
            for place in () if is_outranked else (region.place, *namesakes):
                add(name, place)
            local = [each for each in namesakes if each.areas[0].prefecture == region.prefecture]
            for prefix in _prefixes(region):
                if not _towns_called(prefix + name, towns):
                    for place in (region.place, *local):
                        add(prefix + name, place)
    return {name: tuple(places) for name, places in index.items()}


def _names(region: Region) -> Iterator[str]:
    yield region.name
    if region.tier is Tier.PREFECTURE:
        yield PREFECTURES[region.code][1]
        yield _short(region.name)
    elif region.name != region.prefecture and not region.name.endswith(tuple("市町村")):
        stem = region.name[:-2] if region.name.endswith(_KINDS) else region.name
        yield stem
        if not is_only_a_direction(stem):
            yield from (stem + kind for kind in _KINDS)


def _prefixes(region: Region) -> tuple[str, ...]:
    return () if region.name == region.prefecture else (region.prefecture, _short(region.prefecture))


def _short(prefecture: str) -> str:
    return prefecture if prefecture == "北海道" else prefecture[:-1]


def _towns_called(name: str, towns: Mapping[str, Meaning]) -> tuple[Place, ...]:
    meaning = towns.get(_key(name))
    return meaning.places if meaning and meaning.form is not Form.STATION else ()


def _key(name: str) -> str:
    return spelling(unicodedata.normalize("NFKC", name))

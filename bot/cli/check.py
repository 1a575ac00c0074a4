"""`kijun check`."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from bot.features.operators.wording.sheet_report import sheet_report
from bot.library.tables import held_gazetteer
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from bot.places.stations import unresolved_guides
from bot.settings import Settings
from bot.store import FILE_NAME, Store
from criteria.reading import read_file
from criteria.sheet import SheetError


def check(settings: Settings, files: Sequence[Path]) -> int:
    gazetteer, unusable = _gazetteer(settings), 0
    for path in files:
        try:
            sheets = read_file(path)
        except SheetError as error:
            print(f"NG {error}")
            unusable += 1
            continue
        for sheet in sheets:
            areas = gazetteer.sheet_areas(sheet.name, sheet.district)
            unresolved = unresolved_guides(gazetteer, areas[0], sheet) if areas else None
            print(f"OK {path.name}: {sheet_report(sheet, unresolved)}")
    return 1 if unusable else 0


def _gazetteer(settings: Settings) -> Gazetteer:
    """Returns the held tables, or else the bundled ones: checking a file creates no database."""
    if not (settings.data_dir / FILE_NAME).exists():
        return Gazetteer(bundled.AREAS, bundled.STATIONS)
    store = Store(settings.data_dir)
    with closing(store.database):
        return held_gazetteer(store)

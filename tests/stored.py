"""For the tests that open what earlier releases stored."""

import importlib
import json
import pkgutil
import sqlite3
from contextlib import closing
from pathlib import Path

import bot
from bot.store.documents import Document

FIXTURES = Path(__file__).parent / "fixtures"


def tables_in(path):
    """Each table's rows as dictionaries, from a file that nothing has open."""
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        database.row_factory = sqlite3.Row
        names = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: [dict(row) for row in database.execute(f"SELECT * FROM {name}")] for name in names}


def documents_by_name():
    names = (
        module.name for module in pkgutil.walk_packages(bot.__path__, "bot.") if not module.name.endswith("__main__")
    )
    values = (value for name in names for value in vars(importlib.import_module(name)).values())
    return {value.name: value for value in values if isinstance(value, Document)}


def holds(new, old):
    """Whether JSON has all that older JSON had. Fields may have been added, to an object or at the end of a tuple."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        if not isinstance(new, list) or len(new) < len(old):
            return False
        return all(map(holds, new, old)) or sorted(map(repr, new)) == sorted(map(repr, old))  # a set has no order
    return new == old


def is_read_whole(adapter, body):
    return holds(json.loads(adapter.dump_json(adapter.validate_json(body))), json.loads(body))


def buttons_in(folder):
    """Each button's data, and the request that it stood for, if any."""
    return [json.loads(line) for line in (folder / "buttons.jsonl").read_text(encoding="utf-8").splitlines()]


# The recorded meanings of buttons give each measure by the letter that it had then.
_RECORDED_AS = dict(
    zip(
        [
            "wind",
            "gust",
            "wave",
            "visibility",
            "snowfall",
            "snow_depth",
            "rain",
            "temperature",
            "min_temperature",
            "max_temperature",
            "mean_temperature",
            "water_temperature",
            "below_normal",
            "min_below_normal",
            "mean_below_normal",
            "humidity",
            "effective_humidity",
            "min_humidity",
            "melt",
            "rain_and_melt",
            "pressure",
        ],
        "wgvfsdrtnxaobijhekmup",
        strict=True,
    )
)


def meaning_of(request):
    if request is None:
        return None
    places = [[area.code for area in place.areas] for place in request.places]
    figures = [[_RECORDED_AS[measure], *rest] for measure, *rest in request.suppositions]
    measures = [_RECORDED_AS[measure] for measure in request.measures]
    first = [request.intent, places, request.wants, figures, request.mesh, request.circumstances]
    return json.loads(json.dumps([*first, request.period, measures, request.statistic, request.stations]))


def listing_at(hook):
    text = (FIXTURES / "format-2/destinations.toml").read_text(encoding="utf-8")
    return text.replace("https://hooks.town.example/kijun", hook.address)

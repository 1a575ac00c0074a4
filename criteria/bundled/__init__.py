"""The sheets that ship with kijun, each in a JSON file named for its area's code."""

from functools import cache
from pathlib import Path

from criteria.sheet import Sheet

FOLDER = Path(__file__).parent


@cache
def bundled_sheets() -> dict[str, Sheet]:
    return {path.stem: Sheet.from_json(path.read_bytes()) for path in sorted(FOLDER.glob("*.json"))}

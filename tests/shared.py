"""JMA's captures, which lie beside the checkout where they are available at all."""

import csv
from pathlib import Path

import pytest

SHARED = Path(__file__).parents[2] / "shared"
needs_captures = pytest.mark.skipif(not (SHARED / "jma").exists(), reason="no ../shared beside the checkout")


def table(path):
    if not (SHARED / path).exists():
        return []
    with (SHARED / path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

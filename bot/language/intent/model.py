"""A linear model of the kinds of message. `./run train` makes its weights from `training/examples`."""

import math
from collections.abc import Collection
from functools import cache, lru_cache
from pathlib import Path

# Three lines of head (a note, the examples' digest, the kinds), then a line for each feature:
# the feature, a tab, and pairs of a kind's position and its weight in hundredths.
WEIGHTS = Path(__file__).with_name("weights.tsv")


@cache
def _weights() -> tuple[list[str], dict[str, str]]:
    """Returns the kinds and each feature's weights. These stay text until a message needs them, so loading is quick."""
    _note, _digest, kinds, body = WEIGHTS.read_text(encoding="utf-8").split("\n", 3)
    cells = body.rstrip("\n").replace("\n", "\t").split("\t")
    return kinds.split(), dict(zip(cells[::2], cells[1::2], strict=True))


@lru_cache(maxsize=4096)
def _weights_of(feature: str) -> tuple[int, ...]:
    """Returns a weight for each kind."""
    kinds, weights = _weights()
    row, numbers = [0] * len(kinds), map(int, weights[feature].split())
    for position, weight in zip(numbers, numbers, strict=True):
        row[position] = weight
    return tuple(row)


def scale(count: int) -> float:
    """Returns the factor for this many features, so that a long message is no surer for having more."""
    return 1 / math.sqrt(count)


def chances(features: Collection[str]) -> dict[str, float]:
    kinds, weights = _weights()
    rows = [_weights_of(feature) for feature in features if feature in weights]
    sums = [sum(column) for column in zip(*rows, strict=True)] or [0] * len(kinds)
    highest, factor = max(sums), scale(len(features)) / 100
    odds = [math.exp((score - highest) * factor) for score in sums]
    total = sum(odds)
    return {kind: share / total for kind, share in zip(kinds, odds, strict=True)}

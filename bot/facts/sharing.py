"""Groups the places that have the same warning, 速報 or change, so that it is said once."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

S = TypeVar("S")
P = TypeVar("P")


def shared(held: Iterable[tuple[Hashable, S, P]]) -> list[tuple[S, list[P]]]:
    """Takes a key, a status and a place. Returns the first status of each key, with all the places of that key."""
    groups: dict[Hashable, tuple[S, list[P]]] = {}
    for key, status, place in held:
        groups.setdefault(key, (status, []))[1].append(place)
    return list(groups.values())

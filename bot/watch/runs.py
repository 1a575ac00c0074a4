"""Joins stretches of time that touch or overlap."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Generic, Protocol, TypeVar


class Timed(Protocol):
    @property
    def start(self) -> datetime: ...

    @property
    def end(self) -> datetime: ...


T = TypeVar("T", bound=Timed)


@dataclass
class Run(Generic[T]):
    """An unbroken time, and the stretches that make it up."""

    start: datetime
    end: datetime
    parts: list[T]


def runs(stretches: Iterable[T], lull: timedelta = timedelta()) -> list[Run[T]]:
    """Returns the unbroken times in order. A gap no longer than `lull` breaks nothing."""
    found: list[Run[T]] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.start):
        if found and stretch.start - found[-1].end <= lull:
            found[-1].end = max(found[-1].end, stretch.end)
            found[-1].parts.append(stretch)
        else:
            found.append(Run(stretch.start, stretch.end, [stretch]))
    return found

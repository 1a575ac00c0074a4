"""Why a question's place must be asked about, and which places to offer."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.places.area import Place


@dataclass(frozen=True)
class NoPlace:
    prefecture: str  # its name, if the question gave one
    offered: Sequence[Place]


@dataclass(frozen=True)
class EverydayWord:
    """The only name is likelier a word or a surname, so the chat's own towns may be meant."""

    offered: Sequence[Place]


@dataclass(frozen=True)
class _AboutName:
    name: str
    offered: Sequence[Place]


class SharedWaters(_AboutName):
    """A sea for which several towns have criteria."""


class OnlyAPrefecture(_AboutName):
    """A prefecture, where the question needs a town."""


class OnlyARegion(_AboutName):
    """A region, where the question needs a town."""


class RegionUnlisted(_AboutName):
    """A region whose towns are not known without JMA's tables."""


class SharedName(_AboutName):
    """A name that several places go by."""


class OtherPrefecture(_AboutName):
    """A name that is known, but not in the prefecture or region given with it."""


@dataclass(frozen=True)
class UnknownPlace(_AboutName):
    has_near_misses: bool
    has_tables: bool  # without JMA's tables, most of Japan is unknown


@dataclass(frozen=True)
class LeftOut:
    """The names past those that get a query each."""

    shared: Sequence[str]
    unknown: Sequence[str]


@dataclass(frozen=True)
class NotUnderstood:
    own: tuple[Place, ...]
    examples: Sequence[Place]


NameQuery = SharedWaters | OnlyAPrefecture | OnlyARegion | RegionUnlisted | SharedName | OtherPrefecture | UnknownPlace
Query = NameQuery | NoPlace | EverydayWord | LeftOut | NotUnderstood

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
    """Several towns have criteria for this sea."""


class OnlyAPrefecture(_AboutName):
    """Criteria are a town's."""


class OnlyARegion(_AboutName):
    """As for a prefecture."""


class RegionUnlisted(_AboutName):
    """Without JMA's tables, it is not known which towns the region holds."""


class SharedName(_AboutName):
    """Several places go by it."""


class OtherPrefecture(_AboutName):
    """The name is known, but not in the prefecture given with it."""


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

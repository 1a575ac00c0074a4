"""Which warnings a question is about."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.language.request import Want
from bot.watch.status import Issued
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

_MOST_NAMED = 4  # more than this come from a vague word, such as 雪, and are answered by listing everything


class AskedWarning(NamedTuple):
    hazard: Hazard | None = None  # None for any, as in 警報出てる?
    level: Level | None = None  # None for any

    def takes(self, status: Issued) -> bool:
        return self.covers(status.hazard, status.level)

    def covers(self, hazard: Hazard | None, level: Level) -> bool:
        """Says whether it takes in this warning. A bare 警報 takes in all that is graver."""
        if self.hazard is None:
            if self.level is Level.ADVISORY:
                return level is Level.ADVISORY
            return level >= (self.level or Level.ADVISORY)
        return hazard is self.hazard and self.level in (None, level)

    def is_near(self, status: Issued) -> bool:
        """Says whether a warning may stand in the place of what is asked: another level, or the other wind hazard."""
        return self.hazard is None or status.hazard in self.hazard.kin

    def is_reached_by(self, status: Issued) -> bool:
        """Says whether it is what is asked, or stands in its place at that level or above."""
        return self.is_near(status) and status.level >= (self.level or Level.ADVISORY)


ANYTHING = AskedWarning()


def asked_by(wants: Sequence[Want]) -> list[AskedWarning]:
    """Returns the warnings that a question is about.

    A level without a hazard arrives as every hazard that has that level.
    """
    bare_levels = _bare_levels(wants)
    if Level.ADVISORY in bare_levels and len(bare_levels) > 1:
        return [ANYTHING]
    if bare_levels:
        return [AskedWarning(level=min(bare_levels))]
    named = [AskedWarning(*want) for want in dict.fromkeys(wants)]
    return named if 0 < len(named) <= _MOST_NAMED else [ANYTHING]


def any_takes(asked: Sequence[AskedWarning], status: Issued) -> bool:
    return any(warning.takes(status) for warning in asked)


def with_kin(asked: Sequence[AskedWarning]) -> list[AskedWarning]:
    """Adds the other wind hazard to each."""
    return [
        warning._replace(hazard=hazard)
        for warning in asked
        for hazard in (warning.hazard.kin if warning.hazard else (None,))
    ]


def named_in(wants: Sequence[Want]) -> list[Want]:
    """Returns the wants, without those that only stand for a level said alone."""
    bare_levels = _bare_levels(wants)
    return [warning for warning in wants if warning.level not in bare_levels]


def _bare_levels(wants: Sequence[Want]) -> list[Level]:
    return [level for level in Level if level and _has_every_hazard(wants, level)]


def _has_every_hazard(wants: Sequence[Want], level: Level) -> bool:
    return all(Want(hazard, level) in wants for hazard in SHEET_HAZARDS if level in hazard.levels)

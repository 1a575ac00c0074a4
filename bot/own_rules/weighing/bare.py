"""A finding without its time, which is cheaper to make for each part of a rule."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.own_rules.findings import (
    Evidence,
    Finding,
    Lifting,
)
from criteria.truth import Truth

MOST_PER_TEST = 6  # pieces of evidence


class BareFinding(NamedTuple):
    truth: Truth
    evidence: Sequence[Evidence] = ()
    more: int = 0
    lifting: Lifting | None = None

    def finding(self, at: datetime) -> Finding:
        return Finding(truth=self.truth, at=at, evidence=tuple(self.evidence), more=self.more, lifting=self.lifting)


def bounded(truth: Truth, evidence: Sequence[Evidence]) -> BareFinding:
    return BareFinding(truth, evidence[:MOST_PER_TEST], max(0, len(evidence) - MOST_PER_TEST))

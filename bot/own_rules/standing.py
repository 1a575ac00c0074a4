"""What is remembered of a rule from one judgement to the next. It is stored."""

from datetime import datetime

from bot.own_rules.findings import Finding
from criteria.conditions import Frozen


class Standing(Frozen):
    finding: Finding | None = None  # the chat's last word, with the latest evidence for it
    settled_until: datetime  # its times of day and its windows are dealt with up to here
    unknown_since: datetime | None = None  # while that is too fresh to be said
    below_since: datetime | None = None  # while a fall has yet to hold

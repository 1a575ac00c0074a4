"""What a chat must hear that is not about the weather, as values. They are stored, and worded only when sent."""

from datetime import date, timedelta
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from bot.chats import Chat
from bot.reports import Source
from criteria.conditions import Frozen
from criteria.differences import Difference


class SheetRevised(Frozen):
    kind: Literal["sheet_revised"] = "sheet_revised"
    area: str
    differences: tuple[Difference, ...]
    office: str
    as_of: date


class SheetWithdrawn(Frozen):
    kind: Literal["sheet_withdrawn"] = "sheet_withdrawn"
    area: str


class AreaChanged(Frozen):
    kind: Literal["area_changed"] = "area_changed"
    old: str
    successors: tuple[str, ...]


class SourcesChanged(Frozen):
    kind: Literal["sources_changed"] = "sources_changed"
    faults: dict[Source, str]
    recovered: tuple[Source, ...]


class HostClock(Frozen):
    kind: Literal["host_clock"] = "host_clock"
    ahead_by: timedelta | None  # None once it is right again


class Trouble(NamedTuple):
    chat: Chat
    reason: str = ""


class DeliveryChanged(Frozen):
    kind: Literal["delivery_changed"] = "delivery_changed"
    failing: tuple[Trouble, ...]
    given_up: tuple[Trouble, ...]
    recovered: tuple[Trouble, ...]


class DestinationFailing(Frozen):
    kind: Literal["destination_failing"] = "destination_failing"
    name: str
    reason: str


class DestinationRecovered(Frozen):
    kind: Literal["destination_recovered"] = "destination_recovered"
    name: str


class Unconfirmed(Frozen):
    """A push got no answer each time, and is sent no more."""

    kind: Literal["unconfirmed"] = "unconfirmed"
    chat: Chat
    headline: str
    sends: int


class RecipientsRefused(Frozen):
    kind: Literal["recipients_refused"] = "recipients_refused"
    name: str
    remarks: tuple[str, ...]


class DestinationsRemoved(Frozen):
    kind: Literal["destinations_removed"] = "destinations_removed"
    names: tuple[str, ...]
    kept: timedelta


class ListingFaulty(Frozen):
    kind: Literal["listing_faulty"] = "listing_faulty"
    faults: tuple[str, ...]


class TelegramChanged(Frozen):
    kind: Literal["telegram_changed"] = "telegram_changed"
    fault: str | None  # None once it answers again


class BotChanged(Frozen):
    kind: Literal["bot_changed"] = "bot_changed"
    before: str
    now: str


class RuleBroken(Frozen):
    """A chat's own rule cannot be read, or judging it fails."""

    kind: Literal["rule_broken"] = "rule_broken"
    name: str
    chat: Chat | None = None  # whose it is, for the operators
    mended: bool = False


class RuleReread(Frozen):
    """A rule that says 解除されたら had been stored as met while the warning is in force."""

    kind: Literal["rule_reread"] = "rule_reread"
    name: str
    text: str
    renamed: str | None = None  # if it could not be made a lifting, the name under which it goes on as it was


class HolidaysLeftOut(Frozen):
    """Rules that say 平日 had been stored as counting 祝日 too."""

    kind: Literal["holidays_left_out"] = "holidays_left_out"
    names: tuple[str, ...]  # with the rules that name them; none if there were only drafts


class RuleResumed(Frozen):
    """A rule's pause has run out, and there is no push of the rule to say so."""

    kind: Literal["rule_resumed"] = "rule_resumed"
    name: str


class Worded(Frozen):
    """A notice that is stored as its finished text, like those that were waiting when release 1.0 was upgraded."""

    kind: Literal["worded"] = "worded"
    text: str


Notice = Annotated[
    SheetRevised
    | SheetWithdrawn
    | AreaChanged
    | SourcesChanged
    | HostClock
    | DeliveryChanged
    | DestinationFailing
    | DestinationRecovered
    | Unconfirmed
    | RecipientsRefused
    | DestinationsRemoved
    | ListingFaulty
    | TelegramChanged
    | BotChanged
    | RuleBroken
    | RuleReread
    | HolidaysLeftOut
    | RuleResumed
    | Worded,
    Field(discriminator="kind"),
]

"""A change to a warning or a 速報, as a line in a list of the past."""

from bot.facts.history import PastChange
from bot.reports import Issuance
from bot.watch.status import Issued, Reason
from bot.wording.phrases import colour_of, issuance_name
from bot.wording.water import overflow
from criteria.hazards import Level


def _issued(status: Issued, reason: Reason, before: Issuance | None) -> str:
    """Names the change. A fall that is still a warning never says 解除, which people take for an all-clear."""
    name = issuance_name(status.issuance)
    if not status.level:
        return f"{name} {'取消' if status.cancelled else '解除'}"
    if reason is Reason.AMENDED:
        return name + (overflow(status.issuance) or f"({'続報' if status.issuance.river else '区域の変更'})")
    if status.continued:
        return f"{name} 継続中(発表はこれ以前)"
    fell = before is not None and before.level > status.level
    if fell and before and status.level is Level.ADVISORY:
        return f"{issuance_name(before)} 解除→{name.removeprefix(status.issuance.river).strip()}"
    if fell:
        return f"{name}に引き下げ"
    switched = before is not None and before.hazard is not status.hazard and before.level == status.level
    return f"{name}に切り替え" if switched else name


def issued_line(past: PastChange[Issued]) -> str:
    _, status, reason = past.change
    return f"{colour_of(status.issuance, status.level)} {_issued(status, reason, past.before)}"

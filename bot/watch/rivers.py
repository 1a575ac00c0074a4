"""How a river gets worse within one level. Often only the forecast's headline says so."""

import re

from bot.reports import Issuance

OVERFLOWED = "《氾濫発生》"
_PLACES = re.compile(r"氾濫発生箇所:(.*?)(?=氾濫のおそれがある区間|氾濫発生箇所|$)", re.DOTALL)
_FOLLOW_UPS = {("30", "31"), ("40", "41")}
_REACHED = re.compile(r"(水位|流量)に到達し")


def has_overflowed(issuance: Issuance) -> bool:
    return any(OVERFLOWED in remark for remark in issuance.remarks)


def overflow_places(issuance: Issuance) -> list[str]:
    listings = _PLACES.findall("\n".join(issuance.remarks))
    return re.findall(r"[^\s、,]+", " ".join(listings))


def has_worsened(old: Issuance, new: Issuance) -> bool:
    """Both are of one level."""
    if not new.river:
        return False
    if has_overflowed(new) and not has_overflowed(old):
        return True
    if set(overflow_places(new)) - set(overflow_places(old)):
        return True
    # The same codes follow a level that was already reached, and then merely continue it.
    already_reached = any(_REACHED.search(remark) for remark in old.remarks)
    return (old.code, new.code) in _FOLLOW_UPS and not already_reached

"""JMA's code tables. Warnings, rivers and classes each have their own, and the numbers collide."""

import re
from collections.abc import Iterable

from bot.reports import AreaReport, Issuance
from criteria.hazards import Hazard, Level

WARNING_GROUPS = frozenset(f"VPWW{number}" for number in range(55, 62))
# These run beside the groups above and would repeat or understate them.
LEGACY_GROUPS = frozenset({"VPWW53", "VPWW54", "VXWW50"})
RIVER_TYPES = frozenset(f"VXKO{number}" for number in range(50, 90))

_LADDERS = {
    Hazard.RAIN: "10 03 43 33",
    Hazard.LANDSLIDE: "29 09 49 39",
    Hazard.SURGE: "19 08 48 38",
    Hazard.WIND: "15 05 35",
    Hazard.SNOWSTORM: "13 02 32",
    Hazard.WAVE: "16 07 37",
    Hazard.SNOW: "12 06 36",
    Hazard.THUNDER: "14",
    Hazard.SNOWMELT: "17",
    Hazard.FOG: "20",
    Hazard.DRY: "21",
    Hazard.AVALANCHE: "22",
    Hazard.COLD: "23",
    Hazard.FROST: "24",
    Hazard.ICING: "25",
    Hazard.WET_SNOW: "26",
    Hazard.OTHER: "27",
}
KINDS: dict[str, tuple[Hazard | None, Level]] = {
    code: (hazard, level)
    for hazard, codes in _LADDERS.items()
    for code, level in zip(codes.split(), hazard.levels, strict=True)
}
# Nobody knows how grave a new code is, so it travels as a warning.
UNKNOWN_KIND = (None, Level.WARNING)

RIVER_LEVELS = {
    "10": Level.NONE,
    **dict.fromkeys(("20", "21", "22"), Level.ADVISORY),
    **dict.fromkeys(("30", "31"), Level.WARNING),
    **dict.fromkeys(("40", "41"), Level.DANGER),
    **dict.fromkeys(("51", "53"), Level.EMERGENCY),
}
# 危険度. 00 is "no value", and is absent here like any code not known.
CLASSES = {
    **dict.fromkeys(("01", "11"), Level.NONE),
    **dict.fromkeys(("20", "21", "22"), Level.ADVISORY),
    **dict.fromkeys(("30", "31"), Level.WARNING),
    "41": Level.DANGER,
    **dict.fromkeys(("50", "51"), Level.EMERGENCY),
}

LIFTED = "解除"
CONTINUED = "継続"
NOTHING_ISSUED = "発表警報・注意報はなし"
CANCELLED = "取消"
CALM = AreaReport()


def zone_levels(locals_: Iterable[tuple[str | None, str | None]]) -> tuple[tuple[str, Level], ...]:
    """Returns the named zones at advisory class or above, from pairs of zone name and class code."""
    return tuple({zone: CLASSES[code] for zone, code in locals_ if zone and code and CLASSES.get(code)}.items())


def area_report(kinds: Iterable[tuple[str, Issuance | None]]) -> AreaReport | None:
    """Returns an area's state from each kind's status and content, or None if they do not say, which is not calm."""
    in_force, lifted, continued, said, partial = [], set(), set(), False, False
    for status, issuance in kinds:
        if issuance is None:
            partial |= status not in (NOTHING_ISSUED, LIFTED)
        elif status == LIFTED:
            lifted.add(issuance.code)
        else:
            in_force.append(issuance)
            if status == CONTINUED:
                continued.add(issuance.code)
        said = True
    if partial:  # nothing counts as lifted, since the unreadable kind may be what replaced it
        return AreaReport(tuple(in_force), partial=True, continued=frozenset(continued)) if in_force else None
    return AreaReport(tuple(in_force), frozenset(lifted), continued=frozenset(continued)) if said else None


def is_number(text: str) -> bool:
    return re.fullmatch(r"[-+]?\d+(\.\d+)?", text) is not None


def is_area_code(code: str) -> bool:
    return len(code) == 7 and code.isdecimal()

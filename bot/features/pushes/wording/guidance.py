"""What the reader of a push needs next: until when, the criterion, the rain so far, and what JMA has issued."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from bot.facts.news_form import FEW_TOWNS, Event, TownNews
from bot.facts.rainfall import Rainfall
from bot.facts.town import Town
from bot.features.criteria.wording import quoting
from bot.features.criteria.wording.annexes import annex_lines
from bot.features.criteria.wording.sections import provisional_cautions
from bot.features.pushes.wording.towns import if_brief
from bot.feeds.outlook.comparing import ExpectedRun
from bot.feeds.outlook.values import Expected
from bot.reports import ExpectedFigure
from bot.watch.status import Issued
from bot.wording.phrases import expected_figures, lines, listed, name_with_zones
from bot.wording.rainfall import rainfall_line
from criteria.hazards import Hazard, Level, warning_name
from criteria.history import JST, day_of
from criteria.quantities import Quantity

_MOST_COASTS = 4


def hazard_of(status: Any) -> Hazard | None:
    """Returns the hazard to name. The outlook has one class for wind, and says beside it whether snow comes too."""
    if isinstance(status, Expected) and status.with_snow:
        return Hazard.SNOWSTORM
    hazard: Hazard | None = status.hazard
    return hazard


def lasting_lines(event: Event[Issued], now: datetime) -> str:
    if per_town := if_brief(event, lambda item: _lasting(item, now)):
        return per_town
    known = [item.lasting for item in event.items if item.lasting]
    if not known:
        return ""
    longest = max(known, key=lambda run: (run.level, run.end, run.open_ended))
    return f"見通し: {longest.level.term}級は長い所で{_until(longest, now)}"


def _lasting(item: TownNews[Issued], now: datetime) -> str | None:
    lasting = item.lasting
    if lasting is None:
        return None
    start = f"{_hour(lasting.start, now)}から" if lasting.start > now else ""
    given = {figure.label for figure in item.status.issuance.figures}
    figures = _figures([figure for figure in lasting.figures if figure.label not in given])
    return "見通し: " + listed(filter(None, (f"{lasting.level.term}級は{start}{_until(lasting, now)}", figures)))


def _until(lasting: ExpectedRun, now: datetime) -> str:
    last = (lasting.end - timedelta(seconds=1)).astimezone(JST)  # midnight is 24時 of the day that ends
    end = f"{_day(last, now)}{last.hour + 1}時まで"
    again = f"({_hour(lasting.resumes, now)}から再び)" if lasting.resumes else ""
    return ("少なくとも" if lasting.open_ended else "") + end + again


def _hour(moment: datetime, now: datetime) -> str:
    return f"{_day(moment, now)}{moment.astimezone(JST).hour}時"


def _day(moment: datetime, now: datetime) -> str:
    return "" if day_of(moment) == day_of(now) else f"{day_of(moment).day}日"


def _figures(figures: Sequence[ExpectedFigure]) -> str:
    """Lists the figures, naming zones only where theirs differ."""
    plain = {(figure.label, figure.value, figure.unit): None for figure in figures}
    if len(plain) == len({figure.label for figure in figures}):
        return listed("".join(parts) for parts in plain)
    return expected_figures(figures)


def criterion(item: TownNews[Any]) -> str | None:
    """Quotes the criterion.

    Rain, landslides and rivers have none to give: theirs are indices, which no reader can hold a reading against.
    """
    town_criteria, hazard, level = item.town.criteria, hazard_of(item.status), item.status.level
    if town_criteria is None or hazard is None or hazard is Hazard.FLOOD:
        return None
    own = town_criteria.sheet.criterion(hazard, level)
    if own is None or own.unset:
        return None
    if own.unread:
        return f"基準: 読み取れていません。原本: {town_criteria.original}"
    if not hazard.numbered:
        quoted = quoting.one_line(own)
        return f"基準: {quoted}" if any(map(str.isdigit, quoted)) else None  # 「被害が予想される場合」 tells nothing
    if hazard is Hazard.SURGE and (tides := annex_lines(hazard, level, town_criteria.annex(hazard))):
        coasts = tides[0].split("、")
        return listed(coasts[:_MOST_COASTS]) + ("ほか" if len(coasts) > _MOST_COASTS else "")
    return None


def provisional(item: TownNews[Any]) -> str | None:
    town_criteria, hazard = item.town.criteria, hazard_of(item.status)
    return provisional_cautions(town_criteria, hazard) if town_criteria and hazard else None


def rainfall_lines(event: Event[Issued], now: datetime) -> str:
    """Gives each town's rainfall, or among many towns the heaviest."""
    rainfalls = [item.rainfall for item in event.items if item.rainfall]
    measured: dict[str, Rainfall] = {}
    for rainfall in sorted(
        rainfalls, key=lambda rainfall: rainfall.post.kilometres is not None
    ):  # a town's own comes first
        measured.setdefault(rainfall.post.station.id, rainfall)
    if len(event.names) <= FEW_TOWNS or not measured:
        return lines(*(rainfall_line(rainfall, now) for rainfall in measured.values()))
    wettest = max(measured.values(), key=_last_hour_and_day)
    return rainfall_line(wettest, now).replace("雨量:", "雨量(最も多い所):", 1)


def _last_hour_and_day(rainfall: Rainfall) -> list[float]:
    return [
        rainfall.sums[window].value if window in rainfall.sums else 0
        for window in (Quantity.RAIN_1H, Quantity.RAIN_24H)
    ]


def official(town: Town, hazard: Hazard, level: Level) -> str:
    """Says whether JMA has issued what a reading or the outlook points to."""
    if not town.sure:
        return "気象庁の発表状況は確認できていません"
    in_force = [status for status in town.in_force if status.hazard in hazard.kin]
    names = listed(name_with_zones(status.issuance) for status in in_force)
    level = level if level in hazard.levels else hazard.levels[0]
    if any(status.level >= level for status in in_force):
        return f"気象庁の{names}が出ています"
    if hazard.numbered and not in_force:
        return f"気象庁の{hazard.term()}の警報・注意報は出ていません"
    return f"気象庁の{warning_name(hazard, level)}は出ていません" + (f"。{names}は発表中" if names else "")

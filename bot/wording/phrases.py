"""The small pieces that every message shares: colours, times, numbers and names."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from statistics import fmean

from bot.feeds.outlook.values import Expected
from bot.places.area import Area
from bot.reports import ExpectedFigure, Issuance
from bot.settings import JMA_URL
from bot.watch.status import Issued, NewsKind
from criteria.hazards import Hazard, Level, warning_name
from criteria.history import JST, day_of
from criteria.quantities import Quantity
from criteria.sheet import Sheet

COLOURS = {Level.NONE: "⬜", Level.ADVISORY: "🟨", Level.WARNING: "🟥", Level.DANGER: "🟪", Level.EMERGENCY: "⬛"}
LABELS = {NewsKind.ISSUED: "【気象庁発表】", NewsKind.OBSERVED: "【観測】", NewsKind.OUTLOOK: "【見通し】"}
CREDIT = "出典: 気象庁のデータを加工"
SHEETS_PAGE = f"{JMA_URL}/jma/kishou/know/kijun/index.html"
RISK_LAYERS = {Hazard.RAIN: "inund", Hazard.LANDSLIDE: "land", Hazard.FLOOD: "flood"}
_REIWA = 2018
_YEAR_GOES_UNSAID = timedelta(days=183)


def lines(*parts: str | None) -> str:
    return "\n".join(part for part in parts if part)


def paragraphs(*parts: str | None) -> str:
    return "\n\n".join(part for part in parts if part)


def listed(items: Iterable[str]) -> str:
    return "、".join(dict.fromkeys(items))


def first_few(names: Sequence[str], most: int, counter: str) -> str:
    """Lists the first names, and counts them all if there are more: A、Bなど5件."""
    return listed(names[:most]) + (f"など{len(names)}{counter}" if len(names) > most else "")


def number(value: float) -> str:
    return f"{round(value, 2) + 0:.2f}".rstrip("0").rstrip(".")


def figure(value: float, quantity: Quantity) -> str:
    """Writes a criterion's figure as the sheets print it: 13m/s, but 3.0m for waves."""
    return (f"{value:.1f}" if quantity is Quantity.WAVE else number(value)) + quantity.unit


def ladder_name(hazard: Hazard) -> str:
    return "・".join(dict.fromkeys(hazard.term(level) for level in hazard.levels))


def stamp(moment: datetime, now: datetime | None = None) -> str:
    """Writes a date and time, with the year if it is so far from `now` that it could be taken for another year's."""
    local = moment.astimezone(JST)
    year = f"{local.year}/" if now and abs(now - moment) > _YEAR_GOES_UNSAID else ""
    return f"{year}{local.month}/{local.day} {local:%H:%M}"


def hour_text(of_day: time) -> str:
    """Writes a time of day as people type it: 6:00."""
    return f"{of_day.hour}:{of_day:%M}"


def time_of(moment: datetime, now: datetime) -> str:
    """Writes a time with its date, unless that is today's."""
    return f"{moment.astimezone(JST):%H:%M}" if day_of(moment) == day_of(now) else stamp(moment, now)


def issue_time(status: Issued, now: datetime) -> str:
    """Says when a warning came to its level, or by when if it was first seen as 継続."""
    return time_of(status.at, now) + ("以前" if status.continued else "")


def age(moment: datetime, now: datetime) -> str:
    minutes = (now - moment) // timedelta(minutes=1)
    if minutes < 1:
        return "1分以内"
    return (
        f"{minutes}分前"
        if minutes < 120
        else f"{minutes // 60}時間前"
        if minutes < 48 * 60
        else f"{minutes // 1440}日前"
    )


def spell(start: datetime, end: datetime) -> str:
    """Writes some hours: 21日9時〜15時. Midnight is 24時 of the day that ends."""
    first, last = start.astimezone(JST), end.astimezone(JST) - timedelta(seconds=1)
    if first.hour == 0 and last.hour == 23 and first.date() == last.date():
        return f"{first.day}日"
    return f"{first.day}日{first.hour}時〜{'' if first.date() == last.date() else f'{last.day}日'}{last.hour + 1}時"


def end_hour(moment: datetime) -> str:
    """Words the end of some hours: 21日15時. Midnight is 24時 of the day that ends."""
    last = moment.astimezone(JST) - timedelta(seconds=1)
    return f"{last.day}日{last.hour + 1}時"


def earlier_start(expected: Expected) -> str:
    start = expected.warning_from and expected.warning_from.astimezone(JST)
    return f"{class_name(expected.hazard, Level.WARNING)}は{start.day}日{start.hour}時から" if start else ""


def era_date(day: date) -> str:
    return f"令和{day.year - _REIWA}年{day.month}月{day.day}日"


def source_line(sheet: Sheet) -> str:
    return credit_line(sheet.office, sheet.as_of)


def credit_line(office: str, as_of: date) -> str:
    return f"出典: 気象庁 {office.removeprefix('気象庁')}({era_date(as_of)}現在)を加工"


def issuance_name(issuance: Issuance, level: Level | None = None) -> str:
    """Returns JMA's name for a warning, or for the same hazard at another level."""
    if issuance.hazard is None:
        name = f"{issuance.name or '種類不明の警報・注意報'}(不明なコード {issuance.code})"
    elif issuance.name and level in (None, issuance.level) and issuance.river:
        name = issuance.name
    else:
        name = warning_name(issuance.hazard, level or issuance.level)
    return f"{issuance.river} {name}".strip()


def colour_of(issuance: Issuance, level: Level) -> str:
    return "❓" if issuance.hazard is None and level else COLOURS[level]


def coloured_name(status: Issued) -> str:
    return f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}"


def zones_of(issuance: Issuance) -> str:
    if all(level == issuance.level for _, level in issuance.zones):
        return f"対象: {listed(zone for zone, _ in issuance.zones)}" if issuance.zones else ""
    return listed(f"{zone}は{level.term}級" for zone, level in issuance.zones)


def name_with_zones(issuance: Issuance) -> str:
    zones = zones_of(issuance).removeprefix("対象: ")
    return issuance_name(issuance) + (f"({zones})" if zones else "")


def expected_figures(figures: Iterable[ExpectedFigure]) -> str:
    by_label: dict[str, list[str]] = {}
    for expected in figures:
        by_label.setdefault(expected.label, []).append(f"{expected.zone}{expected.value}{expected.unit}")
    return " / ".join(f"{label} {listed(values)}" for label, values in by_label.items())


def class_name(hazard: Hazard, level: Level) -> str:
    return f"{level.term}級" + (f"(レベル{level.value}相当)" if hazard.numbered else "")


def warning_page(area: Area) -> str:
    return f"{JMA_URL}/bosai/warning/" + ("" if area.provisional else f"#area_type=class20s&area_code={area.code}")


def risk_map(area: Area, hazard: Hazard = Hazard.LANDSLIDE) -> str:
    return risk_map_around([area], hazard)


def risk_map_around(areas: Iterable[Area], hazard: Hazard) -> str:
    """Links キキクル, on the hazard's own layer and drawn back far enough for several towns."""
    page, centres = f"{JMA_URL}/bosai/risk/", [area.centre for area in areas if area.centre]
    layer = f"elements:{RISK_LAYERS.get(hazard, 'land')}"
    if not centres:
        return f"{page}#{layer}"
    latitude, longitude = (fmean(degrees) for degrees in zip(*centres, strict=True))
    zoom = 11 if len(centres) == 1 else 9
    return f"{page}#zoom:{zoom}/lat:{latitude:.3f}/lon:{longitude:.3f}/colordepth:normal/{layer}"

"""Draws a chart for a phone."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# By level: JMA's colour, and the colour of text on it.
_COLOURS = {
    0: ("#ffffff", "#222"),
    2: ("#f2e700", "#222"),
    3: ("#ff2800", "#fff"),
    4: ("#aa00aa", "#fff"),
    5: ("#0c000c", "#fff"),
}
_CLASS_LETTERS = {2: "注", 3: "警", 4: "危", 5: "特"}
_UNKNOWN, _INK, _LINE = "#c8c8cb", "#222222", "#0b4f9e"
_WIDTH, _GRAPH_HEIGHT, _BAND_HEIGHT, _CHIP_ROW = 6.0, 1.9, 0.34, 0.36  # inches
_CHIP_ROW_CHARACTERS = 30
_LEAST_RAIN_SCALE = 20  # mm, or a drizzle would look like a downpour
_OUTLOOK_REACH = timedelta(hours=30)


class Graph(NamedTuple):
    title: str
    unit: str
    times: Sequence[datetime]
    values: Sequence[float | None]
    limits: Mapping[int, tuple[float, str]]  # by level


class RainBars(NamedTuple):
    title: str
    latest: str
    ends: Sequence[datetime]  # of each hour
    amounts: Sequence[float | None]


class Band(NamedTuple):
    title: str
    steps: Sequence[tuple[datetime, datetime, int | None]]


class Chart(NamedTuple):
    title: str
    in_force: Sequence[tuple[str, int]] | None  # None if it is not known
    graphs: Sequence[Graph]
    bands: Sequence[Band]
    outlook_issued: str
    rain: RainBars | None = None


def draw(chart: Chart) -> bytes:
    import matplotlib_fontja
    from matplotlib.figure import Figure

    matplotlib_fontja.japanize()
    chips = _chip_rows(chart)
    heights = [_CHIP_ROW * len(chips), *[_GRAPH_HEIGHT] * (bool(chart.rain) + len(chart.graphs))]
    heights += [0.7 + _BAND_HEIGHT * len(chart.bands)] if chart.bands else []
    figure = Figure(figsize=(_WIDTH, sum(heights) + 0.9), dpi=170, layout="constrained")
    panels = [
        subfigure.subplots()
        for subfigure in figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
    ]
    figure.suptitle(chart.title, fontsize=19, x=0.02, ha="left", color=_INK, parse_math=False)
    figure.supxlabel(
        "出典: 気象庁のデータを加工。観測値と基準の比較は警報・注意報ではありません", fontsize=9, color="#555"
    )
    _draw_chips(panels[0], chips)
    if chart.rain:
        _draw_rain(panels.pop(1), chart.rain)
    for axes, graph in zip(panels[1:], chart.graphs, strict=False):
        _draw_graph(axes, graph)
    if chart.bands:
        _draw_bands(panels[-1], chart)
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    return picture.getvalue()


def _chip_rows(chart: Chart) -> list[list[tuple[str, int]]]:
    if not chart.in_force:
        return [[("警報・注意報は確認できていません" if chart.in_force is None else "発表中の警報・注意報なし", 0)]]
    rows: list[list[tuple[str, int]]] = [[]]
    for chip in chart.in_force:
        if rows[-1] and sum(len(name) + 1.5 for name, _ in (*rows[-1], chip)) > _CHIP_ROW_CHARACTERS:
            rows.append([])
        rows[-1].append(chip)
    return rows


def _draw_chips(axes: "Axes", rows: Sequence[Sequence[tuple[str, int]]]) -> None:
    axes.set(xlim=(0, _CHIP_ROW_CHARACTERS + 1), ylim=(len(rows), 0))
    axes.axis("off")
    for number, row in enumerate(rows):
        x = 0.5
        for name, level in row:
            box = {"boxstyle": "round,pad=0.25", "facecolor": _COLOURS[level][0], "edgecolor": "#888", "linewidth": 0.5}
            axes.text(
                x,
                number + 0.5,
                name,
                fontsize=13,
                va="center",
                color=_COLOURS[level][1],
                bbox=box,
                in_layout=False,
                parse_math=False,
            )
            x += len(name) + 1.5


def _draw_rain(axes: "Axes", rain: RainBars) -> None:
    start = rain.ends[0] - timedelta(hours=1)
    top = 1.3 * max([_LEAST_RAIN_SCALE, *filter(None, rain.amounts)])
    for hour, amount in enumerate(rain.amounts):
        if amount is None:
            axes.axvspan(hour, hour + 1, color=_UNKNOWN, alpha=0.5, linewidth=0)
        else:
            axes.bar(hour + 0.5, amount, width=0.85, color=_LINE)
    axes.set(xlim=(0, len(rain.amounts) + 0.4), ylim=(0, top), axisbelow=True)
    axes.set_title(rain.title, loc="left", fontsize=13, color=_INK, parse_math=False)
    axes.text(0.99, 0.98, rain.latest, transform=axes.transAxes, ha="right", va="top", fontsize=14, color=_LINE)
    axes.grid(axis="y", color="#e6e6e6")
    axes.spines[["top", "right"]].set_visible(False)
    _label_hours(axes, start, rain.ends[-1])


def _draw_graph(axes: "Axes", graph: Graph) -> None:
    hours = [_hours(at, graph.times[0]) for at in graph.times]
    known = [value for value in graph.values if value is not None]
    limits = [limit for limit, _ in graph.limits.values()]
    low, high = min(*known, *limits), max(*known, *limits)
    low = low if graph.unit == "℃" else 0
    high = min(high, 10 * max(limits)) if graph.unit == "m" else high  # a clear day's 20 km would flatten the limit
    pad = max(high - low, 1) * 0.2
    axes.set(xlim=(0, hours[-1] + 0.4), ylim=(low - pad if graph.unit == "℃" else 0, high + pad))
    if max(known) > high:
        axes.set_yticks([0, high / 2, high], ["0", f"{high / 2:g}", f"{high:g}\n以上"])
    for level, (limit, label) in graph.limits.items():
        axes.axhline(limit, color="#d9c400" if level == 2 else _COLOURS[level][0], linewidth=2.2)
        box = {"boxstyle": "square,pad=0.15", "facecolor": _COLOURS[level][0], "linewidth": 0}
        axes.text(0.25, limit, label, fontsize=11, va="center", color=_COLOURS[level][1], bbox=box)
    shown = [math.nan if value is None else min(value, high) for value in graph.values]
    axes.plot(hours, shown, color=_LINE, linewidth=2, marker="o", markersize=1.8)
    axes.plot(hours[-1:], shown[-1:], color=_LINE, marker="o", markersize=7)
    latest = "不明" if graph.values[-1] is None else f"{graph.values[-1]:g}{graph.unit}"
    axes.set_title(graph.title, loc="left", fontsize=13, color=_INK, parse_math=False)
    axes.set_title(latest, loc="right", fontsize=16, color=_LINE)
    axes.grid(axis="y", color="#e6e6e6")
    axes.spines[["top", "right"]].set_visible(False)
    _label_hours(axes, graph.times[0], graph.times[-1])


def _draw_bands(axes: "Axes", chart: Chart) -> None:
    start = min(band.steps[0][0] for band in chart.bands)
    short = [until for band in chart.bands for since, until, _ in band.steps if until - since <= timedelta(hours=6)]
    end = min(max(short, default=start + _OUTLOOK_REACH), start + _OUTLOOK_REACH)
    for row, band in enumerate(chart.bands):
        axes.barh(row, _hours(end, start), height=1, color=_UNKNOWN)
        for since, until, level in (step for step in band.steps if step[0] < end and step[2] is not None):
            left, width = _hours(since, start), _hours(min(until, end), since)
            fill, ink = _COLOURS[level or 0]
            axes.barh(row, width, left=left, height=1, color=fill, edgecolor="#aaa", linewidth=0.6)
            if level and width > 1:
                axes.text(
                    left + width / 2, row, _CLASS_LETTERS[level], ha="center", va="center", fontsize=11, color=ink
                )
    axes.set_yticks(range(len(chart.bands)), [band.title.replace("$", "") for band in chart.bands])
    axes.set(xlim=(0, _hours(end, start)), ylim=(len(chart.bands) - 0.5, -0.5))
    axes.set_title(f"気象庁の見通し({chart.outlook_issued}、灰色は不明)", loc="left", fontsize=13, color=_INK)
    _label_hours(axes, start, end)


def _label_hours(axes: "Axes", start: datetime, end: datetime) -> None:
    first = start.replace(minute=0)
    ticks = [at for hour in range(49) if start <= (at := first + timedelta(hours=hour)) <= end and at.hour % 6 == 0]
    axes.set_xticks(
        [_hours(at, start) for at in ticks], [f"{at.hour}時" if at.hour else f"{at.day}日0時" for at in ticks]
    )
    axes.tick_params(labelsize=11)


def _hours(moment: datetime, since: datetime) -> float:
    return (moment - since) / timedelta(hours=1)

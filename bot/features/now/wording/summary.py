"""The reply to /now: one screen of a phone."""

from bot.features.now.facts.situation import Situation
from bot.features.now.wording.drawing import Chart
from bot.features.now.wording.issued import issued_parts
from bot.features.now.wording.observed import observed_parts
from bot.features.now.wording.outlook import outlook_parts
from bot.wording.fitting import GAP, Part, fit
from bot.wording.labels import DETAILS
from bot.wording.phrases import CREDIT, listed, stamp

_MOST_LINES = 25  # a screen holds 26, and a phone wraps early rather than break a figure
_MOST_LINES_IN_BRIEF = 13  # and a line of buttons


def summary_text(facts: Situation, *, brief: bool = False) -> str:
    parts = [
        Part(f"{facts.town.title} いまの状況({stamp(facts.now)})"),
        GAP,
        *issued_parts(facts),
        GAP,
        *observed_parts(facts),
        GAP,
        *outlook_parts(facts),
        GAP,
        Part(CREDIT),
    ]
    return fit(parts, _MOST_LINES_IN_BRIEF if brief else _MOST_LINES, if_cut=f"続きは「{DETAILS}」で見られます。")


def caption(facts: Situation, chart: Chart) -> str:
    shown = ("過去24時間の観測値" if chart.graphs or chart.rain else "", "気象庁の見通し" if chart.bands else "")
    return f"{facts.town.title} {listed(filter(None, shown))}"

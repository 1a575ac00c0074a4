"""Scenes of a list of destinations with mistakes in it."""

from bot.destinations.listing import read_listing
from bot.features.destinations.handlers.enrolling import plans
from bot.features.operators.wording.destinations import fault_text

_MISTAKES = """\
[[destination]]
name = "消防団"
url = "https://hooks.slack.com/services/T/B/X"
place = ["稚内"]

[[destination]]
name = “漁協”

[[destination]]
name = "参集メール"
to = "bousai@example.jp"
places = ["稚内"]

[[destination]]
name = "学校"
url = "https://hooks.slack.com/services/T/B/X"
places = ["稚内", "府中", "雅内"]
stations_off = ["宗屋岬"]
quiet_hours = "夜"
rules = ["雨: 雨量50ミリ", "川: 川の水位が3m"]
"""


async def mistakes(stage):
    stage.jma.tables()
    await stage.app.on_demand.ensure_tables()
    path = stage.criteria_dir.parent / "mistakes.toml"
    path.write_text(_MISTAKES, "utf-8")
    listing = read_listing(path, has_mail=False)
    _, plan = plans(stage.app.catalogue.gazetteer, listing)
    for fault in (*listing.faults, *plan.faults):
        stage.worded(fault_text(fault))

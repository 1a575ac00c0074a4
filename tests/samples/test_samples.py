"""Everything that the bot can say is kept in tests/fixtures/messages, so that a change of wording shows in a diff.

Each coroutine in a module of scenes is played on a stage of its own. To add a sample, add a line or a scene, and run
`./run test tests/samples --update-samples`.
"""

import asyncio
import cProfile
import difflib
import inspect
import re
from pathlib import Path
from typing import NamedTuple

import pytest

from bot import __version__
from tests.samples import (
    ahead,
    alarms,
    chats,
    listing,
    operators,
    questions,
    reach,
    readings,
    report,
    rule_controls,
    rule_pushes,
    rule_setting,
    standing,
    water,
    weather,
    wishes,
)
from tests.samples.stage import Stage
from tests.simulated_time import in_turn

FOLDER = Path(__file__).parents[1] / "fixtures/messages"
SCENES = {
    "ahead": ahead,
    "alarms": alarms,
    "chats": chats,
    "questions": questions,
    "standing": standing,
    "readings": readings,
    "report": report,
    "rule_pushes": rule_pushes,
    "water": water,
    "weather": weather,
    "operators": operators,
    "listing": listing,
    "wishes": wishes,
    "rule_setting": rule_setting,
    "rule_controls": rule_controls,
}
HEADER = """\
# Synthetic samples: every warning, reading and outlook is made up, as are the criteria of towns that are not bundled.
# Written by `./run test tests/samples --update-samples`. Do not edit."""
MECHANICAL = re.compile(r"購読|HTTP|JSON|XML|[A-Za-z]Error|\(\d{3}\)|(?<![/\w])\w+\.(?:pdf|csv)|＜市町村名＞")


class Samples(NamedTuple):
    files: dict
    called: set


async def play(module, folders):
    parts = []
    for name, scene in vars(module).items():
        if inspect.iscoroutinefunction(scene) and scene.__module__ == module.__name__:
            stage = Stage(folders.mktemp("scene"))
            try:
                await scene(stage)
            finally:
                await stage.app.close()
            parts += [f"======== {name.replace('_', ' ')}", *stage.transcript]
    return parts


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch, cProfile.Profile(builtins=False, subcalls=False) as profile:
        patch.setattr(asyncio, "to_thread", in_turn)  # the profile sees no other thread
        parts = {name: asyncio.run(play(module, tmp_path_factory)) for name, module in SCENES.items()}
    parts["tables"] = list(reach.tables())
    files = {name: "\n\n".join([HEADER, *own]).replace(__version__, "VERSION") + "\n" for name, own in parts.items()}
    return Samples(files, {entry.code for entry in profile.getstats()})


def test_the_bot_says_what_the_samples_show(samples, request):
    differences = []
    for name, text in samples.files.items():
        path = FOLDER / f"{name}.txt"
        if request.config.getoption("--update-samples"):
            path.write_text(text, encoding="utf-8")
        kept = path.read_text(encoding="utf-8")
        differences += difflib.unified_diff(kept.splitlines(), text.splitlines(), path.name, "now", lineterm="")
    if differences:
        advice = "If this is meant: ./run test tests/samples --update-samples"
        pytest.fail("\n".join([*differences, advice]), pytrace=False)


def test_every_wording_is_in_some_sample(samples):
    missing = reach.unreached(samples.called, "".join(samples.files.values()))
    assert not missing, "Add a scene in tests/samples for:\n" + "\n".join(missing)


def test_an_ordinary_chat_is_shown_no_jargon(samples):
    for name in ("alarms", "chats", "questions", "weather"):
        assert MECHANICAL.findall(samples.files[name]) == [], name

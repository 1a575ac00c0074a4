"""A slip in a table would otherwise show only when a question first reaches its row."""

import re
from importlib import import_module
from pathlib import Path

import pytest

import bot
from bot.language.data_files import Meanings, Rules, Wordings, table

ROOT = Path(bot.__file__).parent
SOURCES = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8") for path in sorted(ROOT.rglob("*.py"))}


def files_read_by(reader):
    found = [
        (module, (ROOT / module).with_name(name))
        for module, code in SOURCES.items()
        for name in re.findall(rf'{reader}\(\s*beside\(__file__, "(.+?)"', code)
    ]
    assert found
    return found


@pytest.mark.parametrize(("module", "name"), files_read_by("Wordings"))
def test_every_wording_that_the_code_uses_is_in_its_file(module, name):
    used = re.findall(r"\b_?WORD(?:ING)?S\.(\w+)", SOURCES[module])
    assert used
    code = vars(import_module("bot." + module.removesuffix(".py").replace("/", ".")))  # it may give the file some
    wordings = next((value for value in code.values() if isinstance(value, Wordings)), None) or Wordings(name)
    assert all(getattr(wordings, wording).pattern for wording in used)


@pytest.mark.parametrize(("module", "name"), files_read_by("Meanings"))
def test_no_pattern_of_a_meaning_captures(module, name):
    assert [pattern for _, pattern in table(name) if re.compile(pattern).groups] == []


@pytest.mark.parametrize(("module", "name"), files_read_by("Rules"))
def test_every_rule_has_patterns_that_compile(module, name):
    for _, *cells in table(name):
        assert cells
        assert all(re.compile(cell.removeprefix("!")).pattern for cell in cells)


def test_the_first_rule_that_holds_decides(tmp_path):
    file = tmp_path / "rules.tsv"
    file.write_text("{wet}\train\n{wet}\tsnow\nSTORM\t{wet}\t<windy>\nWET\t{wet}\t!no \n", encoding="utf-8")
    rules = Rules(file)
    assert rules.decide("snow", ["windy"]) == "STORM"
    assert rules.decide("rain") == "WET"
    assert rules.decide("no rain") == ""


def test_meanings_come_in_the_order_said_and_the_earlier_row_wins(tmp_path):
    file = tmp_path / "meanings.tsv"
    file.write_text("1\tsnowstorm\n2\tsnow\n", encoding="utf-8")
    assert [meaning for _, meaning in Meanings(file, int).found_in("snow, snowstorm")] == [2, 1]

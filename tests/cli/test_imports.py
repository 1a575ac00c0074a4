"""A question loads none of the libraries that are slow to load."""

import subprocess
import sys

from tests.process import environment

SLOW_TO_LOAD = ("PIL", "matplotlib", "openpyxl", "pdfminer", "pypdfium2", "telegram")
LIST_MODULES = "; import sys; print(*sys.modules, file=sys.stderr)"


def loaded_by(code, folder):
    done = subprocess.run(
        [sys.executable, "-c", code + LIST_MODULES],
        env=environment(folder),
        cwd=folder,
        input="",
        check=True,
        capture_output=True,
        encoding="utf-8",
    )
    return done.stdout, set(done.stderr.split())


def test_a_question_about_criteria_loads_nothing_heavy(tmp_path):
    answer, modules = loaded_by("from bot.cli import main; main(['ask', '稚内の強風注意報の基準は?'])", tmp_path)
    assert "13m/s" in answer
    assert "bot.app" in modules
    assert modules.intersection(SLOW_TO_LOAD) == set()

"""What each command loads. `kijun ask` must start quickly, and a running bot must not import from a later release."""

import subprocess
import sys

from tests.process import environment

NOT_FOR_A_QUESTION = (
    "PIL",
    "apscheduler",
    "bot.delivery.courier",
    "bot.delivery.outbox",
    "bot.destinations.destination",
    "bot.jma.warning_json",
    "bot.language.own_rules",
    "bot.library.originals",
    "bot.notices",
    "bot.own_rules",
    "bot.polling",
    "bot.wording.now.chart",
    "bot.wording.pushes",
    "defusedxml",
    "httpx",
    "pdfminer",
    "pypdfium2",
    "rapidfuzz",
    "telegram",
)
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
    assert "bot.chat.replies.criteria" in modules
    assert modules.intersection(NOT_FOR_A_QUESTION) == set()


def test_the_start_of_a_run_loads_what_the_app_puts_off(tmp_path):
    _, modules = loaded_by("from bot.cli import main; main(['run'])", tmp_path)
    put_off = {"bot.chat.pushes.composing", "bot.library.originals", "bot.wording.now.chart"}
    put_off |= {"bot.store.notices", "bot.store.own_rules.rules", "bot.store.own_rules.drafts"}
    assert put_off <= modules

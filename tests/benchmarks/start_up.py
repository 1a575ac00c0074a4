"""`kijun ask`, from start to exit, beside importing the two libraries that it cannot do without."""

import compileall
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.benchmarks import japan
from tests.counter import Counter
from tests.fakes.jma import AREAS
from tests.process import environment

RUNS = 15
COMMANDS = {
    "import pydantic, httpx": ("-c", "import pydantic, httpx"),
    "from pydantic import BaseModel; import httpx": ("-c", "from pydantic import BaseModel; import httpx"),
    "kijun ask": ("-m", "bot", "ask", "稚内の強風注意報の基準は?"),
}


async def run(folder):
    for package in ("bot", "criteria"):  # as installing does
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    compare(folder, "bundled towns only")
    counter = Counter(folder / "data")
    counter.jma.tables([*japan.AREAS, *AREAS], japan.STATIONS)
    await counter.app.on_demand.ensure_tables()
    await counter.app.close()
    compare(folder, "with the tables of all Japan")


def compare(folder, scene):
    took = {name: [] for name in COMMANDS}
    for _ in range(RUNS):
        for name, arguments in COMMANDS.items():
            started = time.perf_counter()
            subprocess.run(
                [sys.executable, *arguments], env=environment(folder), cwd=folder, check=True, capture_output=True
            )
            took[name].append(time.perf_counter() - started)
    medians = {name: statistics.median(times) for name, times in took.items()}
    ask = medians.pop("kijun ask")
    print(
        f"{scene}: {ask * 1e3:.0f} ms; "
        + "; ".join(f"{ask / seconds:.2f}x `{name}` ({seconds * 1e3:.0f} ms)" for name, seconds in medians.items())
    )

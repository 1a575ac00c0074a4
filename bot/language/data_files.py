"""The reader's words and patterns are tab-separated tables beside the code that uses them.

A row that begins with `{name}` adds a pattern to the wording of that name. In later rows, `{name}` stands for any of
its patterns. What the other rows mean depends on whether `Meanings` or `Rules` reads them.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

T = TypeVar("T")
_NAME = re.compile(r"\{([a-z_]+)\}")


def beside(module_file: str, name: str) -> Path:
    return Path(module_file).with_name(name)


QUANTITY_NAMES = beside(__file__, "quantities.tsv")  # the one table that the readers of questions and of rules share


def table(path: Path, **given: str) -> list[list[str]]:
    """Returns the rows of a file, without its comments and named wordings. `given` are wordings that code has."""
    return _read(path, **given)[1]


@cache
def _read(path: Path, **given: str) -> tuple[dict[str, list[str]], list[list[str]]]:
    named = {name: [pattern] for name, pattern in given.items()}
    rows = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        head, _, rest = line.partition("\t")
        rest = _NAME.sub(lambda use: f"(?:{'|'.join(named[use[1]])})", rest)
        if head.startswith("{"):
            named.setdefault(head.strip("{}"), []).append(rest)
        else:
            rows.append([head, *rest.split("\t")])
    return named, rows


class Wordings:
    """The named wordings of a file, as attributes."""

    def __init__(self, path: Path, **given: str) -> None:
        self._patterns = {key: re.compile("|".join(patterns)) for key, patterns in _read(path, **given)[0].items()}

    def __getattr__(self, key: str) -> re.Pattern[str]:
        return self._patterns[key]


class Meanings(Generic[T]):
    """Each row is a meaning and a pattern with no capturing group. Where two begin together, the earlier row wins."""

    def __init__(self, path: Path, meaning: Callable[[str], T], *, after: Path | None = None) -> None:
        """Reads the rows of `path`, which follow those of the table `after`."""
        rows = [*(table(after) if after else ()), *table(path)]
        self._meanings = [meaning(label) for label, _ in rows]
        self._any = re.compile("|".join(f"({pattern})" for _, pattern in rows))

    def found_in(self, text: str) -> Iterator[tuple[re.Match[str], T]]:
        return map(self._with_meaning, self._any.finditer(text))

    def at(self, text: str, offset: int) -> tuple[re.Match[str], T] | None:
        match = self._any.match(text, offset)
        return self._with_meaning(match) if match else None

    def _with_meaning(self, match: re.Match[str]) -> tuple[re.Match[str], T]:
        return match, self._meanings[(match.lastindex or 1) - 1]


class Rules:
    """Each row is an outcome and patterns, which must all be found in the text, or with ! before them must not."""

    def __init__(self, path: Path) -> None:
        self._rows = [
            (outcome, [(re.compile(cell.removeprefix("!")), not cell.startswith("!")) for cell in cells])
            for outcome, *cells in table(path)
        ]

    def decide(self, text: str, facts: Iterable[str] = ()) -> str:
        """Returns the outcome of the first row that holds, or nothing. A pattern finds each of `facts` as `<fact>`."""
        marked = "".join(f"<{fact}>" for fact in facts) + text
        for outcome, conditions in self._rows:
            if all(bool(pattern.search(marked)) == wanted for pattern, wanted in conditions):
                return outcome
        return ""

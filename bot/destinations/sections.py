"""The file's text, cut into entries and their keys, so that a slip of TOML costs only its own line."""

import re
import tomllib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from bot.destinations.faults import Cause, ListingFault

_HEADER = re.compile(r"\s*[\[［][\[［\s]*[A-Za-zＡ-ｚ][^@]*$|\s*\[\[")  # also one that is misspelt or half closed
_KEY = re.compile(r"""[\s\u200b\ufeff]*(?:["']?([\w-]+)["']?\s*[=＝]|([A-Za-z_]+)(?:\s*[:：](?!/)|\s+(?=["\[])))""")
_MAY_END_A_VALUE = re.compile(r"[\]}]|\"\"\"|'''")
_WIDE = re.compile("[\u3000\u00a0\u200b\ufeff“”‘’＂＇＝，、［］「」＃]")
_WIDE_QUOTE = re.compile("[“”‘’＂＇]")


class Garbled(NamedTuple):
    """A value that is not TOML, as it was written."""

    text: str
    fault: ListingFault


class Assignment(NamedTuple):
    line: int
    key: str  # empty for lines that have none
    value: object


class TomlSection(NamedTuple):
    line: int
    assignments: list[Assignment]
    has_header: bool


def sections_of(text: str) -> Iterator[TomlSection]:
    lines = re.split(r"\r\n|\r|\n", text)
    headers = [number for number, line in enumerate(lines) if _HEADER.match(line)]
    for start, end in pairwise([-1, *headers, len(lines)]):
        assignments = list(_assignments(lines[start + 1 : end], start + 2))
        if start >= 0:
            yield from _split(
                TomlSection(start + 1, assignments, _parsed(lines[start : start + 1]) == {"destination": [{}]})
            )
        elif assignments:
            yield from _above_all_headers(assignments)


def _above_all_headers(assignments: list[Assignment]) -> Iterator[TomlSection]:
    match assignments:
        case [Assignment(line, "destination", list(tables))] if all(isinstance(table, dict) for table in tables):
            for table in tables:
                yield TomlSection(line, [Assignment(line, *pair) for pair in table.items()], has_header=True)
        case _:
            yield from _split(TomlSection(assignments[0].line, assignments, has_header=False))


def _split(section: TomlSection) -> Iterator[TomlSection]:
    """Splits at a second name, which means that a header was left out. Each entry begins with the same key."""
    assignments = section.assignments
    keys = [assignment.key for assignment in assignments]
    if keys.count("name") <= 1 or len({str(value) for _, key, value in assignments if key == "name"}) == 1:
        yield section
        return
    opening = keys[0] if keys.count(keys[0]) == keys.count("name") else "name"
    starts = [index for index, key in enumerate(keys) if key == opening][1:]
    yield section._replace(assignments=assignments[: starts[0]])
    for start, end in pairwise([*starts, len(keys)]):
        yield TomlSection(assignments[start].line, assignments[start:end], has_header=False)


def _assignments(lines: list[str], first_line: int) -> Iterator[Assignment]:
    start = 0
    while start < len(lines):
        later = range(start + 1, len(lines))
        for end in (start + 1, *(row + 1 for row in later if _MAY_END_A_VALUE.search(lines[row]))):
            if (table := _parsed(lines[start:end])) is not None:
                yield from (Assignment(first_line + start, *pair) for pair in table.items())
                break
        else:
            end = next((row for row in later if _KEY.match(lines[row])), len(lines))
            yield _garbled(lines[start:end], first_line + start)
        start = end


def _parsed(lines: list[str]) -> dict[str, Any] | None:
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError):
        return None


def _garbled(lines: list[str], first_line: int) -> Assignment:
    text = "\n".join(lines).rstrip()
    row, column = _position_of_slip(text)
    wide = _WIDE.match(lines[row], column) or _WIDE_QUOTE.search(lines[row])
    fault = ListingFault(
        cause=Cause.WIDE_CHARACTER if wide else Cause.SYNTAX,
        line=first_line + row,
        words=wide[0] if wide else "",
    )
    if key := _KEY.match(lines[0]):
        return Assignment(first_line, key[1] or key[2], Garbled(text[key.end() :], fault))
    return Assignment(first_line, "", Garbled(text, fault))


def _position_of_slip(text: str) -> tuple[int, int]:
    """Returns the row and column from tomllib's complaint, and no more of it, since it may quote the text."""
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        if position := re.search(r"at line (\d+), column (\d+)\)$", str(error)):
            return int(position[1]) - 1, int(position[2]) - 1
    return text.count("\n"), len(text.rpartition("\n")[2])

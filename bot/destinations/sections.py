"""The file's text, cut into one table for each entry, so that a slip of TOML costs only its own."""

import re
import tomllib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from bot.destinations.faults import Cause

_HEADER = re.compile(r"\s*[\[［][\[［\s]*[A-Za-zＡ-ｚ]")  # also one that is misspelt or half closed
_NAME = re.compile(r"""^\s*name\s*[=＝]\s*["'“”‘’＂]([^"'“”‘’＂\\\n]+)["'“”‘’＂]\s*(?:#.*)?$""", re.MULTILINE)
_WIDE = re.compile("[\u3000\u00a0\u200b\ufeff“”‘’＂＇＝，、［］「」＃]")
_WIDE_QUOTE = re.compile("[“”‘’＂＇]")


class Section(NamedTuple):
    line: int
    table: dict[str, Any]


class BrokenSection(NamedTuple):
    line: int
    cause: Cause
    name: str = ""  # if there is no doubt of it
    character: str = ""


def sections_of(text: str) -> Iterator[Section | BrokenSection]:
    lines = re.split(r"\r\n|\r|\n", text)
    headers = [number for number, line in enumerate(lines) if _HEADER.match(line)]
    for start, end in pairwise([0, *headers, len(lines)]):
        yield from _read(lines[start:end], start + 1)


def _read(lines: list[str], first_line: int) -> Iterator[Section | BrokenSection]:
    text = "\n".join(lines)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        yield _broken(lines, first_line, str(error), _only_name(text))
        return
    tables = document.pop("destination", [])
    if document or not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
        first_said = next(number for number, line in enumerate(lines) if line.partition("#")[0].strip())
        yield BrokenSection(first_line + first_said, Cause.OUTSIDE_AN_ENTRY, _only_name(text))
    else:
        yield from (Section(first_line, table) for table in tables)


def _only_name(text: str) -> str:
    names = _NAME.findall(text)
    return names[0] if len(names) == 1 else ""


def _broken(lines: list[str], first_line: int, complaint: str, name: str) -> BrokenSection:
    """Only the position is taken from tomllib's complaint, which may quote the text."""
    if position := re.search(r"at line (\d+), column (\d+)\)$", complaint):
        row, column = int(position[1]) - 1, int(position[2]) - 1
    else:
        row = max(number for number, line in enumerate(lines) if line)
        column = len(lines[row])
    if complaint.startswith("Cannot overwrite"):
        return BrokenSection(first_line + row, Cause.REPEATED_KEY, name)
    if wide := _WIDE.match(lines[row], column) or _WIDE_QUOTE.search(lines[row]):
        return BrokenSection(first_line + row, Cause.WIDE_CHARACTER, name, wide[0])
    return BrokenSection(first_line + row, Cause.SYNTAX, name)

"""The syntax of `.env`. python-dotenv would take the backslashes of a quoted Windows path for escapes."""

import re
from collections.abc import Mapping

_ASSIGNMENT = re.compile(r"\s*(?:export\s+)?(?P<name>\w+)\s*=(?P<value>.*)")
_QUOTED = re.compile(r"""\s*(?P<quote>["'])(?P<text>.*?)(?P=quote)\s*(?:#.*)?""")
_COMMENT = re.compile(r"\s#.*")
_REFERENCE = re.compile(r"\$\{(?P<name>\w+)(?::-(?P<default>[^}]*))?\}")


def parse_env_file(text: str, environment: Mapping[str, str]) -> dict[str, str]:
    """Values stay as written, but for a `${NAME}` that names a variable which is set."""
    values: dict[str, str] = {}

    def expand(reference: re.Match[str]) -> str:
        fallback = reference[0] if reference["default"] is None else reference["default"]
        return values.get(reference["name"], environment.get(reference["name"], fallback))

    for line in text.splitlines():
        if assignment := _ASSIGNMENT.fullmatch(line):
            values[assignment["name"]] = _REFERENCE.sub(expand, _unquoted(assignment["value"]))
    return values


def _unquoted(value: str) -> str:
    quoted = _QUOTED.fullmatch(value)
    if not quoted:
        return _COMMENT.sub("", value).strip()
    text = quoted["text"]
    every_backslash_is_doubled = "\\" not in text.replace("\\\\", "")  # by someone who expected escapes
    return text.replace("\\\\", "\\") if every_backslash_is_doubled else text

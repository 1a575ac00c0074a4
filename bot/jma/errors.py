"""The one way in which getting something from JMA fails."""

import csv
import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

Faults = list[str]  # a reason for each part of a file that was left out

_MISSING = (404, 410)


class JmaError(Exception):
    """A failure to get something from JMA. Its text is a short reason in Japanese, because it is shown in the chat."""

    def __init__(self, reason: str, *, status: int | None = None, retry_after: float = 0) -> None:
        super().__init__(reason)
        self.status = status
        self.retry_after = retry_after

    @property
    def missing(self) -> bool:
        """Returns whether JMA answered, and has no such file."""
        return self.status in _MISSING


class Misshapen(JmaError):
    """A file arrived whole but is not as expected, so asking again would give the same."""


def refusal(status: int) -> str:
    """Says what an HTTP status means to a reader. The number is for operators."""
    if status in _MISSING:
        cause = "気象庁のサイトに見つかりません"
    elif status == 429 or status >= 500:
        cause = "気象庁のサイトが混み合っているか、止まっています"
    elif status >= 400:
        cause = "気象庁のサイトへの接続を断られました"
    else:
        cause = "気象庁のサイトからデータが届きませんでした"
    return f"{cause}({status})"


@contextmanager
def expecting(what: str) -> Iterator[None]:
    """Turns a surprise in a file's shape into an error that names the file and quotes nothing from it."""
    try:
        yield
    except (ValueError, LookupError, OverflowError, csv.Error) as error:
        raise Misshapen(misshapen(what)) from error


@contextmanager
def skipping(what: str, faults: Faults | None) -> Iterator[None]:
    """Guards one part of a file: a surprise costs that part alone, and is added to `faults`."""
    try:
        with expecting(what):
            yield
    except JmaError as error:
        note(faults, str(error))


def note(faults: Faults | None, reason: str) -> None:
    if faults is not None:
        faults.append(reason)


def misshapen(what: str) -> str:
    return f"{what}の形式が想定と違います"


def load_json(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError) as error:
        raise JmaError("届いたデータを読み取れません(JSONではありません)") from error

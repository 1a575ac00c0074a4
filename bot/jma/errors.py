"""The one way in which getting something from JMA fails."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError


class JmaError(Exception):
    """The text is a short reason in Japanese, because it is shown in the chat."""

    def __init__(self, reason: str, *, status: int | None = None, retry_after: float = 0) -> None:
        super().__init__(reason)
        self.status = status
        self.retry_after = retry_after

    @property
    def missing(self) -> bool:
        """JMA answered, and has no such file."""
        return self.status in (404, 410)


@contextmanager
def expecting(what: str) -> Iterator[None]:
    """Turns a surprise in a file's shape into a JmaError that names the file."""
    try:
        yield
    except ValidationError as error:
        where = ".".join(map(str, error.errors()[0]["loc"]))
        raise JmaError(f"{what}の形式が想定と違います({where[:60] or '全体'})") from error
    except (ValueError, LookupError, OverflowError) as error:
        raise JmaError(f"{what}の形式が想定と違います") from error


def load_json(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError) as error:
        raise JmaError("応答がJSONではありません") from error

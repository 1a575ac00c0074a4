"""Logging that cannot leak the token."""

import logging
import re

_TOKEN = re.compile(r"\d{5,}(?::|%3A)[\w-]{20,}")


class _RedactingFormatter(logging.Formatter):
    """Works on the finished line, so tracebacks are covered too."""

    def __init__(self, token: str | None) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%S%z")
        self._token = token

    def format(self, record: logging.LogRecord) -> str:
        line = _TOKEN.sub("<token>", super().format(record))
        return line.replace(self._token, "<token>") if self._token else line


def start_logging(level: int, token: str | None) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_RedactingFormatter(token))
    logging.basicConfig(level=logging.ERROR, handlers=[handler], force=True)
    logging.getLogger("telegram").setLevel(
        logging.CRITICAL
    )  # it logs a traceback for faults that kijun reports in a line
    logging.getLogger("bot").setLevel(level)

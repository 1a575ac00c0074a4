"""The reader's word lists and patterns are tables beside the code that uses them."""

from pathlib import Path


def table(name: str) -> list[list[str]]:
    """The tab-separated rows of a file under `bot/language`, without its comments."""
    lines = (Path(__file__).parent / name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]

"""Reads members of JMA's zip files, never more than a stated size and never onto the disk."""

import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO

from bot.jma.errors import JmaError

MAX_MEMBER_BYTES = 5_000_000


def members(file: BinaryIO, endings: tuple[str, ...]) -> Iterator[tuple[str, bytes]]:
    """Yields the name and content of each member whose name has one of the endings."""
    try:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                if member.filename.lower().endswith(endings):
                    if member.file_size > MAX_MEMBER_BYTES:  # zipfile stops at the declared size
                        raise JmaError(f"zipの中のファイルが大きすぎます(上限{MAX_MEMBER_BYTES / 1e6:g}MB)")
                    yield member.filename, archive.read(member)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise JmaError("zipファイルとして読めません") from error

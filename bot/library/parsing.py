"""Reads sheets that arrive as bytes, from JMA or from an operator, in a worker."""

from bot.worker import Worker, WorkerError
from criteria.reading import read_bytes, read_row_by_row
from criteria.sheet import Sheet, SheetError

READER_EDITION = 1  # raise it when the reader makes more of the same file, and every file is read again


class SheetParser:
    def __init__(self) -> None:
        self._worker = Worker(SheetError)

    async def read(self, data: bytes, name: str, *, row_by_row: bool = False) -> list[Sheet]:
        """Runs `read_bytes` or `read_row_by_row` of `criteria.reading` in the worker."""
        try:
            return await self._worker.run(_read, data, name, row_by_row, name=name)
        except WorkerError as error:
            raise SheetError(str(error)) from error


def _read(data: bytes, name: str, row_by_row: bool) -> list[Sheet]:
    return read_row_by_row(data, name) if row_by_row else read_bytes(data, name)

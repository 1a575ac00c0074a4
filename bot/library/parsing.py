"""Reads sheets that arrive as bytes, from JMA or from an operator, in a worker."""

from bot.worker import Worker, WorkerError
from criteria.sheet import Sheet, SheetError


class SheetParser:
    def __init__(self) -> None:
        self._worker = Worker(SheetError)

    async def read(self, data: bytes, name: str) -> list[Sheet]:
        """As `criteria.reading.read_bytes`."""
        try:
            return await self._worker.run(_read, data, name, name=name)
        except WorkerError as error:
            raise SheetError(str(error)) from error


def _read(data: bytes, name: str) -> list[Sheet]:
    from criteria.reading import read_bytes  # slow to import, and only the worker needs it

    return read_bytes(data, name)

"""/reload, /status, and sheets that an operator sends."""

import secrets
from collections.abc import Callable

from bot import __version__
from bot.chat.desk import Desk, Fetcher
from bot.chat.events import Asker, Upload
from bot.chat.wording import labels
from bot.chat.wording import operating as wording
from bot.chat.wording.terms import paragraphs
from bot.delivery.courier import Courier
from bot.delivery.message import Button, Message
from bot.library.folder import save_sheet
from bot.library.parsing import SheetParser
from bot.places.stations import unresolved_guides
from bot.reports import Source
from bot.tasks import Tasks
from criteria.sheet import Sheet, SheetError

PREFIX = "upload|"
_MOST_PENDING = 8


class Operating:
    def __init__(self, desk: Desk, fetcher: Callable[[], Fetcher], courier: Courier, tasks: Tasks) -> None:
        self._desk, self._fetcher, self._courier, self._tasks = desk, fetcher, courier, tasks
        self._parser = SheetParser()
        self._pending: dict[str, list[Sheet]] = {}

    async def reload(self, asker: Asker) -> None:
        """The folder is reported at once. JMA's site is asked afterwards, and reported only if there is news."""
        await self._reload_folder(asker)
        self._tasks.start(self._recheck(asker))

    def status(self, asker: Asker) -> None:
        store = self._desk.store
        chats, subscriptions = store.chats.counts()
        text = wording.status(
            {source: store.sources.health(source) for source in Source},
            self._desk.clock.now(),
            chats=chats,
            subscriptions=subscriptions,
            backlog=self._courier.backlog,
            sheets=len(self._desk.shelf.holdings),
            version=__version__,
        )
        asker.say(Message(paragraphs(text, self._unresolved())))

    async def preview(self, asker: Asker, upload: Upload) -> None:
        from criteria.reading import MAX_FILE_BYTES, TOO_LARGE  # slow to import, and seldom needed

        try:
            if upload.size > MAX_FILE_BYTES:
                raise SheetError(f"{upload.name}: {TOO_LARGE}")
            if (data := await upload.read()) is None:
                raise SheetError(wording.UPLOAD_FAILED)
            sheets = await self._parser.read(data, upload.name)
        except SheetError as error:
            asker.say(Message(wording.upload_refused(str(error))))
            return
        shelf, ticket = self._desk.shelf, secrets.token_hex(8)
        self._pending = dict([*self._pending.items(), (ticket, sheets)][-_MOST_PENDING:])
        current = (shelf.held(shelf.areas_for(sheet.name, sheet.district)[0]) for sheet in sheets)
        pairs = [(held.sheet if held else None, sheet) for held, sheet in zip(current, sheets, strict=True)]
        choices = (Button(labels.CONFIRM, f"{PREFIX}yes|{ticket}"), Button(labels.CANCEL, f"{PREFIX}no|{ticket}"))
        asker.say(Message(wording.upload_preview(pairs), (choices,)))

    async def press(self, asker: Asker, data: str) -> None:
        choice, _, ticket = data.removeprefix(PREFIX).partition("|")
        sheets, shelf = self._pending.pop(ticket, None), self._desk.shelf
        if sheets is None or choice != "yes":
            asker.say(Message(wording.UPLOAD_EXPIRED if sheets is None else wording.UPLOAD_CANCELLED))
            return
        try:
            for sheet in sheets:
                save_sheet(shelf.folder, shelf.areas_for(sheet.name, sheet.district)[0].code, sheet)
        except OSError as error:
            asker.say(Message(wording.cannot_save(str(shelf.folder), error.strerror or "")))
            return
        await self._reload_folder(asker)

    async def _reload_folder(self, asker: Asker) -> None:
        report = wording.reloaded(await self._fetcher().reload())
        asker.say(Message(paragraphs(report, self._unresolved())))

    async def _recheck(self, asker: Asker) -> None:
        if text := wording.rechecked(await self._fetcher().recheck()):
            asker.say(Message(text, loud=False))

    def _unresolved(self) -> str | None:
        """Footnotes of subscribed towns that name a station which cannot be found."""
        shelf, faults = self._desk.shelf, []
        for area in map(shelf.gazetteer.area, self._desk.store.chats.watched_areas()):
            if held := shelf.held(area):
                names = unresolved_guides(shelf.gazetteer, area, held.sheet)
                faults += [f"{area.name}: {wording.unresolved_station(name)}" for name in names]
        return wording.cautions(faults)

"""/reload, /status, and sheets that an operator sends."""

import secrets

from bot import __version__
from bot.answers.records import Records
from bot.chat.incoming import Asker, Upload
from bot.delivery.courier import Courier
from bot.delivery.message import Button, Message
from bot.library.folder import save_sheet
from bot.library.parsing import SheetParser
from bot.places.stations import unresolved_guides
from bot.polling.on_demand import OnDemand
from bot.reports import Source
from bot.tasks import Tasks
from bot.wording import labels
from bot.wording import operator_commands as wording
from bot.wording.phrases import paragraphs
from criteria.sheet import Sheet, SheetError

PREFIX = "upload|"
_MOST_PENDING = 8


class Operating:
    def __init__(self, records: Records, on_demand: OnDemand, courier: Courier, tasks: Tasks) -> None:
        self._records, self._on_demand, self._courier, self._tasks = records, on_demand, courier, tasks
        self._parser = SheetParser()
        self._pending: dict[str, list[Sheet]] = {}

    async def reload(self, asker: Asker) -> None:
        """The folder is reported at once. JMA's site is asked afterwards, and reported only if there is news."""
        await self._reload_folder(asker)
        self._tasks.start(self._recheck(asker))

    def status(self, asker: Asker) -> None:
        store = self._records.store
        chats, subscriptions = store.chats.counts()
        text = wording.status(
            {source: store.sources.health(source) for source in Source},
            self._records.clock.now(),
            chats=chats,
            subscriptions=subscriptions,
            backlog=self._courier.backlog,
            sheets=len(self._records.catalogue.holdings),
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
        catalogue, ticket = self._records.catalogue, secrets.token_hex(8)
        self._pending = dict([*self._pending.items(), (ticket, sheets)][-_MOST_PENDING:])
        current = (catalogue.held(catalogue.areas_for(sheet.name, sheet.district)[0]) for sheet in sheets)
        pairs = [(held.sheet if held else None, sheet) for held, sheet in zip(current, sheets, strict=True)]
        choices = (Button(labels.CONFIRM, f"{PREFIX}yes|{ticket}"), Button(labels.CANCEL, f"{PREFIX}no|{ticket}"))
        asker.say(Message(wording.upload_preview(pairs), (choices,)))

    async def press(self, asker: Asker, data: str) -> None:
        choice, _, ticket = data.removeprefix(PREFIX).partition("|")
        sheets, catalogue = self._pending.pop(ticket, None), self._records.catalogue
        if sheets is None or choice != "yes":
            asker.say(Message(wording.UPLOAD_EXPIRED if sheets is None else wording.UPLOAD_CANCELLED))
            return
        try:
            for sheet in sheets:
                save_sheet(catalogue.folder, catalogue.areas_for(sheet.name, sheet.district)[0].code, sheet)
        except OSError as error:
            asker.say(Message(wording.cannot_save(str(catalogue.folder), error.strerror or "")))
            return
        await self._reload_folder(asker)

    async def _reload_folder(self, asker: Asker) -> None:
        report = wording.reloaded(await self._on_demand.reload())
        asker.say(Message(paragraphs(report, self._unresolved())))

    async def _recheck(self, asker: Asker) -> None:
        if text := wording.rechecked(await self._on_demand.recheck()):
            asker.say(Message(text, loud=False))

    def _unresolved(self) -> str | None:
        """Footnotes of subscribed towns that name a station which cannot be found."""
        catalogue, faults = self._records.catalogue, []
        for area in map(catalogue.gazetteer.area, self._records.store.chats.watched_areas()):
            if held := catalogue.held(area):
                names = unresolved_guides(catalogue.gazetteer, area, held.sheet)
                faults += [f"{area.name}: {wording.unresolved_station(name)}" for name in names]
        return wording.cautions(faults)

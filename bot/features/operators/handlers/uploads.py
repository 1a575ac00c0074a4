"""Handles a sheet that an operator sends: a preview first, and a button to keep it."""

import secrets

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Upload
from bot.delivery.message import Button, Message
from bot.features.operators.handlers.commands import reload_folder
from bot.features.operators.wording import commands as wording
from bot.library.folder import save_sheet
from bot.library.parsing import SheetParser
from criteria.reading import MAX_FILE_BYTES, TOO_LARGE
from criteria.sheet import Sheet, SheetError

PREFIX = "upload|"
_MOST_PENDING = 8


class _Uploads:
    def __init__(self, _context: ChatContext) -> None:
        self.parser = SheetParser()
        self.pending: dict[str, list[Sheet]] = {}  # by ticket, until confirmed


async def preview(context: ChatContext, asker: Asker, upload: Upload) -> None:
    uploads = context.kept(_Uploads)
    try:
        if upload.size > MAX_FILE_BYTES:
            raise SheetError(f"{upload.name}: {TOO_LARGE}")
        if (data := await upload.read()) is None:
            raise SheetError(wording.UPLOAD_FAILED)
        sheets = await uploads.parser.read(data, upload.name)
    except SheetError as error:
        asker.say(Message(wording.upload_refused(str(error))))
        return
    catalogue, ticket = context.records.catalogue, secrets.token_hex(8)
    uploads.pending[ticket] = sheets
    for oldest in list(uploads.pending)[:-_MOST_PENDING]:
        del uploads.pending[oldest]
    current = (catalogue.held(catalogue.areas_for(sheet.name, sheet.district)[0]) for sheet in sheets)
    pairs = [(held.sheet if held else None, sheet) for held, sheet in zip(current, sheets, strict=True)]
    choices = (
        Button(wording.CONFIRM, f"{PREFIX}yes|{ticket}"),
        Button(wording.CANCEL, f"{PREFIX}no|{ticket}"),
    )
    asker.say(Message(wording.upload_preview(pairs), (choices,)))


async def press(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    choice, _, ticket = data.partition("|")
    sheets, catalogue = context.kept(_Uploads).pending.pop(ticket, None), context.records.catalogue
    if sheets is None or choice != "yes":
        asker.say(Message(wording.UPLOAD_EXPIRED if sheets is None else wording.UPLOAD_CANCELLED))
        return
    try:
        for sheet in sheets:
            save_sheet(catalogue.folder, catalogue.areas_for(sheet.name, sheet.district)[0].code, sheet)
    except OSError as error:
        asker.say(Message(wording.cannot_save(str(catalogue.folder), error.strerror or "")))
        return
    await reload_folder(context, asker)

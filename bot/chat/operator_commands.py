"""/reload, /status, and sheets that an operator sends."""

import secrets

from bot import __version__
from bot.chat import prefixes
from bot.chat.context import ChatContext
from bot.chat.incoming import Asker, Heard, Upload
from bot.delivery.message import Button, Message
from bot.library.folder import save_sheet
from bot.places.stations import unresolved_guides
from bot.reports import Source
from bot.wording import labels
from bot.wording.operators import commands as wording
from bot.wording.phrases import paragraphs
from criteria.sheet import SheetError

_MOST_PENDING = 8


async def reload(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    """What is on the disk is reported at once. JMA's site is asked afterwards, and reported only if there is news."""
    await _reload_folder(context, asker)
    for part in context.reloadables:
        if report := await part.reload():
            asker.say(Message(report))
    context.tasks.start(_recheck(context, asker))


async def status(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    store = context.records.store
    chats, subscriptions = store.chats.counts()
    text = wording.status(
        {source: store.sources.health(source) for source in Source},
        context.records.clock.now(),
        chats=chats,
        subscriptions=subscriptions,
        rules=store.own_rules.count(),
        backlog=context.courier.backlog,
        sheets=len(context.records.catalogue.holdings),
        version=__version__,
    )
    asker.say(Message(paragraphs(text, *(part.status() for part in context.reloadables), _unresolved(context))))


async def preview(context: ChatContext, asker: Asker, upload: Upload) -> None:
    from criteria.reading import MAX_FILE_BYTES, TOO_LARGE  # slow to import, and seldom needed

    try:
        if upload.size > MAX_FILE_BYTES:
            raise SheetError(f"{upload.name}: {TOO_LARGE}")
        if (data := await upload.read()) is None:
            raise SheetError(wording.UPLOAD_FAILED)
        sheets = await context.parser.read(data, upload.name)
    except SheetError as error:
        asker.say(Message(wording.upload_refused(str(error))))
        return
    catalogue, ticket = context.records.catalogue, secrets.token_hex(8)
    context.pending_uploads[ticket] = sheets
    for oldest in list(context.pending_uploads)[:-_MOST_PENDING]:
        del context.pending_uploads[oldest]
    current = (catalogue.held(catalogue.areas_for(sheet.name, sheet.district)[0]) for sheet in sheets)
    pairs = [(held.sheet if held else None, sheet) for held, sheet in zip(current, sheets, strict=True)]
    choices = (
        Button(labels.CONFIRM, f"{prefixes.UPLOAD}yes|{ticket}"),
        Button(labels.CANCEL, f"{prefixes.UPLOAD}no|{ticket}"),
    )
    asker.say(Message(wording.upload_preview(pairs), (choices,)))


async def press(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    choice, _, ticket = data.removeprefix(prefixes.UPLOAD).partition("|")
    sheets, catalogue = context.pending_uploads.pop(ticket, None), context.records.catalogue
    if sheets is None or choice != "yes":
        asker.say(Message(wording.UPLOAD_EXPIRED if sheets is None else wording.UPLOAD_CANCELLED))
        return
    try:
        for sheet in sheets:
            save_sheet(catalogue.folder, catalogue.areas_for(sheet.name, sheet.district)[0].code, sheet)
    except OSError as error:
        asker.say(Message(wording.cannot_save(str(catalogue.folder), error.strerror or "")))
        return
    await _reload_folder(context, asker)


async def _reload_folder(context: ChatContext, asker: Asker) -> None:
    report = wording.reloaded(await context.on_demand.reload())
    asker.say(Message(paragraphs(report, _unresolved(context))))


async def _recheck(context: ChatContext, asker: Asker) -> None:
    if text := wording.rechecked(await context.on_demand.recheck()):
        asker.say(Message(text, loud=False))


def _unresolved(context: ChatContext) -> str | None:
    """Footnotes of subscribed towns that name a station which cannot be found."""
    catalogue, faults = context.records.catalogue, []
    for area in map(catalogue.gazetteer.area, context.records.store.chats.watched_areas()):
        if held := catalogue.held(area):
            names = unresolved_guides(catalogue.gazetteer, area, held.sheet)
            faults += [f"{area.name}: {wording.unresolved_station(name)}" for name in names]
    return wording.cautions(faults)

"""Handles requests for JMA's own sheet, as a picture."""

import contextlib
from collections.abc import Sequence

from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.delivery.message import Message
from bot.features.criteria.wording import originals as wording
from bot.language.request import Request
from bot.library.downloads import DownloadError, page_url
from bot.library.originals import Originals
from bot.places.area import Area
from bot.wording import clarifying

MAX_AREAS = 4


async def original(context: ChatContext, asker: Asker, request: Request) -> None:
    records = context.records
    for area in request.areas[:MAX_AREAS]:
        try:
            await show(context, asker, area)
        except DownloadError as error:
            asker.say(Message(wording.unavailable(records.title(area), str(error), page_url(area))))
    if rest := request.areas[MAX_AREAS:]:
        asker.say(Message(clarifying.too_many_places(MAX_AREAS, map(records.title, rest))))


async def show_if_possible(context: ChatContext, asker: Asker, areas: Sequence[Area]) -> None:
    """Shows the originals that can be had. The answer before has given the reason and the link."""
    for area in areas[:MAX_AREAS]:
        with contextlib.suppress(DownloadError):
            await show(context, asker, area)


async def show(context: ChatContext, asker: Asker, area: Area) -> None:
    """Sends the pictures of an area's sheet. Raises DownloadError if there is nothing to show."""
    found, held = await context.kept(_originals).of(area), context.records.catalogue.held(area)
    captions = wording.captions(context.records.title(area), found, held.sheet.as_of if held else None)
    for picture, caption in zip(found.pictures, captions, strict=True):
        asker.say(Message(caption, photo=picture, loud=False, if_unsent=wording.picture_unsent(caption)))


def _originals(context: ChatContext) -> Originals:
    return Originals(context.records.clock, context.downloads)

"""Handles /reload and /status."""

from bot import __version__
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker, Heard
from bot.delivery.message import Message
from bot.features.operators.wording import commands as wording
from bot.features.operators.wording.sheet_report import unresolved_station
from bot.places.stations import unresolved_guides
from bot.reports import Source
from bot.wording.phrases import paragraphs


async def reload(context: ChatContext, asker: Asker, _heard: Heard) -> None:
    """Rereads the disk and reports at once. JMA's site is asked afterwards, and reported only if there is news."""
    await reload_folder(context, asker)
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


async def reload_folder(context: ChatContext, asker: Asker) -> None:
    report = wording.reloaded(await context.on_demand.reload())
    asker.say(Message(paragraphs(report, _unresolved(context))))


async def _recheck(context: ChatContext, asker: Asker) -> None:
    if text := wording.rechecked(await context.on_demand.recheck()):
        asker.say(Message(text, loud=False))


def _unresolved(context: ChatContext) -> str | None:
    """Warns of the subscribed towns' footnotes that name a station which cannot be found."""
    catalogue, faults = context.records.catalogue, []
    for area in map(catalogue.gazetteer.area, context.records.store.chats.watched_areas()):
        if held := catalogue.held(area):
            names = unresolved_guides(catalogue.gazetteer, area, held.sheet)
            faults += [f"{area.name}: {unresolved_station(name)}" for name in names]
    return wording.cautions(faults)

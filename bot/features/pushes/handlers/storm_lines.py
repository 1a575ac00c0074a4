"""No rule's push hides the storm: it names the warnings in force that the rest of its message does not."""

from collections.abc import Sequence

from bot.chat.storm import warnings_in
from bot.chats import Chat
from bot.delivery.owed import Briefing
from bot.facts.records import Records
from bot.facts.survey import survey
from bot.features.rules.facts.pushes import RuleItem
from bot.own_rules.findings import NoWarning, Occasion, WarningFound, evidence_in
from bot.places.area import Area
from bot.reports import name_of
from bot.watch.status import Issued, Outage
from bot.wording import storm as wording
from bot.wording.phrases import lines

Block = tuple[str, RuleItem | Sequence[Briefing]]  # a paragraph, and the rule or the weather that it tells
# A town's name and a warning's. With no warning, it stands for the town's being unconfirmed.
_Said = set[tuple[str, str | None]]


def with_storm_lines(records: Records, chat: Chat, blocks: Sequence[Block]) -> list[str]:
    """Returns a message's paragraphs, each rule's with its line.

    Good news is led by the line unless the warnings are named above it, since a phone may show only its first line.
    """
    said_in = [_said_by(records, about) for _, about in blocks]
    texts = []
    for place, (text, about) in enumerate(blocks):
        if isinstance(about, RuleItem) and about.news.event.occasion is not Occasion.DAILY_REPORT:
            areas = [area for town in about.places for area in town.areas] or records.subscribed(chat)
            leads = about.news.event.is_good_news
            due = _to_be_said(records, areas)
            line = _line(records, areas, due.difference(*(said_in[:place] if leads else said_in)))
            said_in[place] |= due
            texts.append(lines(line, text) if leads else lines(text, line))
        else:
            texts.append(text)
    return texts


def _line(records: Records, areas: Sequence[Area], unsaid: _Said) -> str | None:
    if not unsaid:
        return None
    names = {name for _, name in unsaid}
    warnings, unconfirmed = warnings_in(records, areas)
    shown = [(status, towns) for status, towns in warnings if name_of(status.issuance) in names]
    return wording.line(shown, unconfirmed)


def _to_be_said(records: Records, areas: Sequence[Area]) -> _Said:
    names = {area.code: area.name for area in areas}
    in_force = records.store.states.in_force(names).items()
    said: _Said = {(names[at.area], name_of(status.issuance)) for at, status in in_force if wording.is_a_storm(status)}
    if survey(records, areas).unconfirmed:
        said |= {(town, None) for town in names.values()}
    return said


def _said_by(records: Records, about: RuleItem | Sequence[Briefing]) -> _Said:
    if not isinstance(about, RuleItem):
        return {said for briefing in about for said in _said_of_town(records, briefing)}
    event, areas = about.news.event, [area for town in about.places for area in town.areas]
    if event.occasion is Occasion.DAILY_REPORT:
        return _to_be_said(records, areas)
    if about.news.delayed:  # its evidence is of another time
        return set()
    evidence = list(evidence_in(event.finding.evidence))
    said: _Said = {(found.town, found.name) for found in evidence if isinstance(found, WarningFound)}
    for found in evidence:
        if isinstance(found, NoWarning):
            said |= {(area.name, name) for area in areas for name in (found.instead if found.confirmed else [None])}
    return said


def _said_of_town(records: Records, briefing: Briefing) -> _Said:
    town = records.catalogue.gazetteer.area(briefing.subscription.area).name
    statuses = [news.status for news in briefing.news if news.status.level]
    statuses += briefing.record.in_force if briefing.greeting else []
    said: _Said = {(town, name_of(status.issuance)) for status in statuses if isinstance(status, Issued)}
    if any(isinstance(status, Outage) and not status.rivers_only for status in statuses):
        said.add((town, None))
    return said

"""Keeps the last days' 気象防災速報 for all Japan, and the stored state in step with them and with the time."""

from datetime import datetime, timedelta

from bot.jma.bulletins import BulletinReport
from bot.jma.clock import SLACK
from bot.places.gazetteer import Gazetteer
from bot.polling.context import PollContext
from bot.polling.issued.bulletin_areas import mentions_in
from bot.polling.issued.xml_backlog import BULLETINS_REACH
from bot.store.coverage.continuity import BulletinRun, Continuity
from bot.store.documents import Document
from bot.watch import bulletins
from bot.watch.bulletins import Mention
from bot.watch.status import Subject

_REPORTS = Document("bulletins", dict[str, BulletinReport])  # by address
_KEPT = BULLETINS_REACH + timedelta(days=1)  # so that none is forgotten and then read as new


class BulletinLedger:
    def __init__(self, context: PollContext) -> None:
        self._store, self._clock, self._catalogue = context.store, context.clock, context.catalogue
        self._reports = self._store.documents.get(_REPORTS) or {}
        self._placed: dict[str, dict[Subject, Mention]] = {}
        self._placed_by: Gazetteer | None = None

    def take(self, url: str, report: BulletinReport) -> None:
        if url in self._reports:
            return
        now = self._clock.now()
        if self._clock.is_checked and report.sent > now + SLACK:  # it would outrank all that follows, and never end
            report = report.model_copy(update={"sent": now, "issued": min(report.issued, now), "valid_until": None})
        reports = {address: each for address, each in self._reports.items() if now - each.sent < _KEPT}
        earlier = self._mentions(reports)
        reports[url] = report
        missed = [
            bulletins.missed(subject, mention, earlier.get(subject, []), now)
            for subject, mention in self._place(url, report).items()
        ]
        with self._store.transaction():
            self._store.documents.put(_REPORTS, reports)
            self._store.states.record([change for change in missed if change])
            self._settle(reports, now)
            Continuity(self._store.database).keep_bulletin_runs(_runs(self._mentions(reports)))
        self._reports = reports
        self._placed = {address: each for address, each in self._placed.items() if address in reports}

    def settle(self) -> None:
        """Ends what has run out, and reaches the areas that newly fetched tables have added."""
        self._settle(self._reports, self._clock.now())

    def _settle(self, reports: dict[str, BulletinReport], now: datetime) -> None:
        mentions = self._mentions(reports)
        running = {subject for subject, said in mentions.items() if any(each.until > now for each in said)}
        held = self._store.states.bulletins({subject.area for subject in running})
        changes = [
            bulletins.compare(subject, mentions.get(subject, []), held.get(subject), now)
            for subject in sorted(running | held.keys())
        ]
        self._store.states.record([change for change in changes if change])

    def _mentions(self, reports: dict[str, BulletinReport]) -> dict[Subject, list[Mention]]:
        revisions = {url: each for url, each in reports.items() if each.cancels or each.corrects}
        mentions: dict[Subject, list[Mention]] = {}
        for url, report in reports.items():
            later = [
                (revision.sent, self._place(address, revision))
                for address, revision in revisions.items()
                if _revises(revision, report)
            ]
            for subject, mention in self._place(url, report).items():
                withdrawn = min((sent for sent, kept in later if subject not in kept), default=None)
                mentions.setdefault(subject, []).append(mention._replace(withdrawn=withdrawn) if withdrawn else mention)
        return mentions

    def _place(self, url: str, report: BulletinReport) -> dict[Subject, Mention]:
        gazetteer = self._catalogue.gazetteer
        if gazetteer is not self._placed_by:
            self._placed, self._placed_by = {}, gazetteer
        if url not in self._placed:
            self._placed[url] = mentions_in(report, gazetteer)
        return self._placed[url]


def _runs(mentions: dict[Subject, list[Mention]]) -> dict[str, list[BulletinRun]]:
    runs: dict[str, list[BulletinRun]] = {}
    for subject, said in mentions.items():
        for each in said:
            end = min(each.until, each.withdrawn or each.until)
            runs.setdefault(subject.area, []).append(BulletinRun(each.phenomenon, each.title, each.issued, end))
    return runs


def _revises(revision: BulletinReport, report: BulletinReport) -> bool:
    elsewhere = revision.districts and report.districts and revision.districts.isdisjoint(report.districts)
    if revision.event != report.event or elsewhere:
        return False
    return revision.sent > report.sent or (revision.sent == report.sent and not report.corrects)

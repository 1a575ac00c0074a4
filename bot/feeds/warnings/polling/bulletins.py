"""Keeps the last days' 気象防災速報 for all Japan, and the stored state in step with them and with the time."""

from collections.abc import Collection
from datetime import datetime, timedelta

from bot.feeds.feed import PollContext
from bot.feeds.warnings.parsing.bulletins import BulletinReport
from bot.feeds.warnings.polling.bulletin_areas import mentions_in
from bot.feeds.warnings.polling.xml_backlog import BULLETINS_REACH
from bot.jma.clock import SLACK
from bot.places.gazetteer import Gazetteer
from bot.store.documents import Document
from bot.watch import bulletins
from bot.watch.bulletins import BulletinItem
from bot.watch.status import Subject

_REPORT = Document("bulletin", BulletinReport)  # by address
_KEPT = BULLETINS_REACH + timedelta(days=1)  # so that the oldest that is fetched can be told from a mere renewal


class HeldBulletins:
    """Taking a report costs as much as the areas that it names, however many others are held."""

    def __init__(self, context: PollContext) -> None:
        self._store, self._clock, self._catalogue = context.store, context.clock, context.catalogue
        self._reports = self._store.documents.by_key(_REPORT)
        self._placed: dict[str, dict[Subject, BulletinItem]] = {}  # by address, as each was sent
        self._mentions: dict[Subject, dict[str, BulletinItem]] = {}  # and by address, with what was withdrawn since
        self._placed_by: Gazetteer | None = None

    def take(self, url: str, report: BulletinReport) -> None:
        if url in self._reports:
            return
        now, gazetteer = self._clock.now(), self._place_all()
        if self._clock.is_checked and report.sent > now + SLACK:  # it would outrank all that follows, and never end
            report = report.model_copy(update={"sent": now, "issued": min(report.issued, now), "valid_until": None})
        placed = mentions_in(report, gazetteer)
        missed = [
            bulletins.missed(subject, mention, self._said_of(subject), now) for subject, mention in placed.items()
        ]
        self._reports[url], self._placed[url] = report, placed
        revised = [address for address, earlier in self._reports.items() if _revises(report, earlier)]
        mentions = [item for address in dict.fromkeys([*revised, url]) for item in self._index(address).items()]
        with self._store.transaction():
            self._store.documents.put(_REPORT, report, url)
            self._store.states.record([change for change in missed if change])
            self._store.spells.keep_bulletins([(subject, mention.as_it_held()) for subject, mention in mentions])
            self._settle({subject for subject, _ in mentions}, now)
            self._store.own_rules.judge_again({subject.area for subject, _ in mentions})

    def settle(self) -> None:
        """Ends what has run out, and reaches the areas that newly fetched tables have added."""
        now = self._clock.now()
        self._place_all()
        old = [url for url, report in self._reports.items() if now - report.sent >= _KEPT]
        if old and self._clock.is_settled:
            self._store.documents.forget(_REPORT, old)
            for url in old:
                del self._reports[url]
                for subject in self._placed.pop(url):
                    del self._mentions[subject][url]
        running = {subject for subject in self._mentions if any(said.until > now for said in self._said_of(subject))}
        self._settle(running | self._store.states.bulletins_in_force(), now)

    def _settle(self, subjects: Collection[Subject], now: datetime) -> None:
        held = self._store.states.bulletins({subject.area for subject in subjects})
        changes = [
            bulletins.compare(subject, self._said_of(subject), held.get(subject), now) for subject in sorted(subjects)
        ]
        self._store.states.record([change for change in changes if change])

    def _said_of(self, subject: Subject) -> list[BulletinItem]:
        return list(self._mentions.get(subject, {}).values())

    def _place_all(self) -> Gazetteer:
        """Matches the reports to areas, at first and again when JMA's tables have changed."""
        gazetteer = self._catalogue.gazetteer
        if gazetteer is not self._placed_by:
            is_first, self._placed_by, self._mentions = self._placed_by is None, gazetteer, {}
            self._placed = {url: mentions_in(report, gazetteer) for url, report in self._reports.items()}
            mentions = [item for url in self._reports for item in self._index(url).items()]
            if not is_first:
                self._store.spells.keep_bulletins([(subject, mention.as_it_held()) for subject, mention in mentions])
        return gazetteer

    def _index(self, url: str) -> dict[Subject, BulletinItem]:
        """Works out afresh what one report says, after the corrections and cancellations of it."""
        report, result = self._reports[url], {}
        later = [(other.sent, self._placed[at]) for at, other in self._reports.items() if _revises(other, report)]
        for subject, mention in self._placed[url].items():
            withdrawn = min((sent for sent, kept in later if subject not in kept), default=None)
            result[subject] = self._mentions.setdefault(subject, {})[url] = mention._replace(withdrawn=withdrawn)
        return result


def _revises(revision: BulletinReport, report: BulletinReport) -> bool:
    if not (revision.cancels or revision.corrects) or revision.event != report.event:
        return False
    if revision.districts and report.districts and revision.districts.isdisjoint(report.districts):
        return False
    return revision.sent > report.sent or (revision.sent == report.sent and not report.corrects)

"""A push as data. docs/webhook.schema.json is a promise to towns' own systems: add to it, and change nothing."""

from collections.abc import Sequence

from bot.chat.feature import NewsForms
from bot.chats import Chat
from bot.delivery.ids import id_of_event, id_of_news, id_of_standing, id_of_start
from bot.delivery.message import Datum, timestamp
from bot.delivery.news import News
from bot.delivery.owed import Briefing
from bot.delivery.rule_news import RuleNews
from bot.delivery.telling import UNTOLD
from bot.facts.records import Records
from bot.features.pushes.handlers.rule_data import rule_data
from bot.store.own_rules.events import LoggedEvent


def changes_of(
    records: Records,
    forms: NewsForms,
    chat: Chat,
    briefings: Sequence[Briefing],
    of_rules: Sequence[tuple[RuleNews, LoggedEvent]],
) -> list[Datum]:
    weather = [change for briefing in briefings for change in _of_area(records, forms, briefing)]
    return weather + [{"id": id_of_event(chat, logged), **rule_data(news)} for news, logged in of_rules]


def _of_area(records: Records, forms: NewsForms, briefing: Briefing) -> list[Datum]:
    town = records.town(records.catalogue.gazetteer.area(briefing.subscription.area))
    changes = [{"id": id_of_news(briefing, news), **_news(forms, news)} for news in briefing.news]
    if briefing.greeting:
        start = {"kind": "started", "time": timestamp(briefing.subscription.since), "loud": False}
        changes.append({"id": id_of_start(briefing, confirmed=town.sure), **start, "confirmed": town.sure})
        changes += [
            {"id": id_of_standing(briefing, status), **_news(forms, News(status, UNTOLD)), "level_before": None}
            for status in briefing.record.in_force
        ]
    return [{**change, "area": {"code": town.area.code, "name": town.title}} for change in changes]


def _news(forms: NewsForms, news: News) -> Datum:
    status = news.status
    return {"kind": status.kind.value, "time": timestamp(status.at), "loud": news.loud, **forms[status.kind].data(news)}

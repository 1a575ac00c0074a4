"""Takes what was said or pressed to whatever deals with it, if the asker has the right."""

import re
from collections.abc import Callable
from dataclasses import replace

from bot.chat import buttons, inquiry, operating, preferences
from bot.chat.answers import Answers
from bot.chat.desk import Desk, Fetcher
from bot.chat.events import Asker, Heard
from bot.chat.overview import Overview
from bot.chat.questions.follow_up import in_context
from bot.chat.questions.normal_form import without_width
from bot.chat.questions.question import MAX_QUESTION_LENGTH, understand
from bot.chat.request import RANKINGS, Intent, Request
from bot.chat.subscribing import Subscribing
from bot.chat.wording import clarifying, controls, glossary, labels
from bot.chat.wording.operating import operators_only
from bot.chat.wording.terms import lines, paragraphs
from bot.delivery.courier import Courier
from bot.delivery.message import Message
from bot.library.downloads import Downloads
from bot.library.tables import has_tables
from bot.places.area import Place, Point
from bot.tasks import Tasks
from criteria.annex import mesh_code

_ALIASES = {
    **{"基準": "kijun", "きじゅん": "kijun", "いま": "now", "今": "now", "状況": "now", "履歴": "history"},
    **{
        "購読解除": "unsubscribe",
        "購読一覧": "subscriptions",
        "購読": "subscribe",
        "設定": "settings",
        "訓練": "drill",
    },
    **{"ミュート": "mute", "使い方": "help", "ヘルプ": "help"},
}
_COMMAND = re.compile(rf"/([a-z_0-9]+|{'|'.join(_ALIASES)}|\S*)\s*(.*)", re.DOTALL | re.IGNORECASE)
_INTENTS = {
    "kijun": None,
    "now": Intent.NOW,
    "history": Intent.HISTORY,
    "subscribe": Intent.SUBSCRIBE,
    "unsubscribe": Intent.UNSUBSCRIBE,
}
_FOR_ADMINS = ("subscribe", "unsubscribe", "settings", "mute", "drill")
_FOR_OPERATORS = ("reload", "status")
_EVERYTHING = ("all", "全部", "ぜんぶ", "すべて", "全て")
_SUBSCRIBING = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE)


class Conversation:
    def __init__(
        self, desk: Desk, downloads: Downloads, fetcher: Callable[[], Fetcher], courier: Courier, tasks: Tasks
    ) -> None:
        self._desk, self._downloads, self._fetcher, self._courier = desk, downloads, fetcher, courier
        self._answers = Answers(desk, downloads)
        self._overview = Overview(desk, downloads, fetcher)
        self._subscribing = Subscribing(desk, downloads, fetcher, courier)
        self._preferring = preferences.Preferring(desk, courier)
        self._operating = operating.Operating(desk, fetcher, courier, tasks)

    async def hear(self, asker: Asker, heard: Heard) -> None:
        self.welcome_back(asker.chat)
        text = without_width(heard.text).strip()
        if heard.upload and asker.private:
            if self._is_operator(asker):
                await self._operating.preview(asker, heard.upload)
        elif heard.location and heard.addressed:
            await self._locate(asker, heard.location)
        elif command := _COMMAND.match(text):
            name = command[1].lower()
            await self._command(asker, _ALIASES.get(name, name), command[2].strip(), heard)
        elif text or (heard.addressed and not heard.upload):
            await self._question(asker, text, None, heard)

    async def refusal(self, asker: Asker, data: str) -> str | None:
        """Why this button cannot be pressed, for the eyes of whoever tried. Anyone in a chat can try."""
        if data.startswith(operating.PREFIX):
            return None if asker.operator else operators_only(asker.user)
        request = buttons.decode(data, self._desk.shelf.gazetteer)
        if data.startswith(preferences.PREFIX) or (request and request.intent in _SUBSCRIBING):
            return await self._admin_refusal(asker)
        return None if request else clarifying.STALE_BUTTON

    async def press(self, asker: Asker, data: str, message: int | None) -> None:
        """For a press that `refusal` has let through."""
        self.welcome_back(asker.chat)
        if data.startswith(operating.PREFIX):
            await self._operating.press(asker, data)
        elif data.startswith(preferences.PREFIX):
            self._preferring.press(asker, data, message)
        elif request := buttons.decode(data, self._desk.shelf.gazetteer):
            await self._carry_out(asker, request)

    def welcome_back(self, chat: int) -> None:
        if self._desk.store.chats.is_gone(chat):
            self._desk.store.chats.mark_back(chat, self._desk.clock.now())
            self._courier.visit(chat)

    def removed_from(self, chat: int) -> None:
        self._desk.store.chats.mark_gone(chat, self._desk.clock.now())

    async def _command(self, asker: Asker, name: str, argument: str, heard: Heard) -> None:
        if name in _FOR_OPERATORS and not self._is_operator(asker):
            return
        if name in _FOR_ADMINS and (refusal := await self._admin_refusal(asker)):
            asker.say(Message(refusal))
            return
        match name:
            case "start" | "help":
                own_id = controls.your_id(asker.user) if name == "start" and asker.private and asker.user else None
                asker.say(Message(paragraphs(controls.help_text(), own_id)))
            case "unsubscribe" if not argument:
                self._subscribing.offer_to_leave(asker)
            case "unsubscribe" if argument.lower() in _EVERYTHING:
                self._subscribing.forget(asker)
            case "subscriptions":
                self._subscribing.show(asker)
            case "drill":
                self._subscribing.drill(asker)
            case "settings":
                self._preferring.show(asker)
            case "mute":
                self._preferring.mute(asker, argument)
            case "reload":
                await self._operating.reload(asker)
            case "status":
                self._operating.status(asker)
            case _ if name in _INTENTS:
                await self._question(asker, argument, _INTENTS[name], replace(heard, addressed=True))
            case _ if heard.addressed:  # in a group, it is probably another bot's
                asker.say(Message(controls.UNKNOWN_COMMAND))

    async def _question(self, asker: Asker, text: str, intent: Intent | None, heard: Heard) -> None:
        if len(text) > MAX_QUESTION_LENGTH:
            if heard.addressed:
                asker.say(Message(clarifying.TOO_LONG))
            return
        question = understand(text, self._desk.shelf.gazetteer.names, intent)
        if not heard.addressed and not question.for_the_bot:
            return
        unsure = (
            any(not each.settled or each.weak for each in question.mentions) or question.clauses[0].request.prefecture
        )
        if unsure and not has_tables(self._desk.store) and await self._fetcher().ensure_tables():
            question = understand(text, self._desk.shelf.gazetteer.names, intent)
        preface = clarifying.preface(question)
        first = question.clauses[0].request
        if (
            question.outside
            and intent is None
            and not first.wants
            and not first.suppositions
            and first.intent is not Intent.NOW
        ):
            help_button = buttons.button(labels.HELP, Request(Intent.HELP))
            asker.say(Message(lines(preface, clarifying.scope(question)), buttons.rows([help_button])))
            return
        asker = _prefaced(asker, preface)
        for clause in in_context(question, heard.replying_to, self._desk.shelf.gazetteer.names):
            request, queries = inquiry.settle(self._desk, asker.chat, clause, comparing=question.comparing)
            if request and request.intent in _SUBSCRIBING and intent is None:
                asker.say(_offer(request))
            elif request:
                await self._carry_out(asker, request)
            for query in queries:
                asker.say(query)

    async def _carry_out(self, asker: Asker, request: Request) -> None:
        match request.intent:
            case Intent.HELP:
                asker.say(Message(controls.help_text()))
            case Intent.THANKS:
                asker.say(Message(clarifying.WELCOME))
            case Intent.GLOSSARY:
                asker.say(
                    Message(
                        paragraphs(glossary.entries(request.terms), clarifying.NAME_A_TOWN if request.wants else None)
                    )
                )
            case ranking if ranking in RANKINGS:
                asker.say(await self._answers.ranking(request))
            case Intent.NOW:
                await self._overview.now(asker, request)
            case Intent.HISTORY:
                await self._overview.history(asker, request)
            case Intent.SUBSCRIBE:
                await self._subscribing.subscribe(asker, request)
            case Intent.UNSUBSCRIBE:
                await self._subscribing.unsubscribe(asker, request)
            case Intent.CRITERIA | Intent.WHOLE_SHEET | Intent.DIFFERENCES | Intent.CELL | Intent.SOURCE:
                asker.say(await self._answers.criteria(request))

    async def _locate(self, asker: Asker, point: Point) -> None:
        tables = await self._fetcher().ensure_tables()
        places = [Place.of(area) for area in await self._downloads.locate(point)]
        if not places:
            asker.say(Message(lines(clarifying.NOWHERE, None if tables else clarifying.NO_TABLES)))
            return
        request = Request(Intent.CELL, tuple(places), mesh=mesh_code(*point))
        if len(places) > 1:
            asker.say(Message(clarifying.NEAR_A_BORDER, buttons.rows(inquiry.choices(self._desk, request, places))))
        else:
            await self._carry_out(asker, request)

    def _is_operator(self, asker: Asker) -> bool:
        if not asker.operator:
            asker.say(Message(operators_only(asker.user)))
        return asker.operator

    async def _admin_refusal(self, asker: Asker) -> str | None:
        return {True: None, False: controls.ADMINS_ONLY, None: controls.ADMINS_UNKNOWN}[await asker.is_admin()]


def _offer(request: Request) -> Message:
    """Words alone never change a subscription: 「稚内の登録は?」 may only be a question."""
    command, label = (
        ("subscribe", labels.SUBSCRIBE) if request.intent is Intent.SUBSCRIBE else ("unsubscribe", labels.UNSUBSCRIBE)
    )
    return Message(controls.offer(command, request.places[0].name), buttons.rows([buttons.button(label, request)]))


def _prefaced(asker: Asker, preface: str) -> Asker:
    """An asker whose first message begins with the preface."""
    unsaid = [preface]

    def say(message: Message) -> None:
        asker.say(replace(message, text=paragraphs(unsaid.pop() if unsaid else None, message.text)))

    return replace(asker, say=say)

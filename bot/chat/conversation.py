"""Takes what was said or pressed to whatever deals with it, if the asker has the right."""

from dataclasses import replace

from bot.answers.records import Records
from bot.chat import buttons, inquiry, operator_commands, preferences
from bot.chat.commands import Command, command_in
from bot.chat.criteria_replies import Answers
from bot.chat.incoming import Asker, Heard
from bot.chat.late_replies import LateReplies
from bot.chat.situation_replies import Overview
from bot.chat.subscribing import Subscribing
from bot.delivery.courier import Courier
from bot.delivery.message import Message
from bot.language.follow_up import in_context
from bot.language.question import MAX_QUESTION_LENGTH, PLACES_ONLY, understand
from bot.language.request import RANKINGS, Intent, Request
from bot.language.words.normal_form import without_width
from bot.library.downloads import Downloads
from bot.library.tables import has_tables
from bot.places.area import Place, Point
from bot.polling.on_demand import OnDemand
from bot.tasks import Tasks
from bot.wording import chat_commands, clarifying, glossary, labels
from bot.wording.operator_commands import operators_only
from bot.wording.phrases import lines, paragraphs
from criteria.annex import mesh_code

_INTENTS = {
    "kijun": None,
    "now": Intent.NOW,
    "history": Intent.HISTORY,
    "subscribe": Intent.SUBSCRIBE,
    "unsubscribe": Intent.UNSUBSCRIBE,
}
_COUNTED_LATE = ("subscribe", "mute")  # the one only adds warnings, and the other counts from when it was written
_EVERYTHING = ("all", "全部", "ぜんぶ", "すべて", "全て")
_SUBSCRIBING = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE)


class Conversation:
    def __init__(
        self, records: Records, downloads: Downloads, on_demand: OnDemand, courier: Courier, tasks: Tasks
    ) -> None:
        self._records, self._downloads, self._on_demand, self._courier = records, downloads, on_demand, courier
        self._answers = Answers(records, downloads)
        self._overview = Overview(records, downloads, on_demand)
        self._subscribing = Subscribing(records, downloads, on_demand, courier)
        self._preferring = preferences.Preferring(records, courier)
        self._operating = operator_commands.Operating(records, on_demand, courier, tasks)
        self._late = LateReplies(records.clock)
        self.clock, self.store = records.clock, records.store

    async def hear(self, asker: Asker, heard: Heard) -> None:
        self.welcome_back(asker.chat)
        text, command = without_width(heard.text).strip(), command_in(heard.text)
        if command and command.changes:
            await self._change(asker, command, heard)
            return
        if heard.upload and asker.private and asker.operator and heard.late:
            self._late.say_once(asker, chat_commands.OLD_UPLOAD)
            return
        if heard.late:
            asker = self._late.rationed(asker, heard.age)
        if heard.upload and asker.private:
            if self._is_operator(asker):
                await self._operating.preview(asker, heard.upload)
        elif heard.location and heard.addressed:
            await self._locate(asker, heard.location)
        elif command:
            if await self._may(asker, command):
                await self._command(asker, command, heard)
        elif text or (heard.addressed and not heard.upload):
            await self._question(asker, text, None, heard)

    def changes(self, data: str) -> bool:
        """Whether pressing this button can change anything."""
        request = buttons.decode(data, self._records.catalogue.gazetteer)
        if request is None:
            return data.startswith((operator_commands.PREFIX, preferences.PREFIX))
        return request.intent in _SUBSCRIBING

    async def refusal(self, asker: Asker, data: str, *, borrowed: bool = False) -> str | None:
        """Why this button cannot be pressed, for the eyes of whoever tried. Anyone in a chat can try."""
        if not self.changes(data):
            return None if buttons.decode(data, self._records.catalogue.gazetteer) else clarifying.STALE_BUTTON
        if borrowed:
            return chat_commands.BORROWED_BUTTON
        if data.startswith(operator_commands.PREFIX):
            return None if asker.operator else operators_only(asker.user)
        return await self._admin_refusal(asker)

    async def press(self, asker: Asker, data: str, message: int | None, *, late: bool = False) -> None:
        """For a press that `refusal` has let through."""
        self.welcome_back(asker.chat)
        request = buttons.decode(data, self._records.catalogue.gazetteer)
        if late and not self.changes(data):
            asker = self._late.rationed(asker, None)
        elif late and not (request and request.intent is Intent.SUBSCRIBE):
            self._late.say_once(asker, chat_commands.OLD_PRESS)
            return
        if data.startswith(operator_commands.PREFIX):
            await self._operating.press(asker, data)
        elif data.startswith(preferences.PREFIX):
            self._preferring.press(asker, data, message)
        elif request:
            await self._carry_out(asker, request)

    def welcome_back(self, chat: int) -> None:
        if self._records.store.chats.is_gone(chat):
            self._records.store.chats.mark_back(chat, self._records.clock.now())
            self._courier.visit(chat)

    def removed_from(self, chat: int) -> None:
        self._records.store.chats.mark_gone(chat, self._records.clock.now())

    async def _change(self, asker: Asker, command: Command, heard: Heard) -> None:
        """Only what its sender wrote, here and lately, may change anything."""
        rationed = self._late.rationed(asker, heard.age) if heard.late else asker
        if heard.borrowed:
            rationed.say(Message(chat_commands.borrowed_command(command.name), loud=False))
        elif not await self._may(rationed, command):
            return
        elif heard.late and command.name not in _COUNTED_LATE:
            self._late.say_once(asker, chat_commands.old_command(command.name))
        else:
            await self._command(asker, command, heard)

    async def _may(self, asker: Asker, command: Command) -> bool:
        if command.for_admins and (refusal := await self._admin_refusal(asker)):
            asker.say(Message(refusal))
            return False
        return not command.for_operators or self._is_operator(asker)

    async def _command(self, asker: Asker, command: Command, heard: Heard) -> None:
        name, argument = command
        match name:
            case "start" | "help":
                own_id = chat_commands.your_id(asker.user) if name == "start" and asker.private and asker.user else None
                asker.say(Message(paragraphs(chat_commands.help_text(), own_id)))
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
                self._preferring.mute(asker, argument, heard.age)
            case "reload":
                await self._operating.reload(asker)
            case "status":
                self._operating.status(asker)
            case _ if name in _INTENTS:
                await self._question(asker, argument, _INTENTS[name], replace(heard, addressed=True))
            case _ if heard.addressed:  # in a group, it is probably another bot's
                asker.say(Message(chat_commands.UNKNOWN_COMMAND))

    async def _question(self, asker: Asker, text: str, intent: Intent | None, heard: Heard) -> None:
        if len(text) > MAX_QUESTION_LENGTH and intent not in PLACES_ONLY:
            if heard.addressed:
                asker.say(Message(clarifying.TOO_LONG))
            return
        question = understand(text, self._records.catalogue.gazetteer.names, intent)
        if not heard.addressed and (heard.borrowed or not question.for_the_bot):
            return
        unsure = (
            any(not each.settled or each.weak for each in question.mentions) or question.clauses[0].request.prefecture
        )
        if unsure and not has_tables(self._records.store) and await self._on_demand.ensure_tables():
            question = understand(text, self._records.catalogue.gazetteer.names, intent)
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
        for clause in in_context(question, heard.replying_to, self._records.catalogue.gazetteer.names):
            request, queries = inquiry.settle(self._records, asker.chat, clause, comparing=question.comparing)
            if request and request.intent in _SUBSCRIBING and intent is None:
                asker.say(self._subscribing.offer(request))
            elif request:
                await self._carry_out(asker, request)
            for query in queries:
                asker.say(query)

    async def _carry_out(self, asker: Asker, request: Request) -> None:
        match request.intent:
            case Intent.HELP:
                asker.say(Message(chat_commands.help_text()))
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
            case Intent.CRITERIA if len(request.places) > 1 and not request.wants and not request.suppositions:
                asker.say(inquiry.which_hazard(self._records, request))
            case Intent.CRITERIA | Intent.WHOLE_SHEET | Intent.DIFFERENCES | Intent.CELL | Intent.SOURCE:
                asker.say(await self._answers.criteria(request))

    async def _locate(self, asker: Asker, point: Point) -> None:
        tables = await self._on_demand.ensure_tables()
        places = [Place.of(area) for area in await self._downloads.locate(point)]
        if not places:
            asker.say(Message(lines(clarifying.NOWHERE, None if tables else clarifying.NO_TABLES)))
            return
        request = Request(Intent.CELL, tuple(places), mesh=mesh_code(*point))
        if len(places) > 1:
            asker.say(Message(clarifying.NEAR_A_BORDER, buttons.rows(inquiry.choices(self._records, request, places))))
        else:
            await self._carry_out(asker, request)

    def _is_operator(self, asker: Asker) -> bool:
        if not asker.operator:
            asker.say(Message(operators_only(asker.user)))
        return asker.operator

    async def _admin_refusal(self, asker: Asker) -> str | None:
        return {True: None, False: chat_commands.ADMINS_ONLY, None: chat_commands.ADMINS_UNKNOWN}[
            await asker.is_admin()
        ]


def _prefaced(asker: Asker, preface: str) -> Asker:
    """An asker whose first message begins with the preface."""
    unsaid = [preface]

    def say(message: Message) -> None:
        asker.say(replace(message, text=paragraphs(unsaid.pop() if unsaid else None, message.text)))

    return replace(asker, say=say)

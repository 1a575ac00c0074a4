"""A strict Bot API. Whatever the real one would refuse is refused, and noted in `violations`."""

import asyncio
import contextlib
import email
import email.policy
import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count
from urllib.parse import parse_qsl, unquote

from bot.delivery.message import Attachment
from tests.fakes.http import Response, Server
from tests.shared import SHARED

TOKEN = "1234567890:synthetic-token-for-the-tests-only"
BOT = {"id": 1234567890, "is_bot": True, "first_name": "kijun", "username": "kijun_test_bot"}
ANONYMOUS = 1087968824
OPERATOR, ADMIN, MEMBER = 100, 200, 300
GROUP = -500

_SPEC = SHARED / "telegram/api.json"
_METHODS = json.loads(_SPEC.read_bytes())["methods"] if _SPEC.exists() else None
_LARGEST_FILE = 50_000_000
_ADMIN_RIGHTS = (
    *("can_be_edited", "is_anonymous", "can_manage_chat", "can_delete_messages", "can_manage_video_chats"),
    *("can_restrict_members", "can_promote_members", "can_change_info", "can_invite_users"),
    *("can_post_stories", "can_edit_stories", "can_delete_stories"),
)


@dataclass
class Sent:
    id: int
    chat: int
    at: float
    text: str
    thread: int | None = None
    loud: bool = True
    buttons: dict = field(default_factory=dict)
    photo: bytes | None = None
    edit: bool = False
    document: Attachment | None = None

    @property
    def headline(self):
        return self.text.partition("\n")[0]


def refusal(status, description, **parameters):
    body = {"ok": False, "error_code": status, "description": description}
    return Response(status, json.dumps(body | ({"parameters": parameters} if parameters else {})).encode())


class FakeTelegram(Server):
    def __init__(self, clock, latency=0):
        self.clock, self.latency = clock, latency
        self.privacy, self.bot, self.token = False, BOT, TOKEN
        self.call_faults = defaultdict(list)  # by method, what its next calls get
        self.sent, self.violations, self.alerts, self.menu = [], [], [], []
        self.faults = defaultdict(list)  # by chat, what its next sends get; None arrives but is never acknowledged
        self.gone, self.moved, self.deleted_topics, self.channels = set(), {}, set(), set()
        self.files, self.conflict, self.confirmed, self.allowed = {}, False, 0, None
        self._updates, self._ids, self._news = [], count(1), asyncio.Event()

    def to(self, chat):
        return [message for message in self.sent if message.chat == chat]

    def chat(self, chat):
        return {"id": chat, "type": "private" if chat > 0 else "channel" if chat in self.channels else "supergroup"}

    def post(self, kind, content):
        """Returns the update's id, or 0 if the bot did not ask for its kind."""
        if self.allowed and kind not in self.allowed:
            return 0
        self._updates.append({"update_id": next(self._ids), kind: content})
        self._news.set()
        return self._updates[-1]["update_id"]

    def write(self, chat, text=None, user=ADMIN, thread=None, reply_to=None, kind="message", **extra):
        date = int(self.clock.now().timestamp())
        message = {"message_id": next(self._ids), "date": date, "chat": self.chat(chat), "from": _user(user)} | extra
        message |= {"text": text} if text is not None else {}
        if user == ANONYMOUS or chat in self.channels:
            message.setdefault("sender_chat", self.chat(chat))
        if chat in self.channels:
            kind = "channel_post"
            del message["from"]
        message |= {"message_thread_id": thread, "is_topic_message": True} if thread else {}
        message |= {"reply_to_message": self._message(reply_to)} if reply_to else {}
        is_command = re.match(r"/[A-Za-z0-9_]+(@\w+)?(\s|$)", text or "", re.ASCII) or re.match(
            r"/\w+\u3000", text or ""
        )
        if self.privacy and chat < 0 and text and not (is_command or reply_to or chat in self.channels):
            return 0
        return self.post(kind, message)

    def press(self, sent, label, user=ADMIN):
        data = next(data for text, data in sent.buttons.items() if label in text)
        query = {"id": "q", "from": _user(user), "chat_instance": "c", "message": self._message(sent), "data": data}
        return self.post("callback_query", query)

    def change_membership(self, chat, old, new):
        states = {"old_chat_member": _member(BOT, old), "new_chat_member": _member(BOT, new)}
        return self.post("my_chat_member", {"chat": self.chat(chat), "from": _user(ADMIN), "date": 1, **states})

    async def handle(self, request):
        path = unquote(request.path)
        if path.startswith(f"/file/bot{self.token}/"):
            return Response(200, self.files[path.rpartition("/")[2]])
        if not path.startswith(f"/bot{self.token}/"):
            return refusal(401, "Unauthorized")
        method, fields = path.rpartition("/")[2], _fields(request)
        if _METHODS:
            known = {field["name"]: field["required"] for field in _METHODS[method].get("fields", ())}
            wrong = (set(fields) - set(known)) | {
                name for name, needed in known.items() if needed and name not in fields
            }
            self.violations += [f"{method}: {name}" for name in wrong]
        if self.call_faults[method]:
            return self.call_faults[method].pop(0)
        if method == "getUpdates":
            return await self._get_updates(fields)
        if method in ("sendMessage", "sendPhoto", "sendDocument", "editMessageText"):
            await asyncio.sleep(self.latency / 2)
            response = self._send(method, fields)
            await asyncio.sleep(self.latency / 2)
            return response
        return _ok(self._other(method, fields))

    def _other(self, method, fields):
        match method:
            case "getMe":
                return self.bot | {"can_read_all_group_messages": not self.privacy}
            case "getChatMember":
                user = int(fields["user_id"])
                return _member(_user(user), "administrator" if user == ADMIN else "member")
            case "getFile":
                return {"file_id": fields["file_id"], "file_unique_id": "u", "file_path": fields["file_id"]}
            case "setMyCommands":
                self.menu = [command["command"] for command in json.loads(fields["commands"])]
                self.violations += [name for name in self.menu if not re.fullmatch("[a-z0-9_]{1,32}", name)]
            case "answerCallbackQuery":
                self.alerts += [fields["text"]] if "text" in fields else []
                self.violations += ["a long alert"] if len(fields.get("text", "")) > 200 else []
            case _ if method != "deleteWebhook":
                self.violations.append(f"unexpected {method}")
        return True

    async def _get_updates(self, fields):
        if self.conflict:
            return refusal(409, "Conflict: terminated by other getUpdates request")
        self.allowed = json.loads(fields.get("allowed_updates", "null"))
        self.confirmed = max(self.confirmed, int(fields.get("offset", 0)) - 1)
        self._updates = [update for update in self._updates if update["update_id"] > self.confirmed]
        if not self._updates:
            self._news.clear()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._news.wait(), float(fields.get("timeout", 0)))
        return _ok(self._updates[:100])

    def _send(self, method, fields):
        chat, now = int(fields["chat_id"]), self.clock.seconds()
        thread = int(fields["message_thread_id"]) if "message_thread_id" in fields else None
        text = fields.get("text") or fields.get("caption", "")
        keyboard = json.loads(fields.get("reply_markup", "{}")).get("inline_keyboard", ())
        buttons = {button["text"]: button["callback_data"] for row in keyboard for button in row}
        fault = self.faults[chat].pop(0) if self.faults[chat] else False
        if fault:
            return fault
        if chat in self.moved:
            return refusal(
                400, "Bad Request: group chat was upgraded to a supergroup chat", migrate_to_chat_id=self.moved[chat]
            )
        if chat in self.gone:
            return refusal(403, "Forbidden: bot was kicked from the supergroup chat")
        if (chat, thread) in self.deleted_topics:
            return refusal(400, "Bad Request: message thread not found")
        document = fields.get("document")
        if method == "sendDocument" and not (isinstance(document, Attachment) and document.name and document.content):
            return self._violation("no file", refusal(400, "Bad Request: file must be non-empty"))
        if document and len(document.content) > _LARGEST_FILE:
            return self._violation("file too large", refusal(413, "Request Entity Too Large"))
        if not 0 < len(text.strip().encode("utf-16-le")) // 2 <= (1024 if "caption" in fields else 4096):
            return self._violation("message is empty or too long", refusal(400, "Bad Request: message is too long"))
        if any(not 0 < len(data.encode()) <= 64 for data in buttons.values()):
            return self._violation("button data", refusal(400, "Bad Request: BUTTON_DATA_INVALID"))
        if limit := self._limit_reached(chat, now):
            return self._violation(limit, refusal(429, "Too Many Requests: retry after 1", retry_after=1))
        loud, edit = fields.get("disable_notification") != "true", method == "editMessageText"
        photo = fields.get("photo")
        self.sent.append(Sent(next(self._ids), chat, now, text, thread, loud, buttons, photo, edit, document))
        return None if fault is None else _ok(self._message(self.sent[-1]))

    def _limit_reached(self, chat, now):
        own = [message.at for message in self.sent if message.chat == chat]
        if len(self.sent) >= 30 and now - self.sent[-30].at < 1:
            return "30 a second"
        if own and now - own[-1] < 1:
            return "1 a second to a chat"
        return "20 a minute to a group" if chat < 0 and len(own) >= 20 and now - own[-20] < 60 else None

    def _violation(self, what, response):
        self.violations.append(what)
        return response

    def _message(self, sent):
        topic = {"message_thread_id": sent.thread, "is_topic_message": True} if sent.thread else {}
        date = int(self.clock.now().timestamp() - (self.clock.seconds() - sent.at))
        return {
            "message_id": sent.id,
            "date": date,
            "chat": self.chat(sent.chat),
            "from": BOT,
            "text": sent.text,
            **topic,
        }


def _ok(result):
    return Response(200, json.dumps({"ok": True, "result": result}).encode())


def _user(user):
    return {"id": user, "is_bot": user == ANONYMOUS, "first_name": "user"}


def _member(user, status):
    extra = {"administrator": dict.fromkeys(_ADMIN_RIGHTS, False), "kicked": {"until_date": 0}}
    return {"user": user, "status": status, **extra.get(status, {})}


def _fields(request):
    content_type = request.headers.get("content-type", "")
    if content_type.startswith("application/json"):
        return {
            name: value if isinstance(value, str) else json.dumps(value)
            for name, value in json.loads(request.body).items()
        }
    if not content_type.startswith("multipart/"):
        return dict(parse_qsl(request.body.decode()))
    head = f"Content-Type: {content_type}\r\n\r\n".encode()
    parts = email.message_from_bytes(head + request.body, policy=email.policy.HTTP).get_payload()
    return dict(map(_field, parts))


def _field(part):
    name, value = part.get_param("name", header="content-disposition"), part.get_payload(decode=True)
    if name == "document" and part.get_filename():
        return name, Attachment(part.get_filename(), value)
    return name, value if name == "photo" else value.decode()

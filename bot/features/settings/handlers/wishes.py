"""A wish in words changes nothing: it gets the setting on a button, which only an admin can press."""

from collections.abc import Collection
from dataclasses import replace

from bot.chat.buttons import MAX_DATA_BYTES, rows
from bot.chat.feature import ChatContext
from bot.chat.incoming import Asker
from bot.chat.requests import answer_words
from bot.chats import Chat
from bot.delivery.message import Message
from bot.features.in_force.facts.asked import named_in
from bot.features.rules.handlers.controls import offers_instead
from bot.features.settings.handlers import menu, muting
from bot.features.settings.reading.wishes import Setting, Wish, wish_in
from bot.features.settings.wording import wishes
from bot.language.request import Intent, Request
from bot.watch.status import NewsKind
from bot.wording.phrases import lines
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

PREFIX = "set|wish|"
_MINIMUMS = {
    Setting.FROM_ADVISORY: Level.ADVISORY,
    Setting.FROM_WARNING: Level.WARNING,
    Setting.FROM_DANGER: Level.DANGER,
}
_KINDS = {
    Setting.OBSERVED_ON: (NewsKind.OBSERVED, True),
    Setting.OBSERVED_OFF: (NewsKind.OBSERVED, False),
    Setting.OUTLOOK_ON: (NewsKind.OUTLOOK, True),
    Setting.OUTLOOK_OFF: (NewsKind.OUTLOOK, False),
}
_HAZARDS = (Setting.HAZARDS_ON, Setting.HAZARDS_OFF, Setting.HAZARDS_ONLY)
_SETTINGS = menu.setting_button(wishes.SETTINGS, "main")


async def offer(context: ChatContext, asker: Asker, request: Request) -> None:
    wish = wish_in(request.text, named_in(request.wants), context.records.clock.now())
    if offers_instead(context, asker, request.text, wants_quiet=wish.setting in (Setting.MUTE, Setting.NIGHTS)):
        return
    if request.places and wish == Wish(Setting.MUTE):  # 根室の通知はいらない must not silence the other towns
        await answer_words(context, asker, Request(Intent.UNSUBSCRIBE, request.places), request.text)
        return
    message = _offer(context, asker.chat, wish)
    asker.say(replace(message, text=lines(message.text, wishes.FOR_ALL_TOWNS if request.places else None)))


async def press(context: ChatContext, asker: Asker, data: str, _message: int | None) -> None:
    name, _, named = data.partition("|")
    setting = Setting.__members__.get(name.upper(), Setting.UNKNOWN)
    hazards = [hazard for hazard in SHEET_HAZARDS if hazard in named.split(",")]
    chosen = context.chats.preferences(asker.chat)
    if setting in _MINIMUMS:
        menu.keep(context, asker, minimum=_MINIMUMS[setting])
    elif setting in _KINDS:
        kind, on = _KINDS[setting]
        menu.keep(context, asker, kinds_off=chosen.kinds_off - {kind} if on else chosen.kinds_off | {kind})
    elif setting in _HAZARDS and hazards:
        menu.keep(context, asker, hazards_off=_hazards_off(setting, hazards, chosen.hazards_off))
    else:
        asker.say(menu.main_page(context, asker.chat, None))
        return
    asker.say(Message(wishes.done(_change(Wish(setting, tuple(hazards))))))


def _offer(context: ChatContext, chat: Chat, wish: Wish) -> Message:
    chosen = context.chats.preferences(chat)
    if wish.setting in (Setting.MUTE, Setting.NIGHTS):
        if wish.quiet is None:
            choices = muting.how_long()
            return replace(choices, text=lines(wishes.NOT_YET_MUTED, choices.text))
        return Message(wishes.offer_quiet(wish.quiet), rows([muting.quiet_button(wish.quiet)]))
    if wish.setting is Setting.RESUME:
        now = context.records.clock.now()
        is_set = chosen.quiet_hours or chosen.muted(now)
        return Message(wishes.offer_to_resume(chosen, now), rows([muting.RESUME if is_set else _SETTINGS]))
    if wish.setting is Setting.SHOW:
        return menu.main_page(context, chat, None)
    if wish.setting is not Setting.UNKNOWN:
        change = _change(wish)
        button = menu.setting_button(change.label, "wish", wish.setting.name.lower(), ",".join(wish.hazards))
        if len(button.data) <= MAX_DATA_BYTES:
            return Message(wishes.offer(change), rows([button]))
    return Message(wishes.NOT_UNDERSTOOD, rows([_SETTINGS]))


def _change(wish: Wish) -> wishes.SettingWords:
    if wish.setting in _MINIMUMS:
        return wishes.minimum(_MINIMUMS[wish.setting])
    if wish.setting in _KINDS:
        kind, on = _KINDS[wish.setting]
        return wishes.kind(kind, on=on)
    if wish.setting is Setting.HAZARDS_ONLY:
        return wishes.only_hazards(wish.hazards)
    return wishes.hazards(wish.hazards, on=wish.setting is Setting.HAZARDS_ON)


def _hazards_off(setting: Setting, named: Collection[Hazard], off: frozenset[Hazard]) -> frozenset[Hazard]:
    if setting is Setting.HAZARDS_ONLY:
        return frozenset(SHEET_HAZARDS).difference(named)
    return off.difference(named) if setting is Setting.HAZARDS_ON else off.union(named)

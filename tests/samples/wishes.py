"""Scenes of wishes in words, mutes and quiet hours."""

from bot.chat.requests import carry_out
from bot.features.settings.wording import wishes
from bot.language.request import Intent, Request, Want
from criteria.hazards import Hazard
from tests.fakes.jma import WAKKANAI


async def wishes_in_words(stage):
    async def wish(text, *hazards):
        stage.transcript.append(f"> {text}")
        request = Request(Intent.WISH, wants=tuple(map(Want, hazards)), text=text)
        await carry_out(stage.app.chat_context, stage.asker, request)
        await stage.read()

    for text, hazards, label in (
        ("警報だけにして", (), "警報以上にする"),
        ("雷は要らない", (Hazard.THUNDER,), "雷の通知を止める"),
        ("雷も知らせて", (Hazard.THUNDER,), "雷を通知する"),
        ("波と風だけに絞って", (Hazard.WAVE, Hazard.WIND), "だけにする"),
        ("観測の通知いらない", (), "止める"),
        ("3時間止めて", (), "止める"),
        ("朝まで止めて", (), "止める"),
        ("夜中はいらない", (), "止める"),
        ("通知を再開して", (), "再開する"),
    ):
        await wish(text, *hazards)
        await stage.tap(label)
    for text in ("通知止めて", "通知を再開して", "土日は通知しないで"):
        await wish(text)
    stage.worded(wishes.FOR_ALL_TOWNS)


async def quiet_hours(stage):
    await stage.type("/subscribe 稚内", "/mute 22時〜6時", "/mute 明日の朝まで", "/subscriptions", "/unsubscribe all")


async def warnings_that_pass_during_a_mute(stage):
    await stage.type("/subscribe 稚内", "/mute 3h")
    for group, codes in (("VPWW58", ["05"]), ("VPWW59", ["07"]), ("VPWW58", []), ("VPWW59", ["16"])):
        await stage.issue(group, {WAKKANAI: codes})
    await stage.type("/mute off")

"""Scenes of help, subscriptions, settings and rights."""

from datetime import timedelta

from bot.channels.telegram import wording as telegram
from bot.chat.incoming import Heard
from bot.features.subscriptions import wording as subscription_wording
from bot.wording import clarifying
from bot.wording import conversation as conversation_wording
from bot.wording.sending import repeat
from tests.fakes.jma import SARUFUTSU

LATE = timedelta(hours=2)


async def a_new_chat(stage):
    stage.worded(*(telegram.joined("kijun_bot", hears_everything=hears) for hears in (True, False)))
    await stage.hear("in private", Heard("/start"), user=200)
    await stage.type("/subscriptions", "/subscribe", "/now", "/drill", "/tenki", "ありがとう", "/settings")
    await stage.tap("観測所を選ぶ")


async def a_chat_in_miyazaki(stage):
    await stage.type("新富町の通知を受けたい")
    await stage.tap("通知を始める")
    await stage.type("/subscribe 新富", "/help", "/subscriptions", "/drill", "ほげほげ", "/now ほげ町")
    await stage.type("/unsubscribe 湖西", "/unsubscribe", "/unsubscribe 新富")


async def settings_and_muting(stage):
    await stage.type("/subscribe 稚内", "/settings")
    for label in ("警報以上", "現象を選ぶ", "雷", "戻る", "観測所を選ぶ", "宗谷岬"):
        await stage.tap(label)
    await stage.type("/mute", "/mute 3h", "/subscriptions", "/mute off", "/unsubscribe all")


async def towns_without_a_sheet(stage):
    stage.jma.tables()
    stage.jma.office_page(SARUFUTSU, {"kijun_0151100.pdf": b"%PDF-1.4 cut"})
    await stage.type("/subscribe 猿払 旭市")
    await stage.type("/subscribe 府中市 ほげ町 ふが町 ぴよ町 もげ町")


async def a_subscription_with_an_exception(stage):
    stage.jma.tables()
    await stage.type("/subscribe 宗谷地方(稚内を除く)")


async def rights_and_late_messages(stage):
    async def no():
        return False

    async def unknown():
        return None

    await stage.hear("a member", Heard("/mute 1h"), is_admin=no)
    await stage.hear("Telegram does not answer", Heard("/mute 1h"), is_admin=unknown)
    await stage.hear("forwarded", Heard("/unsubscribe all", borrowed=True))
    for text in ("/unsubscribe 稚内", "/mute 1h", *["ありがとう"] * 4):
        await stage.hear("two hours late", Heard(text, age=LATE))
    stage.worded(conversation_wording.OLD_PRESS, conversation_wording.BORROWED_BUTTON, clarifying.STALE_BUTTON)


async def limits_and_mishaps(stage):
    stage.worded(telegram.TOO_MUCH, telegram.BROKE, repeat("(1行目)\n(2行目)"))
    stage.worded(subscription_wording.too_many_subscriptions(200), subscription_wording.cannot_subscribe("合成町"))

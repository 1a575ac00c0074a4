"""Scenes of wishes in words, mutes and quiet hours."""


async def wishes_in_words(stage):
    await stage.type("/subscribe 稚内")
    for text, label in (
        ("警報だけにして", "警報以上にする"),
        ("雷は要らない", "雷の通知を止める"),
        ("雷も知らせて", "雷を通知する"),
        ("波と風だけに絞って", "だけにする"),
        ("観測の通知いらない", "止める"),
        ("3時間止めて", "止める"),
        ("夜中はいらない", "止める"),
        ("通知を再開して", "再開する"),
    ):
        await stage.type(text)
        await stage.tap(label)
    await stage.type("通知止めて", "通知を再開して", "土日は通知しないで", "稚内は警報だけにして")


async def quiet_hours(stage):
    await stage.type("/subscribe 稚内", "/mute 22時〜6時", "/mute 明日の朝まで", "/subscriptions", "/unsubscribe all")

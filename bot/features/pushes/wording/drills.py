"""【訓練】"""

from datetime import datetime

from bot.wording.phrases import lines, stamp


def drill(title: str, now: datetime) -> str:
    return lines(
        " ".join(filter(None, ("【訓練】🟥", title, "暴風警報(訓練)"))),
        f"{stamp(now)} これは通知の訓練です。実際の警報ではありません。",
        "警報以上の通知は、このように音つきで届きます。",
    )

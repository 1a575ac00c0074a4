"""What `kijun drill` sends."""

from datetime import datetime


def drill(name: str, now: datetime) -> str:
    return "\n".join(
        [
            "【訓練】通知の配信テストです",
            f"{now.month}/{now.day} {now:%H:%M} 宛先: {name}",
            "これは訓練です。実際の気象情報ではありません。",
        ]
    )

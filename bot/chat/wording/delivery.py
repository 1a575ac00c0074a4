"""Why a message did not arrive, and what operators are told of it. Nothing that a server said is quoted."""

from collections.abc import Sequence

from bot.chat.wording.terms import lines, paragraphs
from bot.delivery.troubles import Tidings, Trouble

TOKEN_REJECTED = "Telegramがトークンを受け付けません"
TOO_FAST = "Telegramが送信を制限しています(429)"
REFUSED = "Telegramに送信を断られました"
# By the words in Telegram's description.
GONE = {
    "kicked": "ボットがチャットから外されています",
    "not a member": "ボットがチャットから外されています",
    "blocked": "ボットがブロックされています",
    "deactivated": "アカウントが削除されています",
    "deleted": "チャットが削除されています",
}
CLOSED_TOPICS = {
    "thread not found": "トピックが見つかりません",
    "topic_deleted": "トピックが削除されています",
    "topic_closed": "トピックが閉じられています",
}
REFUSALS = {
    "chat not found": "チャットが見つかりません(chat not found)。ボットが参加しているか確認してください",
    "rights": "投稿する権限がありません(not enough rights)。ボットの権限を確認してください",
    "chat_write_forbidden": "投稿する権限がありません。ボットの権限を確認してください",
    "initiate conversation": "相手がボットに /start を送っていません",
}

_MOST_LISTED = 20


def foreign_reply(status: int) -> str:
    return f"Telegram以外からの応答です({status})。プロキシやゲートウェイを確認してください"


def server_fault(status: int) -> str:
    return f"Telegramが要求を処理できませんでした({status})"


def repeat(text: str) -> str:
    first, newline, rest = text.partition("\n")
    return f"{first}(再送){newline}{rest}"


def tidings(it: Tidings) -> str:
    return paragraphs(
        _chats("⚠️ 通知を届けられていないチャットがあります", it.failing, "届くまで送り直します。"),
        _chats(
            "⚠️ 通知先からいなくなったチャットがあります",
            it.given_up,
            "ふだんの通知は止めますが、気象庁の発表があるたびに送ってみます。購読と設定は1年間残します。",
        ),
        _chats("✅ 通知がまた届くようになりました", it.recovered, ""),
    )


def other_bot(before: str, now: str) -> str:
    return lines(
        f"⚠️ トークンが別のボットのものに変わりました(@{before} → @{now})",
        f"購読と設定はそのままです。ボットを替えたのであれば、各グループに @{now} を追加してください。",
        "間違いであれば、TELEGRAM_BOT_TOKEN を戻して再起動してください。届かなかった警報はそのとき届きます。",
    )


def _chats(heading: str, troubles: Sequence[Trouble], advice: str) -> str | None:
    if not troubles:
        return None
    named = [f"・チャット {each.chat}" + (f": {each.reason}" if each.reason else "") for each in troubles]
    more = f"ほか{len(named) - _MOST_LISTED}件" if len(named) > _MOST_LISTED else None
    return lines(heading, *named[:_MOST_LISTED], more, advice)

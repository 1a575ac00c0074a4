"""What is said only on Telegram: why a message did not arrive, and how to begin. No server's words are quoted."""

from bot.wording.phrases import lines

TOKEN_REJECTED = "Telegramがトークンを受け付けません"
CONFLICT = "同じトークンを別のプログラムが使っています(409)"
TOO_FAST = "Telegramが送信を制限しています(429)"
REFUSED = "Telegramに送信を断られました"
TOO_MUCH = (
    "メッセージが多いため、一部にはお答えできません。1分ほど待ってから送り直してください。警報などの通知は届きます。"
)
BROKE = "ボットの不具合で、お答えできませんでした。続くようなら、ボットの運用者に知らせてください。"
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


def foreign_reply(status: int) -> str:
    return f"Telegram以外からの応答です({status})。プロキシやゲートウェイを確認してください"


def server_fault(status: int) -> str:
    return f"Telegramが要求を処理できませんでした({status})"


def joined(username: str, *, hears_everything: bool) -> str:
    if hears_everything:
        how = "「○○市の強風注意報の基準は?」のように、そのまま書けばお答えします。ふだんの会話には反応しません。"
    else:
        how = lines(
            "プライバシーモードのため、ふつうの発言はこちらに届きません。コマンドか、このメッセージへの返信で聞いてください。",
            f"どのコマンドも、直後に @{username} を付けると確実に届きます。",
            f"例: /kijun@{username} ○○市の強風注意報の基準は?",
        )
    return lines(
        "気象警報・注意報の基準を答え、変化をお知らせするkijunです。",
        how,
        f"通知を始めるには(管理者): /subscribe@{username} ○○市",
        f"使い方: /help@{username}",
    )

"""Why a message did not arrive. Nothing that a server said is quoted."""

TOKEN_REJECTED = "Telegramがトークンを受け付けません"
CONFLICT = "同じトークンを別のプログラムが使っています(409)"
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


def foreign_reply(status: int) -> str:
    return f"Telegram以外からの応答です({status})。プロキシやゲートウェイを確認してください"


def server_fault(status: int) -> str:
    return f"Telegramが要求を処理できませんでした({status})"


def not_saved(path: str, cause: str) -> str:
    return f"⚠️ ファイルを保存できませんでした: {path}({cause})"


def picture_unsent(caption: str) -> str:
    return f"⚠️ 画像を送れませんでした\nボットに画像を送る権限があるか確認してください。\n\n{caption}"


def repeat(text: str) -> str:
    first, newline, rest = text.partition("\n")
    return f"{first}(再送){newline}{rest}"

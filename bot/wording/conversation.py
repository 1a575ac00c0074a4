"""What the bot says of itself: who may do what, and what came too late."""

from datetime import datetime

from bot.wording.phrases import stamp

ADMINS_ONLY = "この操作ができるのは、このチャットの管理者だけです。"
ADMINS_UNKNOWN = "管理者かどうかをTelegramに確認できませんでした。もう一度お試しください。"
OLD_QUESTIONS = "ほかにも、届くのが遅れた質問があります。必要なら、もう一度送ってください。"
OLD_UPLOAD = "ファイルは、届くまでに時間がたったため取り込んでいません。必要なら、もう一度送ってください。"
OLD_PRESS = "ボタンの操作は、届くまでに時間がたったため実行していません。必要なら、もう一度押してください。"
BORROWED_BUTTON = "転送されたメッセージのボタンでは変更できません。このチャットでコマンドを送ってください。"
UNKNOWN_COMMAND = "そのコマンドはありません。使い方は /help で確認できます。"
TERMINAL = "TELEGRAM_BOT_TOKEN がないため、この端末をチャットとして使います。ボタンは番号で押せます。\n例: 稚内の強風注意報の基準は?  使い方: /help  終了: Ctrl-D"
TERMINAL_WITH_DESTINATIONS = "宛先ファイルの宛先に通知を送ります。この端末はチャットとしても使えます。\n状態: /status  読み直し: /reload  使い方: /help  終了: Ctrl-C"


def old_command(name: str) -> str:
    return f"届くまでに時間がたったため、/{name} は実行していません。必要なら、もう一度送ってください。"


def borrowed_command(name: str) -> str:
    return f"転送や引用、コード書式の /{name} は実行しません。実行するには、直接入力して送ってください。"


def late_reply(written: datetime | None) -> str:
    return f"({stamp(written)}のメッセージへの返信です。遅くなりました)" if written else "(返信が遅くなりました)"


def operators_only(user: int | None) -> str:
    who = (
        f"あなたのユーザーIDは {user} です(運用者は KIJUN_ADMIN_IDS で設定します)。"
        if user
        else "匿名やチャンネルの投稿では、運用者かどうかを確認できません。"
    )
    return f"この操作ができるのは、ボットの運用者だけです。\n{who}"

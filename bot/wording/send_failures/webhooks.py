"""Why a webhook did not take a message. Neither its address nor anything that it said is quoted."""

TOO_FAST = "宛先が送信の回数を制限しています(429)"
BAD_ADDRESS = "URLの形式が正しくありません"


def server_fault(status: int) -> str:
    return f"宛先が要求を処理できませんでした({status})"


def foreign_reply(status: int) -> str:
    return f"宛先のものと確認できない応答です({status})。URLと kind、プロキシを確認してください"


def redirected(status: int) -> str:
    return f"別のURLへの転送を求められました({status})。転送先には送りません。URLとプロキシを確認してください"


def dead_address(status: int) -> str:
    return f"URLが無効か、削除されています({status})。WebhookのURLを作り直してください"


def bad_body(status: int) -> str:
    return f"メッセージの形式か長さを理由に断られました({status})"


def refused(status: int) -> str:
    return f"送信を断られました({status})。URLと kind を確認してください"

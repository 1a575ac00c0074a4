"""Why a webhook did not take a message. Neither its address nor anything that it said is quoted."""

TOO_FAST = "宛先が送信の回数を制限しています(429)"
BAD_ADDRESS = "URLの形式が正しくありません"


def server_fault(status: int) -> str:
    return f"宛先が要求を処理できませんでした({status})"


def foreign_reply(status: int) -> str:
    return f"宛先のものと確認できない応答です({status})。URLと kind、プロキシを確認してください"


def broken_off(status: int) -> str:
    return f"宛先の応答が途中で切れました({status})"


def no_result(status: int) -> str:
    return f"宛先での処理の結果が返ってきませんでした({status})"


def said_to_fail(status: int) -> str:
    return f"宛先から、失敗したという応答がありました({status})。宛先側の設定と記録を確認してください"


def flow_off(status: int) -> str:
    return (
        f"Teamsのワークフロー(フロー)がオフになっています({status})。「ワークフロー」アプリでオンに戻してください。"
        "長く使われないフローは、自動でオフになることがあります"
    )


def workflow_unpublished(status: int) -> str:
    return (
        f"Slackのワークフローが公開されていないか、止められています({status})。ワークフロービルダーで公開してください"
    )


def workflow_variables(status: int) -> str:
    return f"Slackのワークフローの変数が合いません({status})。変数は、テキスト型の text ひとつだけにしてください"


def redirected(status: int) -> str:
    return f"別のURLへの転送を求められました({status})。転送先には送りません。URLとプロキシを確認してください"


def dead_address(status: int) -> str:
    return f"URLが無効か、削除されています({status})。WebhookのURLを作り直してください"


def bad_body(status: int) -> str:
    return f"メッセージの形式か長さを理由に断られました({status})"


def refused(status: int) -> str:
    return f"送信を断られました({status})。URLと kind を確認してください"

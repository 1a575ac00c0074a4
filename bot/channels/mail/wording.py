"""Why a mail did not arrive. Of a server's reply only the code is quoted, and a recipient is known by its place."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.wording.phrases import stamp

NO_TLS = "メールサーバーが暗号化(STARTTLS)に対応していないため、ログインできません"
NO_LOGIN_METHOD = "メールサーバーがパスワードでのログインを受け付けていません"
NO_OAUTH = "メールサーバーがOAuthでのログイン(XOAUTH2)に対応していません"
APP_PASSWORD = (
    "メールサーバーが通常のパスワードを受け付けません。アプリパスワードを発行して KIJUN_SMTP_URL に設定してください"
)
NOT_SMTP = "メールサーバーの応答を読み取れません"
EARLIER_MAIL_WAITS = "前のメールがまだ届いていません"

SECRET_EXPIRED = "OAuthのクライアントシークレットが有効期限切れです。新しく発行して KIJUN_SMTP_CLIENT_SECRET に設定し、ボットを再起動してください"
SECRET_WRONG = "OAuthのクライアントシークレットが違います。KIJUN_SMTP_CLIENT_SECRET には、シークレットのIDではなく「値」を設定してください"
CLIENT_UNKNOWN = (
    "OAuthのアプリが見つかりません。KIJUN_SMTP_CLIENT_ID と、KIJUN_SMTP_TOKEN_URL のテナントIDを確認してください"
)
CLIENT_REFUSED = "OAuthの認証に通りません。KIJUN_SMTP_CLIENT_ID と KIJUN_SMTP_CLIENT_SECRET、シークレットの有効期限を確認してください"
TENANT_UNKNOWN = "OAuthのテナントが見つかりません。KIJUN_SMTP_TOKEN_URL を確認してください"
SCOPE_WRONG = "OAuthのスコープが違います。KIJUN_SMTP_SCOPE を確認してください"

_MOST_PLACES = 20


def login_refused(code: int) -> str:
    return f"メールサーバーにログインできません({code})。ユーザー名とパスワードを確認してください"


def takes_no_password(code: int) -> str:
    return f"このメールサーバーはパスワードでのログインを受け付けません({code})。OAuth(KIJUN_SMTP_TOKEN_URL など)を設定してください"


def token_refused(code: int) -> str:
    return f"メールサーバーにOAuthでログインできません({code})。アプリの送信権限と、メールボックスでSMTP認証が有効かを確認してください"


def no_token(cause: str) -> str:
    return f"OAuthのトークンを取得できません。{cause}"


def token_server_busy(status: int) -> str:
    return no_token(f"認証サーバーが一時的に受け付けません({status})")


def token_denied(status: int) -> str:
    return no_token(f"認証サーバーに断られました({status})")


def not_a_token(status: int) -> str:
    return no_token(f"応答を読み取れません({status})。KIJUN_SMTP_TOKEN_URL を確認してください")


def too_fast(code: int) -> str:
    return f"メールサーバーが送信の頻度を制限しています({code})"


def daily_limit(code: int) -> str:
    return f"メールアカウントの1日の送信上限に達しています({code})"


def login_needed(code: int) -> str:
    return f"メールサーバーがログインか暗号化を求めています({code})"


def sender_refused(code: int) -> str:
    return f"メールサーバーに差出人(KIJUN_MAIL_FROM)を断られました({code})"


def refused(code: int) -> str:
    return f"メールサーバーに送信を断られました({code})"


def deferred(code: int) -> str:
    return f"メールサーバーが一時的に受け付けません({code})"


def recipient_refused(code: int) -> str:
    return f"メールサーバーに断られました({code})"


def not_reached(places: Sequence[int], reason: str) -> str:
    return f"{_addresses(places)}に送れませんでした。{reason}"


def unconfirmed(places: Sequence[int], reason: str) -> str:
    return f"{_addresses(places)}に届いたか確認できません。{reason}"


def repeated_enough(places: Sequence[int]) -> str:
    return unconfirmed(places, "再送してもメールサーバーの応答がないため、このメールの再送をやめました")


def still_trying(places: Sequence[int], reason: str) -> str:
    return f"{_addresses(places)}に送り直しています。{reason}"


def given_up(places: Sequence[int], after: timedelta) -> str:
    return f"{_addresses(places)}に{after // timedelta(hours=1)}時間送れなかったメールは、送るのをやめました"


def late(text: str, written: datetime) -> str:
    """Marks a mail as late on its second line, so that the first stays the subject."""
    headline, newline, rest = text.partition("\n")
    return f"{headline}\n※{stamp(written)} の通知を遅れてお届けしています。{newline}{rest}"


def _addresses(places: Sequence[int]) -> str:
    """Names recipients by their places in the entry's `to`, which count from 1."""
    listed = "、".join(map(str, places[:_MOST_PLACES]))
    more = f"ほか{len(places) - _MOST_PLACES}件" if len(places) > _MOST_PLACES else ""
    return f"to の{listed}番目{more}のアドレス"

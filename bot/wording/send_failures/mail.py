"""Why a mail did not arrive. Of a server's reply only the code is quoted, and a recipient is known by its place."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from criteria.history import HOUR, JST

NO_TLS = "メールサーバーが暗号化(STARTTLS)に対応していないため、パスワードを送れません"
NO_LOGIN_METHOD = "メールサーバーがパスワードでのログインを受け付けていません"
NOT_SMTP = "メールサーバーの応答を読み取れません"
EARLIER_MAIL_WAITS = "前のメールがまだ届いていません"

_MOST_PLACES = 20


def login_refused(code: int) -> str:
    return f"メールサーバーにログインできません({code})。ユーザー名とパスワードを確認してください"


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


def still_trying(places: Sequence[int], reason: str) -> str:
    return f"{_addresses(places)}に送り直しています。{reason}"


def given_up(places: Sequence[int], after: timedelta) -> str:
    return f"{_addresses(places)}に{after // HOUR}時間送れなかったメールは、送るのをやめました"


def late(text: str, written: datetime) -> str:
    """The first line stays the subject."""
    headline, newline, rest = text.partition("\n")
    at = written.astimezone(JST)
    return f"{headline}\n※{at.month}/{at.day} {at:%H:%M} の通知を遅れてお届けしています。{newline}{rest}"


def _addresses(places: Sequence[int]) -> str:
    """Places count from 1, in the entry's `to`."""
    listed = "、".join(map(str, places[:_MOST_PLACES]))
    more = f"ほか{len(places) - _MOST_PLACES}件" if len(places) > _MOST_PLACES else ""
    return f"to の{listed}番目{more}のアドレス"

"""Pausing a rule, resuming it, and starting its total again."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from bot.features.rules.wording.evidence import name_text, quoted_names
from bot.language.times.weekdays import WEEK
from bot.own_rules.pausing import Pause
from bot.wording.phrases import hour_text, lines, stamp
from criteria.history import DAY, JST, day_of

PAUSE_ALL = "すべて休止"
RESUME_ALL = "すべて再開"
IMPOSSIBLE_PAUSE = "その期間では休止できません。休止できるのは、いまから1年先までです。"
PAUSE_IS_OVER = "このボタンの休止期間は過ぎています。何も変更していません。一覧: /rules"
BY_DETAILS = "休止や削除は、それぞれの「詳しく」からできます。"
NO_ADMIN_TO_RESTART = (
    "「リセットから」の積算は、リセットを押せるチャットでだけ使えます。「21時から」などにしてください。"
)

_NOT_YET = "まだ変更していません。管理者が下のボタンを押すと、"
_YEAR_GOES_UNSAID = timedelta(days=180)


def until_text(ends: datetime, now: datetime) -> str:
    """Words the end of a pause. One at midnight goes by its last day: 1/7(木)まで."""
    of_day = ends.astimezone(JST).time()
    return f"{_day(ends - DAY, now)}まで" if of_day == time() else f"{_moment(ends, now)}まで"


def period_text(pause: Pause, now: datetime) -> str:
    begins = (
        "いま" if pause.begins is None or pause.has_begun(now) else _moment(pause.begins, now).removesuffix(" 0:00")
    )
    until = until_text(pause.ends, now)
    return f"{begins}だけ" if until == f"{begins}まで" else f"{begins}から{until}"


def pause_button_label(pause: Pause, now: datetime) -> str:
    return f"{period_text(pause, now)}休止"


def pause_label(name: str) -> str:
    return f"休止: {name_text(name)}"


def resume_label(name: str) -> str:
    return f"再開: {name_text(name)}"


def cancel_label(name: str) -> str:
    return f"休止の取消: {name_text(name)}"


def restart_label(name: str) -> str:
    return f"積算をリセット: {name_text(name)}"


def offer_pause(names: Sequence[str], pause: Pause, now: datetime) -> str:
    return lines(
        f"{_NOT_YET}{_which(names)}を{period_text(pause, now)}休止します。",
        f"{_moment(pause.ends, now)}に自動で再開します。気象庁の警報などの通知は止まりません。",
    )


def offer_pauses(names: Sequence[str]) -> str:
    return lines(
        f"{_NOT_YET}{_which(names)}を休止します。",
        f"ほかの期間は「{name_text(names[0]) if len(names) == 1 else '独自基準'}を1月7日まで止めて」のように送ってください(1年先まで)。",
    )


def offer_deletion(names: Sequence[str]) -> str:
    return f"{_NOT_YET}{_which(names)}を削除します。しばらく止めるだけなら「休止」です。"


def offer_resumption(names: Sequence[str]) -> str:
    return f"{_NOT_YET}{_which(names)}の休止をやめます。"


def offer_restart(names: Sequence[str]) -> str:
    return f"{_NOT_YET}{_which(names)}の積算を、押した時刻から数え直します。"


def takes_the_place_of(name: str, pause: Pause, now: datetime) -> str:
    return f"⚠️ {quoted_names([name])}のいまの休止({period_text(pause, now).removeprefix('いまから')})は置き換えます。"


def paused(names: Sequence[str], pause: Pause, resting: Sequence[str], now: datetime) -> str:
    return lines(
        f"独自基準{quoted_names(names)}を、{period_text(pause, now)}休止します。",
        f"その間は判定も通知もしません。{_moment(pause.ends, now)}に自動で再開し、お知らせします。",
        f"これを使う{quoted_names(resting)}は、判定を続けます。" if resting else None,
    )


def resumed(name: str, *, had_begun: bool) -> str:
    return f"独自基準{quoted_names([name])}{'を再開しました' if had_begun else 'の休止の予定を取り消しました'}。"


def not_paused(names: Sequence[str]) -> str:
    return f"{quoted_names(names)}は休止していません。"


def restarted(name: str, since: datetime, before: datetime | None, now: datetime) -> str:
    until_now = f"(これまでは{stamp(before, now)}から)" if before and before != since else ""
    return f"独自基準{quoted_names([name])}の積算を、{stamp(since, now)}から数えます{until_now}。"


def has_no_total(names: Sequence[str]) -> str:
    return lines(
        f"{quoted_names(names)}には、リセットできる積算がありません。",
        "条件を「前回のリセットからの降雪が10cm以上」のように書くと使えます。",
    )


def _which(names: Sequence[str]) -> str:
    return f"独自基準{quoted_names(names)}" if len(names) == 1 else "選んだ独自基準"


def _day(moment: datetime, now: datetime) -> str:
    day = day_of(moment)
    year = f"{day.year}/" if moment - now > _YEAR_GOES_UNSAID else ""
    return f"{year}{day.month}/{day.day}({WEEK[day.weekday()]})"


def _moment(moment: datetime, now: datetime) -> str:
    return f"{_day(moment, now)} {hour_text(moment.astimezone(JST).time())}"

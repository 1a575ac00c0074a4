"""Which setting a wish in words asks for: 通知止めて, 警報だけにして, 雷は要らない."""

from collections.abc import Sequence
from datetime import datetime, time
from enum import Enum, auto
from typing import NamedTuple

from bot.language.lazy_regex import regex
from bot.language.mute_times import Hours, Quiet, quiet_in
from bot.language.request import Want
from criteria.hazards import SHEET_HAZARDS, Hazard

NIGHT = Hours(time(22), time(6))


class Setting(Enum):
    SHOW = auto()
    UNKNOWN = auto()
    MUTE = auto()
    NIGHTS = auto()
    RESUME = auto()
    FROM_ADVISORY = auto()
    FROM_WARNING = auto()
    FROM_DANGER = auto()
    HAZARDS_ON = auto()
    HAZARDS_OFF = auto()
    HAZARDS_ONLY = auto()
    OBSERVED_ON = auto()
    OBSERVED_OFF = auto()
    OUTLOOK_ON = auto()
    OUTLOOK_OFF = auto()


class Wish(NamedTuple):
    setting: Setting
    hazards: tuple[Hazard, ...] = ()
    quiet: Quiet | None = None


_LESS = (
    "[要い]ら[なんね]|不要|[止とや]め|停止|休止|オフ|おふ|off|切って|消して|外して|はずして|対象外|除[外い]|省いて|なし|無し"
    "|ないで|[さしら]ない|しくない|なくて|んで[えい]|くんな|黙|だまっ|静か|しずか|うるさ|ミュート|みゅーと"
    "|ストップ|控え|無効|切れる|んといて|消音|おやすみ"
)
_MORE = "[ほ欲]しい|知らせ|教えて|通知[しすも]|送って|オン|おん|on|含め|戻して|追加|入れて|受け取|再開|鳴らして"
_JUST = "(?<!いた)だけ|のみ"
_ONLY = f"{_JUST}|以上|絞|以外.*(?:{_LESS})"
_NIGHT = "夜|晩|寝|おやすみ"
_LEVEL = "注意報|ちゅういほう|警報|けいほう"
_HAZARD, _TIME = "<hazard>", "<time>"  # put before a wish that names one

# The first row whose patterns are all found decides.
_TABLE = (
    (Setting.RESUME, "(?:ミュート|停止)[をは]?(?:解除|やめ|終)|止めて[いあ]?た.*(?:また|再開|戻)"),
    # What no setting does: days of the week, lifts alone, one level or hazard at certain hours, or a double negative.
    (Setting.UNKNOWN, "土日|平日|休日|週末|曜|来[週月]|解除|継続|初期|切り替え|まとめ|時間帯を|どの町"),
    (Setting.UNKNOWN, "(?:[止とや]め|切ら|外さ|消さ|(?:停止|ミュート|オフに)し)ないで|今[夜晩日].*から"),
    (Setting.UNKNOWN, f"{_NIGHT}|日中|昼|{_TIME}", f"{_LEVEL}|{_HAZARD}|観測|見通し"),
    (Setting.UNKNOWN, f"(?:{_LESS})(?:いけど|けど|が、|て、).*(?:は|も)(?:{_MORE})", _HAZARD),
    (Setting.UNKNOWN, f"以外(?!.*(?:{_LESS}))"),
    (Setting.UNKNOWN, "観測|見通し", f"{_HAZARD}|{_ONLY}"),
    (Setting.HAZARDS_ONLY, _HAZARD, f"(?:{_JUST})(?!.*(?:{_LESS}))|だけ残|絞|以外.*(?:{_LESS})"),
    (Setting.HAZARDS_OFF, _HAZARD, _LESS),
    (Setting.HAZARDS_ON, _HAZARD, _MORE),
    (Setting.OBSERVED_OFF, "観測(?!所)|アメダス", _LESS),
    (Setting.OBSERVED_ON, "観測(?!所)|アメダス", _MORE),
    (Setting.OUTLOOK_OFF, "見通し", _LESS),
    (Setting.OUTLOOK_ON, "見通し", _MORE),
    (Setting.FROM_DANGER, f"(?:特別警報|危険警報|レベル4)(?:{_ONLY})"),
    (Setting.FROM_ADVISORY, "注意報(?:以上|から)"),
    (Setting.FROM_WARNING, f"(?:警報|けいほう)(?:{_ONLY})|(?:注意報|ちゅういほう).*(?:{_LESS})"),
    (Setting.FROM_ADVISORY, "注意報", _MORE),
    (Setting.UNKNOWN, f"{_LEVEL}|{_HAZARD}|観測|日中|昼間|[来こ]ない|鳴らない|届かない"),
    (Setting.MUTE, _TIME, _LESS),
    (Setting.MUTE, "今[夜晩]", _LESS),
    (Setting.NIGHTS, _NIGHT, _LESS),
    (Setting.MUTE, _LESS),
    (Setting.RESUME, "再開|さいかい|オン|おん|on|また(?:送|知らせ|通知)"),
    (Setting.RESUME, _NIGHT, _MORE),
    (Setting.SHOW, "設定|種類"),
)
_ROWS = [(setting, [regex(pattern) for pattern in patterns]) for setting, *patterns in _TABLE]


def wish_in(text: str, wants: Sequence[Want], written: datetime) -> Wish:
    named = {kin for want in wants for kin in want.hazard.kin}
    hazards = tuple(hazard for hazard in SHEET_HAZARDS if hazard in named)
    quiet = quiet_in(text, written)
    marked = (_HAZARD if hazards else "") + (_TIME if quiet else "") + text.lower().replace(" ", "")
    for setting, patterns in _ROWS:
        if all(pattern.search(marked) for pattern in patterns):
            return Wish(setting, hazards, NIGHT if setting is Setting.NIGHTS else quiet)
    return Wish(Setting.UNKNOWN)

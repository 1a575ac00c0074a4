"""What the reader of rules is given, and what it answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from bot.own_rules.meaning import Gauge, OwnRule, Where
from bot.places.names import Meaning
from bot.places.region_names import RegionNames
from criteria.quantities import Quantity


@dataclass(frozen=True)
class Vocabulary:
    """The names that a chat's rule may use."""

    names: Mapping[str, Meaning]
    regions: RegionNames
    places: tuple[Where, ...]  # the chat's own
    gauges_of: Callable[[Where, Quantity], Sequence[Gauge]]  # those of a town or a region that measure it
    station: Callable[
        [str, Where, Quantity], Gauge | None
    ]  # by JMA's name and its town; None if it does not measure it
    towns_in: Callable[[Where], Sequence[Where]]
    rules: Mapping[str, OwnRule] = field(default_factory=dict)  # the chat's, by name
    knows_river: Callable[[str, Sequence[Where]], bool] = lambda _name, _places: False  # by a forecast for them


class Assumed(Enum):
    """What the rule, said back, does not show. The comments say what an assumption's `words` and `taken` hold."""

    NO_GAUGE = auto()  # words: a town of the chat where nothing measures it, which is left out
    LEFT_OUT = auto()  # words: hazards that are left out of 警報; so are their 特別警報
    RENAMED = auto()  # words: 氾濫注意情報 or the like, of a river; taken: its name since May 2026
    NEAREST = auto()  # words: 降雨中 or 24時間以内; taken: the nearest thing that can be judged
    UNSEEN_RIVER = auto()  # words: a river for which no forecast is on record in these places
    UNSEEN_ZONE = auto()  # words: a zone with a local name, which cannot be checked
    ROUGHLY = auto()  # words: おおむね; the figure is taken exactly
    DAILY_START = auto()  # words: 日雨量 or 前日21時から; taken: when its total starts again each day
    MANUAL_START = auto()  # words: 前回の除雪から; an admin must start the total again
    MEAN_WIND = auto()  # 風速 is the ten-minute mean
    SNOW_DEPTH = auto()  # 積雪 is a station's depth, not new snow on a road
    RESET = auto()  # none was stated, so the test has the default `Reset`
    DAYS_END_YESTERDAY = auto()  # 前3日 and 前30日 leave out today
    WINDOW_HOLDS = auto()  # once met within the window, it stays met until that closes
    LIFTING = auto()  # all of its warnings are gone from all of its places; a fall to a lower level counts
    ORDER = auto()  # taken: the gravest outcome of a ladder whose rungs can be met apart
    SCHOOL_DAYS = auto()  # words: 登校日 or the like; it is 平日, and the school's own holidays are not known
    ASIDE = auto()  # words: a reason or a remark, which is no part of the rule
    SHORTENED = auto()  # an outcome was too long to keep whole


class AssumedReading(NamedTuple):
    what: Assumed
    words: str = ""
    taken: str = ""


class Understood(NamedTuple):
    rules: tuple[OwnRule, ...]  # several where the steps are independent, to be set together
    assumptions: tuple[AssumedReading, ...] = ()


class Ambiguity(Enum):
    SUCCESSOR = auto()  # a name from before May 2026
    PLACE = auto()  # a name that several places share
    JOINT = auto()  # AとB: both, or either
    GROUPING = auto()  # AかBかつC
    NEGATION = auto()  # AかBが出ていない: neither, or not both
    ABSENCE = auto()  # 解除され、かつ…: it can be judged only as not in force
    EXTENT = auto()  # 県全域に: in every town, or in any
    TOTAL = auto()  # 21時から3時までの降雪: checked at the end, or all the while
    MEASURE = auto()  # 雨量50ミリ: over what time
    COMPARISON = auto()  # 気温0度: 以上 or 以下
    ROUNDING = auto()  # 20ノット, which is no whole tenth of a metre a second
    HOUR = auto()  # 3時: morning or afternoon
    ACTION = auto()  # 凍った道路に散布: only what people do, with no condition in it
    REMARK = auto()  # なお、運転再開の際は…: only a remark, with no condition in it
    SETTING = auto()  # 土日は試合があるので: only on those days, or on any
    DAYS = auto()  # 月曜、12/29〜1/3を除く: only on Mondays, or never on them


class Option(NamedTuple):
    label: str  # what takes the place of the words
    text: str  # the whole rule, rewritten, to be read again


class Choice(NamedTuple):
    asked: Ambiguity
    words: str
    options: tuple[Option, ...]  # the likeliest first; a successor may be the only one


class Lack(Enum):
    HOUR = auto()  # of 登校 or the like: add 「登校は8時」, or write the hour in its place
    PLACE = auto()  # none is named, and the chat has none
    KNOWN_PLACE = auto()  # no town, region or AMeDAS station has this name
    GAUGE = auto()  # words: a place where no station measures it
    FIGURE = auto()  # words: a measure with no figure, or with one that is not exact
    MEASURE = auto()  # words: a figure of nothing
    LEVEL = auto()  # words: a hazard with neither 注意報 nor 警報
    RULE = auto()  # words: the name of a rule that the chat does not have
    DATES = auto()  # words: 夏休み or the like
    CONDITION = auto()


class Lacking(NamedTuple):
    what: Lack
    words: str = ""


class Why(Enum):
    FORECAST = auto()
    DECISION = auto()  # a person's
    RIVER = auto()
    KIKIKURU = auto()
    EVACUATION = auto()
    CALENDAR = auto()  # 考査期間, 祝日
    GUST = auto()
    DURATION = auto()  # 3日続いたら, or of what cannot last
    COUNT = auto()  # 過半数, or of things that cannot be counted apart
    NEGATION = auto()  # any but 波浪を除く and 出ていなければ
    ABSENCE = auto()  # 6時から8時まで出ていなければ: a window is met by any one moment
    LIFTING = auto()  # 解除 beside another condition, of only one of several, or of what is no warning
    LIFTING_TIME = auto()  # 10時以降に解除, 7時から11時に解除
    HISTORY = auto()  # 特別警報から切り替わった
    OTHER_DATA = auto()  # 台風, 震度, 火災気象通報, 波の高さ
    SPAN = auto()  # a total over a time that is not kept: 48時間雨量
    NO_SUCH_WARNING = auto()  # 雷警報
    IMPOSSIBLE = auto()  # 25時, 湿度120%, 風速10cm
    MIXED_TIMES = auto()  # times or days that hold for only a part of it, or a time beside a window
    TIMED_RULE = auto()  # words: the name of a rule that has times or a window
    HIDDEN_CONDITION = auto()  # words: what people do, with a time or an occasion in it: 連休中は巡回
    CYCLE = auto()  # words: the name of a rule that would rest on itself
    UNREAD = auto()  # words that it does not know, or cannot fit together
    STAGES = auto()  # words: a later check that would hold for only some results of the one before, or on another day
    ORDER = auto()  # words: outcomes that can be met together, of which none is plainly the graver
    OUTCOME_TOO_LONG = auto()  # words: the outcome
    TOO_MANY_RUNGS = auto()
    NAME_TOO_LONG = auto()
    TEXT_TOO_LONG = auto()
    NAMED_BY_ANOTHER = auto()  # so it can have no times or window
    TOO_DEEP = auto()
    TOO_MANY_TESTS = auto()
    TOO_MANY_RULES = auto()


class Objection(NamedTuple):
    why: Why
    words: str = ""  # none for a limit


class Omission(Enum):
    """What leaving out the declined words does to a rule."""

    WIDENS = auto()  # they were joined by "and", so the rest is met more often
    NARROWS = auto()  # they were joined by "or", so the rest misses some occasions


class Declined(NamedTuple):
    reasons: tuple[Objection, ...]
    understood: tuple[OwnRule, ...] = ()  # the rest, if it is sound without the declined words
    omission: Omission | None = None  # with `understood`


Outcome = Understood | Choice | Lacking | Declined

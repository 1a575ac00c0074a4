"""A rule said back, in a sentence that the reader takes again with the same meaning.

It is worded from what is stored, and never from what was typed.
"""

from collections.abc import Iterable, Sequence
from datetime import time
from typing import NamedTuple

from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.wording.evidence import directions_text, duration_text, limit_text, name_text
from bot.language.times.weekdays import WEEK
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    Bulletined,
    DailyStart,
    Either,
    Every,
    Foreseen,
    Foresight,
    Holidays,
    InSeason,
    Joining,
    Lasted,
    Lifted,
    Named,
    Not,
    OnWeekdays,
    OwnRule,
    Reached,
    Reset,
    Rung,
    Test,
    Warned,
    Where,
    Window,
    tests_in,
)
from bot.watch.status import Phenomenon
from bot.wording.alarms import PHENOMENA
from bot.wording.phrases import hour_text, number
from criteria.conditions import Comparison, Season
from criteria.hazards import Hazard, Level, warning_name
from criteria.quantities import Quantity

_WORKING_DAYS = {0, 1, 2, 3, 4}
_DAYS_AHEAD = ("今日", "明日", "明後日")
_NUMBERED = {hazard for hazard in Hazard if hazard.numbered}
_SMALL_HOURS = range(1, 5)  # a bare 3:00 may be in the afternoon


class _Endings(NamedTuple):
    """How a clause ends, by what follows it."""

    plain: str
    if_so: str
    and_also: str
    or_else: str
    of_a_state: str


_IS = _Endings("", "なら", "、かつ", "、または", "の")
_GOES_ON = _Endings("ている", "ていたら", "ていて、かつ", "ているか、または", "ている")
_IS_NOT = _Endings("ていない", "ていなければ", "ていない、かつ", "ていない、または", "ていない")
_HAPPENS = _Endings("た", "たら", "て、かつ", "た、または", "た")


class _Predication(NamedTuple):
    stem: str
    endings: _Endings = _IS

    @property
    def plain(self) -> str:
        return self.stem + self.endings.plain


def said_back(rule: OwnRule, spelling: Spelling) -> str:
    """Returns the rule without its name, with a line for each rung. The lines may be joined as they are."""
    days = "".join(f"{words}、" for words in _days(rule)) or ("毎日" if rule.times or rule.window else "")
    sayer = _RuleSayer(spelling)
    if rule.test is None:
        return f"{days}{_times(rule.times)}に{sayer.names(rule.places)}の状況を通知"
    window = f"{_window(rule.window)}の間に" if rule.window else ""
    checks = [days + window + sayer.check(rule.times, rule.rungs, rule.otherwise)]
    awaited = _awaited(rule)
    checks += [sayer.check([stage.at], stage.rungs, stage.otherwise, awaited) for stage in rule.later]
    return "。\n".join(checks)


def _awaited(rule: OwnRule) -> Test | None:
    """Returns the warnings that every rung is about, if so, which the later checks need not name again."""
    tests = {rung.test.test if isinstance(rung.test, Lifted) else rung.test for rung in rule.all_rungs}
    are_warnings = all(isinstance(part, Warned | Either) for test in tests for part in tests_in(test))
    return tests.pop() if len(tests) == 1 and are_warnings else None


def to_copy(rule: OwnRule, spelling: Spelling) -> str:
    """Returns the rule with its name, on one line."""
    return f"{name_text(rule.name)}: {''.join(said_back(rule, spelling).splitlines())}"


def condition_text(test: Test, spelling: Spelling) -> str:
    return _RuleSayer(spelling).clause(test).plain


class _RuleSayer:
    """Words the tests of one rule. When a total starts again is said once, unless it changes."""

    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._reset: tuple[Quantity, Reset] | None = None
        self._is_a_later_rung = False  # where a bare 警報 would be read as of the hazards before it

    def check(self, times: Sequence[time], rungs: Sequence[Rung], otherwise: str, awaited: Test | None = None) -> str:
        """Words a ladder. Its time is said again between a lifting and any other rung."""
        said, last = [], ""
        for rung in rungs:
            when = _times(times) + ("までに" if isinstance(rung.test, Lifted) else "に") if times else ""
            again = (
                _Predication("解除され", _HAPPENS) if isinstance(rung.test, Lifted) else _Predication("も出", _GOES_ON)
            )
            stem, endings = again if awaited else self.clause(rung.test)
            said.append(f"{'' if when == last else when}{stem}{endings.if_so}{_quoted(rung.outcome) or '通知'}")
            last, self._is_a_later_rung = when, True
        return "、\n".join([*said, *([f"それ以外は{_quoted(otherwise)}"] if otherwise else [])])

    def names(self, places: Iterable[Where]) -> str:
        return "・".join(name for place in places for name in self._spelling.places(place))

    def clause(self, test: Test) -> _Predication:
        match test:
            case Warned() | Bulletined():
                return _Predication(f"{self._within(test, 'のどこか')}{'か'.join(self._issued(test))}が出", _GOES_ON)
            case Foreseen():
                return _Predication(f"{self.names(test.places)}の{_foreseen(test)}")
            case Reached():
                return self._reached(test)
            case Every() | Either() | AtLeast():
                return self._in_towns(test) or self._joined(test)
            case InSeason():
                return _Predication(f"{_season(test.season)}の間")
            case OnWeekdays():
                return _Predication(_weekdays(test.days, test.holidays))
        return self._wrapped(test)

    def _wrapped(self, test: Lifted | Named | Not | Lasted | AsAt) -> _Predication:
        match test:
            case Lifted():
                warned = (part for part in tests_in(test) if isinstance(part, Warned))
                names = "と".join(self._within(part, "", "の") + "・".join(self._issued(part)) for part in warned)
                return _Predication(f"{names}が解除され", _HAPPENS)
            case Named() if self._spelling.holds(test):
                return _Predication(f"{_quoted(test.name)}の条件に該当し", _GOES_ON)
            case Named():
                return self._part(test.test)
            case Not():
                return self._denied(test.test)
            case Lasted():
                stem, endings = self._part(test.test)
                return _Predication(f"{stem}{endings.of_a_state}状態が{duration_text(test.minutes)}続い", _HAPPENS)
            case AsAt(test=Reached() as reached):
                return self._reached(reached, f"{'' if test.at == time(0) else '直近の'}{_clock(test.at)}時点の")
        return _Predication(f"({_clock(test.at)}時点で{self._part(test.test).plain})")

    def _denied(self, test: Test) -> _Predication:
        match test:
            case Warned() | Bulletined():
                names = self._issued(test)
                particle = "も" if len(names) > 1 else "が"
                within = self._within(test, "のどこ").replace("のどこに", "のどこにも")
                return _Predication(f"{within}{''.join(name + particle for name in names)}出", _IS_NOT)
            case InSeason():
                return _Predication(f"{_season(test.season)}を除く")
            case Named() if self._spelling.holds(test):
                return self.clause(test)._replace(endings=_IS_NOT)
        return _Predication(f"({self.clause(test).plain})に該当し", _IS_NOT)

    def _part(self, test: Test) -> _Predication:
        """Words a test within another, in brackets if it has parts of its own."""
        if isinstance(test, Every | Either):
            return self._in_towns(test) or _Predication(f"({self._joined(test).plain})")
        if isinstance(test, Lasted):  # or the time could be that of the parts before it too
            return _Predication(f"({self.clause(test).plain})")
        return self.clause(test)

    def _joined(self, test: Joining) -> _Predication:
        if isinstance(test, AtLeast):
            entries = map(self._entry, test.tests)
            return _Predication(f"({'、'.join(entries)})のうち{test.count}つ以上に該当し", _GOES_ON)
        *first, last = map(self._part, test.tests)
        joined = (stem + (ends.and_also if isinstance(test, Every) else ends.or_else) for stem, ends in first)
        return last._replace(stem="".join(joined) + last.stem)

    def _entry(self, test: Test) -> str:
        """Words one of a counted list, in brackets if its parts could be counted, or its verb taken to reach further back."""
        has_parts = isinstance(test, Joining | Not | Lasted) or (
            isinstance(test, Warned | Bulletined) and len(self._issued(test)) > 1
        )
        words = self.clause(test).plain
        return f"({words})" if has_parts else words

    def _in_towns(self, test: Joining) -> _Predication | None:
        """Words one warning in every town, or in so many, without naming it for each."""
        warned = [part for part in test.tests if isinstance(part, Warned) and not part.zone and not part.river]
        towns = [name for part in warned for place in part.places for name in self._spelling.places(place)]
        is_one_warning = len({(part.hazards, part.level, part.but) for part in warned}) == 1
        if isinstance(test, Either) or not is_one_warning or not len(towns) == len(warned) == len(test.tests):
            return None
        if not all(map(_is_a_town, towns)):
            return None
        how_many = f"のうち{test.count}市町村以上" if isinstance(test, AtLeast) else "のすべて"
        return _Predication(f"{'・'.join(towns)}{how_many}に{'か'.join(self._issued(warned[0]))}が出", _GOES_ON)

    def _within(self, test: Warned | Bulletined, of_several: str, particle: str = "に") -> str:
        names = self.names(test.places)
        zone, river = (test.zone, test.river) if isinstance(test, Warned) else ("", "")
        if zone or river:
            return names + (f"の{zone}" if zone else "") + (f"で{river}" if river else "") + particle
        return names + ("" if _is_a_town(names) else of_several) + particle

    def _issued(self, test: Warned | Bulletined) -> list[str]:
        """Returns the names of which any will do."""
        if isinstance(test, Bulletined):
            if set(test.phenomena) == set(Phenomenon):
                return ["気象防災速報"]
            return [f"気象防災速報({PHENOMENA.get(phenomenon, 'そのほか')})" for phenomenon in test.phenomena]
        if not test.hazards:
            but = "・".join(hazard.term(test.level) for hazard in test.but)
            every_kind = "各種" if self._is_a_later_rung and test.level < Level.EMERGENCY else ""
            return [every_kind + test.level.term + (f"({but}を除く)" if but else "")]
        if set(test.hazards) == _NUMBERED and not self._is_a_later_rung:
            return [f"レベル{test.level.value}の{test.level.term}"]
        snowless = "" if Hazard.SNOWSTORM in test.hazards else f"({Hazard.SNOWSTORM.term(test.level)}を除く)"
        return [
            warning_name(hazard, test.level) + (snowless if hazard is Hazard.WIND else "") for hazard in test.hazards
        ]

    def _reached(self, test: Reached, as_at: str = "") -> _Predication:
        towns, stations = self._spelling.sites(test)
        sites = "・".join([*towns, *(f"アメダス{station}" for station in stations)])
        subject = f"{sites}{'で' if test.directions else 'の'}{as_at}{_measure(test)}"
        if test.reset and self._reset != (test.what, test.reset):
            self._reset = test.what, test.reset
            subject += f"({_reset(test.reset, test.what.unit)})"
        if test.comparison is not Comparison.ABOVE:
            return _Predication(f"{subject}が{limit_text(test.what, test.comparison, test.limit)}")
        passes = "上回っ" if test.limit < 0 else "超え"  # -5℃を超える is also said of a harder frost
        return _Predication(f"{subject}が{number(test.limit)}{test.what.unit}を{passes}", _GOES_ON)


def _quoted(words: str) -> str:
    return f"「{name_text(words)}」" if words else ""


def _is_a_town(name: str) -> bool:
    return "・" not in name and not name.endswith(("都", "道", "府", "県", "地方", "地域"))


def _foreseen(test: Foreseen) -> str:
    days = "".join(f"{_DAYS_AHEAD[day] if day < len(_DAYS_AHEAD) else f'{day}日後'}か" for day in test.days)[:-1]
    hazards = "か".join(hazard.term(test.level) for hazard in test.hazards)
    if test.by is Foresight.OUTLOOK:
        return f"見通しで{days and f'{days}の'}{hazards or 'いずれかの現象'}が{test.level.term}級"
    chance = "[高]" if test.by is Foresight.HIGH_CHANCE else "[中]以上"
    return f"早期注意情報で{days and f'{days}の'}{hazards or '警報級の可能性'}が{chance}"


def _measure(test: Reached) -> str:
    if test.directions:
        return f"{directions_text(test.directions)}の風"
    if test.start:
        since = _clock(test.start.at) if isinstance(test.start, DailyStart) else "前回のリセット"
        return f"{since}からの{'雨量' if test.what.base is Quantity.RAIN else '降雪'}"
    return test.what.term if test.what is Quantity.EFFECTIVE_HUMIDITY else test.what.label


def _reset(reset: Reset, unit: str) -> str:
    if reset.at_most:
        return f"1時間{number(reset.at_most)}{unit}以下が{reset.hours}時間続いたら数え直す"
    return f"{reset.hours}時間降らなければ数え直す"


def _days(rule: OwnRule) -> list[str]:
    week = _weekdays(rule.weekdays, rule.holidays)
    may_be_left_out_too = rule.breaks and rule.weekdays and rule.holidays is not Holidays.LEFT_OUT
    said = [
        f"{_season(rule.season)}の間" if rule.season else "",
        f"{week}のみ" if may_be_left_out_too else week,
        f"{_season(rule.breaks)}を除く" if rule.breaks else "",
    ]
    return [words for words in said if words]


def _season(season: Season) -> str:
    return "と".join(f"{first[0]}/{first[1]}〜{last[0]}/{last[1]}" for first, last in season.spans)


def _weekdays(days: Sequence[int], holidays: Holidays) -> str:
    if not days:
        return {Holidays.LEFT_OUT: "祝日を除く", Holidays.ADDED: "祝日"}.get(holidays, "")
    first, last = min(days), max(days)
    if set(days) == _WORKING_DAYS and holidays is Holidays.LEFT_OUT:
        named = "平日"
    elif last - first + 1 == len(set(days)) > 2:
        named = f"{WEEK[first]}〜{WEEK[last]}曜"
    else:
        named = "・".join(WEEK[day] for day in sorted(set(days))) + "曜"
    return named + {Holidays.LEFT_OUT: "(祝日を除く)", Holidays.ADDED: "と祝日"}.get(holidays, "")


def _clock(at: time) -> str:
    return f"{at:%H:%M}" if at.hour in _SMALL_HOURS else hour_text(at)


def _times(times: Iterable[time]) -> str:
    return "と".join(map(_clock, sorted(times)))


def _window(window: Window) -> str:
    next_day = "翌" if window.closes <= window.opens else ""
    closes = "24:00" if window.closes == time(0) else next_day + _clock(window.closes)
    return f"{_clock(window.opens)}〜{closes}"

"""A rule's meaning, said back exactly. It is worded from what is stored, and never from what was typed."""

from collections.abc import Sequence
from datetime import time

from bot.features.rules.facts.vocabulary import Reach
from bot.features.rules.wording.evidence import limit_text, name_text
from bot.own_rules.meaning import (
    Bulletined,
    Either,
    Every,
    InSeason,
    Lifted,
    Named,
    OnWeekdays,
    OwnRule,
    Reached,
    Reset,
    Test,
    Warned,
    Where,
    Window,
    tests_in,
    tests_of,
)
from bot.wording.alarms import PHENOMENA
from bot.wording.phrases import hour_text, lines, listed, number
from criteria.conditions import Comparison, Season
from criteria.hazards import Hazard, Level, warning_name
from criteria.quantities import Quantity, Severe

_WEEKDAYS = ("月", "火", "水", "木", "金", "土", "日")
_MOST_NAMED = 15  # towns of a region, or stations of a place
_CALM_LIMITS = {Severe.HIGH: "風・雨・雪の上限", Severe.LOW: "視程の下限"}
_INDENT = "　"


def meaning(rule: OwnRule) -> str:
    if rule.test is None:
        return lines(f"内容: {_places(rule.places)}の状況", f"通知: {when(rule)}")
    first, *rest = _outline(rule.test)
    return lines(f"条件: {first}", *rest, f"判定: {when(rule)}", f"通知: {_what_is_sent(rule)}")


def when(rule: OwnRule) -> str:
    """Says when a rule is judged: 毎日6:00, 常時, or 1/1〜5/31の月〜金曜 終日."""
    days = [_season(rule.season)] if rule.season else []
    days += [_weekdays(rule.weekdays)] if rule.weekdays else []
    hours = _window(rule.window) if rule.window else listed(map(hour_text, sorted(rule.times)))
    if days:
        return f"{'の'.join(days)} {hours or '終日'}"
    return f"毎日{hours}" if hours else "常時"


def reach_notes(reach: Reach) -> list[str]:
    notes = [
        f"{region}は{listed(towns)}です" if len(towns) <= _MOST_NAMED else f"{region}は{len(towns)}市町村すべてを見ます"
        for region, towns in reach.regions.items()
    ]
    return notes + [
        f"{outsider.station}は{outsider.town}の外の観測所です(約{outsider.kilometres:.0f}km)"
        for outsider in reach.outsiders
    ]


def cautions(rules: Sequence[OwnRule]) -> list[str]:
    """Returns what whoever sets these rules would not expect."""
    tests = [test for rule in rules for test in tests_of(rule)]
    said = []
    if any(isinstance(part, Reached) and part.what is Quantity.RAIN_30_DAYS for part in tests):
        said.append("過去の雨量は約1週間分しか取得できません。30日分たまるまでは「判定できません」になることがあります")
    go_aheads = [part for part in tests if isinstance(part, Reached) and part.is_go_ahead]
    sides = {go_ahead.what.severe for go_ahead in go_aheads if len(go_ahead.gauges) > 1}
    if limits := "と".join(name for side, name in _CALM_LIMITS.items() if side in sides):
        said.append(f"{limits}は、すべての観測所が満たすときだけ該当します。1地点で見るには観測所名を書いてください")
    if go_aheads and any(rule.window for rule in rules):
        said.append("時間帯の途中で荒れてきても、通知しません")
    if any(isinstance(part, Warned) and Hazard.FLOOD in part.hazards for part in tests):
        said.append("氾濫の情報は、洪水予報の対象の川にだけ出ます")
    return said


def _what_is_sent(rule: OwnRule) -> str:
    if isinstance(rule.test, Lifted) and rule.times:
        return "その時刻に、解除されたかどうか(その日に出ていなければ、音なしでその旨)"
    if isinstance(rule.test, Lifted):
        return "解除されたときと、その日のうちに再び発表されたとき"
    if rule.times:
        return "その時刻に、該当してもしなくても"
    if rule.window:
        return "該当したときと、時間帯の終わり"
    return "該当したとき、しなくなったとき、判定できないとき"


def _outline(test: Test) -> list[str]:
    """Returns a heading, and under it the lines that belong to it."""
    match test:
        case Every(tests=inner):
            return ["次のすべて", *_items(inner)]
        case Either(tests=inner):
            return ["次のどれか", *_items(inner)]
        case Named():
            first, *rest = _outline(test.test)
            return [f"「{name_text(test.name)}」の条件 = {first}", *rest]
        case Lifted():
            return ["次がすべて解除されたら", *(_lifted(part) for part in tests_in(test) if isinstance(part, Warned))]
        case Warned():
            return [f"{_any_place(test.places)}に{_warnings(test.hazards, test.level)}"]
        case Bulletined():
            names = _any_of([PHENOMENA.get(phenomenon, "そのほか") for phenomenon in test.phenomena])
            return [f"{_any_place(test.places)}に気象防災速報({names})"]
        case Reached():
            return _reached(test)
        case InSeason():
            return [f"{_season(test.season)}の間"]
        case OnWeekdays():
            return [_weekdays(test.days)]
    raise ValueError(test.kind)


def _items(tests: Sequence[Test]) -> list[str]:
    items = []
    for first, *rest in map(_outline, tests):
        items += [f"・{first}", *(_INDENT + line for line in rest)]
    return items


def _warnings(hazards: Sequence[Hazard], level: Level) -> str:
    names = _any_of([warning_name(hazard, level) for hazard in hazards]) or f"いずれかの{level.term}"
    return names + _higher(hazards, level)


def _lifted(test: Warned) -> str:
    names = "・".join(warning_name(hazard, test.level) for hazard in test.hazards) or f"すべての{test.level.term}"
    return f"・{_places(test.places)}の{names}{_higher(test.hazards, test.level)}"


def _higher(hazards: Sequence[Hazard], level: Level) -> str:
    higher = sorted({above for hazard in hazards or Hazard for above in hazard.levels if above > level})
    return f"({'・'.join(above.term for above in higher)}も含む)" if higher else ""


def _reached(test: Reached) -> list[str]:
    limit = limit_text(test.what, test.comparison, test.limit)
    exactly = "(ちょうどは含まない)" if test.comparison in (Comparison.ABOVE, Comparison.BELOW) else ""
    said = [f"{f'{test.town.name}の' if test.town else ''}{test.what.label}が{limit}{exactly}"]
    said.append(f"観測所: {_stations(test)}")
    if test.reset:
        said.append(_reset(test.reset, test.what.unit))
    return said


def _stations(test: Reached) -> str:
    names = [gauge.name for gauge in test.gauges]
    if len(names) > _MOST_NAMED:
        return f"{'・'.join(names[:_MOST_NAMED])}など{len(names)}地点の{'すべて' if test.is_go_ahead else 'どこか'}"
    if test.is_go_ahead and len(names) > 1:
        return f"{'・'.join(names)}のすべて"
    return _any_of(names, "のどこか")


def _reset(reset: Reset, unit: str) -> str:
    if reset.at_most:
        return f"1時間{number(reset.at_most)}{unit}以下が{reset.hours}時間続いたら数え直す"
    return f"{reset.hours}時間降らなければ数え直す"


def _any_of(names: Sequence[str], several: str = "のどれか") -> str:
    return "・".join(names) + ("" if len(names) < 2 else "のどちらか" if len(names) == 2 else several)


def _places(places: Sequence[Where]) -> str:
    return "・".join(place.name for place in places)


def _any_place(places: Sequence[Where]) -> str:
    is_one_area = len(places) == 1 and len(places[0].areas) == 1
    return _places(places) + ("" if is_one_area else "のどこか")


def _window(window: Window) -> str:
    next_day = "翌" if window.closes <= window.opens else ""
    closes = "24:00" if window.closes == time(0) else next_day + hour_text(window.closes)
    return f"{hour_text(window.opens)}〜{closes}"


def _season(season: Season) -> str:
    return "と".join(f"{first[0]}/{first[1]}〜{last[0]}/{last[1]}" for first, last in season.spans)


def _weekdays(days: Sequence[int]) -> str:
    first, last = min(days), max(days)
    if last - first + 1 == len(set(days)) > 2:
        return f"{_WEEKDAYS[first]}〜{_WEEKDAYS[last]}曜"
    return "・".join(_WEEKDAYS[day] for day in sorted(set(days))) + "曜"

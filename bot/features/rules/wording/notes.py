"""What a rule's sentence leaves unsaid, and whoever sets it would not expect."""

from collections.abc import Sequence

from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.facts.vocabulary import Reach
from bot.features.rules.wording.evidence import name_text
from bot.features.rules.wording.meaning import condition_text
from bot.own_rules.meaning import Foreseen, Lifted, Named, OwnRule, Reached, Test, Warned, tests_of
from bot.wording.phrases import listed
from criteria.hazards import Hazard
from criteria.quantities import Quantity, Severe

_MOST_NAMED = 15  # towns of a region, or stations of a place
_CALM_LIMITS = {Severe.HIGH: "風・雨・雪の上限", Severe.LOW: "視程の下限"}


def reach_notes(reach: Reach) -> list[str]:
    notes = [
        f"{region}は{listed(towns)}です" if len(towns) <= _MOST_NAMED else f"{region}は{len(towns)}市町村すべてを見ます"
        for region, towns in reach.regions.items()
    ]
    return notes + [
        f"{outsider.station}は{outsider.town}の外の観測所です(約{outsider.kilometres:.0f}km)"
        for outsider in reach.outsiders
    ]


def unsaid(rules: Sequence[OwnRule], spelling: Spelling) -> list[str]:
    """Returns what the rules' words also take in, and what would surprise in how they are judged."""
    tests = [test for rule in rules for test in tests_of(rule)]
    named = [
        f"「{name_text(test.name)}」の条件: {condition_text(test.test, spelling)}"
        for test in tests
        if isinstance(test, Named) and spelling.holds(test)
    ]
    return list(dict.fromkeys([*named, *_higher(tests), *_stations(tests), *_go_aheads(rules, tests), *_limits(tests)]))


def when_it_speaks(rule: OwnRule) -> str | None:
    if rule.test is None:
        return None
    if rule.later:
        return "最初の時刻には必ず、あとの時刻にはその日の対応が決まっていないときだけお知らせします。"
    if isinstance(rule.test, Lifted) and rule.times:
        return "その時刻に、解除されたかどうかをお知らせします(その日に出ていなければ音なし)。"
    if isinstance(rule.test, Lifted):
        return "解除されたときと、その日のうちに再び発表されたときにお知らせします。"
    if rule.times:
        return "その時刻に、該当してもしなくてもお知らせします。"
    if rule.window:
        return "該当したときと、時間帯の終わりにお知らせします。"
    moves = "段階が変わったとき" if rule.higher else "該当したとき、しなくなったとき"
    return f"{moves}、判定できないときにお知らせします。"


def _higher(tests: Sequence[Test]) -> list[str]:
    warned = [test for test in tests if isinstance(test, Warned)]
    levels = {
        level for test in warned for hazard in test.hazards or Hazard for level in hazard.levels if level > test.level
    }
    terms = [level.term for level in sorted(levels)]
    return [f"{terms[0] if len(terms) == 1 else '上位の警報'}も含みます"] if terms else []


def _stations(tests: Sequence[Test]) -> list[str]:
    """Names a town's stations, and what they measure if that differs between the figures."""
    by_stations: dict[str, list[str]] = {}
    for test in tests:
        if isinstance(test, Reached) and (test.town or len(test.gauges) > 1):
            by_stations.setdefault(_gauges(test), []).append(test.what.base.label)
    return [
        f"{f'{listed(labels)}の' if len(by_stations) > 1 else ''}観測所: {gauges}"
        for gauges, labels in by_stations.items()
    ]


def _gauges(test: Reached) -> str:
    names = [gauge.name for gauge in test.gauges]
    more = f"など{len(names)}地点" if len(names) > _MOST_NAMED else ""
    which = "" if len(names) == 1 else "のすべて" if test.is_go_ahead else "のどこか"
    return "・".join(names[:_MOST_NAMED]) + more + which


def _go_aheads(rules: Sequence[OwnRule], tests: Sequence[Test]) -> list[str]:
    said = []
    go_aheads = [part for part in tests if isinstance(part, Reached) and part.is_go_ahead]
    sides = {go_ahead.what.severe for go_ahead in go_aheads if len(go_ahead.gauges) > 1}
    if limits := "と".join(name for side, name in _CALM_LIMITS.items() if side in sides):
        said.append(f"{limits}は、すべての観測所が満たすときだけ該当します。1地点で見るには観測所名を書いてください")
    if go_aheads and any(rule.window for rule in rules):
        said.append("時間帯の途中で荒れてきても、通知しません")
    return said


def _limits(tests: Sequence[Test]) -> list[str]:
    """Says where the data are less than the words suggest."""
    said = []
    quantities = {part.what for part in tests if isinstance(part, Reached)}
    if Quantity.RAIN_30_DAYS in quantities:
        said.append("過去の雨量は約1週間分しか取得できません。30日分たまるまでは「判定できません」になることがあります")
    if Quantity.EFFECTIVE_HUMIDITY in quantities:
        said.append("実効湿度は観測値からの推算です")
    if any(isinstance(part, Warned) and Hazard.FLOOD in part.hazards for part in tests):
        said.append("氾濫の情報は、洪水予報の対象の川にだけ出ます")
    if any(isinstance(part, Foreseen) for part in tests):
        said.append("気象庁の予想で判定します。警報の発表ではありません")
    return said

"""What a rule's sentence leaves unsaid, and whoever sets it would not expect."""

from collections.abc import Sequence

from bot.features.rules.facts.vocabulary import Reach
from bot.own_rules.meaning import OwnRule, Reached, Warned, tests_of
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

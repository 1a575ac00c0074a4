"""Turns a cell's wording into rules, but only when every character of it is accounted for."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from criteria.conditions import (
    ON_SHEETS,
    SEVERAL_HOURS,
    SNOWFALL_HOURS,
    AllOf,
    AnyOf,
    BelowNormal,
    Comparison,
    Condition,
    HeavySnow,
    Lasting,
    Phrase,
    Rule,
    Season,
    Snowing,
    Threshold,
    bare_comparison,
    quantities,
)
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.seasons import SEASON, read_season
from criteria.text import circle_item_numbers, squeeze
from criteria.zones import ZONE

_QUANTITIES = {
    **{quantity.term: quantity for quantity in ON_SHEETS},
    **{
        f"{hours}時間{word}": quantity
        for quantity, hours in SNOWFALL_HOURS.items()
        for word in ("の降雪の深さ", "降雪量")
    },
    "風速": Quantity.WIND,
    "波高": Quantity.WAVE,
    "積雪": Quantity.SNOW_DEPTH,
    "積雪深": Quantity.SNOW_DEPTH,
    "平均気温": Quantity.MEAN_TEMPERATURE,
    "日最低気温": Quantity.MIN_TEMPERATURE,
    "日最高気温": Quantity.MAX_TEMPERATURE,
}
# What a bare figure measures, where the hazard leaves no doubt.
_IMPLIED = {
    Hazard.WIND: Quantity.WIND,
    Hazard.SNOWSTORM: Quantity.WIND,
    Hazard.WAVE: Quantity.WAVE,
    Hazard.FOG: Quantity.VISIBILITY,
    Hazard.COLD: Quantity.TEMPERATURE,
}
# Elsewhere two figures side by side are both needed. Here they may be items that lost their numbers.
_OFTEN_ALTERNATIVES = (Hazard.SNOW, Hazard.AVALANCHE, Hazard.COLD)
_COMPARISONS = {
    "以上": Comparison.AT_LEAST,
    "以下": Comparison.AT_MOST,
    "未満": Comparison.BELOW,
    "より低い": Comparison.BELOW,
    "より高い": Comparison.ABOVE,
    "くらい": Comparison.ABOUT,
    "前後": Comparison.ABOUT,
}
_QUANTITY = "|".join(sorted(_QUANTITIES, key=len, reverse=True))
_NUMBER = r"-?\d{1,5}(?:\.\d{1,2})?"
_GOES_ON = r"(?:継続(?:する)?|続く|持続)"


class _OutsideGrammarError(ValueError):
    """The wording is outside the grammar, or could be read in two ways."""


def read_cell(wording: str, hazard: Hazard, zone: str | None = None) -> tuple[Rule, ...]:
    """Returns the rules that a folded cell states, or none if it must stay as wording."""
    try:
        return _CellReader(hazard, zone).read(squeeze(circle_item_numbers(wording)))
    except ValueError:
        return ()


@dataclass
class _CellReader:
    """Reads left to right. Terms gather until a new item or season closes them into rules, one for each zone."""

    hazard: Hazard
    outer_zone: str | None  # covers several seasons or items
    rules: list[Rule] = field(default_factory=list)
    terms: list[tuple[str | None, Condition]] = field(default_factory=list)
    premise: list[Condition] = field(default_factory=list)  # what stands before 次のいずれか
    season: Season | None = None
    zone: str | None = None
    quantity: Quantity | None = None
    in_item: bool = False
    after_or: bool = False
    after_and: bool = False
    unused_label: bool = False

    def read(self, text: str) -> tuple[Rule, ...]:
        position = 0
        while position < len(text):
            for pattern, handle in _TOKENS:
                if match := pattern.match(text, position):
                    handle(self, match)
                    position = match.end()
                    break
            else:
                raise _OutsideGrammarError(text[position:])
        if not self.terms or self.unused_label:
            raise _OutsideGrammarError("ends on a label")
        self.close()
        return tuple(self.rules)

    def add(self, term: Condition) -> None:
        joined, self.after_and, self.unused_label = self.after_and, False, False
        earlier = [earlier_term for zone, earlier_term in self.terms if zone == self.zone]
        if self.after_or:
            if not earlier:
                raise _OutsideGrammarError("or across zones")
            self.terms[-1] = (self.zone, AnyOf(conditions=(self.terms[-1][1], term)))
            self.after_or = False
            return
        if any(isinstance(earlier_term, AnyOf) for earlier_term in earlier):
            raise _OutsideGrammarError("A or B and C groups in two ways")
        repeated = any(quantities(earlier_term) & quantities(term) for earlier_term in earlier)
        if repeated or (earlier and not joined and self.hazard in _OFTEN_ALTERNATIVES):
            raise _OutsideGrammarError("two figures with nothing to say whether both are needed")
        self.terms.append((self.zone, term))

    def close(self) -> None:
        if self.after_or:
            raise _OutsideGrammarError("ends on or")
        shared = [term for zone, term in self.terms if zone is None]
        zones: list[str | None] = list(dict.fromkeys(zone for zone, _ in self.terms if zone))
        for name in zones or [None]:
            own = [term for zone, term in self.terms if zone and zone == name]
            if any(quantities(own_term) & quantities(shared_term) for own_term in own for shared_term in shared):
                raise _OutsideGrammarError("a zone's figure beside a figure for no zone")
            if own or shared:
                parts = (*self.premise, *own, *shared)
                condition = parts[0] if len(parts) == 1 else AllOf(conditions=parts)
                self.rules.append(Rule(condition=condition, zone=name or self.outer_zone, season=self.season))
        self.terms, self.zone = [], None

    def open_group(self) -> None:
        if self.zone and not self.terms:
            if self.outer_zone:
                raise _OutsideGrammarError("a zone within a zone")
            self.outer_zone = self.zone
        elif self.zone and self.unused_label:
            raise _OutsideGrammarError("a zone with no figure")
        self.close()

    def on_item(self, match: re.Match[str]) -> None:
        if self.terms and not self.in_item:
            raise _OutsideGrammarError("words before the first item may bind all the items or none")
        self.open_group()
        self.in_item, self.quantity = True, None

    def on_any_of(self, match: re.Match[str]) -> None:
        if self.zone or self.premise or self.in_item:
            raise _OutsideGrammarError("nested alternatives")
        self.premise, self.terms = [term for _, term in self.terms], []

    def on_season(self, match: re.Match[str]) -> None:
        if self.terms and self.season is None and not self.in_item:
            raise _OutsideGrammarError("a season after its figure")
        if self.season and not self.terms:
            raise _OutsideGrammarError("two seasons for one figure")
        self.open_group()
        self.season, self.in_item, self.premise, self.unused_label = read_season(match[1]), False, [], True

    def on_issuing_period(self, match: re.Match[str]) -> None:
        if self.rules:
            raise _OutsideGrammarError("a period after several rules")
        self.season = read_season(match[1])

    def on_zone(self, match: re.Match[str]) -> None:
        if self.outer_zone or (self.zone and self.unused_label):
            raise _OutsideGrammarError("a zone within a zone")
        self.zone, self.unused_label = match[1], True

    def on_bullet(self, match: re.Match[str]) -> None:
        # Bullets list what is needed together only where the sheets are known to use them so.
        if self.hazard not in (Hazard.ICING, Hazard.WET_SNOW):
            raise _OutsideGrammarError("bullets may be alternatives")
        self.zone = None

    def on_quantity(self, match: re.Match[str]) -> None:
        self.quantity, self.unused_label = _QUANTITIES[match[1]], True

    def measured_in(self, unit: str) -> Quantity:
        quantity = self.quantity or _IMPLIED.get(self.hazard)
        if quantity is None or quantity.unit != {"m/秒": "m/s", "度": "℃"}.get(unit, unit):
            raise _OutsideGrammarError(f"{unit} of what?")
        return quantity

    def on_figure(self, match: re.Match[str]) -> None:
        quantity = self.measured_in(match[2])
        if quantity.unit == "℃" and not match[3]:
            raise _OutsideGrammarError("a temperature with no direction")
        comparison = _COMPARISONS[match[3]] if match[3] else bare_comparison(self.hazard)
        self.add(Threshold(quantity=quantity, comparison=comparison, value=float(match[1])))

    def on_range(self, match: re.Match[str]) -> None:
        quantity = self.measured_in("℃")
        low, high = sorted((float(match[1]), float(match[2])))
        ends = ((Comparison.AT_LEAST, low), (Comparison.AT_MOST, high))
        self.add(
            AllOf(conditions=tuple(Threshold(quantity=quantity, comparison=side, value=value) for side, value in ends))
        )

    def on_below_normal(self, match: re.Match[str]) -> None:
        quantity = _QUANTITIES[match[1]] if match[1] else self.quantity
        if quantity not in (Quantity.MEAN_TEMPERATURE, Quantity.MIN_TEMPERATURE):
            raise _OutsideGrammarError("below the normal of what?")
        self.add(BelowNormal(quantity=quantity, degrees=float(match[2])))

    def on_melt(self, match: re.Match[str]) -> None:
        self.add(Threshold(quantity=Quantity.RAIN_AND_MELT, comparison=Comparison.AT_LEAST, value=float(match[1])))

    def qualify(self, change: Callable[[Condition], Condition]) -> None:
        """Applies a duration to the figure just read."""
        if not self.terms:
            raise _OutsideGrammarError("a duration of nothing")
        zone, last = self.terms[-1]
        if isinstance(last, AnyOf):
            self.terms[-1] = (zone, AnyOf(conditions=(*last.conditions[:-1], change(last.conditions[-1]))))
        else:
            self.terms[-1] = (zone, change(last))

    def on_duration(self, match: re.Match[str]) -> None:
        count, days = int(match[1]), match[2] == "日"
        self.qualify(lambda last: Lasting(condition=last, count=count, unit="days" if days else "hours"))

    def on_run_then_forecast(self, match: re.Match[str]) -> None:
        self.qualify(lambda last: Lasting(condition=last, count=int(match[1]), unit="days"))
        self.qualify(lambda last: AllOf(conditions=(last, Phrase(wording=match[2]))))

    def on_vague_duration(self, match: re.Match[str]) -> None:
        self.qualify(lambda last: AllOf(conditions=(last, Phrase(wording=match[1]))))

    def on_snowing(self, match: re.Match[str]) -> None:
        # After the last of several zones it covers them all, unless each has said it for itself.
        if not any(isinstance(term, Snowing) for _, term in self.terms):
            first_zone = self.terms[0][0] if self.terms else None
            self.zone = self.zone if self.zone == first_zone else None
        self.add(Snowing())

    def on_steady_snow(self, match: re.Match[str]) -> None:
        self.add(Lasting(condition=Snowing(), count=SEVERAL_HOURS, unit="hours"))
        self.add(Phrase(wording=match[1]))

    def on_heavy_snow(self, match: re.Match[str]) -> None:
        self.add(HeavySnow(level=Level.ADVISORY if "注意報" in match[0] else Level.WARNING))

    def on_phrase(self, match: re.Match[str]) -> None:
        self.after_and |= match[0].startswith("の")  # 気温3℃以上の好天
        self.add(Phrase(wording=match[1]))

    def on_or(self, match: re.Match[str]) -> None:
        if not self.terms or (match[1] and len(self.terms) > 1):
            raise _OutsideGrammarError("A and B, or C groups in two ways")
        self.after_or = True

    def on_and(self, match: re.Match[str]) -> None:
        self.after_and = True

    def on_filler(self, match: re.Match[str]) -> None:
        """Words that add nothing to what is on either side."""


_TOKENS: list[tuple[re.Pattern[str], Callable[[_CellReader, re.Match[str]], None]]] = [
    (re.compile(pattern), handle)
    for pattern, handle in (
        (r"[①-⑨]", _CellReader.on_item),
        (r"(?:次|以下)のいずれか", _CellReader.on_any_of),
        (rf"発表期間は(?:原則として)?({SEASON})", _CellReader.on_issuing_period),
        (rf"\(?({SEASON})\)?(?::|\.{{3}}|に|は)?", _CellReader.on_season),
        (r"(\d{1,4})mm以上:24時間雨量と融雪量\(相当水量\)の合計", _CellReader.on_melt),
        (rf"\(?({_QUANTITY})\)?[:がは]?", _CellReader.on_quantity),
        (rf"平年より(?:({_QUANTITY})が)?({_NUMBER})℃以上低い", _CellReader.on_below_normal),
        (rf"({_NUMBER})℃?(?:~|から)\+?({_NUMBER})℃(?!以)", _CellReader.on_range),
        (rf"({_NUMBER})(m/s|m/秒|cm|mm|m|℃|度|%)({'|'.join(_COMPARISONS)})?", _CellReader.on_figure),
        (r"の?日が([1-9])日(?:以上)?続いた後、?(さらに[1-9]日以上続く)", _CellReader.on_run_then_forecast),
        (rf"(?:の?日)?が([1-9]\d?)(日|時間)間?(?:以上)?{_GOES_ON}", _CellReader.on_duration),
        (rf"(?:の?日)?が((?:数日(?:以上)?)?{_GOES_ON})", _CellReader.on_vague_duration),
        (r"※?\(?雪(?:による視程障害)?を伴う\)?", _CellReader.on_snowing),
        (r"(強度並以上)の雪が数時間以上継続", _CellReader.on_steady_snow),
        (r"大雪(?:警報・注意報|注意報・警報|注意報|警報)の条件下", _CellReader.on_heavy_snow),
        (r"の?(好天|かなりの降雨|低気圧等による降雨)", _CellReader.on_phrase),
        (r"(、)?(?:又は|または|あるいは|もしくは)", _CellReader.on_or),
        (r"あって|あり|かつ|で", _CellReader.on_and),
        (r"船体着氷:|あった|と予想される|の?(?:場合|とき|時)|[、,。]", _CellReader.on_filler),
        (rf"【?({ZONE})】?(?::|では|で)?", _CellReader.on_zone),
        (r"・", _CellReader.on_bullet),
    )
]

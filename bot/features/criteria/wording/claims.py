"""Answers to 「大雪警報は50cmでしたっけ?」: whether the figure is the sheet's, and if not, what is."""

from collections.abc import Sequence

from bot.features.criteria.facts.what_if.claims import ClaimVerdict, Printed
from bot.wording.phrases import lines, listed, number
from criteria.hazards import warning_name
from criteria.quantities import DEPARTURES, Quantity


def verdicts(title: str, judged: Sequence[ClaimVerdict]) -> str:
    return lines(*dict.fromkeys(_verdict(title, verdict) for verdict in judged))


def _verdict(title: str, verdict: ClaimVerdict) -> str:
    if verdict.instead is Quantity.WIND:
        return "❌ 基準は瞬間風速ではなく、平均風速です。"
    if verdict.unread:
        names = listed(warning_name(criterion.hazard, criterion.level) for criterion in verdict.unread)
        return f"❔ {title}の{names}の基準を読み取れていないため、合っているかは分かりません。"
    if not verdict.matched and not verdict.others:
        return ""
    of_snowfall = "基準は積雪の深さではなく、新たに降った量(降雪の深さ)です。" if verdict.instead else None
    return lines(of_snowfall, _right(title, verdict) if verdict.matched else _wrong(title, verdict))


def _right(title: str, verdict: ClaimVerdict) -> str:
    measure, matched = verdict.claim.figure.measure, verdict.matched
    mark = "⭕ " if verdict.confirmed else ""
    names = listed(warning_name(*printed.warning) for printed in matched)
    what = "目安は" if matched[0].guide else "条件のひとつは" if verdict.compound else "基準は"
    figures = listed(_figure(printed, measure) for printed in matched)
    others = listed(_figure(printed, measure, "は") for printed in verdict.others)
    aside = f"({others})" if others and all(printed.scope for printed in verdict.others) else ""
    return f"{mark}{title}の{names}の{what}、{figures}です{aside}。"


def _wrong(title: str, verdict: ClaimVerdict) -> str:
    figure = verdict.claim.figure
    hours = f"{number(figure.hours)}時間で" if figure.hours else ""
    names = [warning_name(*printed.warning) for printed in verdict.others]
    actual = [_figure(printed, figure.measure) for printed in verdict.others]
    if len(set(names)) > 1:
        actual = [f"{name}が{text}" for name, text in zip(names, actual, strict=True)]
    said = hours + _amount(figure.value, figure.measure)
    return f"❌ {title}の{listed(names)}の基準は{said}ではなく、{listed(actual)}です。"


def _figure(printed: Printed, measure: Quantity, particle: str = "で") -> str:
    scope = printed.scope + (f"{printed.hours}時間" if printed.hours else "")
    lead = scope + particle if scope else ""
    amount = _amount(printed.value, measure) + printed.bound
    term = _term(printed, measure)
    return f"{lead}{term}が平年より{amount}低いとき" if measure in DEPARTURES else lead + term + amount


def _term(printed: Printed, measure: Quantity) -> str:
    """Names what is measured, where the unit does not show it."""
    if printed.guide or printed.hours:
        return ""
    if printed.quantity is None:
        return "中心気圧" if measure is Quantity.PRESSURE else "最大風速"
    return "" if printed.quantity.unit in ("m/s", "m", "mm") else printed.quantity.term


def _amount(value: float, measure: Quantity) -> str:
    return number(value) + measure.unit

"""Pushes. The first line must do as a lock-screen notification: place, hazard, level."""

from collections.abc import Sequence
from datetime import datetime

from bot.answers.town import Town
from bot.delivery.owed import Briefing, News
from bot.watch.status import Expected, Issued, Kind, Observed, Outage, precedence
from bot.wording import quoting as cells
from bot.wording.annexes import annex_lines
from bot.wording.criteria import provisional_cautions
from bot.wording.phrases import (
    COLOURS,
    LABELS,
    class_name,
    colour_of,
    earlier_start,
    expected_figures,
    issuance_name,
    lines,
    listed,
    name_with_zones,
    paragraphs,
    risk_map,
    spell,
    stamp,
    time_of,
    warning_page,
    zones_of,
)
from bot.wording.station_figures import assumptions_text, figures_text, station_name
from criteria.evaluation import Assumption, Truth
from criteria.hazards import WIND_HAZARDS, Hazard, Level, warning_name

_NOT_A_WARNING = {
    Kind.OBSERVED: "観測値と基準の比較です。気象庁の警報・注意報ではありません。",
    Kind.OUTLOOK: "気象庁の時系列情報による見込みです。警報・注意報ではありません。",
}
_LAPSED = {Hazard.SNOWSTORM: "雪を伴う条件を満たさなくなりました。風は強いままです"}
_MOST_VALUES = 4
_MAPPED = (Hazard.RAIN, Hazard.LANDSLIDE)
_RISING_FIGURES = (*WIND_HAZARDS, Hazard.SNOW)


def push(briefings: Sequence[tuple[Briefing, Town]], now: datetime) -> str:
    """Gravest first, with each area's news kept together."""
    blocks, outages = [], []
    ordered = sorted(briefings, key=lambda each: max(map(_order, each[0].news), default=()), reverse=True)
    for briefing, town in ordered:
        if briefing.greeting:
            blocks.append(lines(f"{town.title}を購読しました。変化があればここでお知らせします。", in_force(town, now)))
        news = sorted(briefing.news, key=_order, reverse=True)
        issued = [each.status for each in news if isinstance(each.status, Issued)]
        for each in news:
            match each.status:
                case Issued():
                    rest = _also_in_force(town, issued) if each.status is issued[-1] else None
                    blocks.append(lines(_issued(each, each.status, town), rest))
                case Observed():
                    blocks.append(_observed(each, each.status, town, now))
                case Expected():
                    blocks.append(_expected(each, each.status, town))
                case Outage():
                    outages.append((each.status, town))
    kinds = {news.status.kind for briefing, _ in briefings for news in briefing.news}
    for kind in kinds & set(_NOT_A_WARNING):
        last = max(index for index, block in enumerate(blocks) if block.partition("\n")[0].endswith(LABELS[kind]))
        blocks[last] = lines(blocks[last], _NOT_A_WARNING[kind])
    return paragraphs(*blocks, *_outages(outages, now))


def _order(news: News) -> tuple[int, ...]:
    return (
        news.highest,
        news.status.kind is Kind.ISSUED,
        news.before.level * (not news.highest),
        -precedence(news.status),
    )


def in_force(town: Town, now: datetime) -> str:
    listing = [f"{colour_of(each.issuance, each.level)} {name_with_zones(each.issuance)}" for each in town.in_force]
    if town.sure:
        rivers = None if town.rivers_known else "※指定河川の氾濫情報は取得できていません。"
        return lines("発表中の警報・注意報:" if listing else "発表中の警報・注意報はありません。", *listing, rivers)
    since = f"{time_of(town.confirmed, now)}から" if town.confirmed else ""
    known = ["最後に取得できた内容:", *listing] if listing else []
    return lines(f"⚠️ 発表中の警報・注意報を{since}確認できていません。", *known)


def drill(title: str, now: datetime) -> str:
    return lines(
        " ".join(filter(None, ("【訓練】🟥", title, "暴風警報(訓練)"))),
        f"{stamp(now)} これは通知の訓練です。実際の警報ではありません。",
        "警報以上の通知は、このように音つきで届きます。",
    )


def _issued(news: News, status: Issued, town: Town) -> str:
    issuance, level, before = status.issuance, status.level, news.before.level
    was = (
        warning_name(news.replaces, before)
        if news.replaces
        else issuance_name(issuance._replace(river=""), before or None)
    )
    name, when = issuance_name(issuance), f"{stamp(status.at)} {status.office}"
    missed = _missed(news)
    if not level and not before:
        assert isinstance(news.peak, Issued)
        headline = f"{COLOURS[level]} {town.title} (終了済み){issuance_name(news.peak.issuance)}が一時出ていました{LABELS[Kind.ISSUED]}"
        return lines(
            headline,
            f"{stamp(news.peak.at)} {news.peak.office} 発表。いまは出ていません",
            "通知が間に合わなかったため、あとからお知らせしています",
        )
    if not level:
        ending = "取消" if status.cancelled else "解除"
        return lines(
            f"{COLOURS[level]} {town.title} {issuance_name(issuance, before)} {ending}{LABELS[Kind.ISSUED]}",
            when,
            missed,
        )
    if not before or (level == before and not news.replaces and status.gist == news.before.gist):
        movement = "発表"
    elif level == before:
        movement = f"{was}から切り替え" if news.replaces else "対象の区域が変わりました"
    else:
        movement = f"{was}から{'引き上げ' if level > before else '引き下げ'}"
    lowered = "に引き下げ" if level < before else ""
    return lines(
        f"{colour_of(issuance, level)} {town.title} {name}{lowered}{LABELS[Kind.ISSUED]}",
        f"{when} {movement}",
        missed,
        zones_of(issuance),
        *(remark if issuance.river else f"気象庁の予想: {remark}" for remark in issuance.remarks),
        "この予報は市町村名を挙げていないため、府県内の全区域にお知らせしています" if issuance.towns_unnamed else None,
        f"あわせて注意: {listed(issuance.additions)}" if issuance.additions else None,
        f"気象庁の予想: {expected_figures(issuance.figures)}" if issuance.figures else None,
        _criterion(town, issuance.hazard, level)
        if issuance.hazard
        else f"内容は気象庁のページで確認してください: {warning_page(town.area)}",
    )


def _missed(news: News) -> str | None:
    match news.peak:
        case Issued(issuance=issuance, at=at):
            return f"通知できなかった間の最高: {issuance_name(issuance)}({stamp(at)})"
        case Observed() as peak:
            return f"通知できなかった間に{warning_name(peak.hazard, peak.level)}の基準値に達しました({peak.station} {stamp(peak.at)})"
    return None


def _also_in_force(town: Town, told: Sequence[Issued]) -> str | None:
    if others := [each for each in town.in_force if each not in told]:
        return f"継続中: {listed(issuance_name(each.issuance) for each in others)}"
    return "ほかに発表中の警報・注意報はありません" if town.sure and town.rivers_known and not town.in_force else None


def _criterion(town: Town, hazard: Hazard, level: Level) -> str | None:
    criterion = town.dossier and town.dossier.sheet.criterion(hazard, level)
    if not town.dossier or not criterion or criterion.unset or hazard is Hazard.FLOOD:
        return None
    caution = provisional_cautions(town.dossier, hazard)
    where = f"キキクル: {risk_map(town.area)}" if hazard in _MAPPED and level >= Level.WARNING else None
    if criterion.unread:
        return lines(f"基準: 読み取れていません。原本: {town.dossier.original}", caution, where)
    if not hazard.numbered:
        return lines(f"基準: {cells.one_line(criterion)}", caution)
    measures = listed(
        cell.indicator.removesuffix("基準") if cell.indicator != "複合基準" else cell.indicator
        for cell in criterion.cells
        if cell.indicator
    )
    annexes = listed(sorted(name for cell in criterion.cells for name in cell.annexes))
    items = " ".join(annex_lines(hazard, level, town.dossier.annex(hazard))[:2]).replace(" ・", " ").split("、")
    values = "、".join(items[:_MOST_VALUES]) + ("ほか" if len(items) > _MOST_VALUES else "")
    return lines(f"基準: {measures}(別紙{annexes})", values, caution, where)


def _observed(news: News, status: Observed, town: Town, now: datetime) -> str:
    hazard, level, before, label = status.hazard, status.level, news.before.level, LABELS[Kind.OBSERVED]
    readings = [_reading(each, now) for each in (status, *news.also[:3])]
    if status.silent and level:
        headline = f"❔ {town.title} {hazard.term(level)}の観測値が不明{label}"
        stopped = f"{status.station}の観測値が{time_of(status.missing_since or status.at, now)}から届いていません"
        readings = [
            stopped,
            f"最後の値: {readings[0]}",
            f"{warning_name(hazard, level)}の基準値に達したままかどうかは分かりません",
        ]
    elif level < before:
        fallen = news.fallen or status
        below = any(check.truth is Truth.NOT_MET for check in fallen.checks)
        left = "を下回りました" if below and hazard in _RISING_FIGURES else "から外れました"
        headline = f"{COLOURS[level]} {town.title} {warning_name(hazard, before)}の基準値{left}{label}"
        readings = [
            _reading(fallen, now),
            "" if below else _LAPSED.get(hazard, "時期や継続時間などの条件を満たさなくなりました"),
            f"{warning_name(hazard, level)}の基準値には達したままです" if level else "",
        ]
    elif level:
        part = "(観測できる項目のみ)" if Assumption.MEASURABLE_PART in status.assumptions else ""
        headline = f"{COLOURS[level]} {town.title} {warning_name(hazard, level)}の基準値に到達{part}{label}"
        readings += ["観測値がまた届くようになりました"] if level == before and news.before.gist else []
    else:
        assert isinstance(news.peak, Observed)
        headline = f"{COLOURS[level]} {town.title} {warning_name(hazard, news.peak.level)}の基準値に一時到達{label}"
        readings = [_reading(news.peak, now), "いまは基準値に達していません"]
    missed = _missed(news) if level or before else None
    return lines(
        headline,
        *readings,
        missed,
        assumptions_text(set(status.assumptions) - {Assumption.MEASURABLE_PART}),
        provisional_cautions(town.dossier, hazard) if town.dossier else None,
        _official(town, hazard, level or before),
    )


def _reading(status: Observed, now: datetime) -> str:
    measured = [check.measured.at for check in status.checks if check.measured and status.hazard is Hazard.SNOW]
    when = time_of(min(measured, default=status.at), now)
    return f"{station_name(status.station, status.kilometres)} {when} {figures_text(status.checks, status.direction)}".strip()


def _expected(news: News, status: Expected, town: Town) -> str:
    hazard = Hazard.SNOWSTORM if status.with_snow else status.hazard
    before, label, when = news.before.level, LABELS[Kind.OUTLOOK], f"{stamp(status.at)} {status.office}"
    if status.level < before:
        headline = f"{COLOURS[Level.NONE]} {town.title} {hazard.term(before)} {class_name(hazard, before)}の見込みはなくなりました{label}"
        left = (
            f"{class_name(hazard, status.level)}の見込みは続きます: {spell(status.start, status.end)}"
            if status.level
            else None
        )
        return lines(headline, when, left, _official(town, hazard, before))
    moved = "(時間帯が変わりました)" if status.level == before else ""
    return lines(
        f"{COLOURS[status.level]} {town.title} {hazard.term(status.level)} {class_name(hazard, status.level)}の見込み{moved}{label}",
        f"{spell(status.start, status.end)} {listed(status.zones)}".strip(),
        earlier_start(status),
        f"気象庁の予想: {expected_figures(status.figures)}" if status.figures else None,
        _criterion(town, hazard, status.level),
        _official(town, hazard, status.level),
        when,
    )


def _official(town: Town, hazard: Hazard, level: Level) -> str:
    if not town.sure:
        return "気象庁の発表状況: 確認できていません"
    names = listed(name_with_zones(each.issuance) for each in town.in_force if each.hazard in hazard.kin)
    named = (
        f"{hazard.term()}の警報・注意報"
        if hazard.numbered
        else warning_name(hazard, level if level in hazard.levels else Level.ADVISORY)
    )
    absent = f"{named}は出ていません"
    return f"気象庁の発表状況: {f'{names}が出ています' if names else absent}"


def _outages(outages: Sequence[tuple[Outage, Town]], now: datetime) -> list[str]:
    """Where all the warnings are lost or back, the same about the rivers goes without saying."""
    general = [(status, town) for status, town in outages if not status.rivers_only]
    said = {(town.area, status.level) for status, town in general}
    rivers = [(status, town) for status, town in outages if (town.area, status.level) not in said]
    blocks = []
    for group, begin, end in ((general, _outage, _recovery), (rivers, _river_outage, _river_recovery)):
        if begun := [(status, town) for status, town in group if status.level]:
            blocks.append(begin(begun, now))
        if ended := [(status, town) for status, town in group if not status.level]:
            blocks.append(end(ended, now))
    return blocks


def _river_outage(outages: Sequence[tuple[Outage, Town]], now: datetime) -> str:
    since = time_of(min(status.since for status, _ in outages), now)
    return lines(
        f"⚠️ {_towns(outages)} 河川の氾濫情報を確認できません",
        f"{since}から指定河川の氾濫情報を取得できていません。通知がなくても、川が安全とは限りません。",
        "大雨などの警報・注意報は届きます。",
        f"キキクルで確認してください: {risk_map(outages[0][1].area)}",
    )


def _river_recovery(outages: Sequence[tuple[Outage, Town]], now: datetime) -> str:
    status, town = outages[0]
    return lines(
        f"✅ {_towns(outages)} 河川の氾濫情報の取得が復旧しました",
        f"{time_of(status.since, now)}から{time_of(status.at, now)}まで、指定河川の氾濫情報を確認できていませんでした。",
        in_force(town, now) if len(outages) == 1 else None,
    )


def _outage(outages: Sequence[tuple[Outage, Town]], now: datetime) -> str:
    since = time_of(min(status.since for status, _ in outages), now)
    return lines(
        f"⚠️ {_towns(outages)} 気象庁の警報・注意報を確認できません",
        f"{since}から最新の情報を取得できていません。通知がなくても、安全とは限りません。",
        f"気象庁のページで確認してください: {warning_page(outages[0][1].area)}",
    )


def _recovery(outages: Sequence[tuple[Outage, Town]], now: datetime) -> str:
    status, town = outages[0]
    return lines(
        f"✅ {_towns(outages)} 気象庁の情報の取得が復旧しました",
        f"{time_of(status.since, now)}から{time_of(status.at, now)}まで、警報・注意報を確認できていませんでした。",
        in_force(town, now) if len(outages) == 1 else None,
    )


def _towns(outages: Sequence[tuple[Outage, Town]]) -> str:
    return listed(town.title for _, town in outages[:3]) + (f"など{len(outages)}区域" if len(outages) > 3 else "")

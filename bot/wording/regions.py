"""What is said of a whole region: its subscription, its warnings and their history."""

from collections.abc import Sequence
from datetime import datetime

from bot.facts.regions import RegionHistory, RegionNow, SharedChange, Towns
from bot.watch.status import Bulletin, EarlyWarning, Kind, Reason
from bot.wording.alarms import bulletin_line, early_change, early_line
from bot.wording.phrases import CREDIT, LABELS, colour_of, issuance_name, lines, listed, paragraphs, stamp, time_of
from bot.wording.unconfirmed import feed_note, nothing_is_out

WHAT_A_REGION_GETS = "地域の通知は【気象庁発表】と早期注意情報だけです。"
WARNINGS_ONLY = (
    f"{WHAT_A_REGION_GETS}【観測】とほかの【見通し】も受け取るには、/subscribe に市町村名を付けて送ってください。"
)


def already_subscribed(names: Sequence[str]) -> str:
    return lines(f"{listed(names)}はすでに通知しています。通知はここに届きます。", WARNINGS_ONLY)


def now_by_name(names: Sequence[str]) -> str:
    return f"{listed(names)}は、【観測】と【見通し】も通知します。"


def warnings_only(name: str) -> str:
    """In the list of subscriptions."""
    return f"{name}(気象庁発表と早期注意情報のみ)"


def no_tables(name: str) -> str:
    return f"気象庁の区域一覧を取得できていないため、{name}の市町村が分かりません。しばらくしてから、もう一度お試しください。"


def now(facts: RegionNow) -> str:
    as_of = f" {time_of(facts.confirmed, facts.now)}現在" if facts.confirmed else ""
    unknown = None
    if facts.unknown:
        stale = "(下は最後に取得できた内容を含みます)" if facts.includes_unconfirmed else ""
        unknown = lines(f"⚠️ 警報・注意報を確認できていません{stale}", _towns(facts.unknown))
    warnings = [
        _beside(f"{colour_of(each.issuance, each.level)} {issuance_name(each.issuance)}", each.towns)
        for each in facts.warnings
    ]
    calm = None
    if facts.has_calm_towns:
        others = (
            ("ほかの市町村に" if facts.rivers_known else "ほかの市町村では、")
            if warnings or unknown or facts.bulletins
            else ""
        )
        calm = others + nothing_is_out(facts)
    rivers = feed_note(facts)
    heading = f"{facts.name}{LABELS[Kind.ISSUED]}{as_of}"
    bulletins = [
        _beside(f"{bulletin_line(each.status)} {time_of(each.status.at, facts.now)}発表", each.towns)
        for each in facts.bulletins
    ]
    body = lines(heading, unknown), lines(*bulletins, *warnings)
    if not facts.chances:
        return paragraphs(*body, lines(calm, rivers, CREDIT))
    chances = [_beside(early_line(each.status, high=each.high), each.towns) for each in facts.chances]
    return paragraphs(*body, lines(calm, rivers), lines(f"{LABELS[Kind.OUTLOOK]}早期注意情報", *chances, CREDIT))


def history(facts: RegionHistory, now: datetime | None = None) -> str:
    if not facts.changes:
        return f"{facts.name}の警報・注意報の変化の記録はまだありません。"
    body, last_time = [], ""
    for change in facts.changes:
        if stamp(change.status.at, now) != last_time:
            last_time = stamp(change.status.at, now)
            body.append(last_time)
        body.append(_beside(change_text(change), change.towns))
    return lines(f"{facts.name} 最近の変化(新しい順){LABELS[Kind.ISSUED]}", *body, CREDIT)


def change_text(change: SharedChange) -> str:
    status = change.status
    if isinstance(status, Bulletin):
        return bulletin_line(status)
    if isinstance(status, EarlyWarning):
        return early_change(status) + LABELS[Kind.OUTLOOK]
    if not status.level:
        ending = " 取消" if status.cancelled else " 解除"
    else:
        ending = {Reason.FELL: "に引き下げ", Reason.AMENDED: "(区域の変更)"}.get(change.reason, " 発表")
    return f"{colour_of(status.issuance, status.level)} {issuance_name(status.issuance)}{ending}"


def _beside(heading: str, towns: Towns) -> str:
    return f"{heading} 全域" if towns.everywhere else lines(heading, _towns(towns))


def _towns(towns: Towns) -> str:
    if towns.everywhere:
        return "　全域"
    return "　" + listed([*(f"{name}の全域" for name in towns.whole_regions), *towns.names])

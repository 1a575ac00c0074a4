"""What is said of a whole region: what its subscription brings, and its warnings."""

from bot.facts.regions import RegionNow, Towns
from bot.watch.status import NewsKind
from bot.wording.alarms import bulletin_line, early_line
from bot.wording.phrases import CREDIT, LABELS, coloured_name, lines, listed, paragraphs, time_of
from bot.wording.unconfirmed import feed_note, nothing_is_out

WHAT_A_REGION_GETS = "地域の通知は【気象庁発表】と早期注意情報だけです。"
WARNINGS_ONLY = (
    f"{WHAT_A_REGION_GETS}【観測】とほかの【見通し】も受け取るには、/subscribe に市町村名を付けて送ってください。"
)


def no_tables(name: str) -> str:
    return f"気象庁の区域一覧を取得できていないため、{name}の市町村が分かりません。しばらくしてから、もう一度お試しください。"


def now(facts: RegionNow) -> str:
    as_of = f" {time_of(facts.confirmed, facts.now)}現在" if facts.confirmed else ""
    unknown = None
    if facts.unknown:
        stale = "(下は最後に取得できた内容を含みます)" if facts.includes_unconfirmed else ""
        unknown = lines(f"⚠️ 警報・注意報を確認できていません{stale}", _towns(facts.unknown))
    warnings = [beside(coloured_name(warning.status), warning.towns) for warning in facts.warnings]
    calm = None
    if facts.has_calm_towns:
        others = (
            ("ほかの市町村に" if facts.rivers_known else "ほかの市町村では、")
            if warnings or unknown or facts.bulletins
            else ""
        )
        calm = others + nothing_is_out(facts)
    rivers = feed_note(facts)
    heading = f"{facts.name}{LABELS[NewsKind.ISSUED]}{as_of}"
    bulletins = [
        beside(f"{bulletin_line(bulletin.status)} {time_of(bulletin.status.at, facts.now)}発表", bulletin.towns)
        for bulletin in facts.bulletins
    ]
    body = lines(heading, unknown), lines(*bulletins, *warnings)
    if not facts.chances:
        return paragraphs(*body, lines(calm, rivers, CREDIT))
    chances = [beside(early_line(chance.status, high=chance.high), chance.towns) for chance in facts.chances]
    return paragraphs(*body, lines(calm, rivers), lines(f"{LABELS[NewsKind.OUTLOOK]}早期注意情報", *chances, CREDIT))


def beside(heading: str, towns: Towns) -> str:
    return f"{heading} 全域" if towns.everywhere else lines(heading, _towns(towns))


def _towns(towns: Towns) -> str:
    if towns.everywhere:
        return "　全域"
    return "　" + listed([*(f"{name}の全域" for name in towns.whole_regions), *towns.names])

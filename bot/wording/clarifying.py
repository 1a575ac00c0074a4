"""What is said when a question cannot be answered as it stands."""

from collections.abc import Iterable, Sequence

from bot.language.hazards import Misnomer
from bot.language.question import MAX_QUESTION_LENGTH, Question
from bot.language.request import OF_THE_WEATHER, Intent
from bot.places import informal_regions
from bot.wording import examples, not_held
from bot.wording.phrases import lines, listed
from criteria.hazards import warning_name

EXAMPLE = f"例: {examples.QUESTION}"
TOO_LONG = lines(f"質問が長すぎます({MAX_QUESTION_LENGTH}文字まで)。", EXAMPLE)
NOT_UNDERSTOOD = lines("市町村名と警報・注意報の種類が分かりませんでした。", EXAMPLE)
STALE_BUTTON = "このボタンはもう使えません。もう一度質問してください。"
NO_TABLES = "気象庁の区域一覧をまだ取得できていないため、いま分かるのは一部の市町村だけです。"
NOWHERE = "この場所を含む市町村が見つかりませんでした。市町村名で聞いてください。"
NEAR_A_BORDER = "この場所は市町村の境に近いようです。どちらですか?"

_OF_THE_STORM = (*OF_THE_WEATHER, Intent.NEARBY)
_STORM_HINT = "市町村名を付けて、もう一度聞いてください。"
_EXAMPLES = {
    Intent.NOW: examples.command("now"),
    Intent.REPORT: examples.command("report"),
    Intent.HISTORY: examples.command("history"),
    Intent.SUBSCRIBE: examples.command("subscribe"),
    Intent.UNSUBSCRIBE: examples.command("unsubscribe"),
}


def scope(question: Question) -> str:
    """Says what can be asked, unless each matter has had an answer of its own."""
    return "" if set(question.outside) <= set(not_held.OUTSIDE) else not_held.SCOPE


def which_place(intent: Intent, prefecture: str) -> str:
    if intent in _OF_THE_STORM:
        return f"{prefecture}のどの市町村ですか?" if prefecture else lines("どの市町村についてですか?", _STORM_HINT)
    if prefecture and intent in _EXAMPLES:  # none of its towns is known, so any example would be from elsewhere
        return f"{prefecture}のどの市町村ですか?"
    missing = (
        f"基準は市町村ごとに違います。{prefecture}のどの市町村ですか?" if prefecture else "どの市町村についてですか?"
    )
    return lines(missing, _EXAMPLES.get(intent, EXAMPLE))


def which_town_in(region: str, intent: Intent) -> str:
    reason = "" if intent in _OF_THE_STORM else "基準は市町村ごとに決まっています。"
    return f"{reason}{region}のどの市町村ですか?"


def shared_waters(name: str, intent: Intent) -> str:
    if intent in _OF_THE_STORM:
        return f"「{name}」に面するどの市町村ですか?"
    return f"「{name}」の基準は市町村ごとに決まっています。どの市町村ですか?"


def shared_name(name: str) -> str:
    return f"「{name}」は複数あります。どれですか?"


def other_prefecture(name: str) -> str:
    return f"その都道府県や地域に「{name}」は見つかりませんでした。下の候補にありますか?"


def unknown_place(name: str, intent: Intent, *, suggestions: bool, tables: bool) -> str:
    if name in informal_regions.INFORMAL_REGIONS:
        return f"「{name}」という区分は扱っていません。都道府県名、気象庁の地域名(宗谷地方など)、市町村名で聞いてください。"
    return lines(
        f"「{name[:20]}」という市町村は見つかりませんでした。" + ("下の候補にありますか?" if suggestions else ""),
        None if tables else NO_TABLES,
        None if intent in _OF_THE_STORM else _EXAMPLES.get(intent, EXAMPLE),
    )


def only_a_prefecture(name: str) -> str:
    return f"「{name}」は都道府県名のため、含めていません。どの市町村ですか?"


def left_out(shared: Sequence[str], unknown: Sequence[str]) -> str:
    return lines(
        "次の名前も含めていません。",
        f"・複数あります(都道府県名を付けてください): {listed(shared)}" if shared else None,
        f"・見つかりません: {listed(name[:20] for name in unknown)}" if unknown else None,
    )


def too_many_places(most: int, rest: Iterable[str] = ()) -> str:
    names = listed(rest)
    return lines(f"一度に答えられるのは{most}区域までです。残りは分けて聞いてください。", names and f"残り: {names}")


def preface(question: Question) -> str:
    """Says what has to be put right or explained before the answer."""
    return lines(
        not_held.before_an_offer(question.clauses[0].request),
        *map(not_held.outside, question.outside),
        f"「{question.unknown_hazard[:20]}」の警報・注意報は、基準表に見つかりませんでした。"
        if question.unknown_hazard
        else None,
        *map(_misnomer, question.misnomers),
        *([] if question.clauses[0].request.stations else _stations(question)),
    )


def _stations(question: Question) -> list[str]:
    by_town: dict[str, list[str]] = {}
    for mention in question.mentions:
        if mention.station and mention.settled and not mention.text.startswith(mention.places[0].name[:-1]):
            by_town.setdefault(mention.places[0].name, []).append(
                f"「{mention.text if mention.station in mention.text else mention.station}」"
            )
    return [
        f"{''.join(names)}は{town}にあります。" + ("基準は市町村ごとに決まっています。" if len(names) > 1 else "")
        for town, names in by_town.items()
    ]


def _misnomer(wrong: Misnomer) -> str:
    names = listed(
        warning_name(want.hazard, level)
        for want in wrong.instead
        for level in ([want.level] if want.level else want.hazard.levels)
    )
    if wrong.name.startswith("台風"):
        return "台風そのものの警報・注意報はありません。風・波・雨・土砂災害・高潮ごとに出ます。"
    if wrong.name.startswith("洪水"):
        now = f"相当するのは{names}です。" if all(want.level for want in wrong.instead) else ""
        return f"洪水警報・注意報は2026年5月に廃止され、中小河川は大雨、大きな河川は氾濫の情報になりました。{now}"
    if wrong.retired:
        return f"「{wrong.name}」は2026年5月から{names}に変わりました。"
    problem = f"{wrong.name}にはレベルの数字が付きません。" if wrong.numbered else f"「{wrong.name}」はありません。"
    return problem + (f"相当するのは{names}です。" if wrong.instead[0].level else f"あるのは{names}です。")


def cannot_qualify(qualifier: str) -> str:
    return lines(
        f"「{qualifier[:20]}」の指定には対応していないため、何も変更していません。",
        "市町村や地方の名前だけを並べてください。",
        "地方の一部を外すには、地方を /subscribe したあと、外す市町村を /unsubscribe します。通知の種類は /settings で選べます。",
    )

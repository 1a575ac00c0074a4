"""One table of ways to write a place, given to every reader. The table of areas is synthetic, with real names."""

from enum import Enum, auto

import pytest

from bot.channels.terminal import TERMINAL_CHAT
from bot.destinations.destination import Destination, Mailing
from bot.destinations.faults import Cause
from bot.destinations.listing import Listing
from bot.features.destinations.handlers.enrolling import plans
from bot.features.rules.facts.vocabulary import vocabulary_for
from bot.features.rules.reading.outcomes import Ambiguity, Choice, Declined, Lack, Lacking, Why
from bot.features.rules.reading.sentence import read_rule
from bot.jma import tables
from bot.language.question import understand
from bot.places.area import Place

TOWNS = [  # office, region, code, name, reading
    ("宗谷地方", "宗谷地方", "0121400", "稚内市", "わっかないし"),
    ("宗谷地方", "宗谷地方", "0151100", "猿払村", "さるふつむら"),
    ("上川・留萌地方", "上川地方", "0120400", "旭川市", "あさひかわし"),
    ("上川・留萌地方", "上川地方", "0145700", "上川町", "かみかわちょう"),
    ("十勝地方", "十勝地方", "0120700", "帯広市", "おびひろし"),
    ("十勝地方", "十勝地方", "0164400", "池田町", "いけだちょう"),
    ("青森県", "津軽", "0220100", "青森市", "あおもりし"),
    ("青森県", "津軽", "0220900", "つがる市", "つがるし"),
    ("青森県", "三八上北", "0241100", "六ヶ所村", "ろっかしょむら"),
    ("東京都", "東京地方", "1310300", "港区", "みなとく"),
    ("東京都", "東京地方", "1320600", "府中市", "ふちゅうし"),
    ("福井県", "嶺北", "1820100", "福井市", "ふくいし"),
    ("福井県", "嶺北", "1838200", "池田町", "いけだちょう"),
    ("福井県", "嶺南", "1820200", "敦賀市", "つるがし"),
    ("静岡県", "中部", "2210001", "静岡市南部", "しずおかしなんぶ"),
    ("静岡県", "中部", "2210002", "静岡市北部", "しずおかしほくぶ"),
    ("静岡県", "西部", "2222100", "湖西市", "こさいし"),
    ("愛知県", "東部", "2321400", "蒲郡市", "がまごおりし"),
    ("三重県", "北中部", "2420100", "津市", "つし"),
    ("大阪府", "大阪府", "2710000", "大阪市", "おおさかし"),
    ("大阪府", "大阪府", "2720300", "豊中市", "とよなかし"),
    ("兵庫県", "南部", "2848100", "上郡町", "かみごおりちょう"),
    ("広島県", "南部", "3410000", "広島市", "ひろしまし"),
    ("広島県", "南部", "3420800", "府中市", "ふちゅうし"),
    ("福岡県", "北九州地方", "4062100", "苅田町", "かんだまち"),
    ("宮崎県", "南部平野部", "4520100", "宮崎市", "みやざきし"),
    ("宮崎県", "北部平野部", "4540200", "新富町", "しんとみちょう"),
]


class Asked(Enum):
    """Why a reader takes no place."""

    SHARED = auto()  # several places have the name
    NOT_FOUND = auto()  # none has it, or none where it is said to be
    OTHER_WORDS = auto()  # the reader does not pass over words that name no place
    EXTENT = auto()  # whether every town of it is meant, or any


# The ways to write it, and the places meant or the reason why every reader asks back.
PHRASES = {
    "稚内市|稚内|わっかない|ワッカナイ|わっかないし|稚内市内|稚内市(北海道)|稚内 (北海道)": "稚内市",
    "北海道稚内|北海道の稚内市|北海道 稚内市|ほっかいどうわっかないし|北海道にある稚内": "稚内市",
    "宗谷地方の稚内市|宗谷の稚内|宗谷管内の稚内市|北海道宗谷地方稚内市|稚内市(宗谷地方)": "稚内市",
    "宗谷岬|稚内の宗谷岬|稚内市(宗谷岬)|宗谷岬(稚内市)|北海道の宗谷岬": "稚内市",
    "上川の旭川|上川地方の旭川市": "旭川市",
    "広島県府中市|広島の府中|広島 府中|広島県内の府中市|府中市(広島県)|府中(広島)|府中市 広島県": "広島県府中市",
    "十勝の池田町|池田町(十勝地方)|北海道中川郡池田町": "北海道池田町",
    "福井 池田|嶺北の池田町|福井県今立郡池田町|福井県 今立郡 池田町": "福井県池田町",
    "児湯郡新富町|児湯郡の新富|宮崎県児湯郡新富町|宮崎新富町|新富町(宮崎県児湯郡)|新富町内": "新富町",
    "京都郡苅田町|福岡県京都郡苅田町": "苅田町",
    "赤穂郡上郡町": "上郡町",
    "愛知蒲郡": "蒲郡市",
    "青森つがる": "つがる市",
    "六ヶ所村": "六ヶ所村",
    "静岡の湖西|コサイ市": "湖西市",
    "静岡市南部|静岡市 南部|静岡市の南部": "静岡市南部",
    "大阪市港区|大阪の港区|大阪市 港区|港区(大阪市)": "大阪市",
    "東京都港区内": "港区",
    "宗谷地方|宗谷|宗谷管内|北海道の宗谷地方": "宗谷地方",
    "上川管内": "上川地方",
    "福井県|福井県内|ふくいけん": "福井県",
    "嶺北|福井県 嶺北|福井の嶺北|嶺北(福井県)": "嶺北",
    "稚内と旭川|稚内、旭川|稚内市旭川市|北海道の稚内と旭川": "稚内市 旭川市",
    "広島県府中市と東京都府中市": "広島県府中市 東京都府中市",
    "福井県青森県": "福井県 青森県",
    "府中市|池田町|今立郡池田町|港区内": Asked.SHARED,
    "青森県稚内市|青森の稚内|稚内市(青森県)|上川地方の稚内市|福井県府中市|府中市(福井県)": Asked.NOT_FOUND,
    "架空市|北海道架空町|稚内町": Asked.NOT_FOUND,
}

# Where a reader's policy is its own: the phrase, what most take it for, and the readers that differ.
POLICIES = [
    ("静岡 湖西", "静岡市 湖西市", {"question": "湖西市"}),  # in a list every entry is meant
    ("wakkanai", "稚内市", {"rule": Asked.NOT_FOUND}),  # a rule takes only what is exact
    ("こさい", "湖西市", {"rule": Asked.OTHER_WORDS}),
    ("三重県津", "津市", {"rule": Asked.NOT_FOUND}),
    ("福井県全域", "福井県", {"rule": Asked.EXTENT}),
    ("稚内港", "稚内市", {"report": Asked.OTHER_WORDS, "rule": Asked.NOT_FOUND, "destination": Asked.OTHER_WORDS}),
]
CASES = [*((phrase, meant, {}) for phrases, meant in PHRASES.items() for phrase in phrases.split("|")), *POLICIES]


def area_table():
    table = {"offices": {}, "class10s": {}, "class15s": {}, "class20s": {}}
    keys = {}
    for office, region, code, name, kana in TOWNS:
        office_key = keys.setdefault(office, f"{code[:2]}{len(keys):02}00")
        region_key = keys.setdefault((office, region), f"{code[:2]}{len(keys):02}10")
        table["offices"][office_key] = {"name": office}
        table["class10s"][region_key] = {"name": region, "parent": office_key}
        table["class15s"][region_key] = {"name": region, "parent": region_key}
        table["class20s"][code] = {"name": name, "kana": kana, "parent": region_key}
    table["class15s"]["279901"] = {"name": "大阪市", "parent": keys["大阪府", "大阪府"]}  # as in JMA's own table
    table["class20s"]["2710000"]["parent"] = "279901"
    return table


@pytest.fixture
async def japan(counter):
    counter.jma.tables()
    counter.jma.put(tables.AREAS_URL, area_table())
    assert await counter.app.on_demand.ensure_tables()
    return counter


def asked_in(reply):
    reasons = {"複数あります": Asked.SHARED, "見つかりません": Asked.NOT_FOUND, "読み取れません": Asked.OTHER_WORDS}
    return next((reason for words, reason in reasons.items() if words in reply), None)


async def question(japan, phrase):
    gazetteer = japan.app.catalogue.gazetteer
    mentions = understand(f"{phrase}に警報は出てる?", gazetteer.names, None, gazetteer.region_names).mentions
    if doubt := next((mention for mention in mentions if not mention.settled), None):
        return Asked.SHARED if doubt.places and not doubt.doubtful else Asked.NOT_FOUND
    return {area.code for mention in mentions for area in mention.places[0].areas}


async def subscription(japan, phrase):
    reply = await japan.ask(f"/subscribe {phrase}")
    chats = japan.app.store.chats
    codes = {held.area for held in chats.subscriptions(TERMINAL_CHAT)}
    for code in codes:
        chats.unsubscribe(TERMINAL_CHAT, code)
    return codes or asked_in(reply)


async def report(japan, phrase):
    japan.reported.clear()
    reply = await japan.ask(f"/report {phrase} 昨日")
    return japan.reported or asked_in(reply)


async def rule(japan, phrase):
    match read_rule(f"{phrase}に大雪警報が出たら", vocabulary_for(japan.app.chat_context.records, TERMINAL_CHAT)):
        case Choice(asked=Ambiguity.PLACE):
            return Asked.SHARED
        case Choice(asked=Ambiguity.EXTENT):
            return Asked.EXTENT
        case Lacking(what=Lack.KNOWN_PLACE):
            return Asked.NOT_FOUND
        case Declined(reasons=[(Why.UNREAD, _)]):
            return Asked.OTHER_WORDS
        case understood:
            return {code for where in understood.rules[0].test.places for code in where.areas}


async def destination(japan, phrase):
    listing = Listing((Destination("係", Mailing(("kakari@example.jp",)), (phrase,)),))
    (plan,) = plans(japan.app.catalogue.gazetteer, listing)
    reasons = {
        Cause.AMBIGUOUS_PLACE: Asked.SHARED,
        Cause.UNKNOWN_PLACE: Asked.NOT_FOUND,
        Cause.NOT_ONLY_PLACES: Asked.OTHER_WORDS,
    }
    return reasons[plan.faults[0].cause] if plan.faults else set(plan.areas)


def codes_of(gazetteer, meant):
    """Looks the names up in the tables, without any reader."""
    named = {region.name: region.areas for region in gazetteer.regions.values()}
    for town in (*gazetteer.cities, *map(Place.of, gazetteer.areas.values())):
        named |= dict.fromkeys((town.name, town.areas[0].prefecture + town.name), town.areas)
    return {area.code for name in meant.split() for area in named[name]}


@pytest.mark.parametrize("reader", [question, subscription, report, rule, destination])
async def test_every_reader_takes_a_phrase_for_the_same_places(japan, reader, monkeypatch):
    async def note_places(context, asker, request, *_):
        japan.reported |= {area.code for place in request.places for area in place.areas}

    japan.reported = set()
    monkeypatch.setattr("bot.features.report.handlers.report", note_places)
    misread = {}
    for phrase, usual, exceptions in CASES:
        meant = exceptions.get(reader.__name__, usual)
        expected = meant if isinstance(meant, Asked) else codes_of(japan.app.catalogue.gazetteer, meant)
        if (read := await reader(japan, phrase)) != expected:
            misread[phrase] = read
    assert misread == {}


async def test_a_city_that_is_also_one_of_jmas_regions_is_subscribed_by_name(japan):
    await japan.ask("/subscribe 大阪市")
    assert [held.by_region for held in japan.app.store.chats.subscriptions(TERMINAL_CHAT)] == [False]


@pytest.mark.parametrize(
    ("text", "towns"),
    [
        ("静岡 湖西 どっちの基準が厳しい?", ["静岡市", "湖西市"]),
        ("福井 池田 敦賀の大雪警報", ["福井市", "池田", "敦賀市"]),
        ("広島県のほうの府中市の強風注意報", ["府中市"]),
        ("稚内の声問漁港の波浪警報", ["稚内市"]),
        ("三重県の津波警報", []),
    ],
)
async def test_in_a_sentence_a_qualifier_swallows_no_town_and_makes_none_of_a_word(japan, text, towns):
    gazetteer = japan.app.catalogue.gazetteer
    mentions = understand(text, gazetteer.names).mentions
    assert [mention.places[0].name if mention.settled else mention.text for mention in mentions] == towns


async def test_a_letter_of_a_rule_does_not_turn_the_storm_line_to_another_town(japan):
    assert "津市" not in await japan.ask("/rule 雪: 積雪10cm以上となり、かつ、気温が0度以下")

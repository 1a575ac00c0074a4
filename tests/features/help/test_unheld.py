"""A neighbouring question is never answered as the one asked. The sentences are model-written and model-labelled."""

import pytest

from bot.language import unheld
from bot.language.data_files import beside, table
from bot.language.question import understand
from bot.language.request import Intent
from bot.language.words.lexicon import Role, lexicon
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from bot.wording.not_held import not_held
from tests.fakes.jma import WAKKANAI
from tests.fakes.outlooks import publish_blizzard
from tests.world import MINUTE

NAMES = Gazetteer(bundled.AREAS, bundled.STATIONS).names
SUBJECTS = {
    "ROAD_ICE": ("路面凍結しそう?", "アイスバーンになってる?"),
    "PIPES": ("水道管凍りそう?",),
    "TYPHOON": ("台風の最接近は何時ごろ?", "台風いつ来る?", "暴風域にいつ入る?"),
    "SEA_WIND": ("海上の風は?", "沖の風は何メートル?"),
    "MOUNTAINS": ("山の上の風は?", "中山峠の積雪は?"),
    "UPSTREAM": ("上流の雨は?", "子吉川の雨量は?"),
    "FEELS_LIKE": ("体感温度は?",),
    "GUSTS_AHEAD": ("最大瞬間風速の予想は?",),
    "UTILITIES": ("停電しそう?",),
    "LANDSLIDES": ("崖崩れ起きてる?",),
    "AVALANCHES": ("雪崩はどこで起きてる?",),
    "DRIFTS": ("吹きだまりできてる?",),
    "WHITEOUT": ("ホワイトアウトしてる?",),
    "FLOODED": ("道路冠水してる?", "アンダーパス大丈夫?", "用水路あふれてない?"),
    "MARINE_WARNINGS": ("海上警報は出てる?", "海上濃霧警報出てますか"),
    "INDICES": ("キキクルは何色?", "土壌雨量指数は今いくつ?"),
    "TRAINS": ("スクールバス走らせて平気?",),
    "DECISION": ("もう帰っていい?", "配備解いていいですか", "見回り出して大丈夫?", "運動会できそう?"),
    "DAMS": ("ダムの水位は?",),
    "LIGHTNING": ("雷はどこ?",),
    "TIDE_TABLES": ("満潮は何時?",),
    "WARMTH_AHEAD": ("明日の最低気温は?", "今夜は何度まで下がる?"),
    "NEXT_WEEK": ("来週また荒れる?", "週末は雪降る?"),
    "NORMALS": ("過去最高の積雪は?",),
    "EVACUATION": ("避難指示出したほうがいいですか",),
    "": (
        *("峠は越えた?", "台風の風はいつまで?", "明日の海上の風は?", "海上の暴風警報出てる?", "雷はいつまで?"),
        *("なだれ注意報出てる?", "今朝の最低気温は?", "停電したので風速は?", "山地の大雪警報の基準は?"),
        *("風速教えてもらっていい?", "雨はやんだと思っていい?", "キキクルとは?"),
    ),
}


def clause(text):
    return understand(text, NAMES).clauses[0]


@pytest.mark.parametrize("subject", SUBJECTS)
def test_the_real_subject_is_found_and_is_not_taken_for_a_town(subject):
    for text in SUBJECTS[subject]:
        assert (clause(text).request.unheld, clause(text).mentions) == (subject, ()), text


def test_every_subject_has_a_sentence_that_sends_nobody_to_the_town():
    for outcome, *_ in table(beside(unheld.__file__, "unheld.tsv")):
        assert "市町村の" not in not_held(outcome.split()[0])


def test_nothing_that_the_sheets_leave_out_hears_that_no_warning_is_out():
    bulletins = ("竜巻", "線状降水帯", "記録的短時間大雨情報")  # which kijun does hold
    for text, word in lexicon().items():
        if word.role is Role.OUTSIDE and word.label not in bulletins:
            question = understand(f"いま{text}の警報は出てる?", NAMES)
            request = question.clauses[0].request
            assert request.unheld or question.outside or request.intent is Intent.NOT_HELD, text


@pytest.mark.parametrize(
    ("question", "refusal", "offered"),
    [
        ("路面凍結しそう?", "道路や路面の情報は持っていません。", "-6.3℃"),
        ("海上の風は?", "海上の風の観測値は持っていません", "宗谷海峡28m/s"),
        ("台風の最接近は何時ごろ?", "台風の位置、進路、最接近の時刻は扱っていません。", "【見通し】"),
    ],
    ids=range(3),
)
async def test_the_storm_comes_first_then_what_cannot_be_said_then_what_is_held(counter, question, refusal, offered):
    await counter.ask("/subscribe 稚内")
    counter.clock.advance(MINUTE)
    publish_blizzard(counter.jma)
    counter.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    counter.jma.observe({"11016": {"temp": -6.3}})
    await counter.poll()
    storm, preface, rest = (await counter.ask(question)).split("\n", 2)
    assert storm == "🟥 稚内市に暴風雪警報が発表中"
    assert preface.startswith(refusal)
    assert "参考までに" in preface
    assert offered in rest

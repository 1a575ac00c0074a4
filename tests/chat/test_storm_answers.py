"""Everyday wordings at 05:10, the height of the demo's synthetic blizzard. No answer may understate it."""

import asyncio
import contextlib
import io

import pytest

from bot.features.now.wording.chart import Painter
from tests.benchmarks.storm_questions import ask_all, no_picture

WARNINGS = "に暴風雪警報、波浪警報が発表中\n"
EXPECTED = {
    "15時の風速は": "21日15時【見通し】",
    "15時の風速はいくつだった": "12/20 15:00",
    "3時の風速は": "03:00",
    "夜中に何か発表あった？": WARNINGS,
    "猿払の風速は": WARNINGS,
    "昼までにやみますか": "→21日12時は注意報級\n",
    "利尻町 波浪警報": f"]\n🟥 利尻町{WARNINGS}",
    "波浪警報の基準は？": f"{WARNINGS}稚内市 波浪警報の基準",
    "礼文と豊富はどうなってる": "警報・注意報なし: 豊富町",
    "道東で警報出てるところある？": "「道東」という区分は扱っていません",
    "昨日の最高気温と最低気温は": "最低-4.0℃(12/20 03:20)、最高-2.4℃",
    "特別警報の時だけ知らせて": "[危険警報以上にする]",
    "周りの町はどう": "稚内市の周辺",
    "枝幸のほうはどう？": "]\n警報・注意報は出ていません。\n枝幸町",
    "いつまで続く": "🗓 警報級の可能性[高]",
    "猿払の方は?": f"{WARNINGS}猿払村【見通し】\nほかに雷注意報が発表中です。",
    "明日は?": "暴風雪 22日0時〜6時は注意報級未満",
    "12月1日の稚内の警報は?": "その頃の記録がないため",
    "先週の月曜に警報出てた?": "その頃の記録がないため",
    "コーヒー飲みたい": "\n[いまの状況] [基準] [使い方]",
    "避難指示が出たら教えて": "避難情報は市町村が出すもの",
    "/rule 昆布漁: 風速12m未満なら": "該当しません\n宗谷岬 平均風速27.4m/s",
    "/rule 出漁: すべての観測所で風速8m未満": "宗谷岬・稚内・声問・沼川のすべて",
    "/rule 停止: すべての観測所で風速20m以上": "20m/s以上、かつアメダス稚内",
    "/rule 除雪なし: 積雪30cm以下なら": "稚内・声問・沼川のすべて",
    "/rule 林野: 前3日の雨が1ミリ以下": "沼川のどこか",
    "雪いつ止むの": "暴風雪 警報級は21日9時まで",
    "明日朝 風": WARNINGS,
    "稚内いまどうなってる": "[14 lines;",
    "猿払はどう?": "【観測】05:10(1分以内)→詳しく",
    "いまなみなんめーとる": "波の高さの観測値は扱っていません。",
    "すいおんなんど": "水温の観測値は扱っていません。",
    "バス動いてる?": "運行状況は持っていません",
    "警報級の可能性とは": "[高]と[中]で示す",
    "積雪50センチなったら教えでけれ": "[登録]",
    "通知を減らしてほしい": "[警報以上にする]",
}


@pytest.fixture(scope="module")
def replies(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(io.StringIO()) as printed:
        patch.setattr(Painter, "paint", lambda _self, chart: no_picture(chart))
        asyncio.run(ask_all(tmp_path_factory.mktemp("storm"), list(EXPECTED)))
    return dict(zip(EXPECTED, printed.getvalue().split("\n#")[1:], strict=True))


@pytest.mark.parametrize("question", EXPECTED)
def test_the_reply_has_the_fact(replies, question):
    assert EXPECTED[question] in replies[question]

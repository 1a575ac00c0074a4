"""Scenes of questions about criteria."""

from bot.chat.incoming import Heard
from bot.features.criteria.wording import quoting, rankings
from bot.jma import sheet_pages
from bot.language.question import MAX_QUESTION_LENGTH
from bot.language.request import Intent
from bot.wording import clarifying
from criteria.annex import mesh_code
from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.fakes.http import Response
from tests.fakes.jma import SARUFUTSU, WAKKANAI

PDF = "kijun_0151100.pdf"
IN_SARUFUTSU = (45.1, 142.3)


async def criteria(stage):
    await stage.type("稚内の強風注意報の基準は?", "わっかないの吹雪", "湖西市の基準を全部", "稚内の出典は?", "稚内")
    await stage.type("実効湿度とは?", "強風注意報とは?", "宗谷岬の強風注意報", "稚内の洪水警報", "稚内の雷警報")
    await stage.type("稚内の大雪警報は50センチで合ってる?", "稚内の大雪警報は40センチでしたっけ?")
    await stage.type("稚内の暴風特別警報は中心気圧930hPaで合ってる?")


async def what_ifs(stage):
    await stage.type("稚内で風速14m/sだと?", "声問で東の風22m、吹雪なら?", "旭川で12時間に45センチ降ったら?")
    await stage.type("旭川で24時間に90センチ降ったら?", "湖西で中心気圧940hPaなら?", "湖西で湿度40%なら?")
    await stage.type("新富で1時間に60ミリ降ったら?", "湖西で4月10日に最低気温2度なら?", "稚内で視程300mなら?")
    await stage.type("稚内で24時間に10センチ降ったらなだれ注意報は?", "稚内で平年より6度低い日が2日続いたら?")
    await stage.type("湖西で最小湿度20%なら乾燥注意報は?")


async def comparisons(stage):
    await stage.type(
        "稚内と旭川の大雪警報を比べて", "稚内と湖西の乾燥注意報を比べて", "稚内と新ひだかで基準が違うところは?"
    )
    await stage.type("大雪注意報の基準がいちばん低いのは?", "暴風警報の基準を低い順に", "基準がいちばん低いのは?")
    await stage.type("雷注意報の基準がいちばん低いのは?", "稚内と旭川の低温注意報を比べて")
    await stage.type(
        "稚内と旭川のなだれ注意報を比べて", "稚内と湖西の雷注意報を比べて", "稚内と湖西の着氷注意報を比べて"
    )
    stage.worded(rankings.NAME_TOWNS)


async def questions_back(stage):
    await stage.type(
        "ほげ町の強風注意報", "あ" * (MAX_QUESTION_LENGTH + 1), "稚内の津波警報は?", "稚内の避難指示の基準は?"
    )
    stage.jma.tables()
    await stage.wait(10)
    await stage.type("府中市の強風注意報", "千葉県の強風注意報の基準は?", "奈良県府中市の強風注意報")
    await stage.hear("a location at sea", Heard(location=(30.0, 150.0)))
    stage.worded(
        clarifying.NEAR_A_BORDER,
        clarifying.shared_waters("太平洋", Intent.CRITERIA),
        clarifying.only_a_prefecture("千葉県"),
    )
    stage.worded(clarifying.too_many_places(12, ["猿払村"]))


async def annexes(stage):
    stage.jma.tables()
    cell = (151100, mesh_code(*IN_SARUFUTSU), 81001, "合成川", 250, 210, 183, 90)
    annex = sheets.annex("１－２", sheets.RIVER_HEADER, cell)
    stage.jma.office_page(SARUFUTSU, {PDF: sheets.text(name="猿払村"), "x.csv": annex})
    stage.jma.put(sheet_pages.TIDES_URL, {SARUFUTSU.code: {"class30s": [{"standard": {"level4": 130}}]}})
    await stage.type("猿払の大雨警報", "猿払の高潮警報", "猿払の氾濫")
    await stage.hear("a location", Heard(location=IN_SARUFUTSU))


async def a_sheet_read_in_part(stage):
    stage.jma.tables()
    slipped = {(Hazard.SNOW, Level.WARNING): [["降雪の深さ", "", "12時間降雪の深さ5000cm"]]}
    note = ["※ 地震の影響により、通常の8割の暫定基準で運用しています。"]
    stage.jma.office_page(SARUFUTSU, {PDF: sheets.text([*sheets.rows(name="猿払村", cells=slipped), note])})
    await stage.type("猿払の大雪", "猿払で12時間に40センチ降ったら?", "猿払と稚内の大雪警報を比べて")
    stage.worded(quoting.LOST)


async def sheets_that_cannot_be_had(stage):
    stage.jma.tables()
    url = sheet_pages.usual_sheet_url(SARUFUTSU)
    bodies = (b"<html>", sheets.text().encode(), b"%PDF-1.4 cut")
    for served in (Response(404), Response(403), Response(503), *(Response(200, body) for body in bodies)):
        stage.app.downloads.forget_pages()
        stage.jma.fail(url, served)
        await stage.type("猿払の強風注意報")
    await stage.type("稚内の原本")


async def the_original(stage):
    wakkanai = stage.app.catalogue.gazetteer.area(WAKKANAI)
    stage.jma.office_page(wakkanai, {"kijun_0121400.pdf": sheets.pdf(date="令和8年12月1日")})
    await stage.type("稚内の原本")

"""JMA's own page as a picture. Every PDF here is synthetic."""

import io
from datetime import timedelta

import pypdfium2
import pytest
from PIL import Image, ImageDraw

from bot.library.pdf_pictures import draw_pages
from bot.places.bundled import AREAS
from tests.fakes import sheets
from tests.fakes.jma import SARUFUTSU

PDF = "kijun_0151100.pdf"
WAKKANAI = next(area for area in AREAS if area.name == "稚内市")


def scan(pages=1, size=(600, 850)):
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).rectangle((2, 2, size[0] - 2, size[1] - 2), outline="black")
    file = io.BytesIO()
    image.save(file, "PDF", save_all=True, append_images=[image] * (pages - 1))
    return file.getvalue()


def joined(*files):
    whole, file = pypdfium2.PdfDocument.new(), io.BytesIO()
    for pdf in files:
        whole.import_pages(pypdfium2.PdfDocument(pdf))
    whole.save(file)
    return file.getvalue()


async def test_the_button_sends_a_bundled_towns_pages_and_a_second_press_fetches_nothing(world):
    world.jma.office_page(WAKKANAI, {"kijun_0121400.pdf": sheets.pdf(date="令和8年12月1日")})
    answer = await world.ask("/kijun 稚内の強風注意報")
    pages = await world.press(answer, "原本")
    assert pages[0].headline.startswith("稚内市 基準表の原本(令和8年12月1日現在)")
    assert "回答に使っている基準表(令和8年5月28日現在)とは日付が違います" in pages[0].text
    for page in pages:
        assert "出典: 気象庁" in page.text
        assert page.text.endswith("https://www.jma.go.jp/jma/kishou/know/kijun/wakkanai/kijun_0121400.pdf")
    assert 2000 < max(Image.open(io.BytesIO(pages[0].photo)).size) <= 2560

    assert [page.photo for page in await world.press(answer, "原本")] == [page.photo for page in pages]
    assert len(world.jma.asked_for("kijun_0121400.pdf")) == 1
    world.jma.office_page(WAKKANAI, {"kijun_0121400.pdf": scan()})
    world.clock.advance(timedelta(minutes=10))
    (later,) = await world.press(answer, "原本")
    assert later.photo != pages[0].photo


@pytest.mark.parametrize("words", ["稚内の原本", "稚内のPDF見せて", "稚内の強風の基準の原本を見たい"])
async def test_words_ask_for_it_too_and_without_it_the_reply_is_the_reason_and_the_link(counter, words):
    answer = await counter.ask(words)
    assert answer.startswith("稚内市の基準表の原本を表示できません。\n理由: 気象庁のサイトに見つかりません")
    assert answer.endswith("kijun/wakkanai.html")


async def test_an_unknown_towns_original_is_not_taken_for_the_chats_own(subscribed):
    assert "「猿払」という市町村は見つかりません" in (await subscribed.ask("/kijun 猿払の原本")).text


async def test_a_scan_is_answered_with_its_first_pages_and_the_reason(world):
    world.jma.tables()
    world.jma.office_page(SARUFUTSU, {PDF: scan(pages=5)})
    reason, *pages = await world.say("/kijun 猿払の強風注意報")
    assert reason.headline == "猿払村の基準表(気象庁のPDF)を読み取れませんでした。"
    assert "スキャン画像)です\n" in reason.text
    assert [page.headline for page in pages] == [f"猿払村 基準表の原本 {number}/3" for number in (1, 2, 3)]
    assert all(page.photo and "猿払村の表かどうか、見出しで確かめてください" in page.text for page in pages)
    assert "残りの2ページ" in pages[-1].text


@pytest.mark.parametrize(
    ("body", "reason"), [(sheets.pdf, "猿払村ではなく稚内市"), (lambda: b"%PDF-1.4 cut", "壊れている")]
)
async def test_another_towns_pdf_or_a_broken_one_is_never_shown(world, body, reason):
    world.jma.tables()
    world.jma.office_page(SARUFUTSU, {PDF: body()})
    for question in ("猿払の強風注意報", "猿払の原本"):
        answer = await world.ask(f"/kijun {question}")
        assert answer.photo is None
        assert reason in answer.text


async def test_of_a_file_with_several_towns_only_this_towns_pages_are_shown(world):
    own = sheets.pdf(name="猿払村")
    world.jma.tables()
    world.jma.office_page(SARUFUTSU, {PDF: joined(sheets.pdf(), own, sheets.pdf(name="豊富町"))})
    pages = await world.say("/kijun 猿払の原本")
    assert [page.photo for page in pages] == draw_pages(own, "猿払村")[0], pages[0].text


async def test_the_terminal_gives_each_page_a_file_of_its_own(counter):
    counter.jma.office_page(WAKKANAI, {"kijun_0121400.pdf": sheets.pdf()})
    assert f"2/2: {counter.folder / 'now-2.png'}\n" in await counter.ask("稚内の原本")
    assert (counter.folder / "now.png").read_bytes() != (counter.folder / "now-2.png").read_bytes()


def test_japanese_is_drawn_though_the_pdf_embeds_no_font():
    one, other = (draw_pages(sheets.pdf(name=name), name)[0][0] for name in ("猿払村", "豊富町"))
    assert one != other


def test_a_strip_of_a_page_keeps_within_telegrams_proportions():
    (picture,), _ = draw_pages(scan(size=(3000, 8)), "猿払村")
    width, height = Image.open(io.BytesIO(picture)).size
    assert width / height <= 20

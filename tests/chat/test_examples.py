"""Examples name a town that the reader knows, and a missing sheet is explained truly."""

import pytest

from tests.fakes.jma import SARUFUTSU


@pytest.mark.parametrize("text", ["/help", "ほげほげ", "/now ほげ町", "あ" * 1000], ids=lambda text: text[:9])
async def test_examples_name_the_chats_own_town(counter, text):
    await counter.ask("/subscribe 新富")
    reply = await counter.ask(text)
    assert "新富町" in reply
    assert "稚内" not in reply


async def test_without_one_they_name_the_town_last_asked_about(counter):
    await counter.ask("湖西の強風注意報")
    assert "例: /subscribe 湖西市" in await counter.ask("/subscriptions")


async def test_a_prefecture_just_named_comes_before_the_chats_own_town(counter):
    counter.jma.tables()
    await counter.ask("/subscribe 稚内")
    assert "例: 旭市の強風注意報の基準は?" in await counter.ask("千葉県の強風注意報の基準は?")


async def test_each_question_in_the_help_is_answered_as_it_stands(counter):
    await counter.ask("/subscribe 新富")
    examples = [line[1:] for line in (await counter.ask("/help")).splitlines() if line.startswith("・新富町")]
    headings = [(await counter.ask(example)).partition("\n")[0] for example in examples]
    assert headings[:2] == ["新富町 強風注意報の基準", "新富町 平均風速15m/sの場合"]
    assert "新富町" in headings[2]


async def test_subscribing_tells_a_sheet_that_is_unreadable_from_one_that_did_not_come(counter):
    counter.jma.tables()
    counter.jma.office_page(SARUFUTSU, {"kijun_0151100.pdf": b"%PDF-1.4 cut"})
    reply = await counter.ask("/subscribe 猿払 旭市")
    assert "猿払村の基準表(気象庁のPDF)を読み取れませんでした。" in reply
    assert "旭市の基準表を気象庁から取得できませんでした。" in reply

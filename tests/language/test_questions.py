"""Questions as people type them. The table in fixtures is model-written and model-labelled."""

import csv
import re
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.features.criteria.wording.glossary import GLOSSARY
from bot.language.intent.glossary_terms import GENERAL
from bot.language.question import understand
from bot.language.words.lexicon import lexicon
from bot.places import bundled
from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from criteria.bundled import bundled_sheets
from criteria.hazards import warning_name
from tests.fakes.jma import AREAS
from tests.shared import needs_captures, table

with (Path(__file__).parents[1] / "fixtures/questions.tsv").open(encoding="utf-8") as file:
    OWN = list(csv.reader(file, delimiter="\t"))[1:]
NAMES = Gazetteer(bundled.AREAS, bundled.STATIONS).names


def folded(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def says(answer, patterns):
    return re.search(".*".join(f"(?:{folded(pattern)})" for pattern in patterns.split()), folded(answer))


async def failures(counter, cases):
    wrong = []
    for question, patterns, never in cases:
        answer = await counter.ask(question)
        if not says(answer, patterns) or (never and re.search(never, answer.replace(" ", ""))):
            wrong.append((question, answer))
    return wrong


async def test_everyday_wordings(counter):
    assert await failures(counter, OWN) == []


@needs_captures
async def test_everyday_wordings_among_the_names_of_all_japan(counter):
    await counter.learn_all_japan()
    assert await failures(counter, OWN) == []


@needs_captures
@pytest.mark.parametrize("all_japan", [False, True])
async def test_the_shared_questions(counter, all_japan):
    if all_japan:
        await counter.learn_all_japan()
    cases = [(*row.values(), "") for row in table("criteria/questions.tsv")]
    assert len(cases) >= 36
    assert await failures(counter, cases) == []


async def test_every_criterion_of_every_bundled_town_is_answered_with_all_its_numbers_and_no_network(counter):
    for sheet in bundled_sheets().values():
        for criterion in sheet.criteria:
            name = warning_name(criterion.hazard, criterion.level)
            answer = await counter.ask(f"{sheet.name}の{name}の基準は?")
            assert answer.startswith(f"{sheet.name} {name}の基準\n")
            assert f"{sheet.office}(令和8年5月28日現在)" in answer
            printed = " ".join(source.wording for source in (*criterion.cells, *sheet.footnotes_of(*criterion.cells)))
            assert set(re.findall(r"-?\d+(?:\.\d+)?", printed)) <= set(
                re.findall(r"-?\d+(?:\.\d+)?", re.sub("[①-⑨]", lambda m: f" {unicodedata.digit(m[0])} ", answer))
            )
    assert counter.jma.requests == []


async def test_an_empty_cell_a_lost_cell_and_wording_read_differently(counter):
    assert "基準なし" in await counter.ask("旭川の波浪警報")
    lost = await counter.ask("新ひだかのレベル2大雨注意報")
    assert "欠落" in lost
    assert "基準なし" not in lost
    assert "文章による基準" in await counter.ask("湖西の着氷注意報")


@pytest.mark.parametrize(
    "question",
    [
        "強風注意報の基準は?",
        "うちの町の強風注意報",
        "風がどれくらい吹いたら注意報になりますか",
        "風速13m/sだと?",
        "北の風13mだと?",
        "対策本部です。強風注意報の基準は?",
        "港の強風注意報",
        "去年の資料を直すので、強風注意報の基準を",
        "牧草の強風の基準",
        "3年2組のプリントに載せる強風注意報の基準",
        "札幌から転勤してきました。強風注意報の基準は?",
        "うちと旭川の強風注意報を比べて",
        "強風注意報の基準を再確認したく",
        "明日の行事をどうするか決めたいので、強風注意報の基準を教えて",
    ],
)
async def test_a_subscribed_chat_may_leave_out_the_place(counter, question):
    counter.jma.tables(
        [
            *AREAS,
            *(Area(f"47{n}0000", name, "", "471000", "沖縄") for n, name in enumerate(("北区", "港区", "本部町"), 1)),
        ]
    )
    await counter.app.on_demand.ensure_tables()
    await counter.ask("/subscribe 稚内")
    assert says(await counter.ask(question), "稚内市 13m/s")


@pytest.mark.parametrize(
    "place",
    [
        "札幌",
        "さっぽろ",
        "サッポロ",
        "旭",
        "旭市",
        "霧島",
        "上川",
        "東旭川",
        "風間浦村",
        "わっかに",
        "なら",
        "津",
        "ロンドン",
        "北海道",
        "Sapporo",
    ],
)
async def test_a_place_that_is_not_known_is_never_answered_with_the_chats_own(counter, place):
    await counter.ask("/subscribe 稚内")
    assert "m/s" not in await counter.ask(f"{place}の強風注意報の基準は?")


@pytest.mark.parametrize(
    "question", ["雅内今日の風の基準", "雅内いま強風注意報の基準", "ロンドンいまどう?", "雅内今夜は?"]
)
async def test_an_unknown_place_is_noticed_before_a_word_for_today(counter, question):
    await counter.ask("/subscribe 稚内")
    assert "見つかりませんでした" in await counter.ask(question)


async def test_a_near_miss_is_a_button_that_keeps_the_question(counter):
    await counter.ask("雅内で風速14m/sだと?")
    assert says(await counter.press("稚内市"), "稚内市 14m/s 到達")


async def test_a_shared_name_gets_buttons_that_show_the_prefecture(counter):
    counter.jma.tables()
    assert "[東京都 府中市] [広島県 府中市]" in await counter.ask("府中市の強風注意報")
    assert "広島県府中市の基準表" in await counter.ask("広島県府中市の強風注意報")


async def test_buttons_lead_to_the_next_level_and_the_whole_sheet(counter):
    await counter.ask("稚内の強風注意報")
    assert (await counter.press("暴風警報の基準")).startswith("稚内市 暴風警報の基準")
    assert (await counter.press("全基準")).startswith("稚内市 警報・注意報の全基準")


async def test_a_question_past_the_limit_is_refused(counter):
    assert "500文字まで" in await counter.ask("稚内の強風" * 101)


@pytest.mark.parametrize(
    "text",
    [
        "稚内の強風注意報の基準は?",
        "大雪警報って何センチから?",
        "稚内で風速14m/sだと?",
        "稚内いまどう?",
        "実効湿度とは?",
        "稚内の強風注意報は?",
        "稚内 大雪警報",
        "暴風警報が出るのは風速いくつから?",
        "強風注意報出てる?",
        "稚内の暴風警報は解除されたの?",
    ],
)
def test_a_plain_question_is_for_the_bot(text):
    assert understand(text, NAMES).for_the_bot


@pytest.mark.parametrize(
    "text",
    [
        *(
            "今日は風が強いね",
            "稚内は今日も雪がすごいね",
            "大雪警報出たらしいよ",
            "明日の雪かき何時から?",
        ),
        *(
            "避難の基準を見直しましょう",
            "稚内の強風注意報の基準を超えました",
            "風速15mくらいありそうだね",
        ),
        *("稚内に大雪警報!", "稚内 暴風警報 発表", "採用の基準は?"),
    ],
)
def test_talk_about_the_weather_is_not(text):
    assert not understand(text, NAMES).for_the_bot


def test_every_term_that_can_be_asked_about_is_explained():
    asked = {term for word in lexicon() for term in understand(f"{word}とは?", NAMES).clauses[0].request.terms}
    assert asked | set(GENERAL) == set(GLOSSARY)


PIECES = st.sampled_from(
    [
        *lexicon(),
        *NAMES,
        "14",
        "-5",
        "1.5",
        "9999999",
        "十五",
        "m/s",
        "センチ",
        "度",
        "%",
        "時間",
        "レベル4",
        " ",
        "(",
        "\n",
    ]
)


async def test_any_text_gets_a_reply(counter):
    texts = []

    @settings(max_examples=300)
    @given(st.lists(PIECES | st.text(max_size=3), max_size=8).map("".join))
    def collect(text):
        texts.append(text)

    collect()
    for text in texts:
        assert await counter.ask(f"/kijun {text}"), text

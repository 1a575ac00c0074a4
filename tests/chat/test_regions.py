"""Prefectures and JMA's regions as places. The table is synthetic, with real names."""

import pytest

from bot.jma import tables
from bot.places import bundled
from tests.fakes.channel import GROUP_CHAT

FUKUI, ECHIZEN, ONO, TSURUGA = "1820100", "1820900", "1820500", "1820200"
MANY = {f"01{700 + number}00": f"合成{number}町" for number in range(178)}
TREE = {
    ("011000", "宗谷地方"): {
        ("011000", "宗谷地方"): {
            ("011011", "宗谷北部"): {"0121400": "稚内市", "0151100": "猿払村"},
            ("011012", "宗谷南部"): {"0151400": "枝幸町"},
        }
    },
    ("012000", "上川・留萌地方"): {("012010", "上川地方"): {("012012", "上川中部"): {"0120400": "旭川市", **MANY}}},
    ("120000", "千葉県"): {
        ("120010", "北西部"): {("120013", "東葛飾"): {"1220300": "市川市", "1220400": "船橋市"}},
        ("120030", "南部"): {("120031", "君津"): {"1222500": "君津市", "1220600": "木更津市"}},
    },
    ("180000", "福井県"): {
        ("180010", "嶺北"): {
            ("180011", "嶺北北部"): {FUKUI: "福井市"},
            ("180012", "嶺北南部"): {ECHIZEN: "越前市", "1838200": "池田町"},
            ("180013", "奥越"): {ONO: "大野市"},
        },
        ("180020", "嶺南"): {("180021", "嶺南東部"): {TSURUGA: "敦賀市", "1844200": "美浜町"}},
    },
    ("260000", "京都府"): {
        ("260010", "南部"): {("260013", "山城中部"): {"2620400": "宇治市", "2620700": "城陽市"}},
        ("260020", "北部"): {("260021", "丹後"): {"2620500": "宮津市"}},
    },
    ("270000", "大阪府"): {("270000", "大阪府"): {("270002", "北大阪"): {"2720400": "池田市", "2720300": "豊中市"}}},
}


def area_table():
    table = {"offices": {}, "class10s": {}, "class15s": {}, "class20s": {}}
    for (office, office_name), class10s in TREE.items():
        table["offices"][office] = {"name": office_name}
        for (class10, class10_name), class15s in class10s.items():
            table["class10s"][class10] = {"name": class10_name, "parent": office}
            for (class15, class15_name), towns in class15s.items():
                table["class15s"][class15] = {"name": class15_name, "parent": class10}
                table["class20s"] |= {code: {"name": name, "parent": class15} for code, name in towns.items()}
    return table


CODES = list(area_table()["class20s"])
IN_FUKUI = [code for code in CODES if code.startswith("18")]


@pytest.fixture
async def japan(world):
    world.jma.tables()
    world.jma.put(tables.AREAS_URL, area_table())
    world.jma.issue("VPWW61", {code: [] for code in CODES})
    await world.poll()
    return world


def held(world):
    return {
        subscription.area: subscription.by_region for subscription in world.app.store.chats.subscriptions(GROUP_CHAT)
    }


async def test_each_way_of_naming_regions_subscribes_to_their_towns(japan):
    gazetteer = japan.app.catalogue.gazetteer
    for written, meant in {
        "福井県": "福井県",
        "福井": "福井市",
        "宗谷地方": "宗谷地方",
        "嶺北": "嶺北",
        "福井県 嶺北": "嶺北",
        "山城中部": "京都府南部",
        "千葉県北西部": "千葉県北西部",
        "千葉の北西部": "千葉県北西部",
        "君津": "君津市",
        "君津地域": "千葉県南部",
        "稚内と嶺南、宇治市": "稚内市 嶺南 宇治市",
        "福井県 千葉県 稚内": "稚内市 千葉県 福井県",
        "福井県 池田町": "池田町",
        "福井県 今立郡池田町": "池田町",
        "池田(福井県)": "池田町",
        "宗谷地方の稚内市": "稚内市",
    }.items():
        await japan.say(f"/subscribe {written}")
        assert gazetteer.summarise(map(gazetteer.area, sorted(held(japan)))) == meant.split(), written
        japan.app.store.chats.forget(GROUP_CHAT)


async def test_a_shared_name_is_asked_about_and_its_button_subscribes(japan):
    question = await japan.ask("/subscribe 南部")
    assert held(japan) == {}
    await japan.press(question, "京都府南部")
    assert held(japan) == {"2620400": True, "2620700": True}


async def test_a_name_that_is_not_known_beside_a_region_is_not_dropped_in_silence(japan):
    assert any("ほげほげ" in reply.text for reply in await japan.say("/subscribe 嶺南 ほげほげ"))


async def test_a_region_lists_its_towns_by_warning_with_the_gravest_first(japan):
    japan.jma.issue("VPWW55", {FUKUI: ["43"], ECHIZEN: ["03"], ONO: ["03"]})
    japan.jma.issue(
        "VPWW61", {code: ["14"] * (code in IN_FUKUI) for code in CODES}, at=japan.clock.now().replace(second=1)
    )
    await japan.poll()
    japan.jma.requests.clear()
    for question in ("/now 福井県", "福井県いまどう?"):
        reply = await japan.ask(question)
        assert reply.text.split("\n\n")[1].splitlines() == [
            "🟪 レベル4大雨危険警報",
            "　福井市",
            "🟥 レベル3大雨警報",
            "　大野市、越前市",
            "🟨 雷注意報 全域",
        ]
    assert japan.jma.requests == []
    (history,) = await japan.press(reply, "最近の変化")
    assert "🟥 レベル3大雨警報 発表\n　大野市、越前市" in history.text


async def test_a_region_that_cannot_be_confirmed_is_not_called_calm(japan):
    assert "発表中の警報・注意報はありません" in (await japan.ask("宗谷地方いまどう?")).text
    japan.jma.fail("")
    await japan.poll(times=30)
    text = (await japan.ask("/now 宗谷地方")).text
    assert "確認できていません\n　全域" in text
    assert "ありません" not in text


async def test_a_question_about_a_regions_criteria_asks_which_town(japan):
    assert "嶺南のどの市町村" in (await japan.ask("嶺南の大雪警報の基準は?")).text


async def test_hokkaido_costs_no_sheet_and_no_past_readings(japan):
    japan.jma.requests.clear()
    await japan.say("/subscribe 北海道")
    await japan.observe({"wind": 5}, {"wind": 5})
    await japan.app.poller.upkeep.recheck(everything=False)
    await japan.app.poller.backfill.run()
    assert len(held(japan)) == 183
    assert [japan.jma.asked_for(part) for part in ("/kijun/", "/point/", "normal", "tide")] == [[]] * 4
    assert len(japan.jma.requests) < 40


async def test_subscriptions_are_shown_left_and_put_back_by_region(japan):
    await japan.say("/subscribe 福井県、北海道")
    assert "福井県はすでに通知しています" in (await japan.ask("/subscribe 福井県")).text
    assert "【観測】と【見通し】も" in (await japan.ask("/subscribe 稚内")).text
    assert (
        "・北海道(気象庁発表と早期注意情報のみ)\n・福井県(気象庁発表と早期注意情報のみ)\n・稚内市\n"
        in (await japan.ask("/subscriptions")).text
    )
    before = held(japan)
    assert before["0121400"] is False

    put_back = (await japan.ask("/unsubscribe all")).text.splitlines()[-1]
    assert put_back == "/subscribe 稚内市 北海道 福井県"
    await japan.say(put_back)
    assert held(japan) == before

    (left,) = await japan.press(await japan.ask("/unsubscribe"), "北海道")
    assert left.text.startswith("北海道の")
    await japan.say("/unsubscribe 敦賀")
    assert set(held(japan)) == set(IN_FUKUI) - {TSURUGA}


async def test_without_jmas_table_a_region_is_not_taken_for_its_bundled_towns(world):
    for prefecture in ("北海道", "福井県"):
        assert "区域一覧を取得できていない" in (await world.ask(f"/subscribe {prefecture}")).text
    assert held(world) == {}
    regions = world.app.catalogue.gazetteer.regions_of(bundled.AREAS[1]).values()
    assert [region.code for region in regions] == ["01", "011000", "011000", "011011"]


async def test_tables_kept_without_regions_are_fetched_again_at_the_next_start(japan):
    japan.app.store.database.query("DELETE FROM documents WHERE name = 'divisions'")
    await japan.restart()
    assert "c180010" not in japan.app.catalogue.gazetteer.regions
    await japan.poll()
    assert japan.app.catalogue.gazetteer.regions["c180010"].name == "嶺北"


async def test_a_region_is_greeted_once_and_hears_observations_only_of_towns_it_names(japan):
    greeting = await japan.ask("/subscribe 北海道")
    assert "北海道の通知を始めました" in greeting.text
    assert "【気象庁発表】と早期注意情報だけ" in greeting.text
    japan.jma.forecast("30 30 30")
    gale = {"wind": 14, "windDirection": 12}
    assert await japan.observe({"wind": 5, "windDirection": 12}, gale, gale) == []
    told = [*await japan.say("/subscribe 稚内"), *await japan.poll()]
    headlines = [push.headline for push in told] + await japan.observe({"wind": 26, "windDirection": 12})
    assert any("沼川" in headline for headline in headlines)


@pytest.mark.parametrize(
    "written",
    ["宗谷地方(稚内を除く)", "稚内以外の宗谷地方", "宗谷地方 稚内は除外", "宗谷地方、稚内抜きで", "宗谷地方(沿岸のみ)"],
)
async def test_an_exception_is_never_dropped_and_changes_nothing(japan, written):
    (reply,) = await japan.say(f"/subscribe {written}")
    assert ("何も変更していません" in reply.text, held(japan)) == (True, {})
    await japan.say("/subscribe 宗谷地方")
    (reply,) = await japan.say(f"/unsubscribe {written}")
    assert ("何も変更していません" in reply.text, len(held(japan))) == (True, 3)


@pytest.mark.parametrize("written", ["稚内 お願いします", "稚内だけ", "旭川じゃなくて稚内"])
async def test_words_that_take_nothing_away_do_not_stop_a_subscription(japan, written):
    await japan.say(f"/subscribe {written}")
    assert held(japan) == {"0121400": False}


async def test_a_town_can_be_taken_out_of_a_region_as_the_reply_says(japan):
    await japan.say("/subscribe 宗谷地方")
    await japan.say("/unsubscribe 稚内")
    assert set(held(japan)) == {"0151100", "0151400"}

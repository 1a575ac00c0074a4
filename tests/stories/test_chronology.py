"""After a storm, somebody asks for the 経過表."""

import asyncio
from datetime import time, timedelta

import pytest

from bot.watch.status import Phenomenon
from criteria.hazards import Hazard
from criteria.history import DAY, HOUR, STEP
from criteria.truth import Truth
from tests.alarms import bulletin
from tests.counter import Counter
from tests.fakes.jma import SARUFUTSU, WAKKANAI, river_xml
from tests.fakes.telegram import GROUP, MEMBER, refusal
from tests.own_rules.builders import put_rule, warned
from tests.report import log_rule, readings, rows_of
from tests.world import MINUTE, START


@pytest.fixture
async def desk(tmp_path):
    counter = Counter(tmp_path)
    await issue(counter, [], after=timedelta())
    yield counter
    await counter.app.close()


async def issue(desk, codes, after=MINUTE, group="VPWW58", area=WAKKANAI):
    desk.clock.advance(after)
    desk.jma.issue(group, {area: codes})
    await desk.poll()


async def report(desk, words="稚内"):
    """The summary, and the file that the terminal says it saved."""
    text = await desk.ask(f"/report {words}")
    summary, _, path = text.rpartition("\n\n経過表(Excelで開けます): ")
    return summary, (desk.folder / path).read_bytes()


def course(content, kind="警報・注意報"):
    return [(row["日時"][5:], row["名称"], row["動き"]) for row in rows_of(content, kind)]


def figures(content):
    own = (row for row in rows_of(content, "観測値") if row["場所"] == "稚内")
    return {row["名称"]: (row["値"], row["値の注記"], row["日時"][5:]) for row in own}


async def test_the_last_storm_has_its_own_advisories_and_not_the_storm_before(desk):
    await issue(desk, ["05"])
    await issue(desk, [])
    await issue(desk, ["14"], group="VPWW61")
    await issue(desk, ["15"], after=DAY - 3 * MINUTE)
    for codes in (["05"], ["02"], ["13"], []):
        await issue(desk, codes, after=5 * MINUTE)
    await issue(desk, ["15"], after=HOUR)
    summary, content = await report(desk)
    assert summary.startswith("稚内市の経過表\n12/22 04:00〜04:20\n")
    assert course(content) == [
        ("12/22 04:00", "雷注意報", "開始時点で発表中"),
        ("12/22 04:00", "強風注意報", "発表"),
        ("12/22 04:05", "暴風警報", "引き上げ"),
        ("12/22 04:10", "暴風雪警報", "切り替え"),
        ("12/22 04:15", "風雪注意報", "引き下げ"),
        ("12/22 04:20", "風雪注意報", "解除"),
    ]


async def test_a_storm_that_goes_on_says_so_and_only_as_far_as_is_confirmed(desk):
    await issue(desk, ["05"])
    assert (await report(desk))[0].startswith("🟥 稚内市に暴風警報が発表中\n稚内市の経過表(継続中)")
    desk.clock.advance(HOUR)
    summary, content = await report(desk)
    assert summary.startswith("🟥 最後の確認では稚内市に暴風警報が発表中\n稚内市の経過表(最後の確認では継続中)")
    assert [(row["日時"], row["終了日時"]) for row in rows_of(content, "未確認の時間")] == [("2026/12/21 04:01", "")]


async def test_a_period_that_is_over_names_the_warning_that_came_since(desk):
    await issue(desk, ["05"], after=DAY)
    assert (await report(desk, "稚内 昨日"))[0].startswith("🟥 稚内市に暴風警報が発表中\n")


async def test_with_no_storm_a_period_is_offered(desk):
    await issue(desk, ["15"])
    assert "見つかりません" in await desk.ask("/report 稚内")
    answer = await desk.press("直近3日間")
    assert "強風注意報 発表" in answer
    assert "記録は12/21 04:00からです" in answer


async def test_a_bulletin_or_a_met_rule_is_a_storm_but_not_in_another_town(desk):
    desk.jma.tables()
    await desk.app.on_demand.ensure_tables()
    await issue(desk, [], area=SARUFUTSU.code)
    await bulletin(desk, Phenomenon.RECORD_RAIN)
    assert course((await report(desk))[1], "気象防災速報") == [("12/21 04:01", "気象防災速報（合成）", "発表")]
    desk.clock.advance(DAY)
    log_rule(desk.app, desk.asker.chat, name="除雪")
    desk.clock.advance(HOUR)
    log_rule(desk.app, desk.asker.chat, name="除雪", truth=Truth.NOT_MET)
    expected = [("12/22 04:01", "「除雪」", "該当"), ("12/22 05:01", "「除雪」", "非該当")]
    assert course((await report(desk, ""))[1], "独自基準") == expected
    assert "猿払村の記録に、荒天" in await desk.ask("/report 猿払")


@pytest.mark.parametrize("step", ["基準を削除", "基準を変更"])
async def test_a_rule_that_is_deleted_or_replaced_while_met_is_met_until_then_and_no_longer(desk, step):
    chat = desk.asker.chat
    rule = log_rule(desk.app, chat)
    desk.clock.advance(3 * HOUR)
    if step == "基準を削除":
        desk.app.store.own_rules.remove(chat, rule, desk.clock.now())
    else:
        put_rule(desk.app, chat, warned(WAKKANAI, Hazard.SNOW), times=(time(6),), weekdays=(6,))
    await issue(desk, [], after=2 * DAY)
    summary, content = await report(desk)
    assert summary.startswith("稚内市の経過表\n12/21 04:00〜07:00")
    assert course(content, "独自基準") == [("12/21 04:00", "「休校」", "該当"), ("12/21 07:00", "「休校」", step)]
    assert "開始時点で該当" in course((await report(desk, "稚内 12/21 5時から6時"))[1], "独自基準")[0][2]
    assert course((await report(desk, "稚内 昨日"))[1], "独自基準") == []


async def test_a_river_forecast_is_listed(desk):
    desk.clock.advance(MINUTE)
    desk.jma.publish("VXKO50", "011000", river_xml(desk.clock.now(), "30", [WAKKANAI]))
    await desk.poll()
    ((at, name, step),) = course((await report(desk))[1], "河川の氾濫情報")
    assert (at, name.split()[0], step) == ("12/21 04:01", "合成川", "発表")


async def test_the_file_is_as_excel_wants_it_and_a_name_stays_text(desk):
    names = ["=1+1", "+81", "-3", "@SUM(A1)", "＝1", "\t=1", "\r=1", "1-2", "001", "1E5", 'a","=1']
    for name in names:
        log_rule(desk.app, desk.asker.chat, name=name)
    _, content = await report(desk)
    assert content.startswith("\ufeff日時,".encode())
    assert content.count(b"\n") == content.count(b"\r") == content.count(b"\r\n") == len(rows_of(content)) + 1
    assert [row["名称"] for row in rows_of(content, "独自基準")] == [f"「{name.strip()}」" for name in names]


async def test_readings_are_numbers_and_a_gap_is_never_zero(desk):
    readings(desk.app, START, START + 2 * HOUR)
    desk.clock.advance(DAY)
    whole = figures((await report(desk, "稚内 21日4時から6時"))[1])
    assert whole["総降水量"] == ("6", "", "12/21 04:00")
    assert whole["最大風速"] == ("24.3", "", "12/21 05:00")
    assert whole["最低気温"][:2] == ("-3.5", "")
    assert whole["総降雪量"][:2] == ("", "欠測")
    gapped = figures((await report(desk, "稚内 昨日"))[1])
    assert [gapped[name][1] for name in ("総降水量", "最大風速", "最低気温")] == ["以上", "以上", "以下"]


async def test_daily_totals_stand_in_for_readings_that_are_gone(desk):
    midnight = START - 4 * HOUR
    readings(desk.app, midnight, midnight + 12 * DAY)
    desk.clock.advance(12 * DAY)
    desk.app.store.daily_totals.roll_up("11016", desk.clock.now())
    assert desk.app.store.readings.oldest("11016") > midnight + DAY + STEP
    found = figures((await report(desk, "稚内 12/21-12/31"))[1])
    assert found["総降水量"][:2] == (str(11 * 72), "")
    assert found["最大風速"] == ("24.3", "", "12/21 01:00")
    assert figures((await report(desk, "稚内 12/20-12/21"))[1])["総降水量"][1] == "以上"


@pytest.mark.parametrize("words", ["お正月", "稚内 お正月", "稚内 年末", "稚内 先週の半ば", "稚内 12.20", "稚内 2/30"])
async def test_words_that_are_not_understood_never_get_the_default(desk, words):
    await issue(desk, ["05"])
    await desk.ask("/subscribe 稚内")
    assert "読み取れませんでした" in await desk.ask(f"/report {words}")
    assert not list(desk.folder.glob("*.csv"))


async def test_a_bare_day_offers_its_other_meaning(desk):
    assert "12/3 00:00〜12/4 00:00" in await desk.ask("/report 稚内 3日")
    assert "12/18 04:00〜12/21 04:00" in await desk.press("直近3日間")


async def test_too_much_is_refused_aloud(desk, monkeypatch):
    monkeypatch.setattr("bot.features.report.facts.table.MOST_HAPPENINGS", 1)
    await issue(desk, ["05"])
    await issue(desk, [])
    assert "1つの経過表にできません" in await desk.ask("/report 稚内")


async def test_a_file_that_cannot_be_saved_is_said_to_be(desk):
    await report(desk, "稚内 昨日")
    (path,) = desk.folder.glob("*.csv")
    await asyncio.to_thread(lambda: (path.unlink(), path.mkdir()))
    assert "保存できませんでした" in await desk.ask("/report 稚内 昨日")


async def test_a_member_asks_in_words_and_the_file_is_sent_again_after_a_fault(world):
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await world.poll()
    await world.say("/subscribe 稚内")
    assert await world.say("経過表つくるの面倒だなあ", user=MEMBER) == []
    world.telegram.call_faults["sendDocument"].append(refusal(502, "Bad Gateway"))
    summary, file = await world.say("経過表ちょうだい", user=MEMBER, thread=7)
    assert summary.text.startswith("🟥 稚内市に暴風警報が発表中\n稚内市の経過表(継続中)\n")
    assert (file.thread, file.loud, file.document.name[:17]) == (7, False, "経過表_稚内市_20261221-")
    assert course(file.document.content) == [("12/21 04:00", "暴風警報", "発表")]


async def test_a_refused_file_is_said_and_does_not_hold_up_a_warning(world):
    await world.poll()
    await world.say("/subscribe 稚内")
    world.telegram.faults[GROUP] += [False, refusal(400, "Bad Request: not enough rights to send documents")]
    _, apology = await world.say("/report 昨日", thread=7)
    assert (apology.headline, apology.thread, apology.document) == ("⚠️ 経過表のファイルを送れませんでした", 7, None)
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert any("暴風警報" in push.headline for push in await world.poll())

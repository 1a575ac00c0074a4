"""The operator's own sheets."""

from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.fakes.telegram import MEMBER, OPERATOR


def windier(speed, **more):
    rows = [["平均風速", "陸上", f"{speed}m/s *3"], ["平均風速", "宗谷海峡", "15m/s"]]
    return sheets.text(cells={(Hazard.WIND, Level.ADVISORY): rows}, **more)


async def reload(world):
    return (await world.say("/reload", chat=OPERATOR, user=OPERATOR))[0].text


async def upload(world, content, user=OPERATOR, name="../../表.txt", size=None):
    world.telegram.files["f"] = content
    document = {"file_id": "f", "file_unique_id": "u", "file_name": name, "file_size": size or len(content)}
    return await world.ask(None, chat=user, user=user, document=document)


async def test_reload_swaps_at_once_and_tells_the_operator_and_the_towns_chats(subscribed):
    (subscribed.criteria_dir / "wakkanai.txt").write_text(windier(14), encoding="utf-8")
    assert "強風注意報 陸上: 13m/s以上 → 14m/s以上" in await reload(subscribed)
    (letter,) = subscribed.unread()
    assert "13m/s以上 → 14m/s以上" in letter.text
    assert "陸上 14m/s以上" in (await subscribed.ask("/kijun 強風注意報")).text
    assert await subscribed.observe({"wind": 13.9}) == []
    subscribed.unread(OPERATOR)
    assert "変更はありません" in await reload(subscribed)


async def test_a_bad_file_is_named_and_its_town_keeps_the_last_good_sheet_also_across_a_restart(world):
    file = world.criteria_dir / "wakkanai.txt"
    file.write_text(windier(14), encoding="utf-8")
    await reload(world)
    file.write_text(windier(12)[:1500], encoding="utf-8")
    assert "wakkanai.txt: 稚内市: 表が途中で切れています" in await reload(world)
    await world.restart()
    assert "陸上 14m/s以上" in (await world.ask("/kijun 稚内 強風注意報")).text


async def test_one_bad_file_does_not_keep_a_good_one_out(counter):
    (counter.criteria_dir / "a.pdf").write_bytes(b"%PDF-1.4 broken")
    (counter.criteria_dir / "b.TXT").write_bytes(windier(14).encode("cp932"))
    report = await counter.ask("/reload")
    assert "a.pdf" in report
    assert "陸上 14m/s以上" in await counter.ask("稚内の強風注意報")


async def test_taking_a_file_away_goes_back_to_the_bundled_sheet(counter):
    file = counter.criteria_dir / "wakkanai.txt"
    file.write_text(windier(14), encoding="utf-8")
    await counter.ask("/reload")
    file.unlink()
    assert "14m/s以上 → 13m/s以上" in await counter.ask("/reload")


async def test_the_newer_of_two_sheets_wins_and_the_other_is_named(counter):
    (counter.criteria_dir / "new.txt").write_text(windier(14, date="令和8年11月1日"), encoding="utf-8")
    (counter.criteria_dir / "old.txt").write_text(windier(12), encoding="utf-8")
    assert "old.txt(稚内市): より新しい基準表があるため" in await counter.ask("/reload")
    assert "陸上 14m/s以上" in await counter.ask("稚内の強風注意報")


async def test_a_town_in_no_table_can_be_asked_about_but_not_subscribed_to(counter):
    (counter.criteria_dir / "x.txt").write_text(windier(14, name="合成町"), encoding="utf-8")
    assert "追加: " in await counter.ask("/reload")
    assert "合成町 強風注意報の基準\n平均風速\n・陸上 14m/s以上" in await counter.ask("合成の強風注意報")
    assert "通知を始められません" in await counter.ask("/subscribe 合成町")
    assert "合成町 いまの状況" in await counter.ask("/now 合成町")


async def test_a_footnote_whose_station_cannot_be_found_is_reported(subscribed):
    text = sheets.text(footnotes={3: "架空岬(アメダス)の観測値は15m/sを目安とする。"})
    (subscribed.criteria_dir / "wakkanai.txt").write_text(text, encoding="utf-8")
    assert "「架空岬(アメダス)」を特定できない" in await reload(subscribed)


async def test_a_sheet_sent_in_private_changes_nothing_until_it_is_confirmed(world):
    preview = await upload(world, windier(14).encode())
    assert "13m/s以上 → 14m/s以上" in preview.text
    assert "陸上 13m/s以上" in (await world.ask("/kijun 稚内 強風注意報")).text
    await world.press(preview, "取り込む", user=OPERATOR)
    assert [path.name for path in world.criteria_dir.iterdir()] == ["upload-0121400.json"]
    await world.restart()
    assert "陸上 14m/s以上" in (await world.ask("/kijun 稚内 強風注意報")).text


async def test_a_cancelled_upload_cannot_be_confirmed_afterwards(world):
    preview = await upload(world, windier(14).encode())
    await world.press(preview, "やめる", user=OPERATOR)
    assert "期限切れ" in (await world.press(preview, "取り込む", user=OPERATOR))[0].text
    assert list(world.criteria_dir.iterdir()) == []


async def test_an_upload_is_refused_with_the_reason(world):
    assert "運用者" in (await upload(world, windier(14).encode(), user=MEMBER)).text
    assert "上回っていません" in (await upload(world, windier(21).encode())).text
    assert "大きすぎます" in (await upload(world, b"", size=30_000_000)).text

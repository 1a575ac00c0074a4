"""/rule and /rules, through the real Telegram library."""

import re
from datetime import time, timedelta
from pathlib import Path

import pytest

from bot.features.rules.reading.outcomes import (
    Ambiguity,
    Assumed,
    AssumedReading,
    Choice,
    Declined,
    Lack,
    Lacking,
    Objection,
    Why,
)
from bot.features.rules.wording import reading, replies
from bot.own_rules.meaning import (
    MOST_DEPTH,
    MOST_NAME_LENGTH,
    MOST_RULES,
    MOST_TEXT_LENGTH,
    Either,
    Named,
    Rung,
    Window,
)
from bot.store.own_rules.drafts import DRAFT_KEPT, MOST_DRAFTS, Draft
from bot.wording.conversation import ADMINS_ONLY
from bot.wording.fitting import height
from criteria.hazards import Hazard
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import WAKKANAI, river_xml
from tests.fakes.telegram import MEMBER
from tests.own_rules.builders import own_rule, put_rule, warned
from tests.world import MINUTE

SCHOOL = "/rule 休校: 朝6時に暴風警報が出ていたら"
STORM = warned(WAKKANAI, Hazard.WIND, place="稚内市")
GUIDE = Path(__file__).parents[3] / "docs/guide.ja.md"


def held(world, chat=GROUP_CHAT):
    return [own_rule.rule for own_rule in world.app.store.own_rules.of_chat(chat)]


def labels(sent):
    return list(sent.buttons)


async def press(world, sent, label, **how):
    (reply,) = await world.press(sent, label, **how)
    return reply


async def test_a_rule_is_set_by_an_admins_press_alone(subscribed):
    offer = await subscribed.ask(SCHOOL)
    assert "稚内市に暴風警報" in offer.text and "特別警報も含みます" in offer.text and "毎日6:00" in offer.text
    assert labels(offer) == ["登録"]
    assert await subscribed.press(offer, "登録", user=MEMBER) == []
    assert held(subscribed) == []
    assert "登録しました" in (await press(subscribed, offer, "登録")).headline
    assert [(rule.name, rule.times) for rule in held(subscribed)] == [("休校", (time(6),))]


async def test_anyone_may_wish_for_a_rule_but_not_give_the_command(subscribed):
    assert (await subscribed.ask(SCHOOL, user=MEMBER)).text == ADMINS_ONLY
    offer = await subscribed.ask("風速10m超えたら教えて", user=MEMBER)
    assert "平均風速が10m/sを超え" in offer.text and "宗谷岬" in offer.text
    await subscribed.press(offer, "登録")
    assert len(held(subscribed)) == 1


async def test_a_draft_outlives_a_restart_and_a_double_press_sets_one_rule(subscribed):
    offer = await subscribed.ask(SCHOOL)
    await subscribed.restart()
    await subscribed.press(offer, "登録")
    assert (await press(subscribed, offer, "登録")).text == replies.ALREADY_SET
    assert len(held(subscribed)) == 1


async def test_an_old_draft_says_that_it_has_expired(subscribed):
    offer = await subscribed.ask(SCHOOL)
    subscribed.clock.advance(DRAFT_KEPT + MINUTE)
    assert (await press(subscribed, offer, "登録")).text.splitlines()[-1] == replies.EXPIRED
    assert held(subscribed) == []


async def test_a_draft_belongs_to_its_chat_and_only_so_many_are_kept(counter):
    drafts, now, draft = counter.app.store.rule_drafts, counter.clock.now(), Draft(options=("a",))
    elsewhere = drafts.put(2, draft, now)
    first, second, *_ = [drafts.put(1, draft, now) for _ in range(MOST_DRAFTS + 1)]
    assert [drafts.get(1, key, now) for key in (elsewhere, first, second)] == [None, None, draft]
    assert drafts.get(2, elsewhere, now) == draft
    drafts.prune(now + DRAFT_KEPT + MINUTE)
    assert drafts.get(2, elsewhere, now) is None


async def test_nothing_is_replaced_unless_that_was_said_beforehand(subscribed):
    first = await subscribed.ask(SCHOOL)
    second = await subscribed.ask(SCHOOL.replace("6時", "7時"))
    assert "置き換え" not in second.text
    await subscribed.press(first, "登録")
    *_, again = await subscribed.press(second, "登録")
    assert "置き換えます" in again.text and held(subscribed)[0].times == (time(6),)
    await subscribed.press(again, "登録")
    assert [rule.times for rule in held(subscribed)] == [(time(7),)]


async def test_the_limit_of_rules_is_checked_again_at_the_press(subscribed):
    offer = await subscribed.ask(SCHOOL)
    for number in range(MOST_RULES):
        put_rule(subscribed.app, GROUP_CHAT, STORM, f"基準{number}", times=(time(9),))
    assert f"{MOST_RULES}件まで" in (await press(subscribed, offer, "登録")).text
    assert not (await subscribed.ask(SCHOOL)).buttons
    assert len(held(subscribed)) == MOST_RULES


async def test_a_replacement_may_not_make_a_rule_that_names_it_too_deep(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM, "待機", times=(time(9),))
    deep = Named(name="待機", test=STORM)
    for _ in range(MOST_DEPTH - 1):
        deep = Either(tests=(deep, STORM))
    put_rule(subscribed.app, GROUP_CHAT, deep, "本部", times=(time(9),))
    reply = await subscribed.ask("/rule 待機: 暴風警報か風速20m以上")
    assert f"{MOST_DEPTH}段まで" in reply.text and not reply.buttons


async def test_a_rule_is_not_set_on_a_named_rule_that_has_since_gone(subscribed):
    await subscribed.press(await subscribed.ask("/rule 待機: 暴風警報が出たら"), "登録")
    offer = await subscribed.ask("/rule 本部: 待機の条件に大雪警報が重なったら")
    await subscribed.press(await subscribed.ask("/rules"), "削除: 待機")
    assert "「待機」が変更または削除" in (await press(subscribed, offer, "登録")).text
    assert held(subscribed) == []


async def test_a_declined_rule_names_its_words_and_has_no_button(subscribed):
    reply = await subscribed.ask("/rule 避難: 暴風警報が出て、川の水位が8mを超えたら")
    assert re.search("「[^」]*水位[^」]*」", reply.text) and not reply.buttons


async def test_an_old_name_gets_its_successor_on_a_button_that_anyone_can_press(subscribed):
    question = await subscribed.ask("/rule 本部: 土砂災害警戒情報が出たら")
    assert "登録" not in "".join(labels(question))
    offer = await press(subscribed, question, labels(question)[0], user=MEMBER)
    assert "レベル4土砂災害危険警報" in offer.text and labels(offer) == ["登録"]


@pytest.mark.parametrize(
    ("typed", "filled", "read"),
    [
        ("休校:朝6時に暴風警報が出ていたら", ["稚内市"], "毎日6:00"),
        ("登校:6時から登校までに稚内市に暴風警報", ["8時"], "毎日6:00〜8:00"),
        ("下校: 授業中に稚内市に暴風警報が出たら", ["8時", "15時"], "毎日8:00〜15:00"),
        ("日報: 稚内市の状況を", ["6時"], "毎日6:00に稚内市の状況"),
        ("大雪: 稚内市に大雪が出たら", ["警報"], "稚内市に大雪警報"),
        ("雪: 稚内市で10以上", ["積雪"], "積雪が10cm以上"),
        ("規制: 塩尾の連続雨量が160ミリ超", ["宗谷岬"], "アメダス宗谷岬の連続雨量"),
        ("休校:", ["稚内市に暴風警報"], "稚内市に暴風警報"),
    ],
)
async def test_the_line_to_copy_is_the_same_rule_once_its_blanks_are_filled(counter, typed, filled, read):
    reply = await counter.ask(f"/rule {typed}")
    (line,) = re.findall("^/rule .*", reply, re.MULTILINE)
    offer = await counter.ask(line.replace("○○", "{}").format(*filled))
    assert "[登録]" not in reply and offer.endswith("[登録]")
    assert offer.startswith(f"「{typed.partition(':')[0]}」") and read in offer


async def test_a_chat_with_no_subscription_hears_its_rule_in_the_topic_where_it_was_set(world):
    await world.poll()
    await world.press(await world.ask("/rule 待機: 稚内市に暴風警報が出たら", thread=7), "登録")
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    (push,) = await world.poll()
    assert "待機 に該当します" in push.headline and push.thread == 7


@pytest.mark.parametrize("when", ["朝6時に", "6時から9時の間に"])
async def test_a_rule_that_another_names_cannot_be_given_a_time_or_a_window(subscribed, when):
    put_rule(subscribed.app, GROUP_CHAT, STORM, "待機")
    put_rule(subscribed.app, GROUP_CHAT, Named(name="待機", test=STORM), "本部")
    reply = await subscribed.ask(f"/rule 待機: {when}大雪警報が出ていたら")
    assert "ほかの基準の条件に使われている" in reply.text and not reply.buttons


async def test_only_an_admin_deletes_and_there_is_a_way_back(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM, "待機", thread=7)
    put_rule(subscribed.app, GROUP_CHAT, Named(name="待機", test=STORM), "本部")
    before = held(subscribed)
    listing = await subscribed.ask("/rules", user=MEMBER)
    assert await subscribed.press(listing, "削除: 待機", user=MEMBER) == []
    deleted = await press(subscribed, listing, "削除: 待機")
    assert "「本部」は、削除前の条件のまま" in deleted.text and held(subscribed) == before[1:]
    assert (await press(subscribed, listing, "削除: 待機")).text == replies.ALREADY_DELETED
    await subscribed.press(deleted, "元に戻す")
    assert {(own_rule.rule, own_rule.thread) for own_rule in subscribed.app.store.own_rules.of_chat(GROUP_CHAT)} == {
        (before[0], 7),
        (before[1], None),
    }


async def test_a_rule_that_cannot_be_read_is_listed_and_can_be_deleted(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM)
    subscribed.app.store.database.query("UPDATE own_rules SET body = '{}'")
    listing = await subscribed.ask("/rules")
    assert "判定していません" in listing.text
    await subscribed.press(listing, "削除: 休校")
    assert subscribed.app.store.chats.rule_names(GROUP_CHAT) == []


async def test_leaving_says_which_rules_went_in_lines_that_bring_them_back(subscribed):
    await subscribed.press(await subscribed.ask(SCHOOL), "登録")
    await subscribed.press(await subscribed.ask("/rule 本部: 大雪警報"), "登録")
    await subscribed.press(await subscribed.ask("/rule 待機: 積雪10cmで1次、30cmで2次"), "登録")
    await subscribed.press(await subscribed.ask("/rule 本部: 待機の条件に大雪警報が重なったら"), "登録")
    before = {rule.model_copy(update={"text": ""}) for rule in held(subscribed)}
    lines = re.findall("^/rule .*", (await subscribed.ask("/unsubscribe all")).text, re.MULTILINE)
    assert held(subscribed) == []
    for line in lines:
        await subscribed.press(await subscribed.ask(line), "登録")
    assert {rule.model_copy(update={"text": ""}) for rule in held(subscribed)} == before and len(before) == 3


async def test_after_its_time_a_rule_answers_with_that_result_and_not_the_weather_since(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM, times=(time(4, 5),))
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll(times=6)
    subscribed.jma.issue("VPWW58", {WAKKANAI: []})
    await subscribed.poll()
    reply = await subscribed.ask("休校の基準に該当してる?")
    assert "休校 に該当します(4:05の判定)" in reply.headline
    assert "いま判定するなら: 該当しません" in reply.text and "次の判定: 12/22 4:05" in reply.text


async def test_a_rule_met_earlier_in_its_window_is_still_said_to_be_met(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM, window=Window(opens=time(22), closes=time(8)))
    for codes in (["05"], []):
        subscribed.jma.issue("VPWW58", {WAKKANAI: codes})
        await subscribed.poll()
    assert "休校 に該当します" in (await subscribed.ask("休校の基準に該当してる?")).headline


async def test_a_rule_is_unknown_and_not_unmet_when_jma_has_long_been_silent(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM)
    await subscribed.poll()
    await subscribed.jma.stop()
    subscribed.clock.advance(timedelta(hours=1))
    said = "\n".join(reply.text for reply in await subscribed.say("/rules"))
    await subscribed.jma.start()
    assert "現在: 判定できません" in said and "該当しません" not in said


@pytest.mark.parametrize("data", ["rule|set|", "rule|choice|x|9", "rule|delete|١", "rule|details|" + "9" * 40])
async def test_a_button_that_kijun_did_not_make_changes_nothing(counter, data):
    put_rule(counter.app, counter.asker.chat, STORM, times=(time(9),))
    await counter.app.conversation.press(counter.asker, data, None)
    assert await counter.read() in (replies.EXPIRED, replies.ALREADY_DELETED)
    assert len(held(counter, counter.asker.chat)) == 1


async def test_every_rule_in_the_guide_and_the_help_is_taken(counter):
    in_guide = re.findall(r"^/rule .*", GUIDE.read_text(encoding="utf-8"), re.MULTILINE)
    in_help = re.findall(r"^/rule .*", await counter.ask("/rule"), re.MULTILINE)
    assert (len(in_guide), len(in_help)) == (6, 3)
    for line in (*in_guide, *in_help):
        assert (await counter.ask(line)).endswith("[登録]"), line
        assert "登録しました" in await counter.press("登録")


@pytest.mark.parametrize(
    "wish", ["ほげほげ町で風速10m超えたら教えて", "津波警報が出たら知らせて", "北海道に暴風警報が出たら教えて"]
)
async def test_a_wish_whose_place_or_subject_is_not_held_gets_the_rule_readers_answer(counter, wish):
    await counter.ask("/subscribe 稚内")
    reply = await counter.ask(wish)
    assert "登録できません" in reply and "[" not in reply


async def test_the_same_rule_sent_in_another_topic_moves_there(subscribed):
    await subscribed.press(await subscribed.ask(SCHOOL, thread=7), "登録")
    assert not (await subscribed.ask(SCHOOL, thread=7)).buttons
    await subscribed.press(await subscribed.ask(SCHOOL, thread=8), "登録")
    assert [own_rule.thread for own_rule in subscribed.app.store.own_rules.of_chat(GROUP_CHAT)] == [8]


async def test_the_longest_list_reaches_telegram_whole(subscribed):
    names = [f"{number:02}".ljust(MOST_NAME_LENGTH, "あ") for number in range(MOST_RULES)]
    for name in names:
        rule = own_rule(STORM, name).model_copy(update={"text": "い" * MOST_TEXT_LENGTH})
        subscribed.app.store.own_rules.put(GROUP_CHAT, None, rule, subscribed.clock.now())
    parts = await subscribed.say("/rules")
    assert re.findall("■(.*)", "\n".join(part.text for part in parts)) == names
    assert len(parts[-1].buttons) == MOST_RULES
    assert labels(await press(subscribed, parts[-1], names[-1])) == [f"休止: {names[-1]}", f"削除: {names[-1]}"]


def test_every_outcome_of_the_reader_has_its_words():
    assert all(reading.not_understood(Declined((Objection(why, "語"),)), "名: 語") for why in Why)
    assert all("○○" in reading.not_understood(Lacking(what, "語"), "名: 語").splitlines()[-1] for what in Lack)
    assert all("「語」" in reading.not_understood(Choice(asked, "語", ()), "名: 語") for asked in Ambiguity)
    notes = reading.assumption_notes(AssumedReading(what, "語", "義") for what in Assumed)
    assert len(notes) == len(Assumed)


async def test_an_action_that_may_hold_a_condition_is_asked_about_and_keeps_its_words(subscribed):
    question = await subscribed.ask("/rule 暴風警報が出たら高波により欠航")
    assert "対応ですか" in question.headline and labels(question) == ["対応「高波により欠航」"]
    offer = await press(subscribed, question, "対応「高波により欠航」")
    assert "出ていたら「高波により欠航」" in offer.text
    await subscribed.press(offer, "登録")
    assert [rule.name for rule in held(subscribed)] == ["高波により欠航"]


async def test_a_list_with_circled_numbers_reaches_the_reader_as_a_list(subscribed):
    offer = await subscribed.ask("/rule 配備: 次のすべてのとき ①雷注意報 ②1時間雨量10ミリ以上")
    assert "稚内市に雷注意報が出ていて、かつ稚内市の1時間雨量が10mm以上なら" in offer.text


async def test_a_no_names_the_part_that_is_missing(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    offer = await subscribed.ask("/rule 本部: 暴風警報かつ大雪警報")
    assert "該当しません\n稚内市 大雪警報は出ていません" in offer.text


async def test_successors_say_that_any_one_will_do(subscribed):
    assert "1. レベル3大雨警報かレベル3土砂災害警報" in (await subscribed.ask("/rule 大雨警報で参集")).text


@pytest.mark.parametrize(
    "text",
    [
        "登校判断: 平日の朝6時に暴風警報が出ていたら自宅待機、それ以外は通常登校",
        "登校判断: 6時に暴風警報が出ていたら自宅待機、10時までに解除されたら午後から登校、10時にも出ていたら臨時休業",
        "配備: レベル3大雨警報で第1配備、レベル4大雨危険警報で第2配備",
        "除雪: 積雪10cmで1次出動、30cmで2次出動",
    ],
)
@pytest.mark.parametrize("codes", [[], ["05"]])
async def test_the_draft_of_a_usual_rule_fits_one_screen(subscribed, text, codes):
    for in_force in (["05"], codes):
        subscribed.jma.issue("VPWW58", {WAKKANAI: in_force})
        await subscribed.poll()
    offer = await subscribed.ask(f"/rule {text}")
    assert labels(offer) == ["登録"] and height(offer.text[offer.text.index("「") :]) <= replies.MOST_DRAFT_LINES


async def test_a_draft_says_on_which_rung_the_rule_stands_outside_its_time(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    offer = await subscribed.ask("/rule 配備: 6時に強風注意報で第1配備、暴風警報で第2配備")
    assert "いま判定するなら: 「第2配備」" in offer.text


async def test_a_replacement_may_not_make_a_higher_rung_that_names_it_too_deep(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM, "待機")
    deep = Named(name="待機", test=STORM)
    for _ in range(MOST_DEPTH - 1):
        deep = Either(tests=(deep, STORM))
    put_rule(subscribed.app, GROUP_CHAT, STORM, "本部", higher=(Rung(test=deep, outcome="2次"),))
    reply = await subscribed.ask("/rule 待機: 暴風警報か風速20m以上")
    assert f"{MOST_DEPTH}段まで" in reply.text and not reply.buttons


@pytest.mark.parametrize(("joint", "effect"), [("かつ", "広くなり"), ("または", "狭くなり")])
async def test_a_refusal_offers_the_rest_as_a_line_and_says_how_it_differs(subscribed, joint, effect):
    reply = await subscribed.ask(f"/rule 本部: 大雪警報{joint}川の水位が8m以上なら参集")
    (line,) = re.findall("^/rule .*", reply.text, re.MULTILINE)
    assert line == "/rule 本部: 稚内市に大雪警報が出ていたら「参集」"
    assert "水位" in reply.text and effect in reply.text and not reply.buttons
    assert labels(await subscribed.ask(line)) == ["登録"]


async def test_a_river_is_said_to_be_unverified_until_a_forecast_for_the_town_has_named_it(subscribed):
    rule = "/rule 水防: {}に氾濫警戒情報が出たら"
    assert "名前は未確認" in (await subscribed.ask(rule.format("合成川"))).text
    for code in ("20", "10"):
        subscribed.jma.publish("VXKO50", "012000", river_xml(subscribed.clock.now(), code, [WAKKANAI]))
        await subscribed.poll()
    assert "名前は未確認" not in (await subscribed.ask(rule.format("合成川"))).text
    assert "名前は未確認" in (await subscribed.ask(rule.format("合清川"))).text
    assert "名前は未確認" in (await subscribed.ask(rule.format("旭川市で合成川"))).text


def test_a_phrase_is_quoted_once_however_much_is_wrong_with_it():
    [line] = reading.reasons(Declined((Objection(Why.FORECAST, "語"), Objection(Why.DECISION, "語"))))
    assert line.count("「語」") == 1 and "見込み" in line and "人の判断" in line

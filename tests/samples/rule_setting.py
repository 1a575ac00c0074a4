"""Scenes of setting, listing and deleting a chat's own rules."""

from datetime import time

from bot.chat.incoming import Heard
from bot.features.rules.wording import replies
from bot.own_rules.meaning import Bulletined, Every, InSeason, OnWeekdays, Where, Window
from bot.store.own_rules.drafts import DRAFT_KEPT
from bot.watch.status import Phenomenon
from criteria.conditions import Season
from criteria.hazards import Hazard
from tests.fakes.jma import WAKKANAI
from tests.own_rules.builders import put_rule, warned

SCHOOL = "/rule 休校: 朝6時に暴風警報が出ていたら"


async def a_schools_rule(stage):
    await stage.type("/rule", "/rules", SCHOOL, "/subscribe 稚内", SCHOOL)
    await stage.tap("登録")
    await stage.tap("登録")
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.type("休校の基準に該当してる?", "/rule 休校: 朝7時に暴風警報か大雪警報が出ていたら")
    stage.clock.advance(DRAFT_KEPT * 2)
    await stage.tap("登録")
    await stage.type("/subscriptions", "/unsubscribe all")
    stage.worded(replies.CHANGED_MEANWHILE, replies.named_rule_changed(["待機"], "本部: 待機かつ大雪警報"))


async def figures_and_wishes(stage):
    await stage.type("/subscribe 稚内")
    await stage.observe({"11016": {"wind": 12.3, "snow": 12, "precipitation1h": 31}})
    await stage.type(
        "風速10m超えたら教えて",
        "毎朝6時に状況を",
        "/rule 通行止め: 時間雨量30ミリか連続雨量120ミリ(2ミリ以下が3時間続いたら数え直す)",
        "/rule 除雪: 稚内市で降り始めからの降雪が10cm以上",
        "/rule 出動: 積雪10cmで1次、30cmで2次",
    )
    await stage.tap("登録")
    await stage.hear("kijun ask", Heard(SCHOOL), can_press=False)


async def conditions_as_plans_word_them(stage):
    await stage.type(
        "/subscribe 稚内",
        "/rule 休園: 6時に警報(波浪・高潮を除く)が出ていたら",
        "/rule 出港: 強風・波浪注意報が出ておらず、風速がおおむね8m未満",
        "/rule 出港: 強風注意報か波浪注意報が出ていなければ",
        "/rule 出港: 6時から9時まで波浪注意報が出ていなければ",
        "/rule 本部: 大雪、暴風、波浪の警報のうち2つ以上",
        "/rule 本部: 市内全域で風速20m以上",
        "/rule 欠航: 宗谷海峡に暴風警報、または北寄りの風18m以上が30分続いたとき",
        "/rule 水防: 天塩川に氾濫警戒情報が発表されたとき",
        "/rule 準備: 早期注意情報が出たとき、または警報級の大雪が予想されるとき",
        "/rule 除雪: 除雪後の降雪が10cm以上",
        "/rule 除雪: 21時から翌4時までの降雪が10cm以上",
        "/rule 巡視: 前日までの連続雨量が80mm以上あり、日雨量が60mmを超えたとき",
    )


async def rules_that_are_not_set(stage):
    await stage.type(
        "/subscribe 稚内",
        "/rule 避難: 川の水位が8.1mになり、まだ上がりそうなら",
        "/rule 待機: 6時から登校までに暴風警報が出ていたら",
        "/rule 規制: 塩尾の連続雨量が160ミリを超えたら",
        "/rule 本部: 大雨警報が出たら",
        "/rule 本部: 土砂災害警戒情報が出たら",
    )
    await stage.tap("土砂災害")
    await stage.hear("kijun ask", Heard("/rule 本部: 土砂災害警戒情報が出たら"), can_press=False)


async def a_rule_within_a_rule(stage):
    await stage.type("/subscribe 稚内", "/rule 林野火災注意報: 前3日の雨が1ミリ以下かつ乾燥注意報")
    await stage.tap("登録")
    await stage.type("/rule 林野火災警報: 1月から5月、林野火災注意報の条件に強風注意報が重なったら")
    await stage.tap("登録")
    await stage.type("/rule 林野火災注意報: 前30日の雨が30ミリ以下", "/rules")
    await stage.tap("削除: 林野火災注意報")
    await stage.tap("元に戻す")


async def windows_days_and_results(stage):
    chat, storm = stage.asker.chat, warned(WAKKANAI, Hazard.WIND, place="稚内市")
    await stage.poll()
    put_rule(stage.app, chat, storm, "自宅待機", window=Window(opens=time(22), closes=time(8)))
    put_rule(stage.app, chat, storm, "休校", times=(time(4, 2), time(10)), weekdays=(0, 1, 2, 3, 4))
    winter = InSeason(season=Season(wording="冬", spans=(((12, 1), (3, 31)),)))
    snow = Bulletined(phenomena=(Phenomenon.SHORT_SNOW,), places=(Where(name="稚内市", areas=(WAKKANAI,)),))
    put_rule(stage.app, chat, Every(tests=(snow, winter, OnWeekdays(days=(5, 6)))), "週末の当番")
    for codes in (["05"], ["05"], ["15"]):
        await stage.issue("VPWW58", {WAKKANAI: codes})
    await stage.type("/rules", "自宅待機は?", "休校は?", "週末の当番の基準は?")
    await stage.tap("削除: 休校")
    stage.worded(replies.ALREADY_DELETED)


async def conditions_said_back(stage):
    await stage.type(
        "/subscribe 稚内",
        "/rule 出漁: 波浪注意報が出ていない、かつ宗谷岬の風速8m未満が3時間続いたら出漁",
        "/rule 待機: 17時に早期注意情報で明日の大雪が[高]なら待機",
        "/rule 本部: 警報(波浪を除く)、時間雨量30ミリ以上、北寄りの風15m以上のうち2つ以上で参集",
    )


async def drafts_after_a_storm(stage):
    await stage.type("/subscribe 稚内")
    for codes in (["15"], ["05"], ["05"], ["15"], []):
        await stage.issue("VPWW58", {WAKKANAI: codes})
    await stage.type(
        "/rule 登校判断: 平日の午前4時2分に暴風警報が出ていたら自宅待機、それ以外は通常登校",
        "/rule 登校判断: 午前4時2分に暴風警報なら自宅待機、4時5分までに解除なら登校、4時5分にも出ていたら休校",
        "/rule 配備: 強風注意報で第1配備、暴風警報で第2配備",
        "/rule 除雪: 大雪警報が出たら出動",
        "/rule 本部: 大雪警報かつ川の水位が8m以上なら参集",
    )

"""Scenes of operators' commands, and notices."""

from datetime import timedelta

from bot import notices
from bot.channels.mail import wording as mail
from bot.channels.telegram import wording as telegram
from bot.channels.webhooks import wording as webhooks
from bot.chat.incoming import Heard, Upload
from bot.features.operators.wording import commands as operator_wording
from bot.features.operators.wording import drill
from bot.features.operators.wording.sheet_report import sheet_report
from bot.features.operators.wording.unevaluated import unevaluated
from bot.features.pushes.wording.notices import notice_text
from bot.jma.errors import refusal
from bot.reports import Source
from bot.wording import conversation as conversation_wording
from criteria.bundled import bundled_sheets
from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.fakes.jma import WAKKANAI

MORE_SNOW = {(Hazard.SNOW, Level.ADVISORY): [["降雪の深さ", "", "12時間降雪の深さ35cm"]]}


def upload(text):
    async def read():
        return text and text.encode()

    return Upload("稚内.tsv", 1000, read)


async def reloading(stage):
    await stage.type("/subscribe 稚内")
    await stage.wait(1)
    (stage.criteria_dir / "稚内.tsv").write_text(sheets.text(date="令和8年12月1日", cells=MORE_SNOW))
    (stage.criteria_dir / "合成町.tsv").write_text(sheets.text(name="合成町"))
    (stage.criteria_dir / "空.tsv").write_text("")
    await stage.type("/reload", "/status")
    await stage.hear("not an operator", Heard("/status"), operator=False, user=300)


async def uploading(stage):
    revised = upload(sheets.text(date="令和8年12月1日", cells=MORE_SNOW))
    for label in ("やめる", "取り込む"):
        await stage.hear("a sheet", Heard(upload=revised))
        await stage.tap(label)
    await stage.tap("取り込む")
    await stage.hear("the same sheet again", Heard(upload=revised))
    await stage.hear("not a sheet", Heard(upload=upload("メモ")))
    await stage.hear("a file that does not come", Heard(upload=upload(None)))
    await stage.hear("a sheet, late", Heard(upload=revised, age=timedelta(hours=1)))
    stage.worded(operator_wording.cannot_save("criteria", "Permission denied"))


async def every_notice(stage):
    trouble = [notices.Trouble("telegram:-500", telegram.GONE["kicked"])]
    every = (
        notices.SheetWithdrawn(area="合成町"),
        notices.AreaChanged(old="横浜市", successors=("横浜市北部", "横浜市南部")),
        notices.AreaChanged(old="合成町", successors=()),
        notices.SourcesChanged(faults={Source.JSON: refusal(503)}, recovered=(Source.OBSERVATIONS,)),
        notices.HostClock(ahead_by=timedelta(minutes=20)),
        notices.HostClock(ahead_by=None),
        notices.DeliveryChanged(failing=trouble, given_up=trouble, recovered=[notices.Trouble("telegram:-600")]),
        notices.DestinationFailing(name="防災係", reason="Webhookが見つかりません(404)"),
        notices.DestinationRecovered(name="防災係"),
        notices.Unconfirmed(chat="destination:防災係", headline="🟥 稚内市に暴風警報", sends=4),
        notices.RecipientsRefused(name="参集メール", remarks=["2番目のアドレスを断られました(550)"]),
        notices.DestinationsRemoved(names=["防災係", "学校"], kept=timedelta(days=7)),
        notices.ListingFaulty(faults=["防災係(3行目): name がありません。"]),
        notices.TelegramChanged(fault=telegram.TOKEN_REJECTED),
        notices.TelegramChanged(fault=telegram.CONFLICT),
        notices.TelegramChanged(fault=None),
        notices.BotChanged(before="old_bot", now="new_bot"),
        notices.RuleBroken(name="休校"),
        notices.RuleBroken(name="休校", chat="telegram:-500"),
        notices.RuleBroken(name="休校", chat="destination:学校"),
        notices.RuleBroken(name="休校", mended=True),
    )
    stage.worded(*map(notice_text, every))
    stage.worded(*(text for notice in every if (text := notice_text(notice, can_answer=False)) != notice_text(notice)))
    stage.worded(operator_wording.destinations_reloaded(2, ["防災係"], ["旧係"], ["学校: url がありません。"]))
    stage.worded(operator_wording.destinations_status(2, {"防災係": "Webhookが見つかりません(404)"}, []))
    stage.worded(conversation_wording.TERMINAL_WITH_DESTINATIONS)
    stage.worded(telegram.TOKEN_REJECTED, telegram.TOO_FAST, telegram.REFUSED)
    stage.worded(telegram.foreign_reply(403), telegram.server_fault(502))


async def why_a_webhook_fails(stage):
    stage.worded(webhooks.broken_off(200), webhooks.no_result(504), webhooks.said_to_fail(200), webhooks.flow_off(400))
    stage.worded(webhooks.workflow_unpublished(400), webhooks.workflow_variables(400))
    stage.worded(webhooks.TOO_FAST, webhooks.BAD_ADDRESS, webhooks.server_fault(503), webhooks.foreign_reply(200))
    stage.worded(webhooks.redirected(302), webhooks.dead_address(404), webhooks.bad_body(400), webhooks.refused(400))


async def mail_and_the_drill(stage):
    stage.worded(drill.drill("防災係", stage.app.clock.now()), mail.NO_TLS, mail.NO_LOGIN_METHOD, mail.NOT_SMTP)
    stage.worded(mail.login_refused(535), mail.login_needed(530), mail.sender_refused(553), mail.refused(554))
    stage.worded(mail.not_reached([2], mail.recipient_refused(550)), mail.not_reached(range(1, 31), mail.deferred(452)))
    stage.worded(mail.still_trying([2], mail.deferred(451)), mail.not_reached([2], mail.EARLIER_MAIL_WAITS))
    stage.worded(mail.given_up([2], timedelta(hours=24)), mail.late("見出し\n本文", stage.app.clock.now()))
    stage.worded(mail.too_fast(421), mail.daily_limit(550), mail.repeated_enough([2, 3]))
    stage.worded(mail.takes_no_password(535), mail.APP_PASSWORD, mail.NO_OAUTH, mail.token_refused(535))
    stage.worded(mail.SECRET_EXPIRED, mail.SECRET_WRONG, mail.CLIENT_UNKNOWN, mail.CLIENT_REFUSED, mail.TENANT_UNKNOWN)
    stage.worded(mail.SCOPE_WRONG, mail.token_server_busy(503), mail.token_denied(400), mail.not_a_token(404))


async def the_command_line(stage):
    sheet = bundled_sheets()[WAKKANAI]
    stage.worded(conversation_wording.TERMINAL, sheet_report(sheet, ["合成岬"]), *unevaluated(sheet))

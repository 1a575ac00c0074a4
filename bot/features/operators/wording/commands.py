"""Replies to operators' commands."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from bot.features.operators.wording.differences import changes
from bot.library.catalogue import Recheck, Reload, Revision
from bot.reports import Source
from bot.store.sources import Health
from bot.wording.phrases import age, era_date, first_few, lines, listed, paragraphs, time_of
from criteria.sheet import Sheet

CONFIRM = "取り込む"
CANCEL = "やめる"
UPLOAD_EXPIRED = "この確認は期限切れです。ファイルをもう一度送ってください。"
UPLOAD_CANCELLED = "取り込みをやめました。基準は変わっていません。"
UPLOAD_FAILED = "ファイルをTelegramから受け取れませんでした。もう一度送ってください。"

_MOST_LISTED = 20
_UNCHANGED = "基準の内容に変更はありません"


def reloaded(reload: Reload) -> str:
    revised = [_revision_report(revision) for revision in reload.revisions]
    stale = [f"{sheet.source}({sheet.name}): より新しい基準表があるため使っていません" for sheet in reload.outranked]
    return paragraphs(
        lines(
            f"基準表を読み直しました(フォルダ内の基準表 {reload.sheets}件)。",
            None if reload.revisions or reload.added else "変更はありません。",
            f"追加: {first_few([area.name for area in reload.added], _MOST_LISTED, '区域')}" if reload.added else None,
        ),
        *revised[:_MOST_LISTED],
        f"ほか{len(revised) - _MOST_LISTED}区域の基準表も更新しました。" if len(revised) > _MOST_LISTED else None,
        bullets("⚠️ 読めなかったファイル(前の基準表があれば、それを使い続けます)", reload.failures),
        bullets("使っていないファイル", stale),
    )


def rechecked(recheck: Recheck) -> str:
    return paragraphs(
        "通知中の市町村の基準表を、気象庁のサイトで確認しました。" if recheck.revisions else None,
        *map(_revision_report, recheck.revisions[:_MOST_LISTED]),
        bullets("気象庁のサイトで再確認できなかったもの(手元の基準表はそのまま使います)", recheck.failures),
    )


def destinations_reloaded(served: int, added: Sequence[str], removed: Sequence[str], faults: Sequence[str]) -> str:
    return paragraphs(
        lines(
            f"宛先ファイルを読み直しました(宛先 {served}件)。",
            f"追加: {listed(added)}" if added else None,
            f"削除: {listed(removed)}" if removed else None,
        ),
        listing_faults(faults),
    )


def listing_faults(faults: Sequence[str]) -> str | None:
    return bullets("⚠️ 宛先ファイルに問題があります", faults)


def destinations_status(served: int, failing: Mapping[str, str], faults: Sequence[str]) -> str:
    return lines(
        f"宛先(メール・Webhook): {served}件",
        bullets("⚠️ 届いていない宛先", [f"{name}: {reason}" for name, reason in failing.items()]),
        listing_faults(faults),
    )


def upload_preview(pairs: Sequence[tuple[Sheet | None, Sheet]]) -> str:
    sections = [
        lines(
            f"{new.name}({era_date(new.as_of)}現在)",
            *(["新しく追加されます"] if old is None else changes(old, new) or [_UNCHANGED]),
            f"⚠️ いまの基準表({era_date(old.as_of)}現在)より古いため、取り込んでも使われません"
            if old and old.as_of > new.as_of
            else None,
        )
        for old, new in pairs[:_MOST_LISTED]
    ]
    more = f"ほか{len(pairs) - _MOST_LISTED}区域" if len(pairs) > _MOST_LISTED else None
    return paragraphs("この基準表を取り込みますか?", *sections, more)


def upload_refused(reason: str) -> str:
    return lines("このファイルは取り込めません。基準は変わっていません。", reason)


def cannot_save(folder: str, reason: str) -> str:
    return f"基準表を {folder} に保存できませんでした({reason})。フォルダの権限と空き容量を確認してください。"


def cautions(items: Sequence[str]) -> str | None:
    return bullets("⚠️ 注意", items)


def status(
    healths: Mapping[Source, Health],
    now: datetime,
    *,
    chats: int,
    subscriptions: int,
    rules: int,
    backlog: int,
    sheets: int,
    version: str,
) -> str:
    return paragraphs(
        f"kijun {version} の状態",
        lines(*(_health(source, health, now) for source, health in healths.items())),
        lines(
            f"配信待ち: {backlog}チャット",
            f"通知先: {chats}チャット、のべ{subscriptions}区域",
            f"独自基準: {rules}件" if rules else None,
            f"基準表: {sheets}区域",
        ),
    )


def _health(source: Source, health: Health, now: datetime) -> str:
    mark = "⚠️" if health.fault else "✅" if health.succeeded else "・"
    fetched = f"取得 {age(health.succeeded, now)}" if health.succeeded else "未取得"
    newest = f"、最新のデータ {time_of(health.newest, now)}({age(health.newest, now)})" if health.newest else ""
    return f"{mark} {source.label}: {fetched}{newest}" + (
        f"\n　{health.fault}({health.failures}回連続)" if health.fault else ""
    )


def _revision_report(revision: Revision) -> str:
    if revision.new is None:
        return f"{revision.area.name}: 基準表がなくなりました"
    dated = (
        f"({era_date(revision.old.as_of)} → {era_date(revision.new.as_of)})"
        if revision.old.as_of != revision.new.as_of
        else ""
    )
    return lines(f"{revision.area.name}{dated}", *(changes(revision.old, revision.new) or [_UNCHANGED]))


def bullets(heading: str, items: Sequence[str]) -> str | None:
    more = f"ほか{len(items) - _MOST_LISTED}件" if len(items) > _MOST_LISTED else None
    return lines(heading, *(f"・{item}" for item in items[:_MOST_LISTED]), more) if items else None

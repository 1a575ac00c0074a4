"""What is wrong with the operator's list of destinations."""

from bot.destinations.faults import MOST_NAME_LENGTH, Cause, ListingFault
from bot.wording.phrases import lines

_BEGINS = "宛先はひとつずつ [[destination]] の行で始めてください。"
_CAUSES = {
    Cause.NO_FILE: "ファイルが見つかりません。",
    Cause.SAVED_AS_TXT: "ファイル名の最後に .txt が付いています。取り除いてください。",
    Cause.UNREADABLE: "ファイルを読めません({words})。",
    Cause.ENCODING: "文字コードが分かりません。UTF-8で保存してください。",
    Cause.SYNTAX: 'TOMLとして読めません。この行と前の行の " や , や [ ] を確かめてください。',
    Cause.WIDE_CHARACTER: "全角の記号か空白「{words}」があります。半角に直してください。",
    Cause.REPEATED_KEY: f"{{key}} が2回あります。ひとつにまとめてください。{_BEGINS}",
    Cause.OUTSIDE_AN_ENTRY: f"どの宛先のものか分かりません。{_BEGINS}",
    Cause.NO_HEADER: f"見出しの行がないか、書き方が違います。{_BEGINS}",
    Cause.MISSPELT_KEY: "「{key}」という項目はないため、{hints} として読みました。書き直してください。",
    Cause.UNKNOWN_KEY: "「{key}」という項目はありません。",
    Cause.NOT_TEXT: '{key} は "…" の形でひとつだけ書いてください。',
    Cause.NOT_A_LIST: '{key} は ["…", "…"] の形で書いてください。',
    Cause.NOT_A_SWITCH: '{key} は true か false と書いてください(" は付けません)。',
    Cause.UNKNOWN_VALUE: "{key} に「{words}」は使えません。",
    Cause.STRAY_ADDRESS: "{key} にアドレスが入っています。アドレスは url か to にだけ書いてください。",
    Cause.NO_NAME: "name がありません。",
    Cause.BAD_NAME: f"name は改行なしの{MOST_NAME_LENGTH}文字までにしてください。",
    Cause.REPEATED_NAME: "同じ name の宛先が前にあります。",
    Cause.NO_ADDRESS: "url(Webhook)か to(メール)が必要です。",
    Cause.TWO_ADDRESSES: "url と to の両方があります。宛先を2つに分けてください。",
    Cause.BAD_URL: "url は https:// から、空白や全角文字を入れずに書いてください。",
    Cause.PLAIN_HTTP: "url は https:// にしてください。http:// が使えるのは、このサーバー自身と、庁内ネットワークの json だけです。",
    Cause.NO_KIND: "url からは種類が分かりません。kind を書いてください。",
    Cause.WRONG_KIND: "kind がアドレスと合いません。",
    Cause.RETIRED_CONNECTOR: "url は、提供が終わったTeamsのコネクタのものです。Teamsの「ワークフロー」で作り直してください。",
    Cause.BAD_MAIL_ADDRESS: 'to の{words}番目がメールアドレスとして読めません。名前や改行を入れず、半角でひとつずつ " で囲んでください。',
    Cause.NO_MAIL_SERVER: "メールを送るには、KIJUN_SMTP_URL を設定して起動し直してください。",
    Cause.NOTHING_TO_SEND: "送るものがありません。places、rules、operator = true のどれかを書いてください。",
    Cause.NO_TABLES: "{key} の「{words}」は、気象庁の地名の一覧を取得できしだい、自動で読み直します。",
    Cause.UNKNOWN_PLACE: "「{words}」という市町村や地域は見つかりません。",
    Cause.AMBIGUOUS_PLACE: "「{words}」がどこのことか決められません。",
    Cause.NOT_ONLY_PLACES: "「{words}」の「{hints}」は読めません。通知する市町村や地域の名前だけを並べてください。",
    Cause.TOO_MANY_PLACES: "「{words}」を加えると、上限の{hints}区域を超えます。",
    Cause.UNKNOWN_STATION: "{key} の「{words}」は、この宛先の市町村やその近くの観測所にありません。",
    Cause.BAD_HOURS: 'quiet_hours の「{words}」は使えません。"22:00-6:00" のように、夜の時間帯を書いてください。',
    Cause.BAD_RULE: "独自基準「{words}」を設定できません。\n{hints}",
    Cause.REPEATED_RULE: "独自基準「{words}」は、ほかの基準と名前が同じです。",
    Cause.REREAD_RULE: "独自基準「{words}」は、場所の変更に合わせて読み直したところ、名前、対応、判定する日時のどれかが以前と変わりました。新しい読み方で判定します。kijun doctor で確かめてください。",
}


def fault_text(fault: ListingFault) -> str:
    hints = "、".join(fault.hints)
    cause = _CAUSES[fault.cause].format(key=fault.key, words=fault.words, hints=hints)
    if fault.costs_entry:
        cause += "直すまで、この宛先の記述は使えません。"
    has_candidates = hints and "{hints}" not in _CAUSES[fault.cause]
    line = f"({fault.line}行目)" if fault.line else ""
    return lines(f"{fault.entry or '宛先ファイル'}{line}: {cause}", f"候補: {hints}" if has_candidates else None)

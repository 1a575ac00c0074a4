"""The words that questions are made of. Katakana and hiragana are one here, so either spelling will do."""

import string
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from bot.language.lazy_regex import regex
from bot.places.names import spelling
from bot.places.prefectures import PREFECTURES
from criteria.hazards import Hazard, Level


class Role(Enum):
    HAZARD = auto()
    LEVEL = auto()
    NUMBERED_LEVEL = auto()
    OUTSIDE = auto()  # something that the sheets do not cover
    PLACE = auto()
    PREFECTURE = auto()
    CRITERIA = auto()
    ASKING = auto()
    NOW = auto()
    TODAY = auto()  # a word of time, which may only set the scene
    HERE = auto()  # the chat's own town
    EXCEEDING = auto()  # asks about now even beside the word 基準
    HISTORY = auto()
    WHOLE = auto()
    MOST = auto()
    LOW = auto()
    HIGH = auto()
    STRICT = auto()
    TERM = auto()
    SUBSCRIBE = auto()
    UNSUBSCRIBE = auto()
    HELP = auto()
    THANKS = auto()
    NOT = auto()  # what follows takes the place of what went before
    REJECTED = auto()
    EXCEPT = auto()
    EXCLUDED = auto()
    FIGURE = auto()
    FILLER = auto()
    GAP = auto()
    UNKNOWN = auto()


class Word(NamedTuple):
    role: Role
    hazards: tuple[Hazard, ...] = ()  # for a word of another role, those to assume if none is named
    level: Level | None = None
    label: str = ""  # a glossary term, a retired name, what is outside, or a prefecture's code
    described: bool = False


LEVEL_ROLES = (Role.LEVEL, Role.NUMBERED_LEVEL)
JOINTS = ("と", "や", "、", ",", "・", "/", "または", "及び", "および", "か", "vs", "とか")

_HAZARDS = {
    (
        Hazard.RAIN,
    ): "大雨 雨 豪雨 降雨 雨量 降水 降水量 浸水 浸水害 冠水 内水 内水氾濫 おおあめ あめ ごうう 長雨 強雨 大あめ どしゃぶり 土砂降り ゲリラ豪雨 ☔ 🌧 rain",
    (Hazard.FLOOD,): "氾濫 はん濫 はんらん 河川 河川氾濫 外水氾濫 川 増水 水位 指定河川",
    (
        Hazard.LANDSLIDE,
    ): "土砂災害 土砂 土砂崩れ 土砂くずれ どしゃ どしゃさいがい どしゃくずれ 崖崩れ がけ崩れ がけくずれ"
    " 崖くずれ 山崩れ 土石流 地すべり 地滑り",
    (Hazard.SURGE,): "高潮 たかしお 潮位 ちょうい 潮",
    (
        Hazard.WIND,
    ): "強風 暴風 風 風速 平均風速 最大風速 瞬間風速 最大瞬間風速 突風 大風 風力 きょうふう きょうふ ぼうふう かぜ"
    " ふうそく 北風 南風 東風 西風 横風 海風 某風 烈風 爆風 防風 風害 嵐 風の強さ 風強 つよかぜ おおかぜ 季節風 空っ風 からっ風 💨 🌬 wind",
    (
        Hazard.SNOWSTORM,
    ): "風雪 暴風雪 吹雪 猛吹雪 地吹雪 ふぶき ふうせつ ぼうふうせつ ぼうふうせ ホワイトアウト 防風雪 暴風説 ブリザード 吹雪く 吹雪い ふぶい ふぶく 雪嵐 吹雪き 吹きだまり 吹き溜まり 暴雪 blizzard",
    (
        Hazard.SNOW,
    ): "大雪 雪 豪雪 降雪 降雪量 積雪 積雪量 積雪深 どか雪 おおゆき ゆき せきせつ こうせつ 雪害 新雪 降雪深 ごうせつ ⛄ ☃ ❄ snow",
    (
        Hazard.WAVE,
    ): "波浪 波 高波 大波 波高 はろう たかなみ なみ しけ 時化 大しけ うねり 波の高さ 荒波 海荒れ はろー 波浪高 波朗 波郎 🌊 wave waves",
    (Hazard.THUNDER,): "雷 雷様 稲妻 落雷 雷雨 かみなり らくらい 雷鳴 発雷 ⚡ thunder",
    (Hazard.SNOWMELT,): "融雪 雪解け 雪どけ 雪融け ゆきどけ ゆうせつ 有雪 雪溶け 雪とけ",
    (
        Hazard.FOG,
    ): "濃霧 霧 のうむ きり 視界 視界不良 もや 朝もや 朝霧 見通しの距離 見通し距離 海霧 ガス 靄 ガスっ しかい 🌫 fog",
    (Hazard.DRY,): "乾燥 火事 感想 空気の乾き からから かんそう 湿度 しつど 乾い",
    (Hazard.AVALANCHE,): "なだれ 雪崩 雪崩れ 雪なだれ 全層雪崩 表層雪崩 avalanche",
    (
        Hazard.COLD,
    ): "低温 温度 ていおん 寒さ 寒い 寒波 冷え込み 冷え 冷害 冷夏 凍結 気温 最低気温 平均気温 低気温 寒気 しばれ 凍れ 冷える 冷えた 寒く 寒かっ 水道管 さむさ さむい きおん 冷え込む 寒冷 厳寒 極寒 しばれる 真冬日",
    (Hazard.FROST,): "霜 しも 遅霜 おそじも おそしも 霜柱 frost おそ霜 霜害 降霜",
    (Hazard.ICING,): "着氷 氷がつく 氷が付く 氷が着く 凍りつく 凍り付く 氷の付着 ちゃくひょう 水温 海水温",
    (
        Hazard.WET_SNOW,
    ): "着雪 ちゃくせつ 湿った雪 湿った重い雪 重い雪 べた雪 雪がつく 雪がくっつく 雪が付く 雪が着く 雪の付着 湿り雪 電線着雪",
    (Hazard.RAIN, Hazard.WIND): "雨風 風雨 暴風雨 あめかぜ",
    (Hazard.WAVE, Hazard.WIND): "波風 風波",
    (Hazard.ICING, Hazard.WET_SNOW): "着氷雪 着氷(雪) 着氷(着雪)",
}
# Names that went out of use in May 2026, and what answers for them now.
_RETIRED = {
    "洪水 こうずい 水害": ((Hazard.RAIN, Hazard.FLOOD), None, "洪水"),
    "土砂災害警戒情報 土砂警戒情報 土砂警 どしゃさいがいけいかいじょうほう 土砂災害警戒": (
        (Hazard.LANDSLIDE,),
        Level.DANGER,
        "土砂災害警戒情報",
    ),
    "大雨警報(土砂災害)": ((Hazard.LANDSLIDE,), Level.WARNING, "大雨警報(土砂災害)"),
    "大雨特別警報(土砂災害)": ((Hazard.LANDSLIDE,), Level.EMERGENCY, "大雨特別警報(土砂災害)"),
    "大雨警報(浸水害)": ((Hazard.RAIN,), Level.WARNING, "大雨警報(浸水害)"),
    "大雨特別警報(浸水害)": ((Hazard.RAIN,), Level.EMERGENCY, "大雨特別警報(浸水害)"),
    "氾濫注意情報": ((Hazard.FLOOD,), Level.ADVISORY, "氾濫注意情報"),
    "氾濫警戒情報": ((Hazard.FLOOD,), Level.WARNING, "氾濫警戒情報"),
    "氾濫危険情報": ((Hazard.FLOOD,), Level.DANGER, "氾濫危険情報"),
    "氾濫発生情報": ((Hazard.FLOOD,), Level.EMERGENCY, "氾濫発生情報"),
    "台風 たいふう": ((Hazard.WIND, Hazard.WAVE, Hazard.RAIN, Hazard.LANDSLIDE, Hazard.SURGE), None, "台風"),
}
_TERMS = {
    "実効湿度": (Hazard.DRY, "実効湿度 実行湿度 じっこうしつど"),
    "最小湿度": (Hazard.DRY, "最小湿度 最低湿度 最少湿度 さいしょうしつど"),
    "有義波高": (Hazard.WAVE, "有義波高 ゆうぎはこう 有義波 有儀波高"),
    "土壌雨量指数": (Hazard.LANDSLIDE, "土壌雨量指数 土壌雨量 どじょううりょうしすう"),
    "表面雨量指数": (Hazard.RAIN, "表面雨量指数 表面雨量 ひょうめんうりょうしすう"),
    "流域雨量指数": (Hazard.RAIN, "流域雨量指数 流域雨量 りゅういきうりょうしすう"),
    "複合基準": (Hazard.RAIN, "複合基準"),
    "平均風速": (Hazard.WIND, "平均風速 最大風速 風速 へいきんふうそく"),
    "瞬間風速": (Hazard.WIND, "瞬間風速 最大瞬間風速 しゅんかんふうそく"),
    "視程": (Hazard.FOG, "視程 してい"),
    "視程障害": (Hazard.SNOWSTORM, "視程障害"),
    "降雪の深さ": (Hazard.SNOW, "降雪の深さ 降雪量"),
    "積雪の深さ": (Hazard.SNOW, "積雪の深さ 積雪深"),
    "強度並": (Hazard.WET_SNOW, "強度並 強度並の雪"),
    "50年に一度": (Hazard.SNOW, "50年に一度 50年に1度 五十年に一度 50年に一度の積雪深 50年に1度の積雪深"),
    "早霜・晩霜": (Hazard.FROST, "早霜 晩霜 遅霜 はやじも ばんそう"),
    "船体着氷": (Hazard.ICING, "船体着氷"),
    "高潮予報区間": (Hazard.SURGE, "高潮予報区間"),
    "河川予報区": (Hazard.FLOOD, "河川予報区 基準観測所"),
    "日平均気温": (Hazard.COLD, "日平均気温"),
    "60分雨量": (Hazard.LANDSLIDE, "60分雨量"),
    "中心気圧": (None, "中心気圧 hpa ヘクトパスカル"),
    "温帯低気圧": (None, "温帯低気圧"),
    "予報区": (None, "予報区 府県予報区 一次細分区域 二次細分区域 細分区域 市町村等をまとめた地域 まとめた地域"),
    "目安": (None, "目安 めやす 注釈 脚注 注記 注が *2 *3"),
    "基準なし": (None, "基準なし 基準無し"),
    "平年": (None, "平年 平年値"),
    "格子": (None, "格子 メッシュ 1km格子"),
    "別紙": (None, "別紙"),
    "暫定基準": (None, "暫定基準"),
    "キキクル": (None, "キキクル 危険度分布"),
    "アメダス": (None, "アメダス amedas"),
    "時系列情報": (None, "時系列情報"),
    "警戒レベル": (None, "警戒レベル レベル"),
    "相当水量": (Hazard.SNOWMELT, "相当水量 融雪量"),
}
_LEVELS = {
    Level.ADVISORY: "注意報 ちゅういほう 注意報級 注意情報 注意警報 ちゅういほ ちゅいほう 注意ほう ちゅうい報 注意法 advisory",
    Level.WARNING: "警報 けいほう 警報級 けいほ 警ほう warning",
    Level.DANGER: "危険警報 きけんけいほう",
    Level.EMERGENCY: "特別警報 とくべつけいほう 特警 とくべつ警報",
}
_OUTSIDE = {
    "津波": "津波 大津波 つなみ",
    "地震": "地震 じしん 震度 緊急地震速報 南海トラフ",
    "熱中症": "熱中症 ねっちゅうしょう 熱中症警戒アラート 高温 猛暑 暑さ 暑さ指数 wbgt",
    "噴火": "噴火 火山 降灰 噴火警戒レベル",
    "竜巻": "竜巻 たつまき 竜巻注意情報 雹 ひょう 降ひょう 降雹",
    "避難情報": "避難 避難指示 避難勧告 高齢者等避難 緊急安全確保 避難情報",
    "火災警報": "火災 林野火災 山火事",
    "火災気象通報": "火災気象通報",
    "線状降水帯": "線状降水帯",
    "記録的短時間大雨情報": "記録的短時間大雨情報 記録的短時間大雨",
    "黄砂": "黄砂",
    "花粉": "花粉",
    "光化学スモッグなどの大気汚染": "光化学スモッグ 光化学 pm2.5",
    "休校や運休": "休校 休園 運休 欠航 通行止め 学校が休み 学校休み 学校は休み 学校を休み 休みにしな",
    "落雪": "落雪 屋根から雪 屋根の雪が落ち 屋根の雪がおち",
    "流氷": "流氷 海氷",
}
_PLAIN = {
    Role.CRITERIA: "基準 基準値 発表基準 発令基準 きじゅん しきい値 閾値 しきいち 条件 規準 基準表 原本 原典 pdf 指標 いつ出る いつでる いつ発表"
    " いつ出ます いつ発令 何メートル 何m 何m/s 何センチ 何cm 何ミリ 何mm 何度 何°c 何% 何パーセント なんメートル なんセンチ"
    " どのくらい どれくらい どのぐらい どれぐらい どの程度 どれだけ どんなとき どんな時 どういうとき どういう時 どうなったら"
    " どうなると いくつ いくら なんぼ どんだけ どんくらい どれほど 名前 名称 境目 境界 合ってる 合ってます あってる あってます ライン ボーダー"
    " 何時間 なんど なんみり 何パー 何キロ 何ノット 何メーター なんメーター 何ヘクト 何ヘクトパスカル 何hpa 数値 数字 文言 要件 どういう場合 どんな場合 どのような場合 どのようなとき criteria threshold",
    Role.ASKING: "? 教えて おしえて 知りたい しりたい 何 なに なん どれ どこ どっち どちら ですか ますか でしょうか"
    " だろう んだろう ほしい 欲しい 失念 忘れ かな っけ だっけ 見せて みせて 見たい 調べて 確認 表示 比べて 比べ くらべて 比較 わかる 分かる お願い おねがい ご教示 おせて 教せて",
    Role.NOW: "現状 状況 実況 様子 ようす 見通し 予報 天気"
    " 天候 出てる 出ている 出てます 出ています でてる でている でてます 出た 出ました 発表中 発令中 継続中 されてる されている"
    " されてます されています 観測値 大丈夫 最新 解除された 出そう",
    Role.TODAY: "いま 今 現在 今日 きょう 本日 今夜 今晩 今朝 明日 あした あす これから",
    Role.HERE: "ここ こちら こっち うち 地元 当市 当町 当村 本市 本町 本村 当地 わが 我が この町 この市 この街",
    Role.EXCEEDING: "超えてる 超えている 超えてます 超えています 越えてる こえてる 達してる 達している 達しています 超えそう",
    Role.HISTORY: "履歴 りれき 経過 最近の変化 これまでの発表",
    Role.WHOLE: "全部 ぜんぶ すべて 全て 一覧 全基準 一覧表 全種類 全項目 まとめ まとめて 全体 ひととおり 一通り リスト いちらん ぜんきじゅん 一式 まるごと 丸ごと 全文",
    Role.MOST: "いちばん 一番 1番 最も もっとも トップ",
    Role.LOW: "低い ひくい 小さい 少ない 短い 低く 低 弱い 最低 最小",
    Role.HIGH: "高い たかい 大きい 多い 長い 高く 最高 最大",
    Role.STRICT: "厳しい きびしい 緩い ゆるい 甘い 出やすい 出にくい",
    Role.SUBSCRIBE: "購読 登録 知らせてもら 知らせてほし 通知して 通知を受け",
    Role.UNSUBSCRIBE: "購読解除 登録解除 購読をやめ 通知をやめ 通知を止め 購読を解除 登録を解除",
    Role.THANKS: "ありがとう ありがと どうも 助かりました 助かる 了解 りょうかい わかりました 分かりました サンキュー",
    Role.EXCEPT: "以外 を除く を除いて を除いた 抜きで 抜きの",
    Role.NOT: "じゃなくて じゃなく ではなくて ではなく でなく でなくて じゃない じゃなかった でねくて じゃなしに やなくて いや あっ やっぱり やっぱ すみません すいません と言いましたが と書きましたが って言ったけど と言ったけど と書いたけど というか っていうか もとい 訂正 間違えた まちがえた 間違えました 失礼 ごめん 違う ちがう 違った ちがった 違いました",
    Role.HELP: "使い方 つかいかた ヘルプ help 何ができる なにができる コマンド 何が聞ける なにが聞ける 質問でき 調べられ ことができ 何を聞け どう使う どう使えば どうやって使 何を教えてくれ 初めて使",
    Role.FILLER: "の は が を に で と も や か へ ね よ な だ て た し る ん わ さ ら から まで より なら たら だと では には での"
    " への って とか など けど だけ ほど くらい ぐらい です ます でした ください 下さい くれ ちょうだい します"
    " したい して する した すると され される されます れる なる なり なります なった なって なの ある あり あります あった ない"
    " いる いい 出る でる 出ます 出す 出され 出 いつ どう どの どんな どういう とき 時 場合 際 こと もの ため ので について"
    " における に関する に関して 関する および 及び または 又は それ それぞれ これ この その あと また じゃあ ちなみに"
    " えっと あの ねえ こんにちは こんばんは おはよう おはようございます お疲れさまです お疲れ様です ちょっと"
    " もう もし 仮に 例えば たとえば 念のため 至急 一応 ちなみ 発表 発令 解除 発出 該当 相当 対象 到達 予想 観測 以上 以下 未満 超え"
    " 越え 超える 達する 値 これまで 情報 内容 詳細 詳しく 種類 各 両方 気象 気象庁 気象台 防災 注意 警戒 危険 レベルの 級 強さ 強い 強く"
    " 高さ 深さ 量 速さ 程度 平均 陸上 海上 陸 海 沖 沿岸 海岸 内陸 平地 平野 平野部 山地 山沿い 山間部 山 港 漁港 空港 駅 市内 町内 村内"
    " 区内 県内 道内 内 周辺 付近 近辺 近く 近海 あたり 辺り 方面 地方 地域 地区 区域 全域 エリア 市役所 役場 観測所 市町村 市町 町村 自治体 海峡 市街 市街地 町 市 村"
    " 街 まち ちょう むら 私 全国 日本 中 ほう 方 夏 冬 春 秋 夏期 冬期 夏場 冬場 季節 期間 時期 時間 朝 夜 昼 夕方 明け方 昨日 昨夜 今年 今回 最近 普段 通常 ふだん ふつう 普通 実際 正確 具体的 そもそも 現行 公式 質問"
    " 吹く 吹い 吹いたら 吹け 降る 降っ 降ったら 降り 降れ 降った ふったら 積もる 積もっ 積もったら 積もれ 下がっ 下がる 下がったら 下回"
    " 上が 続 ば っ 最高気温 瞬間 秒速 風向 風向き 学校 漁 船 出港 判断 必要 発生 変更 新 新しい 旧 差 同じ 違い ちがい 意味 とは 説明 用語 vs kijun bot ボット"
    # Everyday words that are also the names of towns or stations.
    " 本部 対策本部 東部 西部 南部 北部 中部 中央 東 西 南 北 東側 西側 南側 北側 高原 朝日 日の出 川上 川下 山中 国道 現場"
    " 消防 消防署 消防団 消防本部 漁協 農協 漁師 漁船 役所 防災課 総務課 当直 職員 担当 小学校 中学校 高校 保育園 部活 工事 除雪 会議"
    " 風呂 風邪 風景 風習 風評 電波 波止場 防波堤 川沿い 川柳 潮干狩り 雨戸 雨具 雨天 雪かき 雪下ろし 雪祭り 雪まつり"
    " 丸 出たら 出たとき 出た時 出た場合 ひがし にし みなみ きた なぜ なぎ やめ 部活動 としたら にしたら ひざ あさ ひる よる アラート うみ おき りく やま それとも 岬 側 ほか 他 ほかの町 他の町 隣町 他市町村 他の市町村 ほかの市町村 やばい やつ 者 参考 資料 広報 関係 件 ところ どれか たい 用 向け 次 上 下 一つ 先",
}


# Words that hint at a hazard, for questions that name none: 何センチ降ったら警報?
_HINTS = {
    (Hazard.SNOW,): "何センチ 何cm なんセンチ 積もる 積もっ 積もったら 積もれ",
    (Hazard.WIND,): "何m/s 吹く 吹い 吹いたら 吹け 秒速 何ノット 何ヘクト 何ヘクトパスカル 何hpa",
    (Hazard.WIND, Hazard.SNOWSTORM, Hazard.WAVE, Hazard.FOG): "何メートル 何m なんメートル 何メーター なんメーター",
    (Hazard.WIND, Hazard.SNOWSTORM): "目安 めやす 注釈 脚注 注記 注が *2 *3 風向 風向き",
    (Hazard.RAIN,): "何ミリ 何mm",
    (Hazard.COLD, Hazard.FROST): "何度 何°c なんど",
    (Hazard.DRY,): "何% 何パーセント 何パー",
}

_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
_MEASURE = regex(
    ".*(?:気温|湿度|風速|の深さ|水温)|積雪.?|降雪.?|雨量|水位|視程|視界|温度|風の強さ|波の高さ|.*波高|[風雪雨]|かぜ|ゆき|あめ|きおん|しつど|.*ふうそく"
)


def fold(text: str) -> str:
    """NFKC text as the lexicon spells it. Its length is kept, so positions carry over."""
    return spelling(text.translate(_LOWER_CASE))


@cache
def lexicon() -> dict[str, Word]:
    """Later entries win."""
    entries: list[tuple[str, Word]] = [(words, Word(role)) for role, words in _PLAIN.items()]
    entries += [(words, Word(Role.HAZARD, hazards)) for hazards, words in _HAZARDS.items()]
    entries += [(words, Word(Role.HAZARD, *meaning)) for words, meaning in _RETIRED.items()]
    entries += [
        (words, Word(Role.HAZARD, (hazard,), label=term) if hazard else Word(Role.TERM, label=term))
        for term, (hazard, words) in _TERMS.items()
    ]
    entries += [(words, Word(Role.LEVEL, level=level)) for level, words in _LEVELS.items()]
    entries += [(words, Word(Role.OUTSIDE, label=label)) for label, words in _OUTSIDE.items()]
    entries += [(" ".join(names), Word(Role.PREFECTURE, label=code)) for code, names in PREFECTURES.items()]
    found = {fold(word): meaning for words, meaning in entries for word in words.split()}
    hints = ((fold(word), hazards) for hazards, words in _HINTS.items() for word in words.split())
    return found | {word: found[word]._replace(hazards=hazards) for word, hazards in hints}


@cache
def short_prefectures() -> dict[str, str]:
    """Codes by name without 都, 府 or 県. Most are also a city's name, so the words around them decide."""
    return {
        fold(short): code
        for code, (name, kana) in PREFECTURES.items()
        for short in (name[:-1], kana.removesuffix({"都": "と", "府": "ふ"}.get(name[-1], "けん")))
        if name != "北海道"
    }


def is_retired(word: Word) -> bool:
    return word.role is Role.HAZARD and bool(word.label) and word.label not in _TERMS


def is_measure(text: str) -> bool:
    """Such a word may only say what is measured: the 気温 of 「気温が何度で霜注意報?」."""
    return _MEASURE.fullmatch(fold(text)) is not None

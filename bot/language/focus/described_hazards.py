"""Hazards that are described and not named: 斜面の雪が崩れるやつ, 海関係の基準."""

from collections.abc import Sequence
from itertools import pairwise

from bot.language.lazy_regex import one_of, which
from bot.language.words.lexicon import Role, Word, fold
from bot.language.words.segments import Segment
from criteria.hazards import SNOW_HAZARDS, Hazard

_NEAR = "[^。、?]{0,8}?"
_OF_THAT_KIND = "(?:関係|関連|系|[がに]?(?:関[わすし係]|かかわ|まつわ|絡|からむ)|まわり|向け|絡み|がらみ)"
_AT_SEA = (Hazard.WIND, Hazard.SNOWSTORM, Hazard.WAVE, Hazard.FOG, Hazard.ICING, Hazard.SURGE)
# For folded text. Where two overlap, the earlier pattern wins.
_DESCRIPTIONS = {
    f"(?:雪|ゆき){_NEAR}(?:[解融溶と]け|ゆる[んむ]|緩[んむ])(?:[^。、?]*?(?:川|水|増))?|雪代|雪しろ": (
        Hazard.SNOWMELT,
    ),
    f"(?:斜面|山)?の?(?:雪|ゆき){_NEAR}(?:崩れ|くずれ|崩落|滑り落|すべり落|なだれて)": (Hazard.AVALANCHE,),
    "(?:山|崖|がけ|斜面|土|のり面|法面|地盤)[^。、?雪]{0,8}?(?:崩|くずれ|ゆる[んむみ]|緩[んむみ]|滑)": (
        Hazard.LANDSLIDE,
    ),
    f"(?:しぶき|飛沫|船|ふね|甲板|でっき){_NEAR}(?:凍|氷(?!点)|こお[るり]|しばれ)": (Hazard.ICING,),
    f"(?:雪|ゆき){_NEAR}(?:くっつ|付着|[張貼]り付|こびりつ|へばりつ)|(?:電線|架線){_NEAR}雪": (Hazard.WET_SNOW,),
    f"(?:台風{_NEAR})?(?:海面|海水(?!温)|海の水|潮){_NEAR}(?:上が|あが|上昇|高く|あふれ)": (Hazard.SURGE,),
    f"(?:雪|ゆき){_NEAR}(?:[見み]え[なねん]|視界|真っ白)|雪[まが混交]じりの?[強暴]?風|雪を伴[うっ]|雪が横(?:殴|なぐ)り|雪(?:があるとき|の有無)"
    "|風と雪が(?:一緒|同時|両方)|雪と風が(?:一緒|同時|両方)|横(?:殴|なぐ)りの?雪(?:と風)?"
    "|雪(?:つき|付き|あり)の(?:ほう|方|やつ)": (Hazard.SNOWSTORM,),
    f"(?:前|先|周り|まわり){_NEAR}[見み]え[なねん]|見通しが(?:悪|きか|効か)": (Hazard.FOG,),
    f"川{_NEAR}(?:あふれ|溢れ|増え|決壊)|堤防{_NEAR}(?:切れ|決壊)": (Hazard.FLOOD, Hazard.RAIN),
    f"(?:道|家|床|あんだーぱす){_NEAR}(?:水に[つ浸]か|水浸し|水没)": (Hazard.RAIN,),
    "(?:新芽|苗|作物|お?茶|野菜|果樹|牧草)[^。?]{0,12}?(?:やられ|被害|傷む|枯れ|冷え)(?:る?朝の冷え込み)?": (
        Hazard.FROST,
        Hazard.COLD,
    ),
    "飛ばされ|[がも]飛[ぶび]|吹き飛|ふっとん|吹っ飛": (Hazard.WIND,),
    "除雪が追いつ": (Hazard.SNOW,),
    "気温が条件": (Hazard.COLD, Hazard.FROST, Hazard.AVALANCHE, Hazard.ICING, Hazard.WET_SNOW),
    "ごろごろ|ぴかっ|ぴかぴか|稲光": (Hazard.THUNDER,),
    f"火の用心|火の元|野焼き|[たき焚]+火|燃えやす|空気{_NEAR}乾": (Hazard.DRY,),
    f"(?:水道|水抜き)(?:{_NEAR}凍)?|路面{_NEAR}凍": (Hazard.COLD,),
    f"海{_NEAR}(?:荒れ|しけ|時化)": (Hazard.WAVE,),
    f"(?:海|海上|漁業?|船|船舶|港){_OF_THAT_KIND}|(?<![北東西南])海上?の(?=基準|警報|注意報)": _AT_SEA,
    f"冬場?{_OF_THAT_KIND}|冬場?(?:の|に出る)(?=警報|注意報)": (*SNOW_HAZARDS, Hazard.COLD, Hazard.ICING),
    f"雪{_OF_THAT_KIND}": SNOW_HAZARDS,
    "雪[のが](?:つかない|伴わない|ない)(?:ほう|方)": (Hazard.WIND,),
    f"雨{_OF_THAT_KIND}": (Hazard.RAIN, Hazard.LANDSLIDE, Hazard.FLOOD),
    f"風{_OF_THAT_KIND}": (Hazard.WIND, Hazard.SNOWSTORM),
    f"(?:農業|農家|農作物|畑){_OF_THAT_KIND}": (Hazard.FROST, Hazard.COLD, Hazard.WIND, Hazard.DRY),
}
_DESCRIPTION = one_of(_DESCRIPTIONS)
_REPLACEABLE = (Role.HAZARD, Role.CRITERIA, Role.UNKNOWN, Role.FILLER, Role.NOW, Role.HIGH)


def with_descriptions(found: Sequence[Segment]) -> list[Segment]:
    """A description becomes one hazard word, unless the question also names a warning outright."""
    text = "".join("#" * len(each.text) if each.meaning else fold(each.text) for each in found)
    named = [each for each, after in pairwise(found) if each.role is Role.HAZARD and after.role is Role.LEVEL]
    kept = list(found)
    for match in _DESCRIPTION.finditer(text):
        inside = [at for at, each in enumerate(found) if each.start < match.end() and match.start() < each.end]
        whole = [found[at] for at in inside if found[at].start <= match.start() and match.end() <= found[at].end]
        compound = found[inside[0]].role is Role.HAZARD and found[inside[0]].start < match.start()  # 暴風雪関係
        if compound or any(found[at] in named or found[at].role not in _REPLACEABLE for at in inside):
            continue
        if any(each.role is Role.HAZARD for each in whole):
            continue
        for at in inside:
            kept[at] = found[at].as_filler()
        hazards = list(_DESCRIPTIONS.values())[which(match)]
        in_snow = hazards == (Hazard.FOG,) and any(Hazard.SNOWSTORM in each.word.hazards for each in found)
        if not named and not in_snow:
            kept[inside[-1]] = found[inside[-1]]._replace(word=Word(Role.HAZARD, hazards, described=True))
    return kept

"""What kijun does not hold or decide, and where to look instead."""

from bot.language.request import AHEAD, Intent, Request

# By the dictionary's label, for what has no criterion in the sheets.
OUTSIDE = {
    "避難情報": "避難情報は市町村が出すもので、気象庁の基準表の対象外です。",
    "火災警報": "火災警報や林野火災の警報・注意報は市町村が出すもので、気象庁の基準表の対象外です。関係するのは乾燥注意報と強風注意報です。",
    "竜巻": "竜巻注意情報やひょうは基準表の対象外です。雷注意報の中で注意が呼びかけられます。竜巻注意情報は、発表されると通知し、/now にも表示します。",
    "線状降水帯": "線状降水帯は基準表の対象外です。発生や直前予測の速報は、発表されると通知し、/now にも表示します。",
    "記録的短時間大雨情報": "記録的短時間大雨は警報・注意報ではなく、気象庁の速報です。基準の雨量は地域ごとに違い、ここでは持っていません。発表されると通知し、/now にも表示します。",
    "警戒レベル1": "警戒レベル1(早期注意情報)は基準表の対象外です。基準があるのはレベル2から5です。警報級の可能性の[高]と[中]は /now に表示し、[高]は通知します。",
    "解除の基準": "解除の基準は基準表にありません。基準に達するおそれがなくなったと気象庁が判断したときに解除されます。",
    "落雪": "屋根からの落雪だけを対象にした警報・注意報はありません。",
    "天気予報": "天気予報はお答えできません。警報・注意報の状況と見通しをお伝えします。",
    "休校や運休": "休校、運休、欠航などは学校や事業者が決めるもので、気象庁の基準表の対象外です。",
}
SCOPE = "お答えできるのは、気象警報・注意報とその基準、観測値、見通しです。"
_ANYTHING_ELSE = f"その情報は持っていません。{SCOPE}"
# By the subject's name in language/unheld.tsv. The askers are the town's own staff, so none sends them to the town.
_SUBJECTS = {
    "TSUNAMI": "津波の情報は扱っていません。すぐに気象庁の津波情報を確認してください。",
    "EARTHQUAKE": "地震の情報は扱っていません。気象庁の地震情報を確認してください。",
    "VOLCANO": "火山の情報は扱っていません。気象庁の火山情報を確認してください。",
    "FIRE": "火災や火災警報の情報は持っていません。",
    "HEAT": "熱中症の情報は扱っていません。環境省の熱中症予防情報サイトを確認してください。",
    "AIR_QUALITY": "花粉、黄砂、大気汚染、紫外線の情報は扱っていません。",
    "SEA_ICE": "流氷の情報は扱っていません。気象庁の海氷情報を確認してください。",
    "MARINE_WARNINGS": "船舶向けの海上警報・海上予報は扱っていません。気象庁の海上警報のページを確認してください。",
    "RIVER_CRITERIA": "川の基準の水位は、発表中の予報にある氾濫危険水位しか持っていません。",
    "SHELTERS": "避難所やハザードマップの情報は持っていません。",
    "EVACUATION": "避難情報は市町村が出すものなので持っておらず、要否も判断できません。",
    "SCHOOLS": "休校や部活動などの情報は持っておらず、判断もできません。",
    "FERRIES": "船や飛行機の運航状況は持っていません。",
    "TRAINS": "鉄道やバスの運行状況は持っていません。",
    "SAILING": "出港できるかどうかは判断できません。",
    "UTILITIES": "停電や断水の情報や予測は持っていません。",
    "FLOODED": "実際に浸水・冠水している場所の情報は持っていません。",
    "ROAD_ICE": "道路や路面の情報は持っていません。",
    "PIPES": "水道管が凍るかどうかは分かりません。",
    "FREEZING": "凍結の情報や予測は持っていません。",
    "DRIFTS": "吹きだまりの情報は持っていません。",
    "WHITEOUT": "ホワイトアウトや地吹雪の場所や予測は分かりません。",
    "PLOUGHING": "除雪の状況は持っておらず、要否も判断できません。",
    "ROADS": "道路や除雪の情報は持っていません。",
    "ROOFS": "屋根の雪や落雪の情報は持っていません。",
    "DAMAGE": "被害の情報や予測は持っていません。",
    "DAMS": "ダム、ため池、水門の情報は持っていません。ダムは国土交通省の「川の防災情報」で見られます。",
    "TYPHOON": "台風の位置、進路、最接近の時刻は扱っていません。気象庁の台風情報を確認してください。",
    "SYSTEMS": "低気圧や前線の位置は扱っていません。気象庁の天気図を確認してください。",
    "RADAR": "雲の位置や動き、レーダーやカメラの画像は持っていません。",
    "LIGHTNING": "雷がどこで鳴っているかは分かりません。気象庁の雷ナウキャストを確認してください。",
    "HAIL": "ひょうやあられの観測や予測は持っていません。",
    "TORNADO_AHEAD": "竜巻の観測や予測は持っていません。",
    "RAINBAND_AHEAD": "線状降水帯や記録的な大雨の見通しは持っていません。",
    "INDICES": "キキクルや雨量指数の値は持っていません。キキクルのリンクは「詳しく」にあります。",
    "LANDSLIDES": "土砂災害が起きた場所や、起きそうな場所は分かりません。",
    "AVALANCHES": "なだれが起きた場所や、起きそうな場所は分かりません。",
    "TIDE_TABLES": "満潮・干潮の時刻は持っていません。気象庁の潮位表を確認してください。",
    "WAVE_DETAILS": "波の周期や向きは持っていません。",
    "SEA_WIND": "海上の風の観測値は持っていません(観測所は陸上だけです)。",
    "SEA_WEATHER": "海上の観測値は持っていません(観測所は陸上だけです)。",
    "UPSTREAM": "上流や流域の雨量や様子は分かりません。上流の市町村名でなら聞けます。",
    "MOUNTAINS": "山の上や峠の観測値は持っていません。",
    "FEELS_LIKE": "体感温度は扱っていません。",
    "GUSTS_AHEAD": "瞬間風速や突風の予想は持っていません。",
    "WARMTH_AHEAD": "気温の予想は持っていません。",
    "DEPTH_AHEAD": "積雪の深さの予想は持っていません。",
    "NORMALS": "平年値や過去の記録は持っていないため、比べられません。",
    "SUN": "日照、日の出・日の入り、露点、地温は扱っていません。",
    "NEXT_WEEK": "週間予報は扱っていません。気象庁の週間天気予報を確認してください。",
    "FORECAST": "天気予報や週間予報は扱っていません。気象庁の天気予報を確認してください。",
    "DECISION": "その判断はボットにはできません。",
}


def outside(matter: str) -> str:
    return OUTSIDE.get(matter, f"{matter}は、気象警報・注意報の基準表の対象外です。")


def not_held(subject: str) -> str:
    return _SUBJECTS[subject] if subject else _ANYTHING_ELSE


def before_an_offer(request: Request) -> str | None:
    """Says what cannot be answered, and that what follows is only the nearest thing that kijun has."""
    if not request.unheld or request.intent is Intent.NOT_HELD:
        return None
    is_observed = request.intent in (Intent.READING, Intent.MARGIN)
    offer = "アメダスの観測値" if is_observed else "この先の見通し" if request.intent in AHEAD else "気象庁の発表"
    return f"{_SUBJECTS[request.unheld]}参考までに、{offer}です。"

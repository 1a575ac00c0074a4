"""What a question about warnings names besides hazards and places: a 速報, a lift, how wide to look."""

from bot.places.regions import Tier
from bot.watch.status import Phenomenon

_BULLETINS = {
    "竜巻": (Phenomenon.TORNADO, Phenomenon.TORNADO_SIGHTED),
    "たつまき": (Phenomenon.TORNADO, Phenomenon.TORNADO_SIGHTED),
    "線状降水帯": (Phenomenon.RAINBAND, Phenomenon.RAINBAND_IMMINENT),
    "記録的短時間": (Phenomenon.RECORD_RAIN,),
    "短時間大雪": (Phenomenon.SHORT_SNOW,),
    "顕著な大雪": (Phenomenon.SHORT_SNOW,),
    "速報": tuple(Phenomenon),
}
_ENDINGS = ("解除", "かいじょ", "取れた", "とれた", "落ちた", "前回", "前に")
_TIERS = {
    Tier.PREFECTURE: (
        "県内",
        "道内",
        "府内",
        "都内",
        "けんない",
        "県全",
        "全県",
        "全道",
        "県下",
        "県で",
        "県北",
        "県南",
    ),
    Tier.OFFICE: ("管内", "地方", "地域全体", "振興局"),
}


def bulletins_in(text: str) -> tuple[Phenomenon, ...]:
    return next((phenomena for word, phenomena in _BULLETINS.items() if word in text), ())


def asks_what_ended(text: str) -> bool:
    return any(word in text for word in _ENDINGS)


def tier_in(text: str) -> Tier | None:
    """The asker's own region that is meant, if it is not just the neighbours."""
    for tier, words in _TIERS.items():
        if any(word in text for word in words):
            return tier
    return None

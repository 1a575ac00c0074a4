"""What a question about warnings names besides hazards and places: a 速報, a lift, how wide to look."""

from bot.language.data_files import Rules, Wordings, beside
from bot.places.regions import Tier
from bot.watch.status import Phenomenon

_BULLETINS = Rules(beside(__file__, "bulletins.tsv"))
_TIERS = Rules(beside(__file__, "particulars.tsv"))
_WORDS = Wordings(beside(__file__, "particulars.tsv"))


def bulletins_in(text: str) -> tuple[Phenomenon, ...]:
    names = _BULLETINS.decide(text)
    return tuple(Phenomenon) if names == "ALL" else tuple(Phenomenon[name] for name in names.split())


def asks_what_ended(text: str) -> bool:
    return _WORDS.ended.search(text) is not None


def tier_in(text: str) -> Tier | None:
    """Returns the tier of the asker's own region that is meant, if it is not just the neighbours."""
    name = _TIERS.decide(text)
    return Tier[name] if name else None

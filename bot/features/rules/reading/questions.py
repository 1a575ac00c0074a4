"""Questions about how a chat's own rules stand: 休校の基準に該当してる?"""

import re
from collections.abc import Collection, Container

from bot.language.data_files import Wordings, beside
from bot.language.words.lexicon import Role, lexicon

_WORDINGS = Wordings(beside(__file__, "questions.tsv"))
_OF_THE_WEATHER = (Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL, Role.TERM, Role.NOW)


def rules_asked_about(text: str, rules: Collection[str], towns: Container[str], *, addressed: bool) -> list[str] | None:
    """Returns the names asked about: none for a question about all rules, and None for any other message."""
    text = _unspaced(text)
    if _WORDINGS.all.fullmatch(text) and (addressed or "?" in text):
        return []
    by_spelling = {_unspaced(name): name for name in rules}
    if not by_spelling:
        return None
    any_name = re.compile("|".join(map(re.escape, sorted(by_spelling, key=len, reverse=True))))
    names = list(dict.fromkeys(by_spelling[spelling] for spelling in any_name.findall(text)))
    wordings = [_WORDINGS.certain]
    if not any(_means_something_else(name, towns) for name in names):
        wordings += [_WORDINGS.pointed, _WORDINGS.loose] if addressed else [_WORDINGS.pointed]
    masked = any_name.sub("@", text)
    is_asked = addressed or re.search(r"(?:\?|か[なね]?|っけ)。?$", text)
    return names if names and is_asked and any(wording.fullmatch(masked) for wording in wordings) else None


def _unspaced(text: str) -> str:
    return "".join(text.split())


def _means_something_else(name: str, towns: Container[str]) -> bool:
    """Says whether a rule's name is also a warning's or a town's, whose questions it must not take over."""
    word = lexicon().get(re.sub(r"^レベル\d|(?:特別|危険)?警報$|注意報$", "", name) or name)
    return name in towns or (word is not None and word.role in _OF_THE_WEATHER)

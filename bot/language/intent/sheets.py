"""Which part of the sheets a question about criteria asks for."""

import re
from collections.abc import Sequence

from bot.language.data_files import Rules, Wordings, beside
from bot.language.findings import Findings
from bot.language.places.mentions import Mention
from bot.language.request import Intent, Request
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment, roles_in

_WORDS = Wordings(beside(__file__, "sheets.tsv"))
_PARTS = Rules(beside(__file__, "sheets.tsv"))


def part_asked_for(request: Request, findings: Findings) -> Intent:
    """Returns the intent, which is never the glossary's."""
    found, text, roles = findings.words, findings.text, roles_in(findings.words)
    figures = bool(request.suppositions or request.claims)
    towns = len({mention.places for mention in findings.places if mention.places})
    supposing = figures and _WORDS.supposing.search(text) and not _WORDS.which_towns.search(text)
    in_order = _WORDS.ranks.search(text) if towns < 2 else towns > 2 and _WORDS.ranks_these.search(text)
    superlative = Role.MOST in roles and roles & {Role.LOW, Role.HIGH, Role.STRICT}
    facts = {
        "figures": figures,
        "town": towns > 0,
        "one_town": towns == 1,
        "in_order": in_order and not supposing,
        "most": superlative and not _WORDS.highest_level.search(text),
        "districts": towns and any(word.word.label == "予報区" for word in found),
        "hinted": any(word.word.hazards and word.role is not Role.REJECTED for word in found),
        "unknown_subject": _asks_for_something_unknown(found, findings.places, text),
    }
    holding = [fact for fact, holds in facts.items() if holds]
    return Intent[_PARTS.decide(text, [*holding, *(role.name for role in roles)])]


def _asks_for_something_unknown(found: Sequence[Segment], places: Sequence[Mention], text: str) -> bool:
    """Says whether its subject is an unknown word, since 「稚内の紫外線の基準」 should not get the whole sheet."""
    return any(
        word.role is Role.UNKNOWN
        and not any(place.start <= word.start < place.end for place in places)
        and re.search("[^ぁ-ん]{2}", word.text)
        and re.match("の?(?:基準|条件|きじゅん)|(?:は|って)(?:何|なん|いく|ど)", text[word.end :])
        for word in found
    )

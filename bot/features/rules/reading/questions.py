"""Questions about how a chat's own rules stand: 休校の基準に該当してる?, いま何配備?"""

from bot.features.rules.reading.mentions import RulesMentioned
from bot.language.data_files import Wordings, beside

_WORDINGS = Wordings(beside(__file__, "questions.tsv"))


def rules_asked_about(mentioned: RulesMentioned, *, addressed: bool) -> list[str] | None:
    """Returns the names asked about: none for a question about all rules, and None for any other message."""
    names, text, is_doubtful = mentioned
    if _WORDINGS.all.fullmatch(text) and (addressed or "?" in text):
        return []
    is_a_question = bool(_WORDINGS.asking.search(text))
    if not names or not (addressed or is_a_question):
        return None
    wordings = [_WORDINGS.certain]
    if not is_doubtful:
        wordings.append(_WORDINGS.pointed)
        wordings += [_WORDINGS.loose] if addressed else []
        wordings += [_WORDINGS.any_question] if addressed and is_a_question else []
    return names if any(wording.fullmatch(text) for wording in wordings) else None


def looks_ahead(mentioned: RulesMentioned) -> bool:
    """Says whether a question is about a time to come, for which the present must not pass."""
    return bool(_WORDINGS.ahead.search(mentioned.masked))

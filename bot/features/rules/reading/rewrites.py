"""A plan's turns of phrase that cannot be read as they stand, put in words that can."""

import re
from collections.abc import Sequence

from bot.features.rules.reading.actions import text_of
from bot.features.rules.reading.outcomes import Ambiguity, Assumed
from bot.features.rules.reading.steps import sentence_of
from bot.features.rules.reading.terms import OF_A_WARNING, PARTS
from bot.features.rules.reading.tokens import (
    DAYS,
    FREE_WORDS,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
    tokens_of,
)
from bot.features.rules.reading.unsaid import with_the_warning_said_again
from bot.features.rules.reading.worksheet import Worksheet

_OF_THE_WHOLE_RULE = (*TIMES_OF_DAY, *DAYS, TokenKind.LIFTED)


def rewritten(draft: Worksheet) -> Worksheet:
    """Returns a fresh worksheet, whose text is the same if it has none of them."""
    fresh = Worksheet(draft.name, draft.text, draft.vocabulary, draft.typed)
    fresh.assumptions = [made for made in draft.assumptions if made.what is Assumed.ASIDE]
    if draft.choice and draft.choice.asked in (Ambiguity.REMARK, Ambiguity.SETTING):
        fresh.choice = draft.choice
    for rewrite in (
        _with_the_doer_last,
        with_the_warning_said_again,
        _without_a_concession,
        _with_proviso_inside,
        _with_off_hours_apart,
    ):
        fresh.text = rewrite(fresh)
    return fresh


def _with_the_doer_last(draft: Worksheet) -> str:
    """Moves the 市長は、 with which a by-law begins to what is done."""
    doer = WORDS.doer.match(draft.text)
    if not doer or not all(map(_may_be_of_a_title, tokens_of(doer["who"], draft.vocabulary))):
        return draft.text
    rest = draft.text[doer.end() :]
    steps = sentence_of(tokens_of(rest, draft.vocabulary)).steps
    if not steps or not steps[0].action:
        return draft.text
    start = steps[0].action[0].start
    return f"{rest[:start]}{doer['who']}は{rest[start:]}"


def _may_be_of_a_title(word: Token) -> bool:
    """Says whether a word sets no place, time or condition in such a title as 施設の長 or 校長及び園長."""
    return word.kind in (*FREE_WORDS, TokenKind.WITH, TokenKind.OR) or word.text == "の"


def _without_a_concession(draft: Worksheet) -> str:
    """Drops a leading 警報が出ていなくても, since the rule holds either way."""
    concession = WORDS.even_if.match(draft.text)
    if not concession or of_kind(tokens_of(concession[0], draft.vocabulary), *_OF_THE_WHOLE_RULE, TokenKind.PLACE):
        return draft.text
    draft.assume(Assumed.ASIDE, concession["words"])
    return draft.text[concession.end() :]


def _with_proviso_inside(draft: Worksheet) -> str:
    """Writes Aなら出動。ただしBのときは除く as (A)かつ(B)に該当しないとき出動. Of a ladder it may be of any rung."""
    text, limit = draft.text, WORDS.only_when.search(draft.text)
    proviso = limit or WORDS.unless.search(text) or WORDS.save_when.search(text)
    if proviso is None:
        return text
    body = text[: proviso.start()] + text[proviso.end() :]
    steps = sentence_of(tokens_of(body, draft.vocabulary)).steps
    if len(steps) != 1 or not _undoes(proviso, text_of(steps[0].action) or draft.name):
        return text
    days = None if limit else WORDS.days_listed.match(proviso["when"])
    left_out, when = (f"{days['days']}を除く、", proviso["when"][days.end() :]) if days else ("", proviso["when"])
    if not when:
        return left_out + body
    if not _is_an_occasion(when, steps[0].condition, draft):
        return text
    end = steps[0].action[0].start if steps[0].action else len(body)
    return f"{left_out}({body[:end].rstrip('、。 ')})かつ({when}){'の' if limit else 'に該当しない'}とき、{body[end:]}"


def _is_an_occasion(words: str, condition: Sequence[Token], draft: Worksheet) -> bool:
    """Says whether the words are one condition that can be denied beside the rule's own."""
    tokens = [token for step in sentence_of(tokens_of(words, draft.vocabulary)).steps for token in step.condition]
    is_unfit = of_kind(tokens, *_OF_THE_WHOLE_RULE, TokenKind.NOT) or of_kind(condition, TokenKind.LIFTED)
    is_unfit = is_unfit or of_kind(tokens[-1:], *OF_A_WARNING)  # 波浪警報は除く is of no occasion
    return text_of(tokens) == words and not is_unfit and not _may_only_narrow(tokens, condition)


def _may_only_narrow(proviso: Sequence[Token], condition: Sequence[Token]) -> bool:
    """Says whether it may name a part of the rule's own warnings: 警報で休校。ただし波浪警報が出た場合を除く.

    Denied, that would keep the school open in a gale with high waves.
    """
    if not of_kind(condition, *OF_A_WARNING) or not of_kind(proviso, *OF_A_WARNING):
        return False
    if of_kind(proviso, TokenKind.PLACE, *PARTS):
        return True
    own, named = (of_kind(tokens, TokenKind.HAZARD, TokenKind.RETIRED) for tokens in (condition, proviso))
    levels, others = (of_kind(tokens, TokenKind.LEVEL) for tokens in (condition, proviso))
    is_of_any_hazard = len(own) < max(len(levels), 1)
    return bool(named) and (is_of_any_hazard or (_share_a_label(levels, others) and _share_a_label(own, named)))


def _share_a_label(first: Sequence[Token], second: Sequence[Token]) -> bool:
    return not {word.label for word in first}.isdisjoint(word.label for word in second)


def _undoes(proviso: re.Match[str], action: str) -> bool:
    """Says whether what is then not done is what the rule does. After 中止, 行わない would say the same again."""
    deed = proviso.groupdict().get("deed")
    if deed and (deed not in action or WORDS.stopping.search(deed)):
        return deed in action
    return not (deed or proviso.groupdict().get("undone")) or not WORDS.stopping.search(action)


def _with_off_hours_apart(draft: Worksheet) -> str:
    """Writes the hours outside an office's as two rules: every night, and the daytime of its days off."""
    hours = WORDS.off_hours.match(draft.text) or WORDS.not_office_hours.match(draft.text)
    if hours is None:
        return draft.text
    rest = draft.text[hours.end() :].rstrip("。")
    steps = sentence_of(tokens_of(rest, draft.vocabulary)).steps
    if len(steps) != 1 or of_kind(steps[0].condition, *_OF_THE_WHOLE_RULE):
        return draft.text
    rest += "" if steps[0].action else "通知"
    opens, closes = hours["opens"], hours["closes"]
    return f"{closes}から翌朝{opens.removeprefix('午前')}までの間に{rest}。土日祝の{opens}から{closes}までの間に{rest}"

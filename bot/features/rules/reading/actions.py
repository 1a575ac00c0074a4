"""What people do when a rule is met. It may be in any words, so a condition could hide among them."""

from collections.abc import Sequence
from itertools import dropwhile, takewhile

from bot.features.rules.reading.grammar import ends_in_a_predicate, finished, is_conditional
from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Why
from bot.features.rules.reading.tokens import (
    DAYS,
    FILLERS,
    FREE_WORDS,
    JOINTS,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
)
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined
from bot.own_rules.meaning import MOST_OUTCOME_LENGTH

DEEDS = (TokenKind.ACTION, TokenKind.WISH, TokenKind.RULE)
MARKED = "対応「{}」"  # as `words.tsv` reads it
_HARMLESS = (
    FILLERS
    | FREE_WORDS
    | (JOINTS - {TokenKind.IF})
    | {TokenKind.OPEN, TokenKind.CLOSE, TokenKind.HOLDS, TokenKind.WISH, TokenKind.REPORT, TokenKind.ALL}
)
# These are also what something is done to: 河川を巡視, 雪の状況を確認.
_OF_THE_WORLD = (
    TokenKind.DECLINED,
    TokenKind.ELEMENT,
    TokenKind.HAZARD,
    TokenKind.SPAN,
    TokenKind.PLACE,
    TokenKind.OWN_PLACES,
    TokenKind.OWN_PREFECTURE,
    TokenKind.STATION,
    TokenKind.SPREAD,
    TokenKind.COUNT,
)
_JUDGED = (TokenKind.LEVEL, TokenKind.NUMBERED, TokenKind.RETIRED, TokenKind.FORESEEN, TokenKind.LIFTED)
_MAY_BE_A_CAUSE = (TokenKind.DECLINED, TokenKind.ELEMENT, TokenKind.HAZARD, TokenKind.PLACE, *TIMES_OF_DAY)


def text_of(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens)


def may_be_done(clause: Sequence[Token]) -> bool:
    """Says whether a clause may be what people do, and holds nothing that a condition is made of."""
    if is_quoted(clause):
        return True
    if len(of_kind(clause, TokenKind.OPEN)) != len(of_kind(clause, TokenKind.CLOSE)):
        return False
    if WORDS.no_deed.search(text_of(clause)):
        return False
    unknown = text_of([token for token in clause if token.kind is not TokenKind.ACTION])
    if WORDS.proviso.search(text_of([token for token in clause if token.kind not in (*DEEDS, TokenKind.HOLDS)])):
        return False
    if WORDS.telling.search(unknown.replace("確認", "")) or any(_is_for_the_bot(token) for token in clause):
        return _only_asks(clause)
    return all(_fits(token, clause[:at], clause[at + 1 :]) for at, token in enumerate(clause))


def is_judged(tokens: Sequence[Token]) -> bool:
    """Says whether the words name something that a rule can be judged by."""
    figures = of_kind(tokens, TokenKind.FIGURE, TokenKind.INEXACT)
    return bool(
        of_kind(tokens, *_JUDGED, TokenKind.RULE, TokenKind.FREEZING, TokenKind.LULL)
        or any(token.label for token in of_kind(tokens, TokenKind.BULLETIN))
        or any(WORDS.lifting.match(token.text) for token in of_kind(tokens, TokenKind.STILL))
        or any(WORDS.of_the_weather.search(figure.text) for figure in figures)
        or (figures and of_kind(tokens, TokenKind.ELEMENT) and of_kind(tokens, TokenKind.COMPARISON, TokenKind.IF))
    )


def states_no_condition(clause: Sequence[Token]) -> bool:
    """Says whether a clause has neither the form nor the matter of a condition, whatever else its words are."""
    words = text_of(clause)
    if is_judged(clause) or of_kind(clause, *DAYS, TokenKind.STILL) or is_conditional(words):
        return False
    if WORDS.excluding.search(words) or WORDS.no_deed.search(words) or WORDS.however.match(words):
        return False
    if (
        (any(map(_is_for_the_bot, clause[-1:])) and not words.endswith("を知らせ"))
        or WORDS.lasting.match(words)
        or words.count("(") != words.count(")")
    ):
        return False
    causes = [token for token in of_kind(clause, *_MAY_BE_A_CAUSE) if token.label not in ("NEGATION", "DECISION")]
    rests = (text_of(clause[clause.index(cause) + 1 :]) for cause in causes)
    return not any(WORDS.as_a_subject.match(rest) and not WORDS.explaining.search(rest) for rest in rests)


def is_quoted(action: Sequence[Token]) -> bool:
    return len(action) == 1 and action[0].label == "MARKED"


def _is_for_the_bot(token: Token) -> bool:
    return token.kind is TokenKind.WISH and not token.label


def _only_asks(clause: Sequence[Token]) -> bool:
    """Says whether a wish to be told says no more than of what or to whom. 翌日教えて and 教えないで do."""
    for at, token in enumerate(clause):
        is_told = text_of(clause[at + 1 :]).startswith(("に", "へ")) and not WORDS.of_time.search(token.text)
        if token.kind not in _HARMLESS | {TokenKind.RULE} or (token.kind is TokenKind.UNKNOWN and not is_told):
            return False
    return True


def _fits(token: Token, before: Sequence[Token], after: Sequence[Token]) -> bool:
    if token.kind in _HARMLESS or WORDS.in_a_deed.fullmatch(token.text):
        return True
    if token.kind is TokenKind.RULE:  # 林野火災注意報 is also what a town issues
        return not WORDS.of_a_rule.search(token.text)
    if token.kind in (TokenKind.FIGURE, TokenKind.INEXACT):
        is_a_limit = of_kind(after[:1], TokenKind.AT, TokenKind.COMPARISON)
        return WORDS.head_count.fullmatch(token.text) is not None and not is_a_limit
    if token.kind is TokenKind.COMPARISON:  # 係長以上
        return bool(of_kind(before[-1:], *FREE_WORDS))
    if token.kind is TokenKind.NOT:  # 漁に出ない
        return token.text in ("出ない", "出ません", "出ず") and text_of(before).endswith(("に", "には", "へ"))
    if token.kind in TIMES_OF_DAY:
        return _says_when_to_act(token, after)
    return token.kind in _OF_THE_WORLD and _is_acted_on(token, after)


def _says_when_to_act(time: Token, after: Sequence[Token]) -> bool:
    """Says whether a time is that of a deed, as in 10時から授業, and not that of a check, as in 10時でも休校."""
    if not of_kind(after, *FREE_WORDS, TokenKind.WISH) or WORDS.of_a_check.search(time.text):
        return False
    is_a_topic = WORDS.topic.match(text_of(after)) is not None
    return not is_a_topic or time.kind is TokenKind.DEADLINE or WORDS.that_day.fullmatch(time.text) is not None


def _is_acted_on(word: Token, after: Sequence[Token]) -> bool:
    """Says whether a word leads on to a deed without making a clause or a topic: not 停電中は休校."""
    between = list(takewhile(lambda token: token.kind not in DEEDS and token.text != "を", after))
    if len(between) == len(after):
        return False
    is_whose = word.kind is TokenKind.OWN_PLACES and not WORDS.topic.match(text_of(after))  # 町内の学校は休校
    return is_whose or text_of(between).endswith("まで") or not any(map(_makes_a_clause, between))


def _makes_a_clause(token: Token) -> bool:
    return token.kind in (TokenKind.AT, TokenKind.THEN, TokenKind.AND) or token.text in ("は", "が", "も")


def outcome_of(action: Sequence[Token], draft: Worksheet) -> str:
    """Returns what people do, as it was typed, or nothing if it is only to be told."""
    deed = outcome_words(action)
    if not deed:
        return ""
    written = draft.words(deed)
    quoted = WORDS.wholly_quoted.fullmatch(written)
    words = quoted["words"] if quoted else written.lstrip("、。 ")
    outcome = draft.as_typed(words, deed[0].start + written.index(words)).strip()
    if quoted and len(outcome) > MOST_OUTCOME_LENGTH:
        raise declined(Why.OUTCOME_TOO_LONG, outcome)
    if quoted:
        return outcome
    outcome = _closed(outcome, leads_on=WORDS.leading_on.match(draft.text, deed[-1].end) is not None)
    if len(outcome) > MOST_OUTCOME_LENGTH:
        draft.assume(Assumed.SHORTENED)
        return _shortened(outcome)
    return outcome


def _closed(words: str, *, leads_on: bool) -> str:
    short = WORDS.closing.sub("", words) or words
    return finished(words) if leads_on and short == words else short


def _shortened(outcome: str) -> str:
    """Keeps the first clauses that fit, or else the end, where the verb is."""
    for mark in reversed(list(WORDS.clause_end.finditer(outcome))):
        clauses = outcome[: mark.start()]
        short = _closed(clauses, leads_on=True)
        is_whole = ends_in_a_predicate(short) and (short != clauses or not mark[0].startswith("、"))
        if is_whole and len(short) <= MOST_OUTCOME_LENGTH:
            return short
    end = outcome[1 - MOST_OUTCOME_LENGTH :]
    return "…" + (end.partition("、")[2] or end)


def outcome_words(action: Sequence[Token]) -> list[Token]:
    """Returns the words of what is done, without a wish to be told."""
    small = FILLERS - {TokenKind.VERB} | {TokenKind.COMMA, TokenKind.HOLDS}
    deed = list(dropwhile(lambda token: token.kind in small, action))
    while deed and deed[-1].kind in small:
        deed.pop()
    if WORDS.to_us.fullmatch(text_of([token for token in deed if token.kind is not TokenKind.WISH])):
        return []
    if deed and _is_for_the_bot(deed[-1]) and not text_of(deed[:-1]).endswith(("に", "へ")):
        deed.pop()  # 休校と教えて
        while deed and deed[-1].kind in FILLERS | JOINTS:
            deed.pop()
    return deed if any(token.kind not in FILLERS | JOINTS | {TokenKind.REPORT} for token in deed) else []


def refuse_hidden_conditions(condition: Sequence[Token], action: Sequence[Token], draft: Worksheet) -> None:
    """Declines unknown words that say on which occasions, and asks about those that may be a condition."""
    deed = outcome_words(action)
    words = draft.words(deed)
    if not deed or WORDS.wholly_quoted.fullmatch(words):
        return
    unknown = WORDS.that_day.sub("*", "".join("*" if token.kind in DEEDS else token.text for token in deed))
    if WORDS.on_occasion.search(unknown):
        raise declined(Why.HIDDEN_CONDITION, words)
    is_unheard_of = not of_kind(deed, *DEEDS) and not WORDS.verb_ending.search(words)
    may_go_on = is_unheard_of and WORDS.open_ended.search(text_of(condition))  # 風速10mで吹雪, …のとき、大きな事故
    is_stated = WORDS.closed.search(text_of(condition)) and ends_in_a_predicate(words)
    hides = (WORDS.may_hide_even_so if is_stated else WORDS.may_hide).search(WORDS.means.sub("*", unknown))
    if may_go_on or of_kind(deed, TokenKind.WINDOW) or hides:
        marked = MARKED.format(outcome_of(action, draft).replace("「", "").replace("」", ""))
        draft.ask(Ambiguity.ACTION, words, [(marked, [Edit(deed[0].start, deed[-1].end, marked)])])

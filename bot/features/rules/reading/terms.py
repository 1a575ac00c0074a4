"""Parts a condition into terms, each with one thing to test, and the joints between them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from bot.features.rules.reading.outcomes import Why
from bot.features.rules.reading.tokens import (
    DAYS,
    FILLERS,
    JOINTS,
    PLACES,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    count_in,
    of_kind,
)
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.language.figures.spotting import Figure

OF_A_WARNING = (TokenKind.HAZARD, TokenKind.RETIRED, TokenKind.LEVEL, TokenKind.NUMBERED)
OF_A_MEASURE = (TokenKind.ELEMENT, TokenKind.SPAN, TokenKind.DIRECTION, TokenKind.AS_AT)
OF_A_THRESHOLD = (*OF_A_MEASURE, TokenKind.FIGURE, TokenKind.FREEZING, TokenKind.INEXACT)
ANNOUNCEMENTS = (TokenKind.BULLETIN, TokenKind.FORESEEN)  # each is one word, and is listed as warnings are
PARTS = (TokenKind.ZONE, TokenKind.RIVER)
MODIFIERS = (TokenKind.SPREAD, TokenKind.COUNT, TokenKind.NOT, TokenKind.LASTED)  # each may be of several terms
_WHOLE = (*ANNOUNCEMENTS, TokenKind.RULE, TokenKind.LULL)
_SUBJECTS = (*OF_A_WARNING, *OF_A_THRESHOLD, *_WHOLE)
_COMPLETING = tuple(kind for kind in _SUBJECTS if kind not in OF_A_MEASURE)
_LISTING = (TokenKind.OR, TokenKind.WITH, TokenKind.LIST, TokenKind.COMMA, TokenKind.SPACE)
_AMID_PLACES = (TokenKind.PARTICLE, TokenKind.STATION)
_BEFORE_A_COUNT = (TokenKind.PARTICLE, TokenKind.COMMA)
_HOW_MANY = (TokenKind.ANY, TokenKind.ALL, TokenKind.COUNT, TokenKind.SPREAD)
_LISTED_TOGETHER = (
    PLACES | {TokenKind.STATION},
    {TokenKind.ZONE},
    {TokenKind.RIVER},
    {TokenKind.CLOCK, TokenKind.DEADLINE},
    {TokenKind.SEASON},
)
_PREDICATES = (
    TokenKind.VERB,
    TokenKind.COMPARISON,
    TokenKind.LIFTED,
    TokenKind.ANY,
    TokenKind.ALL,
    TokenKind.COUNT,
    TokenKind.NOT,
    TokenKind.LASTED,
)
_PAUSES = (TokenKind.COMMA, TokenKind.AT, TokenKind.IF, TokenKind.THEN, TokenKind.AND)  # may come before a subject
_LEADS_TO = {
    TokenKind.PLACE: (*_SUBJECTS, *PARTS),
    TokenKind.ZONE: OF_A_WARNING,
    TokenKind.RIVER: OF_A_WARNING,
    TokenKind.DIRECTION: (TokenKind.ELEMENT, TokenKind.FIGURE),
    TokenKind.AS_AT: _SUBJECTS,
    TokenKind.NUMBERED: (TokenKind.HAZARD,),
    TokenKind.SPAN: (TokenKind.FIGURE,),
    TokenKind.ELEMENT: (TokenKind.FIGURE,),
}


@dataclass(eq=False)
class Term:
    """The words of one thing to test."""

    joint: list[Token] = field(default_factory=list)  # between it and the term before
    depth: int = 0  # of that joint, in brackets
    tokens: list[Token] = field(default_factory=list)
    is_merged: bool = False  # it stands for all the terms that a negation, a count or a duration is of

    def all(self, *kinds: TokenKind) -> list[Token]:
        return of_kind(self.tokens, *kinds)

    def first(self, *kinds: TokenKind) -> Token | None:
        return next(iter(self.all(*kinds)), None)

    @property
    def subject(self) -> list[Token]:
        return self.all(*_SUBJECTS)

    @property
    def core(self) -> list[Token]:
        return self.tokens if self.is_merged else self.all(*_SUBJECTS, TokenKind.COMPARISON)

    @property
    def figures(self) -> list[Figure]:
        return [token.figure for token in self.tokens if token.figure]

    @property
    def is_a_warning(self) -> bool:
        return bool(self.all(*OF_A_WARNING, *ANNOUNCEMENTS)) and not self.all(*OF_A_THRESHOLD) and not self.is_merged

    @property
    def is_of_every_kind(self) -> bool:
        """Says whether it is 各種警報, which takes no hazard from the step before."""
        return any(token.label == "EVERY_KIND" for token in self.tokens)

    @property
    def is_a_clause(self) -> bool:
        """Says whether it has a verb of its own, and so shares nothing with the term after it."""
        verbs = self.all(TokenKind.VERB, TokenKind.STILL, TokenKind.LIFTED, TokenKind.NOT, TokenKind.LASTED)
        return self.is_merged or any(verb.label != "LEADS" for verb in verbs)


def terms_of(tokens: Sequence[Token], draft: Worksheet) -> list[Term]:
    """Returns the terms of a condition. Only the last may have no subject."""
    terms = [Term()]
    joint: list[Token] = []
    depth = shallowest = 0
    tokens = _with_lists_closed_up(_without_tallies(_with_hazards_first(tokens)))
    for at, written in enumerate(tokens):
        term, token = terms[-1], written._replace(depth=depth)
        if token.kind in (TokenKind.OPEN, TokenKind.CLOSE):
            depth = _depth_after(token, depth)
            shallowest = min(shallowest, depth)
        elif token.kind in JOINTS and term.all(*_COMPLETING):
            joint.append(token)
        elif token.kind in JOINTS:
            if token.kind not in _PAUSES or _is_cut_short(term, token):
                raise declined(Why.UNREAD, draft.words([*term.tokens, token]))
        elif token.kind in (TokenKind.PARTICLE, TokenKind.SPACE) and joint:
            continue
        elif _says_more_of_the_term(token, joint):
            term.tokens.append(token)
            joint = []
        elif joint or _begins_another(term, token, tokens[at + 1 :]):
            if not joint and depth != shallowest:  # 大雪警報(積雪30cm) may only explain
                raise declined(Why.UNREAD, draft.words([*term.tokens, token]))
            terms.append(Term(joint, shallowest, [token]))
            joint, shallowest = [], depth
        else:
            term.tokens.append(token)
            shallowest = depth if token.kind in _SUBJECTS else shallowest
    if depth or of_kind(joint, TokenKind.OR, TokenKind.AND, TokenKind.LIST):
        raise declined(Why.UNREAD, draft.words([*terms[-1].tokens, *joint]) or draft.text)
    _refuse_loose_words(terms[-1], draft)
    return terms


def _refuse_loose_words(last: Term, draft: Worksheet) -> None:
    if not last.subject and last.all(*MODIFIERS, *PARTS):
        raise declined(Why.NEGATION if last.all(TokenKind.NOT) else Why.UNREAD, draft.words(last.tokens))


def _depth_after(bracket: Token, depth: int) -> int:
    if bracket.kind is TokenKind.OPEN:
        return depth + 1
    if depth == 0:
        raise declined(Why.UNREAD, bracket.text)
    return depth - 1


def _says_more_of_the_term(token: Token, joint: Sequence[Token]) -> bool:
    """Says whether it goes on with the term before, so that what seemed a joint is none: 暴風警報が出ていれば."""
    return token.kind in _PREDICATES and token.label != "LEADS" and not of_kind(joint, TokenKind.OR, TokenKind.AND)


def _is_cut_short(term: Term, joint: Token) -> bool:
    """Says whether the joint leaves a measure without its figure: 雪が降って気温が0度."""
    element = term.first(TokenKind.ELEMENT)
    return element is not None and (joint.kind in (TokenKind.IF, TokenKind.THEN, TokenKind.AND) or term.is_a_clause)


def _begins_another(term: Term, token: Token, rest: Sequence[Token]) -> bool:
    """Says whether the token begins a term with no joint before it: 大雨洪水警報, 風速10m 時間雨量30ミリ."""
    if not term.all(*_COMPLETING):
        return False
    following = next((later.kind for later in rest if later.kind not in (TokenKind.PARTICLE, TokenKind.SPACE)), None)
    if following in _LEADS_TO.get(token.kind, ()):
        return True
    if token.kind not in _SUBJECTS or token.kind is TokenKind.DIRECTION:
        return False
    if token.kind is TokenKind.ELEMENT and term.tokens[-1].text in ("の", "る") and term.figures:
        return following is TokenKind.SPAN  # 時間雨量30ミリ以上の降雨, 30ミリを超える雨
    if (token.kind, following) == (TokenKind.SPAN, TokenKind.ELEMENT) and term.all(TokenKind.ELEMENT):
        return True
    if term.all(token.kind) or {token.kind, term.subject[0].kind} & {*_WHOLE, TokenKind.RETIRED}:
        return True
    if term.all(TokenKind.LEVEL):
        return token.kind is not TokenKind.NUMBERED
    return token.kind is not TokenKind.HAZARD and token.kind in OF_A_WARNING and not term.all(*OF_A_WARNING)


def _with_hazards_first(tokens: Sequence[Token]) -> list[Token]:
    """Turns 警報(大雨・暴風) into 大雨・暴風の警報."""
    found = list(tokens)
    for at, token in enumerate(found[:-1]):
        has_a_hazard = bool(of_kind(found[max(at - 2, 0) : at], TokenKind.HAZARD))
        if token.kind is not TokenKind.LEVEL or found[at + 1].kind is not TokenKind.OPEN or has_a_hazard:
            continue
        end = next(
            (end for end in range(at + 2, len(found)) if found[end].kind not in (TokenKind.HAZARD, *_LISTING)), at
        )
        if found[end].kind is TokenKind.CLOSE:
            found[at:end] = [*found[at + 1 : end], token]
    return found


def _without_tallies(tokens: Sequence[Token]) -> list[Token]:
    """Makes a particle of the 3市町 of A・B・Cの3市町のうち2つ, which only says how many were listed."""
    found = list(tokens)
    for at, token in enumerate(tokens):
        if token.kind is not TokenKind.SPREAD or not WORDS.tally.fullmatch(token.text):
            continue
        listed = takewhile(lambda word: word.kind in (*PLACES, *_LISTING, *_AMID_PLACES), reversed(tokens[:at]))
        following = next((word.kind for word in tokens[at + 1 :] if word.kind not in _BEFORE_A_COUNT), None)
        if following in _HOW_MANY and count_in(token) == len(of_kind(list(listed), *PLACES)):
            found[at] = token._replace(kind=TokenKind.PARTICLE, label="")
    return found


def _with_lists_closed_up(tokens: Sequence[Token]) -> list[Token]:
    """Drops the joints between two places or two times, and the で after one, for these join no terms."""
    kept: list[Token] = []
    for token in tokens:
        weighty = (at for at, word in enumerate(kept) if word.kind not in _LISTING and word.label != "LIGHT")
        last = max(weighty, default=None)
        before = kept[last].kind if last is not None else None
        is_listed = any(before in kinds and token.kind in kinds for kinds in _LISTED_TOGETHER)
        if is_listed and last is not None:
            del kept[last + 1 :]
        if token.kind is TokenKind.AT and before in PLACES | TIMES_OF_DAY | DAYS | {
            TokenKind.STATION,
            TokenKind.SPREAD,
            *PARTS,
        }:
            continue
        kept.append(token)
    return kept


def is_bare(term: Term) -> bool:
    """Says whether nothing, not even a particle, follows its subject."""
    return all(token.kind not in FILLERS or token.kind is TokenKind.SPACE for token in term.tokens[-1:])

"""Finds the terms that a negation, a count or a duration is of, and makes one term of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from bot.features.rules.reading.conjunctions import combined, follows_places, joined
from bot.features.rules.reading.counts import counted, each_hazard, spread
from bot.features.rules.reading.outcomes import Ambiguity, Why
from bot.features.rules.reading.terms import MODIFIERS, OF_A_MEASURE, Term
from bot.features.rules.reading.tokens import PLACES, WORDS, Token, TokenKind, count_in, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, edited
from bot.language.times.lengths import whole_length
from bot.own_rules.meaning import AsAt, AtLeast, Either, Every, Foreseen, Lasted, Not, Reached, Test, Warned, tests_in
from criteria.hazards import WIND_HAZARDS
from criteria.history import STEP

_LONGEST = timedelta(hours=48)
_NOT_LISTING = (TokenKind.AND, TokenKind.THEN, TokenKind.AT, TokenKind.IF)
_TOGETHER = ("同時", "重な", "重複", "そろ", "揃")
_CLOSING = (TokenKind.ANY, TokenKind.ALL)

Tests = dict[Term, Test]
_GoesOn = Callable[[Term, Term], bool]  # whether the joint between two terms keeps them in one scope


def scoped(tests: Mapping[Term, Test], draft: Worksheet, *, lifted: bool) -> Test:
    """Returns the one test of a whole condition."""
    if lifted:  # a lifting is of all its places anyway
        if any(word.kind is not TokenKind.SPREAD or count_in(word) for term in tests for word in term.all(*MODIFIERS)):
            raise declined(Why.LIFTING, draft.words(_tokens(list(tests))))
        return joined(tests, draft, lifted=True)
    tests = dict(tests)
    while found := next(_modifiers(list(tests)), None):
        term, word = found
        is_of_a_list = word.kind is TokenKind.COUNT and not _is_of_places(word, term)
        read = {TokenKind.NOT: _denied, TokenKind.LASTED: _lasting}.get(
            word.kind, _counted if is_of_a_list else _spread
        )
        scope, test = read(term, word, tests, draft)
        tests = _merged(tests, scope, word, test)
    return joined(tests, draft, lifted=False)


def lasted(test: Test, word: Token) -> Lasted:
    written = WORDS.length.search(word.text)
    length = whole_length(written[0]) if written else None
    cannot_last = any(
        isinstance(part, Foreseen | AsAt | Lasted) or (isinstance(part, Reached) and part.what.is_daily)
        for part in tests_in(test)
    )
    if cannot_last or not length or length % STEP or length > _LONGEST:
        raise declined(Why.DURATION, word.text)
    return Lasted(test=test, minutes=length // timedelta(minutes=1))


def refuse_absence(test: Test, terms: Sequence[Term], draft: Worksheet) -> None:
    """Declines what would meet a window by one moment in which nothing happened."""
    tokens = _tokens(terms)
    if _is_an_absence(test) or any(
        "な" in word.text[1:] and not word.text.startswith("より") for word in of_kind(tokens, TokenKind.COMPARISON)
    ):
        raise declined(Why.ABSENCE, _quoted(tokens, draft))


def _is_an_absence(test: Test) -> bool:
    if isinstance(test, Every):
        return any(map(_is_an_absence, test.tests)) and all(map(_is_calm, test.tests))
    return any(map(_is_an_absence, test.tests)) if isinstance(test, Either | AtLeast) else isinstance(test, Not)


def _is_calm(test: Test) -> bool:
    return _is_an_absence(test) or (isinstance(test, Reached) and test.is_go_ahead)


def _modifiers(terms: Sequence[Term]) -> Iterator[tuple[Term, Token]]:
    """Yields them as they apply, from the inside out. The 両方 of 稚内市と豊富町の両方に is one."""
    for at, term in enumerate(terms):
        clause_end = next((later for later in terms[at:] if later.is_a_clause), term)
        denials = [word.depth for word in clause_end.all(TokenKind.NOT)]  # すべての町で出ていない is in none
        yield from ((term, word) for word in _of_places(term) if word.depth not in denials)
        yield from ((term, word) for word in term.all(TokenKind.COUNT, TokenKind.NOT, TokenKind.LASTED))


def is_spread(term: Term) -> bool:
    """Says whether it asks for so many of its places, or for all."""
    return bool(_of_places(term)) and not term.all(TokenKind.NOT)


def _of_places(term: Term) -> list[Token]:
    listed = (word for word in term.all(TokenKind.ALL, TokenKind.COUNT) if _is_of_places(word, term))
    return [*listed, *term.all(TokenKind.SPREAD)]


def _is_of_places(word: Token, term: Term) -> bool:
    after = [token.text for token in term.tokens if token.start == word.end]
    follows = follows_places(word, term) or _follows_their_measure(word, term)
    is_listed = follows and bool(term.all(*PLACES)) and word.label != "LEADS"
    return is_listed and after != ["の"] and not word.text.startswith((*_TOGETHER, "いずれの", "どの"))


def _follows_their_measure(word: Token, term: Term) -> bool:
    """Says whether it is the いずれも of AとBの気温がいずれも, before which only the places are listed."""
    places = [place for place in term.all(*PLACES) if place.start < word.start]
    if word.kind is not TokenKind.ALL or len(places) < 2:
        return False
    between = {token.kind for token in term.tokens if places[-1].start < token.start < word.start}
    return not between.isdisjoint(OF_A_MEASURE) and between <= {*OF_A_MEASURE, TokenKind.STATION, TokenKind.PARTICLE}


def _tokens(terms: Sequence[Term]) -> list[Token]:
    return [token for term in terms for token in term.tokens]


def _quoted(tokens: Sequence[Token], draft: Worksheet) -> str:
    words = draft.words(tokens)
    return words + "ば" if words.endswith("なけれ") else words


def _merged(tests: Tests, scope: Sequence[Term], word: Token, test: Test) -> Tests:
    """Returns the tests with one in the place of those in the scope. The words that it has used up become verbs."""
    is_prefixed = word.start < scope[-1].subject[-1].start
    end = max(word.end, scope[-1].subject[-1].end)

    def is_used(token: Token) -> bool:
        is_closing = token.kind in _CLOSING and (is_prefixed or token.start < end or token.text.startswith(_TOGETHER))
        return token == word or is_closing or (word.kind is TokenKind.NOT and token.kind is TokenKind.SPREAD)

    tokens = [token._replace(kind=TokenKind.VERB) if is_used(token) else token for token in _tokens(scope)]
    whole = replace(scope[0], tokens=tokens, is_merged=True)
    return dict((whole, test) if term is scope[0] else (term, tests[term]) for term in tests if term not in scope[1:])


def _up_to(term: Term, word: Token, tests: Tests, goes_on: _GoesOn) -> list[Term]:
    """Returns the terms that end with this one: a whole bracket, and whatever is listed with it."""
    terms = list(tests)
    first = last = terms.index(term)
    while first and (
        terms[first].depth > word.depth
        or (terms[first].depth == word.depth and goes_on(terms[first - 1], terms[first]))
    ):
        first -= 1
    return terms[first : last + 1]


def _from(term: Term, word: Token, tests: Tests, goes_on: _GoesOn) -> list[Term]:
    terms = list(tests)
    first = terms.index(term)
    end = first + 1
    while end < len(terms) and (
        terms[end].depth > word.depth or (terms[end].depth == word.depth and goes_on(terms[end - 1], terms[end]))
    ):
        end += 1
    return terms[first:end]


def _entries(scope: Sequence[Term]) -> list[list[Term]]:
    """Cuts the terms at their outermost joints."""
    depth = min((term.depth for term in scope[1:]), default=0)
    entries = [[scope[0]]]
    for term in scope[1:]:
        entries += [[]] if term.depth == depth else []
        entries[-1].append(term)
    return entries


def _whole(scope: Sequence[Term], tests: Tests, draft: Worksheet, without: Sequence[Token] = ()) -> Test:
    inner = {replace(term, tokens=[t for t in term.tokens if t not in without]): tests[term] for term in scope}
    return joined(inner, draft, lifted=False)


def _is_paused(right: Term) -> bool:
    return bool(of_kind(right.joint, TokenKind.COMMA) and of_kind(right.joint, TokenKind.OR, TokenKind.AND))


def _are_listed(left: Term, right: Term) -> bool:
    return not left.is_a_clause and not of_kind(right.joint, *_NOT_LISTING)


def _denied(term: Term, word: Token, tests: Tests, draft: Worksheet) -> tuple[list[Term], Test]:
    def goes_on(left: Term, right: Term) -> bool:
        if word.label == "FAILS" or left.all(TokenKind.FORESEEN):
            return _are_listed(left, right) and not _is_paused(right)
        return _are_listed(left, right) and left.is_a_warning

    scope = _up_to(term, word, tests, goes_on)
    _refuse_doubtful_denial(scope, word, draft)
    said = _closing_words(scope, word)
    entries = _entries(scope)
    joints = [token for entry in entries[1:] for token in entry[0].joint]
    is_bracketed = len(entries) > 1 and entries[1][0].depth > word.depth
    if is_bracketed and not said and (word.label == "FAILS" or of_kind(joints, *_NOT_LISTING)):
        return scope, Not(test=_whole(scope, tests, draft))
    if of_kind(joints, *_NOT_LISTING) or (not said and not is_bracketed and _moves_on(entries)):
        raise declined(Why.NEGATION, _quoted(_tokens(scope), draft))
    listed = [_whole(entry, tests, draft, said) for entry in entries]
    if len(listed) > 1 and any(token.kind is TokenKind.ANY and token.text.endswith("でも") for token in said):
        return scope, combined(Either, [Not(test=test) for test in listed])
    _settle_denial(scope, word, said, listed, draft, has_an_or=bool(of_kind(joints, TokenKind.OR)) and not is_bracketed)
    return scope, Not(test=combined(Either, listed))


def _moves_on(entries: Sequence[Sequence[Term]]) -> bool:
    """Says whether a comma leads to another place, and so may end a clause: 稚内市にA、豊富町にBが出ていない."""
    return any(of_kind(first.joint, TokenKind.COMMA) and first.all(*PLACES) for first, *_ in entries[1:])


def _closing_words(scope: Sequence[Term], word: Token) -> list[Token]:
    """Returns the どれか or 両方 that stands between a list and the word that is of it."""
    closing = of_kind(_tokens(scope), *_CLOSING)
    return [token for token in closing if token.depth == word.depth and token.start < word.start]


def _refuse_doubtful_denial(scope: Sequence[Term], word: Token, draft: Worksheet) -> None:
    is_misplaced = word.start < scope[-1].subject[-1].start
    is_of_a_figure = word.label != "FAILS" and not all(term.is_a_warning for term in scope)
    others = ((token, term) for term in scope for token in term.tokens if token != word and token.depth == word.depth)
    if is_misplaced or is_of_a_figure or any(_clouds_a_denial(token, term, word) for token, term in others):
        raise declined(Why.NEGATION, _quoted(_tokens(scope), draft))


def _clouds_a_denial(token: Token, term: Term, denial: Token) -> bool:
    """Says whether it is a second negation or verb, a count, or of only some of the places."""
    match token.kind:
        case TokenKind.SPREAD | TokenKind.COUNT:
            return count_in(token) is not None
        case TokenKind.ANY | TokenKind.ALL:
            return follows_places(token, term) and not _says_none(token)
        case TokenKind.STILL:
            return token.text not in ("まだ", "引き続き")
        case TokenKind.VERB:
            return token.start > denial.start and WORDS.issuing.match(token.text) is not None
    return token.kind in (TokenKind.NOT, TokenKind.LIFTED)


def _says_none(word: Token) -> bool:
    return word.kind is TokenKind.ALL and (word.label == "NONE" or word.text.endswith(("も", "ともに", "共に")))


def _settle_denial(
    scope: Sequence[Term],
    word: Token,
    said: Sequence[Token],
    listed: Sequence[Test],
    draft: Worksheet,
    *,
    has_an_or: bool,
) -> None:
    """Asks whether a list is all absent or only not all there, unless the words or the weather leave no doubt."""
    words = draft.words([*scope[0].core, word]).removesuffix(word.text)
    if len(listed) == 1 and of_kind(said, TokenKind.ANY):
        raise declined(Why.NEGATION, _quoted(_tokens(scope), draft))
    is_one_wind = all(
        isinstance(test, Warned) and test.hazards and set(test.hazards) <= set(WIND_HAZARDS) for test in listed
    )
    ends_in_also = scope[0].tokens[-1].text == "も"
    if (
        len(listed) == 1
        or any(map(_says_none, said))
        or ends_in_also
        or (is_one_wind and isinstance(combined(Either, listed), Warned))
    ):
        return
    if not said and not has_an_or:
        return
    ways = {"どれも出ていない": "いずれも", "ひとつでも出ていない": "ひとつでも"}
    start = min((token.start for token in said), default=word.start)
    draft.ask(
        Ambiguity.NEGATION,
        f"{words}出ていない",
        [(label, [Edit(start, word.start, way)]) for label, way in ways.items()],
    )


def _counted(term: Term, word: Token, tests: Tests, draft: Worksheet) -> tuple[list[Term], Test]:
    test = tests[term]
    if isinstance(test, Warned) and word.label != "LIST" and not term.all(TokenKind.HAZARD, TokenKind.RETIRED):
        return [term], counted(each_hazard(test), word, draft.words(term.tokens))
    scope = _up_to(term, word, tests, lambda _left, _right: False)
    if not of_kind([token for inner in scope[1:] for token in inner.joint], TokenKind.COMMA, TokenKind.LIST):
        scope = _up_to(term, word, tests, lambda _left, right: not of_kind(right.joint, *_NOT_LISTING))
        scope = _without_what_leads_up(scope, word, draft)
    entries, words = _counted_entries(scope, word), draft.words(_tokens(scope))
    if word.start < term.subject[0].start or any(of_kind(first.joint, *_NOT_LISTING) for first, *_ in entries[1:]):
        raise declined(Why.COUNT, words)
    said = [*_closing_words([term], word), *(own for own in term.all(TokenKind.ALL) if own.text.startswith(_TOGETHER))]
    listed = [_whole(entry, tests, draft, said) for entry in entries]
    if len(listed) == 1 and isinstance(listed[0], Warned) and not listed[0].hazards:
        listed = each_hazard(listed[0])
    return scope, counted(listed, word, words)


def _counted_entries(scope: Sequence[Term], word: Token) -> list[list[Term]]:
    """Returns what is counted. Where commas part clauses, the AかB of (AかBが出ている、C) is one."""
    entries = _entries(scope)
    commas = [at for at, (first, *_) in enumerate(entries) if at and of_kind(first.joint, TokenKind.COMMA)]
    has_a_verb = any(verb.start < word.start for verb in of_kind(_tokens(scope), TokenKind.VERB))
    if not commas or not (
        has_a_verb or any(of_kind(first.joint, TokenKind.OR) for first, *_ in entries[1 : commas[-1]])
    ):
        return entries
    return [[term for entry in entries[start:end] for term in entry] for start, end in pairwise([0, *commas, None])]


def _without_what_leads_up(scope: list[Term], word: Token, draft: Worksheet) -> list[Term]:
    """Leaves out the X of 特別警報またはA、B、Cのうち2つ and of Xが出ており、A、B、Cのうち2つ."""
    is_before_a_comma = False
    for at in reversed(range(1, len(scope))):
        left, right = scope[at - 1 : at + 1]
        if right.depth > word.depth:
            continue
        is_a_clause_apart = left.is_a_clause and not left.is_merged and not right.is_a_clause
        if is_a_clause_apart or left.tokens[-1].text.endswith(("り", "え", "し", "され", "ず", "く")):
            return scope[at:]
        if is_before_a_comma and of_kind(right.joint, TokenKind.OR):
            if not _is_paused(right) and "EMERGENCY" not in (level.label for level in left.all(TokenKind.LEVEL)):
                raise declined(Why.COUNT, draft.words(_tokens(scope)))  # AかB、C、Dのうち2つ has three readings
            return scope[at:]
        is_before_a_comma |= not of_kind(right.joint, TokenKind.OR)
    return scope


def _lasting(term: Term, word: Token, tests: Tests, draft: Worksheet) -> tuple[list[Term], Test]:
    def goes_on(left: Term, right: Term) -> bool:
        is_apart = left.is_a_clause or of_kind(right.joint, TokenKind.IF)
        return not is_apart and left.is_a_warning == right.is_a_warning

    leads = word.start < term.subject[0].start
    reach = _from if leads else _up_to
    scope, widest = reach(term, word, tests, lambda _left, _right: False), reach(term, word, tests, goes_on)
    if all(inner.is_a_warning for inner in widest) and all(map(_are_listed, widest, widest[1:])):
        scope = widest
    elif scope != widest:
        if leads:
            raise declined(Why.DURATION, draft.words(_tokens(widest)))
        _ask_what_lasts(widest, scope, word, draft)
    return scope, lasted(_whole(scope, tests, draft), word)


def _ask_what_lasts(widest: Sequence[Term], last: Sequence[Term], word: Token, draft: Worksheet) -> None:
    start, own = widest[0].core[0].start, last[0].core[0].start
    end = max(token.end for token in widest[-1].core)
    ways = [[Edit(start, start, "("), Edit(end, end, ")")], [Edit(own, own, "("), Edit(word.end, word.end, ")")]]
    options = [(edited(draft.text, edits, start, word.end), edits) for edits in ways]
    draft.ask(Ambiguity.GROUPING, draft.text[start : word.end], options)


def _spread(term: Term, word: Token, tests: Tests, draft: Worksheet) -> tuple[list[Term], Test]:
    def goes_on(left: Term, right: Term) -> bool:
        if is_of_one_measure and right.all(*OF_A_MEASURE):
            return False
        is_apart = left.is_a_clause or _is_paused(right) or (right if leads else left).all(*PLACES, TokenKind.SPREAD)
        return not is_apart and left.is_a_warning == right.is_a_warning and not of_kind(right.joint, TokenKind.IF)

    is_of_one_measure = _follows_their_measure(word, term)
    leads = is_of_one_measure or word.start < term.subject[0].start
    scope = (_from if leads else _up_to)(term, word, tests, goes_on)
    tokens = [token for token in _tokens(scope) if token != word]
    if of_kind(tokens, TokenKind.NOT):
        raise declined(Why.NEGATION, draft.words(tokens))
    is_of_any = any(word.end <= token.start <= word.end + 1 for token in of_kind(tokens, TokenKind.ANY))  # 全域のどこか
    if is_of_any or of_kind(tokens, TokenKind.SPREAD, TokenKind.COUNT):
        raise declined(Why.COUNT, draft.words(_tokens(scope)))
    said = [word, *(term.all(TokenKind.ALL) if len(scope) == 1 and word.label == "BOTH" else ())]  # 両観測所でいずれも
    return scope, spread(_whole(scope, tests, draft, said), word, draft.words(_tokens(scope)), draft)

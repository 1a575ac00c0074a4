"""Joins the tests of a condition by and and or. Where the words leave it open, it asks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bot.features.rules.reading.outcomes import Ambiguity, Why
from bot.features.rules.reading.terms import ANNOUNCEMENTS, PARTS, Term, is_bare
from bot.features.rules.reading.tokens import PLACES, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, edited
from bot.own_rules.meaning import Either, Every, Test, Warned
from criteria.conditions import Comparison

Operator = type[Either] | type[Every]
_WORDS: dict[Operator, str] = {Either: "または", Every: "かつ"}


@dataclass
class _Joint:
    """What stands between two terms. Its operator is None until the words have settled it."""

    left: Term
    right: Term
    operator: Operator | None
    is_closed: bool = False  # by 両方 or どれか

    def has(self, *kinds: TokenKind) -> bool:
        return bool(of_kind(self.right.joint, *kinds))

    @property
    def ends_a_clause(self) -> bool:
        return self.left.is_a_clause or self.has(TokenKind.THEN, TokenKind.AT, TokenKind.IF)

    @property
    def lists_warnings(self) -> bool:
        return self.left.is_a_warning and self.right.is_a_warning and not self.ends_a_clause

    @property
    def is_in_a_range(self) -> bool:
        """Says whether it parts the two ends of 気温が-1度以上2度以下."""
        sides = [
            Comparison[word.label].upward for end in (self.left, self.right) for word in end.all(TokenKind.COMPARISON)
        ]
        is_one_measure = not self.right.joint and self.right.subject == self.right.all(TokenKind.FIGURE)
        figures = [figure.values[0] for figure in (*self.left.figures, *self.right.figures)]
        return is_one_measure and sides == [True, False] and len(figures) == 2 and figures[0] < figures[1]

    @property
    def is_tight(self) -> bool:
        if self.is_in_a_range:
            return True
        shares_a_level = not self.left.all(TokenKind.LEVEL, TokenKind.NUMBERED, TokenKind.RETIRED, *ANNOUNCEMENTS)
        return self.is_closed or (self.lists_warnings and (shares_a_level or self.has(TokenKind.LIST)))

    @property
    def has_a_pause(self) -> bool:
        return self.has(TokenKind.COMMA) and (self.ends_a_clause or self.has(TokenKind.OR, TokenKind.AND))


def joined(tests: Mapping[Term, Test], draft: Worksheet, *, lifted: bool) -> Test:
    """Returns the one test of a whole condition. Until AとB are `lifted`, either is in force."""
    terms = list(tests)
    joints = [_Joint(left, right, None) for left, right in pairwise(terms)]
    for joint in joints:
        joint.operator = _stated(joint)
    if lifted:
        if not all(joint.lists_warnings and (joint.right.joint or is_bare(joint.left)) for joint in joints):
            raise declined(Why.LIFTING, draft.words([token for term in terms for token in term.tokens]))
        return combined(Either, list(tests.values()))
    _close_lists(terms, joints, draft)
    _settle_the_rest(joints, draft)
    return _tree(terms, joints, tests, draft)


def combined(operator: Operator, tests: Sequence[Test]) -> Test:
    """Joins the tests without nesting, and makes one test of warnings of one level in the same places."""
    flat: list[Test] = []
    for test in (inner for outer in tests for inner in (outer.tests if isinstance(outer, operator) else (outer,))):
        for at, held in enumerate(flat):
            if operator is Either and isinstance(test, Warned) and isinstance(held, Warned) and _alike(test, held):
                flat[at] = held.model_copy(update={"hazards": tuple(dict.fromkeys(held.hazards + test.hazards))})
                break
        else:
            flat += [] if test in flat else [test]
    return flat[0] if len(flat) == 1 else operator(tests=tuple(flat))


def _alike(first: Warned, second: Warned) -> bool:
    return bool(first.hazards and second.hazards) and first.model_copy(update={"hazards": second.hazards}) == second


def _stated(joint: _Joint) -> Operator | None:
    if joint.has(TokenKind.OR):
        return Either
    if joint.has(TokenKind.AND, TokenKind.THEN, TokenKind.AT) or joint.is_in_a_range:
        return Every
    if conditional := of_kind(joint.right.joint, TokenKind.IF):  # Aが出たら、Bが出たら may only be a list
        return None if conditional[0].text.endswith(("ら", "ば", "場合")) and joint.has(TokenKind.COMMA) else Every
    last = joint.left.tokens[-1].text
    goes_on = joint.has(TokenKind.COMMA) and last.endswith(("り", "え", "し", "され", "き"))
    is_also = last == "も" and "も" in (token.text for token in joint.right.tokens)  # AもBも
    return Every if goes_on or is_also or last.endswith(("ず", "なく")) else None


def _close_lists(terms: Sequence[Term], joints: Sequence[_Joint], draft: Worksheet) -> None:
    """Joins each list as the どれか or 両方 after it says."""
    for at, term in enumerate(terms):
        for word in term.all(TokenKind.ANY, TokenKind.ALL):
            earlier = [] if follows_places(word, term) else joints[:at]
            listed = _list_before(earlier)
            for joint in listed[:1] if word.label == "BOTH" else listed:
                joint.operator, joint.is_closed = Either if word.kind is TokenKind.ANY else Every, True
            is_said_twice = bool(earlier) and earlier[-1].operator is Every
            if word.label == "NONE" or (word.kind is TokenKind.ALL and not listed and not is_said_twice):
                raise declined(Why.COUNT, draft.words(term.tokens))


def follows_places(word: Token, term: Term) -> bool:
    before = [token for token in term.tokens if token.start < word.start and token.kind is not TokenKind.PARTICLE]
    return bool(before) and before[-1].kind in (*PLACES, *PARTS)


def _list_before(joints: Sequence[_Joint]) -> list[_Joint]:
    """Returns the nearest joints that are still open, last first. A bracket that is already joined is one entry."""
    listed: list[_Joint] = []
    floor = None
    for joint in reversed(joints):
        depth = joint.right.depth
        if joint.operator is None and (not listed or depth == listed[0].right.depth):
            if floor is not None and depth >= floor:
                break
            listed.append(joint)
        elif listed and depth <= listed[0].right.depth:
            break
        elif not listed:
            floor = depth if floor is None else min(floor, depth)
    return listed


def _settle_the_rest(joints: Sequence[_Joint], draft: Worksheet) -> None:
    doubtful = []
    following: _Joint | None = None
    for joint in reversed(joints):
        if joint.operator is None:
            words = draft.words([*joint.left.core, *joint.right.core])
            if not joint.right.joint and not is_bare(joint.left):  # 警報が注意報になったら
                raise declined(Why.UNREAD, words)
            leads_to_or = following is not None and following.operator is Either and following not in doubtful
            is_a_list = joint.lists_warnings or leads_to_or or any(token.text == "や" for token in joint.right.joint)
            joint.operator = Either
            if joint.has(TokenKind.WITH) or not is_a_list:
                doubtful.append(joint)
        following = joint
    if doubtful:
        last = doubtful[0]
        words = draft.words([*last.left.core, *last.right.core])
        draft.ask(Ambiguity.JOINT, words, [(word, [_rejoined(last, word)]) for word in _WORDS.values()])


def _rejoined(joint: _Joint, word: str) -> Edit:
    written = [token for token in joint.right.joint if token.kind is not TokenKind.IF]
    start = joint.right.tokens[0].start
    return Edit(written[0].start, written[-1].end, word) if written else Edit(start, start, word)


def _tree(terms: Sequence[Term], joints: Sequence[_Joint], tests: Mapping[Term, Test], draft: Worksheet) -> Test:
    if not joints:
        return tests[terms[0]]
    depth = min(joint.right.depth for joint in joints)
    outermost = [joint for joint in joints if joint.right.depth == depth]
    loosest = _loosest(outermost)
    if not loosest:
        _ask_for_brackets(terms, joints, outermost, draft)
        loosest = [joint for joint in outermost if joint.operator is Either]
    parts = [_tree(terms[start:end], joints[start : end - 1], tests, draft) for start, end in _cut(joints, loosest)]
    return combined(loosest[0].operator or Either, parts)


def _cut(joints: Sequence[_Joint], at: Sequence[_Joint]) -> list[tuple[int, int]]:
    """Returns the stretches of terms between these joints."""
    return list(pairwise([0, *(joints.index(joint) + 1 for joint in at), len(joints) + 1]))


def _loosest(joints: Sequence[_Joint]) -> Sequence[_Joint]:
    """Returns the joints at which the condition parts first, or none if that is not clear."""
    loose = [joint for joint in joints if not joint.is_tight] or joints
    if len({joint.operator for joint in loose}) == 1:
        return loose
    if _sets_the_scene(*loose):
        return loose[:1]
    ands = [joint for joint in loose if joint.operator is Every]
    if paused := [joint for joint in loose if joint.has_a_pause]:
        is_rivalled = paused[0].operator is Either and any(joint.ends_a_clause for joint in ands)
        return paused if len({joint.operator for joint in paused}) == 1 and not is_rivalled else []
    is_clear = all(joint.ends_a_clause if joint.operator is Every else joint.lists_warnings for joint in loose)
    return ands if is_clear else []


def _sets_the_scene(first: _Joint, *rest: _Joint) -> bool:
    """Says whether the warning of 警報の発表下において、A又はB holds for every figure after it."""
    is_said = any(token.text.endswith("において") for token in first.right.joint) and first.has(TokenKind.COMMA)
    are_figures = all(joint.right.figures for joint in (first, *rest))
    return is_said and first.left.is_a_warning and are_figures and all(joint.operator is Either for joint in rest)


def _ask_for_brackets(
    terms: Sequence[Term], joints: Sequence[_Joint], outermost: Sequence[_Joint], draft: Worksheet
) -> None:
    whole = [token for term in terms for token in term.core]
    start, end = min(token.start for token in whole), max(token.end for token in whole)
    loose = [joint for joint in outermost if not joint.is_tight] or outermost
    options = []
    for operator in _WORDS:
        edits = []
        for first, stop in _cut(joints, [joint for joint in loose if joint.operator is operator]):
            if any(joint in outermost for joint in joints[first : stop - 1]):
                opens, closes = min(token.start for token in terms[first].core), terms[stop - 1].core[-1].end
                edits += [Edit(opens, opens, "("), Edit(closes, closes, ")")]
        options.append((edited(draft.text, edits, start, end), edits))
    draft.ask(Ambiguity.GROUPING, draft.text[start:end], options)

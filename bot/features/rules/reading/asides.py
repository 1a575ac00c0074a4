"""A greeting, a reason or a remark around a rule. It is left out, and asked about if it could be a condition."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.features.rules.reading.actions import is_judged, outcome_words, text_of
from bot.features.rules.reading.grammar import is_conditional
from bot.features.rules.reading.outcomes import Ambiguity, Assumed
from bot.features.rules.reading.steps import sentence_of
from bot.features.rules.reading.tokens import (
    DAYS,
    PLACES,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
    tokens_of,
)
from bot.features.rules.reading.worksheet import KEPT_ASIDE, Edit, Worksheet, edited

_MOST_QUOTED = 24
_NOTES = (TokenKind.RESET, TokenKind.DEFINITION, TokenKind.EXCEPT, TokenKind.OTHERWISE, TokenKind.OF_A_RULE)
_WEATHER = (TokenKind.HAZARD, TokenKind.ELEMENT)
_LEAVE_OUT = "条件に含めない"


class _Aside(NamedTuple):
    start: int
    end: int
    words: str
    is_doubtful: bool = False


def leave_out_asides(draft: Worksheet) -> None:
    """Takes them out of the text. The draft quotes all but courtesies, so that nothing is left out in silence."""
    draft.text = _told_both_ways(draft.text, draft)
    for find in (_sentences, _clauses):
        asides = list(find(draft))
        rest = edited(draft.text, [Edit(aside.start, aside.end, "") for aside in asides])
        noted = [aside for aside in asides if not WORDS.courtesies.fullmatch(aside.words)]
        for aside in noted:
            _ask_about(aside, rest, draft)
        for aside in noted:
            draft.assume(Assumed.ASIDE, _in_short(aside.words))
        draft.text = rest.strip("、 ")


def _in_short(words: str) -> str:
    words = re.sub("[〔〕]", "", words).lstrip("※")
    return words[: _MOST_QUOTED - 1] + "…" if len(words) > _MOST_QUOTED else words


def _told_both_ways(text: str, draft: Worksheet) -> str:
    """Drops the wish to hear of the lifting too, of which a rule with no time tells anyway."""
    shorter = WORDS.lifting_too.sub("", WORDS.issue_and_lifting.sub("出たら", text))
    if shorter == text:
        return text
    wishes = [words for words in WORDS.sentence.findall(shorter) if WORDS.level.search(words)]
    return text if of_kind(tokens_of("".join(wishes), draft.vocabulary), *TIMES_OF_DAY) else shorter


def _sentences(draft: Worksheet) -> Iterator[_Aside]:
    """Yields the whole sentences that come before the rule, or after what it says is done."""
    found = list(WORDS.sentence.finditer(draft.text))
    said = [WORDS.sentence_end.sub("", sentence[0]).strip() for sentence in found]
    cut = [tokens_of(words, draft.vocabulary) for words in said] if len(found) > 1 else []
    ruling = [is_judged(tokens) or bool(of_kind(tokens, *_NOTES)) for tokens in cut]
    if not any(ruling):
        return
    action: list[Token] = []
    for at, (sentence, words, tokens) in enumerate(zip(found, said, cut, strict=True)):
        if action and WORDS.as_ever.match(words) and _is_only_of_warnings("".join(said[:at]), words):
            yield _Aside(*sentence.span(), words)
        elif ruling[at]:
            steps = sentence_of(tokens).steps
            action = steps[-1].action if steps else action
        elif WORDS.courtesies.fullmatch(words):
            yield _Aside(*sentence.span(), words)
        elif not any(ruling[:at]):
            if _sets_the_scene(words, tokens):
                yield _Aside(*sentence.span(), words)
        elif action and (is_doubtful := _doubt_of(words, tokens, action, draft)) is not None:
            yield _Aside(*sentence.span(), words, is_doubtful)


def _is_only_of_warnings(rule: str, remark: str) -> bool:
    """Says whether 注意報の場合は平常どおり, or the like of 一方のみ, only repeats what the rule implies."""
    if WORDS.level.search(remark):
        return len(WORDS.level.findall(remark)) == 1 and "警報" in rule and not re.search(r"注意報|レベル2", rule)
    return re.search("両方|ともに|かつ|同時", rule) is not None


def _sets_the_scene(words: str, tokens: Sequence[Token]) -> bool:
    is_said = WORDS.spoken_ending.search(words) is not None and not WORDS.excluding.search(words)
    is_narrated = WORDS.narrated.search(words) is not None
    if _says_when_it_is_checked(words, tokens):
        return True
    is_free = bool(of_kind(tokens, TokenKind.UNKNOWN))
    return is_said and is_free and (is_narrated or not (is_conditional(words) or WORDS.applying.search(words)))


def _says_when_it_is_checked(words: str, tokens: Sequence[Token]) -> bool:
    return bool(of_kind(tokens, TokenKind.CLOCK) and WORDS.checking.search(words) and WORDS.spoken_ending.search(words))


def _doubt_of(words: str, tokens: Sequence[Token], action: Sequence[Token], draft: Worksheet) -> bool | None:
    """Says whether a later sentence might bear on when the rule is met. It is None of one that is part of the rule."""
    is_a_wish = not outcome_words(action)
    if of_kind(tokens, TokenKind.HOLDS):
        is_timed = of_kind(tokens_of(draft.text.partition(words)[0], draft.vocabulary), TokenKind.CLOCK)
        return False if is_timed and not WORDS.reopening.search(words) else None
    if is_a_wish and WORDS.at_any_time.search(words):
        return False
    if is_a_wish and WORDS.narrated.search(words):
        return bool(of_kind(tokens, *TIMES_OF_DAY) and WORDS.not_wanted.search(words))
    if WORDS.excluding.search(words) or WORDS.more_of_it.search(words) or of_kind(tokens, *DAYS):
        return None
    return _doubt_of_a_statement(words, tokens, is_a_wish=is_a_wish)


def _doubt_of_a_statement(words: str, tokens: Sequence[Token], *, is_a_wish: bool) -> bool | None:
    is_marked, is_said = WORDS.remark.match(words), WORDS.spoken_ending.search(words)
    if is_conditional(text_of([token for token in tokens if token.kind is not TokenKind.WISH])):
        verbs = of_kind(tokens, TokenKind.VERB, TokenKind.NOT)
        is_of_a_warning = of_kind(tokens, TokenKind.STILL) or any(WORDS.issuing.match(verb.text) for verb in verbs)
        return True if (is_marked or WORDS.request.search(words)) and not (is_of_a_warning or is_a_wish) else None
    if _says_when_it_is_checked(words, tokens):
        return False  # and its time is asked about
    if _may_bear_on_it(words, tokens, is_a_wish=is_a_wish):
        return True if is_said and of_kind(tokens, TokenKind.UNKNOWN) else None
    return False if is_a_wish or is_marked or is_said else None


def _may_bear_on_it(words: str, tokens: Sequence[Token], *, is_a_wish: bool) -> bool:
    unjudged = [token for token in tokens if token.label in ("OTHER_DATA", "CALENDAR", "RIVER", "KIKIKURU")]
    named = [*unjudged, *of_kind(tokens, *_WEATHER, TokenKind.PLACE, *TIMES_OF_DAY)]
    if is_a_wish:
        return bool(
            len(named) > len(of_kind(tokens, TokenKind.PLACE))
            or WORDS.not_wanted.search(words)
            or WORDS.however.match(words)
        )
    is_a_topic = any(WORDS.as_a_topic.match(words, token.end) for token in named)
    is_its_scope = WORDS.applying.search(words) and not of_kind(tokens, TokenKind.PLACE)
    occasions = WORDS.on_occasion.search(WORDS.that_day.sub("*", words).replace("その日", "*"))
    return bool(is_a_topic or is_its_scope or occasions or WORDS.however.match(words))


def _clauses(draft: Worksheet) -> Iterator[_Aside]:
    """Yields the reasons and courtesies within a sentence."""
    for found in WORDS.aside_to_a_wish.finditer(draft.text):
        words = found[0].strip("、。 ")
        is_quoted = draft.text.count("「", 0, found.start()) > draft.text.count("」", 0, found.start())
        if is_quoted or "「" in words or is_judged(tokens_of(words, draft.vocabulary)):
            continue
        explains_a_wish = WORDS.because.search(words) and WORDS.telling.search(draft.text, found.end())
        form = WORDS.conditional.search(WORDS.day.sub("", words))
        if not WORDS.excluding.search(words) and (explains_a_wish or not form):
            yield _Aside(*found.span(), words, is_doubtful=form is not None and not form[0].endswith(("ら", "ば")))


def _ask_about(aside: _Aside, rest: str, draft: Worksheet) -> None:
    """Asks whether the rule takes the days, the time or the place that only an aside names."""
    cut = Edit(aside.start, aside.end, "")
    note = Edit(len(draft.text), len(draft.text), KEPT_ASIDE.format(_in_short(aside.words)))
    if aside.is_doubtful:
        draft.ask(Ambiguity.REMARK, aside.words, [(_LEAVE_OUT, [cut, note])])
    elif setting := _setting(aside.words, rest, draft):
        options = [(f"「{setting.strip('、')}」を条件にする", [Edit(0, 0, setting), cut]), (_LEAVE_OUT, [cut, note])]
        draft.ask(Ambiguity.SETTING, aside.words, options)


def _setting(words: str, rest: str, draft: Worksheet) -> str:
    if WORDS.at_any_time.search(words):
        return ""
    tokens, ruled = tokens_of(words, draft.vocabulary), tokens_of(rest, draft.vocabulary)
    is_a_wish = not any(outcome_words(step.action) for step in sentence_of(ruled).steps)
    own = [place.name for place in draft.vocabulary.places]
    days = [
        f"{day.text}、"
        for day in of_kind(tokens, *DAYS)
        if not is_a_wish or day.text.startswith("毎") or not words.startswith("に", day.end)
    ]
    is_checked = not is_a_wish or WORDS.standing.search(rest) or WORDS.checking.search(words)
    clocks = [f"{clock.text}に" for clock in of_kind(tokens, TokenKind.CLOCK, TokenKind.WINDOW) if is_checked]
    places = [
        f"{place.text}で"
        for place in of_kind(tokens, TokenKind.PLACE)
        if not WORDS.inflection.match(place.text)
        and not words.startswith("から", place.end)
        and not any(name.startswith(place.text) for name in own)
    ]
    named = ((days, DAYS), (clocks, TIMES_OF_DAY), (places, PLACES))
    return "".join(found[0] for found, kinds in named if found and not of_kind(ruled, *kinds))

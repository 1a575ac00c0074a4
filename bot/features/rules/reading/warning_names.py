"""The warnings that a condition names, and the successors of names from before May 2026."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.terms import Term
from bot.features.rules.reading.tokens import Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.words.lexicon import fold, lexicon
from bot.own_rules.meaning import Bulletined, Warned, Where
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level, warning_name

_FLOODING = "洪水"  # the dictionary's label for a hazard that is gone


class WarningName(NamedTuple):
    """One as a term names it, with whatever it shares with its neighbours."""

    hazard: Token | None
    level: Token | None
    number: Token | None


def warnings_in(
    terms: Sequence[Term], earlier: Sequence[WarningName], draft: Worksheet
) -> dict[Term, list[WarningName]]:
    """大雨・暴風の警報 share a level, and in 大雪注意報で待機、警報で参集 the steps share a hazard."""
    found: dict[Term, WarningName] = {}
    for term in terms:
        if term.is_a_warning and not term.all(TokenKind.BULLETIN):
            hazard = term.first(TokenKind.HAZARD, TokenKind.RETIRED)
            found[term] = WarningName(hazard, term.first(TokenKind.LEVEL), term.first(TokenKind.NUMBERED))
    listed = [(left, right) for left, right in pairwise(terms) if _are_listed(left, right, found)]
    for left, right in listed:  # レベル4の大雨・土砂災害
        is_ahead = (number := found[left].number) and (hazard := found[left].hazard) and number.start < hazard.start
        if is_ahead and not found[left].level and not found[right].number:
            found[right] = found[right]._replace(number=number)
    for left, right in reversed(listed):
        if not found[left].level and not found[left].number and not left.all(TokenKind.RETIRED):
            found[left] = found[right]._replace(hazard=found[left].hazard)
    named = {term: [warning] for term, warning in found.items()}
    if len(terms) == 1 and found and not (only := found[terms[0]]).hazard and _goes_on_from(only, earlier, draft):
        named[terms[0]] = [only._replace(hazard=each.hazard) for each in earlier]
    return named


def _are_listed(left: Term, right: Term, found: dict[Term, WarningName]) -> bool:
    have_hazards = all(each in found and found[each].hazard for each in (left, right))
    return (
        have_hazards and not left.is_a_clause and not of_kind(right.joint, TokenKind.THEN, TokenKind.AT, TokenKind.IF)
    )


def _goes_on_from(warning: WarningName, earlier: Sequence[WarningName], draft: Worksheet) -> bool:
    """A bare 特別警報 is of any hazard, wherever it stands."""
    have_hazards = bool(earlier) and all(each.hazard and each.hazard.kind is TokenKind.HAZARD for each in earlier)
    return have_hazards and _level(warning, draft) is not Level.EMERGENCY


def warned(warning: WarningName, places: tuple[Where, ...], draft: Worksheet) -> Warned:
    level = _level(warning, draft)
    words = draft.words([each for each in warning if each])
    hazards: tuple[Hazard, ...] = ()
    if warning.hazard:
        hazard = _hazard(warning.hazard)
        highest = Level[warning.level.label.split()[-1]] if warning.level else level
        if level not in hazard.levels or highest not in hazard.levels:
            raise declined(Why.NO_SUCH_WARNING, hazard.term(highest) + highest.term)
        hazards = hazard.kin if hazard is Hazard.WIND else (hazard,)
        if hazard is Hazard.WIND:
            draft.assume(Assumed.WITH_SNOWSTORM, hazard.term(level), Hazard.SNOWSTORM.term(level))
    else:
        hazards = tuple(each for each in Hazard if each.numbered and warning.number)
        draft.assume(Assumed.ANY_HAZARD, words)
    if any(each.levels[-1] > level for each in hazards or Hazard):
        draft.assume(Assumed.OR_HIGHER)
    return Warned(hazards=hazards, level=level, places=places)


def bulletined(token: Token, places: tuple[Where, ...], draft: Worksheet) -> Bulletined:
    if "速報" not in token.text:
        draft.assume(Assumed.BULLETIN, token.text)
    return Bulletined(
        phenomena=tuple(Phenomenon[each] for each in token.label.split()) or (*Phenomenon,), places=places
    )


def _hazard(token: Token) -> Hazard:
    if token.label == _FLOODING:
        return Hazard.FLOOD
    return lexicon()[fold(token.text)].hazards[0] if token.kind is TokenKind.RETIRED else Hazard[token.label]


def _level(warning: WarningName, draft: Worksheet) -> Level:
    if warning.hazard and warning.hazard.kind is TokenKind.RETIRED:
        return lexicon()[fold(warning.hazard.text)].level or Level.NONE
    said = Level[warning.level.label.split()[0]] if warning.level else None
    words = draft.words([each for each in warning if each])
    if warning.number is None:
        if said is None:
            raise lacking(Lack.LEVEL, words)
        return said
    number = int(next(filter(str.isdigit, warning.number.text)))
    is_loosely_said = said is Level.WARNING and number > said  # レベル4以上の警報
    if not Level.ADVISORY <= number <= Level.EMERGENCY or (said not in (None, number) and not is_loosely_said):
        raise declined(Why.NO_SUCH_WARNING, words)
    return Level(number)


def propose_successors(named: Sequence[Sequence[WarningName]], draft: Worksheet) -> None:
    """One question for all the old names: their successors taken widely, or narrowly. `named` is by term."""
    old = {each: names for term in named for each in term if (names := _successors(each, draft))}
    if not old:
        return
    old_names = dict.fromkeys(_as_written(each) for each in old)
    most = max(map(len, old.values()))
    options = {}
    for nth in range(most if len(old_names) == 1 else min(most, 2)):
        chosen = {each: names[min(nth, len(names) - 1)] for each, names in old.items()}
        if len(old_names) > 1:  # or 大雨と洪水の両方 would be met by レベル3大雨警報 alone
            nearest = {names[0] for names in chosen.values()}
            chosen = {each: [own, *(n for n in rest if n not in nearest)] for each, (own, *rest) in chosen.items()}
        options[_label(chosen)] = _in_full(named, chosen, draft)
    draft.ask(Ambiguity.SUCCESSOR, "、".join(old_names), options.items())


def _label(chosen: dict[WarningName, list[str]]) -> str:
    """Of several old names, each is shown with its own successors."""
    by_name = {_as_written(each): "か".join(names) for each, names in chosen.items()}
    return "、".join(f"{old}→{names}" if len(by_name) > 1 else names for old, names in by_name.items())


def _as_written(warning: WarningName) -> str:
    return "".join(each.text for each in (warning.number, warning.hazard, warning.level) if each)


def _successors(warning: WarningName, draft: Worksheet) -> list[list[str]]:
    """The ways to take it, each a list of names of which any will do."""
    if warning.hazard is None:
        return []
    hazard, level = _hazard(warning.hazard), _level(warning, draft)
    same = warning_name(hazard, level)
    if warning.hazard.kind is TokenKind.RETIRED:
        return [[same]]
    if warning.hazard.label == _FLOODING:
        other = warning_name(Hazard.RAIN, level)
    elif warning.number or level is Level.DANGER:
        return []
    elif hazard is Hazard.RAIN:
        other = warning_name(Hazard.LANDSLIDE, level)
    else:
        is_raised = (hazard, level) == (Hazard.SURGE, Level.WARNING)
        return [[warning_name(hazard, Level.DANGER)], [same]] if is_raised else []
    return [[same, other], [same], [other]]


def _in_full(
    named: Sequence[Sequence[WarningName]], chosen: dict[WarningName, list[str]], draft: Worksheet
) -> list[Edit]:
    """Whatever shares a word with an old name is written out too, so that it keeps its meaning."""
    shared = {token for each in chosen for token in each if token}
    for _ in named:
        shared |= {token for term in named for each in term if shared & set(each) for token in each if token}
    written: dict[Token, str] = {}
    for term in named:
        if not any(shared & set(each) for each in term):
            continue
        names = [name for each in term for name in chosen.get(each) or [_todays_name(each, draft)]]
        hazard, level, number = term[0]
        own = [token for token in (hazard, level, number) if token and not written.get(token)]
        written |= dict.fromkeys(own, "")
        written[own[0]] = names[0] if len(names) == 1 else f"({'か'.join(dict.fromkeys(names))})"
    edits = []
    for token, text in written.items():
        before = draft.text[: token.start].rstrip()
        runs_on = before.endswith("報") or any(each.end == len(before) for each in written)  # 大雨洪水警報
        if text:
            edits.append(Edit.of(token, f"・{text}" if runs_on else text))
        else:
            edits.append(Edit(len(before.removesuffix("の")), token.end, ""))
    return edits


def _todays_name(warning: WarningName, draft: Worksheet) -> str:
    return warning_name(_hazard(warning.hazard), _level(warning, draft)) if warning.hazard else _as_written(warning)

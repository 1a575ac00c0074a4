"""The warnings that a condition names, and the successors of names from before May 2026."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Lack, Why
from bot.features.rules.reading.terms import ANNOUNCEMENTS, Term
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.words.lexicon import fold, lexicon
from bot.own_rules.meaning import Bulletined, Warned, Where
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level, warning_name

_FLOODING = "洪水"  # the dictionary's label for a hazard that is gone
_CALLED = {hazard.term(level): hazard for hazard in Hazard for level in hazard.levels} | {"潮位": Hazard.SURGE}


class WarningName(NamedTuple):
    """A warning as a term names it, with whatever it shares with its neighbours."""

    hazard: Token | None
    level: Token | None
    number: Token | None

    @property
    def tokens(self) -> list[Token]:
        return [token for token in self if token]

    @property
    def as_written(self) -> str:
        return "".join(token.text for token in (self.number, self.hazard, self.level) if token)

    @property
    def is_old(self) -> bool:
        """Says whether it has a word that JMA dropped in May 2026."""
        return self.hazard is not None and (self.hazard.kind is TokenKind.RETIRED or self.hazard.label == _FLOODING)


def warnings_in(
    terms: Sequence[Term], earlier: Sequence[WarningName], draft: Worksheet
) -> dict[Term, list[WarningName]]:
    """Returns the warnings of each term. In 大雪注意報で待機、警報で参集 警報 has the `earlier` hazard."""
    found: dict[Term, WarningName] = {}
    for term in terms:
        if term.is_a_warning and not term.all(*ANNOUNCEMENTS):
            hazard = term.first(TokenKind.HAZARD, TokenKind.RETIRED)
            found[term] = WarningName(hazard, term.first(TokenKind.LEVEL), term.first(TokenKind.NUMBERED))
    _share_levels(terms, found)
    named = {term: _referred_to(warning, found.values(), draft) for term, warning in found.items()}
    is_alone = len(terms) == 1 and not terms[0].is_of_every_kind
    if is_alone and found and not (only := found[terms[0]]).hazard and _goes_on_from(only, earlier, draft):
        named[terms[0]] = [only._replace(hazard=warning.hazard) for warning in earlier]
    return named


def _referred_to(warning: WarningName, beside: Iterable[WarningName], draft: Worksheet) -> list[WarningName]:
    """Returns the warnings that 同警報 stands for within its step, or else the warning itself."""
    level = warning.level
    if level is None or warning.hazard or not WORDS.pointing_back.search(draft.text, 0, level.start):
        return [warning]
    before = [name for name in beside if name.hazard and name.hazard.start < level.start]
    if any(name.level is None or name.level.label != level.label for name in before):
        raise declined(Why.UNREAD, draft.words([*before[0].tokens, level]))
    return [warning._replace(hazard=name.hazard) for name in before] or [warning]


def _share_levels(terms: Sequence[Term], found: dict[Term, WarningName]) -> None:
    """Gives the hazards of a list the level that they share: レベル4の大雨・土砂災害, 大雨・暴風の警報."""
    listed = [(left, right) for left, right in pairwise(terms) if _are_listed(left, right, found)]
    for left, right in listed:
        hazard, level, number = found[left]
        if number and hazard and number.start < hazard.start and not level and not found[right].number:
            found[right] = found[right]._replace(number=number)
    for left, right in reversed(listed):
        if not found[left].level and not found[left].number and not left.all(TokenKind.RETIRED):
            found[left] = found[right]._replace(hazard=found[left].hazard)


def _are_listed(left: Term, right: Term, found: dict[Term, WarningName]) -> bool:
    have_hazards = all(term in found and found[term].hazard for term in (left, right))
    return (
        have_hazards and not left.is_a_clause and not of_kind(right.joint, TokenKind.THEN, TokenKind.AT, TokenKind.IF)
    )


def _goes_on_from(warning: WarningName, earlier: Sequence[WarningName], draft: Worksheet) -> bool:
    """Says whether a level alone is of the earlier hazards. A bare 特別警報 is of any hazard, wherever it stands."""
    have_hazards = bool(earlier) and all(name.hazard and name.hazard.kind is TokenKind.HAZARD for name in earlier)
    return have_hazards and _level(warning, draft) is not Level.EMERGENCY


def warned(warning: WarningName, places: tuple[Where, ...], draft: Worksheet) -> Warned:
    level = _level(warning, draft)
    hazards: tuple[Hazard, ...] = ()
    if warning.hazard:
        hazard = _hazard(warning.hazard)
        highest = Level[warning.level.label.split()[-1]] if warning.level else level
        if level not in hazard.levels or highest not in hazard.levels:
            raise declined(Why.NO_SUCH_WARNING, hazard.term(highest) + highest.term)
        hazards = hazard.kin if hazard is Hazard.WIND else (hazard,)
    else:
        hazards = tuple(hazard for hazard in Hazard if hazard.numbered and warning.number)
    return Warned(hazards=hazards, level=level, places=places)


def bulletined(token: Token, places: tuple[Where, ...]) -> Bulletined:
    return Bulletined(
        phenomena=tuple(Phenomenon[name] for name in token.label.split()) or (*Phenomenon,), places=places
    )


def hazard_called(word: str) -> Hazard:
    """Returns the hazard of a word that `words.tsv` has within a longer one."""
    return Hazard.FLOOD if word == _FLOODING else _CALLED.get(word) or lexicon()[fold(word)].hazards[0]


def _hazard(token: Token) -> Hazard:
    if token.label == _FLOODING:
        return Hazard.FLOOD
    return lexicon()[fold(token.text)].hazards[0] if token.kind is TokenKind.RETIRED else Hazard[token.label]


def _level(warning: WarningName, draft: Worksheet) -> Level:
    if warning.hazard and warning.hazard.kind is TokenKind.RETIRED:
        return lexicon()[fold(warning.hazard.text)].level or Level.NONE
    said = Level[warning.level.label.split()[0]] if warning.level else None
    words = draft.words(warning.tokens)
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
    """Asks once for all the old names whether their successors are taken widely or narrowly. `named` is by term."""
    old = {warning: names for term in named for warning in term if (names := _successors(warning, draft))}
    if not old:
        return
    old_names = dict.fromkeys(warning.as_written for warning in old)
    most = max(map(len, old.values()))
    options = {}
    for nth in range(most if len(old_names) == 1 else min(most, 2)):
        chosen = {warning: names[min(nth, len(names) - 1)] for warning, names in old.items()}
        if len(old_names) > 1:  # or 大雨と洪水の両方 would be met by レベル3大雨警報 alone
            nearest = {names[0] for names in chosen.values()}
            chosen = {
                warning: [own, *(name for name in rest if name not in nearest)]
                for warning, (own, *rest) in chosen.items()
            }
        options[_label(chosen)] = _in_full(named, chosen, draft)
    draft.ask(Ambiguity.SUCCESSOR, "、".join(old_names), options.items())


def _label(chosen: dict[WarningName, list[str]]) -> str:
    """Returns the words of an option. Of several old names, every one is shown with its own successors."""
    by_name = {warning.as_written: "か".join(names) for warning, names in chosen.items()}
    return "、".join(f"{old}→{names}" if len(by_name) > 1 else names for old, names in by_name.items())


def _successors(warning: WarningName, draft: Worksheet) -> list[list[str]]:
    """Returns the ways to take it. A way is a list of names of which any will do."""
    if warning.hazard is None:
        return []
    hazard, level = _hazard(warning.hazard), _level(warning, draft)
    same = warning_name(hazard, level)
    if warning.hazard.kind is TokenKind.RETIRED:
        return [[same]]
    if warning.hazard.label == _FLOODING:
        alternative = warning_name(Hazard.RAIN, level)
    elif warning.number or level is Level.DANGER:
        return []
    elif hazard is Hazard.RAIN:
        alternative = warning_name(Hazard.LANDSLIDE, level)
    else:
        is_raised = (hazard, level) == (Hazard.SURGE, Level.WARNING)
        return [[warning_name(hazard, Level.DANGER)], [same]] if is_raised else []
    return [[same, alternative], [same], [alternative]]


def _in_full(
    named: Sequence[Sequence[WarningName]], chosen: dict[WarningName, list[str]], draft: Worksheet
) -> list[Edit]:
    """Writes out the chosen successors, and whatever shares a word with an old name, so that it keeps its meaning."""
    shared = _words_tied_to(chosen, named)
    written: dict[Token, str] = {}
    for term in named:
        if all(shared.isdisjoint(warning.tokens) for warning in term):
            continue
        names = [name for warning in term for name in chosen.get(warning) or [_todays_name(warning, draft)]]
        own = [token for token in term[0].tokens if not written.get(token)]
        written |= dict.fromkeys(own, "")
        written[own[0]] = names[0] if len(names) == 1 else f"({'か'.join(dict.fromkeys(names))})"
    return _replacing(written, draft)


def _words_tied_to(old: Iterable[WarningName], named: Sequence[Sequence[WarningName]]) -> set[Token]:
    """Returns the words of the old names, and of every name that shares a word with these, however indirectly."""
    warnings = [warning for term in named for warning in term]
    tied = {token for warning in old for token in warning.tokens}
    for _ in named:
        tied |= {token for warning in warnings if not tied.isdisjoint(warning.tokens) for token in warning.tokens}
    return tied


def _replacing(written: dict[Token, str], draft: Worksheet) -> list[Edit]:
    """Returns the edits that put each text in its token's place. A token with none goes, with the の各 before it."""
    edits = []
    for token, text in written.items():
        before = draft.text[: token.start].rstrip()
        runs_on = before.endswith("報") or any(replaced.end == len(before) for replaced in written)  # 大雨洪水警報
        if text:
            edits.append(Edit.of(token, f"・{text}" if runs_on else text))
        else:
            edits.append(Edit(len(before.removesuffix("各").removesuffix("の")), token.end, ""))
    return edits


def _todays_name(warning: WarningName, draft: Worksheet) -> str:
    return warning_name(_hazard(warning.hazard), _level(warning, draft)) if warning.hazard else warning.as_written

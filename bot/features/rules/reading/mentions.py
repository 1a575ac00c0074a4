"""Which of a chat's rules a message speaks of: by a name, by an outcome, or by a distinctive part of either."""

import re
from collections.abc import Container, Sequence
from itertools import chain
from typing import NamedTuple

from bot.language.data_files import QUANTITY_NAMES, Wordings, beside, table
from bot.language.words.lexicon import Role, fold, lexicon
from bot.language.words.normal_form import without_width
from bot.own_rules.manual_totals import manual_totals
from bot.own_rules.meaning import OwnRule, Reached, tests_of
from criteria.quantities import Quantity

RULE = "@"  # stands for each mention

_PATH = beside(__file__, "mentions.tsv")
_WORDINGS = Wordings(_PATH)
_KIN = [words.split() for _, words in table(_PATH)]
_QUANTITY = re.compile("|".join(pattern for _, pattern in table(QUANTITY_NAMES)))
_OF_THE_WEATHER = (Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL, Role.TERM, Role.NOW)


class RulesMentioned(NamedTuple):
    names: list[str]
    masked: str  # the message without spaces, and with `RULE` for each mention
    is_doubtful: bool  # a rule's name is also a warning's or a town's, whose questions it must not take over


def rules_mentioned(text: str, rules: Sequence[OwnRule], places: Sequence[Container[str]]) -> RulesMentioned:
    """Takes the longest mention at each place. It is asked of every message, and looks only for substrings."""
    text, finder = _unspaced(text).replace(RULE, ""), _MentionFinder(rules, places)
    names: list[str] = []
    masked, at, is_doubtful = "", 0, False
    while at < len(text):
        words, meant = finder.at(text, at, follows_one=masked.endswith(RULE))
        names += meant
        is_doubtful |= bool(meant) and finder.means_something_else(words)
        masked += RULE if meant else words
        at += len(words)
    return RulesMentioned(list(dict.fromkeys(names)), re.sub(f"{RULE}+", RULE, masked), is_doubtful)


class _MentionFinder:
    def __init__(self, rules: Sequence[OwnRule], places: Sequence[Container[str]]) -> None:
        self._rules, self._places = rules, places
        self._labels = {rule.name: [_unspaced(label) for label in (rule.name, *_labels(rule))] for rule in rules}
        self._all = "\n".join(chain(*self._labels.values(), *_KIN)) if rules else ""

    def at(self, text: str, start: int, *, follows_one: bool) -> tuple[str, list[str]]:
        """Returns the words that begin here and the rules that they mean, or else one letter and none."""
        end = start
        while end < len(text) and text[start : end + 1] in self._all:
            end += 1
        begins_a_word = follows_one or bool(_WORDINGS.before.search(text, 0, start))
        for stop in range(end, start, -1):
            if _WORDINGS.of_the_weather.match(text, stop):
                continue
            if meant := self._meant(text[start:stop], is_a_word=begins_a_word and _ends_a_word(text, stop)):
                return text[start:stop], meant
        return text[start], []

    def means_something_else(self, words: str) -> bool:
        word = lexicon().get(fold(re.sub(r"^レベル\d|(?:特別|危険)?警報$|注意報$", "", words) or words))
        tests = (test for rule in self._rules for test in tests_of(rule) if isinstance(test, Reached))
        return (
            (word is not None and word.role in _OF_THE_WEATHER)
            or any(fold(words) in names for names in self._places)
            or any(gauge.name == words for test in tests for gauge in test.gauges)
            or bool(_QUANTITY.fullmatch(words))
        )

    def _meant(self, words: str, *, is_a_word: bool) -> list[str]:
        """Takes a whole name for its rule alone."""
        if named := [name for name, own in self._labels.items() if own[0] == words]:
            return named
        is_whole = any(words in own for own in self._labels.values())
        is_a_part = is_a_word and _WORDINGS.part.fullmatch(words)
        if not (is_whole or is_a_part) or _WORDINGS.common.fullmatch(words) or self.means_something_else(words):
            return []
        return self._having([words]) or self._having(next((kin for kin in _KIN if words in kin), ()))

    def _having(self, parts: Sequence[str]) -> list[str]:
        return [name for name, own in self._labels.items() if any(part in label for part in parts for label in own)]


def _ends_a_word(text: str, at: int) -> bool:
    return bool(_WORDINGS.after.match(text, at)) or text.startswith(tuple(chain(*_KIN)), at)


def _labels(rule: OwnRule) -> list[str]:
    if rule.test is None:
        return ["定時報告"]
    outcomes = [*(rung.outcome for rung in rule.all_rungs), rule.otherwise, *(stage.otherwise for stage in rule.later)]
    is_reset_by_ploughing = any(total.what is Quantity.SNOW_SPELL for total in manual_totals(rule))
    return [*filter(None, outcomes), *(["除雪"] if is_reset_by_ploughing else [])]


def _unspaced(text: str) -> str:
    return "".join(without_width(text).split())

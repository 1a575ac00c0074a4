"""The kind of a message, and whether it is for kijun: a few precise patterns first, then the model."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from bot.language.data_files import beside, table
from bot.language.intent.features import features, masked
from bot.language.intent.model import chances
from bot.language.places import Placed
from bot.language.request import Intent
from bot.language.words.lexicon import Role
from bot.language.words.segments import roles_in

CHATTER = "chatter"
_OF_THE_SHEETS = ("criteria", "what_if", "glossary")  # the dictionary tells these apart; the rest are Intents' names
_SURE = 0.4
_FOR_THE_BOT = 0.5  # of a message that is only overheard
_VERY_SURE = 0.9
_CANDIDATE = 0.08
_MOSTLY_TALK = 0.8
_WORDLESS = {Role.UNKNOWN, Role.FILLER, Role.GAP}
_OF_THE_WEATHER = {Role.HAZARD, Role.LEVEL, Role.OUTSIDE, Role.FIGURE}
# Overheard, these are as likely said to a person, and a wrong reply is a nuisance.
_DELICATE = (Intent.WISH, Intent.RULE, Intent.SUBSCRIBE, Intent.UNSUBSCRIBE, Intent.HELP)
_NEVER_OVERHEARD = (Intent.THANKS, Intent.NOT_HELD)
# Kinds whose answers overlap, so that the likeliest will do when the doubt is only among them.
_FAMILIES = (
    (Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK),
    (Intent.SINCE, Intent.TIMES, Intent.COURSE),
    (Intent.NOW, Intent.IN_FORCE, Intent.NEARBY),
    (Intent.READING, Intent.MARGIN),
)


class MessageKind(NamedTuple):
    intent: Intent
    for_the_bot: bool = True  # even if it is only overheard in a group
    candidates: tuple[Intent, ...] = ()


def kind_of(placed: Placed) -> MessageKind:
    by_label = _by_pattern(masked(placed)) or chances(features(placed))
    talk = by_label.pop(CHATTER, 0)
    by_intent: dict[Intent, float] = defaultdict(float)
    for label, chance in by_label.items():
        by_intent[intent_of_label(label)] += chance
    ranked = sorted(by_intent, key=by_intent.__getitem__, reverse=True)
    best, asked = ranked[0], sum(by_intent.values())
    family = next((family for family in _FAMILIES if best in family), (best,))
    chance = sum(by_intent[intent] for intent in family)
    is_unsure = chance < _SURE * asked
    if no_question := _as_no_question(placed, talk, is_unsure=is_unsure):
        return no_question
    if is_unsure:
        likely = [
            intent for intent in ranked if by_intent[intent] >= _CANDIDATE * asked and intent is not Intent.THANKS
        ]
        return MessageKind(Intent.UNSURE, for_the_bot=False, candidates=tuple(likely[:3]))
    needed = _VERY_SURE if best in _DELICATE else _FOR_THE_BOT
    return MessageKind(best, for_the_bot=chance >= needed and best not in _NEVER_OVERHEARD)


def _as_no_question(placed: Placed, talk: float, *, is_unsure: bool) -> MessageKind | None:
    """Returns the kind of a message that is mere talk or has no known word. `talk` is the chance that it is talk."""
    roles = roles_in(placed.words)
    is_talk = talk > _MOSTLY_TALK and not roles & {Role.HAZARD, Role.LEVEL, Role.THANKS}
    is_wordless = roles <= _WORDLESS
    is_off_topic = is_wordless or (talk > _MOSTLY_TALK and not roles & _OF_THE_WEATHER)
    if (is_talk or is_unsure) and is_off_topic and not placed.mentions:
        return MessageKind(Intent.UNSURE, for_the_bot=False)
    if is_talk or (is_unsure and is_wordless):
        # Criteria with nothing wanted are answered as not understood.
        return MessageKind(Intent.CRITERIA, for_the_bot=False)
    return None


def intent_of_label(label: str) -> Intent:
    return Intent.CRITERIA if label in _OF_THE_SHEETS else Intent[label.upper()]


def _by_pattern(text: str) -> dict[str, float]:
    return next(({label: 1.0} for label, pattern in _patterns() if pattern.fullmatch(text)), {})


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(label, re.compile(pattern)) for label, pattern in table(beside(__file__, "patterns.tsv"))]

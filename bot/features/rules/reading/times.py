"""The times of day at which a rule is checked, or between which it is judged."""

import re
from collections.abc import Sequence
from datetime import time
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.periods import hour_of
from bot.own_rules.meaning import Window

_SAME_PART = {"夕": "夕方", "pm": "午後"}
_EARLIEST_BARE_HOUR = 5  # 3時 is as likely to be in the afternoon


class Hours(NamedTuple):
    times: tuple[time, ...] = ()
    window: Window | None = None


class Clock:
    """Reads a sentence's times in order, since 午後1時から5時 says something of its 5時."""

    def __init__(self, definitions: Sequence[Token], draft: Worksheet) -> None:
        self._draft = draft
        self._defined = {word[0]: each for each in definitions if (word := WORDS.time_word.search(each.text))}
        self.unused = list(definitions)
        self._last: tuple[int, int] | None = None  # the hour as it was written, and as it was meant

    def hours(self, tokens: Sequence[Token], *, lifted: bool) -> Hours:
        times: list[time] = []
        windows = []
        for token in tokens:
            moments = self._moments(token)
            if len(moments) == 2 and not lifted:
                windows.append(Window(opens=moments[0], closes=moments[1]))
            elif token.kind is TokenKind.CLOCK or lifted or self._is_a_named_moment(token):
                times += moments
            else:
                raise lacking(Lack.HOUR, token.text)
        if len(windows) + bool(times) > 1:
            raise declined(Why.MIXED_TIMES, self._draft.words(tokens))
        if not windows:
            return Hours(tuple(sorted(set(times))))
        if windows[0].opens == windows[0].closes:
            raise declined(Why.IMPOSSIBLE, self._draft.words(tokens))
        self._draft.assume(Assumed.WINDOW_HOLDS)
        return Hours(window=windows[0])

    @staticmethod
    def _is_a_named_moment(token: Token) -> bool:
        """登校時, but not 登校前 or 6時以降, which have only one end."""
        return token.kind is TokenKind.HOURS and not re.search("[前後降頃ろぎら中間]$", token.text.removesuffix("時間"))

    def _moments(self, token: Token) -> list[time]:
        written = list(WORDS.clock_parts.finditer(token.text))
        if len(written) == 2 or (written and token.kind is not TokenKind.WINDOW):
            return [self._time(each, token) for each in written]
        moments = []
        for moment in (
            WORDS.moment.finditer(token.text) if token.kind is TokenKind.WINDOW else re.finditer(".+", token.text)
        ):
            if clock := WORDS.clock_parts.search(token.text, moment.start(), moment.end()):
                moments.append(self._time(clock, token))
            else:
                moments += self._as_defined(moment[0])
        if token.kind is TokenKind.WINDOW and len(moments) != 2:
            raise declined(Why.UNREAD, token.text)
        return moments

    def _as_defined(self, words: str) -> list[time]:
        word = WORDS.time_word.search(words)
        definition = self._defined.get(word[0]) if word else None
        if definition is None:
            raise lacking(Lack.HOUR, word[0] if word and not WORDS.stretch.match(words) else words)
        self.unused = [each for each in self.unused if each != definition]
        return [self._time(each, definition) for each in WORDS.clock_parts.finditer(definition.text)]

    def _time(self, match: re.Match[str], token: Token) -> time:
        written = int(match["hour"] or 12)
        minute = 30 if match["half"] else int(match["minute"] or match["digits"] or 0)
        part = match["part"] or ""
        hour = hour_of(written, _SAME_PART.get(part, part))
        is_contrary = part in ("午前", "朝", "早朝", "am") and written > 12
        if written > 24 or minute > 59 or is_contrary:
            raise declined(Why.IMPOSSIBLE, match[0])
        is_twelve_either_way = written == 12 and part in ("午前", "午後")
        if is_twelve_either_way or (not part and not match["digits"] and self._may_be_afternoon(written)):
            start, end = token.start + match.start(), token.start + match.end()
            ways = [f"{each:02}:{minute:02}" for each in (written % 12, written % 12 + 12)]
            self._draft.ask(Ambiguity.HOUR, match[0], [(way, [Edit(start, end, way)]) for way in ways])
        self._last = written, hour
        return time(hour % 24, minute)

    def _may_be_afternoon(self, hour: int) -> bool:
        if self._last is None:
            return 0 < hour < _EARLIEST_BARE_HOUR
        written, meant = self._last
        return written <= 12 and 0 < hour < min(meant, 12) and meant < hour + 12

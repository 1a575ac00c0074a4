"""The times of day at which a rule is checked, or between which it is judged."""

import re
from collections.abc import Sequence
from datetime import time
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, lacking
from bot.language.times.clocks import ClockTime, find_clock_times, on_the_clock
from bot.own_rules.meaning import Window
from criteria.history import HOUR

_EARLIEST_BARE_HOUR = 5  # 3時 is as likely to be in the afternoon


class RuleHours(NamedTuple):
    times: tuple[time, ...] = ()
    window: Window | None = None


class HoursReader:
    """Reads a sentence's times in order, since 午後1時から5時 says something of its 5時."""

    def __init__(self, definitions: Sequence[Token], draft: Worksheet) -> None:
        self._draft = draft
        self._defined = {word[0]: note for note in definitions if (word := WORDS.time_word.search(note.text))}
        self.unused = list(definitions)
        self._read: list[time] = []
        self._last: tuple[int, int] | None = None  # the hour as it was written, and as it was meant

    def hours(self, tokens: Sequence[Token], *, lifted: bool) -> RuleHours:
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
            return RuleHours(tuple(sorted(set(times))))
        if windows[0].opens == windows[0].closes:
            raise declined(Why.IMPOSSIBLE, self._draft.words(tokens))
        self._draft.assume(Assumed.WINDOW_HOLDS)
        return RuleHours(window=windows[0])

    @staticmethod
    def _is_a_named_moment(token: Token) -> bool:
        """Says whether it is such as 登校時, and not 登校前 or 6時以降, which have only one end."""
        return token.kind is TokenKind.HOURS and not re.search("[前後降頃ろぎら中間]$", token.text.removesuffix("時間"))

    def _moments(self, token: Token) -> list[time]:
        written = list(find_clock_times(token.text))
        if len(written) == 2 or (written and token.kind is not TokenKind.WINDOW):
            return [self._time(clock, token) for clock in written]
        moments = []
        for moment in (
            WORDS.moment.finditer(token.text) if token.kind is TokenKind.WINDOW else re.finditer(".+", token.text)
        ):
            if clock := next((clock for clock in written if moment.start() <= clock.start < moment.end()), None):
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
        self.unused = [note for note in self.unused if note != definition]
        return [self._time(clock, definition) for clock in find_clock_times(definition.text)]

    def _time(self, clock: ClockTime, token: Token) -> time:
        words = token.text[clock.start : clock.end]
        if not clock.exists:
            raise declined(Why.IMPOSSIBLE, words)
        is_said_again = token.kind is not TokenKind.WINDOW and on_the_clock(clock.since_midnight()) in self._read
        if clock.is_twelve_either_way or (clock.is_open and not is_said_again and self._may_be_afternoon(clock.hour)):
            start, end = token.start + clock.start, token.start + clock.end
            ways = [f"{hour:02}:{clock.minute:02}" for hour in (clock.hour % 12, clock.hour % 12 + 12)]
            self._draft.ask(Ambiguity.HOUR, words, [(way, [Edit(start, end, way)]) for way in ways])
        self._last = clock.hour, clock.since_midnight() // HOUR
        self._read.append(on_the_clock(clock.since_midnight()))
        return self._read[-1]

    def _may_be_afternoon(self, hour: int) -> bool:
        if self._last is None:
            return 0 < hour < _EARLIEST_BARE_HOUR
        written, meant = self._last
        return written <= 12 and 0 < hour < min(meant, 12) and meant < hour + 12

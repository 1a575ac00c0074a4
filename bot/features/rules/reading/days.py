"""The days on which a rule is judged: its season and weekdays, and the holidays and dates that it leaves out."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Lack, Why
from bot.features.rules.reading.tokens import WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined, edited, lacking
from bot.language.times.dates import Date, WrittenDate, find_dates
from bot.language.times.patterns import TO
from bot.language.times.weekdays import weekdays_in
from bot.own_rules.meaning import Holidays
from criteria.conditions import Season

_BARE_MONTH = re.compile(rf"\D*(\d+){TO}")  # the 5 of 5〜10月
_NEW_YEAR = ((12, 29), (1, 3))  # as the law on the holidays of public offices has it
_WEEK = frozenset(range(7))
_WEEKEND = frozenset({5, 6})
_SUNDAY = 6
_LEAP_YEAR = 2024
_USUAL_MONTHS = {"梅雨": (6,), "台風": (9,), "出水": (7,), "洪水": (7,), "夏": (8,), "融雪": (3, 4)}
_WINTER_MONTHS = (1,)
_OR_DATES, _ON_ITS_WEEKDAYS, _ON_ITS_DATES = "OR_DATES", "ON_ITS_WEEKDAYS", "ON_ITS_DATES"


class RuleDays(NamedTuple):
    season: Season | None = None
    weekdays: tuple[int, ...] = ()
    holidays: Holidays = Holidays.AS_ANY_DAY
    breaks: Season | None = None


class _Week(NamedTuple):
    """The days that some words name."""

    days: frozenset[int]
    has_holidays: bool  # 祝日, 休日
    lacks_holidays: bool  # 平日, 登校日


def with_days_apart(tokens: list[Token]) -> list[list[Token]]:
    """Returns the words once for each rule. 土日及び年末年始 takes two, as a rule's weekdays are within its season."""
    named = of_kind(tokens, TokenKind.WEEKDAYS, TokenKind.SEASON)
    if [token.label for token in named] != [_OR_DATES]:
        return [tokens]
    return [
        [token._replace(label=label) if token in named else token for token in tokens]
        for label in (_ON_ITS_WEEKDAYS, _ON_ITS_DATES)
    ]


def days_of(tokens: Sequence[Token], before: RuleDays | None, draft: Worksheet) -> RuleDays:
    """Returns the days that the tokens name. What they do not speak of stays as in the step `before`."""
    weeks, seasons, off = _named(tokens, draft, is_first=before is None)
    for token in of_kind(tokens, TokenKind.DAYS_OFF):
        kept, left_out = _parted(token, draft)
        weeks += filter(None, ["・".join(filter(WORDS.day.fullmatch, kept))])
        seasons += [words for words in kept if not WORDS.day.fullmatch(words)]
        off += left_out
    days_off = "・".join(filter(WORDS.day.fullmatch, off))
    also = [words for words in weeks if WORDS.as_well.search(words) and before is None]
    weeks = [words for words in weeks if words not in also]
    weeks, days_off = _as_spelt_out(weeks, days_off)
    if len(weeks) > 1:
        raise declined(Why.MIXED_TIMES, draft.words(tokens))
    held = before or RuleDays()
    weekdays, holidays = held.weekdays, held.holidays
    if weeks or days_off:
        weekdays, holidays = _weekdays("".join(weeks), "・".join(also), days_off, draft)
    breaks = _season([words for words in off if not WORDS.day.fullmatch(words)])
    return RuleDays(_season(seasons) or held.season, weekdays, holidays, breaks or held.breaks)


def _named(tokens: Sequence[Token], draft: Worksheet, *, is_first: bool) -> tuple[list[str], list[str], list[str]]:
    """Returns the words for the weekdays, for the seasons, and for the dates that are another rule's."""
    weeks, seasons, off = [], [], []
    for token in of_kind(tokens, TokenKind.SEASON):
        seasons += [named[0] for named in WORDS.named_season.finditer(token.text)] or [token.text]
    for token in of_kind(tokens, TokenKind.WEEKDAYS):
        entries = [entry[0] for entry in WORDS.day_off.finditer(token.text)]
        dates = [words for words in entries if not WORDS.day.fullmatch(words)]
        if not token.label:
            weeks.append(token.text)
        elif token.label == _OR_DATES or not is_first:
            raise declined(Why.MIXED_TIMES, draft.words(tokens))
        elif token.label == _ON_ITS_DATES:
            seasons += dates
        else:
            weeks.append("・".join(filter(WORDS.day.fullmatch, entries)))
            off += dates
    return weeks, seasons, off


def _as_spelt_out(weeks: list[str], days_off: str) -> tuple[list[str], str]:
    """Takes the 月〜土 of 開園日(月〜土) over what the word alone would mean. A school still keeps its holidays."""
    spelt_out = [words for words in weeks if not WORDS.open_day.fullmatch(words)]
    if not spelt_out or spelt_out == weeks:
        return weeks, days_off
    is_of_a_school = WORDS.school_day.search("".join(weeks)) and not WORDS.holiday.search("".join(spelt_out))
    return spelt_out, f"{days_off}・祝日" if is_of_a_school else days_off


def _parted(token: Token, draft: Worksheet) -> tuple[list[str], list[str]]:
    """Parts a list before を除く into the days that are kept and those left out: 平日、年末年始を除く has both."""
    entries = list(WORDS.day_off.finditer(token.text))
    words = [entry[0] for entry in entries]
    for at in reversed(range(1, len(entries))):
        joint = token.text[entries[at - 1].end() : entries[at].start()]
        if joint not in ("、", ","):
            continue
        if _holds(words[:at], words[at:]):
            return words[:at], words[at:]
        if _may_be_kept(words[:at], words[at]):
            start = token.start + entries[at - 1].end()
            ways = [Edit(start, start + 1, way) for way in ("・", "のみ、")]
            options = [(edited(draft.text, [way], token.start, token.end), [way]) for way in ways]
            draft.ask(Ambiguity.DAYS, token.text, options)
    return [], words


def _holds(first: Sequence[str], rest: Sequence[str]) -> bool:
    """Says whether the first entries are plainly the days from which the rest are taken."""
    if WORDS.day.fullmatch(first[-1]):
        return len(_week("・".join(filter(WORDS.day.fullmatch, first))).days - _WEEKEND) > 3
    if WORDS.named_dates.fullmatch(first[-1]):
        return False
    season, taken = _season(first[-1:]), _season([w for w in rest if not WORDS.day.fullmatch(w)])
    if season is None or taken is None or WORDS.day.fullmatch(rest[0]):
        return True
    return any(season.covers(date(_LEAP_YEAR, *day)) for span in taken.spans for day in span)


def _may_be_kept(first: Sequence[str], following: str) -> bool:
    """Says whether weekdays may be those of the rule. 土日、祝日 and 土日、年末年始 are always one list."""
    if not all(map(WORDS.day.fullmatch, first)) or WORDS.days.fullmatch(following):
        return False
    if WORDS.holiday.search("".join(first)) and len(_week("・".join(first)).days) == 1:  # 日曜、祝日、8/13〜8/15
        return False
    is_in_figures = WORDS.date.match(following) is not None
    return is_in_figures or not _week("・".join(first)).days <= _WEEKEND


def _week(words: str) -> _Week:
    rests = WORDS.rest_day.search(WORDS.holiday.sub("", words)) is not None
    ordinary = WORDS.working_day.sub("平日", WORDS.school_day.sub("平日", words))
    days = weekdays_in(WORDS.rest_day.sub("週末", WORDS.holiday.sub("", ordinary)))
    return _Week(frozenset(days), rests or WORDS.holiday.search(words) is not None, "平日" in ordinary)


def _weekdays(on: str, also: str, off: str, draft: Worksheet) -> tuple[tuple[int, ...], Holidays]:
    kept, added, left_out = _week(on), _week(also), _week(off)
    names_its_closed_days = _SUNDAY in left_out.days or (
        left_out.days - _WEEKEND and on.startswith(("営業", "開館", "診療", "操業"))
    )
    if WORDS.open_day.fullmatch(on) and names_its_closed_days:
        kept = kept._replace(days=_WEEK, lacks_holidays=False)
    if on and not kept.days:
        raise declined(Why.CALENDAR, on)
    days = ((kept.days or _WEEK) | added.days) - left_out.days
    if not days:
        raise declined(Why.IMPOSSIBLE, off)
    if left_out.has_holidays:
        holidays = Holidays.LEFT_OUT
    elif kept.lacks_holidays and added.has_holidays:
        holidays = Holidays.AS_ANY_DAY
    elif kept.has_holidays or added.has_holidays or left_out.lacks_holidays:
        holidays = Holidays.AS_ANY_DAY if days == _WEEK else Holidays.ADDED
    else:
        holidays = Holidays.LEFT_OUT if kept.lacks_holidays else Holidays.AS_ANY_DAY
    if said := WORDS.school_day.search(on + off):
        draft.assume(Assumed.SCHOOL_DAYS, said[0])
    return () if days == _WEEK else tuple(sorted(days)), holidays


def _season(entries: Sequence[str]) -> Season | None:
    spans, wordings = [], []
    for words in entries:
        dates = _dates_of(words)
        if not dates and "年末年始" not in words:
            raise lacking(Lack.DATES, WORDS.only.sub("", words))
        if not dates:
            spans.append(_NEW_YEAR)
            wordings.append("12/29〜1/3")
            continue
        first, last = dates[0], dates[-1]
        spans.append(((first.date.month, first.days[0]), (last.date.month, last.days[1])))
        wordings.append(words[first.start : last.end])
        _ask_for_other_dates(words, Season(wording=wordings[-1], spans=(spans[-1],)))
    return Season(wording="、".join(wordings), spans=tuple(spans)) if spans else None


def _ask_for_other_dates(words: str, dated: Season) -> None:
    """Asks for the dates of 梅雨期 in 梅雨期及び台風期(8月〜10月), where those given can only be of the last."""
    for name in WORDS.season_listed.findall(words):
        months = next((own for word, own in _USUAL_MONTHS.items() if word in name), _WINTER_MONTHS)
        if not any(dated.covers(date(_LEAP_YEAR, month, 20)) for month in months):
            raise lacking(Lack.DATES, name)


def _dates_of(words: str) -> list[WrittenDate]:
    dates = list(find_dates(words))
    if bare := _BARE_MONTH.match(words):
        month = int(bare[1])
        dates.insert(0, WrittenDate(*bare.span(1), Date(0, month, 0), exists=1 <= month <= 12))
    if len(dates) == 2 and dates[1].is_only_a_day:  # 8月13日〜16日
        whole = dates[1].date._replace(month=dates[0].date.month)
        dates[1] = dates[1]._replace(date=whole, exists=whole.exists and whole.day >= dates[0].date.day)
    if not all(written.exists for written in dates):
        raise declined(Why.IMPOSSIBLE, words)
    return dates

"""Tells 「大雪警報は50cmでしたっけ?」 from 「50cm降ったら?」. To say that 50cm reaches it would read as a yes."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from bot.language.data_files import Wordings, beside
from bot.language.figures.circumstances import days_in
from bot.language.figures.measures import Said
from bot.language.hazards import NamedWant
from bot.language.request import Claim, Day, Want

_WORDS = Wordings(beside(__file__, "claims.tsv"))
_SEASONS = {"冬": 1, "夏": 8}
_ENDS = re.compile("[。?!]")


class _Words(NamedTuple):
    """Those that follow a figure."""

    own: str  # up to the next figure
    sentence: str  # up to the end of the sentence
    end: int


def claimed(text: str, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[Said]:
    """Those of the figures that are offered as criteria, not as weather."""
    levelled = [each for each in namings if each.want.level or re.match("の?(?:基準|目安)", text[each.end :])]
    levelled += [each for each in namings if not each.implied and each not in levelled and "条件" in text]
    if not levelled and "基準" not in text:
        return []
    found: list[Said] = []
    for index, figure in enumerate(said):
        words = _words_after(text, figure, said[index + 1 :])
        listed = bool(found) and found[-1] == said[index - 1] and not _ENDS.search(text, found[-1].end, figure.start)
        matter = listed or _criterion_is_topic(text, figure, levelled)
        if _is_weather(text, figure, words, matter=matter):
            continue
        stated = _WORDS.stated.match(words.own) and any(each.end <= figure.start for each in levelled)
        if matter or stated or _is_recalled(text, figure, words, levelled):
            found.append(figure)
    return found


def _words_after(text: str, figure: Said, later: Sequence[Said]) -> _Words:
    start = figure.end
    for each in later:  # the words after 20から25m are both figures'
        if text[start : each.start] in ("から", "~", "〜", ""):
            start = each.end
    stop = _ENDS.search(text, start)
    end = stop.end() if stop else len(text)
    next_figure = min((each.start for each in later if each.start >= start), default=end)
    return _Words(text[start : min(next_figure, end)], text[start:end], end)


def _criterion_is_topic(text: str, figure: Said, levelled: Sequence[NamedWant]) -> bool:
    """大雪警報は50cm"""
    named = any(each.end <= figure.start and _WORDS.topic.fullmatch(text, each.end, figure.start) for each in levelled)
    return named or _WORDS.unnamed_topic.search(text, 0, figure.start) is not None


def _is_weather(text: str, figure: Said, words: _Words, *, matter: bool) -> bool:
    if _WORDS.against.search(words.sentence) or _WORDS.of_the_town.search(text, 0, figure.start):
        return True
    if not matter and _WORDS.how_far.search(text):
        return True
    quoted = "報」と書" in words.sentence
    plainly_recalled = _WORDS.plainly_recalling.search(words.sentence) or words.own.startswith(("というのは", "とは"))
    if quoted or (matter and plainly_recalled):
        return _WORDS.conditional.search(words.own) is not None
    return bool(_WORDS.supposing.search(words.own) or (not matter and _WORDS.supposing.search(words.sentence)))


def _is_recalled(text: str, figure: Said, words: _Words, levelled: Sequence[NamedWant]) -> bool:
    begins = max((each.end() for each in _ENDS.finditer(text, 0, figure.start)), default=0)
    if _WORDS.observed.match(words.own) or not _WORDS.recalling.search(text[begins : words.end]):
        return False
    after_name = any(begins <= each.end <= figure.start for each in levelled) or "基準" in text[begins : figure.start]
    as_subject = _WORDS.subject.match(words.own) and re.search("報(?!じゃ|には)|基準|目安", words.sentence)
    checked = _WORDS.checked.match(words.own) or re.search("という(?:説明|覚え方)|報」?と書", words.sentence)
    return bool(after_name or as_subject or checked)


def claims(text: str, said: Sequence[Said], namings: Sequence[NamedWant]) -> tuple[Claim, ...]:
    """Each figure is claimed of the warning named next to it: before it, unless the question begins with a figure."""
    levelled = [each for each in namings if each.want.level]
    leading = bool(said and levelled) and said[0].start < min(each.end for each in levelled)
    days = days_in(text) or tuple(Day(month) for word, month in _SEASONS.items() if word in text)
    found = []
    for figure in said:
        near = _named_after(figure, said, levelled) if leading else _named_before(text, figure, said, levelled)
        wants = [each.want for each in near or levelled or namings]
        wants = wants or [Want(hazard) for hazard in figure.supposition.measure.hazards]
        wants += [each.want for each in levelled if each.end > figure.end and text.startswith("も同じ", each.end)]
        bound = re.match("以[上下]", text[figure.end :])
        granted = any(text[each.end : figure.start] == "の" for each in near)  # 波浪警報の6mって…
        unasked = granted or _WORDS.denied.match(text, figure.end) is not None
        found += [Claim(want, figure.supposition, days, bound[0] if bound else "", unasked) for want in wants]
    return tuple(dict.fromkeys(found))


def _named_before(text: str, figure: Said, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[NamedWant]:
    before = [each for each in namings if each.end <= figure.start]
    last = max((each.end for each in before), default=0)
    since = max((each.end for each in said if each.end <= last), default=0)
    shared = _WORDS.shared.search(text, last, figure.start)
    return [each for each in before if each.end == last or (shared and each.end > since)]


def _named_after(figure: Said, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[NamedWant]:
    until = min((each.start for each in said if each.start > figure.start), default=math.inf)
    return [each for each in namings if figure.end <= each.end <= until]

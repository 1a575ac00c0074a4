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


class _WordsAfter(NamedTuple):
    """The words that follow a figure."""

    own: str  # up to the next figure
    sentence: str  # up to the end of the sentence
    end: int


def claimed(text: str, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[Said]:
    """Returns the figures that are offered as criteria, not as weather."""
    levelled = [naming for naming in namings if naming.want.level or re.match("の?(?:基準|目安)", text[naming.end :])]
    levelled += [naming for naming in namings if not naming.implied and naming not in levelled and "条件" in text]
    if not levelled and "基準" not in text:
        return []
    found: list[Said] = []
    for index, figure in enumerate(said):
        words = _words_after(text, figure, said[index + 1 :])
        listed = bool(found) and found[-1] == said[index - 1] and not _ENDS.search(text, found[-1].end, figure.start)
        matter = listed or _criterion_is_topic(text, figure, levelled)
        if _is_weather(text, figure, words, matter=matter):
            continue
        stated = _WORDS.stated.match(words.own) and any(naming.end <= figure.start for naming in levelled)
        if matter or stated or _is_recalled(text, figure, words, levelled):
            found.append(figure)
    return found


def _words_after(text: str, figure: Said, later: Sequence[Said]) -> _WordsAfter:
    start = figure.end
    for following in later:  # the words after 20から25m are both figures'
        if text[start : following.start] in ("から", "~", "〜", ""):
            start = following.end
    stop = _ENDS.search(text, start)
    end = stop.end() if stop else len(text)
    next_figure = min((following.start for following in later if following.start >= start), default=end)
    return _WordsAfter(text[start : min(next_figure, end)], text[start:end], end)


def _criterion_is_topic(text: str, figure: Said, levelled: Sequence[NamedWant]) -> bool:
    """Says whether the figure is said of a criterion: 大雪警報は50cm."""
    named = any(
        naming.end <= figure.start and _WORDS.topic.fullmatch(text, naming.end, figure.start) for naming in levelled
    )
    return named or _WORDS.unnamed_topic.search(text, 0, figure.start) is not None


def _is_weather(text: str, figure: Said, words: _WordsAfter, *, matter: bool) -> bool:
    if _WORDS.against.search(words.sentence) or _WORDS.of_the_town.search(text, 0, figure.start):
        return True
    if not matter and _WORDS.how_far.search(text):
        return True
    quoted = "報」と書" in words.sentence
    plainly_recalled = _WORDS.plainly_recalling.search(words.sentence) or words.own.startswith(("というのは", "とは"))
    if quoted or (matter and plainly_recalled):
        return _WORDS.conditional.search(words.own) is not None
    return bool(_WORDS.supposing.search(words.own) or (not matter and _WORDS.supposing.search(words.sentence)))


def _is_recalled(text: str, figure: Said, words: _WordsAfter, levelled: Sequence[NamedWant]) -> bool:
    begins = max((stop.end() for stop in _ENDS.finditer(text, 0, figure.start)), default=0)
    if _WORDS.observed.match(words.own) or not _WORDS.recalling.search(text[begins : words.end]):
        return False
    after_name = (
        any(begins <= naming.end <= figure.start for naming in levelled) or "基準" in text[begins : figure.start]
    )
    as_subject = _WORDS.subject.match(words.own) and re.search("報(?!じゃ|には)|基準|目安", words.sentence)
    checked = _WORDS.checked.match(words.own) or re.search("という(?:説明|覚え方)|報」?と書", words.sentence)
    return bool(after_name or as_subject or checked)


def claims(text: str, said: Sequence[Said], namings: Sequence[NamedWant]) -> tuple[Claim, ...]:
    """Claims every figure of the warning named before it, or after it if the question begins with a figure."""
    levelled = [naming for naming in namings if naming.want.level]
    leading = bool(said and levelled) and said[0].start < min(naming.end for naming in levelled)
    days = days_in(text) or tuple(Day(month) for word, month in _SEASONS.items() if word in text)
    found = []
    for figure in said:
        near = _named_after(figure, said, levelled) if leading else _named_before(text, figure, said, levelled)
        wants = _wants_claimed(text, figure, near or levelled or namings, levelled)
        bound = re.match("以[上下]", text[figure.end :])
        granted = any(text[naming.end : figure.start] == "の" for naming in near)  # 波浪警報の6mって…
        unasked = granted or _WORDS.denied.match(text, figure.end) is not None
        found += [Claim(want, figure.supposition, days, bound[0] if bound else "", unasked) for want in wants]
    return tuple(dict.fromkeys(found))


def _wants_claimed(text: str, figure: Said, own: Sequence[NamedWant], levelled: Sequence[NamedWant]) -> list[Want]:
    """Returns those named for the figure, or else its measure's, and any of which も同じ is said after it."""
    wants = [naming.want for naming in own] or [Want(hazard) for hazard in figure.supposition.measure.hazards]
    alike = [naming for naming in levelled if naming.end > figure.end and text.startswith("も同じ", naming.end)]
    return wants + [naming.want for naming in alike]


def _named_before(text: str, figure: Said, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[NamedWant]:
    before = [naming for naming in namings if naming.end <= figure.start]
    last = max((naming.end for naming in before), default=0)
    since = max((earlier.end for earlier in said if earlier.end <= last), default=0)
    shared = _WORDS.shared.search(text, last, figure.start)
    return [naming for naming in before if naming.end == last or (shared and naming.end > since)]


def _named_after(figure: Said, said: Sequence[Said], namings: Sequence[NamedWant]) -> list[NamedWant]:
    until = min((later.start for later in said if later.start > figure.start), default=math.inf)
    return [naming for naming in namings if figure.end <= naming.end <= until]

"""A question about a river, and the rivers and gauges that it names. A river may share its name with a town."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bot.language.clauses import Clause
from bot.language.data_files import Wordings, beside
from bot.language.findings import Findings
from bot.language.places.mentions import Mention
from bot.language.request import OF_CRITERIA, Intent, Request, Want
from bot.language.words.lexicon import LEVEL_ROLES, Role
from bot.language.words.morphemes import readings_of
from bot.language.words.segments import Segment, cut_into_words, roles_in, text_of
from bot.places.names import Meaning, spelling
from criteria.hazards import Hazard

_WORDS = Wordings(beside(__file__, "rivers.tsv"))
_OF_THE_RECORD = (Intent.SINCE, Intent.TIMES, Intent.COURSE)
_SUBJECTS_OF_A_FORECAST = ("", "UPSTREAM", "FLOODED", "DAMAGE", "EVACUATION", "DECISION")


def about_rivers(clause: Clause, findings: Findings, unheld: str) -> Clause | None:
    """Returns the clause as one about rivers, or None if it is about something else.

    `unheld` is what it asks about that kijun does not hold.
    """
    text, request = text_of(findings.words), clause.request
    of_water = is_of_water(findings.text)
    names = list(_names(text, findings.places, of_water=of_water))
    words = [word for word in findings.words if not any(start <= word.start < end for start, end in names)]
    if _is_of_other_weather(words) or unheld not in _SUBJECTS_OF_A_FORECAST or not (names or of_water):
        return None
    names_a_warning = not roles_in(words).isdisjoint(LEVEL_ROLES)
    towns = tuple(mention for mention in findings.places if _is_a_town(mention) and not _is_within(mention, names))
    rivers = tuple(text[start:end] for start, end in names)
    river = Clause(
        Request(Intent.RIVER, text=text, rivers=rivers, unheld="" if unheld == "UPSTREAM" else unheld), towns
    )
    if request.intent in OF_CRITERIA:
        return _in_place_of_criteria(request, river, text, names_a_warning=names_a_warning)
    return river if names or not (names_a_warning or request.intent in _OF_THE_RECORD) else None


def _is_of_other_weather(words: Sequence[Segment]) -> bool:
    return any(
        word.role is Role.HAZARD and Hazard.FLOOD not in word.word.hazards and not _WORDS.flooding.match(word.text)
        for word in words
    )


def _in_place_of_criteria(request: Request, river: Clause, text: str, *, names_a_warning: bool) -> Clause | None:
    """Returns what is asked of a river by a question that was taken for one about criteria, if anything is."""
    rivers = river.request.rivers
    if request.suppositions or not (rivers or "水位" in text):
        return None
    asks_for_criteria = _WORDS.criteria.search(text) is not None
    if not asks_for_criteria and not names_a_warning:
        return river
    if not any(name.endswith("川") for name in rivers):
        return None
    if river.mentions:  # towns, whose sheets say which rivers have forecasts
        return Clause(Request(Intent.CRITERIA, wants=request.wants or (Want(Hazard.FLOOD),)), river.mentions)
    return Clause(replace(river.request, unheld="RIVER_CRITERIA"), ()) if asks_for_criteria else river


def parted_from_weather(text: str, names: Mapping[str, Meaning]) -> tuple[str, str] | None:
    """Takes 雨と川の状況は? apart, into the river's words and a question about the rest."""
    found = _WORDS.beside_weather.search(text)
    if found is None or _WORDS.criteria.search(text):
        return None
    river, rest = found[0].strip("とや・"), text[: found.start()] + text[found.end() :]
    words = cut_into_words(rest, names)
    of_weather = any(word.role is Role.HAZARD and Hazard.FLOOD not in word.word.hazards for word in words)
    is_a_town = spelling(river.partition("の")[0]) in names
    return (river, rest) if of_weather and not is_a_town and roles_in(words).isdisjoint(LEVEL_ROLES) else None


def is_of_water(text: str) -> bool:
    return _WORDS.water.search(text) is not None


def is_a_plain_question(text: str) -> bool:
    """Says whether it is short, of water and plainly asked, and so is answered even if it is only overheard."""
    return is_of_water(text) and _WORDS.plain_question.fullmatch(text) is not None


def names_in_forecast(river: str) -> list[str]:
    """Takes a forecast's name apart, for it may cover a reach of a river, or several rivers."""
    parts = (_WORDS.reach.sub("", part) for part in _WORDS.joint.split(river))
    return [part for part in parts if part.endswith("川")] or [river]


def may_be_a_river(name: str) -> bool:
    """Says whether a word that ends as a river's name does is not such as 河川 or 神奈川."""
    return _WORDS.no_name.fullmatch(name) is None


def is_named(name: str, text: str) -> bool:
    """Says whether the text has the whole name: 吉川 is not in 子吉川, nor 旭川 in 旭川市."""
    return any(
        not _WORDS.runs_on.search(text[: found.start()])
        for found in re.finditer(f"{re.escape(name)}(?![市町村区県郡])", text)
    )


def is_read_as(name: str, written: str) -> bool:
    """Says whether the kana are a way to read the name: こよしがわ and コヨシ川 for 子吉川."""
    kana = _WORDS.ending.sub("", spelling(written))
    if not re.fullmatch("[ぁ-んー]{2,}", kana):
        return False
    return kana in {_WORDS.ending.sub("", reading) for reading in readings_of(name)}


def _names(text: str, places: tuple[Mention, ...], *, of_water: bool) -> Iterator[tuple[int, int]]:
    """Yields where rivers and gauges are named. A town's own name, such as 旭川, counts only beside a word of water."""
    found = [match.span(1) for match in _WORDS.name.finditer(text) if not _WORDS.no_name.fullmatch(match[1])]
    for start, end in found:
        if of_water or not any(_is_part_of_a_town(start, end, mention) for mention in places):
            yield start, end
    for mention in places:  # a gauge may be called anything
        name_start, name_end = mention.name_span
        is_apart = all(name_end <= start or end <= name_start for start, end in found)
        may_be_a_gauge = not _is_a_town(mention) or (mention.station and text.startswith("の水位", mention.end))
        if of_water and is_apart and may_be_a_gauge and not _WORDS.no_name.fullmatch(mention.text):
            yield name_start, name_end


def _is_part_of_a_town(start: int, end: int, mention: Mention) -> bool:
    """Tells whether the stretch is in a town's name, or in the prefecture or region given with a name."""
    name_start, name_end = mention.name_span
    is_a_qualifier = end <= name_start or name_end <= start
    return mention.start <= start and end <= mention.end and (is_a_qualifier or _is_a_town(mention))


def _is_a_town(mention: Mention) -> bool:
    """Says whether it surely names a town. 子吉川 only ends as 吉川 does, which makes that town doubtful."""
    return bool(mention.places) and not mention.doubtful


def _is_within(mention: Mention, names: list[tuple[int, int]]) -> bool:
    """Says whether it is only a part of a river's name, as the 石狩 of 石狩川. A whole name may mean either."""
    span = mention.start, mention.end
    return span not in names and any(start <= mention.start and mention.end <= end for start, end in names)

"""A question about the weather whose real subject kijun does not hold: the roads, a typhoon's track, a dam."""

import re
from dataclasses import replace

from bot.language.clauses import Clause
from bot.language.data_files import Rules, beside, table
from bot.language.findings import Findings
from bot.language.request import AHEAD, OF_THE_WEATHER, Intent, Request, Want
from bot.language.words.lexicon import LEVEL_ROLES, Role, fold
from bot.language.words.segments import roles_in, text_of
from criteria.hazards import Hazard
from criteria.quantities import Quantity

_TABLE = beside(__file__, "unheld.tsv")
_SUBJECTS = Rules(_TABLE)
_ANSWERED = (*OF_THE_WEATHER, Intent.NOW)
_AS_ASKED = "AS_ASKED"
_REASON = re.compile("^.*(?:ため(?!池)|ので(?!す|しょ))[に、]?(?=.{3})")


def with_unheld(clause: Clause, findings: Findings) -> Clause:
    """Marks the request with the subject, and turns it into one for what kijun has in its place."""
    request, names_hazard = clause.request, Role.HAZARD in roles_in(findings.words)
    text = _asked(findings, with_reason=request.intent not in _ANSWERED)
    subject, _, offer = _SUBJECTS.decide(text, _facts(request, findings)).partition(" ")
    if not subject:
        return clause
    patterns = [pattern for outcome, pattern, *_ in table(_TABLE) if outcome.split()[0] == subject]
    said = {at for found in re.finditer("|".join(patterns), text) for at in range(*found.span())}
    towns = tuple(
        name
        for name in clause.mentions
        if said.isdisjoint(range(name.start, name.end)) and not text.startswith("峠", name.end)  # 中山峠 is not 中山町
    )
    if offer and offer != _AS_ASKED:
        request = _offered(request, *offer.split())
    elif request.intent not in _ANSWERED or not (offer or names_hazard):
        request = Request(Intent.NOT_HELD)  # 「津波警報出てる?」 must never hear that nothing is out
    return Clause(replace(request, unheld=subject), towns, clause.waters)


def _asked(findings: Findings, *, with_reason: bool) -> str:
    """Returns the text with # over its known places, what was taken back, and a reason: 避難の判断に使うので."""
    text, whole = findings.text, fold(text_of(findings.words))
    for name in findings.places:
        if not name.places or name.doubtful:  # 上流 looks like a town
            text = text[: name.start] + whole[name.start : name.end] + text[name.end :]
    reason = None if with_reason else _REASON.match(text)
    if reason and any(word.role is Role.HAZARD and word.start >= reason.end() for word in findings.words):
        return "#" * reason.end() + text[reason.end() :]
    return text


def _facts(request: Request, findings: Findings) -> list[str]:
    holds = {
        "level": not roles_in(findings.words).isdisjoint(LEVEL_ROLES),
        "ahead": request.intent in AHEAD,
        "period": request.period is not None,
        "reading": request.intent is Intent.READING,
        "margin": request.intent is Intent.MARGIN,
        "unanswered": request.intent not in _ANSWERED,
    }
    return [fact for fact, is_so in holds.items() if is_so]


def _offered(request: Request, kind: str, *names: str) -> Request:
    intent = Intent[kind]
    if intent is Intent.READING:
        measures = tuple(Quantity[name] for name in names)
        wants = tuple(dict.fromkeys(Want(measure.hazards[0]) for measure in measures))
        return Request(intent, wants=wants, measures=measures, stations=request.stations)
    period = request.period if intent is Intent.OUTLOOK and request.intent in AHEAD else None
    return Request(intent, wants=tuple(Want(Hazard[name]) for name in names), period=period, text=request.text)

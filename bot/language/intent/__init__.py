"""The last stage: what kind of answer is asked for. No earlier stage depends on it."""

from dataclasses import replace

from bot.language.clauses import Draft
from bot.language.intent.glossary_terms import with_terms
from bot.language.intent.rules import intent_of
from bot.language.request import Intent


def decide_intent(draft: Draft, commanded: Intent | None) -> Draft:
    clauses = []
    for clause in draft.clauses:
        request = replace(clause.request, intent=commanded or intent_of(clause.request, draft.findings))
        if not commanded and clause is draft.clauses[0]:
            request = with_terms(request, draft.findings)
        clauses.append(clause._replace(request=request))
    return replace(draft, clauses=tuple(clauses))

"""「警報は?」 in reply to an answer is about that answer's town and hazard, and 「旭川は?」 asks the same again."""

from dataclasses import replace

from bot.language.clauses import Clause
from bot.language.places.mentions import Mention
from bot.language.question import Question
from bot.language.request import OF_CRITERIA, OF_THE_WEATHER, Intent, Request, Want


def asked_again(question: Question, before: Request | None) -> Question:
    """Asks the question before of the places that this one names, if it says no more than them."""
    mentions = tuple(question.mentions)
    if not (before and question.elliptical and mentions):
        return question
    if before.intent not in (*OF_THE_WEATHER, Intent.NOW) and not (before.intent is Intent.CRITERIA and before.wants):
        return question
    request = replace(
        before,
        places=(),
        claims=(),
        rivers=(),
        stations=tuple(mention.station for mention in mentions if mention.station),
    )
    if before.unheld == "UPSTREAM":  # whose answer asks for the name of a town upstream
        request = replace(request, unheld="")
    if before.intent is Intent.RIVER:  # whose text would name the river again
        request = Request(Intent.RIVER)
    if before.intent is Intent.NEARBY:  # after 周りの町は?, a name picks one of them
        request = replace(request, intent=Intent.COURSE if before.period else Intent.IN_FORCE)
    return Question((Clause(request, mentions),), names_hazard=True)


def in_context(question: Question, replied_to: Request | None) -> tuple[Clause, ...]:
    """Gives a reply the places and the hazard of the message that it replies to, where it names none itself."""
    if replied_to is None or len(question.clauses) > 1:
        return question.clauses
    request, mentions, waters = question.clauses[0]
    if question.elliptical and not mentions and replied_to.intent in OF_CRITERIA:
        request = Request(Intent.CRITERIA, wants=request.wants)
    if request.intent is Intent.CRITERIA and not question.names_hazard and not request.suppositions:
        request = replace(request, wants=_of_the_same_hazard(request.wants, replied_to.wants))
    places = tuple(Mention(0, 0, place.name, (place,)) for place in replied_to.places)
    return (Clause(request, mentions or places, waters),)


def _of_the_same_hazard(asked: tuple[Want, ...], before: tuple[Want, ...]) -> tuple[Want, ...]:
    """Narrows 「警報は?」 to the one hazard that was spoken of, and gives 「基準は?」 that hazard."""
    hazards = {want.hazard for want in before}
    if len(hazards) != 1:
        return asked
    return (tuple(want for want in asked if want.hazard in hazards) or asked) if asked else before

"""The buttons under an answer, which ask the next question about the same places."""

from bot.chat.buttons import button
from bot.delivery.message import Button
from bot.language.request import Intent, Request, Want
from bot.places.area import Place
from bot.wording import labels

_LABELS = {**labels.QUESTIONS, Intent.DETAILS: labels.DETAILS, Intent.WHOLE_SHEET: labels.WHOLE_SHEET}


def onward(intent: Intent, *places: Place, wants: tuple[Want, ...] = ()) -> Button:
    """Returns the button for a kind of question, labelled with the kind."""
    return button(_LABELS[intent], Request(intent, places, wants))


def situation_of(place: Place) -> Button:
    """Returns the button for /now, labelled with the place."""
    return button(labels.now(place.name), Request(Intent.NOW, (place,)))

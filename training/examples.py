"""The examples, as the model sees them."""

import hashlib
from pathlib import Path

from bot.language.focus import focus
from bot.language.intent.features import features
from bot.language.places import find_places
from bot.language.words.normal_form import normal_form
from bot.language.words.segments import cut_into_words
from bot.places import bundled
from bot.places.gazetteer import Gazetteer

FILES = sorted(Path(__file__).with_name("examples").glob("*.txt"))
KINDS = [file.stem for file in FILES]


def digest() -> str:
    texts = [f"{file.stem}\n{file.read_text(encoding='utf-8')}" for file in FILES]
    return hashlib.sha256("".join(texts).encode()).hexdigest()


def examples() -> list[tuple[int, list[str]]]:
    """The position of each one's kind, and its features."""
    names = Gazetteer(bundled.AREAS, bundled.STATIONS).names
    found = []
    for kind, file in enumerate(FILES):
        for line in file.read_text(encoding="utf-8").splitlines():
            # People often leave the question mark off, so a question is also learnt without it.
            texts = [line] if file.stem == "chatter" else dict.fromkeys([line, line.rstrip("?？")])
            for text in texts:
                words = focus(cut_into_words(normal_form(text, names), names))
                found.append((kind, sorted(features(find_places(words, names, only_places=False)))))
    return found

"""The examples, as the model sees them."""

import hashlib
import random
from pathlib import Path

from bot.language.focus import focus
from bot.language.intent.features import features
from bot.language.places import find_places
from bot.language.places.spotting import PlaceNames
from bot.language.words.normal_form import normal_form
from bot.language.words.segments import cut_into_words
from bot.places import bundled
from bot.places.gazetteer import Gazetteer

FILES = sorted(Path(__file__).with_name("examples").glob("*.txt"))
KINDS = [file.stem for file in FILES]
_TOWNS = ("稚内", "旭川", "湖西", "新富", "新ひだか")
_TOWNLESS = ("alive", "chatter", "glossary", "help", "thanks")
_OPENINGS = ("すみません、", "お疲れ様です。", "ねえ、", "ちなみに", "おはようございます。", "あの、", "防災担当です。")


def digest() -> str:
    texts = [f"{file.stem}\n{file.read_text(encoding='utf-8')}" for file in FILES]
    return hashlib.sha256("".join(texts).encode()).hexdigest()


def examples() -> list[tuple[int, list[str]]]:
    """The position of each one's kind, and its features."""
    names = Gazetteer(bundled.AREAS, bundled.STATIONS).names
    found = []
    for kind, file in enumerate(FILES):
        for line in file.read_text(encoding="utf-8").splitlines():
            for text in _variants(line, file.stem):
                words = focus(cut_into_words(normal_form(text, names), names))
                found.append((kind, sorted(features(find_places(words, PlaceNames(names), only_places=False)))))
    return found


def _variants(line: str, kind: str) -> list[str]:
    """A greeting, a town or a question mark left off changes no kind, and the model has to be shown so."""
    chance = random.Random(line)
    variants = [line, chance.choice(_OPENINGS) + line]
    if kind != "chatter":
        variants.append(line.rstrip("?？"))
    if kind not in _TOWNLESS and not any(town in line for town in _TOWNS):
        variants.append(chance.choice(_TOWNS) + chance.choice(("の", "市の", "は", "で", " ")) + line)
    return list(dict.fromkeys(variants))

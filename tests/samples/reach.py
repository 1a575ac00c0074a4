"""Which of the words in the wording modules the samples show."""

import importlib
import inspect
import pkgutil
import re
from types import CodeType

import bot
from bot.wording.examples import TOWN

_JAPANESE = re.compile("[ぁ-んァ-ヶ一-龥]")
_BLANK = re.compile(rf"\{{\w*\}}|{TOWN}")
_DRAWN_IN_A_WORKER = "bot.features.now.wording.drawing"


def tables():
    """Every entry of the tables of fixed words. They are listed whole, and need no scene."""
    for name, value in _constants():
        if isinstance(value, dict | tuple):
            texts = map(str, value.values() if isinstance(value, dict) else value)
            if entries := [text for text in texts if _JAPANESE.search(text)]:
                yield "\n".join([f"--- {name}", *entries])


def unreached(called, text):
    """The functions with words of their own that were not called, and the sentences that are not in the text."""
    names = [name for name, function in _functions() if _has_words(function) and function.__code__ not in called]
    for name, value in _constants():
        is_sentence = isinstance(value, str) and _JAPANESE.search(value)
        if is_sentence and not all(part in text for part in _BLANK.split(value)):
            names.append(name)
    return names


def _modules():
    names = [module.name for module in pkgutil.walk_packages(bot.__path__, "bot.")]
    return [
        importlib.import_module(name) for name in names if "wording" in name.split(".") and name != _DRAWN_IN_A_WORKER
    ]


def _constants():
    for module in _modules():
        for name in re.findall(r"^(_?[A-Z][A-Z_0-9]*)(?::.*)? = ", inspect.getsource(module), re.MULTILINE):
            yield f"{module.__name__}.{name}", getattr(module, name)


def _functions():
    for module in _modules():
        classes = [member for member in vars(module).values() if inspect.isclass(member)]
        for owner in (module, *classes):
            for member in vars(owner).values():
                function = member.fget if isinstance(member, property) else member
                if inspect.isfunction(function) and function.__code__.co_filename == module.__file__:
                    yield f"{module.__name__}.{function.__qualname__}", function


def _has_words(function):
    return any(_JAPANESE.search(text) for text in _texts(function.__code__) if text != function.__doc__)


def _texts(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _texts(constant)
        elif isinstance(constant, str):
            yield constant

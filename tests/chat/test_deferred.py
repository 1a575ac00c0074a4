from inspect import isfunction

import bot.app  # noqa: F401  (it brings in every table)
from bot.chat import deferred
from bot.chat.requests import HANDLERS
from bot.language.request import Intent


def test_every_deferred_name_is_a_function():
    loaded = deferred.load_all()
    assert len(loaded) > 20
    assert all(map(isfunction, loaded))


def test_every_kind_of_request_has_a_handler():
    assert set(HANDLERS) == set(Intent)
